"""The execution of one call along all its paths, which wait for each other where they can merge."""

import builtins
import operator
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from types import BuiltinFunctionType, FunctionType
from typing import Any, NamedTuple, TypeVar

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import Branch, merge_all, merge_key, one_of
from axiomatics.prover.interpreter.numbers import FLOATS_ARE_PRECISE
from axiomatics.prover.interpreter.programs import Priority, Program, program_of
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.states import Kind, PathCondition, PathEnd, State, reachable
from axiomatics.prover.interpreter.values import NOTHING, Value
from axiomatics.prover.logic.building import all_of

MOST_ROUNDS = 64
"""The limit for a loop that returns to the same state under ever new path conditions."""
MOST_REPEATS = 20_000
"""The limit for a loop that returns to the same state under the same path condition."""
MOST_PATHS_APART = 1_000
"""If a `for` loop has more paths, its call starts again, and merges them after each item."""
_CALL_SLOTS = 3
"""Beside its arguments, a call has two slots on the stack for the function and one for keywords."""
_ROUNDS_BEFORE_ASKING = 24
_REPEATS_BEFORE_ASKING = 2
_MOST_LISTS_OF_KEYS = 6
"""Without this limit, `max` of a generator would have a path for each subset of its items."""
_TOLERATED_GARBAGE = 16
_EMPTY = sym.Cell(None, (NOTHING,))


@dataclass(frozen=True, eq=False)
class Namespace:
    """A module's global variables, compared by identity."""

    names: dict[str, Any]

    def lookup(self, name: str) -> Value:
        value = self.names[name] if name in self.names else vars(builtins).get(name, NOTHING)
        return value.resolve() if type(value).__name__ == "lazy_import" else value


class Thread(NamedTuple):
    """One path inside a call: its next step, operand stack, local variables and state."""

    at: int
    stack: list[Value]
    names: dict[str, Value]
    state: State


Last = TypeVar("Last", Thread, PathEnd)


