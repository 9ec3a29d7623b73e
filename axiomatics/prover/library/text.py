"""Text made from counts may go into a message, but nothing may be decided by it."""

import logging
from fractions import Fraction

from axiomatics.prover.library.contents import bag, kind_of
from axiomatics.prover.library.native import natively
from axiomatics.prover.library.registry import models
from axiomatics.prover.reader.joining import cases_of
from axiomatics.prover.reader.run import Run
from axiomatics.prover.reader.values import TEXT, Value, is_plain

_LEVELS = ("debug", "info", "warning", "error", "critical", "log")

models(str, repr, ascii, str.format, takes_cases=True)(lambda run, /, *given, **named: TEXT)


@models(format, takes_cases=True)
def _format(run: Run, value: Value, spec: Value = "") -> Value:
    """Whether a format suits a value depends on its class alone."""
    if (spec := run.one(spec)) == "":
        return TEXT
    if spec is TEXT:
        run.refuse("it makes a format from counts; use a fixed one")
    kind = kind_of(run, run.one(value))
    if kind in (bool, int, float, Fraction, str):
        natively(run, format, kind(1), spec)
    elif kind.__format__ is object.__format__:
        run.fail(TypeError, TEXT)
    return TEXT


@models(str.join)
def _join(run: Run, separator: Value, pieces: Value) -> Value:
    found = bag(run, pieces := run.call(list, pieces))
    is_known = found and found.is_in_order and all(run.world.path.truth(g) for g in found.guards)
    if found and is_known and is_plain((separator, found.items)):
        return natively(run, str.join, separator, found.items)
    for guard, piece in zip(found.guards, found.items, strict=True) if found else ():
        for is_it, each in cases_of(piece):
            is_text = each is TEXT or isinstance(each, str)
            if not is_text and run.decide(guard) and run.decide(is_it):
                run.fail(TypeError, TEXT)
    return TEXT


for _owner in (logging, logging.Logger):
    for _level in _LEVELS:
        models(getattr(_owner, _level), takes_cases=True)(lambda run, /, *given, **named: None)
models(print, takes_cases=True, always=True)(lambda run, /, *given, **named: None)
models(logging.getLogger)(lambda run, name=None: logging.getLogger(name))
