from app.ui.projects.drawers_dialog import DrawersDialog
from app.workspace import drawers
from app.workspace.projects import creation, templates


def test_marcs_character_sets_are_offered_for_records_alone(window, qtbot, tmp_path):
    project = creation.create(tmp_path / "project", templates.find("marc-migration"))
    (tmp_path / "old.mrk").write_bytes(b"=LDR  00000nam  2200000   4500\n=245  00$aCaf\xe2e\n")
    (tmp_path / "cards.txt").write_text("Kites\n")
    for name in ("old.mrk", "cards.txt"):
        drawers.add(project, [tmp_path / name])
    assert window.open_project(project.folder)
    dialog = DrawersDialog(window, window.session)
    box = dialog.encoding
    qtbot.waitUntil(lambda: box.findData("iso5426") > 0, timeout=60_000)
    box.setCurrentIndex(box.findData("marc-8"))
    qtbot.waitUntil(lambda: "Café" in dialog.preview.toPlainText(), timeout=60_000)
    dialog.set_button.click()
    assert drawers.listing(project)[0].encoding == "marc-8"
    dialog.list.setCurrentItem(dialog.list.topLevelItem(1))
    qtbot.waitUntil(lambda: box.findData("marc-8") < 0, timeout=60_000)
    dialog.reject()
