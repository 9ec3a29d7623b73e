"""The base class of the layouts in which each row is a ballot, perhaps with a count."""

import re
from abc import abstractmethod
from collections.abc import Callable, Sequence
from operator import itemgetter

from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.advice import skip_or_keep
from axiomatics.ballots.tables.column import Column, is_numeral, number_in
from axiomatics.ballots.tables.counts import detect_count
from axiomatics.ballots.tables.labels import TOTAL_LABELS, Kind, label_of
from axiomatics.ballots.tables.layout import Evidence, TableLayout
from axiomatics.errors import InputError
from axiomatics.model import Votes


class RowPerBallot(TableLayout):
    """A layout with a ballot in each row. It finds the count column and skips rows of totals."""

    def detect(self) -> Evidence:
        if evidence := self.detect_ballots([c for c in self.free if not c.is_a_count]):
            detect_count(self)
        return evidence

    @abstractmethod
    def detect_ballots(self, free: list[Column]) -> Evidence:
        """Set `columns` and `doubts` from these columns, and return how well the layout fits."""

    def read_rows(self, add: Callable[[Sequence[str], Votes, int], None]) -> None:
        """Call `add` with the cells, the count and the row number of each ballot."""
        table, at = self.table, [column.index for column in self.columns]
        ballot = itemgetter(*at) if len(at) > 1 else itemgetter(slice(at[0], at[0] + 1))
        parse = table.counts_in(self.count).parse if self.count else None
        count_at = self.count.index if self.count else 0
        labels = TOTAL_LABELS.union(filter(None, (self._total_label(r) for _, r in table.sample)))
        suspects: list[tuple[int, list[str], Votes]] = []
        voters: Votes = 0

        def handle_row(number: int, cells: list[str]) -> None:
            nonlocal voters
            if labels.isdisjoint(cells) or not self._total_label(cells):
                count = parse(cells[count_at]) if parse else 1
                if count != voters or not self._may_be_a_total(number, cells):
                    add(ballot(cells), count, number)
                    voters += count
                    return
            suspects.append((number, cells, voters))

        table.read(handle_row)
        ends = {0, voters, *(above for _, _, above in suspects)}
        for number, cells, above in suspects:
            try:
                count = parse(cells[count_at]) if parse and cells[count_at].strip() else None
                if self._is_summary(cells, count, above, ends, is_alone=len(suspects) == 1):
                    table.skip("with a total", number)
                else:
                    add(ballot(cells), 1 if count is None else count, number)
            except InputError as error:
                raise table.refusal(number, error) from None
        if parse and not suspects and voters > 200 and table.size > 3:
            for number, cells in table.sample[0], (table.later.rows() or table.sample)[-1]:
                if 2 * parse(cells[count_at]) == voters:
                    self._require_a_party(number, cells)

    def _total_label(self, cells: list[str]) -> str:
        """Return the cell that may label the row as a total, or "" if the row ranks a party."""
        words = [cells[each.index] for each in self.columns if cells[each.index].strip()]
        words = [cell for cell in words if ">" in cell or not is_numeral(cell)]
        if len(words) > 1 or any(">" in cell for cell in words):
            return ""
        for cell in words or cells[: min(self.columns[0].index, 2)]:
            kind, is_sure, _ = label_of(cell if cell.strip()[:1].isalpha() else "")
            is_summary = kind in (Kind.TOTAL, Kind.ELECTORATE) and self.count
            if (is_summary or (kind is Kind.TOTAL and is_sure)) and not self.table.is_kept(cell):
                return cell
        return ""

    def _may_be_a_total(self, number: int, cells: list[str]) -> bool:
        """Say whether a row whose count is the sum of those above has no ranking, or a label."""
        is_bare = self.count and sum(bool(cell.strip()) for cell in cells) == 1
        is_late = self.table.size > 2 and number > self.table.sample[1][0]
        return is_late if is_bare else bool(self._total_label(cells))

    def _is_summary(
        self, cells: list[str], count: Votes | None, above: Votes, ends: set[Votes], is_alone: bool
    ) -> bool:
        """Say whether a suspect row is a total. `ends` has the running count at each, and last."""
        kind, is_sure, may_be_a_name = label_of(label := self._total_label(cells))
        voters, is_a_part = max(ends), count and ends & {above - count, above + count}
        if count is None:
            is_beside = all(cells[each.index] != label for each in self.columns)
            if self.count or is_beside or voters in map(number_in, cells):
                return True
            is_sure = is_alone and above in (0, voters)
        elif kind is Kind.ELECTORATE:
            return is_sure and not may_be_a_name and count >= voters
        elif count == voters or count == above > 1 or (is_a_part and not may_be_a_name):
            return True
        if is_sure:
            cause = "looks like a total, but is not the sum of other rows"
            raise InputError(f"{quoted(label)} {cause}: {skip_or_keep(label)}")
        return False

    def _require_a_party(self, number: int, cells: list[str]) -> None:
        """Refuse a row with half of all votes if its one word stands on no other ballot."""
        words = [cell.strip() for cell in cells if cell.strip() and not is_numeral(cell)]
        others = "\0".join(cell for at, row in self.table.sample if at != number for cell in row)
        is_new = len(words) == 1 and words[0] not in others and not re.search("[>;,|]", words[0])
        if is_new and not self.table.is_kept(words[0]):
            cause = f"{quoted(words[0])} is the sum of the other rows: {skip_or_keep(words[0])}"
            raise self.table.refusal(number, cause)
