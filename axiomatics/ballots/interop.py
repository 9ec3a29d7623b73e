"""Conversions between profiles and the objects of pref_voting and preflibtools."""

import importlib
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import groupby
from types import ModuleType
from typing import Any

from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.writing import ballots_text
from axiomatics.errors import InputError
from axiomatics.model import Profile, Votes
from axiomatics.model.notation import exact_count
from axiomatics.model.voting_methods import with_ties


def to_pref_voting(profile: Profile | BallotFile) -> Any:
    """Convert a profile, or what `read_ballots` returns, for pref_voting.

    Returns:
        A `ProfileWithTies` in which candidate i is `profile.parties[i]`, named so in `cmap`.

    Raises:
        InputError: pref_voting is not installed, or the argument is no profile.
    """
    given = BallotFile.of(profile)
    _import_library("pref_voting")
    return with_ties(given.profile.parties, given.counts())


def from_pref_voting(profile: Any) -> BallotFile:
    """Convert a `Profile` or a `ProfileWithTies` of pref_voting.

    Returns:
        What `read_ballots` returns. Ties and blank ballots are treated as in files.

    Raises:
        InputError: The argument is no such object, or has an unknown candidate or a bad count.
    """
    if not hasattr(profile, "rankings_counts"):
        raise InputError(f"expected a profile of pref_voting, not {type(profile).__name__}")
    rankings, counts = profile.rankings_counts
    names = {each: profile.cmap.get(each, each) for each in profile.candidates}
    return _build_ballots(names, zip(map(_tied_groups, rankings), counts, strict=True))


def to_preflibtools(profile: Profile | BallotFile) -> Any:
    """Convert a profile, or what `read_ballots` returns, for preflibtools.

    Returns:
        An `OrdinalInstance` in which alternative i + 1 is `profile.parties[i]`.

    Raises:
        InputError: preflibtools is not installed, or the ballots have fractional weights.
    """
    instance = _import_library("preflibtools.instances").OrdinalInstance()
    instance.parse_str(ballots_text(profile, "preflib"), "soi")
    if BallotFile.of(profile).counts().get(()):
        warnings.warn("preflibtools fails on blank ballots, so they are left out.", stacklevel=2)
    return instance


def from_preflibtools(instance: Any) -> BallotFile:
    """Convert an `OrdinalInstance` of preflibtools.

    Returns:
        What `read_ballots` returns. Ties and blank ballots are treated as in files.

    Raises:
        InputError: The argument is no such object, or has lost the count of a repeated order.
    """
    if not hasattr(instance, "orders"):
        raise InputError(f"expected an OrdinalInstance, not {type(instance).__name__}")
    if len(set(instance.orders)) < len(instance.orders):
        raise InputError(
            "preflibtools kept only the last count of an order that its file lists twice: "
            "parse it with autocorrect=True, or use read_ballots"
        )
    names = dict(sorted(instance.alternatives_name.items()))
    return _build_ballots(names, instance.multiplicity.items())


def _tied_groups(ranking: Any) -> list[list[Any]]:
    if not hasattr(ranking, "rmap"):
        return [[candidate] for candidate in ranking]
    ranks = {each: rank for each, rank in ranking.rmap.items() if rank is not None}
    return [list(tied) for _, tied in groupby(sorted(ranks, key=ranks.__getitem__), ranks.get)]


def _build_ballots(
    names: Mapping[Any, object], ballots: Iterable[tuple[Iterable[Iterable[Any]], object]]
) -> BallotFile:
    builder = ProfileBuilder(unit="ranking")
    parties = {candidate: builder.declare(str(name)) for candidate, name in names.items()}
    for number, (levels, count) in enumerate(ballots, 1):
        try:
            places = [tuple(parties[candidate] for candidate in level) for level in levels]
        except KeyError as error:
            raise InputError(f"ranking {number} has the unknown candidate {error}") from None
        builder.add_places(places, _exact(count), number)
    return builder.build()


def _exact(count: object) -> Votes:
    """Return the count as an exact number. A float counts as the decimal that it prints as."""
    try:
        return exact_count(Fraction(str(count)))
    except ValueError:
        raise InputError(f"{count} is not a count") from None


def _import_library(module: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise InputError(f"this needs {package}: pip install {package}") from None
