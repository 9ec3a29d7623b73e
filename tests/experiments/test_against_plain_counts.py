"""The analyses, which count in arrays, against voter-by-voter counts written here."""

import csv
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from axiomatics.errors import InputError
from axiomatics.experiments.example_survey import write_example_survey
from axiomatics.experiments.running import run_experiments
from axiomatics.model import Profile
from axiomatics.rules import load_rule, rule_names

profiles = st.lists(
    st.tuples(
        st.lists(st.sampled_from("abcde"), min_size=1, unique=True).map(tuple),
        st.one_of(st.integers(1, 9), st.fractions(Fraction(1, 9), 9, max_denominator=10**9)),
    ),
    min_size=1,
    max_size=8,
).map(lambda ballots: Profile(ballots, "abcde"))


def rank_shares(profile, rule, share):
    selected = load_rule("do" if rule == "uninominal" else rule)(profile, share * profile.voters)
    shares = Counter()
    for ranking, count in profile.items():
        read = ranking[:1] if rule == "uninominal" else ranking
        rank = next((rank for rank, party in enumerate(read, 1) if party in selected), None)
        shares[rank] += Fraction(count, profile.voters)
    return shares


def assert_agrees(experiments, dataset, profile, share):
    def rows(name):
        listed = [row for row in experiments[name] if row.dataset == dataset]
        assert listed
        return listed

    for row in rows("thresholds"):
        assert row.unrepresented == rank_shares(profile, row.rule, row.threshold)[None]
    for row in rows("ranks"):
        assert row.share == rank_shares(profile, row.rule, share)[row.rank]
    for row in rows("truncation"):
        assert row.unrepresented == rank_shares(profile.truncate(row.ranks), row.rule, share)[None]
    for row in rows("lengths"):
        ranked = sum(count for ranking, count in profile.items() if len(ranking) == row.length)
        assert row.share == Fraction(ranked, profile.voters)


COMPARED = ("thresholds", "ranks", "truncation", "lengths")


@pytest.mark.slow
@settings(max_examples=30)
@given(profiles, st.integers(0, 100))
def test_any_profile(profile, percent):
    with_blanks = profile + Profile({(): 3}, profile.parties)
    experiments = run_experiments(with_blanks, f"{percent}%", only=COMPARED, sweep=["10%", "25%"])
    assert_agrees(experiments, "ballots", profile, Fraction(percent, 100))
    assert experiments.samples[0].blank == 3


@pytest.mark.slow
def test_the_example_survey(tmp_path):
    write_example_survey(tmp_path)
    with (tmp_path / "lists.csv").open(encoding="utf-8") as file:
        parties = [row["Name"] for row in csv.DictReader(file)]
    with (tmp_path / "representative_votes_two_choices.csv").open(encoding="utf-8") as file:
        ballots = [
            (
                tuple(filter(None, [row["first_choice"], row["second_choice"]])),
                Fraction(row["weight"]),
            )
            for row in csv.DictReader(file)
            if row["first_choice"]
        ]
    experiments = run_experiments("example-survey", only=COMPARED, sweep=["3%", "8%"])
    profile = Profile(ballots, parties)
    assert_agrees(experiments, "representative two choices", profile, Fraction(5, 100))
    assert "synthetic" in experiments.title


def test_the_example_survey_overwrites_no_other_survey(survey):
    before = {path: path.read_bytes() for path in survey.iterdir()}
    with pytest.raises(InputError, match=r"lists\.csv exists"):
        write_example_survey(survey)
    assert {path: path.read_bytes() for path in survey.iterdir()} == before


