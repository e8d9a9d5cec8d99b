"""A whole Execute of the isbd template against a one-off script, and what a small change costs.

python benchmarks/execute.py SCRIPT [COUNT | CARDS.txt]

SCRIPT is the yardstick. It is run as `python SCRIPT CARDS.txt OUT.mrc`.
"""

import hashlib
import os
import sys
import tempfile
from pathlib import Path
from statistics import median

import catalogue
from command import facit, new_project, python

from app.workspace.index import Index, Query

TRIES = 3


def correct(project, attempt):
    with Index(project) as index:
        numbers = index.find(Query())
        card = index.outcome(numbers[len(numbers) * (attempt + 1) // (TRIES + 1)]).card
    text = project.parent / "corrected.txt"
    text.write_text(card.text.replace(" / ", " revisited / ", 1) + "\n", encoding="utf-8")
    facit("correct", project, card.id, "--text", text)


def records_digest(project):
    with (project / "output" / "records.mrc").open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def main(script, cards, folder):
    os.environ["FACIT_HOME"] = str(folder / "home")
    if cards.isdecimal():
        cards = catalogue.write(folder / "cards.txt", int(cards))
    project = new_project(folder / "project", cards)
    before = python(script, cards, folder / "script.mrc").seconds
    whole = facit("run", project, "--jobs", 2)
    after = python(script, cards, folder / "script.mrc").seconds
    yardstick = (before + after) / 2
    print(whole.messages)
    print(f"{'The script':<26}{yardstick:7.2f} s ({before:.2f} before, {after:.2f} after)")
    print(f"{'A whole Execute':<26}{whole.seconds:7.2f} s, {whole.seconds / yardstick:.2f} times")

    def share(title, seconds):
        print(f"{title:<26}{seconds:7.2f} s, {seconds / whole.seconds:.1%} of a whole one")

    share("With nothing changed", median(facit("run", project).seconds for _ in range(TRIES)))
    times = []
    for attempt in range(TRIES):
        correct(project, attempt)
        times.append(facit("run", project).seconds)
    share("After one corrected card", median(times))
    with (project / "config" / "fform.ctl").open("a", encoding="utf-8") as file:
        file.write("\n// A change.\n")
    changed = facit("run", project)
    share("After a change to FFORM", changed.seconds)
    print("  " + next(line for line in changed.messages.splitlines() if line.startswith("DEC")))
    with_two = records_digest(project)
    facit("run", project, "--force", "--jobs", 1)
    print(f"One job gives the same bytes as two: {records_digest(project) == with_two}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2] if sys.argv[2:] else "100000", Path(scratch))
