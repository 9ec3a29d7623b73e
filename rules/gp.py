from axiomatics.model import Outcome, Profile, Votes


def gp(profile: Profile, tau: Votes) -> Outcome:
    """Greedy plurality: by first places, add each party that keeps the set feasible."""
    first = profile.scores(profile.parties)
    selected: Outcome = frozenset()
    for party in sorted(profile.parties, key=lambda party: -first[party]):
        if profile.is_feasible(selected | {party}, tau):
            selected |= {party}
    return selected
