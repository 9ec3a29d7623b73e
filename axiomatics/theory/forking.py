"""Running an axiom on a rule that is not known yet: once for each answer that it could give."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from axiomatics.axioms import Axiom
from axiomatics.axioms.case import Case
from axiomatics.axioms.definition import MOST_OPTIONS, Option, in_fixed_order
from axiomatics.axioms.instances import IntractableError, Result, Walk
from axiomatics.errors import PluginError
from axiomatics.model import Ballot, Election, Outcome, Party, Ranking
from axiomatics.model.checked import describe_error


class ForkingWalk(Walk[Result]):
    """A walk in which the rule makes picks too.

    Working out a pick's options may itself ask the rule, so they are listed on each run, before
    the pick is made.
    """

    def fork(self, answers: Sequence[Option]) -> Option:
        return super().one_of(answers)

    def one_of(self, options: Iterable[Option]) -> Option:
        listed = list(islice(in_fixed_order(options), MOST_OPTIONS + 1))
        return listed[self.fork(range(len(listed)))]

    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        listed = list(islice(changes(ballot.ranking), MOST_OPTIONS + 1))
        return super().change(ballot, lambda _: listed)


def feasible_outcomes(election: Election) -> tuple[Outcome, ...]:
    """What a rule may select, smaller sets first."""
    profile, tau = election
    feasible: list[Outcome] = [frozenset()]
    for party in profile.parties:
        grown = [parties | {party} for parties in feasible]
        feasible += [parties for parties in grown if profile.is_feasible(parties, tau)]
    return tuple(sorted(feasible, key=len))


@contextmanager
def blaming(axiom: Axiom, case: Case) -> Iterator[None]:
    """Report a crash as the axiom's fault."""
    try:
        yield
    except (PluginError, IntractableError):
        raise
    except (Exception, SystemExit) as error:
        ballots = ", ".join(str(case.profile).splitlines())
        raise PluginError(
            f"axiom {axiom.name} raised {describe_error(error)}\n"
            f"with τ = {case.tau} and the ballots {ballots}"
        ) from None


def _on_whole_set(name: str) -> Callable[..., Any]:
    def method(self: "LazyOutcome", *others: Any) -> Any:
        plain = (each.whole() if type(each) is LazyOutcome else each for each in others)
        return getattr(self.whole(), name)(*plain)

    return method


class LazyOutcome:
    """Stands for a frozenset, and decides whether a party is in it only when that is asked."""

    __slots__ = ("_decide", "_parties", "_whole")

    def __init__(self, parties: Ranking, decide: Callable[[Any], bool]) -> None:
        self._parties, self._decide = parties, decide
        self._whole: Outcome | None = None

    def whole(self) -> Outcome:
        if self._whole is None:
            self._whole = frozenset(filter(self._decide, self._parties))
        return self._whole

    def __contains__(self, party: object) -> bool:
        return self._decide(party)

    def __iter__(self) -> Iterator[Party]:
        return iter(self.whole())

    def __bool__(self) -> bool:
        return any(map(self._decide, self._parties))

    def __getattr__(self, name: str) -> Any:
        return getattr(self.whole(), name)

    __len__, __hash__, __repr__ = map(_on_whole_set, ("__len__", "__hash__", "__repr__"))
    __eq__, __ne__, __le__ = map(_on_whole_set, ("__eq__", "__ne__", "__le__"))
    __lt__, __ge__, __gt__ = map(_on_whole_set, ("__lt__", "__ge__", "__gt__"))
    __or__, __and__ = map(_on_whole_set, ("__or__", "__and__"))
    __sub__, __xor__ = map(_on_whole_set, ("__sub__", "__xor__"))
