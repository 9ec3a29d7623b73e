"""What can be measured on a worked example. Each measure is text, to set beside the paper's."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Selector
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.checking.witness import witness_of
from axiomatics.elections.seats import apportion
from axiomatics.model import Election, Outcome, Party, Ranking, Votes
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.domain import Domain
from axiomatics.model.notions import together
from axiomatics.model.rounds import explain
from axiomatics.rules import load_rule

UNINOMINAL = "uninominal"


class Scene(NamedTuple):
    """An example's election, and what the example changes it into."""

    before: Election
    after: Election


@dataclass(frozen=True)
class Quantity:
    name: str
    measure: Callable[[Scene], str]
    rule: str | None = None
    """The rule whose count a reader needs in order to check it."""


def title(rule: str) -> str:
    """A rule's name as the paper writes it."""
    return {"maxp": "MaxP", "maxr": "MaxR", UNINOMINAL: UNINOMINAL}.get(rule, rule.upper())


def after(quantity: Quantity) -> Quantity:
    return Quantity(
        f"after the change, {quantity.name}",
        lambda scene: quantity.measure(Scene(scene.after, scene.after)),
        quantity.rule,
    )


def outcome(rule: str) -> Quantity:
    return _of_election(f"{title(rule)} selects", lambda e: show_set(_selected(rule, e)), rule)


def scores(rule: str) -> Quantity:
    return _of_election(f"{title(rule)} scores", lambda e: _listed(_scores(rule, e)), rule)


def seats(rule: str, total: int) -> Quantity:
    return _of_election(
        f"{title(rule)} seats of {total}, by D'Hondt",
        lambda election: _listed(apportion(_scores(rule, election), total).seats),
        rule,
    )


def share(rule: str, *parties: Party) -> Quantity:
    """Left unreduced, as the paper prints it."""

    def measure(election: Election) -> str:
        counted = _scores(rule, election)
        return f"{sum(counted.get(party, 0) for party in parties)}/{sum(counted.values())}"

    return _of_election(f"{title(rule)} share of {' and '.join(parties)}", measure, rule)


def voters_served(rule: str, places: int) -> Quantity:
    return _of_election(
        f"voters with a party of {title(rule)} in their top {places}",
        lambda election: str(election.profile.represented(_selected(rule, election), places)),
        rule,
    )


def eliminations() -> Quantity:
    def measure(election: Election) -> str:
        count = explain(load_rule("stv"), *election)
        standing = [*(each.scores.keys() for each in count.rounds), count.scores.keys()]
        return ", ".join(party for old, new in pairwise(standing) for party in old - new)

    return _of_election("STV eliminates", measure, "stv")


def tries(first: int) -> Quantity:
    def measure(election: Election) -> str:
        # GP's first round is the count of first places. Each later one tries a new party.
        rounds = explain(load_rule("gp"), *election).rounds[1:]
        tried = dict.fromkeys(party for each in rounds for party in each.scores)
        return ", ".join([*tried][:first])

    return _of_election("GP starts by trying", measure, "gp")


def score_beside(party: Party, *others: Party) -> Quantity:
    return _of_election(
        f"supporters of {party} beside {' and '.join(others)}",
        lambda election: str(election.profile.scores({party, *others})[party]),
    )


def feasible(*parties: Party) -> Quantity:
    return _of_election(
        f"{show_set(parties)} is feasible",
        lambda election: _yes(election.profile.is_feasible(parties, election.tau)),
    )


def largest_feasible_sets() -> Quantity:
    return _of_election("maximal feasible sets", lambda election: _sets(_maximal(election)))


def outcomes_with_direct_winners() -> Quantity:
    def measure(election: Election) -> str:
        winners = _selected("do", election)
        return _sets(each for each in _feasible_sets(election) if each >= winners)

    return _of_election("feasible sets that hold the direct winners", measure)


def backers(*coalition: Party) -> Quantity:
    def is_backer(ranking: Ranking) -> bool:
        return set(ranking[: len(coalition)]) == set(coalition)

    return _of_election(
        f"voters who put {show_set(coalition)} on top", lambda e: str(e.profile.count(is_backer))
    )


def are_clones(one: Party, other: Party) -> Quantity:
    return _of_election(
        f"{one} and {other} are clones",
        lambda e: _yes(not e.profile.count(lambda ranking: not together(ranking, one, other))),
    )


