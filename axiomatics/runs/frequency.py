"""`frequency`, which estimates how often a rule breaks an axiom on random elections."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.clock import require_timeout
from axiomatics.elections.threshold import Threshold, parse_threshold
from axiomatics.engines.asking import GivenAxiom, GivenRule, Named
from axiomatics.engines.one_election import DEFAULT_SECONDS
from axiomatics.errors import InputError, require_whole
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.model.voting_methods import MethodRule
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.runs import cultures
from axiomatics.runs.batches import STATUSES, Batch, Sampling, StatusCounts, run_batches
from axiomatics.runs.cultures import culture_of
from axiomatics.runs.estimates import Estimate, Frequencies
from axiomatics.runs.groups import AXIOM_GROUPS, RULE_GROUPS, Groups, as_list, expanded
from axiomatics.runs.pools import open_pool

MOST_SAMPLES = 10**7
MOST_POINTS = 200
_BATCHES_PER_WORKER, _LARGEST_BATCH = 4, 500


def frequency(
    rules: GivenRule | Iterable[GivenRule],
    axioms: GivenAxiom | Iterable[GivenAxiom],
    *,
    threshold: str | int | Iterable[str | int],
    parties: int | None = None,
    voters: int | Iterable[int] | None = None,
    samples: int = 1000,
    model: str | None = None,
    phi: float | None = None,
    alpha: float | None = None,
    ballots: Profile | None = None,
    stop: float = 0,
    max_ranks: int | None = None,
    full_rankings: bool = False,
    seed: int = 0,
    timeout: float | None = DEFAULT_SECONDS,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, str, int], object] = lambda done, activity, steps: None,
) -> Frequencies:
    """Estimate the share of random elections in which each rule breaks each axiom.

    Args:
        rules, axioms: One or many, as in `table`, whose groups such as `"paper"` also work.
        threshold: A percentage such as `"5%"` or a number of votes, or a list of them.
        parties, voters: The size of the elections. `voters` may be a list.
        samples: The number of elections to draw for each number of voters.
        model: `"impartial"` (the default), `"mallows"`, `"urn"` or `"euclidean"`.
        phi, alpha: The parameters of the Mallows model (0.5) and of the urn model (0.1).
        ballots: A profile to resample, in place of `model` and `parties`.
        stop: The chance that a voter stops after each party that she ranks.
        max_ranks, full_rankings: Limits on the ballots and on the misreports.
        seed: It decides the elections, and what a random rule draws.
        timeout: The seconds after which one sample is undecided, or None for no limit.
        jobs, scheduler: The number of local processes, or the address of a Dask scheduler.
        progress: It is called with the samples done, a label, and the samples in all.

    Returns:
        The estimates, each with a 95% interval. After Ctrl-C, the remaining samples are undecided.

    Raises:
        InputError: An option is invalid, or a rule or an axiom is broken.
    """
    with loading_within(timeout):
        rows = _loaded(axioms, load_axiom, AXIOM_GROUPS)
        columns = _loaded(rules, load_rule, RULE_GROUPS)
    pairs = [(rule, axiom) for axiom in rows for rule in columns]
    if any(rule.is_table for rule, _ in pairs):
        raise InputError("a rule that is a table has no answer for most random elections")
    require_whole("samples", samples, 1, MOST_SAMPLES)
    require_whole("the seed", seed, 0, 2**64 - 1)
    require_timeout(timeout)
    domain = Domain(full_rankings, max_ranks)
    culture = culture_of(model, parties, ballots, phi, alpha, stop, max_ranks)
    if full_rankings and (stop or any(len(r) < len(culture.parties) for r in culture.rankings)):
        raise InputError("full rankings are asked for, but some of these ballots are short")
    sizes = _sizes(voters, ballots)
    thresholds = _thresholds(threshold, min(sizes))
    if len(sizes) * len(thresholds) > MOST_POINTS:
        raise InputError(f"ask for at most {MOST_POINTS} combinations of voters and threshold")

    sampling = Sampling(pairs, culture, thresholds, domain, seed, timeout)
    totals: dict[int, StatusCounts] = defaultdict(Counter)
    methods = [rule.function for rule in columns if isinstance(rule.function, MethodRule)]
    notes = dict.fromkeys(each.conventions for each in methods)
    done = 0
    with open_pool(jobs, scheduler) as pool:
        try:
            progress(done, "samples", samples * len(sizes))
            batches = _batches(sizes, samples, pool.size)
            for batch, counts, losses in run_batches(sampling, batches, pool):
                totals[batch.voters] += counts
                notes |= dict.fromkeys(losses)
                done += len(batch.samples)
                progress(done, "samples", samples * len(sizes))
        except KeyboardInterrupt:
            pool.stopped = "interrupted", ""
    missing = pool.stopped[0] if pool.stopped else "lost"

    cells = []
    for (row, (rule, axiom)), size, column in product(
        enumerate(pairs), sizes, range(len(thresholds))
    ):
        ended = {status: totals[size][row, column, status] for status in STATUSES}
        ended[missing] = ended.get(missing, 0) + samples - sum(ended.values())
        violations, vacuous, _ = map(ended.pop, ("violated", "vacuous", "holds"))
        reasons = {why: count for why, count in ended.items() if count}
        cell = rule.name, axiom.name, size, str(thresholds[column])
        cells.append(Estimate(*cell, samples, violations, vacuous, reasons))
    return Frequencies(tuple(cells), culture, domain, seed, tuple(notes))


def _batches(sizes: list[int], samples: int, workers: int) -> list[Batch]:
    step = min(-(-samples // (_BATCHES_PER_WORKER * workers)), _LARGEST_BATCH)
    return [
        Batch(size, range(first, min(first + step, samples)))
        for size in sizes
        for first in range(0, samples, step)
    ]


def _at_least_one(given: Any, noun: str) -> list[Any]:
    if not (listed := as_list(given)):
        raise InputError(f"give at least one {noun}")
    return listed


def _loaded(given: Any, load: Callable[[Any], Named], groups: Groups) -> list[Named]:
    loaded: dict[str, Named] = {}
    for each in map(load, expanded(_at_least_one(given, "rule and one axiom"), groups)):
        if loaded.setdefault(each.name, each) != each:
            raise InputError(f"two different functions are named {each.name}")
    return list(loaded.values())


def _sizes(voters: int | Iterable[int] | None, ballots: Profile | None) -> list[int]:
    if voters is None:
        if ballots is None or any(count.denominator != 1 for _, count in ballots.items()):
            raise InputError("give a number of voters")
        voters = int(ballots.voters)
    most = cultures.MOST_VOTERS if ballots is None else cultures.MOST_VOTERS_RESAMPLED
    sizes = _at_least_one(voters, "number of voters")
    for size in sizes:
        require_whole("voters", size, 1, most)
    return list(dict.fromkeys(sizes))


def _thresholds(given: object, voters: int) -> tuple[Threshold, ...]:
    thresholds = tuple(dict.fromkeys(map(parse_threshold, _at_least_one(given, "threshold"))))
    for each in thresholds:
        is_whole = each.amount.denominator == 1 and each.amount <= voters
        if not (each.amount and (each.is_percentage or is_whole)):
            raise InputError(
                f"a threshold is a percentage above 0, such as 5%, "
                f"or a whole number of votes from 1 to {voters:,}, not {each}"
            )
    return thresholds
