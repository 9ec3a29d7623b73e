def nobody(profile, tau):
    """Select nobody."""
    return set()
