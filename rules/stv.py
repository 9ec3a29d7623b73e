from axiomatics.model import Outcome, Profile, Votes


def stv(profile: Profile, tau: Votes) -> Outcome:
    """Single transferable vote: drop the weakest party until the rest is feasible."""
    remaining = list(profile.parties)
    while not profile.is_feasible(remaining, tau):
        scores = profile.scores(remaining)
        # min takes the first of equals, so reversing eliminates the later party.
        remaining.remove(min(reversed(remaining), key=scores.__getitem__))
    return frozenset(remaining)
