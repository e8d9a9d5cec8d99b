import shutil
from pathlib import Path

import pytest

from app.engine import registry
from app.engine.diagnostics import FacitError
from app.workspace.editing import analysis, checking, config_files, documents, drafts, suggestions
from app.workspace.projects import creation, templates

GRAMMAR = "[Rules]\nCard = Title .\nTitle : Title = text() .\n"
SCRIPT = 'OnCard() { output card["Titel"] + card["TITLE"] + card["ID"]; }\n'


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "p", templates.find("blank"))
    (project.config / "dec.ctl").write_text('"card.syn" : .\n')
    (project.config / "card.syn").write_text(GRAMMAR)
    (project.config / "fform.ctl").write_text(SCRIPT)
    return project


def examine(project, name, text):
    path = str(project.config / name)
    return analysis.examine(project, path, text, {path: text})


def test_a_field_that_no_stage_sets_is_a_warning_everywhere(project):
    (found,) = checking.check(project.config / "fform.ctl")
    assert not found.is_error
    assert found.text.endswith('sets a field named "Titel". Did you mean "Title"?')
    assert found in analysis.survey(project, {}).diagnostics
    assert examine(project, "fform.ctl", SCRIPT).diagnostics == [found]


def test_an_unsaved_grammar_can_supply_the_field_and_a_broken_one_hides_the_warning(project):
    def about_script(grammar):
        found = analysis.survey(project, {str(project.config / "card.syn"): grammar}).diagnostics
        return [each.message for each in found if each.file.endswith("fform.ctl")]

    assert about_script(GRAMMAR.replace("text()", "Rest .\nTitel : Rest = text()")) == []
    assert about_script("[Rules]\nCard = = .") == []
    assert len(about_script(GRAMMAR)) == 1


@pytest.mark.parametrize("template", templates.names())
def test_a_template_reads_only_fields_that_it_sets(template, tmp_path):
    project = creation.create(tmp_path / "p", templates.find(template))
    assert analysis.survey(project, {}).diagnostics == []


def test_a_field_that_only_a_later_stage_sets_is_not_there_yet(project):
    (found,) = examine(project, "ssub.ctl", '[Title]\n"a" = "b"\n').diagnostics
    assert '"Title"' in found.message


def test_an_error_in_an_included_file_shows_where_it_is_included(project):
    (project.config / "parts.syn").write_text("[Rules]\nPart = Nothing .\n")
    text = '[Include]\n"parts.syn" .\n[Rules]\nCard = Part .\n'
    (found,) = examine(project, "card.syn", text).diagnostics
    assert found.span.line == 2
    assert found.message.startswith("parts.syn:2:8: ")


@pytest.mark.parametrize(
    ("name", "before", "first"),
    [
        ("card.syn", "Card = Tit", "Title"),
        ("card.syn", "Card = dictl", "dictlookup"),
        ("card.syn", 'Card = "a${Dig', "Digit"),
        ("card.syn", 'Card = "a" // Tit', None),
        ("dec.ctl", '"card.', "card.syn"),
        ("fform.ctl", 'output card["Ti', "Title"),
        ("fform.ctl", 'output "Ti', None),
        ("ssub.ctl", "[Te", "Text"),
    ],
)
def test_completion_offers_what_fits_the_place(project, name, before, first):
    insight = examine(project, name, (project.config / name).read_text())
    names = [symbol.name for symbol in suggestions.completions(insight, before)[1]]
    assert names[:1] == ([first] if first else [])


@pytest.mark.parametrize(
    "data",
    [
        "// Zürich\xa0und\u2028Genève\r\n".encode("utf-8-sig"),
        "\ufeff// Zürich\r\n".encode("utf-16-le"),
        "// Zürich, Köln und München\r".encode("cp1252"),
    ],
)
def test_saving_keeps_the_encoding_the_mark_and_the_line_ends(project, data):
    path = project.config / "a.ctl"
    path.write_bytes(data)
    document = documents.read(path)
    longer = documents.save(project, document, document.text + "ö\n")
    assert path.read_bytes() == data + f"ö{document.form.newline}".encode(document.form.encoding)
    documents.save(project, longer, document.text)
    assert path.read_bytes() == data


@pytest.mark.parametrize("data", ["äöü é".encode() + b"\xff", "a\u2029b".encode()])
def test_what_could_not_be_read_is_never_lost(project, data):
    path = project.config / "a.ctl"
    path.write_bytes(data)
    document = documents.read(path)
    with pytest.raises(documents.DamageError):
        documents.save(project, document, "x")
    documents.save(project, document, "x", overwrite=True)
    assert (project.folder / "kept" / "a.ctl").read_bytes() == data


@pytest.mark.parametrize("name", ["../outside.txt", "sources/a.txt", "project.db"])
def test_only_the_projects_own_text_files_are_written(project, name):
    with pytest.raises(FacitError, match="Only a project's own"):
        documents.save(project, documents.Document(project.folder / name), "x", overwrite=True)


def test_a_draft_moves_with_its_project_and_a_broken_one_is_passed_over(project, tmp_path):
    drafts.write(project, documents.read(project.config / "card.syn"), "typed")
    (project.folder / "drafts" / "0.json").write_text("{")
    moved = type(project)(shutil.copytree(project.folder, tmp_path / "moved"))
    (draft,) = drafts.listing(moved)
    assert (draft.document.path, draft.text) == (moved.config / "card.syn", "typed")


@pytest.mark.parametrize("name", ["", "../a.syn", "a:b.syn", "nul.syn", "CARD.SYN", "a.tbl"])
def test_a_name_that_would_do_harm_is_refused(project, name):
    before = config_files.listed(project)
    with pytest.raises(FacitError):
        config_files.create(project, name, registry.LANGUAGES["grammar"])
    assert config_files.listed(project) == before


def test_a_new_file_of_any_kind_is_sound(project):
    for language in config_files.kinds():
        path = config_files.create(project, f"my-{language.name}", language)
        found = [each.message for each in checking.check(path, language.name) if each.is_error]
        assert found == (["There is no default grammar."] if language.name == "dec" else [])


def test_removed_files_do_not_replace_each_other(project):
    for text in "one", "two":
        (project.config / "a.tbl").write_text(text)
        config_files.remove(project, project.config / "a.tbl")
    assert sorted(map(Path.read_text, (project.folder / "kept").iterdir())) == ["one", "two"]
