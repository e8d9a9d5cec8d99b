"""Running a program that is not ours. The guide has it take a response file."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from app.engine import switches
from app.engine.codes import Code
from app.engine.diagnostics import cause_of, file_errors
from app.engine.make.dependency import Dependency
from app.engine.make.projectfile import ProjectFile


def run(dependency: Dependency, project: ProjectFile, source: Path) -> bytes:
    """What the program makes of one file."""
    program = _find(dependency, project)
    with (
        file_errors(Code.TEMPORARY_FILE, "written", tempfile.gettempdir()),
        tempfile.TemporaryDirectory() as folder,
    ):
        output, response = Path(folder, f"out.{dependency.target.extension}"), Path(folder, "args")
        given = [f"-{letter}{value}" for letter, value in dependency.switches.items()]
        words = [str(source), str(output), *dependency.arguments, *given]
        response.write_text(switches.join(words), encoding="utf-8")
        try:
            status = subprocess.run([program, f"@{response}"], cwd=project.folder).returncode
        except OSError as error:
            message = f"{dependency.command} could not be started: {cause_of(error)}."
            raise dependency.error(Code.SPAWN, message) from error
        if status or not output.is_file():
            outcome = f"ended with status {status}" if status else "wrote no file"
            message = f'{dependency.command} {outcome} on "{source.name}".'
            raise dependency.error(Code.PROGRAM_FAILED, message)
        return output.read_bytes()


def _find(dependency: Dependency, project: ProjectFile) -> str:
    folder = project.program_path or "."
    for name in (dependency.command, f"{dependency.command}.exe"):
        if (path := project.locate(f"{folder}/{name}")).is_file():
            return str(path)
    if found := shutil.which(dependency.command.lower()):
        return found
    raise dependency.error(Code.SPAWN, f'There is no program "{dependency.command}" in ProgPath.')
