"""A profile that records what an axiom asks of it.

An axiom is deterministic, so on another profile that gives the same answers it does the same. That
lets the search run an axiom once for many elections.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from operator import attrgetter, methodcaller
from typing import Any, NamedTuple

from axiomatics.model import Ballot, Profile, Ranking, Votes


class Call(NamedTuple):
    """A method or a property of a profile, with its arguments."""

    subject: "Expression"
    name: str
    arguments: tuple[Any, ...] | None
    """None for a property."""


class Shift(NamedTuple):
    """The first profile of a case, with so many more or fewer voters for some rankings."""

    changes: tuple[tuple[Ranking, Votes], ...]

    @staticmethod
    def between(old: Profile, new: Profile) -> "Shift":
        difference = Counter(new._counts)
        difference.subtract(old._counts)
        return Shift(tuple(sorted(each for each in difference.items() if each[1])))

    def apply(self, profile: Profile, sign: int = 1) -> Profile | None:
        """Return the changed profile, or None if too few voters cast one of the rankings."""
        counts = dict(profile._counts)
        for ranking, change in self.changes:
            if (count := counts.pop(ranking, 0) + sign * change) > 0:
                counts[ranking] = count
            elif count:
                return None
        return Profile._trusted(profile._parties, counts)


Expression = int | Profile | Call | Shift
"""A profile of a case, by its position; a fixed profile; or a way to compute one from those."""
Log = dict[Call, Hashable]
"""The questions that were asked, in order, with their answers."""


class Unrecordable(BaseException):
    """Raised for a call that cannot be repeated on another profile, as it takes a function."""


def evaluate(expression: Expression, profiles: Sequence[Profile]) -> Any:
    """Return the value of an expression for a case that has these profiles."""
    if isinstance(expression, Shift):
        return expression.apply(profiles[0])
    if not isinstance(expression, Call):
        return profiles[expression] if isinstance(expression, int) else expression
    subject, name, arguments = expression
    found = getattr(evaluate(subject, profiles), name)
    if arguments is None:
        return found
    if name in _BINARY and isinstance(arguments[0], int | Call):
        return found(evaluate(arguments[0], profiles))
    return found(*arguments)


def is_shift(expression: Expression) -> bool:
    """Return whether the expression adds and removes the same ballots in every profile."""
    match expression:
        case Call(subject, "replace" | "replace_group" | "_without") | Call(
            subject, "__add__", (Profile(),)
        ):
            return is_shift(subject)
    return expression == 0


def asker(call: Call) -> Callable[[Sequence[Profile]], Hashable]:
    """Return a function that gives the answer to a recorded question on other profiles."""
    subject, name, arguments = call
    if subject != 0 or name in _BINARY:
        return lambda profiles: _comparable(evaluate(call, profiles))
    ask = attrgetter(name) if arguments is None else methodcaller(name, *arguments)
    return lambda profiles: _comparable(ask(profiles[0]))


def _comparable(answer: Any) -> Hashable:
    """Return an answer in a form that can be a dictionary's key."""
    kind = type(answer)
    return tuple(answer.items()) if kind is dict else tuple(answer) if kind is list else answer


class LoggingProfile(Profile):
    """A wrapper around a real profile. A profile made from it records in the same log."""

    __slots__ = ("_log", "_real", "expression")

    def __init__(self, real: Profile, expression: Expression, log: Log) -> None:
        self._parties, self._real, self.expression, self._log = real.parties, real, expression, log

    def _answer(self, name: str, arguments: tuple[Any, ...] | None) -> Any:
        answer = getattr(self._real, name)
        if arguments is not None:
            arguments = tuple(map(_frozen, arguments))
            answer = answer(*(getattr(each, "_real", each) for each in arguments))
            arguments = tuple(getattr(each, "expression", each) for each in arguments)
        call = Call(self.expression, name, arguments)
        if isinstance(answer, Profile):
            return LoggingProfile(answer, call, self._log)
        self._log[call] = _comparable(answer)
        return answer


def _frozen(argument: Any) -> Any:
    if callable(argument):
        raise Unrecordable
    if isinstance(argument, str | Ballot | Profile) or not isinstance(argument, Iterable):
        return argument
    return frozenset(argument) if isinstance(argument, Set) else tuple(argument)


def _recorded(name: str) -> Callable[..., Any]:
    def method(self: LoggingProfile, *arguments: Any, **keywords: Any) -> Any:
        if keywords:
            # The inherited method reads `_counts`, which is recorded too.
            return getattr(Profile, name)(self, *arguments, **keywords)
        return self._answer(name, arguments)

    return method


_BINARY = ("__add__", "__eq__")
_METHODS = ("items", "scores", "is_feasible", "supporters", "represented", "share", "restrict")
_CHANGES = ("truncate", "reorder", "replace", "replace_group", "_without")
for _name in (*_BINARY, *_METHODS, *_CHANGES):
    setattr(LoggingProfile, _name, _recorded(_name))
# Any other method reads `_counts`, so its result is reused only for the very same profile.
for _name in ("voters", "_counts"):
    setattr(LoggingProfile, _name, property(lambda self, name=_name: self._answer(name, None)))  # type: ignore[misc]
