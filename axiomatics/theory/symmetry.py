"""Renaming the parties, so that one election can stand for all that differ only in names."""

from collections.abc import Iterable

from axiomatics.axioms.catalogue import is_built_in_axiom
from axiomatics.checking.definition import Axiom
from axiomatics.model import Party, Profile
from axiomatics.model.domain import party_names


def ignore_names(axioms: Iterable[Axiom]) -> bool:
    """Return whether a rule is known to keep these axioms when the parties are renamed."""
    return all(map(is_built_in_axiom, axioms))


def standard_names(profile: Profile) -> dict[Party, Party]:
    """Rename the parties a, b, c, … by how often they come first, then second, and so on."""
    places = {party: [0] * len(profile.parties) for party in profile.parties}
    for ranking, count in profile.items():
        for place, party in enumerate(ranking):
            places[party][place] += int(count)
    by_strength = sorted(profile.parties, key=places.__getitem__, reverse=True)
    return dict(zip(by_strength, party_names(len(by_strength)), strict=True))


def is_standard(profile: Profile) -> bool:
    return all(old == new for old, new in standard_names(profile).items())


def renamed(profile: Profile, names: dict[Party, Party]) -> Profile:
    ballots = [([names[party] for party in ranking], count) for ranking, count in profile.items()]
    return Profile(ballots, sorted(names.values()))
