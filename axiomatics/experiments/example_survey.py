"""A synthetic survey in the layout of the paper's. Its parties and answers are made up."""

import csv
import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

from axiomatics.ballots.formats.numbers import exact_text
from axiomatics.errors import InputError
from axiomatics.experiments.survey import LISTS, OFFICIAL_RESULTS
from axiomatics.files import write_file
from axiomatics.model import Party

# Each party has its official votes and a position on a line. Voters rank their neighbours.
_PARTIES = {
    "Harbour": (29_400, 2),
    "Meadow": (23_100, 6),
    "Summit": (16_800, 9),
    "River": (8_900, 1),
    "Forest": (5_600, 3),
    "Lantern": (5_200, 8),
    "Orchard, Field and Vine": (2_400, 5),
    "Comet": (1_900, 4),
    "Étoile": (1_700, 7),
    'The "Tide"': (1_400, 0),
    "Anvil": (1_200, 9),
    "Bridge": (1_000, 1),
    "Kite": (800, 3),
    "Quill": (600, 6),
}


class _SampleDesign(NamedTuple):
    """The parameters from which one synthetic sample is drawn."""

    respondents: int
    lean: int
    """This says how much likelier a voter is to answer for each step to the left."""
    tactical: float
    """This is the chance that the favourite is a much smaller neighbour of the party voted for."""
    continuation: float
    """This is the chance of ranking one more party."""


_SAMPLES = {
    "selfselected": _SampleDesign(600, 2, 0.17, 0.7),
    "representative": _SampleDesign(300, 0, 0.06, 0.5),
}


def write_example_survey(folder: str | os.PathLike[str]) -> None:
    """Write the files of the synthetic survey `example-survey` into `folder`.

    Raises:
        InputError: One of the files exists with other content, or cannot be written.
    """
    files = {Path(folder).expanduser() / name: text for name, text in _files()}
    for path, text in files.items():
        if path.is_file() and path.read_bytes() != text.encode():
            raise InputError(f"{path} exists: give a new folder for the example survey")
    for path, text in files.items():
        write_file(path, text)


def _files() -> Iterator[tuple[str, str]]:
    yield "README.txt", "A synthetic survey: the parties, answers and results are made up.\n"
    yield LISTS, _csv("Name", ([party] for party in _PARTIES))
    yield OFFICIAL_RESULTS, _csv("party,votes", ([p, votes] for p, (votes, _) in _PARTIES.items()))
    random = Random(1)
    for name, sample in _SAMPLES.items():
        answers = [_answer(random, sample) for _ in range(sample.respondents)]
        weights = _weights([vote for vote, ranking in answers if vote and ranking])
        participants, rankings, two_choices = [], [], []
        for voter, (vote, ranking) in enumerate(answers, 1):
            weight = weights.get(vote, "0")
            numbered = " ; ".join(f"{rank}. {party}" for rank, party in enumerate(ranking, 1))
            participants.append([voter, vote])
            rankings.append([voter, numbered, weight])
            two_choices.append([voter, *[*ranking, "", ""][:2], weight])
        yield f"{name}_participants.csv", _csv("id,intention", participants)
        yield f"{name}_votes_rankings.csv", _csv("id,ranking,weight", rankings)
        header = "id,first_choice,second_choice,weight"
        yield f"{name}_votes_two_choices.csv", _csv(header, two_choices)


def _answer(random: Random, sample: _SampleDesign) -> tuple[str, list[Party]]:
    """Draw one respondent's voting intention and ranking. Either may be empty."""
    odds = [votes * (10 + sample.lean * (9 - place)) for votes, place in _PARTIES.values()]
    (vote,) = random.choices(list(_PARTIES), odds)
    distance = {
        party: abs(place - _PARTIES[vote][1]) + 3 * random.random() if party != vote else 0
        for party, (_, place) in _PARTIES.items()
    }
    order = sorted(_PARTIES, key=distance.__getitem__)
    length = 1
    if random.random() < sample.tactical:
        smaller = [party for party in order if _PARTIES[party][0] < _PARTIES[vote][0] / 4]
        favourites = smaller[: 1 + (random.random() < 0.3)]
        order, length = list(dict.fromkeys([*favourites, *order])), len(favourites) + 1
    elif random.random() < 0.1:
        order[:2] = order[1], order[0]
    while random.random() < sample.continuation:
        length += 1
    return vote if random.random() > 0.04 else "", order[:length] if random.random() > 0.01 else []


def _weights(intentions: list[Party]) -> dict[Party, str]:
    counts = Counter(intentions)
    total = sum(_PARTIES[party][0] for party in counts)
    return {
        party: exact_text(round(Fraction(_PARTIES[party][0] * len(intentions), total * count), 6))
        for party, count in counts.items()
    }


def _csv(header: str, rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header.split(","), *rows])
    return text.getvalue()
