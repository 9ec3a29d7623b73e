"""A table's column, judged by its headings and a sample of its cells."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.names import clean_name, plainly_spaced
from axiomatics.ballots.formats.numbers import is_ambiguous, parse_number
from axiomatics.model import Votes

SKIPS = frozenset({"", "-", "–", "—", "undervote", "skipped"})
"""These cells, in any letter case, never name a party."""
UNRANKED = SKIPS | {"na", "n/a", "#n/a", "nan", "null", "-99", "unranked"}
"""These cells, in any letter case, stand in place of a rank or a number."""

MARKS = {
    **dict.fromkeys(("1", "1.0", '="1"', "x", "✓", "true", "yes"), 1),
    **dict.fromkeys((*UNRANKED, "0", "0.0", '="0"', "false", "no"), 0),
}

_FIGURE = re.compile(r"(?=.*\d)[-+−\d\s.,:;/%'’*>=|()\[\]]*")
_TIME_OR_ADDRESS = re.compile(r"\d:\d\d|\d[-/.]\d+[-/.]\d|\w@\w|://")


@lru_cache(maxsize=4096)
def rank_in(cell: str) -> int | None:
    """The rank in a party's column: `2`, `2.0`, `2nd`, `Second choice` or `2 (good)`."""
    cell = cell.strip()
    if (number := parse_number(cell.replace(",", "."), ".")) is not None:
        return number if isinstance(number, int) else None
    if not re.match(r"[^\W_]", cell):
        return None
    if explained := re.fullmatch(r"(\d{1,4})(?: ?\(| [-–=] )\D+", cell):
        return int(explained[1])
    return headings.bare_rank(cell) or headings.rank_named(cell)


@lru_cache(maxsize=4096)
def rank_or_tick(cell: str) -> int | None:
    """A tick or a cross is a first choice, as on an Australian Senate paper."""
    return 1 if cell.strip() in ("*", "/", "x", "X", "✓", "✔") else rank_in(cell)


@lru_cache(maxsize=4096)
def is_figure(cell: str) -> bool:
    """Whether the cell holds a number, a rank, a date or a list of numbers."""
    if _FIGURE.fullmatch(cell):
        return True
    return len(cell) < 40 and (rank_in(cell) is not None or number_in(cell) is not None)


@lru_cache(maxsize=4096)
def number_in(cell: str) -> Votes | None:
    """A likely value, good enough as evidence. `CountColumn` reads the counts themselves."""
    if is_ambiguous(cell) and "," in cell:
        return parse_number(cell, ".")
    cell = cell.removesuffix("%").strip()
    number = parse_number(cell, "," if is_ambiguous(cell) else ".")
    return parse_number(cell, ",") if number is None else number


def folded(name: str) -> str:
    """The form in which an option's value is compared with a cell."""
    return plainly_spaced(clean_name(name)).casefold()


