"""The Hypothesis strategies of the random search: profiles with a few kinds of ballot."""

from collections.abc import Iterator
from itertools import combinations, product

from hypothesis import strategies as st

from axiomatics.checking.case import Case
from axiomatics.engines.question import Question
from axiomatics.model import Election, Party, Profile, Ranking
from axiomatics.model.ballot import subsets
from axiomatics.model.domain import Domain, party_names
from axiomatics.model.notions import together

MOST_KINDS = 5
LARGEST_COUNTS = (4, 7)


def profile_tuples(question: Question, parties: int) -> st.SearchStrategy[tuple[Profile, ...]]:
    """Return a strategy that draws a profile for each election that the axiom takes."""
    names, traits = party_names(parties), question.axiom.traits
    rankings = list(question.domain.ballots(names))
    pools = [rankings]
    if traits.cloned and parties > 1:
        pools = [[r for r in rankings if together(r, *two)] for two in combinations(names, 2)]
    profiles = st.one_of([_profiles(names, pool) for pool in pools if pool])
    return st.tuples(*[profiles] * traits.elections)


def _profiles(parties: tuple[Party, ...], rankings: list[Ranking]) -> st.SearchStrategy[Profile]:
    # Left to itself, Hypothesis favours short lists, and many failures need four kinds or five.
    kinds = [
        st.lists(
            st.tuples(st.sampled_from(rankings), st.integers(1, largest)),
            min_size=fewest,
            max_size=MOST_KINDS,
        )
        for largest in LARGEST_COUNTS
        for fewest in (1, 3)
    ]
    return st.one_of(kinds).map(lambda drawn: Profile(drawn, parties))


def cases_on(profiles: tuple[Profile, ...], question: Question) -> Iterator[Case]:
    """Yield the profiles with each threshold at which an outcome can change."""
    if sum(profile.voters for profile in profiles) <= (question.voters or float("inf")):
        for first, *second in product(*(_elections(each, question.domain) for each in profiles)):
            yield Case(*first, *second)


def _elections(profile: Profile, domain: Domain) -> list[Election]:
    """Return the profile with each τ that is at, or just above, some party's score in some set."""
    scores = {s for parties in subsets(profile.parties) for s in profile.scores(parties).values()}
    scores.add(profile.voters)
    allowed = domain.thresholds(int(profile.voters))
    return [Election(profile, tau) for tau in allowed if tau in scores or tau - 1 in scores]
