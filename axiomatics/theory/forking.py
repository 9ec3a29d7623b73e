"""Running an axiom on a rule that is not known yet: once for each answer that it could give."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from axiomatics.axioms import Axiom
from axiomatics.axioms.case import Case
from axiomatics.axioms.definition import MOST_OPTIONS, Option, in_fixed_order
from axiomatics.axioms.instances import IntractableError, Result, Walk
from axiomatics.errors import PluginError
from axiomatics.model import Ballot, Election, Outcome, Ranking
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
