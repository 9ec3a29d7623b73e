"""The errors that a user can cause. The command line prints them briefly and exits with 2."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

_filters_lock = threading.RLock()


class InputError(ValueError):
    """The input is invalid. The message names the cause and the place."""


class PluginError(InputError):
    """A rule or an axiom cannot be loaded, or misbehaves when it runs."""


class OutOfBounds(InputError):
    """A rule that is a finite table was asked about an election that it does not list."""


class BeyondTable(PluginError):
    """An ordinary rule called a table rule on an election that the table does not list."""


@contextmanager
def partial_result(finished: Callable[[], object]) -> Iterator[None]:
    """If Ctrl-C or a broken plug-in ends the block, set `finished` on the exception."""
    try:
        yield
    except (PluginError, KeyboardInterrupt) as error:
        vars(error)["finished"] = finished()
        raise


@contextmanager
def ignoring_warnings(message: str = "") -> Iterator[None]:
    """Ignore warnings in this block. A lock keeps threads from restoring each other's filters."""
    with _filters_lock, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message)
        yield


def require_whole(name: str, value: object, least: int, most: int) -> None:
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """Return the error for a mistyped name, which suggests the closest known names."""
    from difflib import get_close_matches

    by_folded = {each.casefold(): each for each in known}
    typed = name.casefold()
    close = get_close_matches(typed, by_folded, n=3, cutoff=0.5)
    close += [each for each in by_folded if typed and typed in each and each not in close]
    if close:
        hint = f"Did you mean {' or '.join(by_folded[each] for each in close[:3])}?"
    else:
        hint = f"Choose from: {', '.join(by_folded.values())}."
    return InputError(f"unknown {kind} {name!r}. {hint}")
