"""The overview as one HTML file, with no scripts and nothing to fetch."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from html import escape
from pathlib import Path

from app.engine import atomic
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.events import Listener, Progress, ignore
from app.engine.wording import count, shortened
from app.workspace.index import Index
from app.workspace.outcome import Outcome, Status
from app.workspace.overview.standing import Cause, Standing, share
from app.workspace.project import Project

ENDINGS = (".html", ".htm")
_MOST_CAUSES = 100
_EXAMPLES = 3
_EXAMPLE_LENGTH = 600
_STATUSES = {
    Status.OK: "OK",
    Status.REVIEW: "Review",
    Status.FAILED: "Failed",
    Status.BLANK: "Blank",
}
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff;
  max-width: 62rem; margin: 2.5rem auto; padding: 0 1.5rem; overflow-wrap: anywhere }
h1 { margin: 0 } h3 { margin: 0; font-size: 1rem }
h2 { margin: 2.2rem 0 .6rem; padding-bottom: .3rem; border-bottom: 1px solid #d0d5dc;
  font-size: 1.25rem; break-after: avoid }
p { margin: .2rem 0 .6rem; color: #59616b } a { color: inherit }
table { width: 100%; border-collapse: collapse; table-layout: fixed }
th, td { padding: .22rem .6rem .22rem 0; text-align: left; font-weight: normal }
th { width: 50% } tr, section { break-inside: avoid }
.number { width: 5rem; text-align: right; font-variant-numeric: tabular-nums }
.track, .track div { height: .7rem; border-radius: .2rem; background: #e7e9ed;
  print-color-adjust: exact; -webkit-print-color-adjust: exact }
.track div { background: #0b62d6 } .track .ok { background: #1a7f37 }
.track .review, .track .doubt { background: #bf8700 }
.track .failed, .track .failure { background: #cf222e }
.track .blank, .track .note { background: #636c76 }
section { margin: 1.4rem 0 }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(13rem, 1fr)); gap: .7rem }
@media screen { .cards { grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)) } }
figure { margin: 0; padding: .7rem; border: 1px solid #d0d5dc; border-radius: .4rem;
  font-size: .8rem }
pre { margin: .5rem 0 0; white-space: pre-wrap; font-size: .72rem }
@media print { body { margin: 0; font-size: 10pt } a { text-decoration: none } }
"""


def save(project: Project, path: Path, listen: Listener = ignore) -> str:
    """Gives a sentence for the user."""
    # So that a slip of the hand cannot put the report in place of records or a control file.
    if path.suffix.lower() not in ENDINGS:
        raise FacitError.of(Code.OPEN_OUTPUT, 'A report\'s name must end in ".html".', path)
    if path.resolve().is_relative_to(project.sources):
        raise FacitError.of(Code.OPEN_OUTPUT, "A project's sources are never changed.", path)
    with Index(project.folder) as index:
        standing = Standing.of(index)
        if not standing.total:
            message, hint = "There are no cards to report on.", "Add cards, and execute."
            raise FacitError.of(Code.PROJECT, message, project.folder, hint)
        page = "\n".join(_page(project.title, standing, index, listen))
    atomic.replace(path, page.encode(errors="replace"))
    return f"Saved the report on {count(standing.total, 'card')} as {path}."


def _page(title: str, standing: Standing, index: Index, listen: Listener) -> Iterator[str]:
    total = standing.total
    yield '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    yield f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
    yield f"<title>{escape(title)}: overview</title><style>{_STYLE}</style></head><body>"
    yield f"<h1>{escape(title)}</h1>"
    yield f"<p>{count(total, 'card')} · {date.today().isoformat()} · Facit Workbench</p>"
    yield "<h2>Cards by status</h2>"
    yield _chart(((_STATUSES[s], n, s.value) for s, n in standing.statuses.items()), total)
    yield "<h2>Problems by cause</h2>"
    if standing.problems:
        yield "<p>A card with several problems counts under each of them.</p>"
        yield from _causes(standing.problems, total, linked=True)
    else:
        yield "<p>No card has a problem.</p>"
    yield "<h2>Cards that have each field</h2>"
    yield _chart(((escape(name), n, "field") for name, n in standing.fields.items()), total)
    if standing.notes:
        yield "<h2>Notes</h2><p>These do not count against a card.</p>"
        yield from _causes(standing.notes, total, linked=False)
    if shown := standing.problems[:_MOST_CAUSES]:
        yield "<h2>Examples</h2>"
    for number, cause in enumerate(shown, 1):
        yield _section(number, cause, index.examples(cause.origin.cause, _EXAMPLES))
        listen(Progress("Report", number, len(shown)))
    yield "</body></html>\n"


def _causes(causes: Sequence[Cause], total: int, *, linked: bool) -> Iterator[str]:
    bars = []
    for number, cause in enumerate(causes[:_MOST_CAUSES], 1):
        name = escape(cause.origin.cause)
        link = f'<a href="#cause-{number}">{name}</a>'
        bars.append((link if linked else name, cause.cards, cause.origin.weight.value))
    yield _chart(bars, total)
    if rest := causes[_MOST_CAUSES:]:
        most = count(rest[0].cards, "card")
        yield f"<p>Not shown: {count(len(rest), 'smaller cause')}, of at most {most} each.</p>"


def _chart(bars: Iterable[tuple[str, int, str]], total: int) -> str:
    """Each bar has its name as markup, its cards, and its class."""
    rows = (
        f'<tr><th scope="row">{name}</th><td class="number">{cards:,}</td>'
        f'<td class="number">{escape(share(cards, total))}</td><td><div class="track">'
        f'<div class="{kind}" style="width:{cards / total:.1%}"></div></div></td></tr>'
        for name, cards, kind in bars
    )
    return "\n".join(["<table>", *rows, "</table>"])


def _section(number: int, cause: Cause, examples: Sequence[Outcome]) -> str:
    origin = cause.origin
    facts = [count(cause.cards, "card"), origin.weight.value, origin.code, cause.rule]
    cards = "".join(_example(outcome, origin.cause) for outcome in examples)
    return (
        f'<section id="cause-{number}"><h3>{escape(origin.cause)}</h3>'
        f"<p>{escape(' · '.join(filter(None, facts)))}</p>"
        f'<div class="cards">{cards}</div></section>'
    )


def _example(outcome: Outcome, cause: str) -> str:
    card = outcome.card
    told = next((p.message for p in card.problems if p.cause == cause != p.message), "")
    text = shortened(card.raw_text.strip("\n"), _EXAMPLE_LENGTH)
    caption = f"<figcaption><b>{escape(card.id)}</b> {escape(told)}</figcaption>"
    return f"<figure>{caption}<pre>{escape(text)}</pre></figure>"
