"""Models of attribute access, instances of classes, `match` statements and copying."""

import copy
import operator
import types
from collections import deque
from collections.abc import Mapping, Sequence
from functools import cached_property, update_wrapper
from types import FunctionType
from typing import Any

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.run import Exit, Run
from axiomatics.prover.interpreter.values import DECLINED, NOTHING, TEXT, Value
from axiomatics.prover.library import contents, native
from axiomatics.prover.library.arithmetic import attribute_of_number
from axiomatics.prover.library.contents import class_attribute, inherited, kind_of, node_of
from axiomatics.prover.library.native import call_natively, is_networkx, is_pure
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.building import any_of
from axiomatics.prover.logic.terms import Formula

_METHODS = (FunctionType, types.MethodDescriptorType, types.WrapperDescriptorType)
_MATCH_THEMSELVES = (bool, bytes, dict, float, frozenset, int, list, set, str, tuple)
_TUPLE_FIELD = "_tuplegetter"
_COPY_METHODS = ("__copy__", "__deepcopy__", "__reduce__", "__reduce_ex__", "__getstate__")


@models(getattr, takes_cases=True, always=True)
def _getattr(run: Run, owner: Value, name: str, default: Value = NOTHING, /) -> Value:
    owner, name = run.split(owner), run.split(name)
    try:
        found = _attribute(run, owner, name)
        ask = class_attribute(run, owner, "__getattr__") if found is NOTHING else NOTHING
        if ask is not NOTHING:
            found = run.call(ask, owner, name)
    except Exit as stop:
        if default is NOTHING or not stop.raises(AttributeError):
            raise
        found = NOTHING
    if found is NOTHING and default is NOTHING:
        run.fail(AttributeError, TEXT)
    return default if found is NOTHING else found


@models(hasattr, always=True)
def _hasattr(run: Run, owner: Value, name: str) -> bool:
    return _getattr(run, owner, name, DECLINED) is not DECLINED


def _attribute(run: Run, owner: Value, name: str) -> Value:
    """Look up an attribute as `object.__getattribute__` does. Return NOTHING if it is missing."""
    if type(owner) in sym.ATOMS or type(owner) is tuple or isinstance(owner, types.ModuleType):
        return getattr(owner, name, NOTHING)
    if type(owner) is sym.Super:
        (this,) = owner.parts
        is_class = isinstance(this, type) and issubclass(this, owner.label)
        kind = this if is_class else kind_of(run, this)
        return _bound(run, inherited(kind, name, owner.label), None if is_class else this, kind)
    if name == "__class__":
        return kind_of(run, owner)
    if type(owner) is Number:
        return attribute_of_number(run, owner, name)
    if isinstance(owner, type):
        if (stored := inherited(owner, name)) is not NOTHING and name != "__dict__":
            return _bound(run, stored, None, owner)
        return getattr(owner, name, NOTHING)
    kind, node = kind_of(run, owner), node_of(run, owner) if type(owner) is sym.Ref else owner
    stored = inherited(kind, name)
    if is_networkx(kind) and type(stored) is not FunctionType:
        return call_natively(run, getattr, owner, name)
    if type(stored) is types.GetSetDescriptorType and native.is_numpy(run, owner):
        return native.call_numpy(run, getattr, owner, name)
    if type(inherited(kind, "__getattribute__")) is FunctionType:
        run.refuse("it uses a class with __getattribute__")
    if isinstance(node, sym.ExceptionValue) and name == "args":
        return node.parts
    if kind is deque and name == "maxlen":
        return contents.maxlen_of(node_of(run, owner))
    if isinstance(node, sym.BoundMethod) and name == "__self__":
        return node.parts[1]
    is_slot = type(stored) is types.MemberDescriptorType and isinstance(node, sym.Instance)
    if is_slot or not hasattr(type(stored), "__set__"):
        own = _own_attributes(run, node, stored, name)
        if name in own or is_slot:
            return own.get(name, NOTHING)
    if isinstance(stored, cached_property):
        _set(run, owner, name, value := run.call(stored.func, owner))
        return value
    return _bound(run, stored, owner, kind)


def _own_attributes(run: Run, node: Value, stored: Any, name: str) -> Mapping[str, Value]:
    if isinstance(node, sym.Instance):
        return node.fields
    if not isinstance(node, sym.Node | sym.StandIn):
        return getattr(node, "__dict__", {})
    if name in (fields := _function_fields(run, node)):
        return fields
    if stored is NOTHING and isinstance(node, sym.Closure | sym.BoundMethod | sym.ExceptionValue):
        run.refuse(f"it uses .{name} of a function or an exception")
    return {}


