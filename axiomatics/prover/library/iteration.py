"""Models of iterators over containers. Generators are resumed in `calls.py`."""

from collections import OrderedDict, deque
from types import GeneratorType
from typing import NamedTuple

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.run import Exit, Run
from axiomatics.prover.interpreter.values import DECLINED, NOTHING, TEXT, Guarded, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.contents import concrete_items, items_in, kind_of, node_of
from axiomatics.prover.library.registry import Model, methods, models
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula

MOST_ITEMS_APART = 6
"""In a longer loop, or one over guarded items, the paths are merged by force after each item."""
_FIXED = (tuple, range, str)
_CHANGED = "it changes a dict or a set while it loops over it; loop over a copy"


class Progress(NamedTuple):
    """The label of a `Cursor`, whose parts are the container and its initial keys or order."""

    position: int = 0
    guards: tuple[Formula, ...] | None = None
    """The items' guards, if there are any. The position then counts absent items too."""
    token: int = 0
    """A number that identifies the loop if it pauses before each item, and else 0."""
    has_paused: bool = False
    seen: frozenset[int] = frozenset()
    """The indices of the items given so far, if their order is symbolic."""
    version: int = 0
    has_raised: bool = False


FINISHED = sym.Cursor(Progress(), ((), ()))
BROKEN = sym.Cursor(Progress(has_raised=True), ((), ()))
"""A built-in iterator, such as `map`, that has raised. It could go on, but its model cannot."""


def finished_with(value: Value) -> sym.Cursor:
    """Return the state of a generator that has just returned this value. The next step drops it."""
    return FINISHED if value is None else sym.Cursor(Progress(), ((), (value,)))


@models(prelude.break_off, always=True)
def _break_off(run: Run) -> None:
    """End an iterator of the prelude without an error, and leave it `BROKEN`."""
    run.fail(StopIteration)


@models()
def returned(run: Run, iterator: Value) -> Value:
    """Return the value of a `yield from`, straight after its iterator has ended."""
    node = node_of(run, iterator)
    if not isinstance(node, sym.Cursor | sym.Instance):
        run.refuse("it uses the value of a `yield from` that is not modelled")
    return node.parts[1][0] if isinstance(node, sym.Cursor) and node.parts[1] else None


def _shown(run: Run, source: Value) -> tuple[str, Value]:
    node = node_of(run, source)
    if isinstance(node, sym.View):
        return node.label, node_of(run, node.parts[0])
    return "keys", node


def in_order(run: Run, source: Value) -> sym.Seq:
    """Return the guarded items that a loop over a dict, or over a view of one, gives."""
    shown, node = _shown(run, source)
    items = ((g, contents.viewed(shown, k, node.entries[k][1])) for g, k in node.order.items)
    return sym.seq(list, items)


def cursor(run: Run, source: Value) -> sym.Ref:
    """Return a new iterator over a container."""
    keys: Value = ()
    progress, items = Progress(), source
    if type(source) not in _FIXED:
        _, items = _shown(run, source)
        if isinstance(items, sym.DictOrSet):
            progress = Progress(version=items.version)
            if items.order is None:
                guards = tuple(guard for guard, _ in items.entries.values())
                keys = sym.PermutedList(run.location, (tuple(items.entries), guards, None))
            else:
                keys, items = items.order.parts, items.order
        keys = items if isinstance(items, sym.PermutedList) else keys
        if isinstance(items, sym.Seq):
            keys = items.parts if kind_of(run, source) is deque else keys
            progress = progress._replace(guards=None if items.is_sure else items.guards)
        items = items.parts if isinstance(items, sym.Seq) else ()
    if progress.guards or (items[MOST_ITEMS_APART:][:1] and not run.state.has_native_object):
        progress = progress._replace(token=run.once(lambda: next(run.tokens)))
    return run.new(sym.Cursor(progress, (source, keys)))


@models(iter, always=True)
def _iter(run: Run, source: Value, *sentinel: Value) -> Value:
    if sentinel:
        return run.call(prelude.until, source, *sentinel)
    if type(source) in _FIXED or items_in(run, source):
        return cursor(run, source)
    if isinstance(node_of(run, source), sym.Cursor | sym.Suspended):
        return source
    if source is TEXT:
        return DECLINED
    if (iterator := contents.call_special(run, "__iter__", source)) is not NotImplemented:
        return iterator
    if contents.class_attribute(run, source, "__getitem__") is not NOTHING:
        run.refuse("it loops over an object that has no __iter__")
    return run.fail(TypeError, TEXT)


