"""The CATMARC template. Every record written here is model-written."""

import pytest

from app.engine.isis import pft
from app.engine.isis.record import IsisRecord
from app.engine.marc import isis, mrk
from app.engine.marc.record import Record
from app.workspace import execution, first_look
from app.workspace.index import Index
from app.workspace.isis.displays import formats, printing
from app.workspace.projects import creation, template_fit, templates
from tests.engine.isis import master_writer

NAME = "catmarc"
FIXED = "980102s1975    sp      W    00011  cat "
FAR = [
    ("001", "X1"),
    ("008", FIXED),
    ("100", "10^aSolà^hRita"),
    ("245", "13^aEl far^bde 5 $ a 6^dRita Solà"),
    ("650", "00^aFars^zGarraf^yS. XX"),
    ("999", "^aSala"),
]


def as_isis_shows(fields):
    return "\n".join(f"{tag}.{'__' if tag < '010' else ''}{text}" for tag, text in fields)


def as_marc_shows(fields):
    def line(tag, text):
        head, text = (text[:2], text[2:]) if text[2:3] == "^" else ("__", text)
        return f"{tag}.{head}.{text.replace('^', '$')}#"

    return "\n".join(line(*field) for field in fields)


def exported(path, fields):
    record = Record("0" * 20 + "4500", [isis.parse_field(*field) for field in fields])
    with path.open("wb") as file:
        isis.write([record], file, pytest.fail)
    return path


def in_every_form(folder, fields):
    """As a master file, as its export, as tagged lines, and as the text of two displays."""
    stored = [(int(tag), text) for tag, text in fields]
    for name in ("master", "export", "tagged"):
        (folder / name).mkdir()
    master, tagged = folder / "master" / "far.mst", folder / "tagged" / "far.mrk"
    master_writer.write(master, [(41, stored)], encoding="cp850", erased=range(1, 41))
    tagged.write_text(mrk.to_text(IsisRecord(1, stored).to_marc()), encoding="utf-8")
    export = exported(folder / "export" / "far.iso", fields)
    return master, export, tagged, as_isis_shows(fields), as_marc_shows(fields)


def lines(card):
    """The record's fields as text, with braces for the marks round words that do not file."""
    found = []
    for field in card["record"]["fields"]:
        ((tag, value),) = field.items()
        if isinstance(value, dict):
            parts = [f"${code}{text}" for each in value["subfields"] for code, text in each.items()]
            value = value["ind1"] + value["ind2"] + "".join(parts)
        found.append(f"{tag} {value}".replace("\x98", "{").replace("\x9c", "}"))
    return found


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catmarc") / "p"
    values = {"Agency": "Biblioteca del Far"}
    project = creation.create(folder, templates.find(NAME), values=values, samples=True)
    execution.execute(project)
    return project


@pytest.fixture(scope="module")
def outcomes(project):
    with Index(project.folder) as index:
        return list(index.outcomes())


@pytest.fixture(scope="module")
def records(outcomes):
    return [IsisRecord.of_card(each.card, mfn) for mfn, each in enumerate(outcomes, 1)]


def shown(project, name, fields):
    record = IsisRecord(7, [(int(tag), text) for tag, text in fields])
    return formats.load(project, name).text(record, pft.Context())


def test_the_samples_are_valid_but_for_a_wrong_isbn(outcomes):
    cards = [each.as_json() for each in outcomes]
    assert [card["status"] for card in cards] == ["ok"] * 13 + ["review"]
    assert "010   $z84-0000-114-0" in lines(cards[-1])
    assert "Field 017 has no rule" in cards[-1]["problems"][0]["message"]


