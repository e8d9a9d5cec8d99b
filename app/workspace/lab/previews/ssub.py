"""SSUB: a card before and after the substitutions."""

from app.engine.card import Card
from app.workspace.lab.comparison import changed_words, shortened
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import Caption, Detail, Ink, Measure, Node, Pane, Stretch, Trial


def _values(card: Card) -> list[tuple[str, str]]:
    return [("Text", card.text), *card.fields]


def _result(case: Case) -> Result:
    card = case.processed()
    return result_of(_values(card) != _values(case.card), _values(card), case.new_problems(card))


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    card = case.processed()
    pairs = zip(case.card.fields, card.fields, strict=True)
    altered = [(name, old, new) for (name, old), (_, new) in pairs if old != new]
    before = [f"{name}: {old}" for name, old, _ in altered]
    after = [f"{name}: {new}" for name, _, new in altered]
    if card.text != case.card.text or not altered:
        before.insert(0, case.card.text)
        after.insert(0, card.text)
    old, new = "\n".join(before), "\n".join(after)
    changes = changed_words(old, new)
    panes = (
        Pane(Caption.BEFORE, old, tuple(Stretch(*gone, Ink.REMOVED) for gone, _ in changes)),
        Pane(Caption.AFTER, new, tuple(Stretch(*come, Ink.ADDED) for _, come in changes)),
    )
    nodes = tuple(
        Node(f'"{shortened(old[a:b])}"', "", f'"{shortened(new[c:d])}"', ((a, b),))
        for (a, b), (c, d) in changes
    )
    return Detail(panes, case.remarks(case.new_problems(card)), nodes)


PREVIEW = Preview(Measure.ALTERED, _result, _detail)
