"""Pieces of error messages that name columns and advise command-line options."""

import shlex
from collections.abc import Sequence

from axiomatics.ballots.formats.names import listed, quoted
from axiomatics.ballots.tables.column import Column


def titles(columns: Sequence[Column]) -> str:
    return listed(column.title for column in columns)


def option(flag: str, *values: str) -> str:
    """Return the flag once for each value, quoted as it would be typed in a shell."""
    return " ".join(f"{flag}{'=' if v[:1] == '-' else ' '}{shlex.quote(v.strip())}" for v in values)


def ignoring(columns: Sequence[Column]) -> str:
    names = [column.spelling for column in columns]
    if len(columns) > 2 and columns[-1].index - columns[0].index == len(columns) - 1:
        names = [f"{names[0]}..{names[-1]}"]
    return option("--ignore-column", *names)


def skip_or_keep(*labels: str, part: str = "row") -> str:
    them = "it" if len(labels) == 1 else "them"
    return (
        f"to leave {them} out, add {option(f'--ignore-{part}', *labels[:12])}; "
        f"to count {them}, add {option(f'--keep-{part}', *labels[:12])}"
    )


def several_contests(column: Column) -> str:
    contests = list(dict.fromkeys(column.filled))[:9]
    choices = (
        f"to keep {quoted(kept)}, add {option('--ignore-row', *(c for c in contests if c != kept))}"
        for kept in contests[:3]
    )
    return (
        f"{quoted(column.title)} names several contests: {'; '.join(choices)}; "
        f"if its values are districts of one, add {ignoring([column])}"
    )
