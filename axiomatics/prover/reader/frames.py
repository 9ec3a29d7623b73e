"""Taking the steps of one call along every way. Ways wait for each other where they can meet."""

import builtins
import operator
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from types import BuiltinFunctionType
from typing import Any, NamedTuple

from axiomatics.prover.logic.building import all_of
from axiomatics.prover.reader.joining import Way, join_all, shape
from axiomatics.prover.reader.numbers import FLOATS_ARE_SHARP
from axiomatics.prover.reader.programs import Program, Turn, program_of
from axiomatics.prover.reader.run import Run
from axiomatics.prover.reader.values import (
    ATOMS,
    NOTHING,
    Cases,
    Cell,
    Closure,
    Cursor,
    Failure,
    Ref,
    StandIn,
    Suspended,
    Value,
    identity,
    is_plain,
)
from axiomatics.prover.reader.worlds import End, Kind, Path, World, reachable

MOST_ROUNDS = 64
"""Of a loop that comes back to the same state under ever new conditions."""
MOST_REPEATS = 20_000
"""Of such a loop under the same condition."""
_ROUNDS_BEFORE_ASKING = 24
_REPEATS_BEFORE_ASKING = 2
_MOST_LISTS_OF_RIVALS = 6
"""Else `max` of a generator would have a way for each combination of its items."""
_TOLERATED_GARBAGE = 16
_EMPTY = Cell(None, (NOTHING,))


@dataclass(frozen=True, eq=False)
class Scope:
    """A module's globals, compared by identity."""

    names: dict[str, Any]

    def lookup(self, name: str) -> Value:
        value = self.names[name] if name in self.names else vars(builtins).get(name, NOTHING)
        return value.resolve() if type(value).__name__ == "lazy_import" else value


class Thread(NamedTuple):
    at: int
    stack: list[Value]
    names: dict[str, Value]
    world: World