@pytest.mark.parametrize(
    ("number", "line"),
    [
        (1, "100   $a19960212d1991    u  y0cat|50      ba"),
        (1, "102   $aES"),
        (1, "105   $aab      001yy"),
        (1, "205   $a2a ed.$frevisada per l'autora"),
        (1, "225 2 $aQuaderns de la mar$v12"),
        (1, "675   $a627.9(467.1)"),
        (1, "700  1$aVilardell i Roure$bMontserrat$f1948-"),
        (1, "702  1$aPuigventós$bOleguer$4600"),
        (1, "801  0$aES$bBiblioteca del Far$c19960212"),
        (2, "101 0 $acat$aspa"),
        (3, "101 1 $acat$ceng"),
        (3, "200 1 $a{L'}últim transbordador$fE.M. Thornbury$gtraducció de Laia Comabella"),
        (3, "500 10$a{The }winter ferry$mCatalà"),
        (4, "215   $a2 v.$cil.$d28 cm"),
        (4, "463  0$vVol. 1$tDels orígens al segle XV$fNúria Bellmunt"),
        (4, "701  1$aBellmunt$bNúria"),
        (5, "710 12$aJornades sobre la Caça i el Bosc$d3es$f1992$eSolsona"),
        (7, "710 01$aSant Roc de la Serra$bAjuntament"),
        (10, "461  1$tFull del Montgrony$vNúm. 33 (1992)$x0000-1236"),
        (12, "700  0$aBerenguer$dIII$ccomte de Vallferrera"),
        (13, "001 CAT-000013"),
    ],
)
def test_a_field_reaches_its_place_in_unimarc(outcomes, number, line):
    assert line in lines(outcomes[number - 1].as_json())


def test_the_label_tells_books_from_serials_and_articles(outcomes):
    assert [each.records[0].leader[5:8] for each in outcomes[7:10]] == ["nam", "nas", "naa"]


def test_every_form_of_a_record_gives_the_same_unimarc(convert, tmp_path):
    plain = [(tag, text.replace("$", "€")) for tag, text in FAR]
    wrapped = as_marc_shows(plain).replace("\n100", "\n015\n016\n100").replace("a 6", "a\n  6")
    squeezed = as_isis_shows(FAR).replace(FIXED, " ".join(FIXED.split()))
    found = convert(NAME, *in_every_form(tmp_path, FAR)[:4], squeezed, wrapped)
    assert [card["status"] for card in found] == ["ok"] * 6
    assert not any("MFN" in problem["message"] for problem in found[0]["problems"])
    first, *others = ([line.replace("€", "$") for line in lines(card)] for card in found)
    assert others == [first] * 5
    assert "200 1 $a{El }far$ede 5 $ a 6$fRita Solà" in first
    assert "606   $aFars$yGarraf$zS. XX" in first


def test_fields_that_isis_allows_and_marc_does_not_lose_no_text(convert, tmp_path):
    fields = [("100", "^ASolà^HRita"), ("245", "##^aFar"), ("500", "Sense subcamp")]
    (card,) = convert(NAME, exported(tmp_path / "far.iso", fields))
    assert {"700  1$aSolà$bRita", "200 1 $aFar", "300   $aSense subcamp"} <= set(lines(card))


def test_an_008_that_cannot_be_mended_gives_only_what_is_certain(convert):
    (card,) = convert(NAME, "008.__980102s1975 fr ab j W 00011 fre\n245.30^aFar")
    assert card["status"] == "review"
    assert lines(card)[1:5] == [
        "100   $a19980102d1975    u  u0cat|50      ba",
        "101 0 $afre",
        "102   $aFR",
        "200 1 $aFar",
    ]


def test_marc_21_is_refused_and_not_misread(convert):
    found = convert(NAME, *templates.find("marc-migration").samples)
    assert {card["status"] for card in found} == {"failed"}
    assert any("looks like MARC 21" in each["message"] for each in found[0]["problems"])


@pytest.mark.parametrize("name", [NAME, "marc-migration", "isbd"])
def test_the_wizard_chooses_it_for_catmarc_only(name):
    sample = first_look.look(templates.find(name).samples, "$").sample[:4]
    best = max(templates.available()[0], key=lambda each: template_fit.fit(each, sample).rank)
    assert best.name == name


def test_every_display_shows_every_sample(project, records):
    names = formats.listed(project)
    assert len(names) == 8
    for name in names:
        display = formats.load(project, name)
        texts = [display.text(record, pft.Context()) for record in records]
        assert "fars de la costa" in texts[0].lower(), name
        assert len(set(texts)) == len(records), name


