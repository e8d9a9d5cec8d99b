"""Where the files that ship with the workbench are."""

from pathlib import Path

FOLDER = Path(__file__).parent


def _shipped(name: str) -> Path:
    # A wheel holds these folders here; a checkout has them at its top.
    return FOLDER / name if (FOLDER / name).is_dir() else FOLDER.parents[1] / name


TEMPLATES = _shipped("projects_template")
DOCS = _shipped("docs")
