"""The lab shows what the OCR settings make of cards that have been read."""

import pytest
from PIL import Image, ImageDraw, ImageFont

from app.workspace import drawers, execution
from app.workspace.lab import experiment
from app.workspace.lab.report import Request, Verdict
from app.workspace.projects import creation, templates

pytest.importorskip("rapidocr")


def test_an_unsaved_limit_shows_which_cards_it_would_send_to_review(tmp_path):
    image = Image.new("L", (400, 240), 255)
    ImageDraw.Draw(image).text((20, 40), "Amrein, Johann", 0, ImageFont.load_default(30))
    image.resize((100, 60)).save(tmp_path / "card.png")
    project = creation.create(tmp_path / "project", templates.find("dissertations"))
    drawers.add(project, [tmp_path / "card.png"])
    execution.execute(project, jobs=1)
    path = str(project.config / "ocr.ctl")

    def verdicts(limit):
        report = experiment.run(project, Request(path, {path: f'ReviewBelow = "{limit}"'}), 60)
        return [row.verdict for row in report.rows]

    assert (verdicts("0%"), verdicts("100%")) == ([Verdict.HIT], [Verdict.DOUBT])
