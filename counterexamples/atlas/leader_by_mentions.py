def leader_by_mentions(profile, tau):
    """Select the best party by the number of ballots that rank it, if it is feasible alone."""
    best = max(profile.parties, key=lambda party: profile.represented({party}))
    return {best} if profile.is_feasible({best}, tau) else set()
