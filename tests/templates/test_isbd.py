"""The isbd template. Every card here is model-written."""

import json
import re
import shutil
import subprocess
import textwrap
import unicodedata
from pathlib import Path

import pymarc
import pytest

from app.cli.main import main

SAMPLES = Path(__file__).parents[2] / "projects_template" / "isbd" / "samples"

HEADING = "Harkaway, Imogen R. (Imogen Rose), 1934-"
PARAGRAPHS = [
    "The tide mills of the eastern creeks : a survey of what remains / Imogen R. Harkaway and "
    "Piet Vandersloot ; drawings by Colin Fenn. -- 2nd ed. -- Ipswich ; Boston, Mass. : "
    "Saltings Press, c1981.",
    "xii, 214 p. : ill., maps ; 24 cm. -- (Studies in rural industry ; no. 7)",
    "Includes index.",
    "ISBN 0-9507312-1-8 (pbk.) : $24.95",
    "1. Tide mills--England--History--19th century. 2. Water-power--Congresses. "
    "I. Vandersloot, Piet. II. Fenn, Colin, 1920-1999. III. Title.",
]
RECORD = [
    "010 ## $a0-9507312-1-8$bpbk.$d$24.95",
    "101 0# $aeng",
    "200 1# $a<The >tide mills of the eastern creeks$ea survey of what remains"
    "$fImogen R. Harkaway and Piet Vandersloot$gdrawings by Colin Fenn",
    "205 ## $a2nd ed.",
    "210 ## $aIpswich$aBoston, Mass.$cSaltings Press$dc1981",
    "215 ## $axii, 214 p.$cill., maps$d24 cm",
    "225 1# $aStudies in rural industry$vno. 7",
    "320 ## $aIncludes index.",
    "606 ## $aTide mills$yEngland$xHistory$z19th century",
    "606 ## $aWater-power$jCongresses",
    "700 #1 $aHarkaway$bImogen R.$gImogen Rose$f1934-",
    "701 #1 $aVandersloot$bPiet",
    "702 #1 $aFenn$bColin$f1920-1999",
]


def typed(first, further, width, paragraphs=PARAGRAPHS, between="\n"):
    wrapper = textwrap.TextWrapper(width, " " * first, " " * further, break_on_hyphens=False)
    return between.join([HEADING, *map(wrapper.fill, paragraphs)])


RUN_ON = [" -- ".join(part.rstrip(".") + "." for part in PARAGRAPHS[:4]), PARAGRAPHS[4]]
LAYOUTS = {
    **{f"indented, {width} wide": typed(4, 2, width) for width in range(34, 80, 5)},
    **{f"flush, {width} wide": typed(0, 0, width) for width in range(41, 80, 9)},
    **{f"one paragraph, {width} wide": typed(2, 0, width, RUN_ON) for width in range(40, 80, 3)},
    "hanging": typed(0, 3, 50),
    "empty lines": typed(0, 0, 50, between="\n\n"),
    "unbroken lines": typed(0, 0, 999),
    "no-break spaces": typed(4, 2, 50).replace(" ", "\N{NO-BREAK SPACE}"),
    "divided word": typed(4, 2, 999).replace("eastern", "east-\n  ern"),
    **{
        f"dash {dash!r}": typed(4, 2, 999).replace(". -- ", dash)
        for dash in (". - ", ". \N{EN DASH} ", ". \N{EM DASH} ", ".\N{EM DASH}", ".--")
    },
}


def card(
    top="",
    heading="Fenn, Colin.",
    title="Salt / Colin Fenn",
    areas="Leeds : Marram, 1980.",
    physical="90 p. ; 20 cm.",
    foot="",
):
    return f"{top}\n  {heading}\n      {title}. -- {areas}\n      {physical}\n\n      {foot}"


