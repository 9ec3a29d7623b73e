"""Support for exempt parties, which are selected whatever their score, under any rule."""

from collections.abc import Iterable

from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import as_tuple
from axiomatics.errors import InputError, unknown_name
from axiomatics.model import Party, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.model.rounds import Explanation, explain


def exempt_parties(names: Iterable[str], parties: tuple[Party, ...]) -> tuple[Party, ...]:
    """Return the named parties in tie-break order. Letter case matters only between namesakes."""
    meant = set()
    for name in as_tuple(names):
        alike = [p for p in parties if clean_name(p).casefold() == clean_name(name).casefold()]
        if name not in parties and len(alike) != 1:
            raise unknown_name("party", name, parties)
        meant.add(name if name in parties else alike[0])
    return tuple(party for party in parties if party in meant)


def run_with_exemptions(
    rule: NamedRule, profile: Profile, tau: Votes, exempt: tuple[Party, ...]
) -> tuple[Profile, Explanation]:
    """Run the rule so that it selects the exempt parties. Return the profile used, and the count.

    Each exempt party gets τ extra ballots that rank it alone, so it passes in any set. If the rule
    still leaves it out, as MaxR can, it gets more extra ballots than there are real ones.
    """
    if not exempt:
        return profile, explain(rule, profile, tau)
    for extra in (tau, tau + profile.voters + 1):
        padded = profile + Profile([((party,), extra) for party in exempt], profile.parties)
        count = explain(rule, padded, tau)
        if count.outcome.issuperset(exempt):
            return padded, count
    left_out = next(party for party in exempt if party not in count.outcome)
    raise InputError(
        f"rule {rule.name} cannot exempt {left_out!r}: it leaves the party out at any score"
    )
