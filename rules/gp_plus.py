from axiomatics.model import Outcome, Profile, Votes
from axiomatics.model.local_search import serve_unrepresented
from axiomatics.rules import gp


def gp_plus(profile: Profile, tau: Votes) -> Outcome:
    """GP, then add parties that at least τ unrepresented voters rank."""
    return serve_unrepresented(profile, tau, profile.outcome(gp, tau))
