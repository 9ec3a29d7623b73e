"""ABIF: `4: a > b > c`, one kind of ballot to a line."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile, Place
from axiomatics.ballots.formats.decoding import Text
from axiomatics.ballots.formats.names import clean_name, printable, quoted
from axiomatics.ballots.formats.numbers import exact_text, parse_count
from axiomatics.errors import InputError
from axiomatics.model import Party, Votes

_BRACKETED = r'\[(?P<bracketed>[^\]]*)\]|"(?P<quoted>[^"]*)"'
# A # that ends a word, as in C#, starts no comment.
_BARE = r'(?P<bare>[^\s>≻=,\[\]"#](?:[^>≻=,\[\]#]|(?<=\w)\#(?![\w#]))*+)'
_ENTRY = re.compile(
    rf"\s*+(?:{_BRACKETED}|{_BARE})\s*+(?:/\s*(?P<rating>\d{{1,9}})\s*)?(?P<then>[>≻=,]|#.*|$)"
)
_SIMPLE_PIECE = re.compile(r"\s*+(?:\[[^\]]+\]|[\w.'’()&+! -]++)\s*")
_RATED = re.compile(r"(.+)/\s*(\d{1,9})\s*")
_DECLARATION = re.compile(r"=\s*+(\[[^\]]*\]|[^:]++)\s*:\s*+(?:\[(.*?)\]|([^\[#]++))\s*(?:#.*)?")
_TITLE = re.compile(r'\{\s*"?title"?\s*:\s*("(?:[^"\\]|\\.)*")\s*\}')
_TOKEN = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_BRACKET_HINT = "Put a name that holds one of > = , : / # in [square brackets]"


def read_abif(text: Text) -> BallotFile:
    reader = _Reader(BallotBox(text.notes))
    for number, line in text.filled_lines():
        try:
            reader.read(line, number)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return reader.close()


class _Reader:
    def __init__(self, box: BallotBox) -> None:
        self._box = box
        self._declared: dict[str, int] = {}
        self._undeclared: dict[str, int] = {}
        self._pieces: dict[str, int] = {}
        """What stands between two `>`, spaces and all, where that is just one party."""
        self._rated = False

    def read(self, line: str, number: int) -> None:
        if line[0] == "=":
            self._declare(line)
        elif line[0] == "{":
            self._box.title = _title_in(line) or self._box.title
        elif line[0] != "#":
            self._read_ballot(line, number)

    def close(self) -> BallotFile:
        if self._rated:
            self._box.notes.append("Ratings were read as rankings, the highest first.")
        if self._declared and self._undeclared:
            names = ", ".join(map(quoted, sorted(self._undeclared)))
            self._box.notes.append(f"Ranked but not declared, and counted as parties: {names}.")
        return self._box.close()

    def _declare(self, line: str) -> None:
        match = _DECLARATION.fullmatch(line)
        if not match:
            raise InputError(f"cannot read {quoted(line)}: declare a party as =token:[Full name]")
        token = clean_name(match[1].removeprefix("[").removesuffix("]"))
        name = clean_name(match[2] or match[3] or "")
        if token in self._undeclared or name in self._undeclared:
            raise InputError(f"{quoted(token)} is declared after a ballot that ranks it")
        if token in self._declared:
            raise InputError(f"{quoted(token)} is declared twice")
        self._declared[token] = self._box.declare(name)

    def _party(self, spelling: str) -> int:
        name = clean_name(spelling)
        if name in self._declared:
            return self._declared[name]
        party = self._box.party(name)
        if party not in self._declared.values():
            self._undeclared[name] = party
        return party

    def _read_ballot(self, line: str, number: int) -> None:
        written, colon, body = line.partition(":")
        if not colon:
            raise InputError(f"cannot read {quoted(line)}: write a ballot as '4: a > b > c'")
        count = parse_count(written.rstrip())
        pieces = body.split(">")
        try:
            ranking = tuple(map(self._pieces.__getitem__, pieces))
        except KeyError:
            self._read_slowly(body, pieces, count, number)
        else:
            self._box.add(ranking, count, number)

    def _read_slowly(self, body: str, pieces: list[str], count: Votes, number: int) -> None:
        if body.partition("#")[0].strip() in ("", "(blank)"):
            self._box.add((), count, number)
            return
        groups, rated = _split_ranking(body)
        self._rated |= rated
        places: list[Place] = [tuple(map(self._party, group)) for group in groups]
        self._box.add_marked(places, count, number)
        if all(map(_SIMPLE_PIECE.fullmatch, pieces)) and "(blank)" not in body:
            for piece, (name,) in zip(pieces, groups, strict=True):
                self._pieces[piece] = self._party(name)


def _split_ranking(body: str) -> tuple[list[list[str]], bool]:
    """The names at each rank, and whether ratings gave the order."""
    entries = list(_entries(body))
    ratings = [entry.rating for entry in entries if entry.rating is not None]
    rated = len(ratings) == len(entries)
    if any(entry.then == "," for entry in entries):
        if not rated:
            raise InputError(f"a comma gives no order: part the ranks with '>'. {_BRACKET_HINT}")
        levels = sorted(set(ratings), reverse=True)
        return [[each.name for each in entries if each.rating == level] for level in levels], True
    if ratings and not rated:
        raise InputError(f"only some parties of this ballot have a /rating. {_BRACKET_HINT}")
    groups: list[list[str]] = [[]]
    for entry in entries:
        groups[-1].append(entry.name)
        if entry.then in (">", "≻"):
            groups.append([])
    return groups, rated


class _Entry(NamedTuple):
    name: str
    rating: int | None
    then: str
    """The sign or the comment after the name."""


def _entries(body: str) -> Iterator[_Entry]:
    position = 0
    while True:
        match = _ENTRY.match(body, position)
        if not match:
            raise InputError(
                f"cannot read the ranking {quoted(body.strip())}: "
                "a name is missing or a bracket is not closed"
            )
        bare, then = match["bare"], match["then"]
        if bare and (re.match(r"#\d", then) or re.search(r"\b\d+\s*:", bare)):
            raise InputError(
                f"cannot tell where a name ends in {quoted(body.strip())}. "
                f"Write one ballot to a line. {_BRACKET_HINT}"
            )
        name, rating = match["bracketed"] or match["quoted"] or bare or "", match["rating"]
        if bare and (rated := _RATED.fullmatch(bare)) and not rated[1].isdecimal():
            name, rating = rated.groups()
        yield _Entry(name, int(rating) if rating else None, then)
        if not then or then.startswith("#"):
            return
        position = match.end()


def _title_in(line: str) -> str:
    match = _TITLE.match(line)
    try:
        return clean_name(json.loads(match[1])) if match else ""
    except ValueError:
        return ""


def abif_lines(ballots: BallotFile) -> Iterator[str]:
    if ballots.title:
        yield json.dumps({"title": printable(ballots.title)}, ensure_ascii=False)
    tokens = _tokens(ballots.profile.parties)
    for party, token in tokens.items():
        line = f"={token}:[{party}]"
        match = _DECLARATION.fullmatch(line)
        if not match or match[2] != party:
            raise InputError(f"ABIF cannot hold the name {quoted(party)}")
        yield line
    for ranking, count in ballots.counts().items():
        yield f"{exact_text(count)}: {' > '.join(map(tokens.__getitem__, ranking))}".rstrip()


def _tokens(parties: tuple[Party, ...]) -> dict[Party, str]:
    """A name stands for itself where ABIF allows that."""
    tokens = {}
    for number, party in enumerate(parties, 1):
        token = party
        if not _TOKEN.fullmatch(party):
            token = f"P{number}"
            while token in parties:
                token += "_"
        tokens[party] = token
    return tokens
