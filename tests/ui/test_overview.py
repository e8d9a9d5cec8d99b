from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox

from app.engine.card import Card, Problem, Weight
from app.workspace import relinking
from app.workspace.index import Part, Query
from app.workspace.outcome import judge
from app.workspace.overview import mending

PATIENCE = 60_000


@pytest.fixture
def page(open_sample):
    view = open_sample("blank", executed=False)
    page = view.overview
    view.show_page(page)
    assert page.empty.isVisible()
    doubt = Problem("ERR-8050", "No year.", Weight.DOUBT, "No year.", "card.syn", 2)
    cards = [Card(f"A{n}", "Leipzig", fields=[("Place", "Leipzig")]) for n in range(40)]
    cards += [Card(f"B{n}", f"Hull l92{n}", fields=[("Place", "Hull")]) for n in range(3)]
    cards += [Card(f"C{n}", "Lelpzig", problems=[doubt]) for n in range(2)]
    page.session.index.store("part", "key", Part.of(judge(card, None) for card in cards))
    page.session.cards_changed.emit()
    return page


def choose(chart, row):
    chart.setCurrentItem(chart.topLevelItem(row))


def test_a_bar_leads_to_its_cards_and_its_rule_and_the_charts_are_saved(page, qtbot, finish):
    charts, session = page.charts, page.session
    assert [bar.cards for bar in charts.statuses.bars] == [43, 2, 0, 0]
    choose(charts.causes, 0)
    choose(charts.fields, 0)
    with qtbot.waitSignal(session.cards_wanted) as wanted:
        qtbot.keyClick(charts.causes, Qt.Key.Key_Return)
    assert wanted.args == [Query(cause="No year.")]
    with qtbot.waitSignal(session.cards_wanted) as wanted:
        charts.without_field.click()
    assert wanted.args == [Query(without_field="Place")]
    with qtbot.waitSignal(session.file_wanted) as wanted:
        charts.rule.click()
    assert (Path(wanted.args[0]).name, wanted.args[1]) == ("card.syn", 2)
    with qtbot.waitSignal(session.review_wanted) as wanted:
        charts.review.click()
    assert wanted.args == [Query(cause="No year."), ""]
    page.save_report.trigger()
    page.findChild(QFileDialog).accept()
    finish()
    assert "No year." in (session.project.folder / "report.html").read_text(encoding="utf-8")


def test_one_series_is_accepted_into_a_new_stage_and_another_dismissed(page, qtbot):
    tab, project = page.misreadings, page.session.project
    plan = project.project_file()
    project.set_dependencies(relinking.removed(plan.dependencies, mending.stage_of(plan)))
    page.tabs.setCurrentWidget(tab)
    qtbot.waitUntil(tab.accept.isEnabled, timeout=PATIENCE)
    assert tab.preview.passages.topLevelItem(0).text(2) == "Hull 1920"
    tab.preview.words.topLevelItem(1).setCheckState(0, Qt.CheckState.Unchecked)
    tab.accept.click()
    buttons = tab.findChild(QMessageBox).buttons()
    next(button for button in buttons if button.text() == "Add Stage").click()
    qtbot.waitUntil(lambda: len(tab.proposals) == 1, timeout=PATIENCE)
    assert mending.mender(project.project_file())("l920 l921") == "1920 l921"
    tab.dismiss.click()
    qtbot.waitUntil(tab.message.isVisible, timeout=PATIENCE)
    assert not tab.proposals


def test_a_value_is_found_and_added_to_a_new_dictionary(page, qtbot):
    tab = page.values
    page.tabs.setCurrentWidget(tab)
    qtbot.waitUntil(lambda: len(tab.chart.bars) == 2, timeout=PATIENCE)
    qtbot.keyClicks(tab.search, "hu")
    qtbot.waitUntil(lambda: len(tab.chart.bars) == 1, timeout=PATIENCE)
    choose(tab.chart, 0)
    tab.menu.aboutToShow.emit()
    tab.menu.actions()[-1].trigger()
    tab.findChild(QInputDialog).accept()
    assert (page.session.project.config / "place.tbl").read_text().endswith("\nHull\n")
    with qtbot.waitSignal(page.session.cards_wanted) as wanted:
        tab.cards.click()
    assert len(page.session.index.find(wanted.args[0])) == 3


def test_the_same_number_of_cards_makes_the_same_bar_in_every_chart(page):
    statuses, causes = page.charts.statuses, page.charts.causes
    assert causes.filling(causes.bars[0]) == statuses.filling(statuses.bars[1]) == 2 / 45
