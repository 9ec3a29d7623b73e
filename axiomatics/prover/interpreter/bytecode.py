"""The translation of Python's bytecode, which differs between versions, into a few kinds of step.

The interpreter uses bytecode because that is what Python runs: every function has it, and it cannot
be out of date as a source file can. The steps keep Python's layout of the stack, because the table
of exception handlers refers to stack depths.

| step | does |
|---|---|
| `const v`, `load name`, `global name` | pushes a value; `peek name` also a missing one |
| `target name` | pushes a cell that is about to be overwritten |
| `store name`, `pop`, `copy n`, `swap n` | as their names say |
| `apply (f, n)` | pops n values, and pushes what f makes of them |
| `call n` | pops a function, an empty slot or a first argument, n arguments, and keywords' names |
| `spread` | pops a tuple, and pushes its items |
| `jump to`, `branch (to, if)` | goes on elsewhere; a branch pops its condition |
| `next (depth, skip)` | pushes an iterator's next item and skips steps; at its end, does neither |
| `function`, `import name` | make a function, or find a module |
| `suspend`, `yield`, `return`, `raise` | leave the function; a generator starts with `suspend` |
| `refuse why` | what is not modelled |
"""

import dis
import opcode
import operator
import sys
from itertools import pairwise
from types import CodeType
from typing import Any, NamedTuple

from axiomatics.prover.interpreter.values import NOTHING

VERSION = sys.version_info[:2]
NEWEST = (3, 15)
HANDLED = ".handled"
"""The name of a hidden variable that holds the exception which a bare `raise` would raise."""
Step = tuple[str, Any]
_POP: Step = "pop", None
_NOTHING: Step = "const", NOTHING
_RETURNED: Step = "apply", ("returned", 1)
_EQUIP: Step = "apply", ("equip", 3)
_ITERATOR_SLOTS = 2 if VERSION >= (3, 15) else 1
_OPERATORS = {
    **{"+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod"},
    **{"**": "pow", "&": "and", "|": "or", "^": "xor", "<<": "lshift", ">>": "rshift"},
    **{"@": "matmul", "[]": "getitem"},
}
_COMPARISONS = {"<": "lt", "<=": "le", "==": "eq", "!=": "ne", ">": "gt", ">=": "ge"}
_FUNCTION_PARTS = {1: "defaults", 2: "keyword defaults", 4: None, 8: "cells", 16: None}


def _apply(function: object, arguments: int) -> Step:
    """Return a step that calls a function, or the model in `library/` with that name."""
    return "apply", (function, arguments)


def _const(value: object) -> Step:
    return "const", value


