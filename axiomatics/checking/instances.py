"""Running an axiom on one concrete case: once for each combination of its picks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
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
Kind = Literal["option", "voter", "group", "ballot", "threshold", "fork"]


class Choice(NamedTuple):
    """What one pick returned: an option's label, a ranking, a group's size or a threshold."""

    kind: Kind
    value: str | Ranking | Votes


class _Option(NamedTuple):
    position: int
    value: Any
    label: str | None
    """The label from before the axiom could mutate the option, or None if all are immutable."""


def _is_immutable(option: object) -> bool:
    if type(option) in (tuple, frozenset):
        return all(map(_is_immutable, option))  # type: ignore[call-overload]
    return type(option) in (str, int, bool, Fraction, float, NoneType)


class IntractableError(InputError):
    """A pick ranges over too many values to enumerate."""


class Walk(Pick, Generic[Result]):
    """A depth-first enumeration of picks: it reruns a function once for each combination.

    `pinned` fixes the values of the first picks of each kind. A run ends if its pinned value is
    not among the options.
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
        """Yield the result of each run that met its premises."""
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
        """Return the picks of the run that just ended."""
        return tuple(map(_choice, self._kinds, self._picked))

    def one_of(self, options: Iterable[Option]) -> Option:
        if self._depth < len(self._picked) and self._picked[self._depth].label is None:
            return self._choose("option", list).value
        # The axiom may mutate the option that it picked, so each run lists the options anew.
        offered = listed(in_fixed_order(options))
        is_immutable = all(map(_is_immutable, offered))
        picked = self._choose(
            "option",
            lambda: [
                _Option(position, option, None if is_immutable else label(option))
                for position, option in enumerate(offered)
            ],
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


class ForkingWalk(Walk[Result]):
    """A walk for an unknown rule, which calls `fork` to try each outcome that it could select.

    Listing a pick's options may itself call the rule, so they are listed on every run.
    """

    def fork(self, answers: Sequence[Option]) -> Option:
        return answers[self._choose("fork", lambda: range(len(answers)))]

    def one_of(self, options: Iterable[Option]) -> Option:
        return self.fork(listed(in_fixed_order(options)))

    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        offered = listed(changes(ballot.ranking))
        return super().change(ballot, lambda _: offered)


def _choice(kind: Kind, picked: Any) -> Choice:
    if kind == "option":
        return Choice(kind, picked.label or label(picked.value))
    return Choice(kind, picked.ranking if kind in ("voter", "ballot") else picked)


def listed(options: Iterable[Option]) -> list[Option]:
    """Return the options as a list, and refuse more than `MOST_OPTIONS` of them."""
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
    """A violation, with the case and the picks that produce it."""

    case: Case
    choices: tuple[Choice, ...]
    violation: Violation


@dataclass
class Examiner:
    """A checker that runs an axiom on a rule as ordinary Python, one case at a time."""

    rule: Selector
    axiom: Axiom
    domain: Domain
    tick: Callable[[], None] = lambda: None
    """Called before each instance; it may raise to stop the search."""
    premise_met: bool = False
    """Whether some run has met the axiom's premise. Pass True if that need not be found out."""

    def findings(
        self, case: Case, pinned: Sequence[Choice] = (), *, in_scope: bool = False
    ) -> Iterator[Finding]:
        """Yield a finding for each combination of picks on which the rule breaks the axiom.

        With `in_scope`, the caller has already found the `where` premise true on this case.
        """
        rule = _remembering(self.rule)
        in_scope = in_scope or not self.axiom.traits.where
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
        """Return picks on which the axiom's `where` premise is false, or None if it holds."""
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
                raise _axiom_crash(self.axiom, case, error) from None

        return Walk(run, case, self.domain, pinned)


@contextmanager
def blaming(axiom: Axiom, case: Case) -> Iterator[None]:
    """Turn an exception in the block into an error that names the axiom and the case."""
    try:
        yield
    except (PluginError, IntractableError):
        raise
    except (Exception, SystemExit) as error:
        raise _axiom_crash(axiom, case, error) from None


def _axiom_crash(axiom: Axiom, case: Case, error: BaseException) -> PluginError:
    ballots = ", ".join(islice(str(case.profile).splitlines(), 12))
    return PluginError(
        f"axiom {axiom.name} raised {describe_error(error)}\n"
        f"with τ = {case.tau} and the ballots {ballots}"
    )


def _remembering(rule: Selector) -> Selector:
    """Wrap the rule in a small cache, because an axiom asks about one election many times."""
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
