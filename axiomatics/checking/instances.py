"""Running an axiom on one concrete case: once for each combination of its picks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import islice
from math import ceil, floor
from types import NoneType
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from axiomatics.checking.case import Case
from axiomatics.checking.definition import (
    MOST_OPTIONS,
    NO_SECOND_ELECTION,
    Axiom,
    Option,
    Pick,
    PremiseUnmet,
    Selector,
    Violation,
    in_fixed_order,
    label,
)
from axiomatics.errors import InputError, PluginError
from axiomatics.model import Ballot, Election, Profile, Ranking, Votes
from axiomatics.model.checked import describe_error
from axiomatics.model.domain import Domain

_FEW_PARTIES = 4
Result = TypeVar("Result")
Kind = Literal["option", "voter", "group", "ballot", "threshold"]


class Choice(NamedTuple):
    """One pick: an option's label, a ranking, a group's size or a threshold."""

    kind: Kind
    value: str | Ranking | Votes


class _Option(NamedTuple):
    position: int
    value: Any
    label: str | None
    """As it was before any run. None if no run can change any of the options."""


def _is_fixed(option: object) -> bool:
    if type(option) in (tuple, frozenset):
        return all(map(_is_fixed, option))  # type: ignore[call-overload]
    return type(option) in (str, int, bool, Fraction, float, NoneType)


class IntractableError(InputError):
    """A quantifier ranges over too much to go through."""


class Walk(Pick, Generic[Result]):
    """Runs a function again and again until it has seen every combination of picks.

    The first picks of each kind can be `pinned`; a pin that is not on offer ends the run.
    """

    def __init__(
        self,
        function: Callable[[Pick], Result],
        case: Case,
        domain: Domain,
        pinned: Sequence[Choice] = (),
    ) -> None:
        self._function, self._case, self._domain, self._pinned = function, case, domain, pinned
        self._kinds: list[Kind] = []
        self._picked: list[Any] = []
        self._untried: list[Iterator[Any]] = []
        self._depth = 0

    def __iter__(self) -> Iterator[Result]:
        """The result of each run that met its premises."""
        while True:
            self._depth = 0
            try:
                result = self._function(self)
            except PremiseUnmet:
                pass
            else:
                yield result
            if not self._advance():
                return

    @property
    def choices(self) -> tuple[Choice, ...]:
        """The picks of the run that just ended."""
        return tuple(map(_choice, self._kinds, self._picked))

    def one_of(self, options: Iterable[Option]) -> Option:
        if self._depth < len(self._picked) and self._picked[self._depth].label is None:
            return self._choose("option", list).value
        # The axiom may change what it has picked, so each run gets its own.
        offered = listed(in_fixed_order(options))
        is_fixed = all(map(_is_fixed, offered))
        picked = self._choose(
            "option",
            lambda: [_Option(n, o, None if is_fixed else label(o)) for n, o in enumerate(offered)],
        )
        if picked.position >= len(offered):
            raise PluginError(
                "an axiom offered other options for the same picks, so it keeps state"
            )
        return offered[picked.position]

    def voter(self, profile: Profile) -> Ballot:
        def voters() -> list[Ballot]:
            _require_whole(profile)
            return [Ballot(ranking) for ranking, _ in profile.items()]

        return self._choose("voter", voters)

    def group(self, profile: Profile) -> tuple[Ballot, int]:
        voter = self.voter(profile)
        return voter, self._choose(
            "group", lambda: range(1, int(dict(profile.items())[voter.ranking]) + 1)
        )

    def ballot(self) -> Ballot:
        return self._choose("ballot", lambda: _ballots(self._domain, self._case.profile.parties))

    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        def allowed() -> list[Ballot]:
            parties = self._case.profile.parties
            rankings = listed(map(tuple, changes(ballot.ranking)))
            return [Ballot(each) for each in rankings if self._domain.allows(each, parties)]

        return self._choose("ballot", allowed)

    def threshold(self, at_least: Votes = 1) -> Votes:
        def thresholds() -> range:
            _require_whole(self._case.profile)
            allowed = self._domain.thresholds(floor(self._case.profile.voters))
            return range(max(allowed.start, ceil(at_least)), allowed.stop)

        return self._choose("threshold", thresholds)

    def second_election(self) -> Election:
        if self._case.second is None:
            raise PluginError(NO_SECOND_ELECTION)
        return self._case.second

    def _choose(self, kind: Kind, options: Callable[[], Sequence[Option]]) -> Option:
        if self._depth == len(self._picked):
            untried = iter(self._narrowed(kind, options()))
            for first in untried:
                self._kinds.append(kind)
                self._picked.append(first)
                self._untried.append(untried)
                break
            else:
                raise PremiseUnmet
        self._depth += 1
        picked: Option = self._picked[self._depth - 1]
        return picked

    def _narrowed(self, kind: Kind, options: Sequence[Any]) -> Sequence[Any]:
        pins = [choice for choice in self._pinned if choice.kind == kind]
        for pin in pins[self._kinds.count(kind) :]:
            if isinstance(options, range):
                return [pin.value] if pin.value in options else []
            return [option for option in options if _choice(kind, option) == pin]
        return options

    def _advance(self) -> bool:
        while self._untried:
            for following in self._untried[-1]:
                self._picked[-1] = following
                return True
            del self._kinds[-1], self._picked[-1], self._untried[-1]
        return False


def _choice(kind: Kind, picked: Any) -> Choice:
    if kind == "option":
        return Choice(kind, picked.label or label(picked.value))
    return Choice(kind, picked if kind in ("group", "threshold") else picked.ranking)


def listed(options: Iterable[Option]) -> list[Option]:
    first = list(islice(options, MOST_OPTIONS + 1))
    if len(first) > MOST_OPTIONS:
        raise IntractableError(f"the axiom ranges over more than {MOST_OPTIONS:,} options")
    return first


@cache
def _ballots(domain: Domain, parties: Ranking) -> list[Ballot]:
    if domain.ballot_types(len(parties)) > MOST_OPTIONS:
        raise IntractableError(f"a voter could cast more than {MOST_OPTIONS:,} different ballots")
    return [Ballot(ranking) for ranking in domain.ballots(parties)]


def _require_whole(profile: Profile) -> None:
    if any(count.denominator != 1 for _, count in profile.items()):
        raise IntractableError("the axiom needs whole voters, and these ballots have weights")


class Finding(NamedTuple):
    case: Case
    choices: tuple[Choice, ...]
    violation: Violation


@dataclass
class Examiner:
    """Holds the plain rule against the plain axiom, a case at a time."""

    rule: Selector
    axiom: Axiom
    domain: Domain
    tick: Callable[[], None] = lambda: None
    """Called before each instance; it may raise to stop the search."""
    premise_met: bool = False

    def findings(self, case: Case, pinned: Sequence[Choice] = ()) -> Iterator[Finding]:
        """Every way in which the rule breaks the axiom on this case."""
        rule = _remembering(self.rule)
        in_scope = None if self.axiom.traits.where else True
        walk = self._walk(self.axiom.judge, rule, case, pinned)
        for violation in walk:
            if violation is None and self.premise_met:
                continue
            # The `where` premise costs more than the axiom, so it is tested only when it matters.
            if not (in_scope or self._excluding(rule, case) is None):
                return
            in_scope = self.premise_met = True
            if violation:
                yield Finding(case, walk.choices, violation)

    def excluding_choices(
        self, case: Case, pinned: Sequence[Choice] = ()
    ) -> tuple[Choice, ...] | None:
        """Picks on which the axiom's `where` premise is false, if there are any."""
        return self._excluding(_remembering(self.rule), case, pinned)

    def _excluding(
        self, rule: Selector, case: Case, pinned: Sequence[Choice] = ()
    ) -> tuple[Choice, ...] | None:
        walk = self._walk(self.axiom.in_scope, rule, case, pinned)
        return next((walk.choices for holds in walk if not holds), None)

    def _walk(
        self,
        judge: Callable[[Selector, Profile, Votes, Pick], Result],
        rule: Selector,
        case: Case,
        pinned: Sequence[Choice] = (),
    ) -> Walk[Result]:
        def run(pick: Pick) -> Result:
            self.tick()
            try:
                return judge(rule, case.profile, case.tau, pick)
            except (PluginError, IntractableError):
                raise
            except (Exception, SystemExit) as error:
                raise axiom_crash(self.axiom, case, error) from None

        return Walk(run, case, self.domain, pinned)


def axiom_crash(axiom: Axiom, case: Case, error: BaseException) -> PluginError:
    ballots = ", ".join(islice(str(case.profile).splitlines(), 12))
    return PluginError(
        f"axiom {axiom.name} raised {describe_error(error)}\n"
        f"with τ = {case.tau} and the ballots {ballots}"
    )


def _remembering(rule: Selector) -> Selector:
    """The rule, run once for each election that an axiom keeps asking about."""
    recent: dict[tuple[object, Votes], tuple[Profile, frozenset[str]]] = {}

    def remembered(profile: Profile, tau: Votes) -> frozenset[str]:
        is_small = type(profile) is Profile and len(profile.parties) <= _FEW_PARTIES
        key = profile if is_small else id(profile), tau
        entry = recent.pop(key, None) or (profile, rule(profile, tau))
        recent[key] = entry
        if len(recent) > (256 if is_small else 4):
            del recent[next(iter(recent))]
        return entry[1]

    return remembered
