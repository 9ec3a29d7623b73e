"""What a call comes to when a party, or a container of parties, is among its arguments."""

import functools
import operator
from types import BuiltinFunctionType, FunctionType, MethodDescriptorType, WrapperDescriptorType

from axiomatics.prover.general import elections  # noqa: F401  (It registers its models.)
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.containers import GENERAL, Decline, term_of
from axiomatics.prover.general.loops import GeneralFrame
from axiomatics.prover.general.run import GeneralRun, is_abstract
from axiomatics.prover.general.values import (
    KINDS,
    OPAQUE,
    Abstract,
    Container,
    Family,
    Gathered,
    Opaque,
    Party,
    Stream,
)
from axiomatics.prover.library import prelude
from axiomatics.prover.library.contents import content, inherited
from axiomatics.prover.library.native import is_of_graphs, is_pure
from axiomatics.prover.library.registry import MODELS, Model
from axiomatics.prover.reader.frames import resumed
from axiomatics.prover.reader.run import Exit
from axiomatics.prover.reader.values import (
    NOTHING,
    Bound,
    Cursor,
    Ref,
    Seq,
    Suspended,
    Table,
    Value,
    View,
    is_plain,
)
from axiomatics.prover.reader.worlds import World, changed

_NAMED = (FunctionType, BuiltinFunctionType, MethodDescriptorType, WrapperDescriptorType)
_BLIND_STEPS = (
    *("make_cell", "read_cell", "write_cell", "equip", "build_tuple", "build_list", "build_string"),
    *("require_value", "store_item", "bare_super", "exception", "build_dict_of_keys"),
)
_BLIND = {
    *(any, all, map, filter, zip, next, print, str, repr, ascii, format, str.format),
    *(object.__new__, object.__init__, functools.partial, functools.cache, functools.lru_cache),
    *(MODELS[name] for name in _BLIND_STEPS),
}
"""These never look at a value, or only by calls that come back here."""
_ON_KNOWN_CONTAINERS = {
    *(iter, len, bool, reversed, enumerate, operator.getitem, list, tuple, MODELS["unpack"]),
    *(list.__getitem__, tuple.__getitem__, dict.__getitem__, dict.keys, dict.values, dict.items),
}
_ONLY_READ = {
    *(len, sum, min, max, sorted, set, frozenset, list, tuple, iter, bool, dict.get),
    *(operator.getitem, operator.contains, operator.eq, operator.ne, operator.or_, operator.add),
}
_STEPS = {model: name for name, model in MODELS.items() if isinstance(name, str)}


