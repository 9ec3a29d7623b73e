def infeasible(profile, tau):
    return profile.parties


def interrupted(profile, tau):
    raise KeyboardInterrupt
