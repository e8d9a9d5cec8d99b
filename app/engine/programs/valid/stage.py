"""Applying the definitions and the checks to each record."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import msgspec

from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import either
from app.engine.marc import definitions, iso2709
from app.engine.marc.record import Record, RecordError, record_name
from app.engine.marc.validation import Finding, Validator
from app.engine.programs.ssub.patterns import TOO_SLOW
from app.engine.programs.valid import standard_numbers
from app.engine.programs.valid.checks import (
    Check,
    Consequence,
    Place,
    Presence,
    Spelling,
    quoted,
    subfields,
    without_marks,
    year_entered,
)
from app.engine.programs.valid.glance import Glance
from app.engine.stages import ByteStage, Findings

# Some systems write these between records, or after the last.
_PADDING = b"\r\n \x00\x1a"


class RecordChecker(ByteStage):
    def __init__(
        self,
        fields: definitions.Definitions,
        on_breach: Consequence,
        checks: Sequence[Check],
        presences: Sequence[Presence],
    ) -> None:
        self._fields, self._validator = fields, Validator(fields)
        self._on_breach, self._presences = on_breach, presences
        # By tag and subfield code. A check of a whole field is among those of each subfield.
        self._checks: dict[str, dict[str, list[Check]]] = defaultdict(dict)
        for place in {check.place for check in checks}:
            meant = (place, Place(place.tag))
            self._checks[place.tag][place.code] = [each for each in checks if each.place in meant]
        self.reads_rare_words = any(isinstance(check.test, Spelling) for check in checks)
        self._glance = Glance(fields, self._validator, self._checks, presences)

    def convert(self, data: bytes, findings: Findings) -> bytes:
        if self._glance.passes(data):
            return data
        *whole, rest = data.split(iso2709.RECORD_END)
        parts = [part + iso2709.RECORD_END for part in whole]
        if rest.strip(_PADDING):
            parts, rest = [*parts, rest], b""
        kept = []
        for number, part in enumerate(parts, 1):
            body = part.lstrip(_PADDING)
            record, checked, problems = self._checked(body)
            kept += [part[: len(part) - len(body)], checked]
            for problem in problems:
                name = f"{record_name(record, number)}: " if len(parts) > 1 else ""
                named = msgspec.structs.replace(problem, message=name + problem.message)
                findings.problems.append(named)
        return b"".join(kept) + rest

    def _checked(self, data: bytes) -> tuple[Record, bytes, list[Problem]]:
        try:
            record = iso2709.decode(data)
        except RecordError as error:
            unread = Consequence(Weight.FAILURE).problems(
                Code.INVALID_RECORD, "The record cannot be read, and was not checked.", str(error)
            )
            return Record("", []), data, unread
        problems: list[Problem] = []
        data, moved = standard_numbers.move_wrong(record, data)
        for tag, text in moved:
            cause = f"The {standard_numbers.NAMES[tag]} has a wrong check digit or length."
            detail = f"{quoted(text)} was moved to {tag} $z."
            problems += Consequence().problems(Code.INVALID_RECORD, cause, detail)
        for finding in self._validator.validate(record):
            problems += self._breach(finding)
        problems += self._implausible(record, _is_unicode(data))
        for presence in self._presences:
            if not presence.holds(record.fields):
                cause = f"The record has no {either(map(str, presence.places))}."
                problems += presence.otherwise.problems(Code.IMPLAUSIBLE, cause)
        if not problems:
            return record, data, problems
        has_failed = any(problem.weight is Weight.FAILURE for problem in problems)
        return record, b"" if has_failed else data, list(dict.fromkeys(problems))

    def _breach(self, finding: Finding) -> list[Problem]:
        consequence, definition = self._on_breach, self._fields.get(finding.tag)
        if definition and definition.line:
            consequence = replace(consequence, file=definitions.FILE_NAME, line=definition.line)
        detail = finding.message if consequence.wording else finding.detail
        return consequence.problems(Code.INVALID_RECORD, finding.cause, detail)

    def _implausible(self, record: Record, is_unicode: bool) -> list[Problem]:
        problems: list[Problem] = []
        entered = _year_entered(record)
        for field in record.fields:
            if (by_code := self._checks.get(field.tag)) is None:
                continue
            for code, written in subfields(field):
                for check in by_code.get(code) or by_code.get("") or ():
                    test = check.test
                    if not is_unicode and test.reads_letters and not written.isascii():
                        continue
                    try:
                        faults = test.faults(
                            without_marks(written) if is_unicode else written, entered
                        )
                    except TimeoutError:
                        unsure = replace(check.otherwise, weight=Weight.DOUBT, wording="")
                        # The record's other subfields would most likely take as long.
                        return problems + unsure.problems(Code.OVER_BUDGET, TOO_SLOW)
                    for fault in faults:
                        cause = test.cause(check.place)
                        problems += check.otherwise.problems(test.code, cause, fault)
        return problems


def _is_unicode(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _year_entered(record: Record) -> int | None:
    return next((year_entered(field) for field in record.fields if field.tag == "100"), None)