@pytest.mark.parametrize("scale", [1, 10**20, Fraction(1, 7)])
def test_noise_against_a_plain_simulation(scale):
    """Whole counts are so many voters; a ranking with a fractional weight is one."""
    ballots = [(("a",), 50), (("b", "a"), 30), (("c",), 9), (("c", "b"), 11)]
    sizes = [1 if isinstance(scale, Fraction) else float(count * scale) for _, count in ballots]
    random = np.random.RandomState(7)
    noisy = []
    for _ in range(12):
        of_party = dict(zip("abc", random.normal(1, 0.2, 3), strict=True))
        own = random.normal(1, 0.2 / np.sqrt(sizes))
        weights = [n * of_party[r[0]] * x for (r, n), x in zip(ballots, own, strict=True)]
        noisy.append(
            Profile([(r, Fraction(w)) for (r, _), w in zip(ballots, weights, strict=True)])
        )
    profile = Profile([(ranking, count * scale) for ranking, count in ballots])
    rows = run_experiments(profile, only="noise", sweep=["20%", "30%"], runs=12, noise=0.2, seed=7)
    assert len(rows["noise"]) == 8
    for row in rows["noise"]:
        shares = [float(rank_shares(each, row.rule, row.threshold)[None]) for each in noisy]
        assert row[3:] == pytest.approx(tuple(np.percentile(shares, [20, 50, 80])), abs=1e-5)


def test_noise_follows_the_intention_and_not_the_first_choice(tmp_path):
    """If all intend one party, its multiplier cancels, and the voters' own average out."""
    path = tmp_path / "ballots.csv"
    path.write_text("rank 1,vote,count\na,a,900000\nb,a,100000\n")
    options = {"only": "noise", "rules": "do", "sweep": ["50%"]}
    together = run_experiments(path, intention_column="vote", **options)["noise"][1]
    apart = run_experiments(path, ignore_columns="vote", **options)["noise"][1]
    assert together.percentile_80 - together.percentile_20 < 0.001
    # The share's deviation is near 0.1 × 0.9 × 0.1√2, and the two percentiles 1.68 of those apart.
    assert apart.percentile_80 - apart.percentile_20 == pytest.approx(0.0214, rel=0.25)


def test_noise_in_whole_units_agrees_with_true_weights(survey, capsys):
    def recording(profile, tau):
        print(float(profile.voters))
        return []

    built_in = rule_names()[:8]
    options = {"only": "noise", "sweep": ["15%", "20%"], "runs": 4}
    whole = run_experiments(survey, rules=built_in, **options)["noise"]
    true = run_experiments(survey, rules=[*built_in, recording], **options)["noise"]
    assert list(whole) == [row for row in true if row.rule != "recording"]
    voters = list(map(float, capsys.readouterr().out.split()))
    assert voters
    assert all(7 < total < 13 for total in voters)


def test_no_noise_changes_nothing(survey):
    experiments = run_experiments(survey, noise=0, runs=2, sweep=["14%", "17%", "18%", "20%"])
    plain = [(row.unrepresented,) * 3 for row in experiments["thresholds"]]
    assert [row[3:] for row in experiments["noise"]] == plain


def test_the_seed_alone_decides_the_noise(survey):
    def noise(seed):
        return run_experiments(survey, only="noise", runs=3, sweep=["20%"], seed=seed)["noise"].rows

    first = noise(1)
    path = survey / "small_votes_rankings.csv"
    header, *rows = path.read_text(encoding="utf-8").splitlines()
    path.write_text("\n".join([header, *reversed(rows)]), encoding="utf-8")
    assert noise(1) == first != noise(2)


@pytest.mark.slow
def test_tasmania(shared_data):
    path = shared_data / "ballots" / "senate_2019_tas.soi.gz"
    rows = run_experiments(path, only="representation")["representation"]
    counted = [(row.unrepresented * 256_445, row.parties) for row in rows[1:]]
    assert counted == [(3248, 4), (1648, 5), (1648, 5)]


def test_the_official_result_of_france(shared_data):
    path = shared_data / "results" / "france_2024_european.csv"
    official = run_experiments(path, official=path, only="representation")["representation"][0]
    assert (round(official.unrepresented * 10_000), official.parties) == (1208, 7)
