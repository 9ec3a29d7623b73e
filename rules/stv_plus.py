from axiomatics.model import Outcome, Profile, Votes
from axiomatics.model.local_search import serve_unrepresented
from axiomatics.rules import stv


def stv_plus(profile: Profile, tau: Votes) -> Outcome:
    """STV, then add parties that at least τ unrepresented voters rank."""
    return serve_unrepresented(profile, tau, profile.outcome(stv, tau))