_STORE_ITEM = [("swap", 2), ("swap", 3), _apply(operator.setitem, 3), _POP]
_FIXED: dict[str, list[Step]] = {
    **{name: [] for name in ("NOP", "RESUME", "PRECALL", "EXTENDED_ARG", "NOT_TAKEN", "KW_NAMES")},
    "COPY_FREE_VARS": [],
    "POP_TOP": [_POP],
    "POP_ITER": [_POP] * _ITERATOR_SLOTS,
    "END_FOR": [_POP] * (VERSION == (3, 12)),
    "END_SEND": [*[_POP] * (_ITERATOR_SLOTS - 1), _RETURNED],
    "PUSH_NULL": [_NOTHING],
    "LOAD_ASSERTION_ERROR": [_const(AssertionError)],
    "LOAD_BUILD_CLASS": [_const(__build_class__)],
    "UNARY_NEGATIVE": [_apply(operator.neg, 1)],
    "UNARY_POSITIVE": [_apply(operator.pos, 1)],
    "INTRINSIC_UNARY_POSITIVE": [_apply(operator.pos, 1)],
    "UNARY_INVERT": [_apply(operator.invert, 1)],
    "UNARY_NOT": [_apply(operator.not_, 1)],
    "TO_BOOL": [_apply(bool, 1)],
    "BINARY_SUBSCR": [_apply(operator.getitem, 2)],
    "BINARY_SLICE": [_apply(slice, 2), _apply(operator.getitem, 2)],
    "STORE_SUBSCR": _STORE_ITEM,
    "STORE_SLICE": [_apply(slice, 2), *_STORE_ITEM],
    "DELETE_SUBSCR": [_apply(operator.delitem, 2), _POP],
    "LIST_TO_TUPLE": [_apply(tuple, 1)],
    "INTRINSIC_LIST_TO_TUPLE": [_apply(tuple, 1)],
    "INTRINSIC_STOPITERATION_ERROR": [],
    "GET_ITER": [_apply(iter, 1), *[_NOTHING] * (_ITERATOR_SLOTS - 1)],
    "GET_YIELD_FROM_ITER": [_apply(iter, 1)],
    "GET_LEN": [("copy", 1), _apply(len, 1)],
    "MATCH_SEQUENCE": [("copy", 1), _apply("is_sequence", 1)],
    "MATCH_MAPPING": [("copy", 1), _apply("is_mapping", 1)],
    "MATCH_KEYS": [("copy", 2), ("copy", 2), _apply("match_keys", 2)],
    "FORMAT_SIMPLE": [_apply(format, 1)],
    "FORMAT_WITH_SPEC": [_apply(format, 2)],
    "RETURN_VALUE": [("return", None)],
    "RETURN_GENERATOR": [("suspend", None)],
    "YIELD_VALUE": [("yield", None)],
    "RERAISE": [("raise", None)],
    "CLEANUP_THROW": [("raise", None)],
    "PUSH_EXC_INFO": [("peek", HANDLED), ("swap", 2), ("copy", 1), ("store", HANDLED)],
    "POP_EXCEPT": [("store", HANDLED)],
    "CHECK_EXC_MATCH": [("copy", 2), ("swap", 2), _apply(isinstance, 2)],
    "BEFORE_WITH": [_apply("enter", 1), ("spread", None)],
    "WITH_EXCEPT_START": [("copy", 4 + (VERSION >= (3, 14))), ("copy", 2), _apply("leave", 2)],
}


class LoweredCode(NamedTuple):
    """A function's steps, with the source line and the exception handler of each."""

    steps: list[Step]
    lines: list[int]
    handlers: list[tuple[int, int, bool] | None]
    """A handler is its first step, its stack depth, and whether it takes an extra stack slot."""


def lowered(code: CodeType) -> LoweredCode:
    """Translate a code object into steps."""
    steps: list[Step] = []
    lines, offsets, starts = [], [], {}
    keywords: tuple[str, ...] = ()
    equipped, last = _given_attributes(code), None
    for each in dis.get_instructions(code):
        if each.opname == "KW_NAMES":
            keywords = code.co_consts[each.arg or 0]
        starts[each.offset] = len(steps)
        new = list(_steps(each, keywords))
        if each.opname == "MAKE_FUNCTION" and getattr(last, "co_name", None) in equipped:
            new.append(_apply("with_attributes", 1))
        last = each.argval
        keywords = () if each.opname == "CALL" else keywords
        steps += new
        lines += [(each.positions and each.positions.lineno) or code.co_firstlineno] * len(new)
        offsets += [each.offset] * len(new)
    for index, (kind, argument) in enumerate(steps):
        if kind in ("jump", "branch"):
            steps[index] = kind, (starts[argument[0]], argument[1])
    for index in [at for at, step in enumerate(steps) if step is _RETURNED]:
        kind, argument = steps[index + 1]
        if steps[argument[0] if kind == "jump" else index + 1] == _POP:
            # The result of this `yield from` is unused, so pop the iterator instead of it.
            steps[index] = "swap", 1
    table = dis.Bytecode(code).exception_entries  # type: ignore[attr-defined]
    handlers = [
        next(((starts[e.target], e.depth, e.lasti) for e in table if e.start <= at < e.end), None)
        for at in offsets
    ]
    return LoweredCode(steps, lines, handlers)


