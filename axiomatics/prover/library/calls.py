"""The symbolic interpreter's handling of calls: by a model, by symbolic execution, or by Python."""

import collections
import contextlib
import dataclasses
import functools
import gc
import itertools
import math
import operator
import re
import types
import typing
from collections.abc import Hashable
from inspect import CO_ASYNC_GENERATOR, CO_COROUTINE, CO_VARARGS, CO_VARKEYWORDS
from types import FunctionType
from typing import Any, NoReturn

from axiomatics.prover.counts import Counts
from axiomatics.prover.interpreter import states
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.frames import (
    Frame,
    Namespace,
    Thread,
    cells_and_defaults,
    resumed,
)
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.programs import Program, program_of
from axiomatics.prover.interpreter.run import Exit, Run
from axiomatics.prover.interpreter.states import START, PathEnd, reachable
from axiomatics.prover.interpreter.values import DECLINED, NOTHING, TEXT, Value
from axiomatics.prover.library import (  # noqa: F401  (Importing them registers their models.)
    contents,
    dicts,
    native,
    ordering,
    picks,
    prelude,
    profiles,
    syntax,
    text,
)
from axiomatics.prover.library.contents import node_of
from axiomatics.prover.library.iteration import BROKEN, FINISHED, advance, finished_with
from axiomatics.prover.library.objects import construct
from axiomatics.prover.library.registry import MODELS, Model, models
from axiomatics.prover.library.sets import as_key

MOST_NESTED_CALLS = 70
_NESTED_BEFORE_ASKING = 8
_SPREADS = CO_VARARGS | CO_VARKEYWORDS
_CACHED = type(functools.cache(len))
_KEY = type(functools.cmp_to_key(operator.sub))
_ENTERING = contextlib._GeneratorContextManager.__enter__.__code__
_DRAINING = (prelude.listed, prelude.gathered, prelude.added_up, prelude.one_by_one)
COMPILED = (types.BuiltinFunctionType, types.MethodDescriptorType, types.WrapperDescriptorType)
_GETTERS = (operator.itemgetter, operator.attrgetter, operator.methodcaller)
_DECLARING = (
    *(collections.namedtuple, typing.NamedTuple, dataclasses.dataclass, dataclasses.field),
    functools.total_ordering,
)
_ON_NUMBERS = {abs, int, float, round, math.floor, math.ceil, math.trunc, reversed, operator.abs}
_ON_NUMBERS |= {operator.neg, operator.pos, operator.invert, enumerate, itertools.islice}
"""The models of these do not know NumPy's values, except as the items to go through."""
_INSTEAD = {"decimal": "Fraction", "re": "the methods of str", "time": "a timer outside the rule"}


