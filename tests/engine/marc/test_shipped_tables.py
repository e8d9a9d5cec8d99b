"""The tables between UNIMARC and MARC 21. The records written out here are model-written."""

import re
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app import resources
from app.engine.marc import conversion, definitions, iso2709, reading
from app.engine.marc.record import ControlField, DataField, Record
from app.engine.marc.validation import LABEL, validate

UNIMARC_LABEL, MARC21_LABEL = "00000nam  2200000   450 ", "00000nam a2200000 i 4500"
LINT = """
my ($file, $lint) = (MARC::File::USMARC->in(shift), MARC::Lint->new);
while (my $record = $file->next) { $lint->check_record($record); print "$_\n" for $lint->warnings }
"""
# "<" and ">" stand for the non-sorting marks.
MARKS, BRACKETS = str.maketrans("<>", "\x98\x9c"), str.maketrans("\x98\x9c", "<>")

UNIMARC_BOOK = """
001 B-17
010 ## $a0950731218$bpbk.$d£6.50
100 ## $a19940307d1981    m  y0eng|50      ba
101 1# $aeng$cdut
102 ## $aGB
105 ## $aab  a   001yb
200 1# $a<The >salt road$ea carter's life$fImke Harkaway$gtranslated by Colin Fenn
205 ## $a2nd ed.$frevised by Ada Moss
210 ## $aIpswich$aBoston$cSaltings & Co.$d1981$eDiss$gWren Press
215 ## $axii, 214 p.$cill., maps$d24 cm$e1 chart
225 0# $aRural lives$x0000-0019$vno. 7
300 ## $aMaps on lining papers.
320 ## $aBibliography: p. 201-208.
327 1# $aThe pans$aThe road
410 #0 $tRural lives$vno. 7
500 10 $a<De >zoutweg$mEnglish
516 1# $aSalt road
600 #1 $aTolk$bJan$f1801-1877$2lc
606 ## $aSalt trade$yNetherlands$z19th century$jBiography$2lc
676 ## $a338.27$v19
700 #1 $aHarkaway$bI. R.$gImke Rose$f1934-$4070
702 #1 $aFenn$bColin$4730
712 02 $aSalt Museum$cZwolle$bLibrary
801 #0 $bXX-Ips
852 ## $aXX-Ips$jHD9213 .H3
856 4# $uhttps://example.org/salt$2Full text
990 ## $aGift
"""
MARC21_BOOK = """
001 B-17
008 940307s1981    xxkab  g b    001 0beng d
020 ## $a0950731218$q(pbk.) :$c£6.50
040 ## $aXX-Ips$beng
041 1# $aeng$hdut
044 ## $axxk$cGB
082 04 $a338.27$219
100 1# $aHarkaway, I. R.$q(Imke Rose),$d1934-$4aut
240 13 $aDe zoutweg.$lEnglish
245 14 $aThe salt road :$ba carter's life /$cImke Harkaway ; translated by Colin Fenn.
246 18 $aSalt road
250 ## $a2nd ed. /$brevised by Ada Moss.
260 ## $aIpswich ;$aBoston :$bSaltings & Co.,$c1981$e(Diss :$fWren Press)
300 ## $axii, 214 p. :$bill., maps ;$c24 cm +$e1 chart.
490 1# $aRural lives,$x0000-0019 ;$vno. 7
500 ## $aMaps on lining papers.
504 ## $aBibliography: p. 201-208.
505 0# $aThe pans -- The road.
600 10 $aTolk, Jan,$d1801-1877.
650 #0 $aSalt trade$zNetherlands$y19th century$vBiography.
700 1# $aFenn, Colin.$4trl
710 2# $aSalt Museum (Zwolle).$bLibrary.
830 #0 $aRural lives ;$vno. 7.
852 ## $aXX-Ips$jHD9213 .H3
856 4# $uhttps://example.org/salt$yFull text
990 ## $aGift
"""


