"""The paper's side remarks, written as axioms so that the prover can decide them.

Some are about feasibility alone, and never call the rule.
"""

from itertools import permutations

from axiomatics.axioms.clones import generic
from axiomatics.axioms.representation import local_stability
from axiomatics.axioms.strategyproofness import at_most_one_risky, better_representative
from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.model import Outcome, Party, Profile, Ranking, Votes
from axiomatics.model.ballot import representative, show_set, subsets
from axiomatics.model.notions import are_clones
from axiomatics.rules import do


def subsets_stay_feasible(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Each subset of a feasible set is feasible, the empty one too."""
    larger = pick.one_of(subsets(profile.parties))
    smaller = pick.one_of(subsets(larger))
    pick.assume(not smaller or profile.is_feasible(larger, tau))
    if not profile.is_feasible(smaller, tau):
        return Violation(f"{show_set(larger)} is feasible, but {show_set(smaller)} is not.")
    return None


def singletons_are_feasible(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Any one party is feasible."""
    party = pick.one_of(profile.parties)
    return None if profile.is_feasible({party}, tau) else Violation(f"{party} is not feasible.")


def all_feasible_at_zero(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """At τ = 0 every set is feasible."""
    parties = pick.one_of(subsets(profile.parties))
    if not profile.is_feasible(parties, 0):
        return Violation(f"{show_set(parties)} is not feasible at τ = 0.")
    return None


def feasible_means_undominated(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """At τ = 1 a set is feasible just if none of its parties Pareto-dominates another."""
    pick.assume(tau == 1)
    parties = pick.one_of(subsets(profile.parties))
    has_dominated = any(_dominates(profile, *pair) for pair in permutations(parties, 2))
    if profile.is_feasible(parties, tau) != has_dominated:
        return None
    if has_dominated:
        return Violation(f"{show_set(parties)} is feasible although it holds a dominated party.")
    return Violation(
        f"No party of {show_set(parties)} Pareto-dominates another, but the set is not feasible."
    )


def majority_threshold_admits_one(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Above half the voters, the feasible sets are those of at most one party."""
    pick.assume(2 * tau > profile.voters)
    parties = pick.one_of(subsets(profile.parties))
    if profile.is_feasible(parties, tau) != (len(parties) <= 1):
        return Violation(f"The size of {show_set(parties)} does not tell whether it is feasible.")
    return None


def larger_sets_serve_better(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A feasible proper superset gives nobody a worse representative, and somebody a better one."""
    larger = pick.one_of(subsets(profile.parties, at_least=1))
    smaller = pick.one_of(each for each in subsets(larger) if each != larger)
    pick.assume(profile.is_feasible(larger, tau))

    def gain(ranking: Ranking) -> int:
        return _place(ranking, smaller) - _place(ranking, larger)

    if profile.count(lambda r: gain(r) < 0) > 0 or profile.count(lambda r: gain(r) > 0) == 0:
        return Violation(f"{show_set(larger)} is no improvement on {show_set(smaller)}.")
    return None


def agrees_with_do(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """The rule selects what DO selects."""
    if rule(profile, tau) != do(profile, tau):
        return Violation("The rule and DO select different sets.")
    return None


def represents_as_many_as_do(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """The outcome contains DO's, and leaves no more voters unrepresented."""
    selected, direct = rule(profile, tau), do(profile, tau)
    if not selected >= direct or profile.represented(selected) < profile.represented(direct):
        return Violation(f"DO selects {show_set(direct)}, and the rule {show_set(selected)}.")
    return None


def locally_stable_at_one(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Local stability at τ = 1."""
    pick.assume(tau == 1)
    return local_stability(rule, profile, tau, pick)


def undominated_choice(profile: Profile, tau: Votes) -> Outcome:
    """The earliest party that everyone ranks and no other Pareto-dominates, if there is one."""
    for party in profile.parties:
        rivals = (other for other in profile.parties if other != party)
        if profile.represented({party}) == profile.voters and not any(
            _dominates(profile, other, party) for other in rivals
        ):
            return frozenset({party})
    return frozenset()


@axiom(where=generic)
def ignores_tie_break(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """On generic profiles, every tie-break order gives the same outcome."""
    order = pick.one_of(permutations(profile.parties))
    if rule(profile.reorder(order), tau) != rule(profile, tau):
        return Violation(f"The order {', '.join(order)} gives another outcome.")
    return None


def lone_party_needs_more_than_tau(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A party that stands alone is selected just if more than τ voters rank it."""
    pick.assume(len(profile.parties) == 1)
    backers = profile.represented(profile.parties)
    if bool(rule(profile, tau)) != (backers > tau):
        return Violation(f"The only party is on {backers} of the ballots, and τ is {tau}.")
    return None


def selects_plurality_winner(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """The outcome is the party with the most first places."""
    first = profile.scores(profile.parties)
    winner = max(profile.parties, key=lambda party: first[party])
    if rule(profile, tau) != {winner}:
        return Violation(f"{winner} has the most first places, but is not the outcome.")
    return None


@axiom(cloned=True)
def clones_in_parallel_universes(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """On any profile, deleting a clone does not change who wins under some tie-break order."""
    kept, clone = pick.one_of(permutations(profile.parties, 2))
    pick.assume(are_clones(profile, kept, clone))
    without = profile.restrict(party for party in profile.parties if party != clone)
    party = pick.one_of(without.parties)

    def can_win(counted: Profile, parties: tuple[Party, ...]) -> bool:
        outcomes = (rule(counted.reorder(each), tau) for each in permutations(counted.parties))
        return any(each in outcome for outcome in outcomes for each in parties)

    if can_win(profile, (kept, clone) if party == kept else (party,)) != can_win(without, (party,)):
        return Violation(f"Deleting {clone}, a clone of {kept}, changes whether {party} can win.")
    return None


def clear_winners_are_safe(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A party with more than τ + 1 first places is selected whatever one voter casts."""
    party = pick.one_of(profile.parties)
    pick.assume(profile.scores(profile.parties)[party] > tau + 1)
    if party not in rule(profile.replace(pick.voter(profile), pick.ballot()), tau):
        return Violation(f"One voter puts {party} out.")
    return None


def clear_losers_are_out(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A party that one voter can bring in is on τ − 1 ballots not led by a party beside it.

    The safe parties are among those beside it, so this is more than the paper says.
    """
    selected = rule(profile.replace(pick.voter(profile), pick.ballot()), tau)
    party = pick.one_of(profile.parties)
    pick.assume(party in selected)
    beside = frozenset(selected) - {party}
    if profile.count(lambda ranking: party in ranking and ranking[0] not in beside) < tau - 1:
        return Violation(f"{party} can be selected with too few voters who could support it.")
    return None


@axiom(where=at_most_one_risky)
def manipulated_outcome_was_feasible(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """What a misreport that pays brings about is feasible on the true ballots too."""
    voter, report = pick.voter(profile), pick.ballot()
    pick.assume(better_representative(rule, profile, tau, voter, report))
    selected = rule(profile.replace(voter, report), tau)
    if not profile.is_feasible(selected, tau):
        return Violation(f"{show_set(selected)} is feasible after the misreport, but not before.")
    return None


def local_search_advances(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Every step of the local search keeps the set feasible, and raises a bounded potential."""
    before = frozenset(pick.one_of(subsets(profile.parties)))
    newcomer = pick.one_of(party for party in profile.parties if party not in before)
    pick.assume(profile.is_feasible(before, tau))
    pick.assume(profile.represented(before | {newcomer}) - profile.represented(before) >= tau)
    after = {party for party, score in profile.scores(before | {newcomer}).items() if score >= tau}
    gain = profile.represented(after) - profile.represented(before)
    if not profile.is_feasible(after, tau) or gain <= (len(after) - len(before)) * (tau - 1):
        return Violation(f"The step from {show_set(before)} to {show_set(after)} is no advance.")
    return None


def _dominates(profile: Profile, one: Party, other: Party) -> bool:
    return profile.scores({one, other})[one] == profile.voters


def _place(ranking: Ranking, selected: tuple[Party, ...]) -> int:
    party = representative(ranking, selected)
    return len(ranking) if party is None else ranking.index(party)
