"""Built-in functions whose call would cost more than their work, written as Python expressions.

Each gives what the function gives, and works its arguments out in the same order.
"""

import ast
from collections.abc import Callable

from app.engine.programs.fform import budget
from app.engine.programs.fform.functions import card, marc, text

# They give "" where their last argument is "".
EMPTY_FOR_EMPTY = frozenset({marc.subfield, marc.coded_subfield, marc.field, marc.control_field})


def inlined(function: Callable[..., object], arguments: list[ast.expr]) -> ast.expr | None:
    """Code that stands for the call, if there is any. It never makes a long text."""
    match arguments:
        case [visit] if function is card.field_name:
            return _attribute(visit, "name")
        case [whole, start] if function is text.starts_with:
            return ast.Call(_attribute(whole, "startswith"), [start], [])
        case [whole, end] if function is text.ends_with:
            return ast.Call(_attribute(whole, "endswith"), [end], [])
        case [whole, ast.Constant() as sought] if function is text.contains:
            return ast.Compare(sought, [ast.In()], [whole])
        case [whole, ast.Constant(value=int(count))] if 0 < count <= budget.SHORT_TEXT:
            if function is text.left:
                return ast.Subscript(whole, ast.Slice(upper=ast.Constant(count)), ast.Load())
            if function is text.right:
                return ast.Subscript(whole, ast.Slice(lower=ast.Constant(-count)), ast.Load())
    return None


def _attribute(owner: ast.expr, name: str) -> ast.expr:
    return ast.Attribute(owner, name, ast.Load())
