"""The words of the language with their help, for the editors and the manual."""

from inspect import getmodule

from app.engine.language import strings
from app.engine.language.compilation import Symbol
from app.engine.programs.fform.functions import BUILTINS, TOPICS, statements

_KEYWORDS = {
    "OnInit": "The function that runs before the first card.",
    "OnCard": "The function that runs for each card.",
    "OnExit": "The function that runs after the last card.",
    "declare": 'Introduces variables: `declare a, b := "", C ("prefix", "postfix");`',
    "option": '`option newline " ";` replaces the line ends in each value that is written.',
    "options": "The same as `option`.",
    "newline": "The option that replaces line ends.",
    "include": '`include "common.ffl";` reads the definitions of another file.',
    "values": '`values "library.ctl";` makes each name of that file a fixed global.',
    "card": '`card["X"]` is the first field X, and `card["X", 2]` the second.',
    "Card": "The same as `card`.",
    "if": "`if condition then statement else statement`. Only 0 is false.",
    "then": "May follow the condition of `if`.",
    "else": "What `if` does when its condition is false.",
    "while": "`while condition do statement` repeats as long as the condition is true.",
    "do": "May stand before the statement of a loop.",
    "for": '`for each v in card["X"] do statement` runs once for each field X.',
    "each": "Part of `for each v in ...`.",
    "in": "Part of `for each v in ...`.",
    "break": "Leaves the loop.",
    "continue": "Goes on to the next round of the loop.",
    "return": "Ends the function, with a value if one follows.",
    "output": "Writes a value to the output file. No line end is added.",
    "outputall": "Writes a structured variable, with its prefixes and postfixes.",
    "outputAll": "The same as `outputall`.",
    "print": "Writes a value to the screen.",
    "input": "Reads a line from the keyboard into a variable.",
    "assert": "It is an error if the condition is false.",
    "and": "True if both sides are.",
    "or": "True if either side is.",
    "not": "True if what follows is false.",
}

FUNCTION_SYMBOLS = {
    name: Symbol(name, "function", f"`{entry.signature}`: {entry.help}")
    for name, entry in BUILTINS.items()
}
VOCABULARY = (
    *(Symbol(word, "keyword", help) for word, help in _KEYWORDS.items()),
    *FUNCTION_SYMBOLS.values(),
    *(symbol for symbol in strings.VOCABULARY if symbol.name in strings.CHARACTERS),
)


def function_tables() -> str:
    """The tables of functions in docs/fform.md."""
    sections = []
    for module, heading in TOPICS.items():
        rows = (
            f"| `{entry.signature}` | {entry.help} |\n"
            for entry in BUILTINS.values()
            if (getmodule(entry.function) if entry.function else statements) is module
        )
        sections.append(f"### {heading}\n\n| Function | Result |\n|---|---|\n{''.join(rows)}")
    return "\n".join(sections)
