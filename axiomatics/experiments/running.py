"""Running the analyses on every dataset."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count
from typing import Any

from axiomatics.elections.counting import DEFAULT_RULES, load_rules
from axiomatics.elections.threshold import Threshold, parse_threshold
from axiomatics.errors import InputError, keeping, unknown_name
from axiomatics.experiments import noise as noise_model
from axiomatics.experiments import representation, strategy, weighting
from axiomatics.experiments.dataset import Dataset
from axiomatics.experiments.results import Analysis, Experiments, Sample
from axiomatics.experiments.settings import Settings, parse_share, parse_sweep
from axiomatics.experiments.sources import Ballots, Results, Study, load_study
from axiomatics.model import Rule, Votes
from axiomatics.plugins import canonical, loading_within
from axiomatics.supervision import channel
from axiomatics.supervision.clock import if_set
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import Pool

OF_BALLOTS = (
    "representation",
    "ranks",
    "lengths",
    "truncation",
    "thresholds",
    "threshold-ranks",
    "noise",
)
OF_INTENTIONS = ("weights", "strategy", "chi-squared")
ANALYSES = OF_BALLOTS + OF_INTENTIONS

_SWEEP = tuple(f"{percent}%" for percent in range(1, 11))
_STEP = "step"

Progress = Callable[[str, int, int], object]


def run_experiments(
    source: Ballots,
    threshold: str | Votes | Threshold = "5%",
    *,
    rules: str | Rule | Iterable[str | Rule] = DEFAULT_RULES,
    only: str | Iterable[str] = (),
    sweep: Iterable[str | Threshold] = _SWEEP,
    runs: int = 100,
    noise: float = 0.1,
    seed: int = 0,
    official: Results | None = None,
    weights: str | None = None,
    intention_column: str | None = None,
    safe_from: str | None = None,
    out_below: str | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> Experiments:
    """Run every analysis that the source allows, or `only` some.

    `source` is a profile, a ballot file, a survey's folder, `"example"` or `"example-survey"`.
    `official` is a file of results or a mapping of parties to votes. `progress` is called with an
    analysis's name, the steps done and the steps in all. The other options are those of the
    `experiment` command, and `reading` those of `read_ballots`.

    >>> found = run_experiments("example", "5%", rules="do", only="representation")
    >>> [(row.rule, row.parties, str(row.unrepresented)) for row in found["representation"]]
    [('uninominal', 4, '71/500'), ('do', 4, '49/1000')]
    """
    with loading_within(if_set(timeout)):
        chosen = load_rules(rules)
    settings = Settings(
        parse_threshold(threshold),
        chosen,
        parse_sweep(sweep),
        runs,
        noise,
        seed,
        None if safe_from is None else parse_share(safe_from, "--safe-from"),
        None if out_below is None else parse_share(out_below, "--out-below"),
        timeout,
    )
    wanted = _wanted(only)
    study = load_study(source, official, weights, intention_column, reading)
    run = _Run(study, settings)
    if not run.standings and (impossible := [name for name in wanted if name in OF_INTENTIONS]):
        raise InputError(
            f"{impossible[0]} needs voting intentions, and these ballots have none: "
            "give a survey folder, or a table with --intention-column"
        )
    samples = tuple(_sample(dataset, settings) for dataset in study.datasets)
    names = wanted or (ANALYSES if run.standings else OF_BALLOTS)
    notes = (*study.notes, *run.notes(names, chosen=bool(wanted)))
    analyses: dict[str, Analysis] = {}
    found = Experiments(study.title, settings, study.weighting, samples, analyses, notes)
    with keeping(lambda: found if analyses else None), Pool() as pool:
        for name in names:
            analyses[name] = run.analysis(name, pool, progress or (lambda *_: None))
    return found


def _wanted(only: str | Iterable[str]) -> tuple[str, ...]:
    names = [canonical(name) for name in ([only] if isinstance(only, str) else only)]
    for name in names:
        if name not in ANALYSES:
            raise unknown_name("analysis", name, ANALYSES)
    return tuple(name for name in ANALYSES if name in names)


def _sample(dataset: Dataset, settings: Settings) -> Sample:
    profile, responses = dataset.profile, dataset.responses
    return Sample(
        dataset.name,
        len(profile.parties),
        profile.voters,
        settings.threshold.votes(profile),
        dataset.blank,
        sum(each.voters for each in dataset.counted) if responses else None,
        sum(each.voters for each in responses if each.ranking and not each.weight)
        if responses
        else None,
    )


class _Run:
    def __init__(self, study: Study, settings: Settings) -> None:
        self._study, self._settings = study, settings
        self.standings = {
            dataset.name: strategy.Standings.of(dataset, settings, study.official)
            for dataset in study.datasets
            if dataset.with_intention
        }

    def analysis(self, name: str, pool: Pool, progress: Progress) -> Analysis:
        datasets = [
            dataset
            for dataset in self._study.datasets
            if name in OF_BALLOTS or dataset.name in self.standings
        ]
        steps, done = len(datasets) * (self._settings.runs + 1 if name == "noise" else 1), count(1)
        progress(name, 0, steps)
        job = Job(
            partial(self._all_rows, name, datasets),
            tuple(self._settings.rules.values()),
            listener=lambda doing: doing == _STEP and progress(name, next(done), steps),
            limits_steps=if_set(self._settings.timeout) is not None,
        )
        ending = pool.run(job)
        rows = ending.value(name if ending.doing in ("", _STEP) else ending.doing)
        return Analysis(name, rows, self._settings, self.standings, self._study.title)

    def _all_rows(self, name: str, datasets: list[Dataset]) -> tuple[Any, ...]:
        rows: list[Any] = []
        for dataset in datasets:
            rows += self._rows(name, dataset, partial(channel.announce, _STEP))
            channel.announce(_STEP)
        return tuple(rows)

    def _rows(self, name: str, dataset: Dataset, step: Callable[[], None]) -> Iterable[Any]:
        settings, official = self._settings, self._study.official
        analyses: dict[str, Callable[[], Iterable[Any]]] = {
            "representation": lambda: representation.representation(dataset, settings, official),
            "ranks": lambda: representation.ranks(dataset, settings),
            "lengths": lambda: representation.lengths(dataset),
            "truncation": lambda: representation.truncation(dataset, settings),
            "thresholds": lambda: representation.thresholds(dataset, settings),
            "threshold-ranks": lambda: representation.threshold_ranks(dataset, settings),
            "noise": lambda: noise_model.noise(dataset, settings, step),
            "weights": lambda: weighting.weights(dataset, official),
            "strategy": lambda: strategy.strategy(dataset, self.standings[dataset.name]),
            "chi-squared": lambda: strategy.chi_squared(dataset, self.standings[dataset.name]),
        }
        return analyses[name]()

    def notes(self, names: tuple[str, ...], chosen: bool) -> Iterator[str]:
        if self.standings and not self._study.official and {"strategy", "chi-squared"} & {*names}:
            yield (
                "With no official results (--official), the parties' sizes come from the weighted "
                "voting intentions."
            )
        for dataset in self._study.datasets:
            if dataset.name not in self.standings and not (chosen and {*names} <= {*OF_BALLOTS}):
                yield (
                    f"{dataset.name} has no voting intentions, so weights, strategy and "
                    "chi-squared are left out."
                )
            is_merged = "noise" in names and dataset.responses is None
            if is_merged and any(each.weight != 1 for each in dataset.counted):
                yield "The ballots have weights, so the noise takes each ranking as one voter."