class Interpreter(Run):
    """The symbolic interpreter. Its caches end with it, so changed code is never seen stale."""

    frame_kind = Frame

    def __init__(self, *given: Any, **keywords: Any) -> None:
        super().__init__(*given, **keywords)
        self._namespaces: dict[int, Namespace] = {}
        self._summaries: dict[Hashable, tuple[list[PathEnd], object]] = {}
        self._harmless_yields: set[Hashable] = set()

    def syntax(self, name: str) -> Model:
        return MODELS[name]

    def call(self, function: Value, /, *given: Value, **keywords: Value) -> Value:
        kind = type(function)
        if kind is Model:
            return self._apply(function, given, keywords)
        if kind is sym.BoundMethod:
            return self.call(*function.parts, *given, **keywords)
        if kind is sym.Closure:
            program, namespace = function.label
            return self._enter(program, namespace, function.parts[:3], given, keywords)
        if kind in (types.BuiltinFunctionType, types.MethodWrapperType):
            owner = function.__self__
            if not (owner is None or isinstance(owner, types.ModuleType | type)):
                return self.call(getattr(type(owner), function.__name__), owner, *given, **keywords)
        if kind is FunctionType or kind in COMPILED or isinstance(function, type):
            return self._call_named(function, given, keywords)
        return self._call_object(function, given, keywords)

    def _apply(self, model: Model, given: tuple[Value, ...], keywords: dict[str, Value]) -> Value:
        if not model.takes_cases:
            given = tuple([self.split(each) if type(each) is sym.Cases else each for each in given])
        return model.function(self, *given, **{k: self.split(v) for k, v in keywords.items()})

    def _call_named(self, function: Any, given: Any, keywords: dict[str, Value]) -> Value:
        """Call a function or a class, in the first of the supported ways that applies to it."""
        model = MODELS.get(function)
        if model is None or not model.takes_cases:
            given = tuple([self.split(each) if type(each) is sym.Cases else each for each in given])
        is_class = isinstance(function, type)
        if is_class and issubclass(function, BaseException):
            return construct(self, function, *given, **keywords)
        if function in _ON_NUMBERS:
            numbers = given[1:] if function in (enumerate, itertools.islice) else given
            if any(native.is_numpy(self, each) for each in (*numbers, *keywords.values())):
                return native.call_numpy(self, function, *given, **keywords)
        is_dataclass_decorator = getattr(function, "__qualname__", "") == "dataclass.<locals>.wrap"
        if function in _DECLARING or is_dataclass_decorator:
            return native.call_natively(self, function, *given, declares=True, **keywords)
        is_simple = not (model and model.always) and sym.is_plain((*given, *keywords.values()))
        is_written = is_class and model is None and _has_python_code(function)
        is_native = is_simple and native.is_pure(function) and function not in prelude.ENDLESS
        if is_native and not is_written:
            return native.call_natively(self, function, *given, **keywords)
        try:
            if model and (result := self._apply(model, given, keywords)) is not DECLINED:
                return result
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            kinds = [contents.kind_of(self, self.split(each)).__name__ for each in given]
            call = f"{function.__name__}({', '.join([*kinds, *(f'{k}=...' for k in keywords)])})"
            advice = "pass it plain numbers, lists, sets or dicts, or write a loop"
            self.refuse(f"it does something that is not modelled: {call}, as {error}; {advice}")
        if function in prelude.REWRITTEN:
            return self.call(prelude.REWRITTEN[function], *given, **keywords)
        if native.is_networkx(function):
            return native.call_networkx(self, function, *given, **keywords)
        if re.match(r"numpy\b(?!\.random)", native.module_of(function)):
            return native.call_numpy(self, function, *given, **keywords)
        if native.module_of(function) == "pref_voting.profiles":
            self.refuse("it uses a Profile of pref_voting, which is not modelled")
        if type(function) is FunctionType:
            return self._execute(function, given, keywords)
        if is_written:
            return construct(self, function, *given, **keywords)
        if not native.is_pure(function):
            self._refuse_compiled(function)
        return native.call_natively(self, function, *given, **keywords)

    def _refuse_compiled(self, function: Any) -> NoReturn:
        """Refuse a call of compiled code that has no model and is not known to be pure."""
        module = native.module_of(function).lstrip("_")
        name = getattr(function, "__name__", "a function")
        if isinstance(function, type) and issubclass(function, list | dict | set | str | int):
            self.refuse(f"it makes a {name}, which extends a built-in; use a plain one")
        if module == "builtins" and type(function) is types.BuiltinFunctionType:
            why = f"it calls {name}(), which may differ from run to run"
            self.refuse(why, is_nondeterministic=True)
        if "random" in module or name == "urandom":
            self.refuse(f"it uses the module {module}, which is random", is_nondeterministic=True)
        may_vary = module in ("time", "posix", "nt", "datetime")
        package = module.partition(".")[0]
        why = f"it uses {name} of the module {package}, which is not modelled"
        advice = _INSTEAD.get(package, "lists, dicts and plain arithmetic")
        self.refuse(f"{why}; use {advice}", is_nondeterministic=may_vary)

    def _call_object(self, function: Value, given: Any, keywords: dict[str, Value]) -> Value:
        """Call any other callable, such as a `partial` or an object with `__call__`."""
        kind = type(function)
        if kind is sym.Cases:
            return self.call(self.split(function), *given, **keywords)
        if kind is types.MethodType:
            return self.call(function.__func__, function.__self__, *given, **keywords)
        if kind is functools.partial:
            named = {**function.keywords, **keywords}
            return self.call(function.func, *function.args, *given, **named)
        if kind is _CACHED:
            lasting = function if function.cache_parameters()["maxsize"] is None else None
            return _call_cached(self, lasting, function.__wrapped__, *given, **keywords)
        if kind is _KEY:
            (compare,) = (each for each in gc.get_referents(function) if each is not _KEY)
            return self.call(self.call(functools.cmp_to_key, compare), *given)
        if kind in _GETTERS and (recipe := function.__reduce__())[0] is kind:
            return self.call(prelude.REWRITTEN[kind](*recipe[1]), *given)
        if kind is not sym.Ref and native.is_networkx(function):
            return native.call_networkx(self, function, *given, **keywords)
        if kind is not sym.Ref and native.is_numpy(self, function) and callable(function):
            return native.call_numpy(self, function, *given, **keywords)
        if (method := contents.class_attribute(self, function, "__call__")) is NOTHING:
            self.fail(TypeError, TEXT)
        if type(method) is not FunctionType:
            self._refuse_compiled(function if hasattr(function, "__name__") else kind)
        return self.call(method, function, *given, **keywords)

    def _execute(self, function: FunctionType, given: Any, keywords: dict[str, Value]) -> Value:
        """Execute a Python function. A call on a profile and immutable values is cached."""
        names = function.__globals__
        namespace = self._namespaces.setdefault(id(names), Namespace(names))
        parts = cells_and_defaults(function)
        program = program_of(function.__code__)
        values = (*given, *keywords.values())
        is_worth_keeping = any(type(each) is Counts for each in values)
        if program.is_generator or not (is_worth_keeping and all(map(_is_immutable, values))):
            return self._enter(program, namespace, parts, given, keywords)
        key = function, tuple(keywords), sym.identity(values)
        enter = functools.partial(self._enter, program, namespace, parts, given, keywords)
        return self.summarized(key, values, enter)

    def summarized(
        self, key: Hashable, held: object, action: Any, base: states.Heap = START.heap
    ) -> Any:
        """Run an action that reads only the heap `base`, and cache its path ends under `key`.

        The cache keeps `held` alive, so that the ids in the key stay valid. Ends that used order
        bits are not cached, because two equal sets may have different orders.
        """

        def summarize() -> list[PathEnd]:
            if key not in self._summaries:
                order_bits, ends = self.order_bits, self.explore(START.with_heap(base), action)
                if order_bits != self.order_bits:
                    return ends
                self._summaries[key] = ends, held
            return self._summaries[key][0]

        ends = self.once(summarize)
        return self.fork(lambda: self._instantiated(ends, base))

    def _instantiated(self, ends: list[PathEnd], base: states.Heap) -> list[PathEnd]:
        """Return cached path ends as continuations of the current path, with new objects."""
        path, found = self.state.path, []
        possible = [end for end in ends if path.truth(end.state.path.formula) is not False]
        branches = [(end.state.path.formula, end.state.path.order_dependence) for end in possible]
        paths = path.forked(branches) if len(possible) > 1 else [path]
        for (kind, value, state), onward in zip(possible, paths, strict=False):
            new = {r: sym.Ref(r.is_frozen, r.origin) for r in reachable([value], state.heap, base)}
            moved = ({ref: ref for ref in base} | new).__getitem__
            made = {ref: sym.relocated(state.heap[old], moved) for old, ref in new.items()}
            here = states.State(
                onward,
                {**self.state.heap, **made} if made else self.state.heap,
                self.state.picks,
                self.state.has_native_object or (state.has_native_object and bool(made)),
            )
            found.append(PathEnd(kind, sym.relocated(value, moved) if new else value, here))
        return found

    def _enter(
        self, program: Program, namespace: Namespace, parts: Any, given: Any, keywords: Any
    ) -> Value:
        """Execute a function's body, and return its result or its new generator."""
        names = self._bind(program, parts, given, keywords)
        if program.code.co_flags & (CO_COROUTINE | CO_ASYNC_GENERATOR):
            self.refuse("it calls an async function")
        if len(self.frames) > _NESTED_BEFORE_ASKING:
            nested = sum(each is program for each, _ in self.frames)
            if nested >= _NESTED_BEFORE_ASKING and not self.is_possible(self.state.path):
                self.refuse("no election comes here")
            if len(self.frames) > MOST_NESTED_CALLS:
                self.refuse(f"its calls nest more than {MOST_NESTED_CALLS} deep; use a loop")

        start = Thread(0, [], names, self.state)
        try:
            return self.fork(lambda: self.frame_kind(self, program, namespace, start).ends())
        except Exit as stop:
            if stop.kind != "yield":
                raise
            return self.new(stop.value[1])

    def _bind(self, program: Program, parts: Any, given: Any, keywords: dict[str, Value]) -> Any:
        """Return the local variables at the start of a call, as Python binds its arguments."""
        code, (cells, defaults, keyword_defaults) = program.code, parts
        count, variables = code.co_argcount, code.co_varnames
        names = dict(zip(variables[:count], given, strict=False))
        if len(given) != count or keywords or code.co_kwonlyargcount or code.co_flags & _SPREADS:
            named, extra = count + code.co_kwonlyargcount, {}
            for name, value in keywords.items():
                if name not in variables[code.co_posonlyargcount : named]:
                    extra[name] = value
                elif name in names:
                    self.fail(TypeError, TEXT)
                else:
                    names[name] = value
            usual = zip(reversed(variables[:count]), reversed(defaults), strict=False)
            names = {**dict(usual), **dict(keyword_defaults), **names}
            has_rest, has_extra = code.co_flags & CO_VARARGS, code.co_flags & CO_VARKEYWORDS
            if len(names) < named or (given[count:] and not has_rest) or (extra and not has_extra):
                self.fail(TypeError, TEXT)
            if has_rest:
                names[variables[named]] = tuple(given[count:])
            if has_extra:
                kwargs = self.new(contents.known_dict(dict, extra.items()))
                names[variables[named + bool(has_rest)]] = kwargs
        names.update(zip(code.co_freevars, cells, strict=True))
        return names

    def step(self, iterator: Value) -> Value:
        iterator = self.split(iterator)
        node = node_of(self, iterator)
        if isinstance(node, sym.Cursor):
            return advance(self, iterator, node)
        if not isinstance(node, sym.Suspended):
            if type(iterator) is not sym.Ref:
                self.refuse_side_effect("an iterator")
            return self._step_object(iterator)
        program, namespace, _ = node.label
        start = resumed(node, self.state)
        try:
            value = self.fork(lambda: self.frame_kind(self, program, namespace, start).ends())
        except Exit as stop:
            is_waiting = stop.kind in ("yield", "pause")
            if stop.kind != "stuck":
                ended = BROKEN if _is_built_in(program) else FINISHED
                self.write(iterator, stop.value[1] if is_waiting else ended)
            if stop.kind == "yield":
                self._require_no_cleanup(stop.value[1])
                return stop.value[0]
            if stop.raises(StopIteration):
                # A generator turns this into an error, but `map` and its like just stop.
                return NOTHING if _is_built_in(program) else self.fail(RuntimeError, TEXT)
            raise Exit(stop.kind, stop.value[0] if is_waiting else stop.value) from None
        caller = self.frames[-1][0]
        is_draining = caller.code.co_qualname.split(".")[0] in (each.__name__ for each in _DRAINING)
        if value is not None and _is_built_in(caller) and not is_draining:
            # `next`, `map` and the like would pass the value on in their StopIteration.
            self.refuse("its generator returns a value to a built-in; use `yield from` or a loop")
        self.write(iterator, finished_with(value))
        return NOTHING

    def _step_object(self, iterator: sym.Ref) -> Value:
        try:
            return contents.call_required(self, "__next__", iterator)
        except Exit as stop:
            if not stop.raises(StopIteration):
                raise
            if stop.value.parts and self.frames[-1][0].is_generator:
                self.refuse("its iterator stops with a value, which `yield from` would give")
            return NOTHING

    def _require_no_cleanup(self, waiting: sym.Suspended) -> None:
        """Refuse a generator whose `finally` or `with` might do something when it is dropped.

        Python then closes it, and the interpreter does not know when that happens. Closing is
        harmless if it needs none of the generator's variables.
        """
        program, namespace, at = waiting.label
        if any(caller.code is _ENTERING for caller, _ in self.frames[-2:]):
            return  # The end of the `with` will finish it.
        if program.handlers[at - 1] and waiting.label not in self._harmless_yields:
            bare = Thread(at - 1, [None] * len(waiting.parts), {}, START)
            closing = sym.ExceptionValue(GeneratorExit, ())
            ends = Frame(self, program, namespace, bare).ends(thrown=closing)
            if any(end.kind != "raise" or end.value.label is not GeneratorExit for end in ends):
                why = "its generator cleans up in `with` or `try` whenever Python drops it"
                why += f"; return a list ({program.location(at - 1)})"
                raise Exit("stuck", states.Reason(why))
            self._harmless_yields.add(waiting.label)


