import re

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QDialogButtonBox, QFileDialog, QMessageBox

from app.engine.marc import iso2709, reading
from app.engine.marc.record import ControlField, DataField, Record
from app.ui.projects.card_step import card_filters
from app.ui.reader.saving import SaveDialog
from app.workspace.reader import shelf
from tests.engine.isis import master_writer

PATIENCE = 60_000


def book(number, title, *more):
    fields = [
        ControlField("001", f"B{number}"),
        ControlField("008", " " * 40),
        DataField("100", "1 ", [("a", "Holm, Ida")]),
        DataField("245", "10", [("a", title)]),
    ]
    return iso2709.encode(Record("00000nam a2200000 i 4500", [*fields, *more]))


@pytest.fixture
def books(tmp_path):
    path = tmp_path / "books.mrc"
    sloppy = b"00042" + book(2, "Zürich <b>days</b>", DataField("500", "9x", [("a", "Torn")]))[5:]
    path.write_bytes(b"".join([book(1, "Rivers"), sloppy, *(book(n, "Sea") for n in range(3, 81))]))
    return path


@pytest.fixture
def until(qtbot, window):
    yield lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)
    window.readers.close_all()


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))


def choose(box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


def test_a_dropped_file_is_listed_searched_and_explained(
    window, books, until, qtbot, qtmodeltester
):
    drop(window, books)
    (reader,) = window.readers.windows
    until(lambda: not reader.file.is_reading)
    records = reader.list.records
    qtmodeltester.check(records)
    assert reader.tally.text() == "Records: 80"
    assert reader.choices.format.currentText() == "Automatic: ISO 2709"
    assert "UTF-8" in reader.choices.encoding.currentText()
    assert "Holm, Ida" in reader.tagged.record.text
    assert "Title" in reader.tagged.record.text

    qtbot.keyClicks(reader.search.words, "zurich")
    until(lambda: list(records.numbers) == [2])
    assert [records.index(0, at).data() for at in (2, 3)] == ["Zürich <b>days</b>", "Warning"]
    assert "00042" in reader.tagged.remarks.text
    assert "second indicator of 500" in reader.tagged.remarks.text

    view = reader.anatomy
    reader.tabs.setCurrentWidget(view)
    until(lambda: view.anatomy)
    assert "00042" in view.remark.fault
    entry = next(at for at, line in enumerate(view.parts.lines) if line.cells[0] == "72–83")
    view.parts.line_pointed.emit(entry)
    assert view.bytes.extraSelections()[1].cursor.selectedText() == "9x‡aTorn¶"
    view.bytes.pointed.emit(view.bytes.text.index("days"))
    assert view.parts.lit == {entry - 1}

    qtbot.keyClicks(reader.go_to, "b77")
    qtbot.keyClick(reader.go_to, Qt.Key.Key_Return)
    assert (reader.list.number, records.rowCount()) == (77, 80)

    note = reader.counts.tree.topLevelItem(4).child(0)
    assert (note.text(0), note.text(2)) == ("$a", "1")
    reader.counts.tree.itemActivated.emit(note, 0)
    until(lambda: list(records.numbers) == [2])

    choose(reader.choices.encoding, "cp1252")
    until(lambda: records.rowCount())
    assert records.row_at(0).heading.startswith("ZÃ¼rich")

    assert window.close()
    until(lambda: not any(shelf.folder().iterdir()))
    assert list(books.parent.iterdir()) == [books]


def test_records_are_saved_through_a_table_and_opened_again(window, books, until, monkeypatch):
    table, saved = books.with_name("own.cnv"), books.with_name("saved.xml")
    table.write_text("245$a\t246$a\n")
    answers = iter([books, table])
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_, **__: (str(next(answers)), ""))
    window.readers.open_action.trigger()
    (reader,) = window.readers.windows
    reader.saver.action.trigger()
    dialog = reader.findChild(SaveDialog)
    button = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
    dialog.file.edit.setText(str(books))
    assert not button.isEnabled()
    dialog.file.edit.setText(str(saved))
    dialog.table.activated.emit(dialog.table.count() - 1)
    button.click()
    until(lambda: reader.saver.outcome)
    assert "wrote 80" in reader.status.message.text()
    assert "00042" in reader.findChild(QMessageBox).text()
    assert next(reading.read(saved)).record.fields[-1].tag == "246"

    again = window.readers.open(saved)
    again.tabs.setCurrentWidget(again.anatomy)
    until(lambda: again.anatomy.anatomy)
    assert "as ISO 2709 would hold it" in again.anatomy.remark.text()


def test_a_file_without_records_says_so(window, tmp_path, until):
    (tmp_path / "letter.txt").write_text("Dear reader")
    reader = window.readers.open(tmp_path / "letter.txt")
    until(lambda: reader.trouble.fault)
    assert "letter.txt" in reader.trouble.fault
    assert "No records were found" in reader.tagged.record.notice


def opened_database(window, folder, until, fields, table):
    master_writer.write(folder / "books.mst", [(1, fields)])
    lines = (f"{name:50}{tag} 100 0 0\n" for tag, name in table.items())
    (folder / "books.fdt").write_text("***\n" + "".join(lines))
    reader = window.readers.open(folder / "books.mst")
    until(lambda: not reader.file.is_reading and reader.list.number)
    return reader


def cells(table):
    model = table.model()
    columns = range(model.columnCount())
    return [model.index(r, c).data() for r in range(model.rowCount()) for c in columns]


def test_a_database_is_listed_by_title_and_not_judged_as_marc(window, tmp_path, until):
    fields = [(44, "Papers of the kite society"), (24, "Kites of the north coast")]
    reader = opened_database(window, tmp_path, until, fields, {24: "Title", 44: "Series"})
    assert reader.list.records.row_at(0).heading == "Kites of the north coast"
    assert "Series" in cells(reader.tagged.record)
    assert "    $" not in cells(reader.tagged.record)
    assert cells(reader.tagged.remarks) == []


def test_a_database_that_imitates_marc_keeps_its_own_field_names(window, tmp_path, until):
    fields = [(20, "00^aB. 20-1991"), (245, "10^aKites")]
    reader = opened_database(window, tmp_path, until, fields, {20: "Legal deposit"})
    assert "Legal deposit" in cells(reader.tagged.record)


@pytest.mark.parametrize("ending", ["mrc", "mrk", "seq", "mst", "iso"])
def test_the_add_cards_dialog_offers_records_and_databases(qapp, ending):
    assert f"*.{ending}" in re.findall(r"\*\.\w+", card_filters())
