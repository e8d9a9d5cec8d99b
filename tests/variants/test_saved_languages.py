"""Control files, dictionaries and tables, as editors and spreadsheets save them."""

import re

import pytest

from app import resources
from app.engine import registry, switches
from app.engine.card import Card
from app.engine.diagnostics import FacitError
from app.engine.language import strings
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.make import projectfile
from app.workspace.projects import templates

NBSP, ZWSP, SHY = "\N{NO-BREAK SPACE}", "\N{ZERO WIDTH SPACE}", "\N{SOFT HYPHEN}"
_STRING_OR_BLANK = re.compile(r'"[^"\n]*"| ')
FORMS = {
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "BOM and CR": lambda text: text.replace("\n", "\r").encode("utf-8-sig"),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "no width": lambda text: text.replace("\n", f"{ZWSP}\n\N{LEFT-TO-RIGHT MARK}").encode(),
    "no-break spaces": lambda text: _STRING_OR_BLANK.sub(
        lambda found: NBSP if found[0] == " " else found[0], text
    ).encode(),
}


def compiled(language, text):
    return registry.language(language).compile(Source("Sample", text))


def found_in(language, data):
    compilation = Compilation()
    registry.language(language).check(Source.decoded("Sample", data), compilation)
    return compilation


def sample_of(language):
    if language == projectfile.LANGUAGE.name:
        return projectfile.render("Sample", templates.find("blank").project_file())
    return (resources.FOLDER / "starters" / f"{language}.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("language", registry.LANGUAGES)
def test_every_language_reads_every_form(language, form):
    def findings(data):
        found = found_in(language, data)
        return [each.message for each in found.diagnostics], [each.name for each in found.symbols]

    text = sample_of(language)
    assert findings(FORMS[form](text)) == findings(text.encode())


def test_an_unseen_character_within_a_name_is_named():
    with pytest.raises(FacitError, match=r"1:5: .*U\+00AD \(soft hyphen\)"):
        compiled("ssub", f'case{SHY}less "a" = "b"')


def test_a_no_break_space_in_a_string_is_kept_and_pointed_out():
    text = f'"a{NBSP}b" = "c"'
    [warning] = found_in("ssub", text.encode()).misreadings
    assert warning.span.column == 3
    assert "no-break space" in warning.text
    assert "${160}" in warning.text
    compiled("ssub", text).process(card := Card("1", f"a b a{NBSP}b"))
    assert card.text == "a b c"


def test_an_error_comes_with_the_no_break_space_that_caused_it():
    with pytest.raises(FacitError, match="no-break space"):
        compiled("umarc", sample_of("umarc").replace('"a"', f'"{NBSP}"'))


def test_the_strings_that_the_workbench_writes_raise_no_warning():
    assert not found_in("ssub", f'{strings.quoted(NBSP + ZWSP)} = ""'.encode()).diagnostics


def test_a_damaged_byte_in_a_string_is_pointed_out():
    data = '"Zürich" = "Genève"\n"B'.encode() + b'\xe2le" = "Basel"'
    [warning] = found_in("ssub", data).misreadings
    assert (warning.span.line, warning.span.column) == (2, 3)


def test_a_code_page_in_comments_alone_needs_no_warning():
    assert not found_in("ssub", '// für\n"a" = "b"'.encode("cp1252")).diagnostics


def test_dictionary_entries_are_read_as_they_look():
    text = f'New{NBSP}York{NBSP}\n{ZWSP}Leip{SHY}zig\t\n"Halle, Saale"\n"The ""Ark"""\n"Bonn"\n'
    entries = ["New York", "Leipzig", "Halle, Saale", 'The "Ark"', '"Bonn"']
    assert compiled("dictionary", text).entries == entries


def test_stop_words_are_read_as_they_look():
    assert compiled("stw", f"{ZWSP}THE{NBSP}\nUN{SHY}TER\n") == {"THE", "UNTER"}


@pytest.mark.parametrize(
    "text",
    [
        "ger\tOld German\nfre\tFrench, modern\t\t\nDEFAULT\tother\n",
        "ger;Old German\nfre;French, modern;;\n;;\nDEFAULT;other\n",
        f'sep=;\n"* Codes; ""old"" ones";\nger;Old{NBSP}German\nfre;French, modern\nDEFAULT;other',
        'ger,Old German\nfre,"French, modern"\nDEFAULT,other\n',
        '"ger","Old German"\n"fre","French, modern"\n"DEFAULT","other"\n',
        'Sample,FORM=TABLE;\nger;Old German\nfre;"French, modern"\nDEFAULT;other\nEND;\n',
        f'ger{ZWSP}{NBSP}"Old German"{ZWSP}\nfre "French, modern"\nDEFAULT oth{SHY}er\n',
    ],
)
def test_a_lookup_table_may_come_from_a_spreadsheet(text):
    table = compiled("lookup", text)["sample"]
    assert table.values == {"ger": "Old German", "fre": "French, modern"}
    assert table.default == "other"


def test_a_lookup_table_that_reads_in_two_ways_is_refused():
    with pytest.raises(FacitError, match='whether ";" or a blank'):
        compiled("lookup", "ger;Old German\nfre;Old French\n")


@pytest.mark.parametrize("form", FORMS)
def test_a_response_file_may_be_saved_in_any_form(form, tmp_path):
    (tmp_path / "words").write_bytes(FORMS[form]('in.txt "Bücher 1.crd"\n-cssub.ctl\n'))
    words = switches.expand([f"@{tmp_path / 'words'}"])
    assert list(words) == ["in.txt", "Bücher 1.crd", "-cssub.ctl"]
