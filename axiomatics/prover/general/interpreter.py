"""The handling of calls that have a party, or a container of parties, among their arguments."""

import functools
import operator
import types
from collections import Counter
from types import FunctionType
from typing import Any, cast

from axiomatics.prover.general import (
    abstract,
    elections,  # noqa: F401  (It registers its models.)
)
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import OPAQUE, Container, Family
from axiomatics.prover.general.closed_forms import ClosedFormSummary
from axiomatics.prover.general.containers import GENERAL, Decline, term_of
from axiomatics.prover.general.loops import GeneralFrame
from axiomatics.prover.general.recursion import TailCallingFrame, as_a_loop
from axiomatics.prover.general.run import GeneralRun, is_abstract
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.frames import resumed
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.programs import Program
from axiomatics.prover.interpreter.run import Exit
from axiomatics.prover.interpreter.states import changed
from axiomatics.prover.interpreter.values import NOTHING, Value
from axiomatics.prover.library import prelude
from axiomatics.prover.library.calls import COMPILED
from axiomatics.prover.library.contents import inherited, node_of
from axiomatics.prover.library.native import is_networkx, is_numpy, is_pure
from axiomatics.prover.library.registry import MODELS, Model

_MOST_PATHS = 40
_MOST_STEPS = 100_000
_NAMED = (FunctionType, *COMPILED)
_ON_OBJECTS = (getattr, setattr, isinstance, hasattr, type, object.__setattr__, tuple.__new__)
_WRITING_ATTRIBUTES = (setattr, delattr, object.__setattr__, vars)
_ITERATORS = (abstract.Stream, sym.Suspended, sym.Cursor, abstract.Opaque)
_VALUE_AGNOSTIC_STEPS = (
    *("make_cell", "read_cell", "write_cell", "equip", "build_tuple", "build_list", "build_string"),
    *("require_value", "bare_super", "exception", "build_dict_of_keys"),
)
_VALUE_AGNOSTIC = {
    *(any, all, map, filter, zip, next, print, str, repr, ascii, format, str.format),
    *(object.__new__, object.__init__, functools.partial, functools.cache, functools.lru_cache),
    *(MODELS[name] for name in _VALUE_AGNOSTIC_STEPS),
}
"""The ordinary models of these look at a value only through further calls, if at all."""
_ON_KNOWN_CONTAINERS = {
    *(iter, len, bool, reversed, enumerate, operator.getitem, list, tuple, MODELS["unpack"]),
    *(list.__getitem__, tuple.__getitem__, dict.__getitem__, dict.keys, dict.values, dict.items),
}
_ONLY_READ: dict[object, int] = {
    **dict.fromkeys((len, sum, min, max, sorted, set, frozenset, list, tuple, iter, bool), 1),
    **dict.fromkeys((dict.get, operator.getitem), 1),
    **dict.fromkeys((operator.contains, operator.eq, operator.ne, operator.or_, operator.add), 2),
}
"""The number of leading arguments that a function neither changes nor returns."""
_CONSUMING = {sum, min, max, sorted, set, frozenset, list, tuple, dict, Counter}
_STEPS = {model: name for name, model in MODELS.items() if isinstance(name, str)}


def _needs_a_plain_int(function: Value, given: tuple[Value, ...]) -> bool:
    is_repeating = function is operator.mul and not all(map(sym.is_number, given))
    return is_repeating or function in (range, slice, operator.getitem, operator.setitem)


