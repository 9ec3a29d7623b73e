"""Models of Python's statements and literals. `interpreter/bytecode.py` refers to most by name."""

import dis
from itertools import islice
from types import BuiltinFunctionType, CellType, FunctionType, ModuleType

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.frames import Namespace
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import NOTHING, TEXT, Value
from axiomatics.prover.library import contents
from axiomatics.prover.library.contents import concrete_items, items_in, kind_of, node_of
from axiomatics.prover.library.native import PURE_MODULES, is_pure
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.terms import TRUE

_FUNCTION_PARTS = ("cells", "defaults", "keyword defaults", "attributes")


@models()
def require_value(run: Run, value: Value) -> Value:
    return run.fail(UnboundLocalError, TEXT) if value is NOTHING else value


@models()
def write_global(run: Run, name: str) -> Value:
    return run.refuse_side_effect(name)


@models(takes_cases=True)
def make_cell(run: Run, value: Value) -> Value:
    return run.new(sym.Cell(None, (value,)))


@models()
def read_cell(run: Run, cell: Value) -> Value:
    if type(cell) is not sym.Ref:
        return cell.cell_contents
    (value,) = run.state.heap[cell].parts
    may_be_missing = value is NOTHING or any(p is NOTHING for p in getattr(value, "parts", ()))
    return require_value(run, run.split(value)) if may_be_missing else value


@models(takes_cases=True)
def write_cell(run: Run, value: Value, cell: Value, name: str) -> None:
    if type(cell := run.split(cell)) is not sym.Ref:
        run.refuse_side_effect(name)
    run.write(cell, sym.Cell(None, (value,)))


@models()
def bare_super(run: Run, cell: Value, this: Value) -> Value:
    is_captured = type(this) is sym.Ref and isinstance(node_of(run, this), sym.Cell)
    return sym.Super(read_cell(run, cell), (read_cell(run, this) if is_captured else this,))


@models()
def equip(run: Run, value: Value, function: sym.Closure, part: str | None) -> sym.Closure:
    """Return the function with its cells, defaults or keyword defaults set to the value."""
    if part == "keyword defaults":
        value = tuple(concrete_items(run, sym.View("items", (value,))))
    pairs = zip(_FUNCTION_PARTS, function.parts, strict=False)
    return function.rebuilt(value if name == part else old for name, old in pairs)


@models()
def with_attributes(run: Run, function: sym.Closure) -> sym.Closure:
    return function.rebuilt((*function.parts, run.new(sym.instance(object, {}))))


@models()
def import_module(run: Run, namespace: Namespace, name: str, level: int, wanted: Value) -> Value:
    return __import__(name, namespace.names, None, wanted, level)


@models(takes_cases=True)
def build_tuple(run: Run, *items: Value) -> Value:
    return items


@models(takes_cases=True)
def build_list(run: Run, *items: Value) -> Value:
    return run.new(sym.Seq(list, items))


@models(takes_cases=True)
def build_string(run: Run, *pieces: Value) -> Value:
    return "".join(pieces) if all(type(each) is str for each in pieces) else TEXT


@models()
def unpack(run: Run, source: Value, leading: int, trailing: int | None) -> Value:
    """Return the items of an unpacking assignment, last first, as the stack needs them."""
    if trailing is None and type(source) is not tuple and not items_in(run, source):
        # Python takes one item too many from an iterator, and leaves the rest.
        source = run.call(islice, source, leading + 1)
    items = list(source) if type(source) is tuple else concrete_items(run, source)
    if len(items) != leading if trailing is None else len(items) < leading + trailing:
        run.fail(ValueError, TEXT)
    if trailing is not None:
        rest = slice(leading, len(items) - trailing)
        items[rest] = [run.new(sym.Seq(list, tuple(items[rest])))]
    return tuple(reversed(items))


@models()
def call_spread(run: Run, *slots: Value) -> Value:
    function, given, *named = (each for each in slots if each is not NOTHING)
    keywords = dict(concrete_items(run, sym.View("items", tuple(named)))) if named else {}
    return run.call(function, *concrete_items(run, given), **keywords)


@models()
def exception(run: Run, value: Value) -> sym.ExceptionValue:
    value = run.call(value) if isinstance(value, type) else value
    if isinstance(value, BaseException):
        return sym.ExceptionValue(type(value), value.args)
    if not isinstance(value, sym.ExceptionValue):
        run.refuse("it raises what is no exception, or raises again outside its handler")
    return value


@models()
def enter(run: Run, manager: Value) -> Value:
    return run.call(getattr, manager, "__exit__"), contents.call_required(run, "__enter__", manager)


@models()
def leave(run: Run, method: Value, failure: sym.ExceptionValue) -> Value:
    return run.call(method, kind_of(run, failure), failure, None)


def _outside(run: Run, value: Value) -> Value:
    """Return a real Python copy of a value that the class uses, and freeze the original."""
    if value is not NOTHING and not any(sym.refs_in([value])):
        return value
    kind = kind_of(run, value) if type(value) is sym.Ref else None
    source = sym.View("items", (value,)) if kind is dict else value
    found = items_in(run, source) if kind in (list, set, dict) else None
    is_sure = found and all(guard is TRUE for guard in found.guards)
    if not (kind and found and is_sure and (found.is_in_order or kind is set)):
        run.refuse("its class uses itself, or what is still open; define the class outside")
    value.is_frozen = True
    if kind is dict:
        return {_outside(run, key): _outside(run, each) for key, each in found.items}
    return kind(_outside(run, each) for each in found.items)


@models(__build_class__)
def _local_class(run: Run, body: Value, name: str, /, *bases: Value, **keywords: Value) -> Value:
    """Model a `class` statement. Python makes the class, so its inputs are frozen."""
    (program, namespace), cells = body.label, []
    loads = (each for each in dis.get_instructions(program.code) if "DEREF" in each.opname)
    read_at_once = {each.argval for each in loads}
    for variable, cell in zip(program.code.co_freevars, body.parts[0], strict=True):
        if type(cell) is sym.Ref:
            (value,), cell.is_frozen = node_of(run, cell).parts, True
            cell = CellType(_outside(run, value))
        if variable in read_at_once and not sym.is_constant(cell.cell_contents):
            run.refuse(f"the body of its class uses {variable}; pass that to __init__")
        cells.append(cell)
    for used in map(namespace.lookup, program.code.co_names):
        is_code = isinstance(used, ModuleType | FunctionType | BuiltinFunctionType)
        if is_code and not is_pure(used) and getattr(used, "__name__", "") not in PURE_MODULES:
            run.refuse(f"the body of its class calls {used.__name__}; define the class outside")
    function = FunctionType(program.code, namespace.names, closure=tuple(cells))
    return run.once(lambda: __build_class__(function, name, *bases, **keywords))
