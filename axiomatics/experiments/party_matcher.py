"""Matching of the labels in one file to the parties of another."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from axiomatics.ballots.formats.names import clean_name
from axiomatics.errors import InputError, unknown_name
from axiomatics.model import Party, Votes

_PLAIN_QUOTES = str.maketrans("‘’“”", "''\"\"")


class PartyMatcher:
    """A lookup of parties that ignores case, accents, spacing and curly quotes where it can."""

    def __init__(self, parties: Iterable[Party]) -> None:
        self.parties = tuple(parties)
        self._found: dict[str, Party | None] = {party: party for party in self.parties}
        self._alike: dict[str, list[Party]] = {}
        for party in self.parties:
            self._alike.setdefault(_matching_key(party), []).append(party)

    def find(self, label: str) -> Party | None:
        if label not in self._found:
            alike = self._alike.get(_matching_key(label), [])
            exact = [party for party in alike if party == clean_name(label)]
            self._found[label] = alike[0] if len(alike) == 1 else next(iter(exact), None)
        return self._found[label]

    def require(self, label: str) -> Party:
        party = self.find(label)
        if party is None:
            raise unknown_name("party", clean_name(label), self.parties)
        return party


def matched_results(votes: Mapping[str, Votes], parties: Sequence[Party]) -> dict[Party, Votes]:
    """Return the official votes under the ballots' spelling of each party. Other parties stay."""
    if not any(votes.values()):
        raise InputError("the official results hold no votes")
    ours = PartyMatcher(parties)
    matched: dict[Party, Votes] = {}
    for label, count in votes.items():
        party = ours.find(label) or label
        if party in matched:
            raise InputError(f"the official results have two rows for {party!r}")
        matched[party] = count
    if missing := [party for party in parties if party not in matched]:
        others = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        unused = [label for label in matched if label not in parties]
        hint = f"They have {unused[0]!r}, which no ballot has" if unused else "Add a row, even of 0"
        raise InputError(f"the official results lack the party {missing[0]!r}{others}. {hint}")
    return matched


def _matching_key(label: str) -> str:
    letters = unicodedata.normalize("NFKD", clean_name(label).translate(_PLAIN_QUOTES).casefold())
    return " ".join("".join(each for each in letters if not unicodedata.combining(each)).split())
