"""Installs the workbench into a new environment, far from the checkout, and uses it there.

python3 tools/check_install.py dist/facit_workbench-0.1.0-py3-none-any.whl
python3 tools/check_install.py git+file:///path/to/clone
python3 tools/check_install.py --lowest WHEEL   with the oldest libraries that pyproject.toml allows

The environment is made from the Python that runs this script.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROBE = Path(__file__).with_name("probe_install.py")
EXPORTS = (".mrc", ".xml", ".xlsx")
_SECONDS = 1200
_FAULT = re.compile(r"Traceback|site-packages.(app|facit)\b.*Warning")


class CheckError(Exception):
    pass


class Installation:
    """An environment, a user's data folder and a working folder, all within `place`."""

    def __init__(self, place: Path) -> None:
        self._venv = place / "venv"
        self._scripts = self._venv / ("Scripts" if os.name == "nt" else "bin")
        self.desk = place / "Bibliothèque à part"
        self.desk.mkdir()
        inherited = {
            name: value for name, value in os.environ.items() if not name.startswith("PYTHON")
        }
        self._variables = inherited | {
            "FACIT_HOME": str(place / "home"),
            "QT_QPA_PLATFORM": "offscreen",
            # On Windows, a file opened without an encoding is not read as UTF-8.
            "PYTHONWARNDEFAULTENCODING": "1",
        }

    def install(self, requirements: list[str]) -> None:
        self._call(sys.executable, "-m", "venv", str(self._venv))
        self.run("python", "-m", "pip", "install", "--no-input", "--no-compile", *requirements)

    def script(self, name: str) -> str:
        if found := shutil.which(name, path=self._scripts):
            return found
        raise CheckError(f'The command "{name}" was not installed.')

    def run(self, name: str, *arguments: str) -> str:
        return self._call(self.script(name), *arguments)

    def _call(self, *command: str) -> str:
        done = subprocess.run(
            command,
            cwd=self.desk,
            env=self._variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_SECONDS,
        )
        if done.returncode or _FAULT.search(done.stderr):
            said = f"{done.stdout[-2000:]}{done.stderr[-4000:]}"
            raise CheckError(f"{' '.join(command)}\nended with status {done.returncode}:\n{said}")
        return done.stdout


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [re.sub(r">=([^,]+).*", r"==\1", needed) for needed in project["dependencies"]]


def check_template(installation: Installation, name: str) -> None:
    installation.run("facit", "new", name, "--template", name, "--samples")
    installation.run("facit", "run", name)
    lines = installation.run("facit", "cards", name).split("\n")
    cards = [json.loads(line) for line in lines if line]
    records = sum(card["record"] is not None for card in cards)
    if not records:
        raise CheckError(f"The samples of the template {name} gave no record.")
    for ending in EXPORTS:
        installation.run("facit", "export", name, f"{name}{ending}")
    if b"\x1d" not in (installation.desk / f"{name}.mrc").read_bytes():
        raise CheckError(f"The export of the template {name} holds no record.")
    print(f"{name}: {len(cards)} cards, {records} records", flush=True)


def check(installation: Installation) -> None:
    # What there should be is taken from the checkout, so that a file left out of the wheel shows.
    names = sorted(path.parent.name for path in ROOT.glob("projects_template/*/template.toml"))
    for name in names:
        check_template(installation, name)
    installation.script("facit-workbench")
    print(installation.run("python", "-I", str(PROBE), *names), end="")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("package", help="a wheel, a source archive, a folder or a git URL")
    parser.add_argument("--lowest", action="store_true", help="install the oldest libraries")
    args = parser.parse_args()
    package = str(Path(args.package).resolve()) if Path(args.package).exists() else args.package
    with tempfile.TemporaryDirectory(prefix="facit-install-") as place:
        installation = Installation(Path(place))
        try:
            installation.install([package, *(lowest_versions() if args.lowest else [])])
            check(installation)
        except (CheckError, subprocess.TimeoutExpired) as error:
            print(error, file=sys.stderr)
            return 1
    print(f"{args.package} works, installed for Python {sys.version.split()[0]}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
