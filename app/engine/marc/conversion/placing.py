"""Applying one rule to one value, and putting the result into the new record."""

from app.engine.limits import CARD_CHARACTERS
from app.engine.marc.conversion.draft import DATA, Draft
from app.engine.marc.conversion.notation import ANY, EACH, LABEL_LENGTH, LABEL_TAG, LAST, NEW
from app.engine.marc.conversion.rule import NOWHERE, Placing, Rule, Work
from app.engine.marc.record import ControlField, is_control_tag

_HIGHEST_TAG = 999
# These look for their target in the whole record.
_FAR_REACHING = (Placing.CAT, Placing.UPDATE, Placing.DEFAULT)


def apply(rule: Rule, code: str, value: str, work: Work, first_step: int = 0) -> bool:
    """Whether the line applied. `code` is that of the source's subfield, if it is one."""
    if rule.steps:
        for number in range(first_step, len(rule.steps)):
            result = rule.steps[number](value, work)
            if result is None:
                work.indicator = None
                return False
            if not isinstance(result, str):
                applied = [apply(rule, code, piece, work, number + 1) for piece in result]
                return any(applied)
            if len(result) > CARD_CHARACTERS and len(result) > len(value):
                longer = f"longer than {CARD_CHARACTERS:,} characters"
                work.warn(f"{rule.place} would make a value {longer}, and was given up.")
                work.indicator = None
                return False
            value = result
    if rule.is_plain and code and value:
        tag = target_tag(rule, work.field.tag)
        draft = work.own.get(tag)
        if draft is None:
            draft = work.own[tag] = work.new(tag)
        draft.add(rule.target.code or code, value, rule.mark)
        _dress(rule, draft, work)
    elif rule.placing is not Placing.DELETE:
        _place(rule, code, value, work)
    work.indicator = None
    return True


def target_tag(rule: Rule, source_tag: str) -> str:
    tag = rule.target.tag
    if ANY not in tag:
        return tag
    if tag == ANY * 3:
        return source_tag
    return "".join(old if new == ANY else new for new, old in zip(tag, source_tag, strict=False))


def _place(rule: Rule, code: str, value: str, work: Work) -> None:
    target, tag = rule.target, target_tag(rule, work.field.tag)
    if target.code and target.code != ANY:
        code = target.code
    elif is_control_tag(tag) or (not code and not tag.isdigit() and _is_coded(rule, work)):
        code = DATA
    else:
        code = code or "a"
    if target.start is not None:
        if value and work.index == NOWHERE:
            write_positions(rule, tag, code, value, work)
        elif value:
            work.positions.append((rule, tag, code, value, work.index))
        return
    for draft in _drafts(rule, tag, code, work):
        if target.indicator:
            _set_indicator(rule, draft, value, work)
        elif value and not _put(rule, draft, code, value, work):
            continue
        _dress(rule, draft, work)


def _is_coded(rule: Rule, work: Work) -> bool:
    return rule.target.start is not None or isinstance(work.field, ControlField)


def _drafts(rule: Rule, tag: str, code: str, work: Work) -> list[Draft]:
    """The fields that a value goes to, made if need be."""
    target = rule.target
    if target.repetition:
        return _repetitions(rule, tag, work)
    if work.index == NOWHERE and code != DATA and not target.code:
        return work.by_tag.get(tag, [])
    draft = work.own.get(tag)
    if rule.placing in _FAR_REACHING:
        draft = draft or _filled(tag, work)
    elif code == DATA and rule.placing is Placing.ADD:
        draft = None
    if draft is None:
        draft = work.own[tag] = work.new(_incremented(rule, tag, work) if rule.increment else tag)
    return [draft]


def _filled(tag: str, work: Work) -> Draft | None:
    return next((draft for draft in reversed(work.by_tag.get(tag, [])) if draft.codes), None)


def _repetitions(rule: Rule, tag: str, work: Work) -> list[Draft]:
    which = rule.target.repetition
    if which and which.word != NEW:
        found = [draft for draft in work.by_tag.get(tag, []) if draft.codes]
        if which.word == EACH:
            return found
        if chosen := found[-1:] if which.word == LAST else found[which.first - 1 : which.first]:
            return chosen
    own = work.own.get(tag)
    if own is None or own.codes:
        own = work.own[tag] = work.new(tag)
    return [own]


def _incremented(rule: Rule, tag: str, work: Work) -> str:
    sent = work.sent.setdefault(tag, [])
    number = int(tag) + rule.increment * len(sent)
    sent.append(work.index)
    if number > _HIGHEST_TAG:
        work.warn(f"cnv_increment ran out of tags, so this repetition went to {_HIGHEST_TAG}.")
    return f"{min(number, _HIGHEST_TAG):03}"


def _put(rule: Rule, draft: Draft, code: str, value: str, work: Work) -> bool:
    placing = rule.placing
    if placing is Placing.ADD:
        draft.add(code, value, rule.mark)
    elif rule.copies and code != DATA and placing in (Placing.UPDATE, Placing.DEFAULT):
        if draft.sources[0] != work.index:
            if placing is Placing.DEFAULT:
                return False
            inherited = "  " if isinstance(work.field, ControlField) else work.field.indicators
            draft.restart(inherited, work.index)
        draft.add(code, value, rule.mark)
    elif placing is Placing.JOIN and draft.codes:
        draft.texts[-1] += rule.separator + value
    elif code not in draft.codes:
        draft.add(code, value, rule.mark)
    elif placing is Placing.DEFAULT:
        return False
    elif placing is Placing.UPDATE:
        draft.texts[draft.last(code)] = value
    else:
        draft.texts[draft.last(code)] += rule.separator + value
    return True


def _set_indicator(rule: Rule, draft: Draft, value: str, work: Work) -> None:
    which = rule.target.indicator - 1
    if len(value) > 1:
        work.warn(f'"{value}" is too long for an indicator of {draft.tag} ({rule.place}).')
    elif value and not (rule.placing is Placing.DEFAULT and draft.chosen[which]):
        draft.chosen[which] = " " if value == "#" else value


def _dress(rule: Rule, draft: Draft, work: Work) -> None:
    if indicators := rule.target.indicators:
        for which in (0, 1):
            if indicators[which] == "=":
                if not isinstance(work.field, ControlField):
                    draft.chosen[which] = work.field.indicators[which]
            elif indicators[which] != ANY:
                draft.chosen[which] = indicators[which]
    if work.indicator:
        draft.chosen[work.indicator[0] - 1] = work.indicator[1]
    if rule.ending:
        draft.ending = rule.ending
    if rule.order:
        draft.order = rule.order
    if rule.needs:
        draft.needs = rule.needs
    if work.index not in draft.sources:
        draft.sources.append(work.index)


def write_positions(rule: Rule, tag: str, code: str, value: str, work: Work) -> None:
    start, end = rule.target.start or 0, rule.target.end
    if tag == LABEL_TAG:
        end = end or max(start + 1, min(start + len(value), LABEL_LENGTH))
        drafts = [work.label]
    elif rule.target.repetition:
        drafts = _repetitions(rule, tag, work)
    else:
        drafts = work.by_tag.get(tag, [])[:1] or [work.new(tag)]
    if end is not None and len(value) != end - start:
        if value[end - start :].strip(" "):
            room = f"positions {start:02}-{end - 1:02} of {tag}"
            work.warn(f'"{value}" was cut to fit {room} ({rule.place}).')
        value = value[: end - start].ljust(end - start)
    for draft in drafts:
        draft.write(code, start, value, rule.placing is Placing.DEFAULT)
        _dress(rule, draft, work)