class GeneralInterpreter(GeneralRun):
    """The interpreter for any number of parties. A call without a model has an opaque result."""

    frame_kind, summary_kind = TailCallingFrame, ClosedFormSummary

    def call(self, function: Value, /, *given: Value, **keywords: Value) -> Value:
        if isinstance(node_of(self, function), abstract.Opaque):
            return self.opaque(*given, *keywords.values())
        is_named = type(function) in _NAMED or isinstance(function, type)
        is_named |= is_numpy(self, function) and callable(function)
        is_named = function in _STEPS if type(function) is Model else is_named
        if type(function) is types.BuiltinFunctionType:
            # `super().call` unbinds a bound method, and calls this function again.
            is_named = isinstance(function.__self__, types.ModuleType | type | None)
        seen: set[sym.Ref] = set()
        values = (*given, *keywords.values())
        if not (is_named and any(is_abstract(each, self.state.heap, seen) for each in values)):
            if is_named and Number in map(type, given) and _needs_a_plain_int(function, given):
                return self._range(*given) if function is range else self.opaque(*given)
            return super().call(function, *given, **keywords)
        if function is next and self._is_an_unbounded_generator(*given[:1]):
            return self._first_of(*given, **keywords)
        if function in _VALUE_AGNOSTIC or self._is_on_a_known_container(function, given):
            return super().call(function, *given, **keywords)
        given = tuple(map(self.split, given))
        if function in _CONSUMING:
            given = tuple(map(self.collected, given))
            if self._is_on_a_known_container(function, given):
                return super().call(function, *given, **keywords)
        start = self.state
        try:
            if (value := self._language_step(function, given)) is not NOTHING:
                return value
            if function in GENERAL:
                return GENERAL[function](self, *given, **keywords)
            if self._can_be_executed(function, given):
                return super().call(function, *given, **keywords)
        except Decline:
            self.state = self.state.with_heap(start.heap)
        if function in _WRITING_ATTRIBUTES or (function is getattr and "__dict__" in given):
            # An unknown object may be a class, a function or a module, whose attributes we read.
            self.give_up("it may set an attribute of something that is not modelled")
        if function in (min, max, sorted, list.sort) and keywords.get("key") is not None:
            self.require_pure(keywords.pop("key"), OPAQUE)
        read = 0 if function in (min, max) and given[1:] else _ONLY_READ.get(function, 0)
        others = (each for each in given[:read] if not isinstance(node_of(self, each), Container))
        is_direct = self.frames and self.frames[-1][0].is_users and type(function) is not Model
        is_new = is_direct and not any(node_of(self, each) is OPAQUE for each in values)
        what = f"the result of `{function.__name__}`" if is_new else ""
        return self.opaque(*others, *given[read:], *keywords.values(), what=what)

    def _is_an_unbounded_generator(self, value: Value) -> bool:
        is_generator = isinstance(node_of(self, value), sym.Suspended)
        return is_generator and self.is_unbounded(value, self.state)

    def _first_of(self, generator: Value, default: Value = NOTHING, /) -> Value:
        items = self.collected(generator)
        if not (family := self.family(items)):
            return self.opaque(items, default, what="the result of `next`")
        if self.test(t.some(family.has)):
            return self.value(family.at(self.first(family)))
        return self.fail(StopIteration) if default is NOTHING else default

    def _range(self, *given: Value) -> Value:
        start, stop, step = (0, *given, 1) if len(given) == 1 else (*given, 1)[:3]
        terms = tuple(map(self.whole_number, (start, stop, step)))
        is_modelled = len(given) <= 3 and all(terms) and type(step) is int and abs(step) == 1
        return abstract.Range(terms) if is_modelled else self.opaque(*given)

    def _is_on_a_known_container(self, function: Value, given: tuple[Value, ...]) -> bool:
        node = node_of(self, given[0]) if given else None
        if function is list.append and isinstance(node, sym.Seq):
            return not isinstance(given[1], abstract.AnyParty)
        node = node_of(self, node.parts[0]) if isinstance(node, sym.View) else node
        has_known_keys = isinstance(node, sym.DictOrSet) and node.has_constant_keys
        is_known = has_known_keys or isinstance(node, sym.Seq)
        return is_known and function in _ON_KNOWN_CONTAINERS and sym.is_plain(given[1:])

    def _can_be_executed(self, function: Value, given: tuple[Value, ...]) -> bool:
        if function in _ON_OBJECTS:
            owner = given[1] if function is tuple.__new__ else given[0]
            return not isinstance(node_of(self, owner), abstract.Abstract)
        if function in MODELS or function in prelude.REWRITTEN or is_networkx(function):
            return False
        if isinstance(function, type):
            return issubclass(function, BaseException) or not is_pure(cast(Any, function))
        return type(function) is FunctionType

    def _language_step(self, function: Value, given: tuple[Value, ...]) -> Value:
        """Model a step of the language on abstract values. Return NOTHING for other calls."""
        node = node_of(self, given[0]) if given else None
        match _STEPS.get(function) or function:
            case "decide":
                return self.decide(self.call(bool, *given))
            case "build_set":
                member = t.disjunction(*(t.equality(t.X, term_of(each)) for each in given))
                return self.new_container(Family(set, member))
            case "unpack":
                size = given[1] + (0 if given[2] is None else given[2] + 1)
                return (self.opaque(given[0]),) * size
            case "call_spread":
                _, *spread = (node_of(self, each) for each in given if each is not NOTHING)
                if not any(isinstance(each, abstract.Abstract | sym.Suspended) for each in spread):
                    return super().call(function, *given)
                return self.opaque(*given)
            case str(name):
                self.give_up(f"it uses a construct that has no general model ({name})")
            case operator.not_:
                return super().call(function, self.call(bool, *given))
            case operator.is_ if OPAQUE not in given and (
                None in given or sym.Ref in map(type, given)
            ):
                return super().call(function, *given)
        if function is bool and not isinstance(node, Container | sym.View):
            if type(node) in abstract.KINDS and abstract.KINDS[type(node)] is not tuple:
                return True
            if isinstance(node, abstract.Abstract | sym.DictOrSet):
                return self.opaque() and self.formula(self.fresh("guess", "Bool")())
            return super().call(function, *given)
        family = node.label if isinstance(node, Container) else None
        family = node.label[0] if isinstance(node, abstract.Accumulator) else family
        kind = family.kind if family else abstract.KINDS.get(type(node))
        if function is getattr and kind and len(given) == 2:
            stored = inherited(kind, given[1])
            if isinstance(stored, property):
                return self.call(stored.fget, given[0])
            return sym.BoundMethod(None, (stored, given[0])) if type(stored) in _NAMED else NOTHING
        if function is isinstance and kind:
            return issubclass(kind, given[1])
        return NOTHING

    def _enter(self, program: Program, *others: Any) -> Value:
        if program.is_users and any(each.code is program.code for each, _ in self.frames):
            self.give_up("it calls itself other than as `return f(...)`; write a loop")
        return super()._enter(as_a_loop(program), *others)

    def check_path_count(self, branches: int) -> None:
        if branches > _MOST_PATHS:
            self.give_up("it has too many cases")

    def count_steps(self, steps: int) -> None:
        super().count_steps(steps)
        if self._steps > _MOST_STEPS:
            self.give_up("it takes too many steps to read")

    def step(self, iterator: Value) -> Value:
        if self.is_unbounded(iterator, self.state):
            self.give_up("it takes single items from an iterator over parties")
        return super().step(iterator)

    def collected(self, source: Value) -> Value:
        if not isinstance(node := node_of(self, source), sym.Suspended):
            return source
        items, (program, namespace, _) = self.new(sym.Seq(list, ())), node.label
        start = self.state
        thread = resumed(node, start)
        try:
            self.fork(lambda: GeneralFrame(self, program, namespace, thread, items).ends())
        except Exit as stop:
            if stop.kind == "stuck":
                raise
            # Python might have stopped taking items before the one that raises.
            self.refuse("its generator may raise")
        touched = set(changed(self.state.heap, start.heap)) - {items}
        are_iterators = all(isinstance(start.heap[ref], _ITERATORS) for ref in touched)
        if self.state.picks != start.picks or not are_iterators:
            self.give_up("its generator changes something")
        # Python may stop sooner, so the position of each underlying iterator is unknown.
        self.update_heap(dict.fromkeys([source, *touched], abstract.TAKEN))
        return items
