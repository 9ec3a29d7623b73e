def direct_winners_then_one_by_mentions(profile, tau):
    """Select the parties that at least τ voters rank first. If nobody is selected, take the best
    party that fits, by the number of ballots that rank it.
    """
    first = profile.scores(profile.parties)
    selected = {party for party in profile.parties if first[party] >= tau}
    fitting = [party for party in profile.parties if profile.is_feasible({party}, tau)]
    if fitting and not selected:
        selected = {max(fitting, key=lambda party: profile.represented({party}))}
    return selected
