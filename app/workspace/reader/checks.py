"""Validating a record that belongs to no project, by the rules of its own MARC format."""

from app.engine.marc.definitions import Definitions
from app.engine.marc.record import Record
from app.engine.marc.validation import LABEL, Finding, Validator
from app.workspace.reader import label

_MARC21_CODES = [position for position in label.positions("marc21") if position.codes]


class Checks:
    def __init__(self, flavour: str, definitions: Definitions) -> None:
        self._flavour, self._validator = flavour, Validator(definitions)

    def findings(self, record: Record) -> list[Finding]:
        found = self._validator.validate(record)
        if self._flavour == "unimarc":
            return found
        # The validator knows the label of UNIMARC alone.
        return _of_marc21_label(record.leader) + [one for one in found if one.tag != LABEL]


def _of_marc21_label(leader: str) -> list[Finding]:
    return [
        Finding(
            LABEL,
            "",
            f"Position {at} of the label ({position.name.lower()}) is not a code of MARC 21.",
            f'It is "{leader[at : at + 1]}".',
        )
        for position in _MARC21_CODES
        if leader[(at := position.start) : at + 1] not in position.codes
    ]