class Frame:
    """One call of a function, with all the threads that are executing it.

    A loop over many items pauses before each item, giving the loop's number and position. The
    threads that have paused at the same point are merged by force. A generator passes a pause on to
    its caller. If nested short loops make too many threads, the call starts again with pauses.
    """

    def __init__(self, run: Run, program: Program, namespace: Namespace, start: Thread) -> None:
        self._run, self._program, self._namespace, self._start = run, program, namespace, start
        self._base = start.state.heap
        self._waiting: dict[tuple[Priority, Any], list[Thread]] = {}
        self._ends: list[PathEnd] = []
        self._rounds: dict[Hashable, Counter[PathCondition]] = {}

    def ends(self, thrown: sym.ExceptionValue | None = None) -> list[PathEnd]:
        """Execute the call, or throw an exception into it, and return the end of each path."""
        run, program = self._run, self._program
        site, outer = (*run.frames[-1:], program), run.pauses_always
        run.pauses_always = site in run.crowded_calls or (outer and program.is_generator)
        run.frames.append((program, 0))
        try:
            while not self._execute(thrown):
                run.crowded_calls.add(site)
                run.pauses_always, self._waiting, self._ends, self._rounds = True, {}, [], {}
        finally:
            run.frames.pop()
            run.pauses_always = outer
        return self._merged_ends()

    def _execute(self, thrown: sym.ExceptionValue | None) -> bool:
        """Run all threads to their ends. Return False to start again, with pauses in all loops."""
        run, program = self._run, self._program
        for thread in self._first_threads():
            if thrown:
                self._raise(thread, thrown)
            else:
                self._advance(thread)
        while self._waiting:
            priority, pause = key = min(self._waiting)
            threads = self._waiting.pop(key)
            if pause or not self._is_about_to_pause(threads[0]):
                threads = self._merged(threads, by_force=bool(pause))
            kind, argument = program.steps[threads[0].at]
            if program.collects_keys and len(threads) > _MOST_LISTS_OF_KEYS:
                threads = self._merged(threads, by_force=True)
            if kind == "call" and len(threads) > 1:
                threads = self._joint_call(threads, argument + _CALL_SLOTS)
            if kind == "next" and len(threads) > MOST_PATHS_APART and not run.pauses_always:
                return False
            if len(threads) == 1 and not (self._waiting or self._ends):
                threads = [self._without_condition(threads[0])]
            run.check_path_count(len(threads))
            is_next_round = not pause and priority == program.next_round(threads[0].at)
            for thread in threads:
                if not is_next_round or self._may_repeat(thread):
                    self._advance(thread)
        return True

    def _is_about_to_pause(self, thread: Thread) -> bool:
        """Return whether a merge by force comes next. It gives simpler sums if none precedes it."""
        kind, argument = self._program.steps[thread.at]
        if kind == "jump":
            kind, argument = self._program.steps[argument[0]]
        cursor = thread.state.heap.get(thread.stack[-argument[0]]) if kind == "next" else None
        return type(cursor) is sym.Cursor and bool(cursor.label.token)

    def _first_threads(self) -> list[Thread]:
        """Return a copy of the first thread, or one for each caller of a joint call."""
        at, stack, names, state = self._start
        if at or not self._program.has_while_loop:
            return [Thread(at, list(stack), dict(names), state)]
        ends = self._run.explore(state, lambda: {k: self._run.split(v) for k, v in names.items()})
        self._ends += [end for end in ends if end.kind != "value"]
        return [Thread(at, list(stack), e.value, e.state) for e in ends if e.kind == "value"]

    def _joint_call(self, threads: list[Thread], slots: int) -> list[Thread]:
        """Merge threads that call one function with a `while` loop, and differ only in constants.

        The function splits them again at once. They then share one frame, so a thread that comes to
        the state of another one in the loop is merged with it, and does not repeat its work.
        """
        start = self._start.state.path
        if any(each.state.path.order_dependence_since(start) for each in threads):
            return threads
        columns = {at: [each.stack[at] for each in threads] for at in range(-slots, 0)}
        constants = {at: each for at, each in columns.items() if all(map(sym.is_constant, each))}
        blanked = [each._replace(stack=list(each.stack)) for each in threads]
        for each, at in product(blanked, constants):
            each.stack[at] = None
        joint, *others = self._merged(blanked, by_force=False)
        if others or not (place := _looping_function(joint.stack, slots)):
            return threads
        guards = [each.state.path.since(start) for each in threads]
        for at, values in constants.items():
            joint.stack[at] = one_of(zip(guards, values, strict=True))
        # A call of a `Closure` passes `Cases` on, where that of a Python function would split them.
        joint.stack[place] = _as_closure(joint.stack[place])
        return [joint]

    def _without_condition(self, only: Last) -> Last:
        """Give the only remaining path the call's initial condition, since it covers all cases."""
        return only._replace(state=only.state.with_path(self._start.state.path))

    def _branch(self, thread: Thread) -> Branch:
        """Return the thread's state and live values, so that dead ones cannot prevent a merge."""
        at, stack, names, state = thread
        live, dead = self._program.live[at], self._program.dead_cells[at]
        if dead:
            others = [*stack, *(names.get(name) for name in live if name not in dead)]
            shared = {*reachable(others, state.heap, self._base), *self._base}
            cells = [names[name] for name in dead if type(names.get(name)) is sym.Ref]
            emptied = {cell: _EMPTY for cell in cells if cell not in shared}
            state = state.updated(emptied)
        return Branch(state, (*[names.get(name, NOTHING) for name in live], *stack))

    def _merged(self, threads: list[Thread], *, by_force: bool) -> list[Thread]:
        if len(threads) == 1:
            return threads
        at, live = threads[0].at, self._program.live[threads[0].at]
        branches = list(map(self._branch, threads))
        branches = merge_all(branches, self._base, self._run.order_bit, by_force=by_force)
        return [
            Thread(at, list(values[len(live) :]), dict(zip(live, values, strict=False)), state)
            for state, values in branches
        ]

    def _merged_ends(self) -> list[PathEnd]:
        if len(self._ends) == 1:
            ((kind, value, state),) = self._ends
            if len(state.heap) > len(self._base) + _TOLERATED_GARBAGE:
                kept = [*self._base, *reachable([value], state.heap, self._base)]
                state = state.with_heap({ref: state.heap[ref] for ref in kept})
            return [self._without_condition(PathEnd(kind, value, state))]
        groups: dict[tuple[Kind, Hashable], list[Branch]] = {}
        for kind, value, state in self._ends:
            if kind == "stuck":
                state = state.with_heap(self._base)
            key = sym.identity(value) if kind == "stuck" else value[0] if kind == "pause" else None
            groups.setdefault((kind, key), []).append(Branch(state, (value,)))
        ends = [
            PathEnd(kind, value, state)
            for (kind, _), branches in groups.items()
            for state, (value,) in merge_all(branches, self._base, self._run.order_bit)
        ]
        return [self._without_condition(ends[0])] if len(ends) == 1 else ends

    def _may_repeat(self, thread: Thread) -> bool:
        """Return whether to run another round. A loop goes on while some election can reach it."""
        kind, argument = self._program.steps[thread.at]
        path, patience = thread.state.path, 0
        if kind == "next":
            if isinstance(thread.state.heap.get(thread.stack[-argument[0]]), sym.Cursor):
                return True
            patience = _ROUNDS_BEFORE_ASKING
        key = thread.at, merge_key(self._branch(thread), self._base)
        seen = self._rounds.setdefault(key, Counter())
        seen[path] += 1
        is_new = seen[path] == 1 and len(seen) > patience + 1
        if not is_new and seen[path] not in (_REPEATS_BEFORE_ASKING, MOST_REPEATS):
            return True
        # A call is executed without its caller's path condition, so restate that counts are ≥ 0.
        held = (_held(each, thread.state) for each in thread.names.values())
        invariants = all_of(each.invariant for each in held if isinstance(each, sym.StandIn))
        if not self._run.is_possible(PathCondition(path, invariants)):
            return False
        if len(seen) > MOST_ROUNDS:
            why = "it loops as often as a count says, or never ends; use // and % instead"
        elif seen[path] == MOST_REPEATS:
            why = f"its loop goes round {MOST_REPEATS:,} times, and may never end"
        elif not self._run.is_possible(PathCondition(path, FLOATS_ARE_PRECISE)):
            why = "it may loop for ever if floats are rounded badly; use Fraction"
        else:
            return True
        self._run.frames[-1] = self._program, thread.at
        self._ends.append(PathEnd("stuck", self._run.reason(why), thread.state))
        return False

    def _wait(self, source: int, thread: Thread, pause: tuple[int, int] | None = None) -> None:
        """Queue a thread that comes from the step `source`, until all earlier threads have run."""
        program = self._program
        is_back = pause or (source, thread.at) in program.back_jumps
        priority = program.next_round(thread.at) if is_back else program.priorities[thread.at]
        # The innermost loop is the newest, and goes on first.
        key = priority, (-pause[0], pause[1]) if pause else ()
        self._waiting.setdefault(key, []).append(thread)

    def _suspended(self, thread: Thread) -> sym.Suspended:
        label = self._program, self._namespace, thread.at
        return sym.Suspended(label, self._branch(thread).values)

    def _advance(self, thread: Thread) -> None:
        """Execute steps until the thread forks, ends, or reaches a point where paths can merge."""
        run, program = self._run, self._program
        steps, merge_points = program.steps, program.merge_points
        at, stack, names, state = thread
        for taken in range(1, 1000):
            kind, argument = steps[at]
            here, at, ends = at, at + 1, None
            if kind == "load":
                stack.append(value := names.get(argument, NOTHING))
                if value is NOTHING or (type(value) is sym.Cases and NOTHING in value.parts):
                    ends = self._calling(here, state, run.syntax("require_value"), [stack.pop()])
            elif kind == "const":
                stack.append(argument)
            elif kind == "store":
                names[argument] = stack.pop()
            elif kind == "apply":
                function, given = argument[0], _popped(stack, argument[1])
                if (value := _apply_directly(function, given)) is NOTHING:
                    function = run.syntax(function) if type(function) is str else function
                    ends = self._calling(here, state, function, given)
                else:
                    stack.append(value)
            elif kind == "call":
                if taken > 1 and _looping_function(stack, argument + _CALL_SLOTS):
                    # Wait here for other threads that may make the same call.
                    at = here
                    break
                ends = self._call(here, state, stack, names, argument)
            elif kind == "branch":
                if type(value := stack.pop()) not in sym.ATOMS:
                    ends = self._calling(here, state, run.syntax("decide"), [value])
                elif bool(value) is argument[1]:
                    at = argument[0]
            elif kind == "jump":
                at = argument[0]
            elif kind == "next":
                run.frames[-1] = program, here
                ends = run.explore(state, run.step, stack[-argument[0]])
            elif kind in ("suspend", "yield", "return", "raise", "refuse"):
                run.count_steps(taken)
                return self._leave(here, Thread(at, stack, names, state))
            else:
                ends = self._other_step(here, state, stack, names)
            if ends is not None:
                if len(ends) != 1 or ends[0].kind != "value":
                    run.count_steps(taken)
                    return self._fork(here, stack, names, ends)
                state, at = ends[0].state, self._next_step(here, stack, ends[0].value)
            if at in merge_points:
                break
        run.count_steps(taken)
        return self._wait(here, Thread(at, stack, names, state))

    def _next_step(self, here: int, stack: list[Value], value: Value) -> int:
        """Use the value that the step `here` has produced, and return the next step's index."""
        kind, argument = self._program.steps[here]
        if kind == "branch":
            return argument[0] if value is argument[1] else here + 1
        if kind == "next" and value is NOTHING:
            return here + 1
        stack.append(value)
        return here + 1 + (argument[1] if kind == "next" else 0)

    def _fork(
        self, here: int, stack: list[Value], names: dict[str, Value], ends: list[PathEnd]
    ) -> None:
        """Continue the call with one thread for each end of the step `here`."""
        for kind, value, state in ends:
            thread = Thread(here, list(stack), dict(names), state)
            if kind == "value":
                self._wait(here, thread._replace(at=self._next_step(here, thread.stack, value)))
            elif kind == "raise":
                self._raise(thread, value)
            elif kind == "stuck":
                self._ends.append(PathEnd(kind, value, state))
            elif self._program.is_generator:
                self._ends.append(PathEnd(kind, (value, self._suspended(thread)), state))
            else:
                self._wait(here, thread, value)

    def _raise(self, thread: Thread, failure: sym.ExceptionValue) -> None:
        if handler := self._program.handlers[thread.at]:
            to, depth, has_slot = handler
            stack = [*thread.stack[:depth], *[NOTHING] * has_slot, failure]
            self._wait(thread.at, thread._replace(at=to, stack=stack))
        else:
            self._ends.append(PathEnd("raise", failure, thread.state))

    def _leave(self, here: int, thread: Thread) -> None:
        """Execute a step that leaves the function."""
        kind, argument = self._program.steps[here]
        self._run.frames[-1] = self._program, here
        if kind == "refuse":
            self._ends.append(PathEnd("stuck", self._run.reason(argument), thread.state))
        elif kind == "raise":
            # Paths with different exceptions may have been merged in a handler.
            branches = self._run.explore(thread.state, self._run.split, thread.stack.pop())
            for _, failure, state in branches:
                self._raise(Thread(here, thread.stack, dict(thread.names), state), failure)
        elif kind == "return":
            self._ends.append(PathEnd("value", thread.stack.pop(), thread.state))
        else:
            item = thread.stack.pop() if kind == "yield" else None
            thread.stack.append(None)
            self._ends.append(PathEnd("yield", (item, self._suspended(thread)), thread.state))

    def _calling(
        self, here: int, state: State, function: Value, given: list[Value]
    ) -> list[PathEnd]:
        self._run.frames[-1] = self._program, here
        return self._run.explore(state, self._run.call, function, *given)

    def _call(
        self, here: int, state: State, stack: list[Value], names: dict[str, Value], count: int
    ) -> list[PathEnd]:
        run, keywords = self._run, stack.pop()
        function, *given = (each for each in _popped(stack, count + 2) if each is not NOTHING)
        if function is super and not given:
            function = run.syntax("bare_super")
            given = [names["__class__"], names[self._program.code.co_varnames[0]]]
        if not keywords:
            return self._calling(here, state, function, given)
        named = dict(zip(keywords, _popped(given, len(keywords)), strict=True))
        run.frames[-1] = self._program, here
        return run.explore(state, lambda: run.call(function, *given, **named))

    def _other_step(
        self, here: int, state: State, stack: list[Value], names: dict[str, Value]
    ) -> list[PathEnd] | None:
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
                stack.append(sym.Closure((program_of(stack.pop()), self._namespace), ((), (), ())))
            case "global":
                stack.append(self._namespace.lookup(argument))
                if stack[-1] is NOTHING:
                    return [PathEnd("raise", sym.ExceptionValue(NameError, (sym.TEXT,)), state)]
            case _:
                given = [self._namespace, argument, *_popped(stack, 2)]
                return self._calling(here, state, self._run.syntax("import_module"), given)
        return None


