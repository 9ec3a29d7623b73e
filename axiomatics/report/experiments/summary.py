"""The analyses in words and rows, for the terminal and for Jupyter alike."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from operator import attrgetter
from typing import Any, NamedTuple

from axiomatics.ballots.formats.numbers import exact_text, show_votes
from axiomatics.experiments.representation import OFFICIAL, Rank
from axiomatics.experiments.results import Analysis, Experiments
from axiomatics.experiments.strategy import EQUAL, Behaviour, ChiSquared
from axiomatics.model import Votes

ABSENT = "–"

TITLES = {
    "representation": "Unrepresented voters and selected parties at {threshold}",
    "ranks": "Where voters rank their representative, at {threshold}",
    "lengths": "How many parties voters rank",
    "truncation": "Unrepresented voters when ballots are cut, at {threshold}",
    "thresholds": "Unrepresented voters by threshold",
    "threshold-ranks": "Where voters rank their representative, by threshold",
    "noise": "Unrepresented voters under noise, over {runs:,} runs",
    "weights": "Voting intentions before and after weighting",
    "strategy": "First choice against voting intention",
    "chi-squared": "χ² tests: do out parties get more first choices than votes?",
}
_WEIGHTINGS = {
    "file": "as read",
    "intention": "by voting intention against the official results",
    "equal": "equal",
}
_MOST_RANKS = 6
_MOST_LENGTHS = 10

Row = list[str]


class Panel(NamedTuple):
    """A table. Its first column holds labels, and the others figures."""

    caption: str
    header: Row
    rows: list[Row]


class Section(NamedTuple):
    title: str
    panels: list[Panel]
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
    return Section(experiments.title, [Panel("", ["dataset", *columns.values()], rows)], remarks)


def title(analysis: Analysis) -> str:
    threshold = analysis.settings.threshold
    unit = "" if threshold.is_percentage else " votes"
    return TITLES[analysis.name].format(threshold=f"{threshold}{unit}", runs=analysis.settings.runs)


def section(analysis: Analysis) -> Section:
    panels, remarks = _LAYOUTS[analysis.name](analysis)
    return Section(title(analysis), panels, remarks)


def grouped(rows: Iterable[Any], *fields: str) -> dict[Any, list[Any]]:
    groups: dict[Any, list[Any]] = {}
    for row in rows:
        groups.setdefault(attrgetter(*fields)(row), []).append(row)
    return groups


def rank_shares(rows: Iterable[Rank]) -> dict[str, Fraction]:
    """One count's share for each rank, with the deep ranks taken together."""
    ranked = {row.rank: row.share for row in rows}
    unrepresented = ranked.pop(None)
    return {**_with_tail(list(ranked.values()), _MOST_RANKS), "unrepresented": unrepresented}


def behaviour_label(row: Behaviour) -> str:
    return f"↳ {row.behaviour}" if row.part_of else row.behaviour


def statistic_and_p(test: ChiSquared) -> tuple[str, str]:
    p = ABSENT if test.p is None else "< 0.001" if test.p < 0.001 else f"{test.p:.3f}"
    return _decimal(test.statistic, 2), p


def percent(share: Votes | None) -> str:
    return ABSENT if share is None else f"{_decimal(share * 100, 1)}%"


def _decimal(number: Votes | None, places: int) -> str:
    if number is None:
        return ABSENT
    whole, part = divmod(int(number * 10**places + Fraction(1, 2)), 10**places)
    return f"{whole:,}.{part:0{places}}"


def _with_tail(shares: list[Fraction], most: int) -> dict[str, Fraction]:
    listed = most if len(shares) <= most else most - 1
    labelled = {str(number): share for number, share in enumerate(shares[:listed], 1)}
    return labelled | (
        {f"{most} or more": Fraction(sum(shares[listed:]))} if shares[listed:] else {}
    )


def _crossed(caption: str, corner: str, columns: dict[str, dict[str, str]]) -> Panel:
    labels = dict.fromkeys(label for cells in columns.values() for label in cells)
    rows = [[label, *(cells.get(label, ABSENT) for cells in columns.values())] for label in labels]
    return Panel(caption, [corner, *columns], rows)