def test_every_link_leads_to_a_display(project, records):
    names = formats.listed(project)
    layout = formats.load(project, "opac").layout(records[0], pft.Context())
    links = {run.style.link for each in layout.paragraphs for run in each.runs} - {None}
    reached = {formats.named(link.format, names) for link in links}
    assert reached == set(names) - {"bibliography.pft", "hits.pft"}


def test_a_printed_list_files_catalan_letters_by_the_templates_table(project, tmp_path):
    key = tmp_path / "key.pft"
    key.write_text("select mfn case 1: 'cadira' case 2: 'caça' case 3: 'cabra' endsel", "utf-8")
    order = printing.Order(str(key), tmp_path / "out.txt", sort=str(key))
    printing.print_records(project, order)
    assert order.path.read_text(encoding="utf-8").split() == ["cabra", "caça", "cadira"]


def test_the_technical_displays_show_each_field(project):
    assert shown(project, "isis", FAR[::-1]).startswith(as_isis_shows(FAR))
    assert shown(project, "marc", FAR).startswith(as_marc_shows(FAR))
    assert "\n243\n245.13.$aEl far" in shown(project, "marc-full", FAR)
    assert "ISBN erroni" in shown(project, "marc", [("021", "10^a84-0000-114-0")])
    assert "ISBN erroni" not in shown(project, "marc", [("021", "10^a84-0000-114-1")])


def test_isbd_has_its_own_order_of_notes_and_a_tracing(project):
    notes = [("500", "00^aPrimera"), ("504", "00^aTercera"), ("546", "00^aSegona")]
    added = [("700", "11^aPons^hPere^yil.")] * 3
    assert shown(project, "isbd", [*FAR, *notes, *added]).splitlines()[:5] == [
        "Solà, Rita",
        "El far : de 5 $ a 6 / Rita Solà",
        "Primera. -- Segona. -- Tercera",
        "",
        "1. Fars -- Garraf -- S. XX. "
        "I. Pons, Pere, il. II. Pons, Pere, il. III. Pons, Pere, il. IV. Títol",
    ]


def test_the_opac_labels_only_what_the_record_has(project):
    assert shown(project, "opac", FAR[2:5]).split("\n\n")[0].splitlines() == [
        "El far : de 5 $ a 6",
        *("Autoria", "Solà, Rita"),
        *("Títol", "El far : de 5 $ a 6 / Rita Solà"),
        *("Matèries", "Fars -- Garraf -- S. XX"),
    ]


def test_a_bibliography_begins_with_the_title_where_there_is_no_heading(project):
    assert shown(project, "bibliography", FAR[3:5]).splitlines() == [
        "7. El far : de 5 $ a 6 / Rita Solà",
        "Matèries: 1. Fars -- Garraf -- S. XX",
    ]


def test_the_published_record_becomes_unimarc(convert, real_data, project, tmp_path):
    article = real_data.parent / "manuals" / "catmarc-with-cds-isis.txt"
    printed = article.read_text(encoding="utf-8").split("\n\n00484")[1].split("##")[0].split("\n")
    # The printer broke two of the lines at a blank.
    text = "00484" + "".join(line + " " * line[-1].isalpha() for line in printed).strip()
    directory, *contents = text.split("#")
    fields = [(directory[24 + 12 * at :][:3], content) for at, content in enumerate(contents)]
    given = {tag: dict(isis.parse_field(tag, text).subfields) for tag, text in fields[2:]}
    found = convert(NAME, *in_every_form(tmp_path, fields))
    assert len(found) == 5
    for card in found:
        assert card["status"] == "ok"
        assert {
            "010   $a{a}".format(**given["021"]),
            "101 0 $aspa",
            "200 1 $a{a}$f{d}".format(**given["245"]),
            "210   $a{a}$c{b}$d{c}".format(**given["260"]),
            "606   $a{a}$y{z}".format(**given["650"]),
            "700  1$a{a}$b{h}".format(**given["100"]),
        } <= set(lines(card))
    assert "Autoria\n{a}, {h}\n".format(**given["100"]) in shown(project, "opac", fields)


def test_a_database_of_another_kind_fails_record_by_record(convert, real_data):
    found = convert(NAME, real_data / "isis" / "cisis" / "cds" / "CDS.mst")
    assert [card["status"] for card in found] == ["failed"] * 150
