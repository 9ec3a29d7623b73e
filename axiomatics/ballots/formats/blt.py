"""BLT: numbered candidates, a ballot to a line, and the names at the end."""

import re
from collections.abc import Iterator

from axiomatics.ballots.formats import limits
from axiomatics.ballots.formats.ballot_box import (
    SKIPPED,
    BallotBox,
    BallotFile,
    Place,
    require_party_count,
)
from axiomatics.ballots.formats.decoding import Text
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.numbers import parse_count
from axiomatics.errors import InputError

BLT_HEADER = re.compile(r"(\d{1,9})\s+\d+\s*(?:#.*)?")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_QUOTED_LINE = re.compile(rf"((?:{_QUOTED.pattern}\s*)++)(?:#.*)?")


def read_blt(text: Text) -> BallotFile:
    box = BallotBox(text.notes)
    lines = (each for each in text.filled_lines() if not each[1].startswith("#"))
    number, first = next(lines, (1, ""))
    header = BLT_HEADER.fullmatch(first)
    if not header:
        raise InputError(f"line {number}: expected the numbers of candidates and seats, as '4 2'")
    require_party_count(candidates := int(header[1]))
    parties = {str(party + 1): party for party in range(candidates)}
    for number, line in lines:
        words = line.partition("#")[0].split()
        if words == ["0"]:
            break
        try:
            _read_line(box, words, parties, number)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    else:
        raise InputError(f"line {number}: the file ends before the line '0' and the names")
    names = _names_and_title(lines, candidates)
    for name in names[:candidates]:
        box.declare(name)
    if len(names) > candidates:
        box.title = clean_name(names[candidates])
    else:
        box.notes.append(f"The file has no title, so {quoted(names[-1])} is the last candidate.")
    if box.withdrawn:
        gone = ", ".join(quoted(names[party]) for party in sorted(box.withdrawn))
        box.notes.append(f"Withdrawn: {gone}.")
    return box.close()


def _read_line(box: BallotBox, words: list[str], parties: dict[str, int], number: int) -> None:
    if all(word[0] == "-" for word in words):
        if box.has_ballots:
            raise InputError("withdrawn candidates must come before the ballots")
        box.withdrawn.update(_candidate(word[1:], parties) for word in words)
        return
    if words[0][0] == "(":
        words = " ".join(words).partition(")")[2].split() or [""]
    if words[0][:1] == '"':
        raise InputError("expected the line '0' between the ballots and the names")
    count = parse_count(words[0])
    marks = words[1:-1] if words[-1] == "0" else words[1:]
    try:
        ranking = tuple(map(parties.__getitem__, marks))
    except KeyError:
        if "0" in marks and len(marks) > len(parties):
            raise InputError("expected one ballot to a line") from None
        box.add_marked([_place(mark, parties) for mark in marks], count, number)
    else:
        box.add(ranking, count, number)


def _place(mark: str, parties: dict[str, int]) -> Place:
    if mark in ("-", "0"):
        return SKIPPED
    return tuple(_candidate(each, parties) for each in mark.split("="))


def _candidate(word: str, parties: dict[str, int]) -> int:
    if word not in parties:
        raise InputError(f"{quoted(word)} is not a candidate from 1 to {len(parties)}")
    return parties[word]


def _names_and_title(lines: Iterator[tuple[int, str]], candidates: int) -> list[str]:
    rows: list[list[str]] = []
    for number, line in lines:
        if len(rows) > limits.MOST_PARTIES:
            raise InputError(f"line {number}: there are more names than candidates")
        match = _QUOTED_LINE.fullmatch(line)
        strings = _QUOTED.findall(match[1]) if match else [line]
        rows.append([each.replace('""', '"') for each in strings])
    strings = [each for row in rows for each in row]
    if len(strings) - candidates in (0, 1) and strings:
        return strings
    if len(rows) - candidates in (0, 1) and rows:
        # A second string on a candidate's line is her party.
        return [name + "".join(f" ({each})" for each in rest if each) for name, *rest in rows]
    raise InputError(
        f"expected {candidates} names and a title after the line '0', but found {len(rows)} lines"
    )
