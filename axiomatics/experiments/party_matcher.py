"""Matching of the labels in one file to the parties of another."""

import unicodedata
from collections.abc import Iterable

from axiomatics.ballots.formats.names import clean_name
from axiomatics.errors import unknown_name
from axiomatics.model import Party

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


def _matching_key(label: str) -> str:
    letters = unicodedata.normalize("NFKD", clean_name(label).translate(_PLAIN_QUOTES).casefold())
    return " ".join("".join(each for each in letters if not unicodedata.combining(each)).split())
