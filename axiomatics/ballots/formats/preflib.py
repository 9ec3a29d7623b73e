"""The parser and writer of PrefLib's ordinal formats: soc, soi, toc and toi."""

import re
from collections.abc import Iterator
from itertools import chain

from axiomatics.ballots.formats.builder import BallotFile, Place, ProfileBuilder
from axiomatics.ballots.formats.decoding import TextFile
from axiomatics.ballots.formats.limits import require_party_count
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.numbers import parse_count, show_votes
from axiomatics.display import printable
from axiomatics.errors import InputError
from axiomatics.model import Votes

_ORDINAL_TYPES = ("soc", "soi", "toc", "toi")
_NAME_KEY = re.compile(r"ALTERNATIVE NAME (\d{1,9})")
_BLANK_KEY = "NUMBER BLANK BALLOTS"
"""We add this header key, because preflibtools skips it but fails on an empty order."""
_PLACE = re.compile(r"\s*+(?:\{([\d,\s]*)\}|(\d+))\s*(?:,|$)")


class PreflibParser:
    """A parser for one PrefLib file, in the current format or the old one."""

    def __init__(self, text: TextFile) -> None:
        self._builder = ProfileBuilder(text.notes)
        self._line = 1
        self._lines = self._numbered(text)
        self._parties: dict[str, int] = {}
        self._stated_voters: Votes | None = None

    def _numbered(self, text: TextFile) -> Iterator[str]:
        for self._line, line in text.filled_lines():
            yield line

    def read(self) -> BallotFile:
        try:
            if (first := next(self._lines, "")).isdecimal():
                self._read_old_header(_integer(first))
                self._read_ballots(self._lines, ",")
            else:
                self._read_ballots(chain(self._read_header(first), self._lines), ":")
        except InputError as error:
            raise InputError(f"line {self._line}: {error}") from None
        return self._builder.build("PrefLib")

    def _read_header(self, line: str) -> list[str]:
        """Read the header, and return a list of the first line after it, if there is one."""
        stated, names = 0, {}
        while line.startswith("#"):
            key, _, value = (part.strip() for part in line[1:].partition(":"))
            key = " ".join(key.upper().split())
            if match := _NAME_KEY.fullmatch(key):
                if int(match[1]) in names:
                    raise InputError(f"alternative {match[1]} is named twice")
                names[int(match[1])] = value
                require_party_count(len(names))
            elif key == "NUMBER ALTERNATIVES" and value:
                require_party_count(stated := _integer(value))
            elif key == "NUMBER VOTERS" and value:
                self._stated_voters = parse_count(value)
            elif key == _BLANK_KEY and value:
                self._builder.add((), parse_count(value), self._line)
            elif key == "TITLE":
                self._builder.title = clean_name(value)
            elif key == "DATA TYPE" and value and value.lower() not in _ORDINAL_TYPES:
                raise InputError(f"data type {quoted(value)} is none of soc, soi, toc and toi")
            line = next(self._lines, "")
        if not names and not stated:
            raise InputError("expected a PrefLib header, with lines like '# ALTERNATIVE NAME 1: a'")
        first = 0 if 0 in names else 1
        unnamed = range(first, first + stated) if len(names) < stated else ()
        for number in sorted({*names, *unnamed}):
            self._parties[str(number)] = self._builder.declare(names.get(number) or str(number))
        return [line] if line else []

    def _read_old_header(self, parties: int) -> None:
        require_party_count(parties)
        for _ in range(parties):
            number, comma, name = next(self._lines, "").partition(",")
            if not comma or str(_integer(number)) in self._parties:
                raise InputError(
                    f"expected {parties} lines like '1,name', each with its own number"
                )
            self._parties[str(_integer(number))] = self._builder.declare(name.strip() or number)
        totals = next(self._lines, "").split(",")
        if len(totals) != 3:
            raise InputError("expected the three totals: voters, sum of counts, distinct orders")
        self._stated_voters = parse_count(totals[1].strip())

    def _read_ballots(self, lines: Iterator[str], after_count: str) -> None:
        spellings = {**self._parties, **{f" {key}": each for key, each in self._parties.items()}}
        voters: Votes = 0
        for line in lines:
            if line[0] == "#":
                continue
            written, separator, order = line.partition(after_count)
            if not separator and after_count == ":":
                raise InputError(f"cannot read {quoted(line)}: write a ballot as '4: 1,2,3'")
            count = parse_count(written)
            voters += count
            try:
                ranking = tuple(map(spellings.__getitem__, order.split(",")))
            except KeyError:
                self._builder.add_places(list(self._places(order)), count, self._line)
            else:
                self._builder.add(ranking, count, self._line)
        if self._stated_voters is not None and self._stated_voters != voters:
            self._builder.notes.append(
                f"The header gives {show_votes(self._stated_voters)} voters, but the ballots add "
                f"up to {show_votes(voters)}. Is the file cut short?"
            )

    def _places(self, order: str) -> Iterator[Place]:
        position = 0
        while position < len(order):
            match = _PLACE.match(order, position)
            if not match:
                raise InputError(f"cannot read the order {quoted(order.strip())}")
            numbers = re.findall(r"\d+", match[0])
            if unknown := [each for each in numbers if each not in self._parties]:
                raise InputError(f"the header has no alternative {quoted(unknown[0])}")
            yield tuple(self._parties[each] for each in numbers)
            position = match.end()


def _integer(text: str) -> int:
    number = parse_count(text.strip())
    if not isinstance(number, int):
        raise InputError(f"expected a whole number, not {quoted(text)}")
    return number


def preflib_caveats(ballots: BallotFile) -> Iterator[str]:
    if blank := ballots.counts().get(()):
        yield (
            f"PrefLib has no blank ballots, so the number of those ({show_votes(blank)}) stands "
            "only in a line of the header, which other programs pass over."
        )


def preflib_lines(ballots: BallotFile, file_name: str) -> Iterator[str]:
    parties = ballots.profile.parties
    orders = ballots.counts()
    if any(count.denominator != 1 for count in orders.values()):
        raise InputError(
            "PrefLib holds whole counts only, and these ballots have weights: use ABIF"
        )
    blank = orders.pop((), 0)
    complete = file_name.lower().endswith(".soc")
    if complete and any(len(ranking) < len(parties) for ranking in orders):
        raise InputError("a .soc file holds complete rankings only: use .soi")
    header = {
        "FILE NAME": file_name,
        "TITLE": ballots.title,
        "DESCRIPTION": "",
        "DATA TYPE": "soc" if complete else "soi",
        "MODIFICATION TYPE": "",
        "RELATES TO": "",
        "RELATED FILES": "",
        "PUBLICATION DATE": "",
        "MODIFICATION DATE": "",
        "NUMBER ALTERNATIVES": len(parties),
        "NUMBER VOTERS": sum(orders.values()),
        "NUMBER UNIQUE ORDERS": len(orders),
        **({_BLANK_KEY: blank} if blank else {}),
        **{f"ALTERNATIVE NAME {number}": party for number, party in enumerate(parties, 1)},
    }
    for key, value in header.items():
        yield f"# {key}: {printable(str(value))}"
    numbers = {party: str(number) for number, party in enumerate(parties, 1)}
    for ranking, count in sorted(orders.items(), key=lambda order: -order[1]):
        yield f"{count}: {','.join(map(numbers.__getitem__, ranking))}"
