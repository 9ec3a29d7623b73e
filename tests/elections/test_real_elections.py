import csv
from fractions import Fraction

import pytest

from axiomatics.ballots.reading import read_ballots
from axiomatics.elections.counting import elect


@pytest.fixture
def real(shared_data):
    return lambda name: read_ballots(shared_data / "ballots" / name)


def figures(election, rule):
    result = election.results[rule]
    return sorted(result.scores.values(), reverse=True), result.unrepresented


@pytest.mark.slow
def test_tasmania(real):
    election = elect(real("senate_2019_tas.soi.gz"), "5%", rules=["do", "do+", "stv", "gp"])
    assert (election.voters, election.tau) == (256_445, 12_823)
    for rule in "do", "do+":
        assert figures(election, rule) == ([102155, 85431, 34406, 31205], 3248)
    for rule in "stv", "gp":
        assert figures(election, rule) == ([98990, 82864, 30288, 26189, 16466], 1648)


def test_northern_territory(real):
    election = elect(real("senate_2019_nt.soi"), "5%", rules="all")
    assert (election.voters, election.tau) == (96_296, 4_815)
    for rule in "do", "stv", "gp", "maxp":
        assert figures(election, rule) == ([38692, 37605, 11715, 7887], 397)
    assert figures(election, "maxr") == ([41466, 38795, 8112, 7540], 383)


@pytest.mark.parametrize(
    ("name", "voters", "parties"),
    [
        ("dublin_west_2002.soi", 29_988, 9),
        ("burlington_2009.toi", 8_980, 6),
        ("voter_autrement_2022.soi", 766, 12),
        ("edinburgh_2022_ward12.blt", 10_996, 12),
        ("glasgow_2012_ward5.blt", 6_924, 14),
        ("minneapolis_2021_ward2.csv", 9_799, 6),
    ],
)
def test_no_ballot_is_lost(real, name, voters, parties):
    ballots = real(name)
    assert (ballots.profile.voters + ballots.blank, len(ballots.profile.parties)) == (
        voters,
        parties,
    )


@pytest.mark.slow
def test_dublin_in_three_formats(real):
    current = real("dublin_west_2002.soi").profile
    assert real("dublin_west_2002_legacy.soi").profile == current
    # The .toc appends the unranked. Only a single one of them is no tie, and so stays.
    assert real("dublin_west_2002.toc").profile != current
    assert real("dublin_west_2002.toc").profile.truncate(8) == current.truncate(8)


def test_burlington_in_two_formats(real):
    def by_first_word(profile):
        return {tuple(p.split()[0].lower() for p in each): n for each, n in profile.items()}

    preflib, abif = real("burlington_2009.toi"), real("burlington_2009.abif")
    assert by_first_word(preflib.profile) == by_first_word(abif.profile)
    assert preflib.repairs == abif.repairs == {"cut": 6}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("france_2024_european.csv", {"seats": 81}),
        ("germany_2025_bundestag.csv", {"seats": 630, "method": "sainte-lague", "exempt": "SSW"}),
    ],
)
def test_official_seats(shared_data, name, options):
    path = shared_data / "results" / name
    rows = csv.DictReader(path.read_text("utf-8").splitlines())
    official = {row["party"]: int(row["seats"]) for row in rows if int(row["seats"])}
    for result in elect(read_ballots(path), "5%", rules="all", **options).results.values():
        assert (result.seats, result.seat_tie) == (official, None)


def test_france_wasted_an_eighth_of_its_votes(shared_data):
    election = elect(read_ballots(shared_data / "results/france_2024_european.csv"), "5%", seats=81)
    result = election.results["uninominal"]
    assert list(result.seats.values()) == [30, 13, 13, 9, 6, 5, 5]
    assert round(Fraction(result.unrepresented, election.voters), 4) == Fraction("0.1208")
