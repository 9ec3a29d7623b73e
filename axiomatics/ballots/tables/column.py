"""A table's column, and functions that tell what one cell holds."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.names import clean_name, plainly_spaced
from axiomatics.ballots.formats.numbers import is_ambiguous, parse_number
from axiomatics.model import Votes

SKIPS = frozenset({"", "-", "–", "—", "undervote", "skipped"})
"""These cells, in any letter case, mean that no party was chosen."""
UNRANKED = SKIPS | {"na", "n/a", "#n/a", "nan", "null", "-99", "unranked"}
"""These cells, in any letter case, mean that a rank or a number is absent."""

MARKS = {
    **dict.fromkeys(("1", "1.0", '="1"', "x", "✓", "true", "yes"), 1),
    **dict.fromkeys((*UNRANKED, "0", "0.0", '="0"', "false", "no"), 0),
}

_NUMERIC = re.compile(r"(?=.*\d)[-+−\d\s.,:;/%'’*>=|()\[\]]*")
_TIME_OR_ADDRESS = re.compile(r"\d:\d\d|\d[-/.]\d+[-/.]\d|\w@\w|://")


@lru_cache(maxsize=4096)
def rank_in(cell: str) -> int | None:
    """Return the rank in a cell like `2`, `2.0`, `2nd`, `Second choice` or `2 (good)`."""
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
    """Return the cell's rank, taking a tick or a cross as 1, as Australia's Senate count does."""
    return 1 if cell.strip() in ("*", "/", "x", "X", "✓", "✔") else rank_in(cell)


@lru_cache(maxsize=4096)
def is_numeral(cell: str) -> bool:
    """Say whether the cell holds a number, a rank, a date or a list of numbers."""
    if _NUMERIC.fullmatch(cell):
        return True
    return len(cell) < 40 and (rank_in(cell) is not None or number_in(cell) is not None)


@lru_cache(maxsize=4096)
def number_in(cell: str) -> Votes | None:
    """Return the cell's likely value, for detection only. `CountColumn` parses the real counts."""
    if is_ambiguous(cell) and "," in cell:
        return parse_number(cell, ".")
    cell = cell.removesuffix("%").strip()
    number = parse_number(cell, "," if is_ambiguous(cell) else ".")
    return parse_number(cell, ",") if number is None else number


def folded(name: str) -> str:
    """Return the form in which an option's value is compared with a cell."""
    return plainly_spaced(clean_name(name)).casefold()


class Column:
    """A column with its heading from each row of the header, and facts about a sample of cells."""

    def __init__(self, index: int, texts: Sequence[str], cells: list[str]) -> None:
        self.index, self.headings, self.cells = index, texts, cells
        self.path = texts
        """These are the headings, with each empty one filled from the left as in merged cells."""
        self.name = next(filter(None, reversed(texts)), "")
        self.full_name = " ".join(filter(None, texts))
        self.key = headings.plain(self.name)
        self.names = set(map(folded, [f"column {index + 1}", self.full_name, *texts])) - {""}
        """An option may call the column by any of these."""
        self.title = self.spelling = self.name or f"column {index + 1}"
        """Messages call the column by its title, and use `spelling` in the options they advise."""
        is_a_rank = headings.rank_named(self.name) is not None
        self.is_headed_ballot = is_a_rank or self.key in headings.RANKINGS
        self.is_headed_party = bool(headings.PARTIES.fullmatch(self.key.removesuffix(" name")))

        self.filled = filled = [cell for cell in cells if cell.casefold() not in UNRANKED]
        self.values = set(filled)
        self.never_repeats = len(self.values) == len(cells)
        self.holds_marks = all(cell.casefold() in MARKS for cell in self.values)
        self.is_text = 2 * sum(map(is_numeral, filled[:100])) < len(filled[:100])
        self.ranks = list(map(rank_or_tick, cells))
        self.votes = [int(number_in(cell) or 0) for cell in cells]
        self.numbers = [number for number in map(number_in, filled) if number is not None]
        self.is_numeric = not self.is_text and 2 * len(self.numbers) >= len(filled) > 0
        self.has_fractions = any(number.denominator != 1 for number in self.numbers)
        has_percents = "%" in self.full_name or 2 * "".join(filled).count("%") > len(filled)
        self.is_share = has_percents or self.mentions(headings.SHARES)
        self.is_a_count = headings.is_a_count(self.name) and not self.is_share
        matches = [c for c in filled[:20] if _TIME_OR_ADDRESS.search(c) and number_in(c) is None]
        self.is_time_or_address = 2 * len(matches) > len(filled[:20])
        """This is true if most cells hold times, dates, or e-mail or web addresses."""
        self.is_about_the_voter = headings.is_about_the_voter(self.name) or self.is_time_or_address

    def mentions(self, *words: re.Pattern[str]) -> bool:
        return any(each.search(headings.plain(text)) for text in self.headings for each in words)

    @cached_property
    def is_serial(self) -> bool:
        """Say whether the column numbers rows or batches: it counts up by one or is zero-padded."""
        if not self.is_numeric:
            return False
        steps = [b - a for a, b in pairwise(self.numbers)]
        # A few jumps are allowed, because the sample has blocks of rows from all over the table.
        jumps = len(steps) - steps.count(0) - steps.count(1)
        counts_up = len(steps) > 1 and min(steps) >= 0 and 25 * jumps < len(steps)
        is_padded = any(re.fullmatch(r"0\d+", cell) for cell in self.values)
        restarts = len(steps) > 4 and 3 * steps.count(1) > 2 * len(steps)
        return counts_up or is_padded or restarts or (steps == [1] and self.numbers[0] <= 1)

    @property
    def is_row_number(self) -> bool:
        return self.is_serial and self.never_repeats

    @property
    def holds_votes(self) -> bool:
        """Say whether the column has a heading and whole numbers that may be votes."""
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
