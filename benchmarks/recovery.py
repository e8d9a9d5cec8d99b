"""What DEC's recovery adds to exact matching, on invented cards with slips of the OCR.

python benchmarks/recovery.py [CARDS]

A card is scored by the F1 of its subfields against those that it gave before it was spoilt.
"""

import random
import sys
import tempfile
from collections import Counter
from pathlib import Path
from statistics import mean

import catalogue

import facit

# Of marks and digits alone, since no grammar can know a letter of a title to be wrong.
SLIPS = {".": ",", ",": ".", ":": ";", ";": ":", "1": "l", "0": "O", "/": "1", "(": "{"}
SLIPS_A_CARD = 2


def spoilt(card, chance):
    characters = list(card)
    for at in chance.sample([at for at, each in enumerate(card) if each in SLIPS], SLIPS_A_CARD):
        characters[at] = SLIPS[card[at]]
    return "".join(characters)


def subfields(card):
    fields = (card["record"] or {"fields": []})["fields"]
    return Counter(
        (tag, *subfield.popitem())
        for field in fields
        for tag, content in field.items()
        if tag == "010" or "2" <= tag < "8"
        for subfield in content["subfields"]
    )


def convert(folder, texts, setting=""):
    folder.with_suffix(".txt").write_text("\n$\n".join(texts), encoding="utf-8")
    project = facit.Project.create(folder, template="isbd")
    with (folder / "config" / "dec.ctl").open("a", encoding="utf-8") as file:
        file.write(setting)
    project.add(folder.with_suffix(".txt"))
    statuses = project.execute()
    return statuses, [subfields(card) for card in project.cards()]


def main(count, folder):
    chance = random.Random(1996)
    clean = [catalogue.card(chance) for _ in range(count)]
    dirty = [spoilt(card, chance) for card in clean]
    _, right = convert(folder / "clean", clean)
    for name, setting in (("exact", "\nRecovery = off .\n"), ("recovery", "")):
        statuses, found = convert(folder / name, dirty, setting)
        pairs = zip(found, right, strict=True)
        f1 = mean(2 * (one & other).total() / (one.total() + other.total()) for one, other in pairs)
        print(f"{name:<9} F1 {f1:.3f}  {statuses}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 1000, Path(scratch))
