"""Any text in any language is marked where it is wrong, or else runs."""

from copy import deepcopy
from pathlib import Path

import pytest
from hypothesis import note

from app.engine import registry, textfile
from app.engine.diagnostics import FacitError
from app.engine.isis import fst, pft
from app.engine.isis.alphabet import Alphabet
from app.engine.isis.record import IsisRecord
from app.engine.language import highlighting
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.program import Kind
from app.workspace.editing import suggestions
from app.workspace.editing.analysis import Insight
from tests.fuzz import corpus
from tests.fuzz.fuzzing import bounded, fuzzed, soup, spoil, spoil_bytes

RECORD = IsisRecord(1, [(1, "^ab c"), (24, "<The> tides"), (70, "Fenn"), (70, "12"), (245, "1^aÅ")])


def assert_placed(diagnostics, source, files):
    sources = {source.path: source}
    for found in diagnostics:
        assert found.file, found
        assert found.span, found
        if found.file not in sources:
            sources[found.file] = Source(found.file, textfile.decode(files.read(found.file)))
        place = found.span.start, found.span.end
        assert 0 <= place[0] <= place[1] <= len(sources[found.file].text), found
        assert found.span == sources[found.file].span(place), found
        str(found).encode()


def edit(chance, language, source, compilation):
    """What an editor asks about a line."""
    lines = source.text.split("\n")
    number = chance.randrange(len(lines))
    line, offset = lines[number], chance.randrange(len(lines[number]) + 1)
    assert (
        "".join(line[start:end] for start, end, _ in highlighting.stretches(language, line)) == line
    )
    insight = Insight(language.name, (), compilation.symbols, compilation.mentions)
    typed, _ = suggestions.completions(insight, line[:offset])
    assert line[:offset].endswith(typed)
    suggestions.symbol_at(insight, line, number + 1, offset)


def run(chance, language, product, source, step):
    program = next((p for p in registry.PROGRAMS.values() if p.language is language), None)
    if isinstance(product, pft.Format):
        product.text(RECORD, pft.Context(record=lambda _: RECORD), chance.choice([0, 1, 5, 80]))
        product.layout(RECORD, pft.Context())
    elif isinstance(product, fst.table.Table):
        list(
            fst.Indexer(product, frozenset(), Alphabet(None, None)).postings(RECORD, pft.Context())
        )
    elif step:
        stage = product if program else step.compile(Compilation(), {source.path: source.text})
        corpus.feed(stage, step.given, traced=chance.randrange(2))
    elif program:
        cards = corpus.chains()[0][0].given
        given = cards if program.reads is Kind.CARDS else cards[0].text.encode() + b"\xff\0\xe9"
        corpus.feed(product, given)


@pytest.mark.parametrize("name", registry.LANGUAGES)
@fuzzed(8)
def test_any_control_file_is_marked_or_runs(name, chance):
    language, seeds, words = registry.LANGUAGES[name], corpus.seeds(name), corpus.words(name)
    # A short file takes less time, and more of its edits meet.
    [seed] = chance.choices(seeds, [1 / (500 + len(seed.text)) for seed in seeds])
    text = spoil(chance, seed.text, words) if chance.randrange(5) else soup(chance, words)
    source = Source(seed.path, textfile.normalise(text))
    note(source)
    common = seed.step.template.common_files if seed.step else []
    compilation = Compilation(Files([Path(seed.path).parent, *(file.parent for file in common)]))
    with bounded():
        product = language.check(source, compilation)
        assert (product is None) == compilation.has_errors
        assert_placed(compilation.diagnostics, source, compilation.files)
        edit(chance, language, source, compilation)
        try:
            if product is not None:
                run(chance, language, product, source, seed.step)
        except FacitError as error:
            assert_placed(error.diagnostics, source, compilation.files)


@fuzzed(80)
def test_no_card_or_record_stops_a_stage(chance):
    step, stage, _ = chance.choice(corpus.chains())
    if isinstance(step.given, bytes):
        given = spoil_bytes(chance, step.given)
    else:
        given = [card := deepcopy(chance.choice(step.given))]
        card.text = textfile.normalise(spoil(chance, card.text))[:5000]
        card.fields = [
            (name, value if chance.randrange(4) else spoil(chance, value)[:5000])
            for name, value in card.fields
        ]
    note((step.template.name, step.dependency.command, given))
    with bounded():
        corpus.feed(stage, given, traced=chance.randrange(2))
