"""The layout with a whole ranking in one cell, such as `b > a` under `ranking`."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables import separators
from axiomatics.ballots.tables.ballot_rows import RowPerBallot
from axiomatics.ballots.tables.column import Column, distinct_rows
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.layouts.boxes import box_separator, surely_holds_boxes
from axiomatics.ballots.tables.name_cells import SKIP, NameCells
from axiomatics.ballots.tables.separators import Separator, find_separator, shares_parts
from axiomatics.errors import InputError
from axiomatics.model import Votes

_SIGN_NAMES = {"\n": "a line break", "\t": "a tab", " ": "a space"}
_ORDERS = ("ranking", "order", "preference order")
_VOTER_KEYS = [f"{who}{end}" for who in ("voter", "ballot", "respondent") for end in ("", " id")]


def holds_rankings(column: Column) -> bool:
    if column.is_numeric or (column.is_about_the_voter and column.key != "ballot"):
        return False
    separator = find_separator(dict.fromkeys(column.filled))
    if separator and column.mentions(headings.PARTIES) and len(column.key.split()) < 3:
        # Under `party`, Green Left and Left Green are names.
        return separator.sign == ">" and shares_parts(column.values, ">")
    return separator is not None and separator.is_proved


class RankingLayout(RowPerBallot):
    name = "ranking"
    shape = "a ranking in each row"
    has_names_in_cells = True

    def detect_ballots(self, free: list[Column]) -> Evidence:
        named = [column for column in free if column.key in headings.RANKINGS]
        worded = [column for column in free if len(column.numbers) < len(column.filled)]
        likely = [column for column in worded if column.key in headings.LIKELY_RANKINGS]
        rest = [c for c in free if not c.is_about_the_voter] if len(free) > 1 else free
        answers = [column for column in rest if column.is_text and not column.never_repeats]
        is_a_poll = free == self.table.columns and all(c.is_serial for c in rest if c.is_numeric)
        polled = [column for column in answers if is_a_poll and column.mentions(headings.PARTIES)]
        asked = answers or [column for column in rest if column.is_text] or rest
        choices = [
            ([column for column in named if column in worded], Evidence.HEADINGS_AND_CELLS),
            (list(filter(holds_rankings, likely)), Evidence.CELLS),
            (list(filter(holds_rankings, free)), Evidence.CELLS),
            (likely or named, Evidence.WEAK),
            (polled, Evidence.WEAK),
            (asked if self.is_requested else [], Evidence.WEAK),
        ]
        columns, evidence = next((each for each in choices if each[0]), ([], Evidence.NONE))
        if not columns:
            return Evidence.NONE
        self.columns, column = columns[:1], columns[0]
        if not self.is_requested and (sign := box_separator(column)):
            if surely_holds_boxes(column, sign):
                return Evidence.NONE
            cell = quoted(column.filled[0])
            doubt = f"{cell} may list numbered parties in order, or the rank for each position"
            remedy = "for ranks by position, add --layout boxes"
            if column.key in _ORDERS and not re.search(r"\b0\b", " ".join(column.filled)):
                self.table.notes.append(f"{doubt}. It was read as an order; {remedy}.")
            else:
                self.doubt_layout(doubt, remedy)
        self.doubt_unless_one(columns, "the vote")
        self._separator = self._detect_separator(column)
        if columns is polled:
            self.doubt_layout(f"{quoted(column.title)} may hold each voter's one choice")
        for voter in [c for c in free if c.key in _VOTER_KEYS and not self._separator]:
            if len(voter.values) < len(voter.filled) == distinct_rows(voter, column):
                self.doubt_layout(f"a {quoted(voter.title)} has several rows, but no ranks")
        return evidence

    def _detect_separator(self, column: Column) -> Separator | None:
        cells: Collection[str] = dict.fromkeys(column.filled)
        separator = find_separator(cells)
        if not (separator or self.table.is_whole):
            cells = dict.fromkeys(map(str.strip, self.table.cells_of(column)))
            separator = find_separator(cells)
        is_named = column.key in headings.RANKINGS
        sign = separator and separator.sign
        if not sign and is_named and shares_parts(cells, " "):
            remedy = "part any ranks by '>', or else each cell is one party"
            self.doubt_layout("spaces may part the ranks or stand inside names", remedy)
        elif sign == " " and any(" < " in cell for cell in cells):
            self.doubt("'<' may point either way: write the first choice first, with '>'")
        elif sign == " " and separators.has_names_of_several_words(cells):
            self.doubt("spaces part the ranks and also stand inside names: part them by '>'")
        elif separator and (stray := separators.cell_with_other_sign(cells, separator)):
            self.doubt_layout(f"{quoted(stray)} lacks the sign {sign!r}", "write it in")
        return None if sign == "," and not (is_named or shares_parts(cells, ",")) else separator

    def read(self, builder: ProfileBuilder) -> None:
        column, separator = self.columns[0], self._separator
        sign = separator.sign if separator else ""
        if not (has_arrows := sign == ">"):
            how = f"{_SIGN_NAMES.get(sign, repr(sign))} was taken to part the ranks"
            how = how if sign else "each was read as a single party"
            builder.notes.append(f"No ranking has a '>', so {how}.")
        split = separator.split if separator else lambda cell: [cell]
        sample = []
        with suppress(InputError):
            sample = list(map(split, column.filled))
        names = NameCells(builder, self.table, sample)

        def add(cells: Sequence[str], count: Votes, line: int) -> None:
            cell = cells[0]
            if not has_arrows and ">" in cell:
                raise InputError(f"{quoted(cell)} has a '>', unlike the rankings above it")
            if "=" not in cell:
                names.add(split(cell), count, line)
                return
            tied = [list(map(names.code, rank.split("="))) for rank in split(cell)]
            if any(len(codes) > 1 and min(codes) < 0 for codes in tied):
                raise InputError(f"a name is missing beside '=' in {quoted(cell)}")
            marks = [(rank, code) for rank, codes in enumerate(tied, 1) for code in codes]
            builder.add_ranked([mark for mark in marks if mark[1] != SKIP], count, line)

        self.read_rows(add)
        names.finish()