def _function_fields(run: Run, value: Value) -> dict[str, Value]:
    has_attributes = isinstance(value, sym.Closure) and value.parts[3:]
    return node_of(run, run.split(value.parts[3])).fields if has_attributes else {}


@models(update_wrapper)
def _wrap(run: Run, wrapper: Value, *_: Value, **__: Value) -> Value:
    """Refuse a wrapper that has attributes, since the model does not copy any over them."""
    if _function_fields(run, wrapper):
        run.refuse("it wraps with a function that has attributes; set them afterwards")
    return DECLINED


def _bound(run: Run, stored: Any, owner: Value, kind: type) -> Value:
    """Apply the descriptor protocol to a class's attribute, for an instance or for None."""
    what = type(stored)
    if what in _METHODS or what.__name__ == "_lru_cache_wrapper":
        return stored if owner is None else sym.BoundMethod(None, (stored, owner))
    if what is classmethod:
        return sym.BoundMethod(None, (stored.__func__, kind))
    if what is staticmethod:
        return stored.__func__
    if what is types.ClassMethodDescriptorType:
        return stored.__get__(None, kind)
    if (get := inherited(what, "__get__")) is NOTHING or (owner is None and what is property):
        return stored
    if what is property:
        return run.call(stored.fget, owner)
    if type(get) is FunctionType:
        return run.call(get, stored, owner, kind)
    is_field = what is types.MemberDescriptorType or what.__name__ == _TUPLE_FIELD
    if isinstance(owner, sym.Node | sym.Ref | sym.StandIn) or not (is_field or is_pure(kind)):
        if isinstance(owner, sym.Closure) and what is types.GetSetDescriptorType:
            return TEXT
        run.refuse(f"it uses .{stored.__name__} of a {kind.__name__}; keep that in a variable")
    try:
        return stored.__get__(owner, kind)
    except AttributeError:
        return NOTHING


@models(setattr, takes_cases=True)
def _setattr(run: Run, owner: Value, name: str, value: Value) -> Value:
    owner, name = run.split(owner), run.split(name)
    if not isinstance(name, str):
        run.refuse("it computes the name of an attribute; use a dict")
    if type(owner) is not sym.Ref and not isinstance(owner, sym.Node):
        run.refuse_side_effect(f".{name}")
    return run.call(class_attribute(run, owner, "__setattr__"), owner, name, value)


@models(object.__setattr__, types.SimpleNamespace.__setattr__, takes_cases=True)
def _set(run: Run, owner: Value, name: str, value: Value) -> Value:
    kind, node = kind_of(run, owner), node_of(run, owner)
    stored = inherited(kind, name)
    if isinstance(stored, property):
        return run.call(stored.fset, owner, value) if stored.fset else run.fail(AttributeError)
    if type(put := inherited(type(stored), "__set__")) is FunctionType:
        return run.call(put, stored, owner, value)
    if type(owner) is not sym.Ref and not isinstance(owner, sym.Node):
        run.refuse_side_effect(f".{name}")
    if isinstance(node, sym.Closure) and node.parts[3:] and stored is NOTHING:
        fields = {**_function_fields(run, node), name: value}
        return run.write(run.split(node.parts[3]), sym.instance(object, fields))
    if not isinstance(node, sym.Instance) or native.is_numpy(run, owner):
        run.refuse(f"it sets .{name} of a {kind.__name__}; use a variable")
    if type(stored) is not types.MemberDescriptorType and not kind.__dictoffset__:
        run.fail(AttributeError, TEXT)
    return run.write(owner, sym.instance(kind, {**node.fields, name: value}))


@models(delattr)
def _delattr(run: Run, owner: Value, name: str) -> None:
    kind, node = kind_of(run, owner), node_of(run, owner)
    is_plain_field = isinstance(node, sym.Instance) and name in node.fields
    if not is_plain_field or inherited(kind, "__delattr__") is not object.__delattr__:
        run.refuse(f"it deletes .{name}; set it to None")
    run.write(owner, sym.instance(kind, {k: v for k, v in node.fields.items() if k != name}))


@models(types.SimpleNamespace, always=True)
def _namespace(run: Run, /, **fields: Value) -> Value:
    return run.new(sym.instance(types.SimpleNamespace, fields))


@models(object.__new__)
def _new(run: Run, kind: type, /, *given: Value, **keywords: Value) -> Value:
    if getattr(kind, "__abstractmethods__", None):
        run.fail(TypeError, TEXT)
    if (given or keywords) and inherited(kind, "__init__") is object.__init__:
        run.fail(TypeError, TEXT)
    if inherited(kind, "__del__") is not NOTHING:
        run.refuse("it uses a class with __del__")
    return run.new(sym.instance(kind, {}))