@dataclass(eq=False)
class Column:
    index: int
    headings: Sequence[str]
    """There is one from each row of the header, from the top. Some may be empty."""
    cells: list[str]
    path: Sequence[str] = ()
    """These are the headings if each empty one is merged with the heading to its left."""
    uses: Counter[str] = field(default_factory=Counter)
    """This says how many columns of the table answer to each name."""

    @cached_property
    def name(self) -> str:
        return next(filter(None, reversed(self.headings)), "")

    @cached_property
    def full_name(self) -> str:
        return " ".join(filter(None, self.headings))

    @cached_property
    def names(self) -> set[str]:
        """An option may call the column by any of these."""
        return set(map(folded, [f"column {self.index + 1}", self.full_name, *self.headings])) - {""}

    @cached_property
    def title(self) -> str:
        is_shared = self.uses[folded(self.name)] > 1
        return self.full_name if is_shared else self.name or f"column {self.index + 1}"

    @property
    def spelling(self) -> str:
        """An option that means this column alone calls it so."""
        is_awkward = self.uses[folded(self.title)] > 1 or len(self.title) > 60
        return f"column {self.index + 1}" if is_awkward else self.title

    @cached_property
    def key(self) -> str:
        return headings.plain(self.name)

    def mentions(self, words: re.Pattern[str]) -> bool:
        return any(words.search(headings.plain(each)) for each in self.headings)

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell.casefold() not in UNRANKED]

    @cached_property
    def values(self) -> set[str]:
        return set(self.filled)

    @cached_property
    def ranks(self) -> list[int | None]:
        return list(map(rank_or_tick, self.cells))

    @cached_property
    def numbers(self) -> list[Votes]:
        return [number for number in map(number_in, self.filled) if number is not None]

    @cached_property
    def votes(self) -> list[int]:
        return [int(number_in(cell) or 0) for cell in self.cells]

    @cached_property
    def is_text(self) -> bool:
        some = self.filled[:100]
        return 2 * sum(map(is_figure, some)) < len(some)

    @cached_property
    def is_numeric(self) -> bool:
        return not self.is_text and 2 * len(self.numbers) >= len(self.filled) > 0

    @cached_property
    def never_repeats(self) -> bool:
        return len(self.values) == len(self.cells)

    @cached_property
    def is_serial(self) -> bool:
        """Whether it numbers rows or batches: it goes up by one or starts again, or has codes."""
        if not self.is_numeric:
            return False
        numbers = self.numbers
        steps = [b - a for a, b in pairwise(numbers)]
        # A sample from all over a table leaps between its blocks of rows.
        is_steady = (
            len(steps) > 1 and min(steps) >= 0 and 25 * sum(s > 1 for s in steps) < len(steps)
        )
        if (is_steady and not self.has_fractions) or (steps == [1] and numbers[0] <= 1):
            return True
        is_padded = any(re.fullmatch(r"0\d+", cell) for cell in self.values)
        return is_padded or (len(steps) > 4 and 3 * steps.count(1) > 2 * len(steps))

    @cached_property
    def holds_marks(self) -> bool:
        return all(cell.casefold() in MARKS for cell in self.values)

    @cached_property
    def is_headed_party(self) -> bool:
        return headings.PARTIES.fullmatch(self.key.removesuffix(" name")) is not None

    @cached_property
    def is_share(self) -> bool:
        if any("%" in each for each in (*self.headings, *self.filled[:5])):
            return True
        return self.mentions(headings.SHARES)

    @cached_property
    def may_hold_votes(self) -> bool:
        is_other = self.is_share or self.is_about_the_voter or self.mentions(headings.SEATS)
        return self.is_numeric and not is_other

    @cached_property
    def holds_votes(self) -> bool:
        """Say whether the column has a heading and whole numbers that are no labels or places."""
        is_label = headings.is_ranking_heading(self.name) or (self.is_serial and self.never_repeats)
        return self.may_hold_votes and bool(self.name) and not (is_label or self.has_fractions)

    @cached_property
    def has_fractions(self) -> bool:
        return any(number.denominator != 1 for number in self.numbers)

    @cached_property
    def holds_times_or_addresses(self) -> bool:
        some = self.filled[:20]
        found = sum(
            bool(_TIME_OR_ADDRESS.search(each)) and number_in(each) is None for each in some
        )
        return 2 * found > len(some)

    @cached_property
    def is_about_the_voter(self) -> bool:
        return headings.is_about_the_voter(self.name) or self.holds_times_or_addresses


def select(columns: Sequence[Column], text: str) -> list[Column]:
    """Return the columns that an option names, by a heading or as `FIRST..LAST`."""

    def places(name: str) -> list[int]:
        return [at for at, column in enumerate(columns) if name in column.names]

    found = places(folded(text))
    for dots in re.finditer(r"(?=\.\.)", "" if found else text):
        first, last = places(folded(text[: dots.start()])), places(folded(text[dots.start() + 2 :]))
        found += range(first[0], last[-1] + 1) if first and last else ()
    return [columns[at] for at in found]
