import pymarc
from PySide6.QtWidgets import QDialogButtonBox

from app.ui.dialogs.export import ExportDialog


def choose(box, words):
    (row,) = (row for row in range(box.count()) if box.itemText(row).startswith(words))
    box.setCurrentIndex(row)


def test_the_selected_cards_are_exported_as_marc21(window, open_sample, finish, qtbot, tmp_path):
    cards = open_sample("blank").cards
    qtbot.waitUntil(lambda: len(cards.selected_numbers) == 1)
    (row,) = cards.session.index.rows(cards.selected_numbers).values()
    window.export_action.trigger()
    dialog = window.findChild(ExportDialog)
    ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)

    choose(dialog.format, "MarcXchange")
    assert (dialog.file.path.suffix, dialog.choice[1]) == (".xml", "marcxchange")
    assert dialog.charset.findData("marc-8") < 0
    dialog.file.edit.setText(str(tmp_path / "one.csv"))
    assert not dialog.charset.isEnabled()
    dialog.file.edit.setText(str(tmp_path / "one.mrc"))

    choose(dialog.records, "Converted by")
    assert dialog.table_file.isVisible()
    assert not ok.isEnabled()
    choose(dialog.records, "MARC 21")
    assert not dialog.table_file.isVisible()
    choose(dialog.charset, "MARC-8")
    choose(dialog.cards, "Only those that are OK")
    assert dialog.choice[2].query.status == "ok"
    choose(dialog.cards, "Those that are selected")
    ok.click()
    finish()

    (record,) = pymarc.MARCReader((tmp_path / "one.mrc").read_bytes())
    assert (record["001"].data, record.leader[9], record.leader[20:]) == (row.id, " ", "4500")
    assert "245" in record
    assert "200" not in record


def test_marc21_is_not_offered_the_file_of_the_unimarc_records(window, open_sample, tmp_path):
    open_sample("blank", executed=False)
    window.export_action.trigger()
    dialog = window.findChild(ExportDialog)
    choose(dialog.records, "MARC 21")
    assert dialog.file.path.name == "sample-marc21.mrc"
    choose(dialog.records, "UNIMARC")
    assert dialog.file.path.name == "sample.mrc"
    dialog.file.edit.setText(str(tmp_path / "mine.mrc"))
    choose(dialog.records, "MARC 21")
    assert dialog.file.path.name == "mine.mrc"
    dialog.reject()
