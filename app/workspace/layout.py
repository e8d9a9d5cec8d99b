"""The names of what a project's folder holds, and the place of the user's own data."""

import os
from pathlib import Path

import platformdirs

from app.engine.make.targets import KEPT_FOLDER
from app.engine.scratch import WORK_FOLDER

DATABASE = "project.db"
LOCK = ".lock"
BACKUPS = "backups"
CONFIG = "config"
SOURCES = "sources"
KEPT = KEPT_FOLDER
WORK = WORK_FOLDER
INDEX = f"{WORK}/index.db"
OUTPUT = "output"
RECORDS = f"{OUTPUT}/records.mrc"
# In config/: the library's own values.
LIBRARY_VALUES = "library.ctl"


def home() -> Path:
    named = os.environ.get("FACIT_HOME")
    return Path(named or platformdirs.user_data_dir("facit-workbench", appauthor=False))
