"""The control-flow analysis of a function: its loops, its live variables and the order of steps."""

from collections.abc import Container
from functools import lru_cache
from inspect import CO_GENERATOR
from math import inf
from pathlib import Path
from types import CodeType

from axiomatics.model.checked import is_users_file
from axiomatics.prover.interpreter.bytecode import lowered
from axiomatics.prover.interpreter.rotation import undo_rotation

Priority = tuple[float, ...]
_PRELUDE = Path(__file__).parents[1] / "library" / "prelude.py"


class Program:
    """A function's steps, and what the interpreter needs to know to schedule and merge paths."""

    def __init__(self, code: CodeType) -> None:
        self.code = code
        undo_rotation(steps := lowered(code))
        self.steps, self._lines, self.handlers = steps
        self.is_generator = bool(code.co_flags & CO_GENERATOR)
        self.is_users = is_users_file(code.co_filename) and "-packages" not in code.co_filename
        self.collects_keys = (Path(code.co_filename), code.co_name) == (_PRELUDE, "with_keys")
        """Whether it collects keys for `min` or `max`. Its paths can then be merged by force."""
        self._edges = [self._successors(at) for at in range(len(self.steps))]
        self.live = self._live_names(reads=("load", "peek", "target"), writes=("store",))
        read = self._live_names(reads=("load", "peek"), writes=("store", "target"))
        self.dead_cells = [set(a).difference(b) for a, b in zip(self.live, read, strict=True)]
        """For each step, the closure variables whose value only an inner function could read."""
        self.priorities, self.back_jumps = self._priorities()
        self.has_while_loop = any(self.steps[head][0] != "next" for _, head in self.back_jumps)
        targets = [to for at, each in enumerate(self._edges) for to in each if to != at + 1]
        self.merge_points = frozenset(targets)
        """The steps at which two paths can meet."""

    def location(self, at: int) -> str:
        return f"{Path(self.code.co_filename).name}:{self._lines[at]}"

    def _successors(self, at: int) -> list[int]:
        kind, argument = self.steps[at]
        match kind:
            case "jump":
                targets = [argument[0]]
            case "branch":
                targets = [argument[0], at + 1]
            case "next":
                targets = [at + 1, at + 1 + argument[1], at]
            case "return" | "raise" | "refuse":
                targets = []
            case _:
                targets = [at + 1]
        handler = self.handlers[at]
        return [to for to in targets if to < len(self.steps)] + ([handler[0]] if handler else [])

    def _live_names(self, reads: Container[str], writes: Container[str]) -> list[tuple[str, ...]]:
        """Return for each step the variables that may be read before they are written again."""
        code = self.code
        # `super()` reads these without a step.
        always = {"__class__", *code.co_varnames[:1]} if "__class__" in code.co_freevars else set()
        live: list[set[str]] = [set() for _ in self.steps]
        is_stable = False
        while not is_stable:
            is_stable = True
            for at, (kind, name) in reversed(list(enumerate(self.steps))):
                names = always.union(*(live[to] for to in self._edges[at]))
                if kind in reads:
                    names.add(name)
                elif kind in writes and name not in always:
                    names.discard(name)
                if names != live[at]:
                    live[at], is_stable = names, False
        return [tuple(sorted(names)) for names in live]

    def _priorities(self) -> tuple[dict[int, Priority], set[tuple[int, int]]]:
        """Return each step's priority, and the jumps back to a loop's head.

        A step comes after all steps that lead to it, and a loop comes before what follows it.
        """
        finished: dict[int, int] = {}
        back_jumps, trail = set(), {0: iter(self._edges[0])}
        while trail:
            at = next(reversed(trail))
            to = next(trail[at], None)
            if to is None:
                finished[at] = -len(finished)
                del trail[at]
            elif to in trail:
                back_jumps.add((at, to))
            elif to not in finished:
                trail[to] = iter(self._edges[to])
        before: dict[int, list[int]] = {at: [] for at in finished}
        for at in finished:
            for to in self._edges[at]:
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
        """Return whether the step belongs to the loop with this head."""
        return self.priorities[head][-1] in self.priorities[at][:-1]

    def next_round(self, head: int) -> Priority:
        """Return the priority for a return to the loop's head, which is after its whole body."""
        return (*self.priorities[head][:-1], inf)


def program_of(code: CodeType) -> Program:
    # Code objects from different files can be equal. The cache keeps each alive, so its id stays.
    return _program(id(code), code)


@lru_cache(maxsize=1 << 11)
def _program(address: int, code: CodeType) -> Program:
    return Program(code)
