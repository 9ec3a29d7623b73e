"""The parser of BLT, which numbers the candidates, ends each ballot in 0 and lists names last.

BLT also comes in a table's cells, as spreadsheets save it and Scottish wards publish it.
"""

import re
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import chain, islice, takewhile

from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.formats.delimited import Grid
from axiomatics.ballots.formats.limits import MOST_PARTIES, require_party_count
from axiomatics.ballots.formats.names import clean_name, listed, quoted
from axiomatics.ballots.formats.numbers import parse_count
from axiomatics.errors import InputError

BLT_HEADER = re.compile(r'(\d{1,9})\s+\d+\s*(?:#.*|((?:\s-?\d+)+\s+0(?:\s+".*)?))?')
# Before Python 3.11.5, `*+` after a group can match wrongly, so `(?>…*)` stands in for it.
_QUOTED = re.compile(r'"((?>(?:[^"]|"")*))"')
_QUOTED_LINE = re.compile(rf"((?>(?:{_QUOTED.pattern}\s*)+))(?:#.*)?")
_NAME_IN_COMMENT = re.compile(r"(?:([^\W\d]+(?: name)?)[ _#]*)?(\d{1,9})[\s:.=)-]+(\S.*)", re.I)
_count = lru_cache(maxsize=1024)(parse_count)
_PLAIN_BALLOT = re.compile(r"[0-9]++(?>(?: [1-9][0-9]*+)*) 0")
_BALLOT_ID = re.compile(r"\([^)]*\)")
_CANDIDATE = re.compile(r"(?:candidate|alternative\sname)\s(\d{1,9}):?", re.IGNORECASE)

Lines = Callable[[], Iterator[tuple[int, str]]]
"""Each call starts a new pass over the lines that are not empty, with their line numbers."""


def read_blt(every_line: Lines, builder: ProfileBuilder, read_as: str = "BLT") -> BallotFile:
    comments: list[str] = []
    lines = _without_comments(every_line, comments)
    number, first = next(lines, (1, ""))
    header = BLT_HEADER.fullmatch(first)
    if not header:
        raise InputError(f"line {number}: expected the numbers of candidates and seats, as '4 2'")
    require_party_count(candidates := int(header[1]))
    ballots = _BltParser(builder, every_line, candidates)
    for number, line in chain([(number, header[2])] if header[2] else [], lines):  # noqa: B020
        try:
            rest = ballots.read(line, number)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        if rest is not None:
            break
    else:
        raise InputError(f"line {number}: the file ends before the line '0' and the names")
    below = chain([rest] if rest else [], (line for _, line in lines))
    rows = list(map(_strings, islice(below, MOST_PARTIES + 2)))
    if sum(map(len, rows)) <= 1 and (named := _names_in(comments, candidates)):
        rows = [[_with_party(_strings(name))] for name in named] + (rows or [[""]])
    names = _names_and_title(rows, candidates)
    for name in names[:candidates]:
        builder.declare(name)
    if len(names) > candidates:
        builder.title = clean_name(names[candidates])
    else:
        builder.notes.append(
            f"The file has no title, so {quoted(names[-1])} is the last candidate."
        )
    if withdrawn := [names[party] for party in sorted(builder.withdrawn)]:
        builder.notes.append(f"Withdrawn: {listed(withdrawn, 20)}.")
    if ballots.first_irregular_line:
        builder.notes.append(
            "Ballots share a line or run over its end, and each 0 was read as the end of one "
            f"(first at line {ballots.first_irregular_line})."
        )
    return builder.build(read_as)


def _without_comments(every_line: Lines, comments: list[str]) -> Iterator[tuple[int, str]]:
    for number, line in every_line():
        if line[0] != "#":
            yield number, line
        elif len(comments) <= 2 * MOST_PARTIES:
            comments.append(line.lstrip("# \t"))


def _names_in(comments: list[str], candidates: int) -> list[str]:
    """Return the candidates' names if the comments number, quote or list all of them."""
    numbered: dict[str, dict[int, str]] = {}
    for match in filter(None, map(_NAME_IN_COMMENT.fullmatch, comments)):
        for word in match[1] or "", "any word":
            numbered.setdefault(word, {})[int(match[2])] = match[3]
    numbers = range(1, candidates + 1)
    lists = [[each[n] for n in numbers if n in each] for each in numbered.values()]
    lists.append(list(filter(_QUOTED_LINE.fullmatch, comments)))
    lists += (re.split(r"\s*[,;]\s*", c.partition(":")[2].strip()) for c in comments if ":" in c)
    return next((names for names in lists if len(names) == candidates > 1), [])


def _words(line: str) -> list[str]:
    return (_BALLOT_ID.sub(" ", line) if "(" in line else line).partition("#")[0].split()