@pytest.fixture(scope="module")
def to_marc21():
    return conversion.load("unimarc-to-marc21").convert


@pytest.fixture(scope="module")
def to_unimarc():
    return conversion.load("marc21-to-unimarc").convert


def record(label, text):
    fields = []
    for line in text.translate(MARKS).strip().split("\n"):
        if line.startswith("00"):
            fields.append(ControlField(line[:3], line[4:]))
        else:
            subfields = [(part[0], part[1:]) for part in line.split("$")[1:]]
            fields.append(DataField(line[:3], line[4:6].replace("#", " "), subfields))
    return Record(label, fields)


def lines(made, without=()):
    def line(field):
        if isinstance(field, ControlField):
            return f"{field.tag} {field.data}"
        subfields = "".join(f"${code}{text}" for code, text in field.subfields)
        return f"{field.tag} {field.indicators.replace(' ', '#')} {subfields}"

    return [line(field).translate(BRACKETS) for field in made.fields if field.tag not in without]


def words(made):
    described = [field for field in made.fields if "200" <= field.tag < "800"]
    texts = [text for field in described for code, text in field.subfields if code.isalpha()]
    return set(re.findall(r"\w+", " ".join(texts)))


def test_a_book_becomes_marc21(to_marc21):
    made = to_marc21(record(UNIMARC_LABEL, UNIMARC_BOOK))
    assert lines(made.record) == MARC21_BOOK.strip().split("\n")
    assert (made.record.leader, made.warnings, made.unruled) == (MARC21_LABEL, [], [])


