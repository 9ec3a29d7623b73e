"""Two of the paper's definitions taken literally, to show why the toolkit departs from them."""

from itertools import permutations

from axiomatics.axioms.clones import generic
from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.model import Ballot, Party, Profile, Ranking, Votes
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.notions import are_clones


def literal_solid_coalitions(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A voter backs a non-empty set if she prefers each party in it to each party outside."""
    coalition = pick.one_of(subsets(profile.parties, at_least=1))
    pairs = [
        (one, other) for one in coalition for other in profile.parties if other not in coalition
    ]
    pick.assume(profile.count(lambda r: all(Ballot(r).prefers(*pair) for pair in pairs)) >= tau)
    if rule(profile, tau).isdisjoint(coalition):
        return Violation(
            f"τ voters prefer {show_set(coalition)} to every party outside it, if there is any, "
            "but none of it is selected."
        )
    return None


def literal_clones_are_adjacent(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Two parties that no third one tells apart are adjacent on each ballot, or both absent."""
    one, other = _pick_literal_clones(profile, pick)
    if not are_clones(profile, one, other):
        return Violation(f"No third party tells {one} from {other}, yet a ballot ranks just one.")
    return None


@axiom(where=generic)
def literal_clones(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Independence of clones, for any two parties that no third one tells apart."""
    kept, clone = _pick_literal_clones(profile, pick)
    others = [party for party in profile.parties if party != clone]
    party = pick.one_of(others)
    before = rule(profile, tau)
    was_in = party in before or (party == kept and clone in before)
    if was_in != (party in rule(profile.restrict(others), tau)):
        return Violation(
            f"No third party tells {kept} from {clone}, yet deleting {clone} changes the fate "
            f"of {party}."
        )
    return None


def _pick_literal_clones(profile: Profile, pick: Pick) -> tuple[Party, Party]:
    one, other = pick.one_of(permutations(profile.parties, 2))
    thirds = [party for party in profile.parties if party not in (one, other)]

    def tells_apart(ranking: Ranking) -> bool:
        prefers = Ballot(ranking).prefers
        return any(
            prefers(one, third) != prefers(other, third)
            or prefers(third, one) != prefers(third, other)
            for third in thirds
        )

    pick.assume(profile.count(tells_apart) == 0)
    return one, other
