"""The quantities that the worked examples state, each with a function that computes it."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Selector
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.elections.seats import apportion
from axiomatics.model import Election, Outcome, Party, Ranking, Votes, notions
from axiomatics.model.ballot import show_set
from axiomatics.model.domain import Domain
from axiomatics.model.rounds import explain
from axiomatics.paper.counterexamples import witnesses_on
from axiomatics.rules import load_rule
from axiomatics.theory.bounds import feasible_outcomes

UNINOMINAL = "uninominal"


@dataclass(frozen=True)
class Quantity:
    name: str
    measure: Callable[[Election, Election], object]
    """It takes the example's election before and after the change that the example makes."""
    rule: str | None = None
    """The rule whose count a reader needs in order to check the quantity."""

    def text(self, before: Election, after: Election) -> str:
        """Measure the quantity, and write its value as the examples do."""
        value = self.measure(before, after)
        if isinstance(value, Mapping):
            return ", ".join(f"{party} {figure}" for party, figure in sorted(value.items()))
        return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def title(rule: str) -> str:
    """Return a rule's name as the paper writes it."""
    return {"maxp": "MaxP", "maxr": "MaxR", UNINOMINAL: UNINOMINAL}.get(rule, rule.upper())


def after(quantity: Quantity) -> Quantity:
    name = f"after the change, {quantity.name}"
    return Quantity(name, lambda _, changed: quantity.measure(changed, changed), quantity.rule)


def outcome(rule: str) -> Quantity:
    return _of_election(f"{title(rule)} selects", lambda e: show_set(_scores(rule, e)), rule)


def scores(rule: str) -> Quantity:
    return _of_election(f"{title(rule)} scores", lambda e: _scores(rule, e), rule)


def seats(rule: str, total: int) -> Quantity:
    name = f"{title(rule)} seats of {total}, by D'Hondt"
    return _of_election(name, lambda e: apportion(_scores(rule, e), total).seats, rule)


def share(rule: str, *parties: Party) -> Quantity:
    """Measure the parties' joint share, as an unreduced fraction like those in the paper."""

    def measure(election: Election) -> str:
        counted = _scores(rule, election)
        return f"{sum(counted.get(party, 0) for party in parties)}/{sum(counted.values())}"

    return _of_election(f"{title(rule)} share of {' and '.join(parties)}", measure, rule)


def voters_served(rule: str, places: int) -> Quantity:
    name = f"voters with a party of {title(rule)} in their top {places}"
    return _of_election(name, lambda e: e.profile.represented(_scores(rule, e), places), rule)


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
    name = f"supporters of {party} beside {' and '.join(others)}"
    return _of_election(name, lambda e: e.profile.scores({party, *others})[party])


def feasible(*parties: Party) -> Quantity:
    name = f"{show_set(parties)} is feasible"
    return _of_election(name, lambda e: e.profile.is_feasible(parties, e.tau))


def largest_feasible_sets() -> Quantity:
    def measure(election: Election) -> str:
        sets = feasible_outcomes(election)
        return _sets(each for each in sets if not any(each < other for other in sets))

    return _of_election("maximal feasible sets", measure)


def outcomes_with_direct_winners() -> Quantity:
    def measure(election: Election) -> str:
        winners = _scores("do", election)
        return _sets(each for each in feasible_outcomes(election) if each.issuperset(winners))

    return _of_election("feasible sets that hold the direct winners", measure)


def backers(*coalition: Party) -> Quantity:
    name = f"voters who put {show_set(coalition)} on top"
    return _of_election(name, lambda e: notions.solid_backers(e.profile, coalition))


def are_clones(one: Party, other: Party) -> Quantity:
    name = f"{one} and {other} are clones"
    return _of_election(name, lambda e: notions.are_clones(e.profile, one, other))


def risk_classes(rule: str, voter: str, *parties: Party) -> Quantity:
    """Measure whether each party is safe, risky or out for the voter with this ballot."""

    def measure(election: Election) -> str:
        risk = classify_parties(tuple(voter.split(" > ")), load_rule(rule), election, Domain())
        return ", ".join(f"{party} {risk[party]}" for party in parties)

    return _of_election(f"under {title(rule)}, for a {voter} voter", measure, rule)


def classify_parties(
    voter: Ranking, rule: Selector, election: Election, domain: Domain
) -> dict[Party, str]:
    """Classify each party as safe, risky or out, by trying every ballot of the voter."""
    profile, tau = election
    outcomes = {rule(profile.replace(voter, each), tau) for each in domain.ballots(profile.parties)}
    safe, possible = frozenset.intersection(*outcomes), frozenset().union(*outcomes)
    return {
        party: "safe" if party in safe else "risky" if party in possible else "out"
        for party in profile.parties
    }


def premise_holds(rule: str, axiom: str) -> Quantity:
    def measure(election: Election) -> bool:
        examiner = Examiner(load_rule(rule), load_axiom(axiom), Domain())
        return examiner.excluding_choices(Case(*election)) is None

    return _of_election(f"the premise of {axiom} holds under {title(rule)}", measure, rule)


def breaks(rule: str, axiom: str) -> Quantity:
    """Measure whether the example, with exactly the change that it makes, is a counterexample."""
    return Quantity(f"{title(rule)} breaks {axiom} here", partial(_breaks, rule, axiom), rule)


def breaks_in_one_step(rule: str, axiom: str) -> Quantity:
    """Measure whether some step is a counterexample if the voters change one at a time."""

    def measure(before: Election, after: Election) -> bool:
        steps = [before]
        for old, new in _switches(before, after):
            steps.append(Election(steps[-1].profile.replace(old, new), after.tau))
        return any(_breaks(rule, axiom, *step) for step in pairwise(steps))

    return Quantity(f"taken one voter at a time, some step breaks {axiom}", measure, rule)


def voters_moved() -> Quantity:
    return Quantity("voters who change their ballot", lambda *pair: len(_switches(*pair)))


def _of_election(
    name: str, measure: Callable[[Election], object], rule: str | None = None
) -> Quantity:
    """Return a quantity of the election before the change."""
    return Quantity(name, lambda before, _: measure(before), None if rule == UNINOMINAL else rule)


def _scores(rule: str, election: Election) -> dict[Party, Votes]:
    profile, tau = election
    if rule == UNINOMINAL:
        rule, profile = "do", profile.truncate(1)
    return profile.scores(load_rule(rule)(profile, tau))


def _switches(before: Election, after: Election) -> list[tuple[Ranking, Ranking]]:
    """Return the old and the new ballot of each voter who changes hers."""
    old, new = (Counter({r: int(n) for r, n in each.profile.items()}) for each in (before, after))
    return list(zip((old - new).elements(), (new - old).elements(), strict=True))


def _breaks(rule: str, axiom: str, before: Election, after: Election) -> bool:
    witnesses = witnesses_on(Case(*before), rule, axiom, pinned=_fixed_picks(before, after))
    return any(count.election == after for witness in witnesses for count in witness.counts)


def _fixed_picks(before: Election, after: Election) -> list[Choice]:
    """Return the picks that the example's change determines, so that no others are tried."""
    if before.tau != after.tau:
        return [Choice("threshold", after.tau)]
    if before.profile.parties != after.profile.parties:
        return []
    return [
        choice
        for old, new in _switches(before, after)
        for choice in (Choice("voter", old), Choice("ballot", new))
    ]


def _sets(sets: Iterable[Outcome]) -> str:
    return ", ".join(sorted(map(show_set, sets)))
