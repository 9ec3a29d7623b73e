"""The terminal that reports print to."""

from rich.console import Console


def make_console(*, stderr: bool = False) -> Console:
    """A console on which names stay text: it reads no markup and no emoji codes."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)
