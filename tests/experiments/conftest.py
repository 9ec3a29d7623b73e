import csv

import pytest

A, B, C, D, E = PARTIES = ["Ash", "Birch, Beech", "Cèdre", 'Date "Palm"', "Elm"]

# This synthetic survey is small enough to count on paper. The weights add up to 10, so a tenth is
# one percent of the votes, and the weighted intentions are the official shares.
OFFICIAL = {A: 500, B: 350, C: 80, D: 40, E: 30}
WEIGHTS = {A: "1", B: "0.7", C: "0.4", D: "0.4", E: "0.3", "": "0"}
ANSWERS = [
    (A, [A]),
    (A, [A, B]),
    (A, [D, A]),
    (A, [C, A]),
    (A, [B, A]),
    (B, [B]),
    (B, [A, B]),
    (B, [E, D, B]),
    (B, [E]),
    (B, [B, C]),
    (C, [D, C]),
    (C, [C]),
    (D, [D]),
    (E, [E, C]),
    ("", [A]),
    (A, []),
]


def write_rows(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def write_survey(folder):
    folder.mkdir()
    participants = [["id", "age", "intention"]]
    rankings = [["id", "ranking", "weight"]]
    two_choices = [["id", "first_choice", "second_choice", "weight"]]
    for voter, (intention, ranking) in enumerate(ANSWERS, 1):
        numbered = " ; ".join(f"{rank}. {party}" for rank, party in enumerate(ranking, 1))
        participants.append([voter, 40, intention])
        rankings.append([voter, numbered, WEIGHTS[intention]])
        two_choices.append([voter, *[*ranking, "", ""][:2], WEIGHTS[intention]])
    write_rows(folder / "lists.csv", [["Name"], *([party] for party in PARTIES)])
    write_rows(folder / "official_results.csv", [["party", "votes"], *OFFICIAL.items()])
    write_rows(folder / "small_participants.csv", participants)
    write_rows(folder / "small_votes_rankings.csv", rankings)
    write_rows(folder / "small_votes_two_choices.csv", two_choices)
    return folder


@pytest.fixture
def survey(tmp_path):
    return write_survey(tmp_path / "survey")


@pytest.fixture(scope="session")
def original_survey(tmp_path_factory):
    """Write a survey that no test changes, so that tests can share its results."""
    return write_survey(tmp_path_factory.mktemp("original") / "survey")


@pytest.fixture
def table(tmp_path):
    """Write the survey's rankings as one ballot file, with no weights."""
    path = tmp_path / "ballots.csv"
    rows = [[*[*ranking, "", "", ""][:3], intention] for intention, ranking in ANSWERS]
    write_rows(path, [["rank 1", "rank 2", "rank 3", "Voted for"], *rows])
    return path
