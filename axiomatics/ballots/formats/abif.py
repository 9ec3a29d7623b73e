"""The parser and writer of ABIF, a format with lines like `4: a > b > c`."""

import json
import re
from collections.abc import Iterator
from enum import Enum
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.formats.decoding import TextFile
from axiomatics.ballots.formats.names import clean_name, listed, quoted
from axiomatics.ballots.formats.numbers import parse_count
from axiomatics.ballots.formats.stray_syntax import STRAY_SYNTAX, name_with_syntax
from axiomatics.display import printable
from axiomatics.errors import InputError
from axiomatics.model import Votes
from axiomatics.model.notation import exact_count

_BRACKETED = r'\[(?P<bracketed>[^\]]*)\]|"(?P<quoted>[^"]*)"'
# A # that ends a word, as in C#, starts no comment.
# Before Python 3.11.5, `*+` after a group can match wrongly, so `(?>…*)` stands in for it.
_BARE = r'(?P<bare>[^\s>≻=,\[\]"#](?>(?:[^>≻=,\[\]#]|(?<=\w)\#(?![\w#]))*))'
_ENTRY = re.compile(
    rf"\s*+(?:{_BRACKETED}|{_BARE})\s*+(?:/\s*(?P<rating>\d{{1,9}})\s*)?(?P<then>[>≻=,]|#.*|$)"
)
_SIMPLE_PIECE = re.compile(r"\s*+(?:\[[^\]]+\]|[\w.'’()&+! -]++)\s*")
_RATED = re.compile(r"(.+)/\s*(\d{1,9})\s*")
_DECLARATION = re.compile(
    r'=\s*+(\[[^\]]*\]|"[^"]*"|[^:]++)\s*:\s*+'
    r'(?:\[(.*?)\]|"((?>(?:[^"\\]|\\.)*))"|([^\[#]++))\s*(?:#.*)?'
)
_DIVISOR = re.compile(r'\{\s*"count_divisor"\s*:\s*([1-9]\d{0,400})\s*\}')
_EXTRA_DATA = re.compile(r":\s*\{.*\}\s*$")
_TITLE = re.compile(r'\{\s*"?title"?\s*:\s*("(?:[^"\\]|\\.)*")\s*\}')
_TOKEN = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_BRACKET_HINT = "Put a name that holds one of > = , : / # in [square brackets]"
_COMMA = f"a comma gives no order: part the ranks with '>'. {_BRACKET_HINT}"


class _OrderNote(Enum):
    """What decided the order of a ballot with ratings or commas. Each value is the user's note."""

    RATINGS = "Ratings were read as rankings, the highest first"
    SOME_RATINGS = "Parties with no rating were put below those that have one"
    NONE = "Parties between commas with no rating at all were read as tied"
    SIGNS = "The signs > and = gave the order, and the ratings beside them were not used"
    SIGNS_AGAINST_RATINGS = (
        "Where the ratings contradict the signs > and =, the signs were followed"
    )


class AbifParser:
    """A parser for one ABIF file."""

    def __init__(self, text: TextFile) -> None:
        self._text, self._builder = text, ProfileBuilder(text.notes)
        self._declared: dict[str, int] = {}
        self._undeclared: set[str] = set()
        self._pieces: dict[str, int] = {}
        """This caches the party for each text between two `>` that is just one name."""
        self._bare: set[str] = set()
        """These names were neither declared nor written in brackets or quotes."""
        self._divisor = 1
        self._first_line: dict[_OrderNote, int] = {}

    def _read_line(self, line: str, number: int) -> None:
        if line[0] == "=":
            self._declare(line)
        elif divisor := line[0] == "{" and _DIVISOR.fullmatch(line):
            if self._builder.has_ballots:
                raise InputError("the count_divisor must come before the ballots")
            self._divisor = int(divisor[1])
        elif line[0] == "{":
            self._builder.title = _title_in(line) or self._builder.title
        elif line[0] != "#":
            self._read_ballot(line, number)

    def read(self) -> BallotFile:
        for number, line in self._text.filled_lines():
            try:
                self._read_line(line, number)
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
        first = self._first_line
        is_rated = _OrderNote.RATINGS in first or _OrderNote.SOME_RATINGS in first
        if _OrderNote.NONE in first and not is_rated:
            raise InputError(f"line {first[_OrderNote.NONE]}: {_COMMA}")
        self._builder.notes += [
            f"{order.value} (first at line {first[order]})."
            for order in _OrderNote
            if order in first
        ]
        if self._declared and self._undeclared:
            names = listed(sorted(self._undeclared), 20)
            self._builder.notes.append(f"Ranked but not declared, and counted as parties: {names}.")
        ballots = self._builder.build("ABIF")
        if name := name_with_syntax(ballots.profile, lambda name: name not in self._bare):
            raise InputError(f"{quoted(name)} {STRAY_SYNTAX}, or put the name in [square brackets]")
        return ballots

    def _declare(self, line: str) -> None:
        match = _DECLARATION.fullmatch(line)
        if not match:
            raise InputError(f"cannot read {quoted(line)}: declare a party as =token:[Full name]")
        token = clean_name(match[1].strip().removeprefix("[").removesuffix("]").strip('"'))
        name = clean_name(match[2] or re.sub(r'\\(["\\])', r"\1", match[3] or "") or match[4] or "")
        if token in self._undeclared or name in self._undeclared:
            raise InputError(f"{quoted(token)} is declared after a ballot that ranks it")
        if token in self._declared:
            raise InputError(f"{quoted(token)} is declared twice")
        self._declared[token] = self._builder.declare(name)

    def _party(self, spelling: str) -> int:
        name = clean_name(spelling)
        if name in self._declared:
            return self._declared[name]
        party = self._builder.party(name)
        if party not in self._declared.values():
            self._undeclared.add(name)
        return party

    def _read_ballot(self, line: str, number: int) -> None:
        written, colon, body = line.partition(":")
        if not colon:
            raise InputError(f"cannot read {quoted(line)}: write a ballot as '4: a > b > c'")
        count = parse_count(written.rstrip())
        if self._divisor != 1:
            count = exact_count(Fraction(count, self._divisor))
        if body[-1:] == "}":
            body = _EXTRA_DATA.sub("", body)
        pieces = body.split(">")
        try:
            ranking = tuple(map(self._pieces.__getitem__, pieces))
        except KeyError:
            self._read_general_ballot(body, pieces, count, number)
        else:
            self._builder.add(ranking, count, number)

    def _read_general_ballot(self, body: str, pieces: list[str], count: Votes, number: int) -> None:
        """Parse a ballot that has a new name, a tie, a rating or a comment."""
        if body.partition("#")[0].strip() in ("", "(blank)"):
            self._builder.add((), count, number)
            return
        groups, order = _split_ranking(body)
        if order:
            self._first_line.setdefault(order, number)
        self._builder.add_places([tuple(map(self._party, each)) for each in groups], count, number)
        names = {name.strip() for group in groups for name in group} - self._declared.keys()
        self._bare.update(n for n in names if f"[{n}]" not in body and f'"{n}"' not in body)
        if all(map(_SIMPLE_PIECE.fullmatch, pieces)) and "(blank)" not in body:
            for piece, (name,) in zip(pieces, groups, strict=True):
                self._pieces[piece] = self._party(name)


