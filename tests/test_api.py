"""What the `facit` package promises. Add to these tests; never change them."""

import pytest

import facit


def test_a_script_converts_cards(tmp_path):
    (tmp_path / "a.txt").write_bytes("Grüße aus Köln\n$\n\n$\n".encode("cp850"))
    project = facit.Project.create(tmp_path / "p", template="blank", values={"FirstID": "X1"})
    assert project.add(tmp_path / "a.txt", encoding="cp850") == []
    counts = project.execute(jobs=1, force=True)
    assert (counts["ok"] + counts["review"], counts["failed"], counts["blank"]) == (1, 0, 1)
    first, _ = facit.Project(str(project.folder)).cards()
    assert (first["id"], first["text"]) == ("X1", "Grüße aus Köln")
    assert project.export(tmp_path / "out", format="marcxml") == 1


def test_a_script_checks_a_control_file(tmp_path):
    (tmp_path / "rules").write_text("[Rules] Card = Absent .")
    (error,) = facit.check(tmp_path / "rules", language="grammar")
    assert ":1:16: ERR-5070: " in error


def test_what_cannot_be_done_raises_one_kind_of_error(tmp_path):
    with pytest.raises(facit.FacitError, match="not a project"):
        facit.Project(tmp_path)
