"""A synthetic file of each kind that is easy to misread, with its right first places."""

import json
from pathlib import Path

import pytest

from axiomatics.ballots.reading import read_ballots
from axiomatics.errors import InputError

FOLDER = Path(__file__).with_name("synthetic")
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
OPTIONS = {
    "subtotal.csv": {"ignore_rows": ["Coast Alliance", "Highland Bloc"]},
    "layoutranks.csv": {"layout": "ranks"},
}


@pytest.mark.parametrize("name", EXPECTED)
def test_first_places(name):
    profile = read_ballots(FOLDER / name, **OPTIONS.get(name, {})).profile
    first = {
        party.removeprefix("Box ").partition(" (")[0]: votes
        for party, votes in profile.scores(profile.parties).items()
        if votes
    }
    assert (profile.voters, first) == (EXPECTED[name]["voters"], EXPECTED[name]["first"])


@pytest.mark.parametrize("name", OPTIONS)
def test_without_its_options_a_file_is_refused(name):
    with pytest.raises(InputError, match=r"add --(ignore-row|layout ranks)"):
        read_ballots(FOLDER / name)