# A card, and all the fields that it gives with the tags that are named.
UNDERSTOOD = [
    (
        card(heading="Oxe, Jan van der, Sir, 1850-1920."),
        "700 #1 $aOxe$bJan van der$cSir$f1850-1920",
    ),
    (card(heading="Ruiz de la Vega, M.-J."), "700 #1 $aRuiz de la Vega$bM.-J."),
    (card(heading="Church, Ada, ed."), "700 #1 $aChurch$bAda$4340"),
    (card(heading="Osric II, King of Deira, d. 790."), "700 #0 $aOsric$dII$cKing of Deira$fd. 790"),
    (card(heading="Norway. Tide Office."), "710 01 $aNorway$bTide Office"),
    (card(heading="Salt Museum (Leeds, England)"), "710 02 $aSalt Museum$cLeeds, England"),
    (
        card(heading="Symposium on Salt (2nd : 1979 : Hull, England)"),
        "710 12 $aSymposium on Salt$d2nd$f1979$eHull, England",
    ),
    (card(heading="Bible. N.T. English. 1968."), "500 11 $aBible$iN.T.$mEnglish$k1968"),
    (card(title="[Sel. English]\n      Salt / Colin Fenn"), "500 10 $aSel$mEnglish"),
    (
        card(title="Salt ; Pepper [microform] / C. Fenn"),
        "200 1# $aSalt$aPepper$bmicroform$fC. Fenn",
    ),
    (card(title="Salt. Part 2, The pans"), "200 1# $aSalt$hPart 2$iThe pans"),
    (
        card(title="Das Salz : ein Abriss = Salt : an outline"),
        "101 0# $ager",
        "200 1# $a<Das >Salz$eein Abriss$dSalt$ean outline",
        "510 1# $aSalt",
    ),
    (card(title="Die hard in the marsh"), "200 1# $aDie hard in the marsh"),
    (
        card(areas="3. Aufl. / bearb. von J. Oxe. -- Kiel : Ebbe, 1980."),
        "205 ## $a3. Aufl.$fbearb. von J. Oxe",
    ),
    (card(areas="[Leeds : s.n., 1950?]"), "210 ## $a[Leeds$cs.n.$d1950?]"),
    (card(areas="1978."), "210 ## $d1978"),
    (card(areas='Omsk : "Volna," 1980.'), '210 ## $aOmsk$c"Volna,"$d1980'),
    (
        card(areas="Hull (4 Dock St.) : Ebb ; York : Flow, 1980, c1975 (Ely : Fen Press, 1981)"),
        "210 ## $aHull$b4 Dock St.$cEbb$aYork$cFlow$d1980, c1975$eEly$gFen Press$h1981",
    ),
    (
        card(areas="Peoria,\n    Ill. : R.D. Oxe, 1980."),
        "210 ## $aPeoria, Ill.$cR.D. Oxe$d1980",
    ),
    (
        card(areas="Jaca : Instituto,\n    C.S.I.C., 1980."),
        "210 ## $aJaca$cInstituto, C.S.I.C.$d1980",
    ),
    (card(physical="2 v. illus. 28 cm."), "215 ## $a2 v.$cillus.$d28 cm"),
    (
        card(physical="v. ; ill. : 22 cm. + 1 atlas (9 p. ; 40 cm.)"),
        "215 ## $av.$cill.$d22 cm$e1 atlas (9 p. ; 40 cm.)",
    ),
    (
        card(
            physical="9 p. ; 20 cm. -- (Notes / Salt Club (Ely), ISSN 0262-0006 ; 4) (Fens : new)"
        ),
        "225 1# $aNotes$fSalt Club (Ely)$x0262-0006$v4",
        "225 1# $aFens$enew",
    ),
    (card(foot="Contents: Pans -- Mines."), "327 1# $aPans$aMines"),
    (card(foot="Thesis (M.A.)--Westmere, 1979."), "328 #1 $aThesis (M.A.)--Westmere, 1979."),
    (card(foot="£4.50"), "010 ## $d£4.50"),
    (card(foot="ISBN 3-88412-071-9 kart. : DM 9.80"), "010 ## $a3-88412-071-9$bkart.$dDM 9.80"),
    (
        card(foot="1. Oxe, Jan, 1850-1920--Biography. 2. Art, Modern. 3. Ely (England)--Maps."),
        "600 #1 $aOxe$bJan$f1850-1920$jBiography",
        "606 ## $aArt, Modern",
        "607 ## $aEly (England)$jMaps",
    ),
    (
        card(foot="1. Westmere Salt Company \N{EM DASH} History. 2. Salt--Italy--Lucca."),
        "601 02 $aWestmere Salt Company$xHistory",
        "606 ## $aSalt$yItaly$yLucca",
    ),
    (
        card(foot="1. Salt. I. Oxe, K. I. II. Rao, P. V. Subba, tr. III. Title: Brine."),
        "517 1# $aBrine",
        "702 #1 $aOxe$bK. I.",
        "702 #1 $aRao$bP. V. Subba$4730",
    ),
    (card(top="Pamphlets\n"), "852 ## $aMy Library$jPamphlets"),
    (card(title="The well-\n    known salt / C. Fenn"), "200 1# $a<The >well-known salt$fC. Fenn"),
    (card(top="TN900\n.F4\n1980"), "852 ## $aMy Library$jTN900 .F4 1980"),
    (card(heading="Fenn, Colin." + " " * 30 + "553.6 F3"), "852 ## $aMy Library$j553.6 F3"),
    (
        "TN900   Fenn, Colin.\n.F4         Salt. -- Leeds, 1980.\n            9 p. ; 20 cm.",
        "700 #1 $aFenn$bColin",
        "852 ## $aMy Library$jTN900 .F4",
    ),
]