def _split_ranking(body: str) -> tuple[list[list[str]], _OrderNote | None]:
    """Return the names at each rank, and what decided their order if that needs a note."""
    entries = list(_entries(body))
    ratings = {entry.rating for entry in entries}
    signs = {entry.then for entry in entries}
    is_rated, has_arrows = max(ratings) >= 0, not signs.isdisjoint(">≻")
    if "," in signs and has_arrows and not is_rated:
        raise InputError(_COMMA)
    if "," in signs and (not has_arrows or min(ratings) >= 0):
        levels = sorted(ratings, reverse=True)
        order = _OrderNote.RATINGS if min(ratings) >= 0 else _OrderNote.SOME_RATINGS
        by_rating = [[each.name for each in entries if each.rating == level] for level in levels]
        return by_rating, order if is_rated else _OrderNote.NONE
    groups: list[list[_RankedName]] = [[]]
    for entry in entries:
        groups[-1].append(entry)
        if entry.then in (">", "≻"):
            groups.append([])
    names = [[entry.name for entry in group] for group in groups]
    given = [{each.rating for each in group if each.rating >= 0} for group in groups]
    rises = any(min(a) < max(b) for a, b in pairwise(filter(None, given)))
    if rises or any(len(each) > 1 for each in given):
        return names, _OrderNote.SIGNS_AGAINST_RATINGS
    return names, _OrderNote.SIGNS if is_rated else None


class _RankedName(NamedTuple):
    """One name in a ranking, with its rating or -1, and the sign or comment that follows it."""

    name: str
    rating: int
    then: str


def _entries(body: str) -> Iterator[_RankedName]:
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
        yield _RankedName(name, int(rating) if rating else -1, then)
        if not then or then.startswith("#"):
            return
        position = match.end()


def _title_in(line: str) -> str:
    match = _TITLE.match(line)
    try:
        return clean_name(json.loads(match[1])) if match else ""
    except ValueError:
        return ""


def abif_caveats(ballots: BallotFile) -> Iterator[str]:
    if (divisor := _divisor(ballots)) != 1:
        yield (
            f"ABIF holds whole counts only, so all were multiplied by {divisor}. Axiomatics "
            "divides them again; other programs show the same shares, but larger counts."
        )
    if names := [party for party in ballots.profile.parties if "#" in party or "]" in party]:
        yield f"abiftool does not keep a name with # or ] whole: {listed(names)}."


def _divisor(ballots: BallotFile) -> int:
    return lcm(*{count.denominator for count in ballots.counts().values()})


def abif_lines(ballots: BallotFile) -> Iterator[str]:
    if (divisor := _divisor(ballots)) != 1:
        yield json.dumps({"count_divisor": divisor})
    if ballots.title:
        yield json.dumps({"title": printable(ballots.title)}, ensure_ascii=False)
    parties, tokens = ballots.profile.parties, {}
    for number, party in enumerate(parties, 1):
        # A party's token is its name where ABIF allows that.
        token = party if _TOKEN.fullmatch(party) else f"P{number}"
        while token != party and token in parties:
            token += "_"
        tokens[party] = token
        line = f"={token}:[{party}]"
        match = _DECLARATION.fullmatch(line)
        if not match or match[2] != party:
            raise InputError(f"ABIF cannot hold the name {quoted(party)}")
        yield line
    for ranking, count in ballots.counts().items():
        yield f"{count * divisor}: {' > '.join(map(tokens.__getitem__, ranking))}".rstrip()
