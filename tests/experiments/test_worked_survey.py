"""The survey of conftest.py, against values worked out on paper.

In percent, the first places are Ash 27, Birch 24, Date 18, Elm 17 and Cèdre 14. At 20%, DO keeps
the first two. STV drops Cèdre and then Elm, whose 7 points lift Date to 25; GP gets there too.
"""

from fractions import Fraction

import pytest

from axiomatics.errors import InputError
from axiomatics.experiments.running import run_experiments

RANKINGS, TWO_CHOICES = "small rankings", "small two choices"


def found(source, name, threshold="20%", dataset=RANKINGS, **options):
    rows = run_experiments(source, threshold, only=name, **options)[name]
    return [row for row in rows if row.dataset == dataset]


def test_sizes(survey):
    samples = run_experiments(survey, "20%", only="lengths").samples
    assert samples == ((TWO_CHOICES, 5, 10, 2, 1, 14, 1), (RANKINGS, 5, 10, 2, 1, 14, 1))


@pytest.mark.parametrize("weights", ["file", "intention"])
def test_representation(survey, weights):
    rows = found(survey, "representation", weights=weights)
    assert [(r.rule, r.unrepresented * 100, r.parties, r.ranked_one_party) for r in rows] == [
        ("official result", 15, 2, None),
        ("uninominal", 49, 2, Fraction(15, 49)),
        ("do", 22, 2, Fraction(15, 22)),
        ("stv", 14, 3, Fraction(11, 14)),
        ("gp", 14, 3, Fraction(11, 14)),
    ]
    assert rows[3].selected == ("Ash", "Birch, Beech", 'Date "Palm"')
    assert [row.newcomers for row in rows[2:4]] == [(), ('Date "Palm"',)]


def test_a_party_at_exactly_the_threshold_passes(survey):
    official, _, do = found(survey, "representation", "8%", rules="do")
    assert (official.parties, official.unrepresented * 100) == (3, 7)
    assert found(survey, "representation", "18%", rules="do")[-1].parties == 3
    assert found(survey, "representation", "18.001%", rules="do")[-1].parties == 2
    assert do.ranked_one_party is None


def test_ranks(survey):
    rows = found(survey, "ranks", rules=["do", "stv"])
    assert [(row.rule, row.rank, row.share * 100) for row in rows] == [
        *[("do", 1, 51), ("do", 2, 20), ("do", 3, 7), ("do", None, 22)],
        *[("stv", 1, 69), ("stv", 2, 17), ("stv", 3, 0), ("stv", None, 14)],
    ]
    assert found(survey, "threshold-ranks", "5%", rules=["do", "stv"], sweep=["20%"]) == rows


def test_lengths(survey):
    assert [row.share * 100 for row in found(survey, "lengths")] == [32, 61, 7]
    assert [row.share * 100 for row in found(survey, "lengths", dataset=TWO_CHOICES)] == [32, 68]


def test_truncation(survey):
    rows = found(survey, "truncation", rules=["do", "stv"])
    assert [(row.ranks, row.unrepresented * 100, row.parties) for row in rows] == [
        *[(1, 49, 2), (1, 49, 2)],
        *[(2, 29, 2), (2, 14, 3)],
        *[(3, 22, 2), (3, 14, 3)],
    ]


def test_thresholds(survey):
    rows = found(survey, "thresholds", rules="do", sweep=["25%", "14%", "15%"])
    assert [(row.threshold * 100, row.unrepresented * 100, row.parties) for row in rows] == [
        *[(14, 0, 5), (14, 0, 5)],
        *[(15, 14, 4), (15, 4, 4)],
        *[(25, 73, 1), (25, 43, 1)],
    ]


def test_weights_by_intention(survey):
    rows = found(survey, "weights", weights="intention")
    assert [row.respondents for row in rows] == [5, 5, 2, 1, 1]
    assert [row.sample_share * 14 for row in rows] == [5, 5, 2, 1, 1]
    assert [row.mean_weight * 100 for row in rows] == [140, 98, 56, 56, 42]
    assert [row.weighted_share * 100 for row in rows] == [50, 35, 8, 4, 3]
    assert [row.official_share * 100 for row in rows] == [50, 35, 8, 4, 3]


def test_a_party_that_nobody_intends_leaves_its_share_to_the_others(survey):
    official = {"ash": 50, "Birch, Beech": 35, "CEDRE": 8, "Date “Palm”": 4, "Elm": 3, "Fir": 100}
    fir, ash, *_ = found(survey, "weights", weights="intention", official=official)
    assert fir[1:] == ("Fir", 0, 0, Fraction(1, 2), 0, None)
    assert (ash.official_share, ash.weighted_share) == (Fraction(1, 4), Fraction(1, 2))