# A card, words of the doubt, and a field of its record.
DOUBTED = [
    (card(foot="ISBN 0-9507312-1-7"), "check digit", "010 ## $z0-9507312-1-7"),
    (card(foot="80-12345 MARC"), "not understood", "300 ## $a80-12345 MARC"),
    (card(physical="9 p. ; 20 cm. -- (Notes ; 4"), "not understood", "300 ## $a(Notes ; 4"),
    (card(areas="Leeds : Marram."), "No date", "210 ## $aLeeds$cMarram"),
    (card(heading="Osric."), "taken for a person", "700 #0 $aOsric"),
    (card(areas="Leeds : Marram, 1080."), "should be from", "210 ## $aLeeds$cMarram$d1080"),
]

# A card, positions 6 and 7 of its label, and a field of its record.
LABELLED = [
    (card(), "am", "215 ## $a90 p.$d20 cm"),
    (card(areas="Scale 1:500. -- Ely : Fen, 1980."), "em", "206 ## $aScale 1:500"),
    (card(areas="Vol. 1 (1961)-. -- Ely : Fen, 1961-"), "as", "207 #0 $aVol. 1 (1961)-"),
    (card(areas="Vocal score. -- Ely : Fen, 1980."), "cm", "208 ## $aVocal score"),
]

REFERENCES = [
    "Van Oxe, Jan\n    see\nOxe, Jan van, 1850-1920.",
    "Van Oxe, Jan, see Oxe, Jan van.",
    "Brine\n  See also Salt",
]
NO_REFERENCE = card(title="What we\n    see Offshore")


def lines(outcome):
    found = []
    for field in outcome["record"]["fields"]:
        ((tag, body),) = field.items()
        if tag not in ("001", "100", "801"):
            indicators = (body["ind1"] + body["ind2"]).replace(" ", "#")
            data = "".join(f"${c}{v}" for each in body["subfields"] for c, v in each.items())
            found.append(f"{tag} {indicators} {data}".replace("\x98", "<").replace("\x9c", ">"))
    return found


def lost_words(outcome):
    """The words of a card that its record lacks, less those that only say what follows."""

    def words(text):
        return set(re.findall(r"\w+", text))

    labels = r"\bIS[BS]N\b|\b(?:\d\d?|[IVX]+)\.\s|\b(?:Title|Series|Contents)\b"
    record = " ".join(re.sub(r"\$[a-z]", " ", line) for line in lines(outcome))
    return words(re.sub(labels, " ", outcome["text"])) - words(record)


@pytest.fixture(scope="module")
def outcomes(convert):
    texts = [*LAYOUTS.values(), *(case[0] for case in UNDERSTOOD + DOUBTED + LABELLED)]
    texts += [*REFERENCES, NO_REFERENCE]
    return dict(zip(texts, convert("isbd", *texts), strict=True))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_record_is_the_same_however_the_card_is_laid_out(outcomes, layout):
    outcome = outcomes[LAYOUTS[layout]]
    assert (lines(outcome), outcome["status"]) == (RECORD, "ok")


@pytest.mark.parametrize("case", UNDERSTOOD, ids=lambda case: case[1])
def test_each_element_goes_to_its_subfield(outcomes, case):
    text, *expected = case
    tags = {line[:3] for line in expected}
    assert [line for line in lines(outcomes[text]) if line[:3] in tags] == expected
    assert outcomes[text]["problems"] == []


