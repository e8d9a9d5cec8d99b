"""What a message calls the parts of a grammar."""

from collections.abc import Iterable, Mapping

from app.engine.diagnostics import either
from app.engine.language.strings import Atom, Wildcard
from app.engine.programs.dec import rules
from app.engine.programs.dec.rules import Expression, Rule

END = "the end of the text"
_NAMED = {" ": "a blank", "\n": "a line end", "\t": "a tab"}
_MOST_LISTED = 6


def quoted(text: str) -> str:
    return '"' + text.replace("\n", "↵") + '"'


def listed(wordings: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(wordings))
    if len(distinct) > _MOST_LISTED:
        distinct[_MOST_LISTED - 1 :] = ["something else"]
    return either(distinct)


def is_alias(rule: Rule) -> bool:
    """Whether a rule only gives a name to a string, which then says more than the name."""
    return not rule.field and isinstance(rule.body, rules.String)


def of(expression: Expression, known: Mapping[str, Rule]) -> str:
    """What must come for an expression to begin to match."""
    wordings, waiting = [], [expression]
    while waiting:
        each = waiting.pop()
        if isinstance(each, rules.Reference) and is_alias(known[each.name]):
            each = known[each.name].body
        if isinstance(each, rules.Choice):
            waiting += reversed(each.parts)
        elif isinstance(each, rules.Ahead) and each.negated:
            wordings.append("something else")
        elif each.parts and not isinstance(each, rules.Upto | rules.Text):
            solid = (part for part in each.parts if not _is_optional(part))
            waiting.append(next(solid, each.parts[0]))
        elif each is not rules.NOTHING:
            wordings.append(_single(each))
    return listed(wordings or ["anything"])


def _is_optional(expression: Expression) -> bool:
    return isinstance(expression, rules.Repeat) or rules.NOTHING in expression.parts


def _single(expression: Expression) -> str:
    match expression:
        case rules.String(atoms):
            return _string(atoms)
        case rules.OneOf(atoms, negated):
            kinds = [a.wording if isinstance(a, Wildcard) else f"one of {quoted(a)}" for a in atoms]
            return "anything but " * negated + either(kinds)
        case rules.After(strings, negated):
            before = either(_string(string.atoms) for string in strings)
            return f"a place {'not ' * negated}after {before}"
        case rules.Reference(name):
            return name
        case rules.Lookup(name):
            return f"an entry of {name}"
        case rules.LineStart():
            return "the start of a line"
        case rules.End():
            return END
    return "some text"


def _string(atoms: tuple[Atom, ...]) -> str:
    match atoms:
        case [Wildcard() as wildcard]:
            return wildcard.wording
        case [str(text)] if text in _NAMED:
            return _NAMED[text]
    return quoted("".join(a if isinstance(a, str) else f"${{{a.name}}}" for a in atoms))
