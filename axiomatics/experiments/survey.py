"""The reader for a folder of CSV files in the layout of the paper's survey."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from operator import ne
from pathlib import Path
from typing import NamedTuple

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.count_column import CountColumn
from axiomatics.ballots.formats.decoding import TextFile, decode
from axiomatics.ballots.formats.delimited import csv_grid, fit_row
from axiomatics.ballots.formats.limits import require_party_count
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.source import opened
from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Dataset, Response
from axiomatics.experiments.party_matcher import PartyMatcher
from axiomatics.model import Party
from axiomatics.model.notation import plural

LISTS = "lists.csv"
OFFICIAL_RESULTS = "official_results.csv"

_BALLOT_COLUMNS = {"two_choices": ("first_choice", "second_choice"), "rankings": ("ranking",)}
_VOTES_FILE = re.compile(rf"(?![.~])(.+)_votes_({'|'.join(_BALLOT_COLUMNS)})\.csv")
_RANK_NUMBER = re.compile(r"(?:^|;)\s*(\d{1,4})\.\s")
_MISSING = frozenset({"", "na", "n/a", "nan", "null", "none"})
_TOTALS = frozenset({"total", "sum"})

Cells = dict[str, str]


class _SurveyFile(NamedTuple):
    """A CSV file of the survey. Each row has its line number, and its cells by column name."""

    path: Path
    header: list[str]
    separator: str
    rows: list[tuple[int, Cells]]


class Survey:
    """A survey's folder, read into a dataset for each sample and kind of ballot."""

    def __init__(
        self, folder: Path, encoding: str | None = None, decimal_mark: str | None = None
    ) -> None:
        self.notes: list[str] = []
        self._folder, self._encoding, self._decimal_mark = folder, encoding, decimal_mark
        try:
            self._files = {p.name.lower().removesuffix(".gz"): p for p in sorted(folder.iterdir())}
        except OSError as error:
            raise InputError(f"cannot read {folder}: {error.strerror}") from None
        samples = {match[1] for match in map(_VOTES_FILE.fullmatch, self._files) if match}
        if not samples:
            raise InputError(
                f"{folder} holds no survey: found no file like SAMPLE_votes_rankings.csv "
                "or SAMPLE_votes_two_choices.csv"
            )
        self.official_results = self._files.get(OFFICIAL_RESULTS)
        self._labels = PartyMatcher(self._lists())
        in_order = sorted(samples, key=lambda sample: (sample != "selfselected", sample))
        self.datasets = [dataset for sample in in_order for dataset in self._sample(sample)]

    def _required(self, name: str) -> Path:
        if name not in self._files:
            raise InputError(f"the survey in {self._folder} lacks the file {name}")
        return self._files[name]

    def _lists(self) -> list[Party]:
        path = self._required(LISTS)
        names: dict[Party, None] = {}
        for line, label in self._labels_in(path):
            with _located(path, line):
                name = clean_name(label)
                if not name or name in names:
                    raise InputError(f"{quoted(name)} is listed twice" if name else "no name")
                require_party_count(len(names) + 1)
            names[name] = None
        if not names:
            raise InputError(f"{path} names no party")
        return list(names)

    def _labels_in(self, path: Path) -> list[tuple[int, str]]:
        with opened(path) as content:
            text = decode(content, self._encoding)
            rows = list(_whole_lines(text))
        header = next((at for at, label in rows if label.casefold() == "name"), None)
        if header is None:
            return [(line, cells["name"]) for line, cells in self._table(path, "name").rows]
        self.notes += [f"{path.name}: {note}" for note in text.notes]
        return [(at, label) for at, label in rows if at > header]

    def _sample(self, sample: str) -> Iterator[Dataset]:
        participants = self._required(f"{sample}_participants.csv")
        rows = _by_id(self._table(participants, "id", "intention"))
        intentions = {voter: cells["intention"] for voter, (_, cells) in rows.items()}
        for kind, columns in _BALLOT_COLUMNS.items():
            if path := self._files.get(f"{sample}_votes_{kind}.csv"):
                table = self._table(path, "id", *columns)
                responses = self._responses(table, columns, intentions)
                name = clean_name(f"{sample} {kind.replace('_', ' ')}")
                yield Dataset.of(name, self._labels.parties, responses, "weight" in table.header)

    def _responses(
        self, table: _SurveyFile, columns: tuple[str, ...], intentions: dict[str, str]
    ) -> list[Response]:
        path, weights = table.path, {line: cells.get("weight", "1") for line, cells in table.rows}
        parse = CountColumn(weights.values, self._decimal_mark, table.separator, True).parse
        if "weight" not in table.header:
            self.notes.append(f"{path.name} has no column called weight.")
        responses = []
        remarks: dict[str, list[int]] = {}
        for voter, (line, cells) in _by_id(table).items():
            with _located(path, line):
                written = [cells[column] for column in columns]
                labels = self._ranked(written[0]) if len(written) == 1 else written
                places = [None if self._is_missing(x) else self._labels.require(x) for x in labels]
                weight = None if weights[line].lower() in _MISSING else parse(weights[line])
            ranked = [party for party in places if party]
            found = {
                "with a party ranked twice, of which the first place counts": (
                    len(set(ranked)) < len(ranked)
                ),
                "with a skipped rank, which was closed": None in places[: len(ranked)],
                "with no weight, which counts as 0": weight is None,
                "with an id that no participant has, and so no intention": voter not in intentions,
            }
            for remark in filter(found.__getitem__, found):
                remarks.setdefault(remark, []).append(line)
            intention = intentions.get(voter, "")
            stated = None if self._is_missing(intention) else clean_name(intention)
            responses.append(Response(tuple(dict.fromkeys(ranked)), stated, weight=weight or 0))
        self.notes += [
            f"{path.name}: {plural(len(lines), 'row')} {remark} (first at line {lines[0]})."
            for remark, lines in remarks.items()
        ]
        return responses

    def _ranked(self, ranking: str) -> list[str]:
        """Return the labels in a ranking like `1. LABEL ; 2. LABEL`."""
        if self._is_missing(ranking):
            return []
        before, *parts = _RANK_NUMBER.split(ranking.rstrip("; "))
        numbers, labels = list(map(int, parts[0::2])), parts[1::2]
        if before.strip() or numbers != list(range(1, len(numbers) + 1)):
            raise InputError(f"expected a ranking like '1. A ; 2. B', not {quoted(ranking)}")
        return labels

    def _is_missing(self, label: str) -> bool:
        return label.strip().casefold() in _MISSING and self._labels.find(label) is None

    def _table(self, path: Path, *columns: str) -> _SurveyFile:
        """Read a CSV file that must have `columns`. The first of them identifies the header."""
        with opened(path) as content:
            grid = csv_grid(decode(content, self._encoding))
            tops = ((at, [clean_name(c).casefold() for c in row]) for at, row in grid.first_rows)
            start, top = next((row for row in tops if columns[0] in row[1]), (0, []))
            if not top:
                raise InputError(f"found no header with the columns {columns[0]}")
            rows = [
                (line, [cell.strip() for cell in fit_row(cells, len(top), f"line {line}")])
                for line, cells in grid.rows()
                if line > start and "".join(cells).strip()
            ]
        header = list(map(_column_name, top))
        for column in (*columns, "weight"):
            if header.count(column) > 1:
                raise InputError(f"{path}: two columns are called {column}")
            if column in columns and column not in header:
                raise InputError(f"{path}: found no column called {column}")
        if rows and columns[0] == "id" and _column_name(rows[-1][1][header.index("id")]) in _TOTALS:
            self.notes.append(f"{path.name}: skipped line {rows.pop()[0]}, which is a total.")
        self.notes += [f"{path.name}: {note}" for note in grid.notes]
        # The header may be repeated among the rows.
        body = (row for row in rows if any(map(ne, map(_column_name, row[1]), header)))
        named = [(line, dict(zip(header, cells, strict=True))) for line, cells in body]
        return _SurveyFile(path, header, grid.separator, named)


def _column_name(heading: str) -> str:
    return headings.key(heading).replace(" ", "_")


def _by_id(table: _SurveyFile) -> dict[str, tuple[int, Cells]]:
    rows: dict[str, tuple[int, Cells]] = {}
    for line, cells in table.rows:
        # A spreadsheet turns the id 007 into 7, and a data frame turns 7 into 7.0.
        voter = re.sub(r"^0*(\d+)(?:[.,]0{1,2})?$", r"\1", clean_name(cells["id"]))
        with _located(table.path, line):
            if not voter:
                raise InputError("the id is missing")
            if voter in rows:
                raise InputError(f"the id {quoted(voter)} is on line {rows[voter][0]} too")
        rows[voter] = line, cells
    return rows


def _whole_lines(text: TextFile) -> Iterator[tuple[int, str]]:
    """Yield each line as one label, since a file of one column may leave commas unquoted."""
    reader = csv.reader(text.lines(), delimiter="\x1f", skipinitialspace=True)
    try:
        for cells in reader:
            if (label := "".join(cells).strip()) and label != "```":
                yield reader.line_num, label
    except csv.Error:
        raise InputError(f"line {reader.line_num}: a cell is too long") from None


@contextmanager
def _located(path: Path, line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: line {line}: {error}") from None
