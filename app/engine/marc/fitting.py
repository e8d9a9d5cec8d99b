"""Fitting a record to what a format allows. Whatever changes its content is reported."""

import re
from dataclasses import dataclass
from functools import lru_cache

from app.engine.marc import isis
from app.engine.marc.record import ControlField, DataField, Field, Record, is_control_tag
from app.engine.marc.repair import LABEL_LENGTH, NEW_LABEL, quoted

_SPARE_TAG = "999"


@dataclass(frozen=True, eq=False)
class Rules:
    """Each is a pattern."""

    title: str
    control_tag: str
    data_tag: str
    indicator: str
    code: str
    # For the label's coded positions.
    label_code: str = "[ -~]"
    needs_subfield: bool = False


def fit(record: Record, rules: Rules, warnings: list[str]) -> Record:
    fields = []
    is_from_isis = record.leader[10:12] == "00"
    for field in record.fields:
        if isinstance(field, ControlField):
            fields.append(_control(field, rules, warnings))
        elif field.subfields or not rules.needs_subfield:
            if is_from_isis:
                field = DataField(field.tag, field.indicators.replace("#", " "), field.subfields)
            fields.append(_data(field, rules, warnings))
        else:
            warnings.append(f"Field {field.tag} has no subfields, and was left out.")
    return Record(_label(record.leader, rules, warnings), fields)


@lru_cache(maxsize=8192)
def _allows(pattern: str, text: str) -> bool:
    return bool(re.fullmatch(pattern, text))


def _label(label: str, rules: Rules, warnings: list[str]) -> str:
    label = label.ljust(LABEL_LENGTH)
    coded = label[5:10] + label[17:20]
    fitted = "".join(c if _allows(rules.label_code, c) else " " for c in coded)
    if fitted != coded:
        warnings.append(f"Its label {quoted(label)} has a code that {rules.title} does not allow.")
    length, base = (n if _allows("[0-9]{5}", n) else "00000" for n in (label[:5], label[12:17]))
    last = label[23] if _allows("[ -~]", label[23]) else NEW_LABEL[23]
    return f"{length}{fitted[:5]}22{base}{fitted[5:]}450{last}"


def _control(field: ControlField, rules: Rules, warnings: list[str]) -> Field:
    if _allows(rules.control_tag, field.tag):
        return field
    warnings.append(f"{rules.title} has no control field {field.tag}, so its text is now in $a.")
    return DataField(_tag(field.tag, rules, warnings), "  ", [("a", field.data)])


def _tag(tag: str, rules: Rules, warnings: list[str]) -> str:
    if _allows(rules.data_tag, tag):
        return tag
    warnings.append(f"{rules.title} has no tag {quoted(tag)}, so the field is now {_SPARE_TAG}.")
    return _SPARE_TAG


def _data(field: DataField, rules: Rules, warnings: list[str]) -> Field:
    tag, indicators, subfields = field.tag, field.indicators.ljust(2), field.subfields
    is_low = is_control_tag(tag) and _allows(rules.control_tag, tag)
    if is_low and not (field.indicators and _allows(rules.data_tag, tag)):
        warnings.append(f"Field {tag} cannot have subfields, so ^ marks them in its text.")
        return ControlField(tag, isis.field_text(field))
    if not _allows(f"{rules.indicator}{{2}}", indicators):
        indicators = "".join(c if _allows(rules.indicator, c) else " " for c in indicators[:2])
        warnings.append(
            f"Field {tag} has the indicators {quoted(field.indicators)}, which {rules.title} "
            f"does not allow. They are now {quoted(indicators)}."
        )
    if not all(_allows(rules.code, code) for code, _ in subfields):
        subfields = [_subfield(tag, code, text, rules, warnings) for code, text in subfields]
    return DataField(_tag(tag, rules, warnings), indicators, subfields)


def _subfield(tag: str, code: str, text: str, rules: Rules, warnings: list[str]) -> tuple[str, str]:
    if _allows(rules.code, code):
        return code, text
    if not code:
        warnings.append(f"Field {tag} has text that is in no subfield. It is now in $a.")
        return "a", text
    warnings.append(
        f"Field {tag} has the subfield code {quoted(code)}, which {rules.title} does not allow. "
        "The code and its text are now in $9."
    )
    return "9", code + text
