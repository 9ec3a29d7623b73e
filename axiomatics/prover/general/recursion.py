"""Tail recursion as a loop: `return f(...)` inside `f` goes back to the first step of `f`."""

from functools import lru_cache
from types import FunctionType
from typing import Any

from axiomatics.prover.general.abstract import TailCall
from axiomatics.prover.general.loops import GeneralFrame
from axiomatics.prover.interpreter.frames import Thread, cells_and_defaults
from axiomatics.prover.interpreter.programs import Program
from axiomatics.prover.interpreter.states import PathEnd, State
from axiomatics.prover.interpreter.values import NOTHING, Closure, Value
from axiomatics.prover.library.registry import Model


class LoopingProgram(Program):
    """A function in which each `return` of a call's result may also lead to the first step."""

    def return_after(self, at: int) -> int | None:
        """If this step is a call whose result is returned at once, return the step that does so."""
        if self.steps[at][0] != "call" or self.handlers[at]:
            return None
        at += 1
        # Returning from inside a `for` loop first drops its iterator.
        while self.steps[at] == ("swap", 2) and self.steps[at + 1][0] == "pop":
            at += 2
        return at if self.steps[at][0] == "return" else None

    def _successors(self, at: int) -> list[int]:
        is_tail = self.steps[at][0] == "return" and at in map(self.return_after, range(at))
        return [0] if is_tail else super()._successors(at)


@lru_cache(maxsize=1 << 8)
def as_a_loop(program: Program) -> Program:
    """Return the program as a loop if it mentions its own name, and otherwise as it is."""
    code = program.code
    is_recursive = code.co_name in (*code.co_names, *code.co_freevars) and not program.is_generator
    return LoopingProgram(code) if is_recursive and program.is_users else program


class TailCallingFrame(GeneralFrame):
    """A frame that starts its function again where the function would call itself last."""

    def _call(
        self, here: int, state: State, stack: list[Value], names: dict[str, Value], count: int
    ) -> list[PathEnd]:
        program, run = self.program, self.run
        place = next(n for n in range(-count - 3, 0) if stack[n] is not NOTHING)
        is_last = isinstance(program, LoopingProgram) and program.return_after(here)
        if is_last and (parts := self._own_parts(stack[place])):

            def again(_: Any, /, *given: Value, **keywords: Value) -> TailCall:
                variables = run._bind(program, parts, given, keywords)
                return TailCall(tuple(variables), tuple(variables.values()))

            stack[place] = Model(again)
            run.recursions.append(program.location(here))
        return super()._call(here, state, stack, names, count)

    def _own_parts(self, function: Value) -> tuple[Any, ...] | None:
        """Return the cells and defaults of the function, if it is the one that this frame runs."""
        if type(function) is Closure:
            program, namespace = function.label
            is_same = program.code is self.program.code and namespace is self.namespace
            return function.parts[:3] if is_same else None
        if type(function) is not FunctionType or function.__code__ is not self.program.code:
            return None
        is_same = function.__globals__ is self.namespace.names
        return cells_and_defaults(function) if is_same else None

    def _leave(self, here: int, thread: Thread) -> None:
        if self.program.steps[here][0] == "return" and isinstance(
            call := thread.stack[-1], TailCall
        ):
            variables = dict(zip(call.label, call.parts, strict=True))
            return self._wait(here, Thread(0, [], variables, thread.state))
        return super()._leave(here, thread)
