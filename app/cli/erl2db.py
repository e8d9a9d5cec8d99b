"""`facit erl2db`. It keeps the options and the exit codes of the original program."""

import getopt
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

from app.cli.arguments import ERL2DB_SUMMARY
from app.cli.terminal import Terminal
from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, UsageError, file_errors
from app.engine.erl import statistics
from app.engine.erl.conversion import Address, Conversion, Row, parts_of
from app.engine.erl.profile import FILE_NAME, Profile
from app.engine.wording import printable
from app.workspace import faults
from app.workspace.erl import address_editor, erl2db

_HELP = f"""\
usage: facit erl2db [-ahdDeirRsSvV] [-E EDITOR] [-o OUT] [--] [FILE...]

{ERL2DB_SUMMARY}
Without files it reads standard input. The profile {FILE_NAME} says what is written.

  -a         show who wrote the program
  -h         show this help
  -d, -D     show details for debugging
  -e         edit each address that has too many fields; -ee: edit every address
  -i         ask before each file
  -r, -R     show the number of the last record that was converted
  -s, -S     show the grand total; -ss: each record's statistics too
  -v, -V     show each file's name; -vv: record numbers; -vvv: labels; -vvvv: contents
  -E EDITOR  the editor, with %s for the file if that is not last; implies -e
  -o OUT     the output file; else standard output
  --         the end of the options

Of each pair, the small letter writes to standard output and the capital to standard error.
Exit status: 0 done, 1 wrong usage, 2 could not be done, 3 interrupted, 4 internal error."""
_AUTHOR = "erl2db was written by M.J. Moene in 1996. This is Facit Workbench's own version of it."
_STANDARD_INPUT = "-"


class Status(IntEnum):
    DONE = 0
    USAGE = 1
    FAILED = 2
    INTERRUPTED = 3
    INTERNAL = 4


@dataclass
class _Channel:
    """One kind of message: how much of it is wanted, and where."""

    level: int = 0
    is_on_stderr: bool = False

    def say(self, lines: Iterable[str], level: int = 1) -> None:
        if self.level >= level:
            stream = sys.stderr if self.is_on_stderr else sys.stdout
            for line in lines:
                print(printable(line), file=stream)


@dataclass
class _Options:
    channels: dict[str, _Channel] = field(default_factory=lambda: {c: _Channel() for c in "drsv"})
    letters: str = ""
    editor: str = ""
    output: str = ""
    files: list[str] = field(default_factory=list)


def run(words: Sequence[str], terminal: Terminal) -> int:
    try:
        options = _parse(words)
        if shown := [text for c, text in (("a", _AUTHOR), ("h", _HELP)) if c in options.letters]:
            print(*shown, sep="\n")
        else:
            _Run(options, terminal).run()
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except KeyboardInterrupt:
        terminal.say("Stopped.")
        return Status.INTERRUPTED
    except Exception as error:
        found = faults.explain(error)
        for diagnostic in found:
            terminal(diagnostic)
        if isinstance(error, UsageError):
            return Status.USAGE
        return Status.INTERNAL if found[0].code is Code.INTERNAL else Status.FAILED
    return Status.DONE


def _parse(words: Sequence[str]) -> _Options:
    try:
        given, files = getopt.gnu_getopt(list(words), "ahdDeirRsSvVE:o:", ["help"])
    except getopt.GetoptError as error:
        fault = "needs a value" if error.opt in ("E", "o") else "is not an option of erl2db"
        message = f"{'-' if len(error.opt) == 1 else '--'}{error.opt} {fault}."
        raise UsageError.of(Code.INVALID_SWITCH, message, hint="-h lists the options.") from None
    options = _Options(files=paths.expanded(files))
    for option, value in given:
        letter = option.lstrip("-")[0]
        options.letters += letter
        if channel := options.channels.get(letter.lower()):
            channel.level, channel.is_on_stderr = channel.level + 1, letter.isupper()
        elif letter in "Eo" and not value.strip():
            raise UsageError.of(Code.INVALID_SWITCH, f"{option} needs a value.")
        elif letter == "E":
            options.editor = value
        elif letter == "o":
            options.output = value
    return options


