"""The arguments in a name such as `file.py:TwoRound(alpha=1/2)`. They are parsed, never run."""

import ast
import inspect
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial, update_wrapper
from typing import Any

from axiomatics.errors import InputError, ignoring_warnings

Arguments = tuple[tuple[Any, ...], dict[str, Any]]
MOST_CHARACTERS, MOST_LEVELS, LARGEST_EXPONENT = 2_000, 10, 100
_BEFORE_ARGUMENTS = re.compile(r"(?:^[\w+-]+|:\w+)(?=\()")
_COLLECTIONS = {ast.Tuple: tuple, ast.List: list, ast.Set: set}


def split_arguments(name: str) -> tuple[str, str]:
    """Return what the name points to, and its arguments with their brackets, or "" for none."""
    ends = [match.end() for match in _BEFORE_ARGUMENTS.finditer(name[:MOST_CHARACTERS])]
    # Both a path and a quoted argument may hold colons and brackets.
    end = next((end for end in ends if _call(name[end:])), None)
    if end is None and not re.search(r"\.(py:\w*|py|json)$", name):
        end = next((end for end in ends if ".py:" in name[:end]), ends[0] if ends else None)
    return (name, "") if end is None else (name[:end], name[end:])


def _call(text: str) -> ast.Call | None:
    """Parse the text as the arguments of one call. Return None if it is anything else."""
    if len(text) > MOST_CHARACTERS:
        return None
    try:
        with ignoring_warnings():
            call = ast.parse(source := f"f{text.rstrip()}", mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if isinstance(call, ast.Call) and isinstance(call.func, ast.Name):
        return call if ast.get_source_segment(source, call) == source else None
    return None


def parse_arguments(text: str) -> Arguments:
    """Return the values of positional and keyword arguments. `0.1` and `1/10` are one Fraction."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"its arguments are longer than {MOST_CHARACTERS:,} characters")
    if not (call := _call(text)):
        raise InputError("cannot read its arguments; write them as in (2, alpha=1/2, mode='x')")

    def written(node: ast.AST) -> str:
        return ast.get_source_segment(f"f{text}", node) or ""

    def refuse(node: ast.AST) -> InputError:
        return InputError(
            f"{written(node)[:40]} is not a literal; give a number such as 2 or 1/2, text in "
            "quotes, True, False, None, or a tuple, list, set or dict of those"
        )

    def number(node: ast.expr) -> int | Fraction:
        is_negative = False
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.UAdd | ast.USub):
            is_negative, node = isinstance(node.op, ast.USub), node.operand
        found = node.value if isinstance(node, ast.Constant) else None
        if type(found) is int:
            return -found if is_negative else found
        if type(found) is not float:
            raise refuse(node)
        if abs(int(written(node).lower().partition("e")[2] or 0)) > LARGEST_EXPONENT:
            raise InputError(f"an exponent may be at most {LARGEST_EXPONENT}")
        return Fraction(Decimal(written(node))) * (-1 if is_negative else 1)

    def value(node: ast.expr, level: int = 0) -> Any:
        if level > MOST_LEVELS:
            raise InputError(f"its arguments are nested more than {MOST_LEVELS} deep")
        match node:
            case ast.Constant(value=None | bool() | str()):
                return node.value
            case ast.BinOp(op=ast.Div()):
                return Fraction(number(node.left), number(node.right))
            case ast.Tuple() | ast.List() | ast.Set():
                return _COLLECTIONS[type(node)](value(each, level + 1) for each in node.elts)
            case ast.Dict() if all(node.keys):
                pairs = zip(filter(None, node.keys), node.values, strict=True)
                return {value(key, level + 1): value(item, level + 1) for key, item in pairs}
        return number(node)

    try:
        keywords = {each.arg: value(each.value) for each in call.keywords if each.arg}
        if len(keywords) < len(call.keywords):
            raise InputError("give each keyword once, as name=value")
        return tuple(map(value, call.args)), keywords
    except ZeroDivisionError:
        raise InputError("an argument divides by zero") from None
    except TypeError:
        raise InputError("a list, set or dict cannot be in a set, or be a key") from None


def with_arguments(function: Callable[..., Any], own: int, arguments: Arguments) -> partial[Any]:
    """Return the function with all arguments fixed but its `own` first ones."""
    values, keywords = arguments
    further = list(inspect.signature(function).parameters.values())[own : own + len(values)]
    names = [each.name for each in further if each.kind is each.POSITIONAL_OR_KEYWORD]
    # The proof for any number of parties follows keywords, but not a `*` in a call.
    if len(names) == len(values):
        bound = partial(function, **dict(zip(names, values, strict=True)), **keywords)
    else:
        bound = partial(_call_with, function, values, **keywords)
    # It takes the summary, the module and an axiom's traits, but must keep its own signature.
    del vars(update_wrapper(bound, function))["__wrapped__"]
    return bound


def _call_with(function: Callable[..., Any], more: tuple[Any, ...], /, *own: Any, **by: Any) -> Any:
    return function(*own, *more, **by)
