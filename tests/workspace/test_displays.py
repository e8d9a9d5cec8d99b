"""Formats on a project's records. The records are model-written, and their books invented."""

import subprocess
import sys

import pytest

from app.engine.diagnostics import FacitError
from app.engine.isis.pft.layout import Link
from app.workspace import drawers, execution
from app.workspace.export import Selection
from app.workspace.index import Index
from app.workspace.isis.displays import formats, printing, viewing
from app.workspace.lab import experiment
from app.workspace.lab.report import Change, Ink, Request, Verdict
from app.workspace.projects import creation, templates
from tests.engine.isis import master_writer

BOOKS = [("Zola", "Kites <b>& wind</b>"), ("Çelik", "Tides"), ("", "Almanac"), ("Dahl", "Reeds")]
FILES = {
    "line.pft": "f(mfn,1,0), ' ', v245^a",
    "author.pft": "v100^a",
    "next.pft": "ref(mfn+1, v245^a)",
    "found.pft": "ref(l('tides'), v100^a)",
    "linked.pft": "link((v245^a),'GOTO 1') / @_bar",
    "_bar.pft": "link(('Short'),'FORMAT line')",
    "titles.fst": "1 0 v245^a\n",
    "endless.pft": "v245^a,\nif mfn=2 then while 1=1 ('x') fi",
    "long.pft": "while e1<9000 (e1:=e1+1, 'a line'/)",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("displays")
    project = creation.create(folder / "project", templates.find("marc-migration"))
    records = [
        "=LDR  00000nam a2200000   4500\n"
        + f"=100  1\\$a{name}\n" * bool(name)
        + f"=245  00$a{title}\n"
        for name, title in BOOKS
    ]
    (folder / "books.mrk").write_text("\n".join(records), encoding="utf-8")
    for name, text in FILES.items():
        (project.config / name).write_text(text)
    drawers.add(project, [folder / "books.mrk"])
    execution.execute(project, jobs=1)
    return project


@pytest.fixture(scope="module")
def outcomes(project):
    with Index(project.folder) as index:
        return list(index.outcomes())


@pytest.fixture
def printed(project, tmp_path):
    def printed(name, out="out.txt", **options):
        result = printing.print_records(project, printing.Order(name, tmp_path / out, **options))
        return (tmp_path / out).read_text(encoding="utf-8"), str(result)

    return printed


def test_a_list_keeps_the_order_of_the_sources(printed):
    assert printed("line")[0] == "1 Kites <b>& wind</b>\n\n2 Tides\n\n3 Almanac\n\n4 Reeds\n"


def test_a_second_format_sorts_in_capitals_and_records_without_a_key_come_last(printed):
    text, _ = printed("line.pft", sort="author.pft", as_cards=True)
    assert [card[0] for card in text.split("\f")] == ["2", "4", "1", "3"]


def test_a_web_page_has_the_chosen_records_as_text(printed, outcomes):
    html, _ = printed("line.pft", "out.html", selection=Selection(ids=[outcomes[0].card.id]))
    assert html.count("<article>") == 1
    assert "Kites &lt;b&gt;&amp; wind&lt;/b&gt;" in html


def test_a_format_reaches_other_records_and_one_without_text_is_counted(printed):
    text, told = printed("next.pft")
    assert text.split() == ["Tides", "Almanac", "Reeds"]
    assert "no text for 1 record" in told
    assert printed("found.pft")[0].split() == ["Çelik"] * 4


def test_each_database_keeps_its_own_numbers_and_index(tmp_path):
    project = creation.create(tmp_path / "project", templates.find("marc-migration"))
    for name in ("north", "south"):
        (tmp_path / name).mkdir()
        books = [(mfn, [(245, f"00^a{name}{mfn}"), (500, "00^aKites")]) for mfn in (2, 4)]
        master_writer.write(tmp_path / name / f"{name}.mst", books, erased=(1, 3))
        drawers.add(project, [tmp_path / name / f"{name}.mst"])
    (project.config / "a.pft").write_text("f(mfn,1,0), ref(6-mfn, v245^a), f(npost('kites'),1,0)")
    execution.execute(project, jobs=1)
    order = printing.Order("a.pft", tmp_path / "out.txt")
    with pytest.raises(FacitError, match="no index"):
        printing.print_records(project, order)
    (project.config / "north.fst").write_text("1 0 v500^a")
    (project.config / "south.fst").write_text("1 0 v245^a")
    printing.print_records(project, order)
    assert order.path.read_text().split() == ["2north42", "4north22", "2south40", "4south20"]
    (project.config / "south.fst").write_text("1 0 v500^a")
    printing.print_records(project, order)
    assert order.path.read_text().split()[2:] == ["2south42", "4south22"]


@pytest.mark.parametrize("out", ["out.txt", "out.html"])
def test_a_link_to_another_view_is_not_printed_and_one_to_a_record_is_its_text(printed, out):
    text, _ = printed("linked.pft", out)
    assert "Tides" in text
    assert "Short" not in text


def test_a_part_of_other_formats_is_not_offered(project):
    assert "linked.pft" in formats.listed(project)
    assert "_bar.pft" not in formats.listed(project)


def test_a_format_that_fails_names_the_card_and_replaces_nothing(printed, outcomes, tmp_path):
    (tmp_path / "out.txt").write_text("earlier")
    with pytest.raises(FacitError, match=rf"endless.pft:2:.*Card {outcomes[1].card.id}"):
        printed("endless.pft")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_the_projects_own_files_are_not_printed_over(project):
    with pytest.raises(FacitError, match="belongs to the project"):
        printing.print_records(project, printing.Order("line.pft", project.config / "x.txt"))


def test_a_link_leads_to_a_record_by_its_number_or_a_term(project, outcomes):
    def goal(command):
        return viewing.destination(project, Link(command), outcomes[0])

    assert (goal("GOTO 3"), goal("LGOTO reeds")) == (outcomes[2].card.id, outcomes[3].card.id)
    for command in ("GOTO 0", "GOTO 5", "GOTO x", "LGOTO nothing"):
        with pytest.raises(FacitError, match="No record has"):
            goal(command)


def test_a_link_names_a_format_as_dos_did():
    assert formats.named("OPAC ", ["old/opac.pft", "Opac.PFT"]) == "Opac.PFT"
    assert formats.named("other", ["opac.pft"]) == ""


def test_the_viewer_gets_only_the_beginning_of_a_huge_display(project, outcomes):
    shown = viewing.show(project, "long.pft", outcomes[0])
    assert shown.is_cut
    assert 100 < len(shown.layout.paragraphs) < 2000
    assert not viewing.show(project, "line.pft", outcomes[0]).is_cut


def test_the_lab_shows_what_an_edit_of_a_format_changes(project):
    def tried(text):
        path = str(project.config / "author.pft")
        return experiment.run(project, Request(path, {path: text}), 60)

    report = tried("v100^a, if mfn=2 then '!' fi")
    assert [row.change is Change.CHANGED for row in report.rows] == [False, True, False, False]
    assert report.rows[2].verdict is Verdict.PASSED
    [pane] = report.detail.panes
    assert (pane.text, pane.stretches[0].ink) == ("Çelik!", Ink.ADDED)
    assert [each.name for each in tried("b, v100^a").differences] == ["Look"]
    assert tried("v100^a, if").errors
    assert tried(FILES["endless.pft"]).rows[1].verdict is Verdict.FAILED


def test_a_catalogue_card_is_printed_from_its_unimarc_record(tmp_path):
    project = creation.create(tmp_path / "cards", templates.find("isbd"), samples=True)
    (project.config / "title.pft").write_text("v200^a")
    execution.execute(project, jobs=1)
    printing.print_records(project, printing.Order("title.pft", tmp_path / "out.txt", width=0))
    with Index(project.folder) as index:
        first = next(each for each in list(index.outcomes()) if each.marc).records[0]
    title = next(dict(field.subfields)["a"] for field in first.fields if field.tag == "200")
    text = (tmp_path / "out.txt").read_text(encoding="utf-8")
    assert text.startswith(title.replace("\x98", "").replace("\x9c", "") + "\n")


def test_the_command_prints_without_qt_and_leaves_pdf_to_the_window(project, tmp_path):
    code = (
        "import sys; from app.cli.main import main; "
        "codes = [main([*sys.argv[1:], name]) for name in ('a.txt', 'a.pdf')]; "
        "print(codes, 'PySide6' in sys.modules)"
    )
    words = ["print", "--sort", "author.pft", str(project.folder), "line.pft"]
    run = subprocess.run(
        [sys.executable, "-c", code, *words],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert run.stdout == "[0, 2] False\n"
    assert "Printed 4 records" in run.stderr
    assert (tmp_path / "a.txt").read_text(encoding="utf-8").startswith("2 Tides")
