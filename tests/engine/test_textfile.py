"""The cards here are model-written, and their names invented."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine import textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.textfile import Encoding, Form

GERMAN = "Brügger, Käthe\nÜber die Größe der Dörfer am Rhein.\nZürich 1921. 84 S. 8°\n"
FRENCH = "Lefèvre, Hélène\nÉtude sur les forêts de la Côte.\nThèse, Genève 1908\n"
DANISH = "Kjærgård, Søren\nFærøernes bønder på havet.\nKøbenhavn 1950\n"
POLISH = "Wróblewska, Małgorzata\nDzieje książki na Śląsku.\nŁódź 1961\n"
CZECH = "Dvořáček, Jiří\nPříspěvky k dějinám českých měst.\nPlzeň 1931\n"
RUSSIAN = "Соколова, Анна\nИстория северных библиотек.\nМосква 1974\n"
GREEK = "Νικολάου, Ελένη\nΙστορία των νησιών του Αιγαίου.\nΑθήνα 1968\n"
TURKISH = "Yıldız, Ayşe\nDoğu illerinde kitapçılık.\nİzmir 1955\n"
CHINESE = "王 小明\n圖書館的歷史\n台北 1970\n"
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
PAGES = {
    GERMAN: ["cp1252", "cp850", "cp437", "mac-roman"],
    FRENCH: ["cp1252", "cp850", "mac-roman"],
    DANISH: ["cp1252", "cp850", "mac-roman"],
    POLISH: ["cp1250", "cp852", "iso8859-2"],
    CZECH: ["cp1250", "cp852", "iso8859-2"],
    RUSSIAN: ["cp1251", "cp866", "koi8-r", "iso8859-5"],
    GREEK: ["cp1253", "iso8859-7"],
    TURKISH: ["cp1254"],
}


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "cards.txt").write_bytes(data)
        return tmp_path / "cards.txt"

    return save


@pytest.mark.parametrize("name", UNICODE)
@pytest.mark.parametrize("bom", ["", "\ufeff"])
def test_unicode_gives_the_same_text_however_it_is_saved(name, bom, saved):
    for text in (GERMAN, RUSSIAN, CHINESE, "Plain", "Москва"):
        for newline in ("\n", "\r\n", "\r"):
            data = (bom + text.replace("\n", newline)).encode(name)
            assert textfile.detect(data) == textfile.detect_file(saved(data)) == Encoding(name)
            assert textfile.decode(data) == "".join(textfile.read_text(saved(data), name)) == text
            assert not textfile.looks_binary(data)


@pytest.mark.parametrize(("text", "page"), [(t, page) for t in PAGES for page in PAGES[t]])
def test_the_code_page_of_one_card_is_guessed(text, page):
    assert textfile.detect(text.encode(page)).guessed
    assert textfile.decode(text.encode(page)) == text


@pytest.mark.parametrize(
    "text", ["Price £3.50", "120 p. 4º", "12 S. 8°", "O’Neil", "a café", "1901–1910", "miljøet"]
)
def test_one_sign_or_accent_is_read_as_windows_wrote_it(text):
    assert textfile.decode(text.encode("cp1252")) == text


def test_a_drawer_settles_what_one_card_cannot():
    cards = [text.encode("cp1250") for text in ("męstwo", POLISH)]
    assert textfile.detect(cards[0]).name == "cp1252"
    assert textfile.guess_code_page(iter(cards)) == Encoding("cp1250", guessed=True)


@pytest.mark.parametrize("text", [GERMAN, RUSSIAN, "Müller\n"])
def test_damaged_utf8_is_still_utf8(text):
    assert textfile.decode(text.encode() + b"\xff end") == text + "\ufffd end"


def test_an_accent_far_into_a_file_decides_its_encoding(saved):
    path = saved(b"plain line\n" * 200_000 + GERMAN.encode("cp850"))
    assert textfile.detect_file(path) == Encoding("cp850", guessed=True)


def test_an_empty_file_is_empty_text(saved):
    assert textfile.detect_file(saved(b"")) == Encoding("utf-8")
    assert list(textfile.read_text(saved(b""), "utf-16")) == []
    assert not textfile.looks_binary(b"")


@pytest.mark.parametrize("name", ["cp850", "utf-8", "utf-16"])
def test_the_dos_end_mark_is_dropped(name, saved):
    data = GERMAN.encode(name) + b"\x1a"
    assert textfile.decode(data) == "".join(textfile.read_text(saved(data), name)) == GERMAN


def test_utf16_may_be_named_without_its_byte_order(saved):
    assert "".join(textfile.read_text(saved(GERMAN.encode("utf-16-be")), "utf-16")) == GERMAN


@given(
    st.lists(st.sampled_from(["a\u0308", "\r", "\n", "\ufeff", "𝄞", "\u1100\u1161", "e", "\x1a"])),
    st.sampled_from(UNICODE),
    st.integers(4, 9),
)
def test_where_a_block_ends_never_changes_the_text(saved, monkeypatch, pieces, name, block):
    monkeypatch.setattr(textfile, "_BLOCK", block)
    text = "".join(pieces)
    assert "".join(textfile.read_text(saved(text.encode(name)), name)) == textfile.normalise(text)


def test_chunks_end_at_line_ends_and_an_endless_line_is_cut(saved):
    chunks = list(textfile.read_text(saved(b"a short line\r\n" * 200_000), "utf-8"))
    assert len(chunks) > 1
    assert all(chunk.endswith("line\n") for chunk in chunks)
    lengths = [len(chunk) for chunk in textfile.read_text(saved(b"x" * 5_000_000), "utf-8")]
    assert sum(lengths) == 5_000_000
    assert max(lengths) < 2_200_000


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FacitError, match=r"gone\.txt: ERR-4010: .*no such file"):
        textfile.detect_file(tmp_path / "gone.txt")


@pytest.mark.parametrize(
    "head", [b"%PDF-1.4\n", b"\x89PNG\r\n", b"PK\x03\x04", bytes(range(256)) * 4, bytes(100)]
)
def test_images_and_documents_are_not_text(head):
    assert textfile.looks_binary(head)


@pytest.mark.parametrize("head", [b"card\x0c\x1b\x1f\x1a", b"a card" + bytes(500), b"one\0null"])
def test_text_with_control_characters_or_padding_is_text(head):
    assert not textfile.looks_binary(head)
    assert textfile.detect(head).name == "utf-8"


@pytest.mark.parametrize(
    ("typed", "name"),
    [("UTF8", "utf-8"), (" Windows 1250", "cp1250"), ("DOS-850", "cp850"), ("utf-8-sig", "utf-8")],
)
def test_an_encoding_may_be_typed_in_its_usual_spellings(typed, name):
    assert textfile.codec(typed) == name


def test_the_menu_holds_canonical_names_and_every_guess():
    names = [name for name, _ in textfile.CHOICES]
    assert [textfile.codec(name) for name in names] == names
    assert set(textfile.codepages.PAGES) <= set(names)


@pytest.mark.parametrize("typed", ["", "base64", "rot13", "idna", "unicode_escape", "a\0b", "ü"])
def test_what_is_no_text_encoding_is_refused(typed):
    with pytest.raises(FacitError, match=Code.ENCODING):
        textfile.codec(typed)


def test_a_misspelt_encoding_gets_a_suggestion():
    with pytest.raises(FacitError, match='Did you mean "utf-8"'):
        textfile.codec("uft-8")


@pytest.mark.parametrize(
    "form", [Form(), Form("utf-8", True, "\r\n"), Form("utf-16-be", True, "\r"), Form("cp850")]
)
def test_a_file_is_saved_again_as_it_was(form):
    data = ("\ufeff" * form.bom + GERMAN.replace("\n", form.newline)).encode(form.encoding)
    assert textfile.form_of(data) == form
    assert textfile.encode(textfile.decode(data), form) == data


def test_a_character_that_the_encoding_lacks_is_named_with_its_line():
    with pytest.raises(FacitError, match=r'"Ł" \(U\+0141\) in line 3'):
        textfile.encode("one\ntwo\nin Łódź", Form("cp1252", newline="\r\n"))


@given(st.binary())
def test_any_bytes_give_text_that_can_be_stored(data):
    assert b"\r" not in textfile.decode(data).encode()


def test_real_cards_are_text_and_their_drawer_is_guessed(real_data):
    assert not any(textfile.looks_binary(p.read_bytes()) for p in real_data.glob("soas/*/*.txt"))
    cards = [path.read_text("utf-8") for path in real_data.glob("basel/text/*.txt")]
    for page in ("cp1252", "cp850", "mac-roman"):
        assert textfile.guess_code_page(card.encode(page, "ignore") for card in cards).name == page
