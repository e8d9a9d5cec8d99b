import pickle

import pytest

from app.engine.diagnostics import FacitError
from app.engine.isis.alphabet import Alphabet
from app.engine.isis.fst.indexer import alphabet_beside
from app.engine.language.compilation import Compilation
from app.workspace.editing import checking

SMALL = "abcdefghijklmnopqrstuvwxyz"


def numbers(values):
    rows = [values[at : at + 32] for at in range(0, len(values), 32)]
    return "".join(" ".join(f"{value:03}" for value in row) + "\r\n" for row in rows)


def sequence(page, these, become):
    table = bytes.maketrans((SMALL + these).encode(page), (SMALL.upper() + become).encode(page))
    return numbers(table)


@pytest.fixture
def alphabet(tmp_path):
    def alphabet(encoding="", **files):
        for name, text in files.items():
            (tmp_path / f"{name}.TAB").write_bytes(text.encode())
        # As it reaches the window from another process.
        made = alphabet_beside(str(tmp_path / "any.fst"), Compilation(), encoding)
        return pickle.loads(pickle.dumps(made))

    return alphabet


def filed(alphabet, words):
    return " ".join(sorted(map(alphabet.upper, words.split()), key=alphabet.filing))


@pytest.mark.parametrize("page", ["cp850", "cp1252"])
def test_the_second_sequence_files_catalan_letters_and_the_keys_keep_them(alphabet, page):
    catalan = alphabet(
        ISISUC=sequence(page, "çèó", "ÇEO") + sequence(page, "çÇ·", "CCL"),
        ISISAC=numbers((SMALL + SMALL.upper() + "çÇèó·").encode(page)),
    )
    assert filed(catalan, "cadena cactus caçó cabra") == "CABRA CAÇO CACTUS CADENA"
    assert filed(catalan, "color coŀlegi col·lapse coll") == "COLL COL·LAPSE COL·LEGI COLOR"
    assert catalan.words("El col·legi d'Ωmega, 2è") == ["El", "col·legi", "d", "Ωmega", "è"]


def test_with_one_sequence_keys_file_by_their_bytes_and_other_scripts_last(alphabet):
    plain = alphabet(ISISUC=sequence("cp850", "çäé", "ÇÄE"))
    assert filed(plain, "ωψ är ça zoo étő") == "ETO ZOO ÇA ÄR ΩΨ"


def test_a_code_page_that_the_table_does_not_tell_is_declared_or_the_databases(alphabet):
    table = sequence("cp1251", "аб", "АБ")
    assert alphabet(ISISUC=table).capitals.encoding == "cp1252"
    assert alphabet("cp1251").upper("баба в") == "БАБА в"
    assert alphabet(ISISUC=f"# encoding: Windows-1251\n{table}").capitals.encoding == "cp1251"


def test_tables_for_utf8_have_a_character_a_line(alphabet):
    swedish = alphabet(
        isisuctab_utf8="# Ours\n097=065\n195 164=195 132 # ä\n195 159=083 083\n098=0-66\n",
        isisactab_utf8="097\n195 164\t# ä\n\n#098\n",
    )
    assert swedish.upper("aäÄßb") == "AÄÄSSb"
    assert swedish.words("aäbaö") == ["aä", "a"]


def test_without_tables_accents_do_not_count():
    words = "oca ñu nz collir col·legi ça cb"
    assert filed(Alphabet(), words) == "CA CB COL·LEGI COLLIR NZ ÑU OCA"


@pytest.mark.parametrize(
    ("name", "text", "line", "said"),
    [
        ("isisuc", numbers(range(256)).replace("070 ", ""), 3, "has 255 numbers"),
        ("isisuc", numbers(range(256)).replace("070", "O70"), 3, 'not "O70"'),
        ("isisuc", "", 1, "has 0 numbers"),
        ("isisuc", "# encoding: utf-16\n" + numbers(range(256)), 1, "not a code page"),
        ("isisac", "065 066\n256", 2, "from 0 to 255"),
        ("isisac", "# Nothing", 1, "lists nothing"),
    ],
)
def test_a_broken_table_is_marked_and_refused(alphabet, tmp_path, name, text, line, said):
    with pytest.raises(FacitError, match=said):
        alphabet(**{name: text})
    [found] = checking.check(tmp_path / f"{name}.TAB")
    assert (found.span.line, found.is_error) == (line, True)
