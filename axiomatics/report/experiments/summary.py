"""The titles, tables and remarks of the analyses, for the terminal and for Jupyter."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from operator import attrgetter
from typing import Any, NamedTuple

from axiomatics.ballots.formats.numbers import exact_text, rounded, show_votes
from axiomatics.experiments.representation import OFFICIAL, Rank
from axiomatics.experiments.results import Analysis, Experiments
from axiomatics.experiments.strategy import EQUAL, Behaviour, ChiSquared
from axiomatics.model import Votes
from axiomatics.report.text_table import TextTable

ABSENT = "–"

_WEIGHTINGS = {
    "file": "as read",
    "intention": "by voting intention against the official results",
    "equal": "equal",
}
_MOST_RANKS = 6
_MOST_LENGTHS = 10


class Section(NamedTuple):
    title: str
    tables: list[TextTable]
    remarks: list[str]


def overview(experiments: Experiments) -> Section:
    samples = experiments.samples
    by_voter = samples[0].respondents is not None
    columns = {"parties": "parties", "votes": "votes", "tau": "τ", "blank": "blank"}
    if by_voter:
        columns |= {"respondents": "counted", "weightless": "weight 0"}
    rows = [
        [sample.dataset, *(show_votes(round(getattr(sample, name), 2)) for name in columns)]
        for sample in samples
    ]
    remarks = [f"Weights: {_WEIGHTINGS[experiments.weighting]}."] if by_voter else []
    table = TextTable(["dataset", *columns.values()], rows, "lr")
    return Section(experiments.title, [table], remarks)


def title(analysis: Analysis) -> str:
    threshold = analysis.settings.threshold
    unit = "" if threshold.is_percentage else " votes"
    _, template = _ANALYSES[analysis.name]
    return template.format(threshold=f"{threshold}{unit}", runs=analysis.settings.runs)


def section(analysis: Analysis) -> Section:
    content, _ = _ANALYSES[analysis.name]
    return Section(title(analysis), *content(analysis))


def grouped(rows: Iterable[Any], *fields: str) -> dict[Any, list[Any]]:
    groups: dict[Any, list[Any]] = {}
    for row in rows:
        groups.setdefault(attrgetter(*fields)(row), []).append(row)
    return groups


def rank_shares(rows: Iterable[Rank]) -> dict[str, Fraction]:
    """Return the share of voters represented at each rank, with the deep ranks added up."""
    ranked = {row.rank: row.share for row in rows}
    unrepresented = ranked.pop(None)
    return {**_numbered(list(ranked.values()), _MOST_RANKS), "unrepresented": unrepresented}


def behaviour_label(row: Behaviour) -> str:
    return f"↳ {row.behaviour}" if row.part_of else row.behaviour


def statistic_and_p(test: ChiSquared) -> tuple[str, str]:
    p = ABSENT if test.p is None else "< 0.001" if test.p < 0.001 else f"{test.p:.3f}"
    return _decimal(test.statistic, 2), p


def percent(share: Votes | None) -> str:
    return ABSENT if share is None else f"{_decimal(share * 100, 1)}%"


def _decimal(number: Votes | None, places: int) -> str:
    return ABSENT if number is None else rounded(number, places)


def _numbered(shares: list[Fraction], most: int) -> dict[str, Fraction]:
    """Label the shares 1, 2, …, and add up those from `most` on if there are more."""
    listed = most if len(shares) <= most else most - 1
    tail = {f"{most} or more": Fraction(sum(shares[listed:]))} if shares[listed:] else {}
    return {str(number): share for number, share in enumerate(shares[:listed], 1)} | tail


def _pivot(caption: str, corner: str, columns: dict[str, dict[str, str]]) -> TextTable:
    """Return a table of the given columns, each of which maps a row's label to its entry."""
    labels = dict.fromkeys(label for cells in columns.values() for label in cells)
    rows = [[label, *(cells.get(label, ABSENT) for cells in columns.values())] for label in labels]
    return TextTable([corner, *columns], rows, "lr", caption)


def _by_rule(
    rows: Iterable[Any], corner: str, cells: Callable[[list[Any]], dict[str, str]]
) -> list[TextTable]:
    """Return a table for each dataset, in which `cells` makes a column of each rule's rows."""
    return [
        _pivot(name, corner, {rule: cells(each) for rule, each in grouped(found, "rule").items()})
        for name, found in grouped(rows, "dataset").items()
    ]


def _by_dataset(
    analysis: Analysis, header: list[str], cells: Callable[[Any], list[str]]
) -> list[TextTable]:
    """Return a table for each dataset, with a row for each row of the analysis."""
    datasets = grouped(analysis, "dataset").items()
    return [TextTable(header, list(map(cells, rows)), "lr", name) for name, rows in datasets]


def _exact_percent(share: Fraction) -> str:
    return f"{exact_text(share * 100)}%"


def _share_and_parties(row: Any) -> str:
    return f"{percent(row.unrepresented)} ({row.parties})"


Content = tuple[list[TextTable], list[str]]
"""The tables of one analysis, and the remarks below them."""


def _representation(analysis: Analysis) -> Content:
    def cells(row: Any) -> list[str]:
        parties = f"{row.parties}{'+' if row.newcomers else ''}"
        return [row.rule, parties, percent(row.unrepresented), percent(row.ranked_one_party)]

    tables = _by_dataset(analysis, ["rule", "parties", "unrepresented", "single-ranked"], cells)
    newcomers = dict.fromkeys(party for row in analysis for party in row.newcomers)
    remark = f"+ includes a party below the threshold in the {OFFICIAL}: {'; '.join(newcomers)}."
    single = "Single-ranked: the part of the unrepresented who ranked one party only."
    return tables, [single, remark] if newcomers else [single]


