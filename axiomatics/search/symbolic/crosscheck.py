"""Holding a traced tree against the plain rule, on one election for each path and on others."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

from axiomatics.model import Party, Profile, Rule, Votes
from axiomatics.model.ballot import show_set
from axiomatics.search.clock import Clock
from axiomatics.search.symbolic.counts import Counts
from axiomatics.search.symbolic.formula import Formula, Truth
from axiomatics.search.symbolic.linear import Linear, Values, variable_of
from axiomatics.search.symbolic.runs import Untraceable

_RANDOM_ELECTIONS = 60
_LARGEST_COUNTS = (1, 1, 2, 5, 1_000, 10**7)


def crosscheck(
    rule: Rule,
    selects: dict[Party, Formula],
    counts: Counts,
    threshold: Linear,
    models: Sequence[Values],
    clock: Clock,
) -> None:
    for values in [*models, *_random_values(counts, threshold)]:
        clock.tick()
        profile, tau = Profile(counts.ballots(values), counts.parties), threshold.value(values)
        truth = Truth(values)
        traced = frozenset(party for party, formula in selects.items() if truth[formula])
        plain = frozenset(rule(profile, tau))
        if len({_in_set_order(rule, profile, tau, step) for step in (1, 7, 3)}) > 1:
            fault = "its ties follow the order of a Python set, which changes from run to run"
        elif traced != plain:
            fault = f"it selects {show_set(plain)}, but {show_set(traced)} on symbolic counts"
        else:
            continue
        code = getattr(getattr(rule, "function", rule), "__code__", None)
        place = f" ({Path(code.co_filename).name}:{code.co_firstlineno})" if code else ""
        ballots = ", ".join(str(profile).splitlines())
        raise Untraceable(f"{fault}{place}, with τ = {tau} on {ballots}")


def _random_values(counts: Counts, threshold: Linear) -> Iterator[Values]:
    random = Random(0)
    variables = [variable_of(counts[ranking]) for ranking in counts.rankings]
    for number in range(_RANDOM_ELECTIONS if variables else 0):
        largest = _LARGEST_COUNTS[number % len(_LARGEST_COUNTS)]
        cast = random.sample(variables, random.randint(1, min(len(variables), 2 + number // 4)))
        values = Values({variable: random.randint(1, largest) for variable in cast})
        voters = sum(values.values())
        values[variable_of(threshold)] = max(random.randint(1, voters) // random.randint(1, 2), 1)
        yield values


class _Name(str):
    """A party's name that takes a given place in every set."""

    slot: int

    def __hash__(self) -> int:
        return self.slot


def _in_set_order(rule: Rule, profile: Profile, tau: Votes, step: int) -> object:
    names = {party: _Name(party) for party in profile.parties}
    for index, name in enumerate(names.values(), 1):
        name.slot = index * step % 8
    ballots = [([names[party] for party in ranking], count) for ranking, count in profile.items()]
    try:
        return tuple(sorted(map("".join, set(rule(Profile(ballots, names.values()), tau)))))
    except Exception:
        # A rule that spells out a party's name fails to find it, in the same way for each order.
        return None
