"""A function's steps, the order in which to take them, and the variables that each still needs."""

from collections.abc import Container
from functools import lru_cache
from inspect import CO_GENERATOR
from math import inf
from pathlib import Path
from types import CodeType

from axiomatics.model.checked import is_users_file
from axiomatics.prover.reader.bytecode import lowered
from axiomatics.prover.reader.rotation import with_one_test

Turn = tuple[float, ...]
_PRELUDE = Path(__file__).parents[1] / "library" / "prelude.py"


class Program:
    def __init__(self, code: CodeType) -> None:
        self.code = code
        with_one_test(steps := lowered(code))
        self.steps, self._lines, self.handlers = steps
        self.is_generator = bool(code.co_flags & CO_GENERATOR)
        self.is_users = is_users_file(code.co_filename) and "-packages" not in code.co_filename
        self.gathers_rivals = (Path(code.co_filename), code.co_name) == (_PRELUDE, "with_keys")
        """For `min` or `max`, which need not know just which of them are there."""
        self._onward = [self._successors(at) for at in range(len(self.steps))]
        self.needed = self._needed_names(reads=("load", "peek", "target"), writes=("store",))
        read = self._needed_names(reads=("load", "peek"), writes=("store", "target"))
        self.idle_cells = [
            set(names).difference(r) for names, r in zip(self.needed, read, strict=True)
        ]
        """Only an inner function could still read what these hold."""
        self.turns, self.back_jumps = self._turns()
        targets = [to for at, each in enumerate(self._onward) for to in each if to != at + 1]
        self.meetings = frozenset(targets)
        """Where two ways can meet."""

    def place(self, at: int) -> str:
        return f"{Path(self.code.co_filename).name}:{self._lines[at]}"

    def _successors(self, at: int) -> list[int]:
        kind, argument = self.steps[at]
        match kind:
            case "jump":
                onward = [argument[0]]
            case "branch":
                onward = [argument[0], at + 1]
            case "next":
                onward = [at + 1, at + 1 + argument[1], at]
            case "return" | "raise" | "refuse":
                onward = []
            case _:
                onward = [at + 1]
        handler = self.handlers[at]
        return [to for to in onward if to < len(self.steps)] + ([handler[0]] if handler else [])

    def _needed_names(self, reads: Container[str], writes: Container[str]) -> list[tuple[str, ...]]:
        """Ways that differ only in a variable that is not read again can be joined."""
        code = self.code
        # `super()` reads these without a step.
        always = {"__class__", *code.co_varnames[:1]} if "__class__" in code.co_freevars else set()
        needed: list[set[str]] = [set() for _ in self.steps]
        is_settled = False
        while not is_settled:
            is_settled = True
            for at, (kind, name) in reversed(list(enumerate(self.steps))):
                names = always.union(*(needed[to] for to in self._onward[at]))
                if kind in reads:
                    names.add(name)
                elif kind in writes and name not in always:
                    names.discard(name)
                if names != needed[at]:
                    needed[at], is_settled = names, False
        return [tuple(sorted(names)) for names in needed]

    def _turns(self) -> tuple[dict[int, Turn], set[tuple[int, int]]]:
        """Each step comes after those that lead to it, and a loop before what follows it."""
        finished: dict[int, int] = {}
        back_jumps, trail = set(), {0: iter(self._onward[0])}
        while trail:
            at = next(reversed(trail))
            to = next(trail[at], None)
            if to is None:
                finished[at] = -len(finished)
                del trail[at]
            elif to in trail:
                back_jumps.add((at, to))
            elif to not in finished:
                trail[to] = iter(self._onward[to])
        before: dict[int, list[int]] = {at: [] for at in finished}
        for at in finished:
            for to in self._onward[at]:
                before[to].append(at)
        loops: dict[int, set[int]] = {at: set() for at in finished}
        for end, head in back_jumps:
            loops[head].add(finished[head])
            inside = [end]
            for at in inside:
                if finished[head] not in loops[at]:
                    loops[at].add(finished[head])
                    inside += before[at]
        return {at: (*sorted(loops[at]), finished[at]) for at in finished}, back_jumps

    def is_within(self, at: int, head: int) -> bool:
        """Whether the step belongs to the loop with this head."""
        return self.turns[head][-1] in self.turns[at][:-1]

    def next_round(self, head: int) -> Turn:
        """The turn of a way that has come back to a loop's head: after all that are inside."""
        return (*self.turns[head][:-1], inf)


def program_of(code: CodeType) -> Program:
    # Code objects from different files can be equal. The cache keeps each alive, so its id stays.
    return _program(id(code), code)


@lru_cache(maxsize=1 << 11)
def _program(address: int, code: CodeType) -> Program:
    return Program(code)
