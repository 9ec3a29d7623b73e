"""NumPy's arrays and scalars as symbolic values, and the real arrays that stand in for them.

A scalar is an `Instance` of its NumPy class, which holds a Python number or bool. An array is an
`Instance` on the heap, which holds its memory, a `Buffer`, and a layout. Its views share that.
"""

from typing import Any

import numpy as np

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number, one_of
from axiomatics.prover.interpreter.numbers import Number, may_overflow
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import TEXT, Value
from axiomatics.prover.library.contents import concrete_int, concrete_items, kind_of, node_of
from axiomatics.prover.logic.terms import FALSE, ONE, TRUE, Formula
from axiomatics.prover.refusals import TOO_LARGE_FOR_NUMPY

_ARRAY = np.ndarray, ("its memory", "its layout")
_FINEST_GRAIN = 2**10
_OTHER_ITEMS = "it uses NumPy on {}; give it ints, floats and bools, and keep the rest in lists"


class Buffer(sym.Node):
    """The items of an array. The label is their class, and the first items if they are distinct.

    Distinct ints often identify parties, so paths that differ in those are not merged.
    """


def cast(run: Run, value: Value, kind: Any, headroom: int = 0) -> Value:
    """Convert an item to a NumPy class. With `headroom`, that multiple of it must stay exact."""
    if kind is np.bool_:
        return run.call(bool, value)
    if type(value) in (Formula, sym.Cases):
        cases = [(value, 1), (~value, 0)] if type(value) is Formula else value.cases
        return one_of([(guard, cast(run, each, kind, headroom)) for guard, each in cases])
    if value != value:
        run.refuse(_OTHER_ITEMS.format("NaN"))
    if type(value) in sym.ATOMS and not (headroom and sym.is_number(value)):
        return kind(value).item()
    number = as_number(value)
    _, _, grain, happened, _ = number.rounding
    if kind is not np.float64:
        value = value if number.is_int is TRUE else run.call(int, value)
        number, headroom = as_number(value), 2**50 // np.iinfo(kind).max
    elif happened is FALSE and number.denominator is ONE and not _FINEST_GRAIN % grain:
        # Only huge counts could round this float. Those are refused, and so it is exact.
        value = Number(number.numerator, is_float=TRUE) if value is number else value
    else:
        why = "it lets NumPy add up rounded floats in an unknown order; use Python's sum()"
        return run.refuse(why) if headroom else run.call(float, value)
    return run.refuse(TOO_LARGE_FOR_NUMPY) if run.decide(may_overflow(number, headroom)) else value


def _stored(run: Run, sample: Any, items: Any = None) -> tuple[Buffer, Any]:
    """Return a memory with these items or the sample's own, and a layout like the sample's."""
    if (sample.dtype.kind not in "bi" and sample.dtype != np.float64) or (sample != sample).any():
        run.refuse(_OTHER_ITEMS.format(f"NaN or on items of type {sample.dtype.name}"))
    items, places = list(items or sample.ravel().tolist()), np.empty_like(sample, np.intp)
    places.ravel("K")[:] = range(places.size)
    parts = tuple(items[each] for each in places.ravel().argsort())
    are_distinct = all(type(each) is int for each in parts) and len(set(parts)) == len(parts)
    return Buffer((sample.dtype.type, are_distinct and parts), parts), _layout(places, 0)


