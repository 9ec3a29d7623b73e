"""The step that turns DO, STV and GP into their `+` variants."""

from axiomatics.model.profile import Outcome, Profile, Votes


def serve_unrepresented(profile: Profile, tau: Votes, selected: Outcome) -> Outcome:
    """Add a party that `tau` unrepresented voters rank, drop those now below `tau`, and repeat.

    The party that the most unrepresented voters rank goes first; of equals, the earlier one.
    """
    while outside := [party for party in profile.parties if party not in selected]:
        represented = profile.represented(selected)
        gain = {party: profile.represented(selected | {party}) - represented for party in outside}
        newcomer = max(outside, key=lambda party: gain[party])
        if gain[newcomer] < tau:
            break
        scores = profile.scores(selected | {newcomer})
        selected = frozenset(party for party, score in scores.items() if score >= tau)
    return selected