def _given_attributes(code: CodeType) -> set[str]:
    """Return the variables that the code sets attributes on. Only such functions can have any."""
    pairs = pairwise(each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG")
    owners = (one.argval for one, other in pairs if other.opname == "STORE_ATTR")
    names = (each[-1] if type(each) is tuple and each else each for each in owners)
    return {name for name in names if type(name) is str}


def _steps(each: dis.Instruction, keywords: tuple[str, ...]) -> list[Step]:
    """Translate one instruction. `keywords` has the names for the next call's last arguments."""
    number, value, shown = each.arg or 0, each.argval, each.argrepr
    name = shown if each.opname.startswith("CALL_INTRINSIC") else each.opname
    name = name.replace("_BORROW", "").replace("_FORWARD", "").replace("_BACKWARD", "")
    if VERSION > NEWEST:
        return [("refuse", f"this version reads Python up to {NEWEST[0]}.{NEWEST[1]}")]
    match name:
        # Constants, variables and attributes.
        case "LOAD_CONST" | "LOAD_SMALL_INT":
            return [_const(value)]
        case "LOAD_COMMON_CONSTANT":
            return [_const(vars(opcode)["_common_constants"][number])]
        case "RETURN_CONST":
            return [_const(value), ("return", None)]
        case "LOAD_FAST" | "LOAD_FAST_CHECK" | "LOAD_CLOSURE":
            return [("load", value)]
        case "LOAD_FAST_LOAD_FAST" | "STORE_FAST_LOAD_FAST" | "STORE_FAST_STORE_FAST":
            return list(zip(name.lower().split("_")[::2], value, strict=True))
        case "LOAD_FAST_AND_CLEAR":
            # This saves a variable while an inlined comprehension uses the same name.
            return [("peek", value), _NOTHING, ("store", value)]
        case "STORE_FAST":
            return [("store", value)]
        case "DELETE_FAST":
            return [("load", value), _POP, _NOTHING, ("store", value)]
        case "MAKE_CELL":
            return [("peek", value), _apply("make_cell", 1), ("store", value)]
        case "LOAD_DEREF":
            return [("load", value), _apply("read_cell", 1)]
        case "STORE_DEREF" | "DELETE_DEREF":
            given = [_NOTHING] * (name == "DELETE_DEREF")
            return [*given, ("target", value), _const(value), _apply("write_cell", 3), _POP]
        case "LOAD_GLOBAL":
            return [*[_NOTHING] * (number & 1), ("global", value)]
        case "STORE_GLOBAL" | "DELETE_GLOBAL":
            return [_const(value), _apply("write_global", 1)]
        case "LOAD_ATTR" | "LOAD_METHOD":
            is_method = name == "LOAD_METHOD" or (VERSION > (3, 11) and number & 1)
            return [_const(value), _apply(getattr, 2), *[_NOTHING] * is_method]
        case "LOAD_SPECIAL":
            special = vars(opcode)["_special_method_names"][number]
            return [_const(special), _apply(getattr, 2), _NOTHING]
        case "LOAD_SUPER_ATTR":
            rest = [_const(value), _apply(getattr, 2), *[_NOTHING] * (number & 1)]
            return [_apply(operator.call, 3), *rest]
        case "STORE_ATTR":
            return [_const(value), ("copy", 3), _apply(setattr, 3), _POP, _POP]
        case "DELETE_ATTR":
            return [_const(value), _apply(delattr, 2), _POP]
        case "IMPORT_NAME":
            return [("import", value)]
        case "IMPORT_FROM":
            return [("copy", 1), _const(value), _apply(getattr, 2)]
        # Jumps and loops.
        case "JUMP" | "JUMP_NO_INTERRUPT":
            return [("jump", (value, None))]
        case "POP_JUMP_IF_TRUE" | "POP_JUMP_IF_FALSE":
            return [("branch", (value, "TRUE" in name))]
        case "POP_JUMP_IF_NONE" | "POP_JUMP_IF_NOT_NONE":
            return [_const(None), _apply(operator.is_, 2), ("branch", (value, "NOT" not in name))]
        case "JUMP_IF_TRUE_OR_POP" | "JUMP_IF_FALSE_OR_POP":
            return [("copy", 1), ("branch", (value, "TRUE" in name)), _POP]
        case "FOR_ITER" | "SEND":
            at_end = [_RETURNED if name == "SEND" else _POP] * (VERSION == (3, 11))
            loop = [("next", (_ITERATOR_SLOTS, len(at_end) + 1)), *at_end, ("jump", (value, None))]
            return [*[_POP] * (name == "SEND"), *loop]
        # Operators and literals.
        case "COPY" | "SWAP":
            return [(name.lower(), number)]
        case "BINARY_OP":
            in_place = "i" * shown.endswith("=")
            return [_apply(vars(operator)[f"__{in_place}{_OPERATORS[shown.rstrip('=')]}__"], 2)]
        case "COMPARE_OP":
            as_bool = [_apply(bool, 1)] * shown.startswith("bool")
            return [_apply(vars(operator)[_COMPARISONS[value]], 2), *as_bool]
        case "IS_OP":
            return [_apply(operator.is_, 2), *[_apply(operator.not_, 1)] * number]
        case "CONTAINS_OP":
            return [("swap", 2), _apply(operator.contains, 2), *[_apply(operator.not_, 1)] * number]
        case "BUILD_TUPLE" | "BUILD_LIST" | "BUILD_SET" | "BUILD_STRING":
            return [_apply(name.lower(), number)]
        case "BUILD_SLICE":
            return [_apply(slice, number)]
        case "BUILD_MAP":
            return [_apply("build_dict", 2 * number)]
        case "BUILD_CONST_KEY_MAP":
            return [_apply("build_dict_of_keys", number + 1)]
        case "LIST_APPEND" | "LIST_EXTEND" | "SET_ADD" | "SET_UPDATE" | "DICT_UPDATE":
            owner, method = name.lower().split("_")
            function = getattr({"list": list, "set": set, "dict": dict}[owner], method)
            return [("copy", number + 1), ("swap", 2), _apply(function, 2), _POP]
        case "DICT_MERGE":
            return [("copy", number + 1), _apply("add_keywords", 2), _POP]
        case "MAP_ADD":
            owner_first = [("copy", number + 2), ("swap", 3), ("swap", 2)]
            return [*owner_first, _apply(dict.__setitem__, 3), _POP]
        case "UNPACK_SEQUENCE":
            return [_const(number), _const(None), _apply("unpack", 3), ("spread", None)]
        case "UNPACK_EX":
            trailing, leading = divmod(number, 256)
            return [_const(leading), _const(trailing), _apply("unpack", 3), ("spread", None)]
        case "MATCH_CLASS":
            return [_const(number), _apply("match_class", 4)]
        case "CONVERT_VALUE":
            return [_apply((str, repr, ascii)[number - 1], 1)]
        case "FORMAT_VALUE":
            spec = [] if number & 4 else [_const("")]
            convert = [("swap", 2), _apply((str, repr, ascii)[(number & 3) - 1], 1), ("swap", 2)]
            return [*spec, *convert * bool(number & 3), _apply(format, 2)]
        case "RAISE_VARARGS":
            given = [("peek", HANDLED)] if not number else [_POP] * (number - 1)
            return [*given, _apply("exception", 1), ("raise", None)]
        # Calls and new functions.
        case "CALL":
            return [_const(keywords), ("call", number)]
        case "CALL_KW":
            return [("call", number)]
        case "CALL_FUNCTION_EX":
            return [_apply("call_spread", 4 if VERSION >= (3, 14) else 3 + (number & 1))]
        case "MAKE_FUNCTION":
            parts = [part for flag, part in reversed(_FUNCTION_PARTS.items()) if number & flag]
            return [("function", None), *(s for part in parts for s in (_const(part), _EQUIP))]
        case "SET_FUNCTION_ATTRIBUTE":
            return [_const(_FUNCTION_PARTS[number]), _EQUIP]
    return _FIXED.get(name, [("refuse", f"it uses a construct that is not modelled ({name})")])
