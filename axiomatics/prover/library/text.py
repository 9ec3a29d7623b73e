"""Models of formatting and logging. Text made from counts may be shown, but may decide nothing."""

import logging
from fractions import Fraction
from functools import partial
from typing import Any

from axiomatics.prover.interpreter.merging import cases_of
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import TEXT, Value, is_plain
from axiomatics.prover.library.contents import items_in, kind_of
from axiomatics.prover.library.native import call_natively
from axiomatics.prover.library.registry import models

_WITH_FORMATS = (bool, int, float, Fraction, str)
_LEVELS = ("debug", "info", "warning", "error", "critical", "log")

models(str, repr, ascii, takes_cases=True)(lambda run, /, *given, **named: TEXT)


def _sample(run: Run, value: Value) -> Any:
    """Return a concrete value that accepts the same format specifications as this one."""
    if all(each is TEXT or type(each) is str for _, each in cases_of(value)):
        return "text"
    if type(value := run.split(value)) is tuple:
        return tuple(_sample(run, each) for each in value)
    return kind(1) if (kind := kind_of(run, value)) in _WITH_FORMATS else object()


def _filled(fill: Any, run: Run, template: Value, /, *given: Value, **named: Value) -> Value:
    template, samples = run.split(template), _sample(run, given)
    keywords = {name: _sample(run, each) for name, each in named.items()}
    try:
        fill(template, *samples, **keywords)
    except (TypeError, ValueError, LookupError, AttributeError):
        run.refuse("it fills a template in a way that raises or is not modelled; use an f-string")
    return TEXT


for _fill in (str.format, str.__mod__):
    models(_fill, takes_cases=True)(partial(_filled, _fill))


@models(format, takes_cases=True)
def _format(run: Run, value: Value, spec: Value = "") -> Value:
    """Check the format against the value's class, which alone decides whether it is valid."""
    if (spec := run.split(spec)) == "":
        return TEXT
    if spec is TEXT:
        run.refuse("it makes a format from counts; use a fixed one")
    kind = kind_of(run, run.split(value))
    if kind in _WITH_FORMATS:
        call_natively(run, format, kind(1), spec)
    elif kind.__format__ is object.__format__:
        run.fail(TypeError, TEXT)
    return TEXT


@models(str.join)
def _join(run: Run, separator: Value, pieces: Value) -> Value:
    found = items_in(run, pieces := run.call(list, pieces))
    is_known = found and found.is_in_order and all(run.state.path.truth(g) for g in found.guards)
    if found and is_known and is_plain((separator, found.items)):
        return call_natively(run, str.join, separator, found.items)
    for guard, piece in found.pairs if found else ():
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