def resumed(suspended: sym.Suspended, state: State) -> Thread:
    """Return the thread with which a suspended generator continues."""
    program, _, at = suspended.label
    live = program.live[at]
    names = dict(zip(live, suspended.parts, strict=False))
    return Thread(at, list(suspended.parts[len(live) :]), names, state)


def _looping_function(stack: list[Value], slots: int) -> int | None:
    """If the call gives a profile to a function with a `while` loop, return the function's slot."""
    place = -slots + (stack[-slots] is NOTHING)
    if type(stack[place]) is FunctionType and any(
        isinstance(v, sym.StandIn) for v in stack[place:]
    ):
        program = program_of(stack[place].__code__)
        return place if program.has_while_loop and not program.is_generator else None
    return None


def _as_closure(function: FunctionType) -> sym.Closure:
    label = program_of(function.__code__), Namespace(function.__globals__)
    return sym.Closure(label, cells_and_defaults(function))


def cells_and_defaults(function: FunctionType) -> tuple[Any, ...]:
    """Return what a Python function has beside its code, in the form of a `Closure`'s parts."""
    keyword_defaults = tuple((function.__kwdefaults__ or {}).items())
    return function.__closure__ or (), function.__defaults__ or (), keyword_defaults


def _held(variable: Value, state: State) -> Value:
    """Return a variable's value, looking inside its cell if it has one."""
    cell = state.heap.get(variable) if type(variable) is sym.Ref else None
    return cell.parts[0] if type(cell) is sym.Cell else variable


def _popped(stack: list[Value], count: int) -> list[Value]:
    top = stack[len(stack) - count :]
    del stack[len(stack) - count :]
    return top


def _apply_directly(function: Value, given: list[Value]) -> Value:
    """Apply an operator to plain values. Return NOTHING for anything else, or if it raises."""
    is_operator = type(function) is BuiltinFunctionType and function.__module__ == "_operator"
    if is_operator and function is not operator.is_ and all(map(sym.is_plain, given)):
        with suppress(Exception):
            return function(*given)
    return NOTHING
