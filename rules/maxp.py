from axiomatics.model import Outcome, Profile, Reach, Votes


def maxp(profile: Profile, tau: Votes) -> Outcome:
    """Maximal plurality: serve the most first choices, then top twos, and so on."""
    return profile.best_feasible(tau, key=Reach(depths=range(1, len(profile.parties) + 1)))