@pytest.mark.parametrize(("text", "doubt", "line"), DOUBTED, ids=[case[2] for case in DOUBTED])
def test_what_is_uncertain_is_kept_and_marked_for_review(outcomes, text, doubt, line):
    outcome = outcomes[text]
    assert outcome["status"] == "review"
    assert doubt in outcome["problems"][0]["message"]
    assert line in lines(outcome)
    assert not lost_words(outcome)


@pytest.mark.parametrize(("text", "label", "line"), LABELLED, ids=[case[1] for case in LABELLED])
def test_maps_serials_and_music_get_their_own_label(outcomes, text, label, line):
    outcome = outcomes[text]
    assert (outcome["record"]["leader"][6:8], outcome["status"]) == (label, "ok")
    assert line in lines(outcome)


@pytest.mark.parametrize("text", REFERENCES)
def test_a_cross_reference_is_set_aside(outcomes, text):
    assert outcomes[text]["record"] is None
    assert "cross-reference" in outcomes[text]["problems"][0]["message"]


def test_letters_for_the_digits_of_a_year_or_an_isbn_are_repaired(convert):
    text = card(areas="Leeds : Marram, 198O.", foot="ISBN O-95O7312-1-8")
    (outcome,) = convert("isbd", text)
    assert {"010 ## $a0-9507312-1-8", "210 ## $aLeeds$cMarram$d1980"} <= set(lines(outcome))
    assert [problem["code"] for problem in outcome["problems"]] == ["ERR-8070"] * 2


def test_a_title_may_have_the_word_see(outcomes):
    assert "200 1# $aWhat we see Offshore" in lines(outcomes[NO_REFERENCE])


def test_the_coded_fields_have_the_date_and_the_library(outcomes):
    record = outcomes[LAYOUTS["hanging"]]["record"]
    fields = {tag: body for field in record["fields"] for tag, body in field.items()}
    coded = fields["100"]["subfields"][0]["a"]
    assert (len(coded), coded[9:13], coded[22:25]) == (36, "1981", "eng")
    assert fields["801"]["subfields"][:2] == [{"a": "GB"}, {"b": "My Library"}]
    assert re.fullmatch(r"CARD-\d{6}", fields["001"])


def test_the_samples_convert_whole_and_one_shows_review(convert):
    samples = convert("isbd", SAMPLES)
    assert len(samples) >= 14
    assert [each["status"] for each in samples if each["status"] != "ok"] == ["review"]
    assert set().union(*(lost_words(each) for each in samples if each["record"])) == {"tr"}


def test_other_marc_software_reads_the_samples(tmp_path):
    project, export = str(tmp_path / "project"), tmp_path / "out.mrc"
    assert main(["new", project, "--template", "isbd", "--samples"]) == 0
    assert main(["run", project]) == 0
    assert main(["export", project, str(export)]) == 0
    records = list(pymarc.MARCReader(export.read_bytes(), force_utf8=True))
    assert records[1]["010"]["d"] == "$24.95"
    assert all(record["200"]["a"] for record in records)
    if yaz := shutil.which("yaz-marcdump"):
        done = subprocess.run([yaz, "-n", export], capture_output=True, check=True)
        assert done.stdout + done.stderr == b""


def test_real_cards_come_out_right_and_whole(convert, real_data):
    def plain(text):
        text = re.sub("[\x98\x9c]", "", unicodedata.normalize("NFC", text))
        return " ".join(text.split()).strip(" .,:;/=")

    cards = convert("isbd", real_data / "isbd" / "cards.txt")
    answers = (real_data / "isbd" / "expected.jsonl").read_bytes().splitlines()
    right = []
    for outcome, answer in zip(cards, answers, strict=True):
        found = {
            (tag + code, plain(value))
            for field in outcome["record"]["fields"]
            for tag, body in field.items()
            if tag != "001"
            for subfield in body["subfields"]
            for code, value in subfield.items()
        }
        right += [(key, plain(value)) in found for key, value in json.loads(answer).items()]
    assert sum(right) / len(right) > 0.99
    assert sum(each["status"] == "ok" for each in cards) / len(cards) > 0.95
    assert [words for words in map(lost_words, cards) if words] == []
