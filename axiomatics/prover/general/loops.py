"""Summaries of loops over any number of parties. The body is executed for one arbitrary round.

Some loops have a closed form, which `closed_forms.py` finds. In any other, each set that the loop
changes becomes an unknown function of the round, its history, about which lemmas are proved.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from axiomatics.model import Profile
from axiomatics.prover.general import abstract
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import ITSELF, OPAQUE, Ballots, Container, Family, Range
from axiomatics.prover.general.containers import Decline, items_of
from axiomatics.prover.general.run import GeneralRun, Loop, has_outside_container
from axiomatics.prover.general.terms import Term, X
from axiomatics.prover.interpreter.frames import Frame, Last, Namespace, Thread
from axiomatics.prover.interpreter.programs import Program
from axiomatics.prover.interpreter.states import PathEnd, State, changed, reachable
from axiomatics.prover.interpreter.values import NOTHING, Cell, Ref, Value, identity, refs_in
from axiomatics.prover.library.contents import node_of
from axiomatics.prover.logic.building import any_of

Slot = str | Ref
"""Something that a loop can change: a variable, or an object that is older than the loop."""


class GeneralFrame(Frame):
    """A frame that summarises loops. With `into`, it collects all that it yields in that list."""

    def __init__(
        self, run: Any, program: Program, namespace: Namespace, start: Thread, into: Value = None
    ) -> None:
        super().__init__(run, program, namespace, start)
        self.run: GeneralRun = run
        self.program, self.namespace, self.into = program, namespace, into
        self.head: int | None = None
        """If the frame executes only one loop's body, this is the first step of that loop."""
        self.arrived: list[Thread] = []

    def _advance(self, thread: Thread) -> None:
        at, program = thread.at, self.program
        is_head = at != self.head and any(head == at for _, head in program.back_jumps)
        kind, argument = program.steps[at]
        iterator = thread.stack[-argument[0]] if is_head and kind == "next" else None
        if not is_head or (kind == "next" and not self.run.is_unbounded(iterator, thread.state)):
            return super()._advance(thread)
        self.run.frames[-1] = program, at
        for branch in self.run.summary_kind(self, thread).branches():
            if isinstance(branch, PathEnd):
                self._ends.append(branch)
            else:
                self._wait(at, branch)
        return None

    def _wait(self, source: int, thread: Thread, pause: Any = None) -> None:
        head = self.head
        if head is None or (thread.at != head and self.program.is_within(thread.at, head)):
            return super()._wait(source, thread, pause)
        return self.arrived.append(thread)

    def _without_condition(self, only: Last) -> Last:
        # This frame drops some paths, so the one that is left must keep its condition.
        return only

    def _leave(self, here: int, thread: Thread) -> None:
        if self.into is None or self.program.steps[here][0] != "yield":
            return super()._leave(here, thread)
        given = [self.into, thread.stack.pop()]
        ends = self._calling(here, thread.state, list.append, given)
        return self._fork(here, thread.stack, thread.names, ends)

    def round(self, head: int, start: Thread) -> tuple[list[Thread], list[Thread | PathEnd]]:
        """Execute one round. Return the paths that come back to the head, and those that leave."""
        body = type(self)(self.run, self.program, self.namespace, start, self.into)
        body.head = head
        if start.at != head and not self.program.is_within(start.at, head):
            return [], [start]
        ends = body.ends()
        if any(end.kind in ("yield", "pause") for end in ends):
            self.run.give_up("it yields from a loop, and is read item by item")
        back = [thread for thread in body.arrived if thread.at == head]
        if any(thread.state.picks != start.state.picks for thread in back):
            self.run.give_up("it picks inside a loop")
        return back, [*(thread for thread in body.arrived if thread.at != head), *ends]


class LoopRound(NamedTuple):
    start: Thread
    back: list[Thread]
    leaving: list[Thread | PathEnd]