def _by_rule(
    rows: Iterable[Any], corner: str, cells: Callable[[list[Any]], dict[str, str]]
) -> list[Panel]:
    return [
        _crossed(name, corner, {rule: cells(each) for rule, each in grouped(found, "rule").items()})
        for name, found in grouped(rows, "dataset").items()
    ]


def _listed(analysis: Analysis, header: Row, cells: Callable[[Any], Row]) -> list[Panel]:
    datasets = grouped(analysis, "dataset")
    return [Panel(name, header, list(map(cells, rows))) for name, rows in datasets.items()]


def _exact_percent(share: Fraction) -> str:
    return f"{exact_text(share * 100)}%"


def _share_and_parties(row: Any) -> str:
    return f"{percent(row.unrepresented)} ({row.parties})"


Layout = tuple[list[Panel], list[str]]


def _representation(analysis: Analysis) -> Layout:
    header = ["rule", "parties", "unrepresented", "single-ranked"]
    panels = _listed(
        analysis,
        header,
        lambda row: [
            row.rule,
            f"{row.parties}{'+' if row.newcomers else ''}",
            percent(row.unrepresented),
            percent(row.ranked_one_party),
        ],
    )
    newcomers = dict.fromkeys(party for row in analysis for party in row.newcomers)
    remark = f"+ includes a party below the threshold in the {OFFICIAL}: {'; '.join(newcomers)}."
    single = "Single-ranked: the part of the unrepresented who ranked one party only."
    return panels, [single, remark] if newcomers else [single]


def _ranks(analysis: Analysis) -> Layout:
    def cells(rows: list[Rank]) -> dict[str, str]:
        return {label: percent(share) for label, share in rank_shares(rows).items()}

    return _by_rule(analysis, "rank", cells), []


def _lengths(analysis: Analysis) -> Layout:
    datasets = grouped(analysis, "dataset")
    longest = max(map(len, datasets.values()))
    columns = {}
    for name, rows in datasets.items():
        shares = [row.share for row in rows] + [Fraction(0)] * (longest - len(rows))
        cells = {label: percent(each) for label, each in _with_tail(shares, _MOST_LENGTHS).items()}
        columns[name] = cells | {"mean": _decimal(sum(row.length * row.share for row in rows), 2)}
    return [_crossed("", "parties ranked", columns)], []


def _truncation(analysis: Analysis) -> Layout:
    def cells(rows: list[Any]) -> dict[str, str]:
        shown = rows[:_MOST_LENGTHS] + rows[_MOST_LENGTHS:][-1:]
        return {str(row.ranks): _share_and_parties(row) for row in shown}

    return _by_rule(analysis, "ranks kept", cells), ["In brackets: the number of parties."]


def _thresholds(analysis: Analysis) -> Layout:
    def cells(rows: list[Any]) -> dict[str, str]:
        return {_exact_percent(row.threshold): _share_and_parties(row) for row in rows}

    return _by_rule(analysis, "threshold", cells), ["In brackets: the number of parties."]


def _threshold_ranks(analysis: Analysis) -> Layout:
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


def _noise(analysis: Analysis) -> Layout:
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


def _weights(analysis: Analysis) -> Layout:
    header = ["intention", "people", "sample", "official", "weighted", "weight"]
    panels = _listed(
        analysis,
        header,
        lambda row: [
            row.intention,
            f"{row.respondents:,}",
            *map(percent, (row.sample_share, row.official_share, row.weighted_share)),
            _decimal(row.mean_weight, 3),
        ],
    )
    unmatched = any(row.official_share and not row.respondents for row in analysis)
    remark = "No weight can make up for a party that nobody in the sample intends to vote for."
    return panels, [remark] if unmatched else []


def _strategy(analysis: Analysis) -> Layout:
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
    return [_crossed("", "voters", columns)], [*remarks, *_statuses(analysis)]


def _chi_squared(analysis: Analysis) -> Layout:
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
    return [_crossed("", "", columns)], [remark, *_statuses(analysis)]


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


_LAYOUTS: dict[str, Callable[[Analysis], Layout]] = {
    "representation": _representation,
    "ranks": _ranks,
    "lengths": _lengths,
    "truncation": _truncation,
    "thresholds": _thresholds,
    "threshold-ranks": _threshold_ranks,
    "noise": _noise,
    "weights": _weights,
    "strategy": _strategy,
    "chi-squared": _chi_squared,
}
