"""The layouts in which a row is one kind of ballot, with totals perhaps among the rows."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import NamedTuple

from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.column import is_figure, number_in
from axiomatics.ballots.tables.labels import TOTAL_LABELS, Kind, label_of
from axiomatics.ballots.tables.layout import Layout, option
from axiomatics.errors import InputError
from axiomatics.model import Votes

AddBallot = Callable[[Sequence[str], Votes, int], None]
"""Takes the cells of the layout's columns, the count and the row's number."""


class _Labelled(NamedTuple):
    number: int
    cells: list[str]
    label: str
    voters_above: Votes


class RowPerBallot(Layout):
    @abstractmethod
    def reader(self, box: BallotBox) -> AddBallot: ...

    def finish(self, box: BallotBox) -> None:
        """Report what only the whole table shows."""

    def read(self, box: BallotBox) -> None:
        table, add = self.table, self.reader(box)
        at = [column.index for column in self.columns]
        ballot = itemgetter(*at) if len(at) > 1 else itemgetter(slice(at[0], at[0] + 1))
        parse = table.counts_in(self.count).parse if self.count else None
        count_at = self.count.index if self.count else 0
        labels = TOTAL_LABELS.union(filter(None, (self._label(r) for _, r in table.first_rows)))
        labelled: list[_Labelled] = []
        voters: Votes = 0
        number, cells = 0, [""]
        for number, cells in table.rows():
            if not labels.isdisjoint(cells) and (label := self._label(cells)):
                labelled.append(_Labelled(number, cells, label, voters))
                continue
            try:
                count = parse(cells[count_at]) if parse else 1
                if count == voters > 1 and self._is_total(cells, number):
                    table.skip("with a total", number)
                    continue
                add(ballot(cells), count, number)
            except InputError as error:
                raise InputError(f"{table.place(number)}: {error}") from None
            voters += count
        ends = {0, voters, *(row.voters_above for row in labelled)}
        for row in labelled:
            try:
                written = row.cells[count_at].strip() if parse else ""
                count = parse(row.cells[count_at]) if parse and written else 1
                if self._is_no_ballot(row, count if written else None, ends, len(labelled)):
                    table.skip("with a total", row.number)
                else:
                    add(ballot(row.cells), count, row.number)
            except InputError as error:
                raise InputError(f"{table.place(row.number)}: {error}") from None
        for end in [*table.first_rows[:1], (number, cells)] if parse and not labelled else ():
            self._require_no_sum(*end, voters)
        self.finish(box)

    def _label(self, cells: list[str]) -> str:
        """The words that may make the row a total. It ranks no other party then."""
        first = self.columns[0].index
        words = [cells[each.index] for each in self.columns if cells[each.index].strip()]
        words = [cell for cell in words if ">" in cell or not is_figure(cell)]
        if len(words) > 1 or any(">" in cell for cell in words):
            return ""
        for cell in words or cells[: min(first, 2)]:
            kind, is_sure, _ = (
                label_of(cell) if cell.strip()[:1].isalpha() else (None, False, False)
            )
            is_summary = kind in (Kind.TOTAL, Kind.ELECTORATE) and self.count
            if (is_summary or (kind is Kind.TOTAL and is_sure)) and not self.table.is_kept(cell):
                return cell
        return ""

    def _is_total(self, cells: list[str], number: int) -> bool:
        """Of a row whose count is the sum of those above."""
        is_bare = sum(bool(cell.strip()) for cell in cells) == 1
        is_late = self.table.size > 2 and number > self.table.first_rows[1][0]
        if is_bare:
            return is_late
        return label_of(self._label(cells)).kind is Kind.TOTAL

    def _is_no_ballot(
        self, row: _Labelled, count: Votes | None, ends: set[Votes], labelled_rows: int
    ) -> bool:
        kind, is_sure, may_be_a_name = label_of(row.label)
        above, voters = row.voters_above, max(ends)
        if count is None:
            is_beside = all(row.cells[each.index] != row.label for each in self.columns)
            if self.count or is_beside or voters in map(number_in, row.cells):
                return True
            is_sure = labelled_rows == 1 and above in (0, voters)
        elif kind is Kind.ELECTORATE:
            return is_sure and count >= voters
        elif count == voters or (
            count and not may_be_a_name and ends & {above - count, above + count}
        ):
            return True
        if is_sure:
            raise InputError(
                f"{quoted(row.label)} looks like a total, but is not the sum of other rows: "
                + either_way(row.label)
            )
        return False

    def _require_no_sum(self, number: int, cells: list[str], voters: Votes) -> None:
        """A total under a word that we do not know: half of all, and on no other ballot."""
        words = [cell.strip() for cell in cells if cell.strip() and not is_figure(cell)]
        count = number_in(cells[self.count.index].strip()) if self.count else None
        if len(words) != 1 or not count or 2 * count != voters or self.table.is_kept(words[0]):
            return
        others = [row for at, row in self.table.first_rows if at != number]
        is_new = all(words[0] not in cell for row in others for cell in row)
        if is_new and len(others) > 2 and count > 100 and not any(c in words[0] for c in ">;,|"):
            raise InputError(
                f"{self.table.place(number)}: {quoted(words[0])} is the sum of the other rows: "
                + either_way(words[0])
            )


def either_way(*labels: str) -> str:
    """The options that settle whether rows count."""
    leave, keep = (
        " ".join(option(flag, label.strip()) for label in labels)
        for flag in ("--ignore-row", "--keep-row")
    )
    them = "it" if len(labels) == 1 else "them"
    return f"to leave {them} out, add {leave}; to count {them}, add {keep}"
