"""A voting method of the package pref_voting, as a rule that selects at most one party."""

import random
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from types import CodeType, FunctionType, ModuleType
from typing import Any

from axiomatics.errors import PluginError
from axiomatics.model.ballot import Ranking, show_ranking
from axiomatics.model.profile import Outcome, Profile, Votes

CONVENTIONS = (
    "Of the winners of {}, the earliest party is selected, if τ voters rank it. "
    "Ties within its count are the method's own. {}."
)
_RANDOM = {"random", "secrets", "urandom", "default_rng"}
_NO_VERDICT = "at random, so it has no one outcome for an election"


@dataclass(frozen=True)
class MethodRule:
    """A rule that selects the method's earliest winner, if at least τ voters rank that party."""

    method: Any
    keywords: tuple[tuple[str, Any], ...] = ()

    @property
    def name(self) -> str:
        return f"pref_voting's {self.method.name or self.method.__name__}"

    @property
    def input_types(self) -> set[str]:
        """The kinds of election that the method declares. By default, complete rankings only."""
        return {each.name for each in self.method.input_types or ()} or {"PROFILE"}

    @property
    def takes_truncated(self) -> bool:
        return bool(self.input_types & {"PROFILE_WITH_TIES", "TRUNCATED_LINEAR_PROFILE"})

    @property
    def conventions(self) -> str:
        """The sentences that say how an election reaches the method, and what is selected."""
        truncated = "On a truncated ballot, each ranked party beats each unranked one"
        ballots = truncated if self.takes_truncated else "It takes no truncated ballots"
        return CONVENTIONS.format(self.name, ballots)

    def __call__(self, profile: Profile, tau: Votes) -> Outcome:
        from pref_voting.profiles import Profile as CompleteProfile

        parties, name = profile.parties, self.name
        ballots = {ranking: count for ranking, count in profile.items() if ranking}
        short = [ranking for ranking in ballots if len(ranking) < len(parties)]
        if short and not self.takes_truncated:
            raise PluginError(
                f"{name} takes only complete rankings, and the ballot {show_ranking(short[0])} "
                "leaves a party out. Where ballots are generated, give --full-rankings"
            )
        if any(count.denominator != 1 for count in ballots.values()):
            raise PluginError(f"{name} takes whole voters, and these ballots have weights")
        # Some methods fail on a single candidate, and most on an election without voters.
        winners = list(range(len(parties)))
        if ballots and len(parties) > 1:
            if short or "PROFILE" not in self.input_types:
                election = with_ties(parties, ballots)
            else:
                rankings = [list(map(parties.index, each)) for each in ballots]
                election = CompleteProfile(rankings, list(map(int, ballots.values())))
            before = _generator_states()
            winners = self.method(election, **dict(self.keywords))
            if _generator_states() != before:
                raise PluginError(f"{name} draws {_NO_VERDICT}")
        selected = frozenset(parties[number] for number in sorted(winners)[:1])
        return selected if profile.represented(selected) >= tau else frozenset()


def with_ties(parties: Ranking, ballots: Mapping[Ranking, Votes]) -> Any:
    """Return a `ProfileWithTies` of pref_voting, in which candidate i is `parties[i]`."""
    from pref_voting.profiles_with_ties import ProfileWithTies

    converted = ProfileWithTies(
        [{parties.index(party): rank for rank, party in enumerate(each, 1)} for each in ballots],
        rcounts=list(ballots.values()),
        candidates=list(range(len(parties))),
        cmap=dict(enumerate(parties)),
    )
    # As in our model, a ranked party beats an unranked one.
    converted.use_extended_strict_preference()
    return converted


def pref_voting_class(given: object) -> str | None:
    """Return the name of the class of pref_voting that this is an instance of, if there is one."""
    kinds = type(given).__mro__
    return next((k.__name__ for k in kinds if k.__module__.startswith("pref_voting.")), None)


def as_rule(name: str, function: Any) -> Any:
    """Return a `MethodRule` for a method of pref_voting, or a `partial` of one. Others stay."""
    is_partial = isinstance(function, partial) and not function.args
    method, keywords = (function.func, function.keywords) if is_partial else (function, {})
    if not (kind := pref_voting_class(method)):
        return function
    if kind != "VotingMethod":
        raise PluginError(f"rule {name} is a {kind}, and only a VotingMethod returns winners")
    if any(_RANDOM.intersection(each.split(".")) for each in _names_used(method, set())):
        raise PluginError(f"rule {name} can draw {_NO_VERDICT}")
    rule = MethodRule(method, tuple(keywords.items()))
    if not (rule.takes_truncated or "PROFILE" in rule.input_types):
        raise PluginError(f"rule {name} takes only graphs; add PROFILE to its input_types")
    if method.__module__.startswith("pref_voting."):
        # Numba compiles at the first call. Forked workers inherit that, and spend no time on it.
        with suppress(Exception):
            rule(Profile.parse("1: a > b > c, 1: b > c > a, 1: c > a > b, 1: a > c > b"), 1)
    return rule


def calls_pref_voting(rule: object) -> bool:
    """Return whether a rule of the user's own, which has been run, refers to that package."""
    names = _names_used(rule, set()) if "pref_voting" in sys.modules else ()
    return any(each.partition(".")[0] == "pref_voting" for each in names)


def _names_used(code: Any, seen: set[int], scope: Mapping[str, Any] | None = None) -> Iterator[str]:
    """Yield the names in a method and in the functions that it calls, and their modules."""
    if id(code) in seen:
        return
    seen.add(id(code))
    if isinstance(code, CodeType):
        yield from code.co_names
        for each in (*code.co_consts, *map((scope or {}).get, code.co_names)):
            yield from _names_used(each, seen, scope)
    elif pref_voting_class(code):
        yield "pref_voting"
        yield from _names_used(getattr(code, "__wrapped__", None), seen)
    elif isinstance(code, ModuleType):
        yield code.__name__
    elif isinstance(code, partial):
        yield from _names_used(code.func, seen)
    elif isinstance(code, FunctionType):
        file = code.__code__.co_filename
        if "pref_voting" in file or not file.startswith((sys.prefix, sys.base_prefix)):
            yield from _names_used(code.__code__, seen, code.__globals__)
            for cell in code.__closure__ or ():
                with suppress(ValueError):  # A variable may have no value yet.
                    yield from _names_used(cell.cell_contents, seen)
    else:
        yield type(getattr(code, "__self__", code)).__module__
        yield from _names_used(vars(type(code)).get("__call__"), seen)


def _generator_states() -> object:
    from numpy.random import get_state

    state: Any = get_state()
    return random.getstate(), state[1].tobytes(), state[2:]
