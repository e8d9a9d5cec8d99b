import pickle
from pathlib import Path

import pytest

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source


@pytest.fixture
def config(tmp_path):
    folder = tmp_path / "config"
    folder.mkdir()
    (folder / "Books.syn").write_bytes("Bücher\r\n".encode("utf-16"))
    return folder


def load(config, written, files=None, **options):
    compilation = Compilation(files or Files())
    naming = Source(str(config / "dec.ctl"), "x")
    return compilation.load(naming, (0, 1), written, "grammar", **options), compilation


@pytest.mark.parametrize("written", ["books.SYN", r"CONFIG\books.syn", r"Q:\OLD\BOOKS.SYN"])
def test_a_file_is_found_as_old_projects_name_it(config, written):
    assert load(config, written)[0].text == "Bücher\n"


def test_the_folder_beside_comes_before_the_search_folders(config, tmp_path):
    common = tmp_path / "common"
    common.mkdir()
    for name in ("Books.syn", "names.dic"):
        (common / name).write_text("common")
    assert load(config, "Books.syn", Files([common]))[0].text == "Bücher\n"
    assert load(config, "names.dic", Files([common]))[0].text == "common"


@pytest.mark.parametrize("written", ["", ".", "a\0b", "x" * 5000])
def test_an_impossible_name_is_a_missing_file(config, written):
    assert [found.code for found in load(config, written)[1].diagnostics] == [Code.OPEN_CONTROL]


def test_a_misspelt_name_gets_a_suggestion(config):
    assert load(config, "Boks.syn")[1].diagnostics[0].hint == 'Did you mean "Books.syn"?'


def test_a_file_over_the_limit_is_refused(config):
    assert [found.code for found in load(config, "Books.syn", limit=5)[1].diagnostics] == [
        Code.LIMIT
    ]


def test_a_switch_that_names_no_file_is_an_error(config):
    with pytest.raises(FacitError, match=r"gone\.ctl: ERR-4070"):
        Compilation(Files([config])).open("gone.ctl")


def test_unsaved_text_is_read_in_place_of_the_disk(config):
    files = Files(unsaved={str(config / "Books.syn"): "typed"})
    assert load(config, "Books.syn", files)[0].text == "typed"


def test_a_pickled_copy_needs_no_disk(config):
    copy = pickle.loads(pickle.dumps(load(config, "Books.syn")[1].files))
    (config / "Books.syn").unlink()
    assert load(config, "Books.syn", copy)[0].text == "Bücher\n"


def test_the_digest_follows_the_content_and_not_the_place(config):
    before = load(config, "Books.syn")[1].files.digest()
    moved = config.rename(config.with_name("moved"))
    assert load(moved, "Books.syn")[1].files.digest() == before
    (moved / "Books.syn").write_text("changed")
    assert load(moved, "Books.syn")[1].files.digest() != before


def test_a_path_is_resolved_as_far_as_it_exists(config):
    found = paths.resolve(r"CONFIG\New\file.txt", config.parent)
    assert found.parents[1].samefile(config)
    assert found.parts[-2:] == ("New", "file.txt")
    assert paths.resolve(str(config), Path("elsewhere")) == config


def test_names_sort_as_a_person_would_count():
    names = sorted(["card²", "card10a", "Card10", "card9", "10", "2"], key=paths.natural_order)
    assert names == ["2", "10", "card9", "Card10", "card10a", "card²"]
