"""The words that stand for several rules or axioms, such as `all` and `paper`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from axiomatics.axioms.catalogue import GROUPS, axiom_names
from axiomatics.rules import rule_names

Groups = Mapping[str, Callable[[], Iterable[str]]]
RULE_GROUPS: Groups = {"all": rule_names}
AXIOM_GROUPS: Groups = {"all": axiom_names, **{word: each.keys for word, each in GROUPS.items()}}


def as_list(given: Any) -> list[Any]:
    """Return the items of an argument that may be one value or many. A string is one."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def expanded(given: Any, groups: Groups) -> Iterator[Any]:
    """Yield the one or many entries given, with the members of a group in place of its name."""
    for entry in as_list(given):
        group = groups.get(entry.strip().casefold()) if isinstance(entry, str) else None
        yield from group() if group else [entry]
