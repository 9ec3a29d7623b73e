from axiomatics.model import Outcome, Profile, Votes
from axiomatics.model.local_search import serve_unrepresented
from axiomatics.rules import do


def do_plus(profile: Profile, tau: Votes) -> Outcome:
    """DO, then add parties that at least τ unrepresented voters rank."""
    return serve_unrepresented(profile, tau, profile.outcome(do, tau))
