import shutil
import subprocess
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.diagnostics import FacitError
from app.engine.marc import charsets, iso2709_reading
from app.engine.marc.charsets import Decoder, Flavour
from app.engine.marc.record import ControlField, DataField, Record

SAYS_MARC8 = "00000nam  2200000 a 4500"
SAYS_UTF8 = "00000nam a2200000 a 4500"
UNIMARC = "00000nam  2200000   450 "
needs_yaz = pytest.mark.skipif(not shutil.which("yaz-iconv"), reason="yaz is not installed")


def nfc(text):
    return unicodedata.normalize("NFC", text)


def general(sets):
    return f"20240131d1971    u  y0engy{sets:8}ba"


def unimarc(sets, title="Tides"):
    fields = [
        DataField("100", "  ", [("a", general(sets))]),
        DataField("200", "1 ", [("a", title)]),
    ]
    return Record(UNIMARC, fields)


def read(data, label=SAYS_MARC8, sets="", encoding=""):
    """The text of a title with these bytes, and the warnings."""
    fields, warnings = [("245", b"10\x1fa" + data)], []
    if label == UNIMARC:
        fields = [("100", b"  \x1fa" + general(sets).encode()), ("200", fields[0][1])]
    return Decoder(encoding).decode(label, fields, warnings)[-1][4:], warnings


def written(text, charset):
    warnings = []
    return charsets.encode_field("245", f"10\x1fa{text}", charset, warnings)[4:], warnings


@pytest.mark.parametrize(
    ("charset", "text", "data"),
    [
        ("marc-8", "Bücher, Łódź ß€", b"B\xe8ucher, \xa1\xe2od\xe2z \xc7\xc8"),
        ("marc-8", "Việt sử", b"Vi\xf2\xe3et s\xe0\xbd"),
        ("marc-8", "t\u0361s", b"\xebt\xecs"),
        ("marc-8", "H₂O", b"H\x1bb2\x1bsO"),
        ("marc-8", "Мой\x1fbя", b"\x1b(NmOJ\x1b(B\x1fb\x1b(NQ\x1b(B"),
        ("marc-8", "ё", b"\x1b)Q\xc4\x1b)E"),
        ("marc-8", "林", b"\x1b$1!D$\x1b(B"),
        ("marc-8", "&#x41;", b"&#x0026;#x41;"),
        ("iso5426", "\x98La \x9ccittà", b"\x88La \x89citt\xc1a"),
        ("iso5426", "Øre, Straße, $5", b"\xe9re, Stra\xfbe, $5"),
        ("iso5426", "t\u0361s n\u0360g", b"\xddt\xdes \xddn\xdfg"),
        ("DOS 850", "für", b"f\x81r"),
    ],
)
def test_text_is_written_and_read_as_the_set_has_it(charset, text, data):
    assert written(text, charset) == (data, [])
    assert read(data, encoding=charset) == (text, [])


@pytest.mark.parametrize("data", [b"\x1b,NQ", b"\x1b)N\xd1", b"\x1b-N\xd1\x1b)!E", b"&#x44f;"])
def test_marc8_has_several_ways_to_a_letter(data):
    assert read(data) == ("я", [])


def test_no_accent_or_reference_changes_the_structure():
    assert read(b"a\xe2\x1fbe", encoding="marc-8")[0] == "a \u0301\x1fbe"
    assert read(b"&#x1F;b&#xD800;&#x110000;")[0] == "&#x1F;b&#xD800;&#x110000;"
    assert written("\u0301x", "cp1252")[0] == b"?x"


@pytest.mark.parametrize(
    ("charset", "data"), [("marc-8", b"1&#x2603;"), ("iso5426", b"1?"), ("cp1252", b"1?")]
)
def test_a_character_that_the_set_lacks_is_reported(charset, data):
    result, (warning,) = written("1☃", charset)
    assert result == data
    assert "Field 245" in warning
    assert '"☃" (U+2603)' in warning


@pytest.mark.parametrize(
    ("charset", "data"),
    [("marc-8", b"\xff"), ("marc-8", b"\x1b"), ("iso5426", b"\xb3"), ("utf-8", b"\xe9")],
)
def test_bytes_with_no_meaning_are_marked_and_reported(charset, data):
    text, (warning,) = read(b"a" + data, encoding=charset)
    assert text == "a\ufffd"
    assert data.hex().upper() in warning


