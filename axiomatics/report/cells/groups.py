"""The headings under which axioms are listed, by where they come from."""

from collections.abc import Iterable
from itertools import chain

from axiomatics.axioms.catalogue import group_of

HEADINGS = {"paper": "From the paper", "literature": "From the literature", "other": "Other axioms"}


def grouped(axioms: Iterable[str]) -> dict[str, list[str]]:
    """Return the axioms under each heading. If there is only one group, its heading is ""."""
    groups: dict[str, list[str]] = {heading: [] for heading in HEADINGS.values()}
    for axiom in axioms:
        groups[HEADINGS[group_of(axiom)]].append(axiom)
    filled = {heading: names for heading, names in groups.items() if names}
    return filled if len(filled) > 1 else {"": [*chain(*filled.values())]}