class Frame:
    """A loop over many items pauses before each, and says which loop it is and how far.

    The ways that have paused there are joined by force. A generator hands the pause on.
    """

    def __init__(self, run: Run, program: Program, scope: Scope, start: Thread) -> None:
        self._run, self._program, self._scope, self._start = run, program, scope, start
        self._base = start.world.heap
        self._waiting: dict[tuple[Turn, Any], list[Thread]] = {}
        self._ends: list[End] = []
        self._rounds: dict[Hashable, Counter[Path]] = {}

    def ends(self, thrown: Failure | None = None) -> list[End]:
        run = self._run
        run.frames.append((self._program, 0))
        try:
            if thrown:
                self._raise(self._start, thrown)
            else:
                self._advance(self._start)
            while self._waiting:
                turn, pause = key = min(self._waiting)
                threads = self._joined(self._waiting.pop(key), by_force=bool(pause))
                if self._program.gathers_rivals and len(threads) > _MOST_LISTS_OF_RIVALS:
                    threads = self._joined(threads, by_force=True)
                if len(threads) == 1 and not (self._waiting or self._ends):
                    threads = [threads[0]._replace(world=self._whole(threads[0].world))]
                run.require_few(len(threads))
                is_next_round = not pause and turn == self._program.next_round(threads[0].at)
                for thread in threads:
                    if not is_next_round or self._may_go_round(thread):
                        self._advance(thread)
        finally:
            run.frames.pop()
        return self._joined_ends()

    def _whole(self, world: World) -> World:
        """The only way left stands for all, and so has no condition of its own."""
        return world.on(self._start.world.path)

    def _way(self, thread: Thread) -> Way:
        """With only what is still needed."""
        at, stack, names, world = thread
        needed, idle = self._program.needed[at], self._program.idle_cells[at]
        if idle:
            others = [*stack, *(names.get(name) for name in needed if name not in idle)]
            shared = {*reachable(others, world.heap, self._base), *self._base}
            cells = [names[name] for name in idle if type(names.get(name)) is Ref]
            emptied = {cell: _EMPTY for cell in cells if cell not in shared}
            world = world.holding({**world.heap, **emptied})
        return Way(world, (*[names.get(name, NOTHING) for name in needed], *stack))

    def _joined(self, threads: list[Thread], *, by_force: bool) -> list[Thread]:
        if len(threads) == 1:
            return threads
        at, needed = threads[0].at, self._program.needed[threads[0].at]
        ways = join_all(
            list(map(self._way, threads)), self._base, self._run.coin, by_force=by_force
        )
        return [
            Thread(at, list(values[len(needed) :]), dict(zip(needed, values, strict=False)), world)
            for world, values in ways
        ]

    def _joined_ends(self) -> list[End]:
        if len(self._ends) == 1:
            ((kind, value, world),) = self._ends
            if len(world.heap) > len(self._base) + _TOLERATED_GARBAGE:
                kept = [*self._base, *reachable([value], world.heap, self._base)]
                world = world.holding({ref: world.heap[ref] for ref in kept})
            return [End(kind, value, self._whole(world))]
        groups: dict[tuple[Kind, Hashable], list[Way]] = {}
        for kind, value, world in self._ends:
            if kind == "stuck":
                world = world.holding(self._base)
            apart = identity(value) if kind == "stuck" else value[0] if kind == "pause" else None
            groups.setdefault((kind, apart), []).append(Way(world, (value,)))
        ends = [
            End(kind, value, world)
            for (kind, _), ways in groups.items()
            for world, (value,) in join_all(ways, self._base, self._run.coin)
        ]
        return ends if len(ends) != 1 else [ends[0]._replace(world=self._whole(ends[0].world))]

    def _may_go_round(self, thread: Thread) -> bool:
        """A loop that does not visibly end goes on for as long as the solver finds an election."""
        kind, argument = self._program.steps[thread.at]
        path, patience = thread.world.path, 0
        if kind == "next":
            if isinstance(thread.world.heap.get(thread.stack[-argument[0]]), Cursor):
                return True
            patience = _ROUNDS_BEFORE_ASKING
        seen = self._rounds.setdefault((thread.at, shape(self._way(thread), self._base)), Counter())
        seen[path] += 1
        is_new = seen[path] == 1 and len(seen) > patience + 1
        if not is_new and seen[path] not in (_REPEATS_BEFORE_ASKING, MOST_REPEATS):
            return True
        # A call is read apart from its caller, who may have checked that a voter is there.
        held = (_held(each, thread.world) for each in thread.names.values())
        real = all_of(each.is_real for each in held if isinstance(each, StandIn))
        if not self._run.is_possible(Path(path, real)):
            return False
        if len(seen) > MOST_ROUNDS:
            why = "it loops as often as a count says, or never ends; use // and % instead"
        elif seen[path] == MOST_REPEATS:
            why = f"its loop goes round {MOST_REPEATS:,} times, and may never end"
        elif not self._run.is_possible(Path(path, FLOATS_ARE_SHARP)):
            why = "it may loop for ever if floats are rounded badly; use Fraction"
        else:
            return True
        self._run.frames[-1] = self._program, thread.at
        self._ends.append(End("stuck", self._run.reason(why), thread.world))
        return False

    def _wait(self, source: int, thread: Thread, pause: tuple[int, int] | None = None) -> None:
        program = self._program
        is_back = pause or (source, thread.at) in program.back_jumps
        turn = program.next_round(thread.at) if is_back else program.turns[thread.at]
        # The innermost loop is the newest, and goes on first.
        self._waiting.setdefault((turn, (-pause[0], pause[1]) if pause else ()), []).append(thread)

    def _suspended(self, thread: Thread) -> Suspended:
        label = self._program, self._scope, thread.at
        return Suspended(label, self._way(thread).values)

    def _advance(self, thread: Thread) -> None:
        """Take steps until the way forks, ends, or may meet another."""
        run, program = self._run, self._program
        steps, meetings = program.steps, program.meetings
        at, stack, names, world = thread
        for taken in range(1, 1000):
            kind, argument = steps[at]
            here, at, ends = at, at + 1, None
            if kind == "load":
                stack.append(value := names.get(argument, NOTHING))
                if value is NOTHING or (type(value) is Cases and NOTHING in value.parts):
                    ends = self._calling(here, world, run.syntax("require_value"), [stack.pop()])
            elif kind == "const":
                stack.append(argument)
            elif kind == "store":
                names[argument] = stack.pop()
            elif kind == "apply":
                function, given = argument[0], _popped(stack, argument[1])
                if (value := _directly(function, given)) is NOTHING:
                    function = run.syntax(function) if type(function) is str else function
                    ends = self._calling(here, world, function, given)
                else:
                    stack.append(value)
            elif kind == "call":
                ends = self._call(here, world, stack, names, argument)
            elif kind == "branch":
                if type(value := stack.pop()) not in ATOMS:
                    ends = self._calling(here, world, run.syntax("decide"), [value])
                elif bool(value) is argument[1]:
                    at = argument[0]
            elif kind == "jump":
                at = argument[0]
            elif kind == "next":
                run.frames[-1] = program, here
                ends = run.explore(world, run.step, stack[-argument[0]])
            elif kind in ("suspend", "yield", "return", "raise", "refuse"):
                run.count_steps(taken)
                return self._leave(here, Thread(at, stack, names, world))
            else:
                ends = self._other_step(here, world, stack, names)
            if ends is not None:
                if len(ends) != 1 or ends[0].kind != "value":
                    run.count_steps(taken)
                    return self._fork(here, stack, names, ends)
                world, at = ends[0].world, self._onward(here, stack, ends[0].value)
            if at in meetings:
                break
        run.count_steps(taken)
        return self._wait(here, Thread(at, stack, names, world))

    def _onward(self, here: int, stack: list[Value], value: Value) -> int:
        """Where a step that has given this value leads."""
        kind, argument = self._program.steps[here]
        if kind == "branch":
            return argument[0] if value is argument[1] else here + 1
        if kind == "next" and value is NOTHING:
            return here + 1
        stack.append(value)
        return here + 1 + (argument[1] if kind == "next" else 0)

    def _fork(
        self, here: int, stack: list[Value], names: dict[str, Value], ends: list[End]
    ) -> None:
        for kind, value, world in ends:
            thread = Thread(here, list(stack), dict(names), world)
            if kind == "value":
                self._wait(here, thread._replace(at=self._onward(here, thread.stack, value)))
            elif kind == "raise":
                self._raise(thread, value)
            elif kind == "stuck":
                self._ends.append(End(kind, value, world))
            elif self._program.is_generator:
                self._ends.append(End(kind, (value, self._suspended(thread)), world))
            else:
                self._wait(here, thread, value)

    def _raise(self, thread: Thread, failure: Failure) -> None:
        if handler := self._program.handlers[thread.at]:
            to, depth, has_slot = handler
            stack = [*thread.stack[:depth], *[NOTHING] * has_slot, failure]
            self._wait(thread.at, thread._replace(at=to, stack=stack))
        else:
            self._ends.append(End("raise", failure, thread.world))

    def _leave(self, here: int, thread: Thread) -> None:
        kind, argument = self._program.steps[here]
        self._run.frames[-1] = self._program, here
        if kind == "refuse":
            self._ends.append(End("stuck", self._run.reason(argument), thread.world))
        elif kind == "raise":
            # Ways with different exceptions may have been joined in a handler.
            ways = self._run.explore(thread.world, self._run.one, thread.stack.pop())
            for _, failure, world in ways:
                self._raise(Thread(here, thread.stack, dict(thread.names), world), failure)
        elif kind == "return":
            self._ends.append(End("value", thread.stack.pop(), thread.world))
        else:
            item = thread.stack.pop() if kind == "yield" else None
            thread.stack.append(None)
            self._ends.append(End("yield", (item, self._suspended(thread)), thread.world))

    def _calling(self, here: int, world: World, function: Value, given: list[Value]) -> list[End]:
        self._run.frames[-1] = self._program, here
        return self._run.explore(world, self._run.call, function, *given)

    def _call(
        self, here: int, world: World, stack: list[Value], names: dict[str, Value], count: int
    ) -> list[End]:
        run, keywords = self._run, stack.pop()
        function, *given = (each for each in _popped(stack, count + 2) if each is not NOTHING)
        if function is super and not given:
            function = run.syntax("bare_super")
            given = [names["__class__"], names[self._program.code.co_varnames[0]]]
        if not keywords:
            return self._calling(here, world, function, given)
        named = dict(zip(keywords, _popped(given, len(keywords)), strict=True))
        run.frames[-1] = self._program, here
        return run.explore(world, lambda: run.call(function, *given, **named))

    def _other_step(
        self, here: int, world: World, stack: list[Value], names: dict[str, Value]
    ) -> list[End] | None:
        kind, argument = self._program.steps[here]
        match kind:
            case "pop":
                stack.pop()
            case "copy":
                stack.append(stack[-argument])
            case "swap":
                stack[-1], stack[-argument] = stack[-argument], stack[-1]
            case "spread":
                stack += stack.pop()
            case "peek" | "target":
                stack.append(names.get(argument, NOTHING))
            case "function":
                stack.append(Closure((program_of(stack.pop()), self._scope), ((), (), ())))
            case "global":
                stack.append(self._scope.lookup(argument))
                if stack[-1] is NOTHING:
                    return self._calling(here, world, self._run.syntax("no_global"), [stack.pop()])
            case _:
                given = [self._scope, argument, *_popped(stack, 2)]
                return self._calling(here, world, self._run.syntax("import_module"), given)
        return None


def resumed(suspended: Suspended, world: World) -> Thread:
    program, _, at = suspended.label
    needed = program.needed[at]
    names = dict(zip(needed, suspended.parts, strict=False))
    return Thread(at, list(suspended.parts[len(needed) :]), names, world)


def _held(variable: Value, world: World) -> Value:
    cell = world.heap.get(variable) if type(variable) is Ref else None
    return cell.parts[0] if type(cell) is Cell else variable


def _popped(stack: list[Value], count: int) -> list[Value]:
    top = stack[len(stack) - count :]
    del stack[len(stack) - count :]
    return top


def _directly(function: Value, given: list[Value]) -> Value:
    """An operator on plain values, if it has a plain result. Else NOTHING."""
    is_operator = type(function) is BuiltinFunctionType and function.__module__ == "_operator"
    if is_operator and function is not operator.is_ and all(map(is_plain, given)):
        with suppress(Exception):
            return function(*given)
    return NOTHING