def test_a_book_becomes_unimarc(to_unimarc):
    made = to_unimarc(record(MARC21_LABEL, MARC21_BOOK))
    assert lines(made.record) == UNIMARC_BOOK.strip().split("\n")
    assert (made.record.leader, made.warnings, made.unruled) == (UNIMARC_LABEL, [], [])


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("200 1# $a<L'>écluse", "245 02 $aL'écluse."),
        ("200 0# $aPoems\n700 #0 $aOda$dII$cAbbess", "100 0# $aOda$bII,$cAbbess.\n245 00 $aPoems."),
        ("200 1# $aWeirs$hPart 2$iEels$btext", "245 00 $aWeirs.$nPart 2,$pEels$h[text]."),
        ("200 1# $aWeirs$dWehre$eein Atlas", "245 00 $aWeirs =$bWehre : ein Atlas."),
        (
            "200 1# $aEbb$fA. B. Roe$cFlood$ea tale$fJo Lund",
            "245 00 $aEbb /$cA.B. Roe. Flood : a tale / Jo Lund.",
        ),
        ("700 #1 $aRoe,$b, Ann\n700 #1 $aLund$bJo", "100 1# $aRoe, Ann.\n700 1# $aLund, Jo."),
        ("701 #1 $aRoe$bAnn", "700 1# $aRoe, Ann.$4aut"),
        ("710 12 $aEel Days$d3rd$f1974$eEly", "111 2# $aEel Days$n(3rd :$d1974 :$cEly)"),
        ("710 01 $aFenland$cCounty$bArchive", "110 1# $aFenland (County).$bArchive."),
        ("700 #1 $aRoe\n710 02 $aEel Club", "100 1# $aRoe.\n710 2# $aEel Club."),
        ("720 ## $aRoe family", "100 3# $aRoe family."),
        ("500 11 $a<The >eel saga$mDutch", "130 4# $aThe eel saga.$lDutch."),
        ("500 10 $aEel saga\n500 10 $aPike saga", "730 0# $aEel saga.\n730 0# $aPike saga."),
        ("607 ## $aEly$z1900$2rameau", "651 #7 $aEly$y1900.$2rameau"),
        ("601 12 $aEel Days$xHistory", "611 24 $aEel Days$xHistory."),
        ("225 1# $aTracts$hB$iFish$v4", "490 0# $aTracts. B, Fish ;$v4"),
        ("410 #0 $12001 $a<The >tracts$v4", "830 #4 $aThe tracts ;$v4."),
        ("328 #0 $bPh.D.$eEly$d1970", "502 ## $bPh.D.$cEly$d1970"),
        ("011 ## $y0000-0019$z0000-0010", "022 ## $z0000-0019$y0000-0010"),
        ("010 ## $a0-8044-2957-x", "020 ## $a080442957X"),
    ],
)
def test_unimarc_fields_take_their_marc21_form(to_marc21, source, wanted):
    made = to_marc21(record(UNIMARC_LABEL, source))
    assert (lines(made.record, ["008"]), made.unruled) == (wanted.split("\n"), [])


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("245 00 $aWeirs =$bWehre : ein Atlas.", "200 1# $aWeirs$dWehre$eein Atlas"),
        ("245 00 $aEbb ;$bFlood /$cAnn Roe, Jr.", "200 1# $aEbb$aFlood$fAnn Roe, Jr."),
        ("245 00 $aMass :$bon E=mc2 : a talk.", "200 1# $aMass$eon E=mc2$ea talk"),
        (
            "264 #1 $aEly :$bWren,$c2019.\n264 #4 $c©2018",
            "210 ## $aEly$cWren$d2019\n214 #4 $d©2018",
        ),
        ("440 #4 $aThe tracts ;$v4", "225 2# $a<The >tracts$v4\n410 #0 $t<The >tracts$v4"),
        (
            "020 ## $a0950731218 (v. 1)$a080442957X",
            "010 ## $a0950731218$bv. 1\n010 ## $a080442957X",
        ),
        ("700 1# $aRoe, Ann,$ejoint author.", "701 #1 $aRoe$bAnn$4070"),
        ("700 1# $aRoe, Ann,$eed.", "702 #1 $aRoe$bAnn$4340"),
        ("100 3# $aRoe family.", "720 ## $aRoe family"),
        ("111 2# $aEel Days$n(3rd :$d1974 :$cEly)", "710 12 $aEel Days$d3rd$f1974$eEly"),
        ("600 14 $aRoe, Ann.$tEbb$xSources.", "604 ## $aRoe, Ann$tEbb$xSources"),
        ("505 00 $tEbb /$rA. Roe --$tFlood.", "327 1# $aEbb / A. Roe$aFlood"),
    ],
)
def test_marc21_fields_take_their_unimarc_form(to_unimarc, source, wanted):
    made = to_unimarc(record(MARC21_LABEL, source))
    assert (lines(made.record, ["100", "101"]), made.unruled) == (wanted.split("\n"), [])


@pytest.mark.parametrize(
    ("unimarc", "marc21"),
    [("d19      ", "s19uu    "), ("g19701975", "m19701975"), ("u        ", "nuuuuuuuu")],
)
def test_dates_go_both_ways(to_marc21, to_unimarc, unimarc, marc21):
    source = record(UNIMARC_LABEL, f"100 ## $a20030201{unimarc}u  u0engy50      ba")
    there = to_marc21(source).record
    assert there.fields[0].data[:15] == "030201" + marc21
    assert lines(to_unimarc(there).record)[0][:26] == "100 ## $a20030201" + unimarc


def test_languages_that_were_run_together_are_parted(to_unimarc):
    made = to_unimarc(record(MARC21_LABEL, "041 1# $aengfre$hlat")).record
    assert lines(made, ["100"]) == ["101 1# $aeng$afre$clat"]


def test_what_has_no_rule_is_reported_and_left_out(to_marc21, to_unimarc):
    made = to_marc21(record(UNIMARC_LABEL, "110 ## $aaha\n200 1# $aEbb$5Ely\n830 ## $aChecked"))
    assert lines(made.record, ["008"]) == ["245 00 $aEbb."]
    assert made.unruled == ["110", "200$5", "830"]
    made = to_unimarc(record(MARC21_LABEL, "210 0# $aEb.\n245 00 $aEbb.\n541 0# $aA donor"))
    assert lines(made.record, ["100", "101"]) == ["200 1# $aEbb"]
    assert made.unruled == ["210", "541"]