def fates(rule: str, voter: str, *parties: Party) -> Quantity:
    """Whether each of the parties is safe, risky or out for the voter who casts this ballot."""

    def measure(election: Election) -> str:
        fate = fates_for(tuple(voter.split(" > ")), load_rule(rule), election, Domain())
        return ", ".join(f"{party} {fate[party]}" for party in parties)

    return _of_election(f"under {title(rule)}, for a {voter} voter", measure, rule)


def fates_for(
    voter: Ranking, rule: Selector, election: Election, domain: Domain
) -> dict[Party, str]:
    """Safe, risky or out, from the outcome of every ballot that the voter could cast."""
    profile, tau = election
    outcomes = {rule(profile.replace(voter, each), tau) for each in domain.ballots(profile.parties)}
    safe, possible = frozenset.intersection(*outcomes), frozenset().union(*outcomes)
    return {
        party: "safe" if party in safe else "risky" if party in possible else "out"
        for party in profile.parties
    }


def premise_holds(rule: str, axiom: str) -> Quantity:
    return _of_election(
        f"the premise of {axiom} holds under {title(rule)}",
        lambda e: _yes(_examiner(rule, axiom).excluding_choices(Case(*e)) is None),
        rule,
    )


def breaks(rule: str, axiom: str) -> Quantity:
    """The example, with the very change that it makes, is a counterexample."""
    return Quantity(
        f"{title(rule)} breaks {axiom} here", lambda scene: _yes(_breaks(rule, axiom, scene)), rule
    )


def breaks_on_the_way(rule: str, axiom: str) -> Quantity:
    """The voters change their ballots one at a time, and one such step is a counterexample."""

    def measure(scene: Scene) -> str:
        steps = [scene.before]
        for old, new in _switches(scene):
            steps.append(Election(steps[-1].profile.replace(old, new), scene.after.tau))
        return _yes(any(_breaks(rule, axiom, Scene(*step)) for step in pairwise(steps)))

    return Quantity(f"taken one voter at a time, some step breaks {axiom}", measure, rule)


def voters_moved() -> Quantity:
    return Quantity(
        "voters who change their ballot",
        lambda scene: str(len(_switches(scene))),
    )


def _of_election(
    name: str, measure: Callable[[Election], str], rule: str | None = None
) -> Quantity:
    return Quantity(name, lambda scene: measure(scene.before), None if rule == UNINOMINAL else rule)


def _selected(rule: str, election: Election) -> Outcome:
    return frozenset(_scores(rule, election))


def _scores(rule: str, election: Election) -> dict[Party, Votes]:
    profile, tau = election
    if rule == UNINOMINAL:
        rule, profile = "do", profile.truncate(1)
    return profile.scores(load_rule(rule)(profile, tau))


def _feasible_sets(election: Election) -> list[Outcome]:
    profile, tau = election
    return [frozenset(each) for each in subsets(profile.parties) if profile.is_feasible(each, tau)]


def _maximal(election: Election) -> list[Outcome]:
    sets = _feasible_sets(election)
    return [each for each in sets if not any(each < other for other in sets)]


def _switches(scene: Scene) -> list[tuple[Ranking, Ranking]]:
    before, after = (Counter({r: int(n) for r, n in each.profile.items()}) for each in scene)
    return list(zip((before - after).elements(), (after - before).elements(), strict=True))


def _examiner(rule: str, axiom: str) -> Examiner:
    return Examiner(load_rule(rule), load_axiom(axiom), Domain())


def _breaks(rule: str, axiom: str, scene: Scene) -> bool:
    examiner, case = _examiner(rule, axiom), Case(*scene.before)
    counted = (witness_of(examiner, each).counts for each in examiner.findings(case, _pins(scene)))
    return any(scene.after in (count.election for count in counts) for counts in counted)


def _pins(scene: Scene) -> list[Choice]:
    """The picks that the example's change fixes, so that no others need be tried."""
    before, after = scene
    if before.tau != after.tau:
        return [Choice("threshold", after.tau)]
    if before.profile.parties != after.profile.parties:
        return []
    return [
        choice
        for old, new in _switches(scene)
        for choice in (Choice("voter", old), Choice("ballot", new))
    ]


def _listed(figures: Mapping[Party, Votes]) -> str:
    return ", ".join(f"{party} {figure}" for party, figure in sorted(figures.items()))


def _sets(sets: Iterable[Outcome]) -> str:
    return ", ".join(sorted(map(show_set, sets)))


def _yes(fact: bool) -> str:
    return "yes" if fact else "no"
