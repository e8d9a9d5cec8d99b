"""The settings of recovery, as DEC's control file gives them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from lark import Token

from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Symbol
from app.engine.language.source import Source
from app.engine.programs.dec import confusables
from app.engine.programs.dec.confusables import Confusables
from app.engine.programs.dec.grammar import Grammar

# For each setting: the kind of token that it takes, an example, and its help.
_SETTINGS = {
    "Recovery": ("NAME", "off", "With off, a card that does not match fails."),
    "MaxCost": ("NUMBER", "30", "The most that one card's repairs may cost together."),
    "NoteCost": ("NUMBER", "5", "Repairs that together cost more put the card in doubt."),
    "SwitchCost": ("NUMBER", "15", "The cost of using another grammar than the chosen one."),
    "Reserved": (
        "STRING",
        '"see.syn"',
        "This grammar is only for the cards that its entry chooses.",
    ),
    "Confusables": ("STRING", '"confusables.cnf"', "The table of confusable characters."),
    "LastResort": ("STRING", '"loose.syn"', "The grammar for cards that cannot be repaired."),
    "Unread": ("NAME", "Leftover", "The field for the text that no grammar could read."),
}
_NAMES = {name.casefold(): name for name in _SETTINGS}
VOCABULARY = tuple(Symbol(name, "keyword", help) for name, (_, _, help) in _SETTINGS.items())


@dataclass(frozen=True)
class Settings:
    is_on: bool = True
    max_cost: int = 30
    note_cost: int = 5
    switch_cost: int = 15
    reserved: tuple[Grammar, ...] = ()
    table: Confusables = field(default_factory=confusables.built_in)
    last_resort: Grammar | None = None
    unread: str = "Unread"


@dataclass
class Reader:
    source: Source
    compilation: Compilation
    grammar: Callable[[Token], Grammar | None]
    settings: Settings = field(default_factory=Settings)
    given: dict[str, Token] = field(default_factory=dict)

    def read(self, written: Token, value: Token) -> None:
        name = _NAMES.get(written.casefold())
        if name is None:
            hint = did_you_mean(written, _SETTINGS)
            self._error(written, Code.UNDEFINED, f'There is no setting named "{written}".', hint)
            return
        kind, example, _ = _SETTINGS[name]
        if name in self.given and name != "Reserved":
            self._error(written, Code.DUPLICATE, f"{name} has been set already.")
        elif value.type != kind or (name == "Recovery" and value.lower() not in ("on", "off")):
            hint = f"Write it as: {name} = {example} ."
            self._error(value, Code.SYNTAX, f"{name} does not take this value.", hint)
        elif name == "Unread" and value.casefold() in ("text", "id"):
            self._error(value, Code.DUPLICATE, f'Every card has a field "{value}" already.')
        else:
            self.given[name] = value
            self.settings = self._with(name, value)

    def _with(self, name: str, value: Token) -> Settings:
        now = self.settings
        if value.type == "NUMBER":
            cost = confusables.cost(value, self.source, self.compilation)
            return replace(
                now,
                max_cost=cost if name == "MaxCost" else now.max_cost,
                note_cost=cost if name == "NoteCost" else now.note_cost,
                switch_cost=cost if name == "SwitchCost" else now.switch_cost,
            )
        if name == "Recovery":
            return replace(now, is_on=value.lower() == "on")
        if name == "Unread":
            return replace(now, unread=str(value))
        if name == "Confusables":
            return replace(now, table=self._table(value))
        grammar = self.grammar(value)
        if name == "LastResort":
            return replace(now, last_resort=grammar)
        return replace(now, reserved=(*now.reserved, grammar)) if grammar else now

    def _table(self, name: Token) -> Confusables:
        language = confusables.LANGUAGE.name
        found = self.compilation.load(self.source, name, strings.unquoted(name), language)
        return confusables.translate(found, self.compilation) if found else self.settings.table

    def _error(self, at: Token, code: Code, message: str, hint: str = "") -> None:
        self.compilation.error(self.source, at, code, message, hint)
