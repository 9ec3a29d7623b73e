"""Finding the party that a label in another file stands for."""

import unicodedata
from collections.abc import Iterable

from axiomatics.ballots.formats.names import clean_name
from axiomatics.errors import unknown_name
from axiomatics.model import Party

_PLAIN_QUOTES = str.maketrans("‘’“”", "''\"\"")


class Labels:
    """Letter case, accents, spacing and curly quotes matter only between lookalikes."""

    def __init__(self, parties: Iterable[Party]) -> None:
        self.parties = tuple(parties)
        self._found: dict[str, Party | None] = {party: party for party in self.parties}
        self._alike: dict[str, list[Party]] = {}
        for party in self.parties:
            self._alike.setdefault(_folded(party), []).append(party)

    def find(self, label: str) -> Party | None:
        if label not in self._found:
            alike = self._alike.get(_folded(label), [])
            exact = [party for party in alike if party == clean_name(label)]
            self._found[label] = alike[0] if len(alike) == 1 else next(iter(exact), None)
        return self._found[label]

    def require(self, label: str, kind: str = "party") -> Party:
        party = self.find(label)
        if party is None:
            raise unknown_name(kind, clean_name(label), self.parties)
        return party


def _folded(label: str) -> str:
    letters = unicodedata.normalize("NFKD", clean_name(label).translate(_PLAIN_QUOTES).casefold())
    return " ".join("".join(each for each in letters if not unicodedata.combining(each)).split())
