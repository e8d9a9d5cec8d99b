"""The commands that work on a project."""

import sys
from argparse import Namespace
from dataclasses import replace
from itertools import islice
from pathlib import Path

import msgspec

from app.cli.terminal import Terminal
from app.engine import paths
from app.engine.diagnostics import Span
from app.engine.wording import count
from app.workspace import drawers, execution, layout
from app.workspace import export as exporting
from app.workspace.editing import checking
from app.workspace.index import Index, Query
from app.workspace.project import Project
from app.workspace.projects import creation, old_project, templates

_CAUSES_SHOWN = 5


def new(args: Namespace, terminal: Terminal) -> int:
    template = templates.find(args.template)
    project = creation.create(args.project, template, values=dict(args.set), samples=args.samples)
    terminal.say(f"Made {project.folder} from the template {template.name}.")
    terminal.say(f"Your library's own values are in {layout.CONFIG}/{layout.LIBRARY_VALUES}.")
    return 0


def list_templates(args: Namespace, terminal: Terminal) -> int:
    usable, faults = templates.available()
    for template in usable:
        print(f"{template.name:<15} {template.title}")
    for fault in faults:
        terminal.say(fault)
    return 0


def import_project(args: Namespace, terminal: Terminal) -> int:
    imported = old_project.import_project(args.file, args.project, listen=terminal)
    for note in imported.notes:
        terminal.say(note)
    terminal.say(f"Made {imported.project.folder} from {args.file}.")
    return 0


def add(args: Namespace, terminal: Terminal) -> int:
    given = [Path(name) for name in paths.expanded(map(str, args.paths))]
    added = drawers.add(Project.open(args.project), given, args.encoding, terminal)
    for message in (*added.warnings, added):
        terminal.say(message)
    return 0


def manage_drawers(args: Namespace, terminal: Terminal) -> int:
    project = Project.open(args.project)
    if args.remove:
        terminal.say(f"Its files are kept in {drawers.remove(project, args.remove)}.")
    if args.encoding:
        name, encoding = args.encoding
        drawers.set_encoding(project, name, "" if encoding == "auto" else encoding)
    for drawer in drawers.listing(project):
        encoding = drawer.encoding or (f"{drawer.guess} (guessed)" if drawer.guess else "Unicode")
        print(f"{drawer.name}\t{count(drawer.files, 'file')}\t{encoding}")
    return 0


def run(args: Namespace, terminal: Terminal) -> int:
    project = Project.open(args.project)
    summary = execution.execute(
        project,
        jobs=args.jobs,
        force=args.force,
        upto=args.upto,
        scheduler=args.scheduler,
        listen=terminal,
    )
    terminal.say(summary)
    for cause, cards in islice(summary.causes.items(), _CAUSES_SHOWN):
        terminal.say(f"{cards:>9,}  {cause}")
    return 0


def fmake(args: Namespace, terminal: Terminal) -> int:
    execution.fmake(
        args.file,
        jobs=args.jobs,
        force=args.force,
        trusted=args.trust,
        scheduler=args.scheduler,
        listen=terminal,
    )
    return 0


def cards(args: Namespace, terminal: Terminal) -> int:
    with Index(Project.open(args.project).folder) as index:
        if not index.parts():
            terminal.say("There are no cards yet: `facit add` brings them, `facit run` reads them.")
        for outcome in index.outcomes():
            sys.stdout.buffer.write(_on_one_line(msgspec.json.encode(outcome.as_json())))
    return 0


def _on_one_line(line: bytes) -> bytes:
    """JSON allows these characters in a string, but many readers end a line at them."""
    for character in "\x85\u2028\u2029":
        line = line.replace(character.encode(), b"\\u%04x" % ord(character))
    return line + b"\n"


def export(args: Namespace, terminal: Terminal) -> int:
    selection = exporting.Selection(Query(status=args.status, drawer=args.drawer), tuple(args.id))
    project = Project.open(args.project)
    result = exporting.export(
        project,
        args.out,
        args.to,
        selection=selection,
        encoding=args.encoding,
        table=exporting.MARC21_TABLE if args.marc21 else args.table,
        listen=terminal,
    )
    terminal.say(result)
    return 0


def check(args: Namespace, terminal: Terminal) -> int:
    found = checking.check(args.file, args.language)
    for diagnostic in found:
        file, span = diagnostic.file or str(args.file), diagnostic.span or Span(0, 0, 1, 1)
        print(replace(diagnostic, file=file, span=span))
    return int(any(diagnostic.is_error for diagnostic in found))
