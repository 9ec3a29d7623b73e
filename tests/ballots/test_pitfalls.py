"""Inputs on which other tools went wrong."""

import os
import subprocess
import sys

import pytest

from axiomatics.elections.counting import elect
from axiomatics.elections.seats import SeatTie
from axiomatics.model import Profile


def selections(election):
    return {result.selected for result in election.results.values()}


@pytest.mark.parametrize(("text", "share"), [("93: a\n7: b", "7%"), ("95: a\n5: b", "5%")])
def test_exactly_the_threshold_passes(read, text, share):
    assert selections(elect(read(text), share, rules="all")) == {frozenset("ab")}
    assert selections(elect(read(f"{text}\n1: a"), share, rules="all")) == {frozenset("a")}


def test_ten_tenths_tie_with_one(read):
    election = elect(read("ranking,weight\n" + "a,0.1\n" * 10 + "b,1"), 1, rules="all", seats=1)
    for result in election.results.values():
        assert result.scores == {"a": 1, "b": 1}
        assert result.seat_tie.parties == ("a", "b")


def test_one_ranking_on_two_lines_adds_up(read):
    ballots = read("# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n3: 1,2\n1: 2\n4: 1,2")
    assert ballots.profile == Profile.parse("7: a > b, 1: b")


@pytest.mark.parametrize(
    "text",
    [
        "=a:[a]\n=b:[b]\n1: a",
        "# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n1: 1",
        "2 1\n1 1 0\n0\na\nb\nTitle",
        "party,votes\na,1\nb,0",
    ],
)
def test_a_party_that_nobody_ranks_exists(read, text):
    assert elect(read(text), 0).results["stv"].scores == {"a": 1, "b": 0}


def test_a_repeated_party_counts_where_it_first_stands(read):
    ballots = read("1: a > b\n7: a > b > a")
    assert (ballots.profile, ballots.repairs) == (Profile.parse("8: a > b"), {"repeated": 7})
    assert ballots.notes == (
        "7 ballots with a party ranked twice, of which the first place counts (first at line 2).",
    )


@pytest.mark.parametrize(
    "text",
    [
        "2: a > b = c > d",
        "rank 1,rank 2,rank 3,count\na,overvote,d,2",
        "a,b,c,d,count\n1,2,2,3,2",
        "ranking,count\na > b = c > d,2",
    ],
)
def test_a_ballot_is_cut_before_a_tie(read, text):
    ballots = read(text)
    assert (list(ballots.profile.items()), ballots.repairs) == ([(("a",), 2)], {"cut": 2})


@pytest.mark.parametrize("text", ["1,2,3\na,,b", "1,2,3\na,Undervote,b", "a,b,c\n1,3,"])
def test_a_skipped_rank_closes(read, text):
    ballots = read(text)
    assert (list(ballots.profile.items()), ballots.repairs) == ([(("a", "b"), 1)], {"gaps": 1})


def test_blank_ballots_do_not_raise_the_threshold(read):
    text = "1: a\n18: b\n2:"
    for given in read(text), Profile.parse(text):
        election = elect(given, "5%")
        assert (election.voters, election.blank, election.tau) == (19, 2, 1)
        assert selections(election) == {frozenset("ab")}


@pytest.mark.parametrize("method", ["dhondt", "sainte-lague"])
def test_a_tie_for_the_only_seat_is_reported(read, method):
    result = elect(read("1: a\n1: b"), 1, seats=1, method=method).results["do"]
    assert (result.seats, result.seat_tie) == ({"a": 1, "b": 0}, SeatTie(("a", "b"), ("a",)))


@pytest.mark.slow
def test_the_output_does_not_depend_on_the_hash_seed(saved):
    tied = saved("2: a > b\n2: b > c\n2: c > d\n2: d > e\n2: e > a")
    command = [sys.executable, "-m", "axiomatics", "elect", tied, "--threshold", "3", "--seats=3"]
    command += ["--rule=all", "--universes", "--transfers", "--json"]
    outputs = {
        subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "123"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    "option",
    ["--method=dhont", "--rule=svt", "--exempt=Harbor", "--format=abfi", "--layout=rank"],
)
def test_a_misspelt_option_value_is_an_error(run, option):
    result = run("elect", "example", "--threshold=5%", "--seats=3", option)
    assert (result.exit_code, result.stdout) == (2, "")
    assert option.partition("=")[2] in result.stderr
