"""Parties that are selected whatever their score, under any rule."""

from collections.abc import Iterable

from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import several
from axiomatics.errors import InputError, unknown_name
from axiomatics.model import Party, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.model.rounds import Explanation, explain


def exempt_parties(names: Iterable[str], parties: tuple[Party, ...]) -> tuple[Party, ...]:
    """The parties meant, in tie-break order. Letter case matters only between namesakes."""
    meant = set()
    for name in several(names):
        alike = [p for p in parties if clean_name(p).casefold() == clean_name(name).casefold()]
        if name not in parties and len(alike) != 1:
            raise unknown_name("party", name, parties)
        meant.add(name if name in parties else alike[0])
    return tuple(party for party in parties if party in meant)


def run_with_exemptions(
    rule: NamedRule, profile: Profile, tau: Votes, exempt: tuple[Party, ...]
) -> tuple[Profile, Explanation]:
    """The profile that the rule was given, and its count.

    Each exempt party is lent τ ballots that rank it alone, so that it passes in any company. A rule
    that still prefers to leave it out, as MaxR can, must then give up more than all real votes.
    """
    if not exempt:
        return profile, explain(rule, profile, tau)
    for loan in (tau, tau + profile.voters + 1):
        lent = profile + Profile([((party,), loan) for party in exempt], profile.parties)
        count = explain(rule, lent, tau)
        if count.outcome.issuperset(exempt):
            return lent, count
    left_out = next(party for party in exempt if party not in count.outcome)
    raise InputError(
        f"rule {rule.name} cannot exempt {left_out!r}: it leaves the party out at any score"
    )