class _BltParser:
    """A parser for the ballots of a BLT file, which may share a line or span several."""

    def __init__(self, builder: ProfileBuilder, every_line: Lines, candidates: int) -> None:
        self._builder, self._every_line = builder, every_line
        self._parties = {str(party + 1): party for party in range(candidates)}
        self._pending: list[str] = []
        """These are the words of a ballot whose closing 0 has not come yet."""
        self.first_irregular_line = 0

    def read(self, line: str, number: int) -> str | None:
        """Read a line. If it has the 0 that ends all ballots, return what follows that."""
        if not self._pending and _PLAIN_BALLOT.fullmatch(line):
            self._add(line.split()[:-1], number)
            return None
        numbers, quote, names = line.partition('"') if line[0] != "(" else (line, "", "")
        words = _words(numbers)
        quote = "" if "#" in numbers else quote
        if words and words[0][0] == "-" and not self._pending:
            withdrawn = list(takewhile(lambda word: word[0] == "-", words))
            if self._builder.has_ballots:
                raise InputError("withdrawn candidates must come before the ballots")
            self._builder.withdrawn.update(self._party(word[1:]) for word in withdrawn)
            words = words[len(withdrawn) :]
        is_plain = words[-1:] == ["0"] and "0" not in words[1:-1]
        if words[1:] and not (self._pending or quote) and (is_plain or self._has_one_per_line):
            self._add(words[:-1] if words[-1] == "0" else words, number)
            return None
        for at, word in enumerate(words):
            if word != "0":
                self._pending.append(word)
            elif self._pending:
                if at < len(self._pending) and len(set(self._pending[1:])) < len(self._pending) - 1:
                    raise InputError("the ballot on the line above does not end in 0")
                self._add(self._pending, number)
                self._pending = []
                self.first_irregular_line = self.first_irregular_line or number
            elif words[at + 1 :]:
                raise InputError("expected the names after the 0 that ends the ballots")
            else:
                return quote and quote + names
        if self._pending and self._has_one_per_line:
            self._add(self._pending, number)
            self._pending = []
        if quote:
            raise InputError("expected the line '0' between the ballots and the names")
        return None

    @cached_property
    def _has_one_per_line(self) -> bool:
        """Say whether each line is one ballot, because closing zeros are absent or pad the line."""
        below = islice(_without_comments(self._every_line, []), 1, None)
        lines = (_words(line) for _, line in below)
        ends_in_zero = has_padding = was_padded = False
        size = 0
        for words in takewhile(lambda words: words != ["0"], lines):
            if words and words[0][0] != "-":
                if not words[0][0].isdecimal() or '"' in "".join(words):
                    return False
                size += 1
                ends_in_zero |= words[-1] == "0"
                # Two zeros in a row would end all ballots, so no ballot could follow them.
                has_padding |= was_padded or " 0 0 " in f" {' '.join(words)}"
                was_padded = words[-2:] == ["0", "0"]
        return size > 0 and (has_padding or not ends_in_zero)

    def _add(self, words: list[str], number: int) -> None:
        count, marks = _count(words[0]), words[1:]
        try:
            ranking = tuple(map(self._parties.__getitem__, marks))
        except KeyError:
            tied = ([] if mark in ("-", "0") else mark.split("=") for mark in marks)
            places = [tuple(map(self._party, each)) for each in tied]
            self._builder.add_places(places, count, number)
        else:
            self._builder.add(ranking, count, number)

    def _party(self, word: str) -> int:
        if word not in self._parties:
            raise InputError(f"{quoted(word)} is not a candidate from 1 to {len(self._parties)}")
        return self._parties[word]


def _with_party(strings: list[str]) -> str:
    """Return a candidate's name, followed in brackets by any further string, such as her party."""
    return strings[0] + "".join(f" ({each})" for each in strings[1:] if each)


def _strings(line: str) -> list[str]:
    match = _QUOTED_LINE.fullmatch(line)
    return [each.replace('""', '"') for each in (_QUOTED.findall(match[1]) if match else [line])]


def _names_and_title(rows: list[list[str]], candidates: int) -> list[str]:
    strings = [each for row in rows for each in row]
    if len(strings) - candidates in (0, 1) and strings:
        return strings
    if len(rows) - candidates in (0, 1) and rows:
        return list(map(_with_party, rows))
    raise InputError(
        f"it opens with {candidates} candidates, but {len(rows)} rows follow the ballots: "
        f"expected {candidates} names there, one to a line, and then a title"
    )


def is_blt_in_rows(grid: Grid) -> bool:
    """Say whether the table has the numbers of candidates and seats, then numbers, then names."""
    lines = [" ".join(_filled(cells)) for _, cells in grid.first_rows]
    first_rows = "\n".join([line for line in lines if line[0] != "#"][:2])
    match = re.fullmatch(r"(\d{1,9}) (\d{1,9})\n[-\d ]+", first_rows)
    if not match or int(match[1]) < int(match[2]):
        return False
    # Rows of just two numbers may be a table of two parties.
    rows = map(_filled, (cells for _, cells in grid.rows()))
    return any(cells[2:] or not cells[0].isdecimal() for cells in rows if cells)


def read_blt_rows(grid: Grid) -> BallotFile:
    read_as = "BLT in CSV, with a count and candidates' numbers in each row"
    return read_blt(lambda: _rows_as_lines(grid), ProfileBuilder(grid.notes, grid.unit), read_as)


def _rows_as_lines(grid: Grid) -> Iterator[tuple[int, str]]:
    """Yield each row as a line of BLT, adding the zeros that a table may leave out."""
    names = candidates = 0
    is_ended = is_numbered = False
    for number, row in grid.rows():
        if not (line := " ".join(cells := _filled(row))):
            continue
        if line[0] == "#":
            yield number, line
        elif not is_ended and line[0] in "0123456789-(":
            lacks_zero = candidates and cells[-1] != "0" and line[0] != "-" and " " not in cells[0]
            is_ended, candidates = line == "0", candidates or int(line.split()[0])
            yield number, f"{line} 0" if lacks_zero else line
        else:
            yield from [] if is_ended else [(number, "0")]
            is_ended, names, label = True, names + 1, _CANDIDATE.fullmatch(cells[0])
            is_numbered |= bool(label)
            if is_numbered and names <= candidates and not (label and int(label[1]) == names):
                raise InputError(f"expected candidate {names}, not {quoted(cells[0])}")
            name = _with_party(cells[1:] if label and cells[1:] else cells)
            # Published titles have doubled quotes, which let a comma split them.
            yield number, name if names <= candidates else ", ".join(cells).strip('"')


def _filled(cells: list[str]) -> list[str]:
    return list(filter(None, map(str.strip, cells)))
