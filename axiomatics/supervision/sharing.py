"""The state that a user's code shares with its caller, such as globals and random generators."""

import pickle
import random
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import inf
from typing import Any
from zlib import crc32

from axiomatics.supervision import channel
from axiomatics.supervision.inspection import Inspection

_STATEFUL_LIBRARIES = {"logging", "pdb"}


class SharedState:
    """The mutable state outside some rules and axioms that they can read or change."""

    def __init__(self, code: Iterable[Any], most_values: float = inf) -> None:
        self.exists = False
        """Whether running the code in another process could hide something from the caller."""
        self.generators: list[Any] = [random]
        """The random number generators that the code may draw from."""
        self.seeds = False
        """Whether the code seeds a generator, and so does not continue the caller's sequence."""
        self._modules, self._contents = {"builtins"}, list[object]()
        for each in {id(each): each for each in code}.values():
            function = getattr(each, "function", getattr(each, "predicate", each))
            try:
                # An object of ours, such as a rule that is a large table, shares nothing.
                if not type(function).__module__.startswith("axiomatics."):
                    self._add(Inspection(function, most_values))
            except Exception:
                # Data that cannot be inspected, such as a very deep structure, may be anything.
                self.exists = True
                self._contents.append(object())

    def _add(self, found: Inspection) -> None:
        self.exists |= bool(found.mutable or found.assigns or found.libraries & _STATEFUL_LIBRARIES)
        self.seeds |= "seed" in found.names
        self.generators += filter(_is_generator, found.mutable)
        if found.libraries - sys.stdlib_module_names and "numpy.random" in sys.modules:
            self.generators.append(sys.modules["numpy.random"])
        self._modules.update(module.__name__ for module in found.modules)
        self._contents.append(found.contents)

    def snapshot(self) -> object:
        """Return a value that equals an earlier one only if nothing shared has changed since."""
        return self._contents, list(map(_state, self.generators))

    def wrap(self, work: Callable[[], Any]) -> Callable[[], Any]:
        """Wrap `work` so that a worker runs it with the caller's generators and warning filters."""
        # The filter for a library's own warning would make a new interpreter import that library.
        filters = [each for each in warnings.filters if each[2].__module__ in self._modules]
        states = list(map(_state, self.generators))
        return partial(_run_with, work, self.generators, states, filters, sys.getrecursionlimit())


def _run_with(
    work: Callable[[], Any],
    generators: list[Any],
    states: list[bytes],
    filters: list[Any],
    recursion_limit: int,
) -> Any:
    """Run `work` in a worker, and send back the state of each generator that it drew from."""
    sys.setrecursionlimit(recursion_limit)
    if not set(filters) <= set(warnings.filters):
        # A forked worker has inherited them all, and keeps those for libraries too.
        warnings.resetwarnings()
        warnings.filters.extend(filters)  # type: ignore[attr-defined]
    for generator, state in zip(generators, states, strict=True):
        set_state(generator, state)
    before = list(map(_state, generators))
    try:
        return work()
    finally:
        after = enumerate(map(_state, generators))
        channel.send("generator_states", {i: state for i, state in after if state != before[i]})


def _is_generator(value: object) -> bool:
    if isinstance(value, random.Random):
        return not isinstance(value, random.SystemRandom)
    numpy = sys.modules.get("numpy.random")
    return numpy is not None and isinstance(value, numpy.Generator | numpy.RandomState)


def _state(generator: Any) -> bytes:
    if hasattr(generator, "getstate"):
        return pickle.dumps(generator.getstate())
    if hasattr(generator, "get_state"):
        return pickle.dumps(generator.get_state(legacy=False))
    return pickle.dumps(generator.bit_generator.state)


def set_state(generator: Any, state: bytes) -> None:
    if hasattr(generator, "setstate"):
        generator.setstate(pickle.loads(state))
    elif hasattr(generator, "set_state"):
        generator.set_state(pickle.loads(state))
    else:
        generator.bit_generator.state = pickle.loads(state)


def reseed(generators: Iterable[Any], key: str) -> None:
    """Give each generator a state that depends only on `key` and its index in the list."""
    for index, generator in enumerate(generators):
        seed = crc32(f"{key} {index}".encode())
        if hasattr(generator, "seed"):
            generator.seed(seed)
        else:
            generator.bit_generator.state = type(generator.bit_generator)(seed).state


@contextmanager
def restoring(generators: Sequence[Any]) -> Iterator[None]:
    """Put the generators back as they were when the block ends."""
    states = list(map(_state, generators))
    try:
        yield
    finally:
        for generator, state in zip(generators, states, strict=True):
            set_state(generator, state)
