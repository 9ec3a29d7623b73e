from axiomatics.model import Outcome, Profile, Votes


def do(profile: Profile, tau: Votes) -> Outcome:
    """Direct winners only: the parties that at least τ voters rank first."""
    first = profile.scores(profile.parties)
    return frozenset(party for party in profile.parties if first[party] >= tau)
