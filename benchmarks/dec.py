"""DEC against lark's Earley parser, on one grammar and generated cards.

Run it as `python benchmarks/dec.py`. All names and titles are made of random syllables.
"""

import random
import time
from collections.abc import Callable, Sequence

from lark import Lark, UnexpectedInput

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.programs.dec import PROGRAM, grammar_file
from app.engine.stages import CardStage

GRAMMAR = """[Rules]
Card = Surname ", " Forename "${Newline}" Title [" : " Subtitle] " / " Person { ", " Person }
       Area Place " : " Publisher ", " Year Area Pages [" : ill."] " ; " Size
       [Area "(" Series ")"] .
Surname : Surname = Name .
Forename : Forename = Name { " " Name } .
Title : Title = Words .
Subtitle : Subtitle = Words .
Person : Person = Name { " " Name } .
Place : Place = Name .
Publisher : Publisher = Words .
Year : Year = ("18" | "19") Digit Digit .
Pages : Pages = Number " p" .
Size : Size = Number " cm" .
Series : Series = Words [" ; " Number] .
Area = ". - " .
Words = Word { " " Word } .
Word = "${Alpha}" { "${Alpha}" } .
Name = "${UpCase}" { "${LowCase}" } .
Number = Digit { Digit } .
Digit = "${Digit}" .
"""
# Rule for rule the same, with a terminal wherever DEC's grammar has a string.
EARLEY = r"""
start: surname ", " forename "\n" title [" : " subtitle] " / " person (", " person)* imprint
imprint: area place " : " publisher ", " year area pages [" : ill."] " ; " size tail
tail: [area "(" series ")"]
surname: name
forename: name (" " name)*
title: words
subtitle: words
person: name (" " name)*
place: name
publisher: words
year: ("18" | "19") DIGIT DIGIT
pages: number " p"
size: number " cm"
series: words [" ; " number]
area: ". - "
words: word (" " word)*
word: ALPHA ALPHA*
name: UPPER LOWER*
number: DIGIT DIGIT*
ALPHA: /\p{L}/
UPPER: /\p{Lu}/
LOWER: /\p{Ll}/
DIGIT: /\p{Nd}/
"""
SYLLABLES = [first + rest for first in "bdfgklmnprstv" for rest in ("a", "er", "in", "ö", "ul")]


def name(chance: random.Random, syllables: int = 0) -> str:
    return "".join(chance.choices(SYLLABLES, k=syllables or chance.randint(1, 4))).capitalize()


def card_text(chance: random.Random, place: str) -> str:
    def names(least: int, most: int) -> str:
        return " ".join(name(chance) for _ in range(chance.randint(least, most)))

    def sometimes(text: str) -> str:
        return chance.choice([text, ""])

    people = ", ".join(names(2, 3) for _ in range(chance.randint(1, 2)))
    return (
        f"{name(chance)}, {names(1, 2)}\n{names(2, 8).capitalize()}"
        f"{sometimes(' : ' + names(2, 6).lower())} / {people}. - {place} : {names(1, 3)}, "
        f"{chance.randint(1800, 1999)}. - {chance.randint(8, 900)} p{sometimes(' : ill.')} ; "
        f"{chance.randint(12, 40)} cm{sometimes(f'. - ({names(1, 4)} ; {chance.randint(1, 99)})')}"
    )


def stage_for(grammar: str, places: Sequence[str] = (), settings: str = "") -> CardStage:
    files = Files(unsaved={"book.syn": grammar, "places.tbl": "\n".join(places)})
    stage = PROGRAM.language.compile(
        Source("dec.ctl", f'"book.syn" : . {settings}'), Compilation(files)
    )
    assert isinstance(stage, CardStage)
    return stage


def rate(matches: Callable[[str], bool], texts: Sequence[str], expected: bool = True) -> float:
    """Cards a second of processor time, with all that is built on first use."""
    start = time.process_time()
    outcomes = set(map(matches, texts))
    seconds = time.process_time() - start
    assert outcomes == {expected}
    return len(texts) / seconds


def with_dec(stage: CardStage) -> Callable[[str], bool]:
    def matches(text: str) -> bool:
        card = Card("1", text)
        stage.process(card)
        return all(problem.code != Code.NO_MATCH for problem in card.problems)

    return matches


def with_earley() -> Callable[[str], bool]:
    parser = Lark(EARLEY, parser="earley", regex=True)

    def matches(text: str) -> bool:
        try:
            parser.parse(text)
        except UnexpectedInput:
            return False
        return True

    return matches


def checking_time() -> float:
    lines = (f'F{n} : R{n} = "a" [ R{n + 1} ] {{ "${{Digit}}" | "-" }} .' for n in range(399))
    source = Source("long.syn", "\n".join(["[Rules]", *lines, 'R399 = "b" .']))
    start = time.process_time()
    grammar_file.LANGUAGE.compile(source)
    return time.process_time() - start


def main() -> None:
    chance = random.Random(1)
    places = [name(chance, 4) for _ in range(100_000)]
    texts = [card_text(chance, chance.choice(places)) for _ in range(50_000)]
    spoiled = [text.replace(" cm", " crn") for text in texts[:1000]]
    listed = '[Dictionary] Places = "places.tbl" .' + GRAMMAR.replace(
        "Place = Name", "Place = dictlookup(Places)"
    )
    near = listed.replace("dictlookup", "dictnear")
    misspelt = [card_text(chance, place[:3] + "x" + place[4:]) for place in places[:2000]]
    hopeless = [text.replace(" cm", " inches") for text in texts[:50]]
    stage, strict = stage_for(GRAMMAR), stage_for(GRAMMAR, settings="Recovery = off .")
    earley = rate(with_earley(), texts[:60])
    print(f"{len(texts):,} cards of {sum(map(len, texts)) // len(texts)} characters on average")
    for title, cards in {
        "lark's Earley parser": earley,
        "DEC": rate(with_dec(stage), texts),
        "DEC, 100,000 places listed": rate(with_dec(stage_for(listed, places)), texts),
        "DEC, cards that fail": rate(with_dec(strict), spoiled, expected=False),
        "DEC, cards repaired": rate(with_dec(stage), spoiled[:200]),
        "DEC, near 100,000 places": rate(with_dec(stage_for(near, places)), misspelt),
        "DEC, cards salvaged": rate(with_dec(stage), hopeless, expected=False),
    }.items():
        print(f"{title:28}{cards:10,.0f} cards a second{cards / earley:8,.0f} times Earley")
    print(f"Checking a grammar of 400 lines: {checking_time() * 1000:.0f} ms")


if __name__ == "__main__":
    main()