class LoopSummary(ABC):
    """Computes the effect of one loop, at whose head the thread stands."""

    def __init__(self, frame: GeneralFrame, thread: Thread) -> None:
        self._frame, self._run, self._entry = frame, frame.run, thread
        self._head, self._program = thread.at, frame.program
        self._kind, self._argument = frame.program.steps[thread.at]
        self._items: Family | None = None
        self._source: Range | Ballots | None = None
        """What the loop goes through, if that has a model but is no container of parties."""
        self._sources: tuple[Ref, ...] = ()

    def branches(self) -> Iterator[Thread | PathEnd]:
        """Yield the paths with which execution continues after the loop."""
        entry = self._entry
        if self._kind != "next":
            if self._frame.into is not None:
                # Such a loop need not end, because Python may take only its first items.
                self._run.give_up("its generator has a `while` loop")
            yield from self._by_history()
            return
        for kind, value, state in self._run.explore(entry.state, self._take_items):
            self._entry = entry._replace(state=state)
            if kind != "value":
                yield PathEnd("stuck", self._run.reason("its generator may raise"), state)
                continue
            self._items, self._source, self._sources = value
            noted = len(self._run.opaque_values)
            if (closed := self._in_closed_form()) is None:
                del self._run.opaque_values[noted:]
                if isinstance(self._source, Ballots):
                    self._run.opaque_values.append(("the loop over ballots", self._run.location))
            yield from closed if closed is not None else self._by_history()

    def _take_items(self) -> tuple[Family | None, Range | Ballots | None, tuple[Ref, ...]]:
        run, iterator = self._run, self._entry.stack[-self._argument[0]]
        sources = tuple(reachable([iterator], run.state.heap, {}))
        node = node_of(run, iterator)
        source = node_of(run, node.parts[0]) if isinstance(node, abstract.Counted) else None
        if isinstance(source, Range | Ballots):
            run.update_heap({iterator: abstract.TAKEN})
            return None, source, sources
        try:
            return items_of(run, iterator), None, sources
        except Decline:
            run.opaque(iterator, what="the items of the loop")
            return None, None, ()

    def _evaluate(self, state: State, action: Any) -> tuple[Any, State]:
        """Return the value and state after an action that must neither fork nor raise."""
        (kind, value, state), *others = self._run.explore(state, action)
        if others or kind != "value":
            self._run.give_up("its loop changes something that cannot be followed")
        return value, state

    def _item(self, party: Term, moment: Term | None = None) -> Value:
        """Return the item of a party's round, or in a counted loop that after so many rounds."""
        if isinstance(self._source, Range) and moment:
            start, _, step = self._source.label
            return self._run.number(t.plus(start, ("*", step, moment)))
        return self._run.value(self._items.at(party)) if self._items else OPAQUE

    def _round(self, start: Thread, item: Value, *context: Term) -> LoopRound:
        stack = list(start.stack)
        begin = start._replace(stack=stack, names=dict(start.names))
        if self._kind == "next":
            stack.append(item)
            begin = begin._replace(at=self._head + 1 + self._argument[1])
        with self._run.inside(*self._run.context, *context):
            back, leaving = self._frame.round(self._head, begin)
        before = {**start.state.heap, **self._entry.state.heap}
        if any(ref in self._sources for each in back for ref in changed(each.state.heap, before)):
            self._run.give_up("it changes what it loops over")
        return LoopRound(start, back, leaving)

    def _when(self, start: Thread, *branches: Thread | PathEnd) -> Term:
        """Return the condition that one of these paths is taken after `start`."""
        return self._run.term(any_of(each.state.path.since(start.state.path) for each in branches))

    def _assuming(self, thread: Thread, condition: Term) -> Thread:
        return thread._replace(state=thread.state.assuming(self._run.formula(condition)))

    def _finished(self, thread: Thread) -> Thread:
        return Thread(self._head + 1, list(thread.stack), dict(thread.names), thread.state)

    def _changed(self, done: LoopRound) -> list[Slot]:
        """Return the slots that a round may change before the next round starts."""
        start, slots = done.start, list[Slot]()
        for thread in done.back:
            stacks = zip(start.stack, thread.stack, strict=True)
            if any(identity(a) != identity(b) for a, b in stacks):
                self._run.give_up("its loop changes something that cannot be followed")
            for name in self._program.live[self._head]:
                if identity(self._value(start, name)) != identity(self._value(thread, name)):
                    slots.append(name)
            # A dead cell is written before it is read again, so a change to it is harmless.
            dead = [start.names.get(name) for name in self._program.dead_cells[self._head]]
            live = [v for v in start.names.values() if not any(v is each for each in dead)]
            base, heap = self._frame._base, start.state.heap
            shared = {*reachable([*start.stack, *live], heap, base), *base}
            slots += [r for r in changed(thread.state.heap, heap) if r in shared or r not in dead]
        return list(dict.fromkeys(slots))

    @abstractmethod
    def _in_closed_form(self) -> list[Thread | PathEnd] | None:
        """Summarise a `for` loop without a history, or return None if that is not possible."""

    def _by_history(self) -> list[Thread | PathEnd]:
        """Summarise a loop by a history for each set that it changes. All else becomes opaque."""
        run, entry, items = self._run, self._entry, self._items
        is_counted = isinstance(self._source, Range)
        has_turns = self._kind != "next" or is_counted or bool(items and items.is_distinct)
        has_history = has_turns and not run.context
        now, party = t.constant("round", "Int"), t.Symbol("turn-of", "Party", "Int")
        shapes: dict[Slot, Family | None] = {}
        sets: dict[Slot, t.Symbol] = {}
        noted = len(run.opaque_values)
        while True:
            del run.opaque_values[noted:]
            start = self._after_rounds(shapes, sets, now)
            item = self._item(party(now) if has_history else t.constant("p"), now)
            done = self._round(start, item, now)
            before = dict(shapes)
            for slot in self._changed(done):
                if slot not in shapes and (isinstance(slot, str) or slot in entry.state.heap):
                    shapes[slot] = self._family_in(entry, slot) if has_history else None
                    sets[slot] = t.Symbol("in", "Bool", "Int", "Party")
            for slot in before:
                for branch in done.back:
                    shapes[slot] = _common(shapes[slot], self._family_in(branch, slot))
                # Whatever an opaque slot refers to, in any round, may change unnoticed.
                for branch in (entry, *done.back) if shapes[slot] is None else ():
                    shapes.update(dict.fromkeys(self._escaping(branch, slot)))
            old, new = ({p: s and s[2:] for p, s in each.items()} for each in (before, shapes))
            if old == new:
                break
        end = t.constant("end", "Int")
        last = self._after_rounds(shapes, sets, end)
        location = self._program.location(self._head)
        lost = [self._name(slot) for slot, shape in shapes.items() if not shape]
        run.opaque_values += [(f"{name} in the loop", location) for name in lost if "`" in name]
        if not has_history:
            return self._after_unknown_rounds(last)
        followed = {slot: sets[slot] for slot, shape in shapes.items() if shape}
        has_parties = t.some(run.rule_run.profile.has) if run.rule_run else t.TRUE
        reached = t.conjunction(has_parties, run.term(entry.state.path.formula))
        named = {self._name(slot): inside for slot, inside in followed.items()}
        loop = Loop(location, run.rule_run, reached, now, end, named)
        loop.symbols = [end[0], party, *followed.values()]
        firsts = ((slot, self._family_in(entry, slot)) for slot in followed)
        loop.empty_at_first = [self._name(s) for s, old in firsts if old and old.member == t.FALSE]

        def holds(branch: Thread, moment: Term) -> Iterator[Term]:
            for slot, inside in followed.items():
                held = self._family_in(branch, slot)
                yield t.same(lambda c: inside(moment, c), held.has) if held else t.TRUE  # noqa: B023

        loop.start = t.conjunction(t.at_most(t.ZERO, end), *holds(entry, t.ZERO))
        after = t.plus(now, t.ONE)
        steps = (t.conjunction(self._when(start, each), *holds(each, after)) for each in done.back)
        loop.goes_on = t.disjunction(*steps)
        run.loops.append(loop)
        if self._kind != "next":
            final = self._round(last, None)
            loop.stops = self._when(last, *final.leaving)
            return final.leaving
        size = t.constant("size", "Int") if done.leaving else end
        turn = t.Symbol("turn", "Int", "Party")
        loop.symbols += [size[0], turn]
        if items:
            loop.items = items
            loop.seen = t.conjunction(items.member, t.less(turn(X), now))
            is_its_turn = t.conjunction(items.has(party(now)), t.equality(turn(party(now)), now))
            order = t.conjunction(*_turns(items, turn, size))
        else:
            loop.is_counted, is_its_turn = True, t.TRUE
            low, high, step = cast(Range, self._source).label
            length = ("*", step, ("-", high, low))
            order = t.equality(size, t.conditional(t.less(length, t.ZERO), t.ZERO, length))
        loop.goes_on = t.conjunction(is_its_turn, loop.goes_on)
        loop.start = t.conjunction(loop.start, t.at_most(end, size), order)
        if not done.leaving:
            return [self._finished(last)]
        early = self._assuming(last, t.less(end, size))
        final = self._round(early, self._item(party(end), end))
        breaks = t.conjunction(loop.then(is_its_turn, end), self._when(early, *final.leaving))
        loop.stops = t.implication(t.less(end, size), breaks)
        return [self._finished(self._assuming(last, t.negation(t.less(end, size)))), *final.leaving]

    def _after_unknown_rounds(self, last: Thread) -> list[Thread | PathEnd]:
        """Return the paths that leave a loop without a history, after any number of rounds."""
        run = self._run
        (is_over, party), state = self._evaluate(
            last.state,
            lambda: (run.opaque() and run.fresh("over", "Bool")(), run.fresh("p", "Party")()),
        )
        last = last._replace(state=state)
        if self._kind != "next":
            return self._round(last, None).leaving
        is_in = self._items.has(party) if self._items else t.TRUE
        goes_on = self._assuming(last, t.conjunction(t.negation(is_over), is_in))
        leaving = self._round(goes_on, self._item(party)).leaving
        return [self._finished(self._assuming(last, is_over) if leaving else last), *leaving]

    def _name(self, slot: Slot) -> str:
        for name, value in self._entry.names.items():
            cell = self._entry.state.heap.get(value) if type(value) is Ref else None
            if slot in (name, value) or (isinstance(cell, Cell) and cell.parts[0] is slot):
                return f"`{name}`"
        return f"set no. {[*self._entry.state.heap, slot].index(slot)}"

    def _value(self, thread: Thread, slot: Slot) -> Value:
        if isinstance(slot, str):
            return thread.names.get(slot, NOTHING)
        node = thread.state.heap[slot]
        return node.parts[0] if isinstance(node, Cell) else slot

    def _family_in(self, thread: Thread, slot: Slot) -> Family | None:
        """Return the parties in a slot, unless it holds something else or has an alias."""
        value = self._value(thread, slot)
        if isinstance(value, abstract.AnyProfile):
            return Family(Profile, value.label.parties, item=("profile", *value.label[:2]))
        family: Family | None = self._evaluate(thread.state, lambda: self._run.family(value))[0]
        if not family or family.item != ITSELF or family.kind not in (list, tuple, set, frozenset):
            return None
        if has_outside_container(value):
            return None
        if type(value) is Ref and value is not slot:
            roots = [*thread.stack, *map(thread.names.get, self._program.live[self._head])]
            heap, base = thread.state.heap, self._frame._base
            holders = [*roots, *(heap[ref] for ref in (*base, *reachable(roots, heap, base)))]
            if value in base or sum(ref is value for ref in refs_in(holders)) > 1:
                return None
        return family

    def _escaping(self, branch: Thread, slot: Slot) -> list[Ref]:
        """Return the objects, older than the loop, that an opaque slot may refer to."""
        value = self._value(branch, slot)
        is_itself = isinstance(slot, Ref) and value is slot
        heap = branch.state.heap
        held = heap[cast(Ref, value)] if is_itself else value
        found = reachable([held], heap, {})
        if has_outside_container((held, *(heap[ref] for ref in found))):
            self._run.give_up("its loop keeps a container from outside from one round to the next")
        older = [ref for ref in found if ref in self._entry.state.heap]
        if any(isinstance(heap[ref], Cell) for ref in older):
            self._run.give_up("its loop keeps a function from one round to the next")
        return older

    def _after_rounds(
        self, shapes: dict[Slot, Family | None], sets: dict[Slot, t.Symbol], moment: Term
    ) -> Thread:
        """Return the thread at the loop's head after `moment` rounds."""
        entry = self._entry
        names, heap = dict(entry.names), dict(entry.state.heap)
        for slot, shape in shapes.items():
            value: Value = OPAQUE
            if shape and shape.kind is Profile:
                groups, votes = shape.item[1:]
                restricted = abstract.Electorate(groups, votes, sets[slot](moment, X))
                value = abstract.AnyProfile(restricted)
            elif shape:
                value = Container(shape._replace(member=sets[slot](moment, X)))
            else:
                heap.update(dict.fromkeys(self._escaping(entry, slot), OPAQUE))
            if isinstance(slot, Ref) and not isinstance(entry.state.heap[slot], Cell):
                heap[slot] = value
                continue
            if shape and shape.kind in (list, set):
                heap[ref := Ref()] = value
                value = ref
                if any(each is self._value(entry, slot) for each in self._sources):
                    self._sources += (ref,)  # It may still be the container that the loop reads.
            if not isinstance(slot, Ref):
                names[slot] = value
            else:
                heap[slot] = Cell(None, (value,))
        return entry._replace(names=names, state=entry.state.with_heap(heap))


def _common(old: Family | None, new: Family | None) -> Family | None:
    """Return what is known of a container both before and after a round."""
    if not (old and new and old.kind is new.kind and old.item == new.item):
        return None
    is_alike = t.normal(old.before) == t.normal(new.before)
    before = old.before if is_alike else t.FALSE
    return old._replace(before=before, is_distinct=old.is_distinct and new.is_distinct)


def _turns(items: Family, turn: t.Symbol, size: Term) -> Iterator[Term]:
    """Yield the facts that each party has one turn, in the order of the items."""
    yield t.within(items.has, lambda c: t.in_range(turn(c), size))
    yield t.injective(turn)

    def in_order(a: Term, b: Term) -> Term:
        is_earlier = t.conjunction(items.has(a), items.has(b), items.precedes(a, b))
        return t.implication(is_earlier, t.less(turn(a), turn(b)))

    yield t.every_pair(in_order)
