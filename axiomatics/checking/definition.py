"""What an axiom is: a function that judges one instance, and leaves "for all" to the engine."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass
from typing import Literal, TypeVar

from axiomatics.errors import OutOfBounds, PluginError
from axiomatics.model import Ballot, Election, Outcome, Profile, Ranking, Votes
from axiomatics.model.ballot import show_set

Option = TypeVar("Option")
Selector = Callable[[Profile, Votes], Outcome]
"""A rule as an axiom gets it: it returns a set."""


@dataclass(frozen=True)
class Violation:
    """What an axiom returns when the rule breaks it: one sentence on what broke."""

    reason: str


class PremiseUnmet(BaseException):
    """Ends the run of an instance about which the axiom says nothing."""


class Pick(ABC):
    """The quantifiers. Each method stands for "for every …" and returns one such thing."""

    @abstractmethod
    def one_of(self, options: Iterable[Option]) -> Option:
        """For every one of these options."""

    @abstractmethod
    def voter(self, profile: Profile) -> Ballot:
        """For every voter of this profile."""

    @abstractmethod
    def group(self, profile: Profile) -> tuple[Ballot, int]:
        """For every group of one or more voters with the same ballot: that ballot, and how many."""

    @abstractmethod
    def ballot(self) -> Ballot:
        """For every ballot that a voter could cast."""

    @abstractmethod
    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        """For every allowed ballot among `changes(ballot.ranking)`."""

    @abstractmethod
    def threshold(self, at_least: Votes = 1) -> Votes:
        """For every threshold from `at_least` up to the number of voters."""

    @abstractmethod
    def second_election(self) -> Election:
        """For every other profile on the same parties, with its threshold."""

    def assume(self, premise: object) -> None:
        """The axiom speaks only of instances in which this is true."""
        if not premise:
            raise PremiseUnmet


Predicate = Callable[[Selector, Profile, Votes, Pick], Violation | None]
Premise = Callable[[Selector, Profile, Votes, Pick], bool]
Written = TypeVar("Written", bound=Predicate)


@dataclass(frozen=True)
class Traits:
    where: Premise | None = None
    elections: Literal[1, 2] = 1
    cloned: bool = False


_PLAIN = Traits()


def axiom(
    *, where: Premise | None = None, elections: Literal[1, 2] = 1, cloned: bool = False
) -> Callable[[Written], Written]:
    """Say more about an axiom than its function does. Most axioms need none of this.

    `where` limits it to the elections on which that function is true for all its picks.
    `elections=2` allows `pick.second_election()`. `cloned` has the random search draw profiles
    with a pair of clones.
    """

    def mark(predicate: Written) -> Written:
        vars(predicate)["traits"] = Traits(where, elections, cloned)
        return predicate

    return mark


@dataclass(frozen=True)
class Axiom:
    name: str
    predicate: Predicate

    @property
    def traits(self) -> Traits:
        return getattr(self.predicate, "traits", _PLAIN)

    @property
    def summary(self) -> str:
        return (self.predicate.__doc__ or "").strip().partition("\n")[0]

    @property
    def vacuity(self) -> "Axiom":
        """The claim that this axiom's premise is never met."""

        def never_met(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation:
            self.judge(rule, profile, tau, pick)
            return Violation("The premise is met.")

        vars(never_met)["traits"] = self.traits
        return Axiom(self.name, never_met)

    def judge(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        try:
            result: object = self.predicate(rule, profile, tau, pick)
        except OutOfBounds:
            raise PremiseUnmet from None
        if result is None or isinstance(result, Violation):
            return result
        raise PluginError(
            f"axiom {self.name} must return a Violation or None, not {type(result).__name__}"
        )

    def in_scope(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
        """The `where` premise, for one set of its picks."""
        where = self.traits.where
        try:
            result: object = where(rule, profile, tau, pick) if where else True
        except OutOfBounds:
            return False
        if isinstance(result, bool):
            return result
        raise PluginError(f"the premise of axiom {self.name} must return True or False")


NO_SECOND_ELECTION = "pick.second_election() needs @axiom(elections=2) above the axiom"
MOST_OPTIONS = 100_000


def label(option: object) -> str:
    """How an option is written in a saved witness."""
    if isinstance(option, Set):
        return show_set(map(label, option))
    if isinstance(option, tuple | list):
        return f"({', '.join(map(label, option))})"
    return str(getattr(option, "__name__", option))


def in_fixed_order(options: Iterable[Option]) -> Iterable[Option]:
    return sorted(options, key=label) if isinstance(options, Set) else options
