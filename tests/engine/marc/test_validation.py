import pytest

from app.engine.language.compilation import Compilation
from app.engine.marc.definitions import originals
from app.engine.marc.record import ControlField, DataField, Record
from app.engine.marc.validation import Validator, validate

LABEL = "00000nam  22000001i 450 "
SOUND = ["001 X-1", f"100   $a{'1':36}", "101 0 $aeng", "200 1 $aTides", "801  1$aGB"]
UNIMARC = originals(Compilation())


def record(lines, label=LABEL):
    def field(line):
        if line < "010":
            return ControlField(line[:3], line[4:])
        return DataField(line[:3], line[4:6], [(s[0], s[1:]) for s in line.split("$")[1:]])

    return Record(label, [field(line) for line in lines])


@pytest.mark.parametrize(
    "more",
    [
        [],
        ["950 xy$qLocal", "390   $aLocal", "609   $aLocal", "700  9$aAske$9local"],
        ["700  |$aAske", "701  1$aBirk", "701  1$aCole"],
        ["461  1$12001 $aSet$1700 1$aAske$bAnn$4070"],
    ],
)
def test_sound_records_have_no_findings(more):
    assert validate(record(SOUND + more), UNIMARC) == []


@pytest.mark.parametrize(
    ("more", "tag", "subfield", "words"),
    [
        (["200 1 $aAgain"], "200", "", "only once"),
        (["245 10$aTides"], "245", "", "not in the field definitions"),
        (["700  1$bAnn"], "700", "a", "is missing"),
        (["700  1$aAske$aBirk"], "700", "a", "only once in a field"),
        (["700  1$aAske$xAnn"], "700", "x", "not in the field definitions"),
        (["700  5$aAske"], "700", "", 'second indicator of 700 must be "0" or "1". It is "5".'),
        (["710 02$aGuild", "700  1$aAske"], "700", "", "one record with 710"),
        (["102   $aGBR"], "102", "a", "length of 2. It has 3."),
        (["005 1999"], "005", "", "length of 16. It has 4."),
        (["300   "], "300", "", "no subfields"),
    ],
)
def test_each_breach_is_found_once_at_its_place(more, tag, subfield, words):
    (finding,) = validate(record(SOUND + more), UNIMARC)
    assert (finding.tag, finding.subfield) == (tag, subfield)
    assert words in finding.message


@pytest.mark.parametrize("line", SOUND)
def test_each_mandatory_field_is_missed(line):
    (finding,) = validate(record([other for other in SOUND if other != line]), UNIMARC)
    assert finding.tag == line[:3]


def test_a_marc_21_label_is_found_out():
    findings = validate(record(SOUND, "00000nam a2200000 i 4500"), UNIMARC)
    assert [finding.cause.split()[1] for finding in findings] == ["9", "23"]


def test_a_validator_carries_no_finding_over_to_a_record_of_the_same_shape():
    validator = Validator(UNIMARC)
    found = [validator.validate(record([*SOUND, f"102   $a{code}"])) for code in ("GBR", "GB", "G")]
    assert list(map(len, found)) == [1, 0, 1]