@pytest.mark.parametrize(
    "text",
    ["Bücher für Ärzte", "Études sur la société", "Educação e saúde", "Město a příroda v Čechách"],
)
@pytest.mark.parametrize("actual", ["utf-8", "marc-8", "iso5426", "page"])
@pytest.mark.parametrize(
    ("label", "sets", "says"),
    [
        (SAYS_MARC8, "", "marc-8"),
        (SAYS_UTF8, "", "utf-8"),
        (UNIMARC, "50", "utf-8"),
        (UNIMARC, "0103", "iso5426"),
        (UNIMARC, "", ""),
    ],
)
def test_the_bytes_count_for_more_than_the_declaration(text, actual, label, sets, says):
    page = "cp1250" if "ř" in text else "latin-1"
    result, warnings = read(written(text, page if actual == "page" else actual)[0], label, sets)
    assert result == text
    assert len(warnings) == (actual != says)


@pytest.mark.parametrize(
    "text",
    [
        "Přemysl",
        "Kṛṣṇa",
        "Kaṇṇaṉ, Vē.",
        "Tōkyō",
        "Miloš Tomić, Gdańsk",
        "Muḥammad al-Ṭabarī",
        "Živko Kušan",
    ],
)
def test_unusual_names_do_not_overrule_a_true_declaration(text):
    assert read(written(text, "marc-8")[0]) == (text, [])


def test_latin1_is_known_though_it_could_be_marc8():
    assert read("Mémoires sur la période américaine".encode("latin-1"))[0].startswith("Mémoires")
    assert read("numéro spécial".encode("latin-1"))[0] == "numéro spécial"


def test_a_field_in_another_set_is_read_by_itself():
    fields, warnings = [("245", "10\x1faÜber Öl".encode()), ("260", b"  \x1faZ\xfcrich")], []
    texts = Decoder().decode(SAYS_UTF8, fields, warnings)
    assert texts == ["10\x1faÜber Öl", "  \x1faZürich"]
    assert "Field 260 is not in UTF-8" in warnings[0]


def test_utf8_is_left_as_it_is_and_double_encoding_is_warned_of():
    for sound in ("Cafe\u0301", "«IRMÃ» é"):
        assert read(sound.encode(), SAYS_UTF8) == (sound, [])
    text, (warning,) = read("CafÃ©".encode(), SAYS_UTF8)
    assert text == "CafÃ©"
    assert "twice" in warning


def test_the_fields_tell_the_flavour_before_the_label_does():
    assert charsets.flavour(Record(SAYS_UTF8, unimarc("50").fields)) is Flavour.UNIMARC
    assert charsets.flavour(Record(UNIMARC, [ControlField("008", "")])) is Flavour.MARC21
    assert charsets.flavour(Record(UNIMARC, [])) is Flavour.UNIMARC


def test_a_set_is_declared_where_the_record_has_a_place_for_it():
    original = unimarc("50")
    assert charsets.declare(original, "iso5426") == unimarc("0103")
    assert original == unimarc("50")
    assert charsets.declare(unimarc("010302"), "") == unimarc("50")
    assert charsets.declare(original, "cp850") == unimarc("")
    assert charsets.declare(Record(SAYS_MARC8, []), "utf-8").leader == SAYS_UTF8
    assert charsets.declare(Record(SAYS_UTF8, []), "marc-8").leader == SAYS_MARC8
    no_place = Record(UNIMARC, original.fields[1:])
    assert charsets.declare(no_place) == no_place


def test_an_authority_record_declares_its_set_earlier():
    def authority(sets):
        field = DataField("100", "  ", [("a", f"20240131aengy{sets:8}ba0")])
        return Record("00000nx   2200000   450 ", [field])

    assert charsets.declare(authority("0103")) == authority("50")


def test_a_cmap_table_serves_as_a_character_set(tmp_path):
    inward, outward = tmp_path / "in.ctl", tmp_path / "out.ctl"
    inward.write_text('input = 8\noutput = ics\n"{" = "æ"\n"a" = "A"\n', encoding="utf-8")
    outward.write_text('input = ics\noutput = 8\n"æ" = "{"\n', encoding="utf-8")
    assert read(b"{a\x1fa{", encoding=str(inward)) == ("æA\x1faæ", [])
    assert "such as 7A" in read(b"z", encoding=str(inward))[1][0]
    data, (warning,) = written("æø", str(outward))
    assert data == b"{"
    assert '"ø"' in warning
    with pytest.raises(FacitError, match="cannot write"):
        written("æ", str(inward))


