"""The grammar of FFORM's control files.

The guide's words are the only reserved ones. `include`, `values`, `break`, `card` and the like are
read as names, which the checker tells apart, so that an old file may use them as it likes.
"""

from lark import Token, Tree

from app.engine.language.source import Node
from app.engine.language.syntax import Syntax

SYNTAX = Syntax(
    r"""
    start: (options | directive | function | declaration | broken | ";")*
    options: ("option" | "options") option ("," option)* ";"
    option: NAME STRING
    directive: _name STRING ";"
    function: _name parameters _statement | _name block
    parameters: "(" (NAME ("," NAME)*)? ")"
    declaration: "declare" variable ("," variable)* ";"
    variable: path affixes (":=" _expression)?
    affixes: ("(" STRING ("," STRING)? ")")?
    broken: ERROR ";" | ERROR block

    block: "{" (_statement | declaration | ";")* unfinished? "}"
    unfinished: ERROR
    _statement: block | assignment | choice | while_loop | each_loop | result | output | output_all
        | print | input | assertion | bare_call | bare_word | broken
    assignment: (path | subscript) ":=" _expression ";"
    choice: "if" _expression "then"? _statement ("else" _statement)?
    while_loop: "while" _expression "do"? _statement
    each_loop: FOR "each" NAME "in" _expression "do"? _statement
    result: "return" _expression? ";"
    output: "output" _expression ";"
    output_all: ("outputall" | "outputAll") _expression ";"
    print: "print" _expression ";"
    input: "input" _expression ";"
    assertion: "assert" _expression ";"
    bare_call: call ";"
    bare_word: _name ";"

    _expression: any_of
    ?any_of: all_of ("or" all_of)*
    ?all_of: denial ("and" denial)*
    ?denial: comparison | "not" denial -> negation
    ?comparison: sum (RELATION sum)?
    ?sum: product ((PLUS | MINUS) product)*
    ?product: factor ((TIMES | DIVIDED | REMAINDER) factor)*
    ?factor: path | subscript | call | "(" any_of ")"
        | (PLUS | MINUS) factor -> signed
        | STRING -> string
        | NUMBER -> number
    path: _name ("." NAME)*
    subscript: _name "[" _expression ("," _expression)* "]"
    call: _name "(" (_expression ("," _expression)*)? ")"
    _name: NAME | FOR

    FOR: "for"
    PLUS: "+"
    MINUS: "-"
    TIMES: "*"
    DIVIDED: "/"
    REMAINDER: "%"
    RELATION: /<=|>=|<>|!=|[<>=]/
    NUMBER: /[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?/
    """,
    {"FOR": "", "RELATION": "a comparison"},
)


def tokens(node: Node) -> list[Token]:
    return [child for child in node.children if isinstance(child, Token)]


def branches(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree)]
