"""The model of a `class` statement in a rule. Python makes the class, so its inputs are frozen."""

import dis
from types import BuiltinFunctionType, CellType, FunctionType, ModuleType

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import NOTHING, Value
from axiomatics.prover.library.contents import items_in, kind_of, node_of
from axiomatics.prover.library.native import PURE_MODULES, is_pure
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.terms import TRUE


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