def advance(run: Run, iterator: sym.Ref, node: sym.Cursor) -> Value:
    """Return a cursor's next item, or NOTHING at its end."""
    progress: Progress = node.label
    at = progress.position
    if progress.has_raised:
        run.refuse("it goes on with an iterator that has raised or ended; make a list of it")
    is_ordered = not isinstance(node.parts[1], sym.PermutedList)
    if run.pauses_always and is_ordered and not (progress.token or run.state.has_native_object):
        progress = progress._replace(token=run.once(lambda: next(run.tokens)))
    if progress.token and not progress.has_paused:
        run.write(iterator, node.moved(progress._replace(has_paused=True)))
        raise Exit("pause", (progress.token, at))
    (is_there, item), progress = _next_item(run, progress, *node.parts)
    if item is NOTHING:
        run.write(iterator, FINISHED)
        return NOTHING
    is_skipped = not run.decide(is_there)
    progress = progress._replace(position=at + 1, has_paused=is_skipped)
    run.write(iterator, node.moved(progress))
    if is_skipped and not progress.token:
        run.refuse("no election comes here")
    if is_skipped:
        raise Exit("pause", (progress.token, at + 1))
    return item


def _next_item(
    run: Run, progress: Progress, source: Value, keys: Value
) -> tuple[Guarded, Progress]:
    at, at_end = progress.position, ((TRUE, NOTHING), progress)
    if type(source) in _FIXED:
        return ((TRUE, source[at]), progress) if source[at : at + 1] else at_end
    shown, live = _shown(run, source)
    if isinstance(live, sym.DictOrSet) and live.version != progress.version:
        run.refuse(_CHANGED)
    is_permuted = isinstance(keys, sym.PermutedList)
    if isinstance(live, sym.PermutedList) and not (is_permuted and live.parts == keys.parts):
        live = contents.sequence(run, source)
    if is_permuted and not isinstance(live, sym.Seq):
        found = items_in(run, keys) or contents.NO_ITEMS
        left = [number for number in range(len(found.items)) if number not in progress.seen]
        if (first := contents.choose_first(run, found, left)) is None:
            return at_end
        return (TRUE, found.items[first]), progress._replace(seen=progress.seen | {first})
    if isinstance(live, sym.DictOrSet):
        if at >= len(keys):
            return at_end
        is_a_key, value = live.entries[keys[at]]
        is_there = run.decide(progress.guards[at] if progress.guards else TRUE)
        # `is_a_key` follows from the guard, but the body's path condition must state it too.
        return (is_a_key if is_there else FALSE, contents.viewed(shown, keys[at], value)), progress
    if kind_of(run, source) is deque and live.parts != keys:
        run.refuse("it changes a deque while it loops over it; loop over a copy")
    if progress.guards is None:
        items = live.parts if live.is_sure else concrete_items(run, live)
        return ((TRUE, items[at]), progress) if at < len(items) else at_end
    if progress.guards is not live.guards and progress.guards != live.guards:
        run.refuse("it changes a list of ballots while it loops over it; build a new one")
    return ((live.guards[at], live.parts[at]), progress) if at < len(live.parts) else at_end


@models(next, GeneratorType.__next__)
def _next(run: Run, iterator: Value, *default: Value) -> Value:
    if isinstance(node_of(run, iterator), sym.Cursor | sym.Suspended):
        return run.call(prelude.first, iterator, *default)
    is_outside = type(iterator) is not sym.Ref
    if is_outside and contents.class_attribute(run, iterator, "__next__") is not NOTHING:
        run.refuse_side_effect("an iterator")
    try:
        return contents.call_required(run, "__next__", iterator)
    except Exit as stop:
        if default and stop.raises(StopIteration):
            return default[0]
        raise


models(GeneratorType.__iter__)(_iter)
_VIEWS: tuple[type, ...] = type({}.keys()), type({}.values()), type({}.items())
_LIVE = (list, deque, dict, OrderedDict, *_VIEWS)
"""An iterator over one of these containers sees later changes to it."""
models(*methods("__iter__", *_LIVE, set))(cursor)


@models(GeneratorType.send, GeneratorType.throw, GeneratorType.close)
def _refuse_sending(run: Run, *given: Value) -> Value:
    return run.refuse("it sends to a generator, or throws into one; use a class")


def _require_version(run: Run, owner: Value, version: int) -> None:
    if node_of(run, owner).version != version:
        run.refuse(_CHANGED)


_UNCHANGED = Model(_require_version)


@models(reversed, *methods("__reversed__", *_LIVE))
def _reversed(run: Run, source: Value) -> Value:
    shown, table = _shown(run, source)
    if isinstance(table, sym.DictOrSet) and table.order is not None:
        owner = view.parts[0] if isinstance(view := node_of(run, source), sym.View) else source
        keys = cursor(run, sym.Seq(tuple, table.order.parts[::-1], table.order.guards[::-1]))
        return run.call(prelude.dict_backwards, owner, keys, shown, _UNCHANGED, table.version)
    if (kind := kind_of(run, source)) is deque:
        return run.call(prelude.deque_backwards, source)
    if not issubclass(kind, list | tuple):
        return contents.call_required(run, "__reversed__", source)
    items = contents.sequence(run, source)
    if kind is list and items.is_sure:
        return run.call(prelude.backwards, source, len(items.parts))
    if type(source) is sym.Ref:
        source.is_frozen = True
    return cursor(run, sym.Seq(tuple, items.parts[::-1], items.guards[::-1]))
