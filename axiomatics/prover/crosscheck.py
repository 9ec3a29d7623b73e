"""Holding what was traced against plain runs on true counts."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from random import Random

from axiomatics.checking.case import Case
from axiomatics.checking.clock import Clock
from axiomatics.checking.definition import Axiom, Selector
from axiomatics.checking.instances import Examiner
from axiomatics.model import Election, Party, Profile, Rule, Votes
from axiomatics.model.ballot import show_set
from axiomatics.model.domain import Domain, party_names
from axiomatics.prover.counts import Counts
from axiomatics.prover.formula import Formula, Truth
from axiomatics.prover.linear import Linear, Values, variable_of
from axiomatics.prover.runs import Untraceable
from axiomatics.prover.set_order import describe, place_of, require_any_set_order

_RANDOM_ELECTIONS = 60
_LARGEST_COUNTS = (1, 1, 2, 5, 1_000, 10**7)
_ELECTIONS_FOR_AN_AXIOM = 40
_FINDINGS_COMPARED = 5


def crosscheck_rule(
    rule: Rule,
    selects: dict[Party, Formula],
    counts: Counts,
    threshold: Linear,
    models: Sequence[Values],
    clock: Clock,
) -> None:
    """On one election for each path, on seeded random ones, and on one where all parties tie."""
    points = [*models, *_random_values(counts, threshold), *_all_tied(counts, threshold)]
    elections = [
        Election(Profile(counts.ballots(values), counts.parties), threshold.value(values))
        for values in points
    ]
    place = place_of(getattr(rule, "function", rule))
    for values, election in zip(points, elections, strict=True):
        clock.tick()
        truth, plain = Truth(values), frozenset(rule(*election))
        traced = frozenset(party for party, formula in selects.items() if truth[formula])
        if traced != plain:
            fault = f"it selects {show_set(plain)}, but {show_set(traced)} on symbolic counts"
            raise Untraceable(f"{fault}{place}, {describe(election)}")
    require_any_set_order(rule, elections, place)


def sampled_cases(examiner: Examiner, parties: int) -> list[Case]:
    """Small seeded cases, rich in ties, on which a user's axiom must not follow set order.

    The solver must then find any violation that they hold.
    """
    random, names, domain = Random(0), party_names(parties), examiner.domain
    rankings, elections = list(domain.ballots(names)), []
    for number in range(_ELECTIONS_FOR_AN_AXIOM):
        cast = random.choices(rankings, k=1 + number % 5)
        tau = random.choice(domain.thresholds(len(cast))[: 1 + number % 4])
        elections.append(Election(Profile([(ranking, 1) for ranking in cast], names), tau))
    probe = partial(_failing_picks, examiner.rule, examiner.axiom, domain)
    require_any_set_order(probe, elections, place_of(examiner.axiom.predicate))
    return [_case(examiner.axiom, election) for election in elections]


def _case(axiom: Axiom, election: Election) -> Case:
    return Case(*election, election if axiom.traits.elections == 2 else None)


def _failing_picks(
    rule: Selector, axiom: Axiom, domain: Domain, profile: Profile, tau: Votes
) -> list[str]:
    findings = Examiner(rule, axiom, domain).findings(_case(axiom, Election(profile, tau)))
    return [str(finding.choices) for finding in islice(findings, _FINDINGS_COMPARED)]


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


def _all_tied(counts: Counts, threshold: Linear) -> Iterator[Values]:
    if counts.rankings:
        longest = max(map(len, counts.rankings))
        cast = {variable_of(counts[each]): 1 for each in counts.rankings if len(each) == longest}
        yield Values({**cast, variable_of(threshold): len(cast)})
