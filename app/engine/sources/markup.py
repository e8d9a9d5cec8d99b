"""Reading XML that others wrote: no entity is resolved, and nothing is fetched."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from app.engine import textfile

_PROLOGUE = re.compile(r"\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>", re.S | re.I)
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)[\s/>]")


class DamageError(Exception):
    """The file cannot be read any further. The argument says why, as a sentence."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.cause, self.line = cause, line


def root_name(head: bytes) -> str:
    """The name of the outermost element, without its prefix; "" if this is no markup."""
    if not head.lstrip(b"\0\t\n\r \xef\xbb\xbf\xfe\xff").startswith(b"<"):
        return ""
    # Names are ASCII, so this serves for every encoding.
    text, at = head.replace(b"\0", b"").decode("ascii", "ignore"), 0
    while skipped := _PROLOGUE.match(text, at):
        at = skipped.end()
    found = _START_TAG.match(text, at)
    return found[1] if found else ""


def elements(file: Path, name: str) -> Iterator[Element]:
    """Each element of this name, one at a time. Tags come without their namespace."""
    # It brings in much of the standard library, which work on plain text does not need.
    from defusedxml import DefusedXmlException, ElementTree

    with file.open("rb") as stream:
        try:
            for _, element in ElementTree.iterparse(stream):
                element.tag = element.tag.rpartition("}")[2]
                if element.tag == name:
                    yield element
                    element.clear()
        except ParseError as error:
            raise DamageError("The XML is damaged or incomplete.", error.position[0]) from error
        except DefusedXmlException as error:
            raise DamageError("The XML defines entities, which are not read.") from error
        except (LookupError, ValueError) as error:
            raise DamageError("The XML's encoding cannot be read. Save it as UTF-8.") from error


def clean(text: str) -> str:
    return " ".join(textfile.normalise(text).split())