@pytest.mark.parametrize(("name", "said"), [("marc-9", "marc-8"), ("utf-16", "cannot be in")])
def test_an_impossible_set_is_refused(name, said):
    with pytest.raises(FacitError, match=said):
        Decoder(name)


# Halves of ties are read as the whole tie, so they alone do not come back as they were.
ANY = st.characters(codec="utf-8", exclude_characters="\x1d\x1e\x1f\ufe20\ufe21\ufe22\ufe23")
LATIN = "aeoszAOU $\x98\x9cßŁøœđơư"
ACCENTS = "\u0300\u0301\u0302\u0308\u030c\u0323\u0327\u0328"


@given(st.text(ANY | st.sampled_from(LATIN + ACCENTS + "&#x;1яёйάאَب林₂²")))
def test_marc8_loses_nothing(text):
    assert read(written(text, "marc-8")[0], encoding="marc-8") == (nfc(text), [])


@given(st.lists(st.tuples(st.sampled_from(LATIN), st.text(ACCENTS, max_size=2))))
def test_iso5426_holds_any_accent_on_any_letter(letters):
    text = "".join(base + accents for base, accents in letters)
    data, warnings = written(text, "iso5426")
    assert (read(data, encoding="iso5426"), warnings) == ((nfc(text), []), [])


@given(st.binary(max_size=30), st.sampled_from([SAYS_MARC8, SAYS_UTF8, UNIMARC]))
def test_any_bytes_are_read_and_keep_their_subfields(data, label):
    text, warnings = read(data, label)
    assert text.count("\x1f") == data.count(b"\x1f")
    assert warnings or "\ufffd" not in text or "\ufffd".encode() in data


def yaz(*arguments, data=None):
    return subprocess.run(arguments, input=data, capture_output=True, check=True).stdout


@needs_yaz
def test_iso5426_agrees_with_yaz():
    # yaz has no table entry for the two right halves of ties, and reads the left as a tilde.
    data = b" ".join(b"%ca" % byte for byte in (0x88, 0x89, *range(0xA1, 0xDD), *range(0xE0, 0xFF)))
    theirs = yaz("yaz-iconv", "-f", "iso5426", "-t", "utf8", data=data).decode()
    assert read(data, encoding="iso5426")[0].replace("\ufffd", "") == nfc(theirs)


@needs_yaz
def test_yaz_reads_the_marc8_that_is_written():
    text = "Việt Ёлка й, Ελλάδα, שלום كتاب گ 林 H₂O x² t\u0361s Łódź"
    data, warnings = written(text, "marc-8")
    assert not warnings
    assert nfc(yaz("yaz-iconv", "-f", "marc8", "-t", "utf8", data=data).decode()) == text


def test_real_marc8_lines_equal_their_unicode(real_data):
    folder = real_data / "marc" / "charsets" / "pymarc"
    old, new = ((folder / f"test_{n}.txt").read_bytes().splitlines() for n in ("marc8", "utf8"))
    assert len(old) > 1000
    for data, text in zip(old, new, strict=True):
        assert read(data, encoding="marc-8") == (nfc(text.decode()), [])


def test_real_iso5426_is_known_with_no_declaration(real_data):
    data = (real_data / "marc" / "charsets" / "xbib-marc" / "obvsg1.mab").read_bytes()
    for record in data.split(b"\x1d"):
        assert read(record, UNIMARC)[0] == read(record, encoding="iso5426")[0]


@needs_yaz
@pytest.mark.parametrize("name", ["marc4j/brkrtest.mrc", "pymarc/marc8.dat", "yaz/marc9.marc"])
def test_real_marc8_records_equal_those_of_yaz(real_data, name):
    path = real_data / "marc" / "iso2709-marc21" / name
    theirs = yaz("yaz-marcdump", "-f", "marc8", "-t", "utf8", "-o", "marc", path)
    records = (data.split(b"\x1d")[:-1] for data in (path.read_bytes(), theirs))
    for old, new in zip(*records, strict=True):
        label, fields = iso2709_reading.split(old + b"\x1d", [])
        expected = [raw.decode() for _, raw in iso2709_reading.split(new + b"\x1d", [])[1]]
        assert Decoder().decode(label, fields, []) == list(map(nfc, expected))
