"""Making the file that a stage's switch names, so that the stage can run at once."""

from pathlib import Path

from app.engine import atomic, registry
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.language import characters, settings
from app.engine.make.dependency import Dependency
from app.engine.program import CHARACTERS, CONTROL
from app.workspace.editing import config_files
from app.workspace.project import Project


def create(project: Project, stage: Dependency, letter: str) -> Path:
    """The file is made in config/. One that is there already is never replaced."""
    name, program = stage.switches[letter], registry.PROGRAMS[stage.command]
    if not Path(name).suffix:
        raise FacitError.of(Code.OPEN_OUTPUT, f'Give the name an ending, as in "{name}.ctl".')
    languages = {CONTROL.letter: program.language, CHARACTERS.letter: characters.LANGUAGE}
    path = config_files.create(project, name, languages.get(letter, settings.LANGUAGE))
    if letter not in languages:
        atomic.replace(path, f"// {program.switches[letter].help}\n".encode())
    elif languages[letter].name == "dec":
        _give_grammar(project, path)
    return path


def _give_grammar(project: Project, control: Path) -> None:
    """DEC cannot do without one."""
    language = registry.LANGUAGES["grammar"]
    grammar = config_files.create(project, config_files.proposed_name(project, language), language)
    with file_errors(Code.WRITE_CONTROL, "updated", control):
        atomic.replace(control, control.read_bytes() + f'\n"{grammar.name}" : .\n'.encode())