def _ranks(analysis: Analysis) -> Content:
    def cells(rows: list[Rank]) -> dict[str, str]:
        return {label: percent(share) for label, share in rank_shares(rows).items()}

    return _by_rule(analysis, "rank", cells), []


def _lengths(analysis: Analysis) -> Content:
    datasets = grouped(analysis, "dataset")
    longest = max(map(len, datasets.values()))
    columns = {}
    for name, rows in datasets.items():
        shares = [row.share for row in rows] + [Fraction(0)] * (longest - len(rows))
        cells = {label: percent(each) for label, each in _numbered(shares, _MOST_LENGTHS).items()}
        columns[name] = cells | {"mean": _decimal(sum(row.length * row.share for row in rows), 2)}
    return [_pivot("", "parties ranked", columns)], []


def _truncation(analysis: Analysis) -> Content:
    def cells(rows: list[Any]) -> dict[str, str]:
        shown = rows[:_MOST_LENGTHS] + rows[_MOST_LENGTHS:][-1:]
        return {str(row.ranks): _share_and_parties(row) for row in shown}

    return _by_rule(analysis, "ranks kept", cells), ["In brackets: the number of parties."]


def _thresholds(analysis: Analysis) -> Content:
    def cells(rows: list[Any]) -> dict[str, str]:
        return {_exact_percent(row.threshold): _share_and_parties(row) for row in rows}

    return _by_rule(analysis, "threshold", cells), ["In brackets: the number of parties."]


def _threshold_ranks(analysis: Analysis) -> Content:
    def cells(rows: list[Rank]) -> dict[str, str]:
        return {
            _exact_percent(threshold): " / ".join(
                percent(sum(row.share for row in found if row.rank and row.rank <= depth))
                for depth in (1, 3)
            )
            for threshold, found in grouped(rows, "threshold").items()
        }

    remark = "Voters represented by their first choice / by one of their first three."
    return _by_rule(analysis, "threshold", cells), [remark]


def _noise(analysis: Analysis) -> Content:
    def cells(rows: list[Any]) -> dict[str, str]:
        return {
            _exact_percent(row.threshold): "{} ({}–{})".format(
                *(_decimal(100 * x, 1) for x in (row.median, row.percentile_20, row.percentile_80))
            )
            for row in rows
        }

    settings = analysis.settings
    remark = (
        "In percent: median (20th–80th percentile). "
        f"Standard deviation {settings.noise}, seed {settings.seed}."
    )
    return _by_rule(analysis, "at", cells), [remark]


def _weights(analysis: Analysis) -> Content:
    def cells(row: Any) -> list[str]:
        shares = map(percent, (row.sample_share, row.official_share, row.weighted_share))
        return [row.intention, f"{row.respondents:,}", *shares, _decimal(row.mean_weight, 3)]

    header = ["intention", "people", "sample", "official", "weighted", "weight"]
    tables = _by_dataset(analysis, header, cells)
    unmatched = any(row.official_share and not row.respondents for row in analysis)
    remark = "No weight can make up for a party that nobody in the sample intends to vote for."
    return tables, [remark] if unmatched else []


def _strategy(analysis: Analysis) -> Content:
    has_equals = any(row.respondents for row in analysis if row.behaviour == EQUAL)
    columns = {
        name: {
            behaviour_label(row): percent(row.share)
            for row in rows
            if has_equals or row.behaviour != EQUAL
        }
        for name, rows in grouped(analysis, "dataset").items()
    }
    remarks = [
        "Inconsistent: the intention is not ranked.",
        "Strategic: it is ranked, and is a larger or smaller party than the first choice.",
    ]
    return [_pivot("", "voters", columns)], [*remarks, *_statuses(analysis)]


def _chi_squared(analysis: Analysis) -> Content:
    columns = {}
    for name, tests in grouped(analysis, "dataset").items():
        columns[name] = {
            "respondents": f"{tests[0].respondents:,}",
            "out, by intention": percent(tests[0].out_by_intention),
            "out, by first choice": percent(tests[0].out_by_first_choice),
        }
        for test in tests:
            statistic, p = statistic_and_p(test)
            columns[name] |= {f"χ², {test.test}": statistic, f"p, {test.test}": p}
    remark = "Each test is two-sided, with one degree of freedom."
    return [_pivot("", "", columns)], [remark, *_statuses(analysis)]


def _statuses(analysis: Analysis) -> Iterator[str]:
    sentences = {}
    for name, standings in analysis.standings.items():
        count = Counter(map(standings.status, standings.shares))
        sentences[name] = (
            f"{count['safe']} safe (from {percent(standings.safe_from)}), {count['risky']} risky, "
            f"{count['out']} out (below {percent(standings.out_below)})."
        )
    if len(distinct := set(sentences.values())) == 1:
        yield f"Parties: {distinct.pop()}"
    else:
        yield from (f"Parties in {name}: {sentence}" for name, sentence in sentences.items())


_ANALYSES: dict[str, tuple[Callable[[Analysis], Content], str]] = {
    "representation": (_representation, "Unrepresented voters and selected parties at {threshold}"),
    "ranks": (_ranks, "Where voters rank their representative, at {threshold}"),
    "lengths": (_lengths, "How many parties voters rank"),
    "truncation": (_truncation, "Unrepresented voters when ballots are cut, at {threshold}"),
    "thresholds": (_thresholds, "Unrepresented voters by threshold"),
    "threshold-ranks": (_threshold_ranks, "Where voters rank their representative, by threshold"),
    "noise": (_noise, "Unrepresented voters under noise, over {runs:,} runs"),
    "weights": (_weights, "Voting intentions before and after weighting"),
    "strategy": (_strategy, "First choice against voting intention"),
    "chi-squared": (_chi_squared, "χ² tests: do out parties get more first choices than votes?"),
}
