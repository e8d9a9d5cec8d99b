import csv

import pymarc
import pytest

from app.cli.main import main
from app.engine.diagnostics import FacitError
from app.engine.marc import reading
from app.engine.marc.formats import FORMATS
from app.workspace import chain, drawers, execution
from app.workspace.export import Selection, charsets_for, export
from app.workspace.index import Query
from app.workspace.projects import creation, templates

SCRIPT = """OnCard() {
  declare text := card["Text"];
  if contains(text, " see ") then crossreference(before(text, " see "), after(text, " see "));
  if startswith(text, "=") then fail("It is no title.");
  if contains(text, "?") then doubt("It asks.");
  output record(field("200", "1 ", subfield("a", text)) + label(6, "e") + label(18, " "));
}"""


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "p", templates.find("blank"), values={"FirstID": "C1"})
    project.set_dependencies([s for s in project.dependencies() if s.command != "VALID"])
    (project.config / "fform.ctl").write_text(SCRIPT)
    cards = ["Orkney", "Zetland see Shetland", "=1+1", "", "Skye?"]
    (tmp_path / "a.txt").write_text("\n$\n".join(cards))
    drawers.add(project, [tmp_path / "a.txt"])
    return project


def titles(path):
    return [record["200"]["a"] for record in pymarc.MARCReader(path.read_bytes())]


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))[1:]


def test_every_card_is_in_the_file_or_on_a_list(project, tmp_path):
    result = export(project, tmp_path / "maps.mrc", execute=True)
    assert titles(tmp_path / "maps.mrc") == ["Orkney", "Skye?"]
    assert rows(tmp_path / "maps.references.csv") == [
        ["C2", "a.txt", "Zetland", "Shetland", "ok", "Zetland see Shetland"]
    ]
    assert rows(tmp_path / "maps.left-out.csv") == [
        ["C3", "a.txt", "failed", "It is no title.", "'=1+1"],
        ["C4", "a.txt", "blank", "", ""],
    ]
    assert "review among them: 1" in str(result)
    assert "1 failed, 1 blank" in str(result)


def test_a_selection_is_exported_alone_and_leaves_no_old_list(project, tmp_path):
    path = tmp_path / "maps.mrc"
    export(project, path, execute=True, selection=Selection(Query(status="ok")))
    assert titles(path) == ["Orkney"]
    assert not (tmp_path / "maps.left-out.csv").exists()

    result = export(project, path, selection=Selection(ids=["c5"]))
    assert (titles(path), result.not_selected) == (["Skye?"], 4)
    assert rows(tmp_path / "maps.references.csv") == []


@pytest.mark.parametrize("selection", [Selection(ids=["C9"]), Selection(Query(drawer="0001-b"))])
def test_a_selection_that_names_nothing_is_refused(project, tmp_path, selection):
    execution.execute(project)
    with pytest.raises(FacitError, match=r"There (is|are) no card"):
        export(project, tmp_path / "maps.mrc", selection=selection)
    assert not (tmp_path / "maps.mrc").exists()


def test_a_record_can_set_its_own_label(project, tmp_path):
    export(project, tmp_path / "maps.mrc", execute=True)
    label = (tmp_path / "maps.mrc").read_bytes()[:24]
    assert (label[5:10], label[17:]) == (b"nem  ", b"1  450 ")


def add_card(project, text):
    path = project.folder.parent / "more.txt"
    path.write_text(text, encoding="utf-8")
    drawers.add(project, [path])


def warnings_of(project, path, *arguments, **options):
    events = []
    result = export(project, path, *arguments, execute=True, listen=events.append, **options)
    return result, [event.message for event in events if getattr(event, "file", "") == str(path)]


def test_every_format_is_written_in_the_sets_that_it_offers(project, tmp_path):
    add_card(project, "Färöer")
    execution.execute(project)
    for chosen in FORMATS.values():
        for name, _ in charsets_for(chosen)[:4]:
            path = tmp_path / f"{chosen.name}-{name}"
            assert export(project, path, chosen.name, encoding=name).records == 3
            if chosen.read:
                last = list(reading.read(path, chosen.name, name))[-1].record
                assert last.fields[-1].subfields == [("a", "Färöer")], path.name


def test_a_set_that_the_format_cannot_have_is_refused_before_any_work(project, tmp_path):
    with pytest.raises(FacitError, match="always written in UTF-8"):
        export(project, tmp_path / "maps.jsonl", encoding="marc-8", execute=True)
    assert not list(tmp_path.glob("maps*"))


def test_a_record_that_cannot_be_written_puts_its_card_on_the_list(project, tmp_path):
    # Each takes three bytes in UTF-8, and eight in MARC-8.
    add_card(project, "☃" * 2000 + "?")
    result, _ = warnings_of(project, tmp_path / "maps.mrc", encoding="marc-8")
    assert (result.records, result.in_doubt) == (2, 1)
    card, _, reason, detail, _ = rows(tmp_path / "maps.left-out.csv")[-1]
    assert (card, reason) == ("C6", "not fit for this format")
    assert "9,999" in detail


def test_a_lacking_character_and_a_field_with_no_rule_are_reported(project, tmp_path):
    add_card(project, "Łódź")
    (tmp_path / "own.cnv").write_text("300\\$a 500\\$a\n")
    options = {"encoding": "cp850", "table": str(tmp_path / "own.cnv")}
    result, warnings = warnings_of(project, tmp_path / "maps.mrc", **options)
    assert "no rule for 200." in str(result)
    assert "The table has no rule for 200, which is in 3 records." in warnings
    assert any("Record 3: Field 200" in each and '"Ł"' in each for each in warnings)


def test_records_that_a_cmap_stage_has_changed_are_read_as_they_declare(project, tmp_path):
    general = 'field("100", "  ", subfield("a", "20240131d1971    u  y0engy0103    ba")) + '
    (project.config / "fform.ctl").write_text(SCRIPT.replace("record(", f"record({general}"))
    table = 'input = ics\noutput = 8\n&01..&7F = &01..&7F\n"ø" = &F9\n'
    (project.config / "out.ctl").write_text(table, encoding="utf-8")
    *stages, umarc = ((s.command, s.switches) for s in project.dependencies())
    cmap = ("CMAP", {"c": "config/out.ctl", "r": "work/cmap.txt"})
    project.set_dependencies(chain.linked([*stages, cmap, umarc]))
    add_card(project, "Tromsø")
    _, warnings = warnings_of(project, tmp_path / "maps.xml")
    record = pymarc.parse_xml_to_array(str(tmp_path / "maps.xml"))[-1]
    assert (record["200"]["a"], record["100"]["a"][26:30], warnings) == ("Tromsø", "50  ", [])


def test_the_command_line_exports_marc21_in_marc8(project, tmp_path):
    add_card(project, "Färöer")
    execution.execute(project)
    path = tmp_path / "maps.mrc"
    assert main(["export", str(project.folder), str(path), "--marc21", "--encoding=marc-8"]) == 0
    record = list(pymarc.MARCReader(path.read_bytes()))[-1]
    assert (record.leader[9], record["245"]["a"].rstrip(".")) == (" ", "Färöer")