def _layout(codes: Any, first: int) -> tuple[Any, ...]:
    """Return an array's shape, its strides and start within its memory, and 1 if it is writable."""
    start = int(codes.flat[0]) - first if codes.size else 0
    strides = tuple(each // codes.itemsize for each in codes.strides)
    return codes.shape, strides, start, int(codes.flags.writeable)


def _view(buffer: Any, layout: tuple[Any, ...]) -> Any:
    (shape, strides, start, _), width = layout, buffer.itemsize
    return np.ndarray(shape, buffer.dtype, buffer, start * width, [n * width for n in strides])


class Call:
    """A call that NumPy itself runs, on two real stand-ins for each argument.

    A *sample* has the argument's type and layout, and 1 for each unknown item. It shows the type
    and layout of the result, or the exception. The *codes* are the positions of the argument's
    items in `items`. They show where each item goes.
    """

    def __init__(self, run: Run, function: Any, data: Any, /, *given: Value, **named: Value):
        """Take the arguments at the positions `data` as items, and concretize the others."""
        self.run, self._function = run, function
        self.items: list[tuple[Any, Value]] = [(int, 0), (int, 1)]
        """The class and value of each item. The first two are for what NumPy itself fills in."""
        self._buffers: dict[Value, tuple[int, Any]] = {}
        self._arrays: list[tuple[Value, Any, Any]] = []
        self.samples: dict[Any, Any] = {}
        self.codes: dict[Any, Any] = {}
        self.is_known = True
        for key, value in [*enumerate(given), *named.items()]:
            self.samples[key], codes = self._encode(value, key not in data)
            is_type = isinstance(self.samples[key], type | np.dtype | str)
            self.codes[key] = codes if key in data else np.intp if is_type else self.samples[key]
        self.sample = self.result_for(self.samples)
        """The result for the samples. If `is_known`, no item is unknown, and it is the real one."""

    def result_for(self, arguments: dict[Any, Any]) -> Any:
        """Let NumPy run the call. Where it would only warn, as on a division by 0, this raises."""
        named = {key: each for key, each in arguments.items() if type(key) is str}
        try:
            with np.errstate(all="raise"):
                return self._function(*(v for k, v in arguments.items() if k not in named), **named)
        except (IndexError, ValueError) as error:
            self.run.fail(type(error), TEXT)

    def _encode(self, value: Value, is_setting: bool) -> tuple[Any, Any]:
        """Return an argument's sample and codes. A setting, such as an index, is concretized."""
        value = value if sym.is_number(value) else self.run.split(value)
        kind = kind_of(self.run, as_number(value) if type(value) is sym.Cases else value)
        if kind in (list, tuple, range):
            rows = [self._encode(each, is_setting) for each in concrete_items(self.run, value)]
            outer = tuple if kind is tuple else list
            return outer(row[0] for row in rows), outer(row[1] for row in rows)
        if kind is np.ndarray:
            return self._array(value, is_setting)
        if issubclass(kind, np.bool_ | np.signedinteger | np.float64):
            value = value.parts[0] if type(value) is sym.Instance else value.item()
        elif kind not in (bool, int, float):
            is_real = sym.is_plain(value) or value is ... or isinstance(value, type | np.dtype)
            why = _OTHER_ITEMS.format(f"a value of type {kind.__name__}")
            return (value, None) if is_setting and is_real else self.run.refuse(why)
        return kind(self._sample(value, is_setting)), self.added([value], kind)[0]

    def _sample(self, item: Value, is_setting: bool) -> Any:
        item = concrete_int(self.run, item) if is_setting else item
        self.is_known &= type(item) in sym.ATOMS
        return item if type(item) in sym.ATOMS else 1

    def _array(self, array: Value, is_setting: bool) -> tuple[Any, Any]:
        parts = node_of(self.run, array).parts if type(array) is sym.Ref else None
        owner, layout = map(self.run.split, parts or _stored(self.run, array))
        memory, first = node_of(self.run, owner), len(self.items)
        kind = memory.label[0]
        _, buffer = self._buffers.setdefault(owner, (first, self.added(memory.parts, kind)))
        codes, sample = _view(buffer, layout), _view(np.ones_like(buffer, kind), layout)
        sample.flat = [self._sample(self.items[code][1], is_setting) for code in codes.flat]
        codes.flags.writeable = sample.flags.writeable = bool(layout[3])
        self._arrays.append((array, sample, codes))
        return sample, codes

    def added(self, values: Any, kind: Any) -> Any:
        """Return codes for new items of this class."""
        self.items += [(kind, each) for each in values]
        return np.arange(len(self.items) - len(values), len(self.items))

    def item(self, code: Any, kind: Any) -> Value:
        """Return the item with this code, converted to a NumPy class."""
        own, value = self.items[int(code)]
        return value if own is kind else cast(self.run, value, kind)

    def decode(self, sample: Any, codes: Any = None) -> Value:
        """Return the value that has the sample's type and these items, or else the sample's own."""
        run = self.run
        if type(sample) in (list, tuple):
            parts = tuple(map(self.decode, sample, codes or [None] * len(sample)))
            return parts if type(sample) is tuple else run.new(sym.Seq(list, parts))
        if not isinstance(sample, np.ndarray | np.generic):
            return sample if codes is None else self.items[np.asarray(codes).item()][1]
        for array, own, own_codes in self._arrays:
            if sample is own:
                return array if codes is own_codes else run.refuse("it gives NumPy an `out`; use =")
        kind, base = sample.dtype.type, getattr(codes, "base", None)
        for owner, (first, buffer) in self._buffers.items():
            if base is buffer and node_of(run, owner).label[0] is kind:
                return run.new(sym.Instance(_ARRAY, (owner, _layout(codes, first))))
        items = None if codes is None else (self.item(each, kind) for each in codes.flat)
        memory, layout = _stored(run, sample, items)
        if isinstance(sample, np.generic):
            return sym.instance(kind, {"its item": memory.parts[0]})
        return run.new(sym.Instance(_ARRAY, (run.new(memory), layout)))

    def write_back(self) -> None:
        """Change each memory as NumPy has changed its codes."""
        for owner, (first, buffer) in self._buffers.items():
            if (codes := buffer.tolist()) != list(range(first, first + len(codes))):
                old = node_of(self.run, owner)
                self.run.write(owner, old.rebuilt(self.item(each, old.label[0]) for each in codes))
