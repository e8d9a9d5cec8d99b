"""A program with its switches and control files: all that decides what it makes of its input."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Self

from app.engine import paths, registry
from app.engine.codes import Code
from app.engine.language import characters
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.program import CHARACTERS, COMMON_PATH, CONFIG_PATH, CONTROL, Program


@dataclass(frozen=True)
class Recipe:
    """Once compiled, it holds every file that it needs, and can be sent to a worker."""

    command: str
    switches: Mapping[str, str]
    files: Files

    @classmethod
    def of(
        cls,
        command: str,
        switches: Mapping[str, str],
        base: Path = Path(),
        folders: Sequence[Path] = (),
        unsaved: Mapping[str, str] | None = None,
    ) -> Self:
        """Files are sought under -p, in `folders`, in `base`, and under -P, in that order."""

        def named(letter: str) -> list[Path]:
            return [paths.resolve(switches[letter], base)] if letter in switches else []

        search = [*named(CONFIG_PATH.letter), *folders, base, *named(COMMON_PATH.letter)]
        return cls(command, dict(switches), Files(search, unsaved))

    @property
    def program(self) -> Program:
        return registry.PROGRAMS[self.command]

    def compile(self, compilation: Compilation | None = None) -> object:
        """The stage. Raises with every error; warnings are left in `compilation`."""
        compilation = compilation or Compilation()
        compilation.files = self.files
        if name := self.switches.get(CHARACTERS.letter):
            table = compilation.open(name, Code.OPEN_CHARACTER_FILE)
            compilation.characters = characters.LANGUAGE.compile(table, compilation)
        control = compilation.open(self.switches[CONTROL.letter])
        return self.program.language.compile(control, compilation)

    @cached_property
    def key(self) -> str:
        """Changes whenever the result might. To be asked only after `compile`."""
        return digest_of(self.key_without_files, self.files.digest())

    @property
    def key_without_files(self) -> str:
        return digest_of(engine_digest(), self.command, repr(sorted(self.switches.items())))


def digest_of(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="surrogatepass")).hexdigest()


@cache
def engine_digest() -> str:
    """So that a new version of a program, which may correct a result, makes its files stale."""
    total = hashlib.sha256()
    for module in sorted(Path(__file__).parent.rglob("*.py"), key=Path.as_posix):
        total.update(module.read_bytes().replace(b"\r\n", b"\n"))
    return total.hexdigest()