models(object.__init__, takes_cases=True)(lambda run, /, *given, **keywords: None)


def construct(run: Run, kind: Any, /, *given: Value, **keywords: Value) -> Value:
    """Call a class that is written in Python."""
    start = inherited(kind, "__init__")
    if issubclass(kind, BaseException):
        if keywords or type(start) is FunctionType:
            run.refuse("it makes an exception that has an __init__ of its own; use its args")
        return sym.ExceptionValue(kind, given)
    if type(call := inherited(type(kind), "__call__")) is FunctionType:
        return run.call(call, kind, *given, **keywords)
    made = run.call(kind.__new__, kind, *given, **keywords)
    if issubclass(kind_of(run, made), kind):
        run.call(start, made, *given, **keywords)
    return made


@models(isinstance)
def _isinstance(run: Run, value: Value, kinds: Any) -> Value:
    if type(value) is Number:
        own = contents.number_kinds(value)
        return sym.as_bool(any_of(guard for guard, kind in own if issubclass(kind, kinds)))
    return issubclass(kind_of(run, value), kinds)


models(type, always=True)(kind_of)
models(issubclass)(lambda run, kind, kinds: issubclass(kind, kinds))
models(callable)(lambda run, value: class_attribute(run, value, "__call__") is not NOTHING)
models(super)(lambda run, kind, this: sym.Super(kind, (this,)))
models(operator.call, takes_cases=True)(lambda run, /, *given, **named: run.call(*given, **named))


@models()
def is_sequence(run: Run, value: Value) -> bool:
    kind = kind_of(run, value)
    return issubclass(kind, Sequence) and not issubclass(kind, str | bytes | bytearray)


@models()
def is_mapping(run: Run, value: Value) -> bool:
    return issubclass(kind_of(run, value), Mapping)


@models()
def match_keys(run: Run, subject: Value, keys: tuple[Value, ...]) -> Value:
    if all(run.is_true(run.call(operator.contains, subject, key)) for key in keys):
        return tuple(run.call(operator.getitem, subject, key) for key in keys)
    return None


@models()
def match_class(run: Run, subject: Value, kind: Any, names: Value, positional: int) -> Value:
    if not run.decide(_isinstance(run, subject, kind)):
        return None
    is_itself = issubclass(kind, _MATCH_THEMSELVES) and not hasattr(kind, "__match_args__")
    leading = (None,) if is_itself else getattr(kind, "__match_args__", ())
    if positional > len(leading):
        run.fail(TypeError, TEXT)
    found = []
    for name in (*leading[:positional], *names):
        found.append(subject if name is None else _getattr(run, subject, name, DECLINED))
        if found[-1] is DECLINED:
            return None
    return tuple(found)


@models(copy.copy)
def _copy(run: Run, value: Value) -> Value:
    node = node_of(run, value)
    is_immutable = isinstance(value, tuple | frozenset | sym.Node | Number | Formula | sym.StandIn)
    if is_immutable or sym.is_constant(value):
        return value
    if native.is_numpy(run, value):
        return native.call_numpy(run, copy.copy, value)
    is_plain_object = isinstance(node, sym.Instance) and not any(
        type(inherited(node.label[0], name)) is FunctionType for name in _COPY_METHODS
    )
    if not (is_plain_object or isinstance(node, sym.Seq | sym.DictOrSet | sym.PermutedList)):
        run.refuse(f"it copies a {kind_of(run, value).__name__}; copy a list or a dict instead")
    return run.new(node)


@models(copy.deepcopy)
def _deepcopy(run: Run, value: Value) -> Value:
    copies: dict[int, Value] = {}

    def of(each: Value) -> Value:
        if isinstance(each, tuple):
            return tuple.__new__(type(each), list(map(of, each)))
        if type(each) is sym.BoundMethod and type(each.parts[0]) is FunctionType:
            return sym.BoundMethod(None, (each.parts[0], of(each.parts[1])))
        if isinstance(each, sym.Seq | sym.DictOrSet | sym.Cases):
            return each.rebuilt(map(of, each.parts))
        if id(each) not in copies:
            new = copies[id(each)] = _copy(run, each)
            if type(new) is sym.Ref and not native.is_numpy(run, new):
                node = node_of(run, new)
                run.write(new, node.rebuilt([of(part) for part in node.parts]))
        return copies[id(each)]

    return of(value)
