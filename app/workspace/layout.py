"""The names of what a project's folder holds."""

from app.engine.make.targets import WORK_FOLDER

DATABASE = "project.db"
LOCK = ".lock"
CONFIG = "config"
SOURCES = "sources"
WORK = WORK_FOLDER
INDEX = f"{WORK}/index.db"
OUTPUT = "output"
RECORDS = f"{OUTPUT}/records.mrc"
# In config/: the library's own values.
LIBRARY_VALUES = "library.ctl"
