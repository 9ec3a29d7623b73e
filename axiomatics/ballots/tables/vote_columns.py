"""Detection of sums, winners and kinds of vote among the columns of a results table."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from axiomatics.ballots.formats.headings import COUNTS, plain
from axiomatics.ballots.tables.column import Column, folded, number_in
from axiomatics.ballots.tables.labels import label_of
from axiomatics.ballots.tables.sums import packed


def column_sums(columns: list[Column]) -> dict[Column, list[Column]]:
    """Map each column that is the sum of adjacent ones, in all or all complete rows, to those."""
    rows = list(zip(*(map(number_in, column.cells) for column in columns), strict=True))
    for tried in rows, [row for row in rows if None not in row]:
        numbers = [packed(int(n or 0) % 2**50 for n in each) for each in zip(*tried, strict=True)]
        ends = list(accumulate(numbers, initial=0))
        last_end = {total: at for at, total in enumerate(ends)}
        sums = {}
        for column, value in zip(columns, numbers, strict=False):
            runs = (columns[at : last_end.get(start + value, 0)] for at, start in enumerate(ends))
            if value and (run := next((r for r in runs if r[1:] and column not in r), None)):
                sums[column] = run
        if sums:
            return sums
    return {}


def names_the_winner(column: Column, numeric: list[Column]) -> bool:
    """Say whether the column names each row's winner, by the headings or by the largest votes."""
    headed = {folded(text) for each in numeric for text in (*each.headings, *each.name.split())}
    if 2 * sum(folded(name) in headed for name in column.values) > len(column.values):
        return len(numeric) > 1
    sums = column_sums(numeric)
    parts = [c.votes for c in numeric if c not in sums and not label_of(c.name).is_sure]
    leaders = [row.index(max(row)) for row in zip(*parts, strict=True)]
    pairs = set(zip(column.cells, leaders, strict=False))
    return 1 < len(pairs) == len(column.values) == len(set(leaders)) < len(leaders)


def kinds_of_vote(columns: Sequence[Column]) -> dict[str, list[Column]]:
    """Group columns like `a first`, `a second`, `b first`, `b second` by their kind of vote."""
    stems: dict[tuple[bool, str], dict[str, Column]] = {}
    for at, column in enumerate(columns):
        words = re.findall(r"[^\W\d_]+|\d+", column.full_name)
        words += ["(again)"] * any(each.full_name == column.full_name for each in columns[:at])
        for cut in range(1, len(words) + 1):
            head, tail = " ".join(words[:cut]), " ".join(words[cut:])
            stems.setdefault((True, head), {})[tail] = column
            stems.setdefault((False, tail), {})[head] = column
    votes = {text for column in columns for text in column.headings if COUNTS.search(plain(text))}
    uses = Counter((is_head, *kinds) for (is_head, _), kinds in stems.items() if len(kinds) > 1)
    best = max(uses, key=lambda each: (uses[each], each[1] in votes, each[0]), default=())
    groups = [kinds for (is_head, _), kinds in stems.items() if (is_head, *kinds) == best]
    if len(groups) < 2 or 2 * len(groups) * len(groups[0]) <= len(columns):
        return {}
    return {kind: [group[kind] for group in groups] for kind in groups[0]}
