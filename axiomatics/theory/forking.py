"""Running an axiom on a rule that is not known yet: once for each answer that it could give."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Option, in_fixed_order
from axiomatics.checking.instances import IntractableError, Result, Walk, axiom_crash, listed
from axiomatics.errors import PluginError
from axiomatics.model import Ballot, Election, Outcome, Ranking


class ForkingWalk(Walk[Result]):
    """A walk in which the rule makes picks too.

    Working out a pick's options may itself ask the rule, so they are listed on each run, before
    the pick is made.
    """

    def fork(self, answers: Sequence[Option]) -> Option:
        return answers[super().one_of(range(len(answers)))]

    def one_of(self, options: Iterable[Option]) -> Option:
        return self.fork(listed(in_fixed_order(options)))

    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        offered = listed(changes(ballot.ranking))
        return super().change(ballot, lambda _: offered)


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
        raise axiom_crash(axiom, case, error) from None
