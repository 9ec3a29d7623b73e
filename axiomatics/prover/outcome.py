"""The outcome of a traced rule, as an axiom sees it."""

from collections.abc import Iterable

from axiomatics.checking.lazy_outcome import LazyOutcome
from axiomatics.model import Party
from axiomatics.prover.formula import FALSE, Formula, all_of, any_of, same
from axiomatics.prover.runs import decide


class SymbolicOutcome(LazyOutcome):
    """A question about several parties is one formula, so it forks once."""

    __slots__ = ("_selects",)

    def __init__(self, selects: dict[Party, Formula]) -> None:
        super().__init__(tuple(selects), lambda party: decide(selects.get(party, FALSE)))
        self._selects = selects

    def isdisjoint(self, others: Iterable[object]) -> bool:
        listed = set(others)
        return not decide(any_of(when for party, when in self._selects.items() if party in listed))

    def __eq__(self, other: object) -> bool:
        if type(other) is not SymbolicOutcome:
            return self.whole() == other
        mine, theirs = self._selects, other._selects
        return decide(all_of(same(mine.get(p, FALSE), theirs.get(p, FALSE)) for p in mine | theirs))

    __hash__ = LazyOutcome.__hash__
