"""What the registry knows about a program."""

from dataclasses import dataclass
from enum import StrEnum

from app.engine.codes import Code
from app.engine.language.compilation import Language


class Kind(StrEnum):
    """The kinds of file that pass between programs."""

    TEXT = "text"
    CARDS = "cards"
    RECORDS = "records"


class Takes(StrEnum):
    """What follows a switch's letter."""

    TEXT = "text"
    NUMBER = "number"
    ENCODING = "encoding"
    FILE = "file to read"
    NEW_FILE = "file to write"
    FOLDER = "folder"


@dataclass(frozen=True, slots=True)
class Switch:
    letter: str
    title: str
    takes: Takes
    help: str
    # The error for leaving the switch without a value.
    missing: Code = Code.INVALID_SWITCH
    required: bool = False


CONTROL = Switch(
    "c",
    "Control file",
    Takes.FILE,
    "Says what the program is to do.",
    Code.NO_CONTROL_FILE,
    required=True,
)
CHARACTERS = Switch(
    "C",
    "Character definition file",
    Takes.FILE,
    "Maps the character numbers of old control files to Unicode.",
    Code.NO_CHARACTER_FILE,
)
ERRORS = Switch("E", "Error file", Takes.NEW_FILE, "Gets the messages, in place of the screen.")
LOG = Switch("L", "Log file", Takes.NEW_FILE, "Gets a line for each run.")
MESSAGES = Switch("M", "Message file", Takes.FILE, "Adds your own wording to each error code.")
COMMON_PATH = Switch("P", "Common folder", Takes.FOLDER, "Holds files that projects share.")
CONFIG_PATH = Switch("p", "Configuration folder", Takes.FOLDER, "Holds the control files.")
REPORT = Switch(
    "r",
    "Report file",
    Takes.NEW_FILE,
    "Gets a list of the characters that the table lacks.",
    Code.NO_REPORT_FILE,
    required=True,
)
COMMON_SWITCHES = (CONTROL, CHARACTERS, ERRORS, LOG, MESSAGES, COMMON_PATH, CONFIG_PATH)


@dataclass(frozen=True)
class Program:
    # In capitals, as project.mak has it.
    name: str
    # What the stage does, in two or three words.
    title: str
    summary: str
    reads: Kind
    writes: Kind
    # The usual extension of the files that it writes.
    extension: str
    # Compiles the control file: to a `Stage`, for all but W2INT.
    language: Language[object]
    own_switches: tuple[Switch, ...] = ()
    # Whether the text that it leaves counts as the card's own, which the user sees and corrects.
    settles_text: bool = False

    @property
    def switches(self) -> dict[str, Switch]:
        return {switch.letter: switch for switch in (CONTROL, *self.own_switches, *COMMON_SWITCHES)}
