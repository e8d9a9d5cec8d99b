"""What a command loads. Each test has a new process, as this one has Qt already."""

import json
import subprocess
import sys

from app.engine import registry
from tests.engine.isis import master_writer

SCRIPT = """
import json, sys
from app.cli.main import main
statuses = [main(words) for words in json.loads(sys.argv[1])]
with open("loaded.json", "w") as file:
    json.dump([statuses, list(sys.modules)], file)
"""


def modules_after(folder, *commands):
    command = [sys.executable, "-c", SCRIPT, json.dumps([line.split() for line in commands])]
    run = subprocess.run(command, cwd=folder, capture_output=True)
    assert run.returncode == 0, run.stderr
    statuses, modules = json.loads((folder / "loaded.json").read_text())
    assert dict(zip(commands, statuses, strict=True)) == dict.fromkeys(commands, 0), run.stderr
    return set(modules)


def test_only_the_window_imports_qt(tmp_path, write):
    write("card.txt", "Salt and the sea\n")
    write("download.txt", "TI: Salt and the sea\nAU: Orr,-Una\n")
    write("w2int.ctl", "T-001, 1\n")
    master_writer.write(tmp_path / "shore.mst", [(1, [(20, "The salt marsh")])])
    modules = modules_after(
        tmp_path,
        "new p --template blank",
        "add p card.txt",
        "run p --jobs 1",
        "cards p",
        "export p out.mrc",
        "check p/config/dec.ctl",
        "fmake p/project.mak --jobs 1",
        "convert out.mrc out.xlsx",
        "isis format shore.mst --pft v20",
        "erl2db download.txt",
        "w2int card.txt card.int -cw2int.ctl",
        *(f"{name} -?" for name in registry.PROGRAMS),
    )
    assert not {name for name in modules if name.startswith(("PySide", "shiboken", "app.ui"))}


def test_a_command_does_not_load_what_only_others_need(tmp_path):
    master_writer.write(tmp_path / "shore.mst", [(1, [(20, "The salt marsh")])])
    modules = modules_after(tmp_path, "isis format shore.mst --pft v20")
    assert not modules & {"sqlalchemy", "app.cli.erl2db", "app.cli.projects", "app.cli.convert"}
