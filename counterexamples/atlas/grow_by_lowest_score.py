def grow_by_lowest_score(profile, tau):
    """Start with nobody. While some party keeps the set feasible, add the one that keeps the
    lowest score highest.
    """
    selected = set()
    while True:
        others = [party for party in profile.parties if party not in selected]
        fitting = [party for party in others if profile.is_feasible(selected | {party}, tau)]
        if not fitting:
            break
        best = max(fitting, key=lambda party: min(profile.scores(selected | {party}).values()))
        selected |= {best}
    return selected
