from axiomatics.model import Outcome, Profile, Reach, Votes


def maxr(profile: Profile, tau: Votes) -> Outcome:
    """Maximal representation: the feasible set that represents the most voters."""
    return profile.best_feasible(tau, key=Reach(depths=[len(profile.parties)]))
