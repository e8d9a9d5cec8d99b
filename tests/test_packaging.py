import ast
import re
import sys
import tomllib
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Qt's bindings pin their own half to the same version.
PARTS = {"shiboken6": "PySide6"}


def plain(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def imported_packages():
    for path in (*ROOT.glob("app/**/*.py"), *ROOT.glob("facit/**/*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    declared = {plain(each) for each in project["dependencies"] + extras["ocr"] + extras["cluster"]}
    owners = metadata.packages_distributions()
    libraries = set(imported_packages()) - sys.stdlib_module_names - {"app", "facit"}
    assert "lark" in libraries
    undeclared = {
        name
        for name in libraries
        if not declared & {plain(owner) for owner in owners.get(PARTS.get(name, name), [name])}
    }
    assert not undeclared
