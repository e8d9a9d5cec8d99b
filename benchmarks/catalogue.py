"""A catalogue of invented ISBD cards, no two alike.

python benchmarks/catalogue.py COUNT FILE
"""

import random
import sys
import textwrap
from pathlib import Path

from stdnum import isbn

SYLLABLES = (
    *("al", "ber", "cor", "dun", "el", "far", "gen", "hol", "is", "jor", "kel", "lam", "mor"),
    *("nes", "or", "pel", "quin", "ros", "sten", "tur", "ul", "ven", "wick", "é", "ü", "ā"),
)
SMALL_WORDS = ("of", "the", "and", "in", "for", "to", "on")
NOTES = ("Includes index.", "Includes bibliographical references.", "Cover title.")


def word(chance):
    return "".join(chance.choices(SYLLABLES, k=chance.randint(2, 4)))


def name(chance):
    return word(chance).capitalize()


def phrase(chance, least, most):
    words = [
        chance.choice(SMALL_WORDS) if chance.random() < 0.3 else word(chance)
        for _ in range(chance.randint(least, most))
    ]
    return " ".join([name(chance), *words, word(chance)])


def card(chance):
    def maybe(share, text):
        return text if chance.random() < share else ""

    surname, forename, year = name(chance), name(chance), chance.randint(1950, 1995)
    dash, width = chance.choice([". -- ", ". - ", ". — "]), chance.randint(50, 66)
    heading = maybe(0.75, f"{surname}, {forename}{maybe(0.3, f', {year - 45}-') or '.'}")
    description = (
        f"{phrase(chance, 1, 6)}{maybe(0.55, ' : ' + phrase(chance, 1, 7).lower())}"
        f" / {maybe(0.3, 'by ')}{forename} {surname}"
        f"{maybe(0.2, f' ; translated by {name(chance)} {name(chance)}')}"
        f"{maybe(0.15, dash + '2nd ed')}{dash}{name(chance)} : {phrase(chance, 0, 2)}, "
        f"{maybe(0.4, 'c')}{year}."
    )
    physical = (
        f"{maybe(0.4, 'xii, ')}{chance.randint(20, 900)} p.{maybe(0.4, ' : ill., maps')}"
        f" ; {chance.randint(17, 31)} cm"
        f"{maybe(0.35, f'{dash}({phrase(chance, 1, 3)} ; {chance.randint(1, 99)})') or '.'}"
    )
    digits = f"{chance.randrange(10**9):09}"
    number = next(digits + check for check in "0123456789X" if isbn.is_valid(digits + check))
    notes = [
        maybe(0.7, chance.choice(NOTES)),
        maybe(0.3, phrase(chance, 3, 14) + "."),
        maybe(0.65, f"ISBN {number}{maybe(0.4, f' : ${chance.randint(3, 80)}.95')}"),
    ]
    subjects = [
        f"{at}. {name(chance)}{maybe(0.5, '--' + name(chance))}{maybe(0.4, '--History')}."
        for at in range(1, chance.randint(2, 5))
    ]
    added = (
        f"I. {name(chance)}, {name(chance)}. II. Title." if chance.random() < 0.3 else "I. Title."
    )

    def paragraph(text, indent=8):
        return textwrap.wrap(
            text,
            width,
            initial_indent=" " * indent,
            subsequent_indent=" " * 6,
            break_on_hyphens=False,
        )

    return "\n".join(
        [
            f"{chance.choice('BDHPQ')}{chance.randint(1, 9999)} .{surname[0]}{digits[:2]} {year}",
            "",
            *paragraph(heading, 4),
            *paragraph(description, 8 if heading else 4),
            *paragraph(physical),
            "",
            *(line for note in notes for line in paragraph(note)),
            "",
            *paragraph(" ".join([*subjects, added])),
        ]
    )


def write(path, count):
    chance = random.Random(1996)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for _ in range(count):
            file.write(card(chance) + "\n$\n")
    return path


if __name__ == "__main__":
    write(Path(sys.argv[2]), int(sys.argv[1]))
