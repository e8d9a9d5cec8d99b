"""The indexes of the CATMARC template, on its model-written samples."""

import pytest

from app.workspace import execution
from app.workspace.isis.indexes import browsing, making
from app.workspace.isis.indexes.store import Store
from app.workspace.projects import creation, templates

TABLE = "catmarc.fst"


@pytest.fixture(scope="module")
def indexes(tmp_path_factory):
    """By name: each term, in order, with how many cards have it."""
    folder = tmp_path_factory.mktemp("catmarc") / "project"
    project = creation.create(folder, templates.find("catmarc"), samples=True)
    execution.execute(project, jobs=1)
    making.update(project, TABLE, jobs=1)
    with Store(folder, TABLE) as store:
        return {
            name: {term.text: term.cards for term in map(store.term, store.in_order(index))}
            for index, name in browsing.shelf(project, TABLE).names.items()
        }


def beginning(index, *starts):
    return [term for term in index if term.startswith(starts)]


def test_right_and_wrong_isbns_are_indexed(indexes):
    assert {"ISBN 84-0000-101-X", "ISBN 84-0000-111-0"} < indexes["ISBN"].keys()
    assert beginning(indexes["ISBN"], "ISBN 84-") == list(indexes["ISBN"])


def test_authors_are_punctuated_and_have_no_role(indexes):
    authors = indexes["Authors"]
    assert {"ESTADELLA, FERRAN", "BELLMUNT, NURIA", "MUÑOZ PEÑALVER, IÑIGO"} < authors.keys()
    assert beginning(authors, "CO") == [
        "COL·LEGI D'ADVOCATS DE VALLFOSCA. COMISSIO DE CULTURA",
        "COLOMER, AGNES",
        "COMABELLA, LAIA",
    ]


def test_titles_file_without_their_articles(indexes):
    titles = indexes["Titles"]
    assert {
        "FARS DE LA COSTA DE LLEVANT, ELS",
        "ULTIM TRANSBORDADOR, L'",
        "WINTER FERRY, THE",
        "MESTRA DE POBLE, UNA",
        "HISTORIA",
        "VIDA QUOTIDIANA",
    } < titles.keys()
    assert beginning(titles, "ELS ", "LES ", "LA ", "THE ", "UNA ") == []


def test_a_word_with_a_raised_dot_is_one_word(indexes):
    words = indexes["Words of titles"]
    assert beginning(words, "COL", "LEC") == ["COLECCION", "COL·LECCIO", "COLORS"]
    assert not {"DE", "LA", "ELS", "L"} & words.keys()
    assert words["HISTORIA"] == 2


def test_c_with_a_cedilla_stays_and_files_as_c(indexes):
    assert beginning(indexes["Subjects"], "CA") == ["CAÇA -- CONGRESSOS", "CACTUS -- CONSERVACIO"]
