"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from pathlib import Path

from app import __version__
from app.cli import convert, erl2db, isis, printing, report, restore, review
from app.engine import registry
from app.engine.crew import MOST_JOBS
from app.engine.marc import formats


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
    sub.add_argument("--status", choices=("ok", "review"), default="", help="only such cards")
    sub.add_argument("--drawer", default="", metavar="NAME", help="only the cards of this drawer")
    sub.add_argument("--id", action="append", default=[], help="only this card; may be repeated")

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
    review.declare(command)
    report.declare(command)
    restore.declare(command)
    convert.declare(command)
    erl2db.declare(command)
    isis.declare(command)
    printing.declare(command)
    return top


def _build_options(sub: ArgumentParser) -> None:
    sub.add_argument("--jobs", type=_jobs, metavar="N", help="processes to use; else one a core")
    sub.add_argument(
        "--scheduler", default="", metavar="ADDRESS", help="send the work to this Dask cluster"
    )
    sub.add_argument("--force", action="store_true", help="rebuild everything")


def _jobs(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MOST_JOBS:
        raise ArgumentTypeError(f"must be a whole number from 1 to {MOST_JOBS}")
    return int(text)


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("must be NAME=VALUE")
    return name, value