def _is_built_in(program: Program) -> bool:
    return program.code.co_filename == prelude.first.__code__.co_filename


def _has_python_code(kind: Any) -> bool:
    is_bare = kind.__new__ in (object.__new__, tuple.__new__) and kind is not tuple
    if is_bare or contents.built_in_base(kind) is not kind:
        return True
    return any(type(getattr(kind, n)) is FunctionType for n in ("__new__", "__init__"))


def _is_immutable(value: Value) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_immutable, value))
    return sym.is_constant(value) or type(value) in (Number, Counts, FunctionType)


def _call_cached(
    run: Interpreter, cache: object, function: Value, /, *given: Value, **keywords: Value
) -> Value:
    """Call a function under `functools.cache`, and freeze all that it reads or returns.

    As long as those objects do not change, the cache affects only identity. Each call here makes
    new objects, and their `Origin` says which of them are one object in Python.
    """

    def freeze(*values: Value) -> None:
        for ref in reachable(values, run.state.heap, {}):
            ref.is_frozen = True

    def call() -> Value:
        start = run.state
        freeze(result := run.call(function, *values[: len(given)], **named))
        if run.state.picks != start.picks:
            run.refuse("it picks inside a cached function")
        arguments = (tuple(keywords), sym.identity(values)) if sym.is_constant(values) else None
        for number, ref in enumerate(reachable([result], run.state.heap, start.heap)):
            ref.origin = ref.origin or sym.Origin(cache, arguments, number)
        return result

    values = tuple(as_key(run, each) for each in (*given, *keywords.values()))
    named = dict(zip(keywords, values[len(given) :], strict=True))
    freeze(function, *values)
    if not all(map(_is_immutable, values)):
        return call()
    base = {ref: run.state.heap[ref] for ref in reachable([function], run.state.heap, {})}
    key = function, tuple(keywords), sym.identity(values), *base.items()
    return run.summarized(key, values, call, base)


def _call_local(run: Interpreter, /, *given: Value, **keywords: Value) -> Value:
    return _call_cached(run, None, *given, **keywords)


_CACHING = Model(lambda run, function: sym.BoundMethod(None, (Model(_call_local), function)))


@models(functools.lru_cache, functools.cache, always=True)
def _cache(run: Run, maxsize: Value = None, typed: Value = False) -> Value:
    return _CACHING if maxsize is None or type(maxsize) is int else run.call(_CACHING, maxsize)
