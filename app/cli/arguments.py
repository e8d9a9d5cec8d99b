"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Callable
from pathlib import Path

from app import __version__
from app.engine import registry
from app.engine.crew import MOST_JOBS
from app.engine.isis import fst
from app.engine.marc import formats

ERL2DB_SUMMARY = "Turn downloads from SilverPlatter databases into a dBase import file."

_Command = Callable[..., ArgumentParser]


def parser() -> ArgumentParser:
    """Each command sets `handler` to "module:function". Its module is imported only if needed."""
    programs = "\n".join(
        f"  {program.name.lower():<12}{program.summary}" for program in registry.PROGRAMS.values()
    )
    top = ArgumentParser(
        prog="facit",
        description="Turns catalogue cards into UNIMARC. With no command, opens the window.",
        epilog=f"single programs (facit PROGRAM -? shows their switches):\n{programs}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"Facit Workbench {__version__}")
    top.set_defaults(handler="window:open_window", project=None)
    commands = top.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, handler: str, summary: str, *, project: bool = True) -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(handler=handler)
        if project:
            sub.add_argument("project", type=Path, metavar="PROJECT", help="the project's folder")
        return sub

    for declare in (_projects, _review, _report, _restore, _convert, _erl2db, _isis, _printing):
        declare(command)
    return top


def _projects(command: _Command) -> None:
    command("open", "window:open_window", "Open the window on a project, or on a file of records.")

    sub = command("new", "projects:new", "Make a project from a template.")
    sub.add_argument("--template", required=True, metavar="NAME", help="see `facit templates`")
    sub.add_argument("--samples", action="store_true", help="add the template's sample cards")
    sub.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set one of the library's own values, such as Country=CH",
    )

    command("templates", "projects:list_templates", "List the templates.", project=False)

    summary = "Make a project from a project.mak of the old shell."
    sub = command("import", "projects:import_project", summary, project=False)
    sub.add_argument("file", type=Path, metavar="OLD.MAK")
    sub.add_argument("project", type=Path, metavar="PROJECT", help="the new project's folder")

    sub = command("add", "projects:add", "Copy files or folders of cards into a project.")
    sub.add_argument("paths", type=Path, nargs="+", metavar="PATH")
    sub.add_argument("--encoding", default="", help="of text that is not Unicode; else guessed")

    sub = command("drawers", "projects:manage_drawers", "List or change what was added.")
    sub.add_argument(
        "--encoding", nargs=2, metavar=("DRAWER", "ENCODING"), help='set it; "auto" guesses again'
    )
    sub.add_argument("--remove", metavar="DRAWER", help="take a drawer out of the project")

    sub = command("run", "projects:run", "Execute: rebuild what is out of date.")
    _build_options(sub)
    sub.add_argument(
        "--upto", default="", metavar="STAGE", help="stop after this stage: a program or a number"
    )

    command("cards", "projects:cards", "Print each card as a line of JSON.")

    sub = command("export", "projects:export", "Write the records to a file.")
    sub.add_argument("out", type=Path, metavar="OUT")
    sub.add_argument(
        "--to",
        default="",
        metavar="FORMAT",
        help=f"{', '.join(formats.FORMATS)}; else by OUT's ending",
    )
    sub.add_argument(
        "--encoding", default="", metavar="E", help="the character set, or a CMAP control file"
    )
    records_as = sub.add_mutually_exclusive_group()
    records_as.add_argument("--marc21", action="store_true", help="convert the records to MARC 21")
    records_as.add_argument(
        "--table", default="", metavar="FILE", help="convert the records by this table"
    )
    _selection_options(sub)

    sub = command("check", "projects:check", "List the errors in a control file.", project=False)
    sub.add_argument("file", type=Path, metavar="FILE")
    sub.add_argument(
        "--as", dest="language", default="", metavar="LANGUAGE", help=", ".join(registry.LANGUAGES)
    )

    sub = command("fmake", "projects:fmake", "Run a project.mak.", project=False)
    sub.add_argument("file", type=Path, metavar="PROJECT.MAK")
    sub.add_argument("-?", action="help", help="the same as -h")
    sub.add_argument(
        "--trust", action="store_true", help="let it run outside programs and write anywhere"
    )
    _build_options(sub)


def _review(command: _Command) -> None:
    sub = command("correct", "review:correct", "Correct a card's text or its fields.")
    sub.add_argument("id", metavar="ID")
    sub.add_argument("--text", type=Path, metavar="FILE", help="the card's whole text, in UTF-8")
    sub.add_argument(
        "--field",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="repeat it for more fields or values; NAME= removes the field",
    )

    sub = command("approve", "review:approve", "Approve cards as they come out now.")
    sub.add_argument("ids", nargs="+", metavar="ID")

    sub = command("exclude", "review:exclude", "Keep cards out of the records.")
    sub.add_argument("ids", nargs="+", metavar="ID")

    sub = command("history", "review:show_history", "List what was done to cards in review.")
    sub.add_argument("id", nargs="?", default="", metavar="ID", help="else each card's last state")
    sub.add_argument("--restore", type=int, metavar="N", help="go back to state N; 0 is as read")

    sub = command("score", "review:show_score", "Score the grammars on the approved cards.")
    sub.add_argument("--json", action="store_true", help="print JSON in place of the table")


