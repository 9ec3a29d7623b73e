"""What an axiom gets in place of an outcome that is not known yet."""

from collections.abc import Callable, Iterator
from typing import Any

from axiomatics.model import Outcome, Party, Ranking


def _on_whole_set(name: str) -> Callable[..., Any]:
    def method(self: "LazyOutcome", *others: Any) -> Any:
        plain = (each.whole() if isinstance(each, LazyOutcome) else each for each in others)
        return getattr(self.whole(), name)(*plain)

    return method


class LazyOutcome:
    """A stand-in for a frozenset that decides whether a party is in it only when that is asked.

    Code that needs a real frozenset, such as `some_set |= outcome`, raises an error.
    """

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

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """Claim to be a frozenset, so that `isinstance` in an axiom gives the usual answer."""
        return frozenset

    def __getattr__(self, name: str) -> Any:
        return getattr(self.whole(), name)

    __len__, __hash__, __repr__ = map(_on_whole_set, ("__len__", "__hash__", "__repr__"))
    __eq__, __le__, __lt__ = map(_on_whole_set, ("__eq__", "__le__", "__lt__"))
    __ge__, __gt__, __or__ = map(_on_whole_set, ("__ge__", "__gt__", "__or__"))
    __and__, __sub__, __xor__ = map(_on_whole_set, ("__and__", "__sub__", "__xor__"))