def test_equal_weights_count_the_voter_with_no_intention(survey):
    assert [row.share * 15 for row in found(survey, "lengths", weights="equal")] == [6, 8, 1]


def test_strategy(survey):
    """At 10%, Ash and Birch are safe, Cèdre is risky, and Date and Elm are out."""
    rows = found(survey, "strategy", "10%")
    assert {row.behaviour: (row.respondents, row.share * 100) for row in rows} == {
        "inconsistent": (1, 7),
        "sincere": (7, 45),
        "strategic: larger": (5, 41),
        "out → safe": (2, 17),
        "out → risky": (1, 4),
        "risky → safe": (1, 10),
        "others": (1, 10),
        "strategic: smaller": (1, 7),
        "strategic: equal": (0, 0),
    }
    cut = found(survey, "strategy", "10%", TWO_CHOICES)
    assert [row.share * 100 for row in cut] == [14, 45, 34, 10, 4, 10, 10, 7, 0]


def test_the_bounds_of_safe_and_out_can_be_set(survey):
    """Cèdre, with exactly 8%, is now safe, and Date, with exactly 4%, is risky."""
    rows = found(survey, "strategy", safe_from="8%", out_below="4%")
    assert [row.share * 100 for row in rows if row.part_of] == [7, 0, 14, 20]
    with pytest.raises(InputError, match="both safe and out"):
        found(survey, "strategy", safe_from="3%", out_below="4%")


def test_parties_of_equal_size_get_their_own_row(survey):
    official = {"Ash": 40, "Birch, Beech": 40, "Cèdre": 8, 'Date "Palm"': 4, "Elm": 3}
    assert found(survey, "strategy", official=official)[-1][-2:] == (2, Fraction(17, 100))


def test_without_official_results_the_weighted_intentions_give_the_sizes(survey):
    expected = found(survey, "strategy", "10%")
    (survey / "official_results.csv").unlink()
    assert found(survey, "strategy", "10%") == expected
    assert "no official results" in run_experiments(survey, only="strategy").notes[0]
    assert found(survey, "representation")[0].rule == "uninominal"


def test_chi_squared(survey):
    """The out parties have 7% of the intentions and 35% of the first choices."""
    rows = found(survey, "chi-squared", "10%")
    assert {row[2:5] for row in rows} == {(14, Fraction(7, 100), Fraction(35, 100))}
    expected = [Fraction(1568, 93), Fraction(784, 237), Fraction(98, 25)]
    assert [row.statistic for row in rows] == expected


@pytest.mark.slow
def test_chi_squared_agrees_with_scipy(survey):
    stats = pytest.importorskip("scipy.stats")
    fit, samples, paired = found(survey, "chi-squared", "10%")
    intended, first = [0.98, 13.02], [4.9, 9.1]
    assert (fit.statistic, fit.p) == pytest.approx(tuple(stats.chisquare(first, intended)))
    independence = stats.chi2_contingency([intended, first], correction=False)
    assert (samples.statistic, samples.p) == pytest.approx(tuple(independence)[:2])
    assert paired.p == pytest.approx(stats.chi2.sf(3.92, df=1))


def test_chi_squared_is_undefined_when_no_party_is_out(survey):
    assert [row[-2:] for row in found(survey, "chi-squared", "1%")] == [(None, None)] * 3


def test_a_ballot_file_with_intentions_gives_what_the_survey_gives(survey, table):
    official = survey / "official_results.csv"
    of_table = run_experiments(
        table, "10%", intention_column="voted for", official=official, runs=3
    )
    of_survey = run_experiments(survey, "10%", weights="intention", runs=3)
    assert of_table.weighting == "intention"
    assert len(of_table) == 10
    for name, rows in of_survey.items():
        expected = [row[1:] for row in rows if row.dataset == RANKINGS]
        assert [row[1:] for row in of_table[name]] == expected, name


def test_a_count_is_so_many_respondents_and_a_weight_is_one(tmp_path):
    path = tmp_path / "ballots.csv"
    for heading, respondents in [("count", [3, 2]), ("weight", [1, 1])]:
        path.write_text(f"ranking,vote,{heading}\na > b > a,a,3\na > b,b,2\n")
        experiments = run_experiments(path, only="weights", intention_column="vote")
        assert [row.respondents for row in experiments["weights"]] == respondents
        assert [row.weighted_share * 5 for row in experiments["weights"]] == [3, 2]
        assert "ranked twice" in experiments.notes[0]


@pytest.mark.parametrize("option", [{"layout": "rank"}, {"decimal_mark": ";"}])
def test_a_misspelt_table_option_is_refused_beside_an_intention_column(table, option):
    with pytest.raises(InputError, match=r"unknown (layout|decimal mark)"):
        run_experiments(table, intention_column="voted for", **option)
