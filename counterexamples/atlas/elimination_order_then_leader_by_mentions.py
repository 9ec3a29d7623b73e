def elimination_order_then_leader_by_mentions(profile, tau):
    """Break ties for the party that lasts longer when the weakest is eliminated again and again.
    Select the best party by the number of ballots that rank it, if it is feasible alone.
    """
    remaining, order = list(profile.parties), []
    while remaining:
        scores = profile.scores(remaining)
        order.insert(0, min(reversed(remaining), key=lambda party: scores[party]))
        remaining.remove(order[0])
    profile = profile.reorder(order)
    best = max(profile.parties, key=lambda party: profile.represented({party}))
    return {best} if profile.is_feasible({best}, tau) else set()