class GeneralReader(GeneralRun):
    frame_kind = GeneralFrame

    def call(self, function: Value, /, *given: Value, **keywords: Value) -> Value:
        if isinstance(content(self, function), Opaque):
            return self.opaque(*given, *keywords.values())
        is_named = type(function) in _NAMED or isinstance(function, type)
        is_named = function in _STEPS if type(function) is Model else is_named
        seen: set[Ref] = set()
        values = (*given, *keywords.values())
        if not (is_named and any(is_abstract(each, self.world.heap, seen) for each in values)):
            return super().call(function, *given, **keywords)
        if function in _BLIND or self._is_on_a_known_container(function, given):
            return super().call(function, *given, **keywords)
        given, start = tuple(map(self.one, given)), self.world
        try:
            if (value := self._basic(function, given)) is not NOTHING:
                return value
            if function in GENERAL:
                return GENERAL[function](self, *given, **keywords)
            if self._can_be_read(function, given):
                return super().call(function, *given, **keywords)
        except Decline:
            self.world = self.world.holding(start.heap)
        if function in _ONLY_READ:
            values = tuple(
                each for each in values if not isinstance(content(self, each), Container)
            )
        return self.opaque(*values)

    def _is_on_a_known_container(self, function: Value, given: tuple[Value, ...]) -> bool:
        node = content(self, given[0]) if given else None
        if function is list.append and isinstance(node, Seq):
            return not isinstance(given[1], Party)
        node = content(self, node.parts[0]) if isinstance(node, View) else node
        is_known = isinstance(node, Seq) or (isinstance(node, Table) and node.has_constant_keys)
        return is_known and function in _ON_KNOWN_CONTAINERS and is_plain(given[1:])

    def _can_be_read(self, function: Value, given: tuple[Value, ...]) -> bool:
        if function in (
            getattr,
            setattr,
            isinstance,
            hasattr,
            type,
            object.__setattr__,
            tuple.__new__,
        ):
            owner = given[1] if function is tuple.__new__ else given[0]
            return not isinstance(content(self, owner), Abstract)
        if function in MODELS or function in prelude.REWRITTEN or is_of_graphs(function):
            return False
        if isinstance(function, type):
            return issubclass(function, BaseException) or not is_pure(function)
        return type(function) is FunctionType

    def _basic(self, function: Value, given: tuple[Value, ...]) -> Value:
        """The steps of the language itself. NOTHING leaves the call to others."""
        node = content(self, given[0]) if given else None
        match _STEPS.get(function) or function:
            case "decide":
                return self.decide(self.call(bool, *given))
            case "build_set":
                member = t.disjunction(*(t.equality(t.X, term_of(each)) for each in given))
                return self.made(Family(set, member))
            case "add_entry":
                return self.call(operator.setitem, given[2], *given[:2])
            case "unpack":
                return (self.opaque(given[0]),) * (
                    given[1] + (given[2] + 1 if given[2] is not None else 0)
                )
            case "call_spread":
                _, *spread = (content(self, each) for each in given if each is not NOTHING)
                if not any(isinstance(each, Abstract | Suspended) for each in spread):
                    return super().call(function, *given)
                return self.opaque(*given)
            case str(name):
                self.give_up(f"it uses a construct that has no general model ({name})")
            case operator.not_:
                return super().call(function, self.call(bool, *given))
            case operator.is_ if OPAQUE not in given and (None in given or Ref in map(type, given)):
                return given[0] is given[1]
        if function is bool and not isinstance(node, Container | View):
            if type(node) in KINDS and KINDS[type(node)] is not tuple:
                return True
            if isinstance(node, Abstract | Table):
                return self.opaque() and self.formula(self.fresh("guess", "Bool")())
            return super().call(function, *given)
        kind = node.label[0] if isinstance(node, Container | Gathered) else KINDS.get(type(node))
        if function is getattr and kind and len(given) == 2:
            stored = inherited(kind, given[1])
            if isinstance(stored, property):
                return self.call(stored.fget, given[0])
            return Bound(None, (stored, given[0])) if type(stored) in _NAMED else NOTHING
        if function is isinstance and kind:
            return issubclass(kind, given[1])
        return NOTHING

    def is_endless(self, iterator: Value, world: World) -> bool:
        node = world.heap[iterator] if type(iterator) is Ref else iterator
        if not isinstance(node, Suspended):
            return isinstance(node, Stream | Opaque)
        if node.label[0].code.co_name != "<genexpr>":
            return is_abstract(node, world.heap, set())
        return any(self.is_endless(each, world) for each in node.parts)

    def step(self, iterator: Value) -> Value:
        if self.is_endless(iterator, self.world):
            self.give_up("it takes single items from an iterator over parties")
        return super().step(iterator)

    def collected(self, source: Value) -> Value:
        if not isinstance(node := content(self, source), Suspended):
            return source
        items, (program, scope, _) = self.new(Seq(list, ())), node.label
        start = self.world
        try:
            self.follow(
                lambda: GeneralFrame(self, program, scope, resumed(node, start), items).ends()
            )
        except Exit as left:
            # Python might have stopped taking items before this one.
            raise (
                left
                if left.kind == "stuck"
                else Exit("stuck", self.reason("its generator may raise"))
            ) from None
        touched = set(changed(self.world.heap, start.heap)) - {items}
        if self.world.picks != start.picks or not all(
            isinstance(start.heap[r], Stream | Suspended | Cursor | Opaque) for r in touched
        ):
            self.give_up("its generator changes something")
        self.world = self.world.holding({**self.world.heap, source: OPAQUE})
        return items
