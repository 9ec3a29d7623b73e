"""The layouts in which a row is one kind of ballot, with totals perhaps among the rows."""

import re
from collections.abc import Callable, Sequence
from operator import itemgetter

from axiomatics.ballots.formats.headings import is_about_the_voter
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.advice import either_way
from axiomatics.ballots.tables.column import is_figure, number_in
from axiomatics.ballots.tables.labels import TOTAL_LABELS, Kind, label_of
from axiomatics.ballots.tables.layout import Layout
from axiomatics.errors import InputError
from axiomatics.model import Votes


class RowPerBallot(Layout):
    def read_rows(self, add: Callable[[Sequence[str], Votes, int], None]) -> None:
        """Give `add` the cells of the layout's columns, the count and the number of each ballot."""
        table, at = self.table, [column.index for column in self.columns]
        ballot = itemgetter(*at) if len(at) > 1 else itemgetter(slice(at[0], at[0] + 1))
        parse = table.counts_in(self.count).parse if self.count else None
        count_at = self.count.index if self.count else 0
        labels = TOTAL_LABELS.union(filter(None, (self._label(r) for _, r in table.sample)))
        heading_rows = self._heading_rows()
        labelled: list[tuple[int, list[str], Votes]] = []
        voters: Votes = 0

        def take(number: int, cells: list[str]) -> None:
            nonlocal voters
            if not labels.isdisjoint(cells) and self._label(cells):
                labelled.append((number, cells, voters))
            elif cells in heading_rows:
                table.skip("with headings", number)
            elif (count := parse(cells[count_at]) if parse else 1) == voters > 1 and (
                self._is_total(cells, number)
            ):
                table.skip("with a total", number)
            else:
                add(ballot(cells), count, number)
                voters += count

        table.read(take)
        ends = {0, voters, *(above for _, _, above in labelled)}
        for number, cells, above in labelled:
            try:
                count = parse(cells[count_at]) if parse and cells[count_at].strip() else None
                is_at_an_end = len(labelled) == 1 and above in (0, voters)
                if self._is_no_ballot(cells, count, above, ends, is_at_an_end):
                    table.skip("with a total", number)
                else:
                    add(ballot(cells), 1 if count is None else count, number)
            except InputError as error:
                raise table.refusal(number, error) from None
        if parse and not labelled:
            for number, cells in table.sample[0], (table.later.rows() or table.sample)[-1]:
                self._require_no_sum(number, cells, number_in(cells[count_at].strip()), voters)

    def _heading_rows(self) -> list[list[str]]:
        """Find the first rows that rank nobody and hold headings of the columns beside the ballot."""
        rows = [cells for _, cells in self.table.sample[:60]]
        beside = [c.index for c in self.table.every_column if c not in self.columns]
        numbered = [
            at for at in beside if all(re.search(r"\d", row[at]) for row in rows[3:] or rows[1:])
        ]
        return [
            row
            for row in rows[:3]
            if not any(row[column.index].strip() for column in self.columns)
            and not re.search(r"\d", "".join(row))
            and any(
                row[at].strip() and (at in numbered or is_about_the_voter(row[at])) for at in beside
            )
        ]

    def _label(self, cells: list[str]) -> str:
        """Return the words that may make the row a total. It ranks no other party then."""
        words = [cells[each.index] for each in self.columns if cells[each.index].strip()]
        words = [cell for cell in words if ">" in cell or not is_figure(cell)]
        if len(words) > 1 or any(">" in cell for cell in words):
            return ""
        for cell in words or cells[: min(self.columns[0].index, 2)]:
            kind, is_sure, _ = label_of(cell if cell.strip()[:1].isalpha() else "")
            is_summary = kind in (Kind.TOTAL, Kind.ELECTORATE) and self.count
            if (is_summary or (kind is Kind.TOTAL and is_sure)) and not self.table.is_kept(cell):
                return cell
        return ""

    def _is_total(self, cells: list[str], number: int) -> bool:
        """Judge a row whose count is the sum of those above it."""
        if sum(bool(cell.strip()) for cell in cells) == 1:
            return self.table.size > 2 and number > self.table.sample[1][0]
        return label_of(self._label(cells)).kind is Kind.TOTAL

    def _is_no_ballot(
        self,
        cells: list[str],
        count: Votes | None,
        above: Votes,
        ends: set[Votes],
        is_at_an_end: bool,
    ) -> bool:
        """Judge a labelled row. `ends` has the number of voters above each such row, and in all."""
        kind, is_sure, may_be_a_name = label_of(label := self._label(cells))
        if count is None:
            is_beside = all(cells[each.index] != label for each in self.columns)
            if self.count or is_beside or max(ends) in map(number_in, cells):
                return True
            is_sure = is_at_an_end
        elif kind is Kind.ELECTORATE:
            return not may_be_a_name and is_sure and count >= max(ends)
        elif count == max(ends) or (
            count and not may_be_a_name and ends & {above - count, above + count}
        ):
            return True
        if is_sure:
            cause = "looks like a total, but is not the sum of other rows"
            raise InputError(f"{quoted(label)} {cause}: {either_way(label)}")
        return False

    def _require_no_sum(
        self, number: int, cells: list[str], count: Votes | None, voters: Votes
    ) -> None:
        """Refuse a total under an unknown word: it has half of all votes, and no other ballot has it."""
        words = [cell.strip() for cell in cells if cell.strip() and not is_figure(cell)]
        if len(words) != 1 or not count or 2 * count != voters or self.table.is_kept(words[0]):
            return
        others = [row for at, row in self.table.sample if at != number]
        is_new = all(words[0] not in cell for row in others for cell in row)
        if is_new and len(others) > 2 and count > 100 and not re.search("[>;,|]", words[0]):
            cause = f"{quoted(words[0])} is the sum of the other rows: {either_way(words[0])}"
            raise self.table.refusal(number, cause)
