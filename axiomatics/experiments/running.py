"""The entry point for experiments, which runs each analysis on every dataset."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from axiomatics.ballots.formats.options import as_tuple
from axiomatics.clock import user_timeout
from axiomatics.elections.counting import DEFAULT_RULES, load_rules
from axiomatics.elections.threshold import Threshold, parse_threshold
from axiomatics.errors import InputError, partial_result, unknown_name
from axiomatics.experiments import noise as noise_model
from axiomatics.experiments import representation, strategy, weighting
from axiomatics.experiments.dataset import Dataset
from axiomatics.experiments.results import Analysis, Experiments, Sample
from axiomatics.experiments.settings import STEP, Settings, parse_share, parse_sweep
from axiomatics.experiments.sources import BallotSource, OfficialSource, Study, load_study
from axiomatics.model import Rule, Votes
from axiomatics.plugins import canonical, loading_within
from axiomatics.supervision import channel
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import Pool

_FUNCTIONS: dict[str, Callable[[Dataset, Settings], Iterable[Any]]] = {
    "representation": representation.representation,
    "ranks": representation.ranks,
    "lengths": representation.lengths,
    "truncation": representation.truncation,
    "thresholds": representation.thresholds,
    "threshold-ranks": partial(representation.ranks, sweep=True),
    "noise": noise_model.noise,
    "weights": weighting.weights,
    "strategy": strategy.strategy,
    "chi-squared": strategy.chi_squared,
}
ANALYSES = tuple(_FUNCTIONS)
OF_INTENTIONS = ("weights", "strategy", "chi-squared")
OF_BALLOTS = tuple(name for name in ANALYSES if name not in OF_INTENTIONS)

_SWEEP = tuple(f"{percent}%" for percent in range(1, 11))

Progress = Callable[[str, int, int], object]


def run_experiments(
    source: BallotSource,
    threshold: str | Votes | Threshold = "5%",
    *,
    rules: str | Rule | Iterable[str | Rule] = DEFAULT_RULES,
    only: str | Iterable[str] = (),
    sweep: Iterable[str | Threshold] = _SWEEP,
    runs: int = 100,
    noise: float = 0.1,
    seed: int = 0,
    official: OfficialSource | None = None,
    weights: str | None = None,
    intention_column: str | None = None,
    safe_from: str | None = None,
    out_below: str | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> Experiments:
    """Run the paper's empirical analyses on ballots or a survey.

    Args:
        source: A profile, a ballot file, a survey's folder, `"example"` or `"example-survey"`.
        threshold: A percentage such as `"5%"`, or a number of votes.
        rules: One or more rules, as names or functions, or `"all"`.
        only: The analyses to run. By default, all that the source allows.
        sweep: The percentages for the analyses that vary the threshold.
        runs: The number of perturbed profiles in the noise analysis.
        noise: The standard deviation of the multipliers that perturb the weights.
        seed: The seed of those multipliers.
        official: The real election's results, as a file or a mapping of parties to votes.
        weights: `"file"`, `"intention"` or `"equal"`.
        intention_column: The column of voting intentions in a CSV or xlsx file.
        safe_from: The percentage from which a party is safe. By default 1.4 times the threshold.
        out_below: The percentage below which a party is out. By default 0.6 times the threshold.
        timeout: The seconds for each count.
        progress: A function to call with an analysis's name, the steps done and the steps in all.
        **reading: The options of `read_ballots`.

    Returns:
        A mapping from each analysis's name to its rows, which are named tuples.

    Raises:
        InputError: A file or an option is wrong, or a rule fails or times out.

    >>> found = run_experiments("example", "5%", rules="do", only="representation")
    >>> [(row.rule, row.parties, str(row.unrepresented)) for row in found["representation"]]
    [('uninominal', 4, '71/500'), ('do', 4, '49/1000')]
    """
    with loading_within(user_timeout(timeout)):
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
    settings = replace(settings, official=study.official)
    with_intentions = [dataset for dataset in study.datasets if dataset.with_intention]
    standings = {each.name: strategy.Standings.of(each, settings) for each in with_intentions}
    if not standings and (impossible := [name for name in wanted if name in OF_INTENTIONS]):
        raise InputError(
            f"{impossible[0]} needs voting intentions, and these ballots have none: "
            "give a survey folder, or a table with --intention-column"
        )
    samples = tuple(_sample(dataset, settings) for dataset in study.datasets)
    names = wanted or (ANALYSES if standings else OF_BALLOTS)
    notes = (*study.notes, *_notes(study, standings, names, is_chosen=bool(wanted)))
    analyses: dict[str, Analysis] = {}
    found = Experiments(study.title, settings, study.weighting, samples, analyses, notes)
    with partial_result(lambda: found if analyses else None), Pool() as pool:
        for name in names:
            datasets = study.datasets if name in OF_BALLOTS else with_intentions
            rows = _run(pool, name, datasets, settings, progress or (lambda *_: None))
            analyses[name] = Analysis(name, rows, settings, standings, study.title)
    return found


def _wanted(only: str | Iterable[str]) -> tuple[str, ...]:
    names = [canonical(name) for name in as_tuple(only)]
    for name in names:
        if name not in ANALYSES:
            raise unknown_name("analysis", name, ANALYSES)
    return tuple(name for name in ANALYSES if name in names)


def _sample(dataset: Dataset, settings: Settings) -> Sample:
    profile, respondents, weightless = dataset.profile, None, None
    if dataset.responses:
        respondents = sum(each.voters for each in dataset.counted)
        weightless = sum(r.voters for r in dataset.responses if r.ranking and not r.weight)
    parties, tau = len(profile.parties), settings.threshold.votes(profile)
    return Sample(
        dataset.name, parties, profile.voters, tau, dataset.blank, respondents, weightless
    )


def _run(
    pool: Pool, name: str, datasets: list[Dataset], settings: Settings, progress: Progress
) -> tuple[Any, ...]:
    """Run one analysis as a job of the pool, and return its rows."""
    steps, done = len(datasets) * (settings.runs + 1 if name == "noise" else 1), count(1)
    progress(name, 0, steps)
    job = Job(
        partial(_rows, name, datasets, settings),
        tuple(settings.rules.values()),
        listener=lambda doing: doing == STEP and progress(name, next(done), steps),
        limits_steps=user_timeout(settings.timeout) is not None,
    )
    ended = pool.run(job)
    return tuple(ended.value(name if ended.activity in ("", STEP) else ended.activity))


def _rows(name: str, datasets: list[Dataset], settings: Settings) -> list[Any]:
    rows: list[Any] = []
    for dataset in datasets:
        rows += _FUNCTIONS[name](dataset, settings)
        channel.announce(STEP)
    return rows


def _notes(
    study: Study, with_intentions: Collection[str], names: tuple[str, ...], is_chosen: bool
) -> Iterator[str]:
    """Yield a note for each assumption that the analyses make, and for those left out."""
    if with_intentions and not study.official and {"strategy", "chi-squared"} & {*names}:
        yield (
            "With no official results (--official), the parties' sizes come from the weighted "
            "voting intentions."
        )
    for dataset in study.datasets:
        if dataset.name not in with_intentions and not (is_chosen and {*names} <= {*OF_BALLOTS}):
            yield (
                f"{dataset.name} has no voting intentions, so weights, strategy and "
                "chi-squared are left out."
            )
        is_merged = "noise" in names and dataset.responses is None
        if is_merged and any(each.weight != 1 for each in dataset.counted):
            yield "The ballots have weights, so the noise takes each ranking as one voter."
