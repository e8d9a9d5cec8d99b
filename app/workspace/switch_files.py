"""Making the file that a stage's switch names, with the least that its language accepts."""

from pathlib import Path

from app.engine import atomic, paths, registry
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.make.dependency import Dependency
from app.engine.program import CONTROL
from app.workspace.project import Project

_GRAMMAR = "[Rules]\nCard : Contents = text() .\n"
_LEAST = {
    "b2w": "9..13 = 9..13\n32..126 = 32..126\n",
    "cmap": "input = ics\noutput = ics\n1..&D7FF = 1..&D7FF\n&E000..&10FFFF = &E000..&10FFFF\n",
    "w2int": "CARD-000001, 1\n",
    "fform": 'OnCard()\n{\n  output card["Text"] + "${Newline}";\n}\n',
    "umarc": 'recordtype = "a"\nbibliographiclevel = "m"\ndescriptionlevel = "n"\n',
}


def create(project: Project, stage: Dependency, letter: str) -> Path:
    """The file is made in config/. One that is there already is never replaced."""
    program = registry.PROGRAMS[stage.command]
    written = stage.switches[letter]
    path = paths.confined(paths.resolve(written, project.config), project.config)
    if letter != CONTROL.letter:
        _write(path, f"// {program.switches[letter].help}\n")
        return path
    language = program.language.name
    content = _LEAST.get(language, "")
    if language == "dec":
        # DEC cannot do without a grammar.
        grammar = path.with_name(f"{path.stem}-card.syn")
        content = f'"{grammar.name}" : .\n'
        if not grammar.exists():
            _write(grammar, _GRAMMAR)
    _write(path, f"// {program.summary}\n\n{content}")
    return path


def _write(path: Path, text: str) -> None:
    with file_errors(Code.OPEN_OUTPUT, "created", path):
        if path.exists():
            raise FacitError.of(Code.OPEN_OUTPUT, "This name is taken.", path, "Choose another.")
    atomic.make_folder(path.parent)
    atomic.replace(path, text.encode())
