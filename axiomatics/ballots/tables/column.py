"""A table's column, judged by its headings and a sample of its cells."""

import re
from collections.abc import Sequence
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
    """Return the rank in a party's column: `2`, `2.0`, `2nd`, `Second choice` or `2 (good)`."""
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
    """Say whether the cell holds a number, a rank, a date or a list of numbers."""
    if _FIGURE.fullmatch(cell):
        return True
    return len(cell) < 40 and (rank_in(cell) is not None or number_in(cell) is not None)


@lru_cache(maxsize=4096)
def number_in(cell: str) -> Votes | None:
    """Return a likely value, good enough as evidence. `CountColumn` reads the counts themselves."""
    if is_ambiguous(cell) and "," in cell:
        return parse_number(cell, ".")
    cell = cell.removesuffix("%").strip()
    number = parse_number(cell, "," if is_ambiguous(cell) else ".")
    return parse_number(cell, ",") if number is None else number


def folded(name: str) -> str:
    """Return the form in which an option's value is compared with a cell."""
    return plainly_spaced(clean_name(name)).casefold()


class Column:
    """`texts` has a heading from each row of the header, from the top. Some may be empty."""

    def __init__(self, index: int, texts: Sequence[str], cells: list[str]) -> None:
        self.index, self.headings, self.cells = index, texts, cells
        self.path = texts
        """These are the headings if each empty one is merged with the heading to its left."""
        self.name = next(filter(None, reversed(texts)), "")
        self.full_name = " ".join(filter(None, texts))
        self.key = headings.plain(self.name)
        self.names = set(map(folded, [f"column {index + 1}", self.full_name, *texts])) - {""}
        """An option may call the column by any of these."""
        self.title = self.spelling = self.name or f"column {index + 1}"
        """A message calls the column by its title, and advises an option with its spelling."""
        is_a_rank = headings.rank_named(self.name) is not None
        self.is_headed_ballot = is_a_rank or self.key in headings.RANKINGS
        self.is_headed_party = bool(headings.PARTIES.fullmatch(self.key.removesuffix(" name")))

        self.filled = filled = [cell for cell in cells if cell.casefold() not in UNRANKED]
        self.values = set(filled)
        self.never_repeats = len(self.values) == len(cells)
        self.holds_marks = all(cell.casefold() in MARKS for cell in self.values)
        self.is_text = 2 * sum(map(is_figure, filled[:100])) < len(filled[:100])
        self.ranks = list(map(rank_or_tick, cells))
        self.votes = [int(number_in(cell) or 0) for cell in cells]
        self.numbers = [number for number in map(number_in, filled) if number is not None]
        self.is_numeric = not self.is_text and 2 * len(self.numbers) >= len(filled) > 0
        self.has_fractions = any(number.denominator != 1 for number in self.numbers)
        has_percents = "%" in self.full_name or 2 * "".join(filled).count("%") > len(filled)
        self.is_share = has_percents or self.mentions(headings.SHARES)
        self.is_a_count = headings.is_a_count(self.name) and not self.is_share
        personal = [c for c in filled[:20] if _TIME_OR_ADDRESS.search(c) and number_in(c) is None]
        self.is_personal = 2 * len(personal) > len(filled[:20])
        """If so, the cells hold times or addresses."""
        self.is_about_the_voter = headings.is_about_the_voter(self.name) or self.is_personal

    def mentions(self, *words: re.Pattern[str]) -> bool:
        return any(each.search(headings.plain(text)) for text in self.headings for each in words)

    @cached_property
    def is_serial(self) -> bool:
        """Say whether it numbers rows or batches: it goes up by one, starts again or has codes."""
        if not self.is_numeric:
            return False
        steps = [b - a for a, b in pairwise(self.numbers)]
        # A sample from all over a table leaps between its blocks of rows.
        leaps = len(steps) - steps.count(0) - steps.count(1)
        is_steady = len(steps) > 1 and min(steps) >= 0 and 25 * leaps < len(steps)
        is_padded = any(re.fullmatch(r"0\d+", cell) for cell in self.values)
        restarts = len(steps) > 4 and 3 * steps.count(1) > 2 * len(steps)
        return is_steady or is_padded or restarts or (steps == [1] and self.numbers[0] <= 1)

    @property
    def is_row_number(self) -> bool:
        return self.is_serial and self.never_repeats

    @property
    def holds_votes(self) -> bool:
        """Say whether the column has a heading and whole numbers that are no labels or seats."""
        is_label = self.is_about_the_voter or self.is_row_number or not self.name
        is_place = headings.is_ranking_heading(self.name) or headings.SEATS.fullmatch(self.key)
        return self.is_numeric and not (is_label or is_place or self.is_share or self.has_fractions)


def distinct_rows(*columns: Column) -> int:
    return len(set(zip(*(column.cells for column in columns), strict=True)))


def select(columns: Sequence[Column], text: str) -> list[Column]:
    """Return the columns that an option names, by a heading or as `FIRST..LAST`."""
    places = [at for at, column in enumerate(columns) if folded(text) in column.names]
    for dots in re.finditer(r"(?=\.\.)", "" if places else text):
        ends = folded(text[: dots.start()]), folded(text[dots.start() + 2 :])
        first, last = ([at for at, c in enumerate(columns) if end in c.names] for end in ends)
        places += range(first[0], last[-1] + 1) if first and last else ()
    return [columns[at] for at in places]
