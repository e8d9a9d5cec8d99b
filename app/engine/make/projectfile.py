"""project.mak: reading it, and writing it in the guide's format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import cast

from lark import Token

from app.engine import paths, switches
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.make.dependency import Dependency, FileSet, in_order

NAME = "project.mak"

_ENTRIES = {
    "ProgPath": "The folder of outside programs.",
    "CommonPath": "The folder of files that projects share.",
    "ProjPath": "The project's folder. Sources and targets are named from here.",
    "ConfigPath": "The folder of the control files.",
    "DepOrder": "The order of the values in each Dep line.",
    "Dep": "One dependency, or one more switch of the dependency with the same ID.",
}
_COLUMNS = {
    "fldProjectID": "The project's number; not used.",
    "fldDependencyID": "Lines with the same ID are one dependency.",
    "fldSourcePath": "The folder of the files to read.",
    "fldSourceExt": "The extension of the files to read; * stands for any.",
    "fldTargetPath": "The folder of the files to make.",
    "fldTargetExt": "The extension of the files to make.",
    "fldCommand": "The program.",
    "fldParameters": "Switches, as on a command line.",
    "fldIntroducer": "The start of one more switch, such as -c.",
    "fldParameter": "The rest of that switch.",
    "fldDate": "The day of the last change; not used.",
    "fldTime": "The time of the last change; not used.",
}
_NEEDED = ("fldSourcePath", "fldSourceExt", "fldTargetPath", "fldTargetExt", "fldCommand")

_SYNTAX = Syntax(
    r"""
    start: (entry | broken | _NL)*
    entry: NAME "=" _value ("," _NL* _value)* _NL
    _value: STRING | NAME
    broken: ERROR _NL
    """,
    lines=True,
)


@dataclass(frozen=True)
class ProjectFile:
    """The paths are as written. `locate` says where they lead."""

    path: Path
    dependencies: Sequence[Dependency]
    project_path: str = "."
    config_path: str = ""
    common_path: str = ""
    program_path: str = ""

    @property
    def folder(self) -> Path:
        """ProjPath; where that is gone, as in a project from another machine, this file's own."""
        named = paths.resolve(self.project_path, self.path.parent)
        return (named if named.is_dir() else self.path.parent).resolve()

    def locate(self, written: str) -> Path:
        """A path below ProjPath is followed from where the project is now."""
        path, project = PureWindowsPath(written), PureWindowsPath(self.project_path)
        if project.anchor and path.is_relative_to(project):
            written = str(path.relative_to(project))
        return paths.resolve(written, self.folder)


def translate(source: Source, compilation: Compilation) -> ProjectFile | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    known = {name.casefold(): name for name in _ENTRIES}
    entries: dict[str, list[Node]] = {name: [] for name in _ENTRIES}
    for node in tree.find_data("entry"):
        name = cast(Token, node.children[0])
        if name.casefold() not in known:
            compilation.undefined(source, name, "entry", name, _ENTRIES)
            continue
        nodes = entries[known[name.casefold()]]
        if nodes and name.casefold() != "dep":
            compilation.error(source, name, Code.DUPLICATE, f'"{name}" is given twice.')
        nodes.append(node)

    def folder(name: str) -> str:
        return _text(_values(entries[name][0])[0], source, compilation) if entries[name] else ""

    columns = _columns(entries["DepOrder"], source, compilation)
    dependencies = _dependencies(entries["Dep"], columns, source, compilation) if columns else []
    try:
        dependencies = in_order(dependencies)
    except FacitError as error:
        compilation.diagnostics.extend(error.diagnostics)
    return ProjectFile(
        Path(source.path),
        dependencies,
        folder("ProjPath") or ".",
        *map(folder, ("ConfigPath", "CommonPath", "ProgPath")),
    )


def _values(node: Node) -> list[Token]:
    return cast(list[Token], node.children[1:])


def _text(token: Token, source: Source, compilation: Compilation) -> str:
    text = strings.literal(token, source, compilation) if token.type == "STRING" else str(token)
    if "\0" in text:
        compilation.error(source, token, Code.INVALID_VALUE, "This value holds a null character.")
    return text


def _columns(nodes: list[Node], source: Source, compilation: Compilation) -> list[str]:
    if not nodes:
        return list(_COLUMNS)
    known = {name.casefold(): name for name in _COLUMNS}
    columns = []
    for token in _values(nodes[0]):
        name = _text(token, source, compilation)
        if name.casefold() not in known:
            compilation.undefined(source, token, "field", name, _COLUMNS)
        columns.append(known.get(name.casefold(), ""))
    if missing := [name for name in _NEEDED if name not in columns]:
        compilation.error(source, nodes[0], Code.SYNTAX, f"DepOrder lacks {', '.join(missing)}.")
        return []
    return columns


def _dependencies(
    nodes: list[Node], columns: list[str], source: Source, compilation: Compilation
) -> list[Dependency]:
    found: dict[str, Dependency] = {}
    for node in nodes:
        values = [_text(token, source, compilation) for token in _values(node)]
        if len(values) != len(columns):
            message = f"This line has {len(values)} values, and DepOrder names {len(columns)}."
            compilation.error(source, node, Code.SYNTAX, message)
            continue
        new = _dependency(dict(zip(columns, values, strict=True)), node, source)
        old = found.get(new.id, new)
        if (old.command, old.source, old.target) != (new.command, new.source, new.target):
            message = f"Dependency {new.id} has another program, source or target further up."
            compilation.error(source, node, Code.DUPLICATE, message)
        found[new.id] = replace(
            old,
            switches={**old.switches, **new.switches},
            arguments=tuple(dict.fromkeys(old.arguments + new.arguments)),
        )
    return list(found.values())


def _dependency(row: dict[str, str], node: Node, source: Source) -> Dependency:
    words = switches.split(row.get("fldParameters", ""))
    if extra := row.get("fldIntroducer", "") + row.get("fldParameter", ""):
        words.append(extra)
    arguments, given = switches.parse(words)
    span = source.span(node)
    return Dependency(
        row.get("fldDependencyID") or f"line {span.line}",
        re.sub(r"\.EXE$", "", row["fldCommand"].upper()),
        FileSet(row["fldSourcePath"], row["fldSourceExt"].lstrip(".")),
        FileSet(row["fldTargetPath"], row["fldTargetExt"].lstrip(".")),
        given,
        tuple(arguments),
        source.path,
        span,
    )


def render(title: str, project: ProjectFile) -> str:
    lines = [
        f"// {NAME} of {' '.join(title.split())}",
        "// Written at each Execute. Change the chain in the workbench, and not here.",
        "",
        f"ProgPath={strings.quoted(project.program_path)}",
        f"CommonPath={strings.quoted(project.common_path)}",
        f"ProjPath={strings.quoted(project.project_path)}",
        f"ConfigPath={strings.quoted(project.config_path)}",
        "",
        f"DepOrder={', '.join(_COLUMNS)}",
        "",
    ]
    for step in project.dependencies:
        given = [f"-{letter}{value}" for letter, value in step.switches.items()]
        values = (
            *("1", step.id, step.source.folder, step.source.extension),
            *(step.target.folder, step.target.extension, step.command),
            *(switches.join([*step.arguments, *given]), "", "", "", ""),
        )
        lines.append(f"Dep={', '.join(map(strings.quoted, values))}")
    return "\n".join(lines) + "\n"


LANGUAGE = Language(
    "fmake",
    "Project file",
    translate,
    tuple(Symbol(name, "keyword", help) for name, help in (_ENTRIES | _COLUMNS).items()),
    (".mak",),
)
