"""The tutorial's own lines give the results that it promises."""

import re

import facit
from app import resources


def test_following_the_tutorial(tmp_path):
    text = (resources.DOCS / "tutorial.md").read_text(encoding="utf-8")
    _, grammar, better, fields = re.findall(r"```\n(.*?)```", text, re.DOTALL)
    project = facit.Project.create(tmp_path / "p", template="blank", samples=True)
    syn, script = (project.folder / "config" / name for name in ("card.syn", "fform.ctl"))

    syn.write_text(grammar)
    assert f"{project.execute()['ok']} of 12 cards match" in text

    syn.write_text(re.sub(r"Card = .*\n\nHeading = .*\n", lambda _: better, grammar))
    source = script.read_text(encoding="utf-8")
    script.write_text(re.sub(r'.*field\("200".*\n', lambda line: line[0] + fields, source))
    assert (facit.check(syn), facit.check(script)) == ([], [])
    assert project.execute() == {"ok": 11, "review": 1, "failed": 0, "blank": 0}
    heading = {"ind1": " ", "ind2": "1", "subfields": [{"a": "Harkaway"}, {"b": "Imogen"}]}
    assert {"700": heading} in next(project.cards())["record"]["fields"]