def _report(command: _Command) -> None:
    sub = command("report", "report:report", "Save the overview as an HTML report.")
    sub.add_argument("out", type=Path, metavar="OUT.html")


def _restore(command: _Command) -> None:
    sub = command("restore", "restore:run", "Replace a damaged project.db by its backup.")
    choice = sub.add_mutually_exclusive_group()
    choice.add_argument("--list", action="store_true", help="only list the backups")
    choice.add_argument(
        "--backup", type=int, metavar="N", help="take this one, even if nothing is damaged"
    )


def _convert(command: _Command) -> None:
    summary = "Write a file of records in another format or character set."
    sub = command("convert", "convert:convert", summary, project=False)
    sub.add_argument("source", type=Path, metavar="IN")
    sub.add_argument("target", type=Path, metavar="OUT")
    readable = ", ".join(formats.READABLE)
    for switch, name, metavar, text in (
        ("--from", "source_format", "FORMAT", f"{readable}; else detected"),
        ("--to", "target_format", "FORMAT", f"{', '.join(formats.FORMATS)}; else by OUT's ending"),
        ("--encoding", "encoding", "ENCODING", "of IN; else detected"),
        ("--to-encoding", "target_encoding", "ENCODING", "of OUT; else UTF-8"),
        ("--table", "table", "FILE", "a conversion table, or the name of one or of a profile"),
    ):
        sub.add_argument(switch, dest=name, default="", metavar=metavar, help=text)


def _erl2db(command: _Command) -> None:
    """Only for the list of commands: `erl2db.run` reads the options, as argparse exits with 2."""
    command("erl2db", "", ERL2DB_SUMMARY, project=False)


def _isis(command: _Command) -> None:
    isis = command("isis", "", "Work on a CDS/ISIS database, with no project.", project=False)
    actions = isis.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def action(name: str, handler: str, summary: str) -> ArgumentParser:
        sub = actions.add_parser(name, help=summary, description=summary)
        sub.set_defaults(handler=f"isis:{handler}")
        sub.add_argument("database", type=Path, metavar="DATABASE", help="a .mst or .iso file")
        sub.add_argument("--mfn", type=_whole, metavar="N", help="only the record of this number")
        sub.add_argument("--encoding", default="", metavar="E", help="of DATABASE; else detected")
        return sub

    sub = action("format", "format_records", "Print the records in a format.")
    sub.add_argument("--pft", required=True, metavar="TEXT", help="a format, or @FILE.pft")
    sub.add_argument("--width", type=_whole, default=0, metavar="W", help="0 does not wrap")
    sub = action(
        "keys", "print_keys", "Print the keys that a field selection table gives the records."
    )
    sub.add_argument("--fst", metavar="TEXT", help="a table, or @FILE.fst; else DATABASE's own")
    sub.add_argument("--stopwords", metavar="FILE", help='"" for none; else the .stw of the .fst')
    sub.add_argument("--key-length", type=int, choices=(30, 60), default=fst.KEY_LENGTH)


def _printing(command: _Command) -> None:
    sub = command("print", "printing:print_records", "Print the records with a CDS/ISIS format.")
    sub.add_argument("format", metavar="FORMAT.pft", help="in the project's config, or a path")
    sub.add_argument("out", type=Path, metavar="OUT", help="a .txt or .html file")
    sub.add_argument("--sort", default="", metavar="FORMAT.pft", help="sort by this format's text")
    sub.add_argument("--cards", action="store_true", help="one record a card, and not a list")
    sub.add_argument("--width", type=_width, metavar="W", help="of plain text; 0 does not wrap")
    _selection_options(sub)


def _build_options(sub: ArgumentParser) -> None:
    sub.add_argument("--jobs", type=_jobs, metavar="N", help="processes to use; else one a core")
    sub.add_argument(
        "--scheduler", default="", metavar="ADDRESS", help="send the work to this Dask cluster"
    )
    sub.add_argument("--force", action="store_true", help="rebuild everything")


def _selection_options(sub: ArgumentParser) -> None:
    sub.add_argument("--status", choices=("ok", "review"), default="", help="only such cards")
    sub.add_argument("--drawer", default="", metavar="NAME", help="only the cards of this drawer")
    sub.add_argument("--id", action="append", default=[], help="only this card; may be repeated")


def _whole(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise ArgumentTypeError("must be a whole number from 0 to 999999999")
    return int(text)


def _width(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError("must be a whole number, 0 or more")
    return int(text)


def _jobs(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MOST_JOBS:
        raise ArgumentTypeError(f"must be a whole number from 1 to {MOST_JOBS}")
    return int(text)


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("must be NAME=VALUE")
    return name, value
