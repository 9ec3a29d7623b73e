"""What an axiom gets in place of the set of selected parties."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from axiomatics.model import Outcome, Party
from axiomatics.search.symbolic.formula import FALSE, Formula, all_of, any_of, same
from axiomatics.search.symbolic.runs import decide


def _on_whole_set(name: str) -> Callable[..., Any]:
    def method(self: "SymbolicOutcome", *others: Any) -> Any:
        plain = (each.whole() if type(each) is SymbolicOutcome else each for each in others)
        return getattr(self.whole(), name)(*plain)

    return method


class SymbolicOutcome:
    """Stands for a frozenset, and forks only on what is asked of it.

    Code that needs a true frozenset, as `some_set |= outcome` does, raises. The axiom is then
    explored again with true ones.
    """

    __slots__ = ("_selects",)

    def __init__(self, selects: dict[Party, Formula]) -> None:
        self._selects = selects

    def whole(self) -> Outcome:
        return frozenset(party for party in self._selects if party in self)

    def __contains__(self, party: Any) -> bool:
        return decide(self._selects.get(party, FALSE))

    def __iter__(self) -> Iterator[Party]:
        return iter(self.whole())

    def __bool__(self) -> bool:
        return not self.isdisjoint(self._selects)

    def isdisjoint(self, others: Iterable[object]) -> bool:
        listed = set(others)
        return not decide(any_of(when for party, when in self._selects.items() if party in listed))

    def __eq__(self, other: object) -> bool:
        if type(other) is not SymbolicOutcome:
            return self.whole() == other
        mine, theirs = self._selects, other._selects
        parties = {**mine, **theirs}
        return decide(all_of(same(mine.get(p, FALSE), theirs.get(p, FALSE)) for p in parties))

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return frozenset

    def __getattr__(self, name: str) -> Any:
        return getattr(self.whole(), name)

    __len__, __hash__, __repr__ = map(_on_whole_set, ("__len__", "__hash__", "__repr__"))
    __lt__, __le__, __gt__, __ge__ = map(_on_whole_set, ("__lt__", "__le__", "__gt__", "__ge__"))
    __or__, __and__, __sub__ = map(_on_whole_set, ("__or__", "__and__", "__sub__"))
    __xor__ = _on_whole_set("__xor__")
