def thriftiest_set(profile, tau):
    """Select the feasible set with the most represented voters, less τ for each party."""
    return profile.best_feasible(
        tau,
        key=lambda _, parties: profile.represented(parties) - tau * len(parties),
    )
