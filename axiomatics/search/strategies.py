"""What the `hypothesis` engine draws: a few kinds of ballot, and the thresholds that matter."""

from collections.abc import Iterator
from functools import cache
from itertools import product

from hypothesis import strategies as st

from axiomatics.axioms.case import Case
from axiomatics.model import Election, Party, Profile, Ranking
from axiomatics.model.ballot import subsets
from axiomatics.model.domain import Domain, party_names
from axiomatics.search.question import Question

MOST_KINDS = 6
LARGEST_COUNT = 7


def electorates(question: Question, parties: int) -> st.SearchStrategy[tuple[Profile, ...]]:
    """A profile for each election that the axiom speaks of."""
    names, traits = party_names(parties), question.axiom.traits
    if traits.cloned and parties > 1:
        pairs = st.permutations(names).map(lambda order: tuple(order[:2]))
        profiles = pairs.flatmap(lambda pair: _profiles(names, question.domain, pair))
    else:
        profiles = _profiles(names, question.domain, ())
    return st.tuples(*[profiles] * traits.elections)


@cache
def _profiles(
    parties: tuple[Party, ...], domain: Domain, clones: tuple[Party, ...]
) -> st.SearchStrategy[Profile]:
    rankings = [each for each in domain.ballots(parties) if _side_by_side(clones, each)]
    ballots = st.tuples(st.sampled_from(rankings or [()]), st.integers(1, LARGEST_COUNT))
    # Left to itself, Hypothesis favours short lists, and most failures need four kinds or five.
    kinds = st.integers(1, MOST_KINDS - 1).flatmap(
        lambda fewest: st.lists(ballots, min_size=fewest, max_size=MOST_KINDS)
    )
    return kinds.map(lambda drawn: Profile(drawn, parties))


def _side_by_side(clones: tuple[Party, ...], ranking: Ranking) -> bool:
    places = [place for place, party in enumerate(ranking) if party in clones]
    return not places or places == [places[0], places[0] + 1]


def cases_on(profiles: tuple[Profile, ...], question: Question) -> Iterator[Case]:
    """The profiles with each threshold at which something can happen."""
    if sum(profile.voters for profile in profiles) <= (question.voters or float("inf")):
        for first, *second in product(*(_elections(each, question.domain) for each in profiles)):
            yield Case(*first, *second)


def _elections(profile: Profile, domain: Domain) -> list[Election]:
    """τ at, or just above, some party's score in some set."""
    scores = {s for parties in subsets(profile.parties) for s in profile.scores(parties).values()}
    scores.add(profile.voters)
    allowed = domain.thresholds(int(profile.voters))
    return [Election(profile, tau) for tau in allowed if tau in scores or tau - 1 in scores]
