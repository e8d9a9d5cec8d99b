from app.engine.events import Progress
from app.ui import preferences
from app.ui.dialogs import settings


def test_the_settings_are_tested_checked_and_kept(window, qtbot):
    window.settings_action.trigger()
    dialog = window.findChild(settings.SettingsDialog)
    assert not dialog.test_button.isEnabled()
    dialog.address.setText("no address")
    dialog.test_button.click()
    qtbot.waitUntil(lambda: "not the address" in dialog.verdict.text(), timeout=60_000)
    dialog.accept()
    assert dialog.isVisible()
    dialog.address.setText(" tcp://127.0.0.1:8786 ")
    dialog.jobs.setValue(3)
    dialog.accept()
    assert (settings.jobs(), settings.scheduler()) == (3, "tcp://127.0.0.1:8786")


def test_execute_uses_the_scheduler_and_the_foot_shows_the_time_left(window, open_sample, qtbot):
    session = open_sample("blank", executed=False).session
    session.news.emit(Progress("OCR", 5, 2000, "2", True, 600))
    assert window.status.message.text() == "Read images (OCR): 5 of 2,000 cards, about 10 min left"
    preferences.save("scheduler", "no address")
    with qtbot.waitSignal(session.build_failed, timeout=60_000) as failure:
        session.execute()
    assert "not the address" in failure.args[0][0].message