PHRASES = st.from_regex(r"[A-ZÅŽ][a-zéø]{2,6}( [a-zü]{4,6}){0,2}", fullmatch=True)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.sampled_from(["", "<The >", "<L'>"]), st.lists(PHRASES, min_size=7, max_size=7))
def test_a_title_comes_back_as_it_went(to_marc21, to_unimarc, article, phrases):
    title = "200 1# $a{}{}$h{}$i{}$e{}$d{}$f{}$g{}".format(article, *phrases)
    back = to_unimarc(to_marc21(record(UNIMARC_LABEL, title)).record).record
    assert lines(back, ["100", "101"]) == [title]


@pytest.fixture(scope="module", params=["isbd", "pre-isbd", "dissertations", "real"])
def card_records(request, convert):
    if request.param == "real":
        cards = convert("isbd", request.getfixturevalue("real_data") / "isbd" / "cards.txt")
    else:
        cards = convert(request.param, resources.TEMPLATES / request.param / "samples")
    records = [from_json(card["record"]) for card in cards if card["record"]]
    assert records
    return records


def from_json(data):
    def field(tag, content):
        if isinstance(content, str):
            return ControlField(tag, content)
        subfields = [pair for subfield in content["subfields"] for pair in subfield.items()]
        return DataField(tag, content["ind1"] + content["ind2"], subfields)

    return Record(data["leader"], [field(*pair) for one in data["fields"] for pair in one.items()])


def test_cards_become_valid_marc21_and_come_back_whole(card_records, to_marc21, to_unimarc):
    for source in card_records:
        there = to_marc21(source)
        back = to_unimarc(there.record)
        assert there.unruled + there.warnings + back.unruled + back.warnings == []
        findings = validate(there.record, definitions.shipped("marc21"))
        # The validator knows only UNIMARC's label.
        assert [finding for finding in findings if finding.tag != LABEL] == []
        assert validate(back.record, definitions.shipped("unimarc")) == []
        assert words(back.record) == words(source)


def test_marc_lint_finds_no_fault_in_converted_cards(card_records, to_marc21, tmp_path):
    perl = ["perl", "-CO", "-MMARC::File::USMARC", "-MMARC::Lint", "-e"]
    if not shutil.which("perl") or subprocess.run([*perl, "1"], capture_output=True).returncode:
        pytest.skip("MARC::Lint is not installed")
    faulty = record(MARC21_LABEL, "245 00 $aEbb.\n250 9# $a2nd ed.")
    records = [*(to_marc21(source).record for source in card_records), faulty]
    path = tmp_path / "cards.mrc"
    path.write_bytes(b"".join(map(iso2709.encode, records)))
    said = subprocess.run([*perl, LINT, path], capture_output=True, encoding="utf-8", check=True)
    # It guesses at articles from a short list, without regard to the language.
    warnings = [line for line in said.stdout.splitlines() if "an article" not in line]
    assert warnings == ['250: Indicator 1 must be blank but it\'s "9"']


def test_real_books_become_valid_unimarc_as_far_as_their_sources_allow(real_data, to_unimarc):
    # What the source must have, and only once, for each of these UNIMARC fields.
    needs = {"001": ["001"], "200": ["245"], "801": ["040", "003"]}
    count = 0
    for path in sorted((real_data / "marc" / "iso2709-marc21").glob("*/*")):
        for read in reading.read(path) if path.name != "SOURCE.txt" else ():
            source = read.record
            if not source or source.leader[6:8] != "am":
                continue
            made = to_unimarc(source).record
            if made is not source:
                count += 1
                tags = [field.tag for field in source.fields]
                for finding in validate(made, definitions.shipped("unimarc")):
                    assert finding.tag in needs, (path.name, read.name, finding)
                    assert all(tags.count(tag) != 1 for tag in needs[finding.tag]), read.name
    assert count > 400
