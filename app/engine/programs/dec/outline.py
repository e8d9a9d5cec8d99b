"""How the rules of a grammar depend on each other.

Nothing here recurses, since a chain of rules may be longer than Python's stack.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from app.engine.programs.dec.rules import (
    Caseless,
    Choice,
    Expression,
    Lookup,
    OneOf,
    Reference,
    Rule,
    Sequence,
    String,
    Text,
    Upto,
)

# A rule is copied into its users unless that makes the grammar larger than this.
_MOST_EXPRESSIONS = 50_000
_RULE_SIZES = (_MOST_EXPRESSIONS, 2_000, 200, 20, 0)


class Outline:
    def __init__(self, rules: Mapping[str, Rule]) -> None:
        self.rules = rules

    @cached_property
    def may_be_empty(self) -> set[Expression]:
        """The expressions that can match no characters."""
        users: dict[Expression, list[Expression]] = defaultdict(list)
        # How many of an expression's parts have yet to prove that they can be empty.
        lacking: dict[Expression, int] = {}
        for each in {each for rule in self.rules.values() for each in rule.body.walk()}:
            parts = each.parts
            if isinstance(each, Reference) and each.name in self.rules:
                parts = (self.rules[each.name].body,)
            if isinstance(each, Sequence | Choice | Caseless | Reference):
                lacking[each] = len(parts) if isinstance(each, Sequence) else 1
                for part in parts:
                    users[part].append(each)
            elif not isinstance(each, String | OneOf | Lookup | Upto | Text):
                lacking[each] = 0
        found = [each for each, count in lacking.items() if not count]
        for each in found:
            for user in users[each]:
                lacking[user] -= 1
                if not lacking[user]:
                    found.append(user)
        return set(found)

    def used_by(self, name: str) -> list[str]:
        """A rule, and all that it uses directly or not."""
        return self._search([name], Expression.walk)[0]

    def left_recursion(self) -> list[tuple[Rule, Reference]]:
        """The places where a rule comes back to itself without having matched a character."""
        return self._search(self.rules, self._openers)[1]

    def called(self, start: str) -> set[str]:
        """The rules that cannot be copied into their users: recursive ones, and huge ones."""
        order, loops = self._search([start], Expression.walk)
        for largest in _RULE_SIZES:
            called = {reference.name for _, reference in loops}
            sizes: dict[str, int] = {}
            for name in order:
                sizes[name] = sum(
                    1 + sizes[each.name]
                    if isinstance(each, Reference) and each.name not in called
                    else 1
                    for each in self.rules[name].body.walk()
                )
                if sizes[name] > largest and name != start:
                    called.add(name)
            if sum(sizes[name] for name in {start, *called}) <= _MOST_EXPRESSIONS:
                break
        return called

    def _openers(self, body: Expression) -> Iterator[Expression]:
        """The expressions that may be tried at the very place where `body` starts."""
        waiting = [body]
        while waiting:
            yield (each := waiting.pop())
            for part in each.parts:
                waiting.append(part)
                if isinstance(each, Sequence) and part not in self.may_be_empty:
                    break

    def _search(
        self, starts: Iterable[str], within: Callable[[Expression], Iterator[Expression]]
    ) -> tuple[list[str], list[tuple[Rule, Reference]]]:
        """The rules reached, each after those that it uses; and references that close a loop."""
        done: dict[str, None] = {}
        loops = []
        for start in starts:
            path = {} if start in done else {start: within(self.rules[start].body)}
            while path:
                name = next(reversed(path))
                each = next(path[name], None)
                if each is None:
                    done[path.popitem()[0]] = None
                elif isinstance(each, Reference) and each.name in self.rules:
                    if each.name in path:
                        loops.append((self.rules[name], each))
                    elif each.name not in done:
                        path[each.name] = within(self.rules[each.name].body)
        return list(done), loops
