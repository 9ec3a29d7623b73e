"""Synthetic files that a release read, which are still read to the same count."""

import pytest

from axiomatics.model import Profile


@pytest.mark.parametrize("name", ["Blanco", "Majority"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "candidate,votes\n{0},6000\nGarcia,3100\nLopez,1200",
            "6000: {0}, 3100: Garcia, 1200: Lopez",
        ),
        ("candidate,votes\nGarcia,6000\n{0},310\nLopez,120", "6000: Garcia, 310: {0}, 120: Lopez"),
        (
            "candidate,votes\nGarcia,6000\nLopez,3100\n{0},120",
            "6000: Garcia, 3100: Lopez, 120: {0}",
        ),
        ("party,votes\nGarcia,600\n{0},310\nLopez,120", "600: Garcia, 310: {0}, 120: Lopez"),
        ("ranking,count\n{0},60\nGarcia > {0},40", "60: {0}, 40: Garcia > {0}"),
        ("rank 1,rank 2\nGarcia,{0}\n{0},", "1: Garcia > {0}, 1: {0}"),
        ("{0},Garcia\n1,2\n2,1", "1: {0} > Garcia, 1: Garcia > {0}"),
    ],
)
def test_a_candidate_named_like_a_label_is_counted(read, text, expected, name):
    ballots = read(text.format(name), "t.csv")
    assert dict(ballots.profile.items()) == dict(Profile.parse(expected.format(name)).items())
    assert ballots.blank == 0


def test_a_column_called_w_counts_only_when_it_is_named(read):
    text = "ranking,w\na > b,2\nb,1\nc > a,5"
    ballots = read(text, "t.csv")
    assert ballots.profile == Profile.parse("1: a > b, 1: b, 1: c > a")
    assert "Columns not read: 'w'." in ballots.notes
    assert any("add --count-column w" in note for note in ballots.notes)
    weighted = read(text, "t.csv", count_column="w")
    assert weighted.profile == Profile.parse("2: a > b, 1: b, 5: c > a")


@pytest.mark.parametrize(("label", "blank"), [("Blank", 123), ("Blancs", 123), ("Majority", 0)])
def test_a_label_under_the_parties_is_still_no_party(read, label, blank):
    ballots = read(f"party,votes\na,3223\nb,3100\n{label},123", "t.csv")
    assert (ballots.profile, ballots.blank) == (Profile.parse("3223: a, 3100: b"), blank)
