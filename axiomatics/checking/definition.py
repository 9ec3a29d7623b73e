"""What an axiom is: a function that judges one instance, and leaves "for all" to the engine."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass
from typing import Literal, TypeVar

from axiomatics.errors import OutOfBounds, PluginError
from axiomatics.model import Ballot, Election, Outcome, Profile, Ranking, Votes
from axiomatics.model.ballot import show_set
from axiomatics.model.hints import API

Option = TypeVar("Option")
Selector = Callable[[Profile, Votes], Outcome]
"""A rule as an axiom receives it, wrapped so that it always returns a frozenset."""


@dataclass(frozen=True)
class Violation:
    """What an axiom returns when the rule breaks it.

    Args:
        reason: One sentence on what went wrong. It is shown with the counterexample.
    """

    reason: str


class PremiseUnmet(BaseException):
    """Raised to end a run of an axiom whose premise is false, so that it demands nothing."""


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


API["pick"] = Pick
Predicate = Callable[[Selector, Profile, Votes, Pick], Violation | None]
Premise = Callable[[Selector, Profile, Votes, Pick], bool]
Written = TypeVar("Written", bound=Predicate)


@dataclass(frozen=True)
class Traits:
    """The options that the `axiom` decorator attached to a function."""

    where: Premise | None = None
    elections: Literal[1, 2] = 1
    cloned: bool = False


_PLAIN = Traits()


def axiom(
    *, where: Premise | None = None, elections: Literal[1, 2] = 1, cloned: bool = False
) -> Callable[[Written], Written]:
    """Declare what an axiom's function cannot say itself. Most axioms need no decorator.

    Args:
        where: A premise with the axiom's own parameters. The axiom applies only to elections on
            which it returns True for all its picks.
        elections: 2 allows `pick.second_election()`.
        cloned: Whether the random search should draw profiles with a pair of clones.

    Returns:
        A decorator that marks the function and returns it.
    """

    def mark(predicate: Written) -> Written:
        vars(predicate)["traits"] = Traits(where, elections, cloned)
        return predicate

    return mark


@dataclass(frozen=True)
class Axiom:
    """An axiom's function, with the name that it is reported under."""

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
        """Return an axiom that is violated exactly where this one's premise is met."""

        def never_met(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation:
            self.judge(rule, profile, tau, pick)
            return Violation("The premise is met.")

        vars(never_met)["traits"] = self.traits
        return Axiom(self.name, never_met)

    def judge(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        """Run the axiom for one combination of picks, without its `where` premise."""
        try:
            result: object = self.predicate(rule, profile, tau, pick)
        except OutOfBounds:
            raise PremiseUnmet from None
        if result is None or isinstance(result, Violation):
            return result
        raise PluginError(
            f"axiom {self.name} must return a Violation or None, not {type(result).__name__}. "
            'Return Violation("what went wrong") where it fails, and None where it holds'
        )

    def in_scope(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
        """Evaluate the `where` premise for one combination of its picks."""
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
    """Return the text that stands for an option in a saved witness."""
    if isinstance(option, Set):
        return show_set(map(label, option))
    if isinstance(option, tuple | list):
        return f"({', '.join(map(label, option))})"
    return str(getattr(option, "__name__", option))


def in_fixed_order(options: Iterable[Option]) -> Iterable[Option]:
    """Sort a set of options, whose order would otherwise differ from run to run."""
    return sorted(options, key=label) if isinstance(options, Set) else options