class _Run:
    def __init__(self, options: _Options, terminal: Terminal) -> None:
        self._options, self._terminal = options, terminal
        self._debug, self._counter, self._statistics, self._verbose = options.channels.values()
        self._editing = options.letters.count("e") or int(bool(options.editor))
        self._editor = address_editor.command_for(options.editor) if self._editing else []

    def run(self) -> None:
        options = self._options
        path = erl2db.find_profile(Path())
        profile = erl2db.load_profile(path, self._terminal) if path else Profile()
        self._debug.say([f"profile: {path or 'none'}", *map(str, profile.output)])
        if not profile.output:
            lack = "The profile has no [Output] fields" if path else "There is no profile"
            self._warn(
                Code.NO_CONTROL_FILE, f"{lack}, so no records are written.", path or FILE_NAME
            )
        if self._editing and not self._editor:
            self._warn(Code.SPAWN, "No address can be edited: name an editor with -E or in EDITOR.")
        conversion = Conversion(profile, self._terminal, self._edit)
        with ExitStack() as stack:
            write: Callable[[bytes], object] = _print
            if options.output and profile.output:
                inputs = [*map(Path, options.files), *filter(None, [path])]
                write = stack.enter_context(erl2db.writing(Path(options.output), inputs))
            try:
                for row in self._rows(conversion):
                    if profile.output:
                        write(erl2db.line_of(row.text))
                    self._report(row, profile)
            finally:
                self._counter.say([str(conversion.totals.records)])
        self._statistics.say(conversion.totals.report(profile.statistics or ["File", "Record"]))

    def _rows(self, conversion: Conversion) -> Iterator[Row]:
        for given in self._options.files or [_STANDARD_INPUT]:
            name = "stdin" if given == _STANDARD_INPUT else paths.readable(given)
            if "i" in self._options.letters and given != _STANDARD_INPUT and not self._wants(name):
                continue
            self._verbose.say([name])
            with _readable_twice(given) as file:
                yield from conversion.rows(file, name)

    def _wants(self, name: str) -> bool:
        while True:
            self._terminal.say(f"Convert {name}? Answer y (yes), n (no) or q (quit).")
            answer = self._terminal.input()
            if answer is None:
                raise FacitError.of(Code.READ_INPUT, "-i asks about each file, and got no answer.")
            letter = answer.strip().lower()[:1]
            if letter == "q":
                raise KeyboardInterrupt
            if letter in ("y", "n"):
                return letter == "y"

    def _report(self, row: Row, profile: Profile) -> None:
        fields, level = row.record.fields, self._verbose.level
        self._debug.say(f"line {each.line}: {each.label} = {each.text}" for each in fields)
        shown = (f"[{each.label}]" + (f"[{each.text}]" if level > 3 else "") for each in fields)
        self._verbose.say([f"{''.join(shown) if level > 2 else ''}[{row.number}]"], 2)
        lines = statistics.of_record(row.number, row.tallies, row.is_edited, profile.statistics)
        self._statistics.say([*lines, ""], 2)
        if self._counter.level and self._counter.is_on_stderr and sys.stderr.isatty():
            print(row.number, end="\r", file=sys.stderr, flush=True)

    def _edit(self, address: Address) -> str | None:
        if not self._editor or not (address.overflows or self._editing > 1):
            return None
        room = f"{address.fields} lines of {address.width} characters"
        self._terminal.say(f"Record {address.number}: the address has room for {room}.")
        text = address_editor.edit(self._editor, address.text)
        if text is None:
            message = f"The editor failed, so the address of record {address.number} is unchanged."
            self._warn(Code.PROGRAM_FAILED, message)
        elif len(parts_of(text)) > address.fields:
            message = f"The address of record {address.number} still has too many lines."
            self._warn(Code.LIMIT, f"{message} Only the first {address.fields} are written.")
        return text

    def _warn(self, code: Code, message: str, file: Path | str = "") -> None:
        self._terminal(Diagnostic(code, message, str(file), severity=Severity.WARNING))


def _print(line: bytes) -> None:
    # Messages may share standard output with the records, and must keep their place among them.
    sys.stdout.flush()
    sys.stdout.buffer.write(line)


@contextmanager
def _readable_twice(given: str) -> Iterator[Path]:
    """An encoding is told from the whole text, so what comes through a pipe is put in a file."""
    if given != _STANDARD_INPUT and Path(given).is_file():
        yield Path(given)
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "download")
        with ExitStack() as stack, file_errors(Code.OPEN_INPUT, "opened", given):
            is_piped = given == _STANDARD_INPUT
            source = sys.stdin.buffer if is_piped else stack.enter_context(Path(given).open("rb"))
            shutil.copyfileobj(source, stack.enter_context(copy.open("wb")))
        yield copy
