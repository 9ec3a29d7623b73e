import gzip
import io
import sys
from contextlib import nullcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from axiomatics.ballots import interop
from axiomatics.ballots.formats.builder import BallotFile
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.reading import read_ballots
from axiomatics.ballots.writing import ballots_text, write_ballots
from axiomatics.errors import InputError
from axiomatics.model import Profile

AWKWARD = ["a", "P1", "P2", "1", "x > y", "a=b", "[c]", "C#", "p, q: r", "(blank)", "Grüne", "1/2"]
ELECTION = Profile(
    {("Grüne", "p, q: r"): 3, ("p, q: r",): 2}, parties=["p, q: r", "unranked", "Grüne"]
)

names = st.sampled_from(AWKWARD) | st.text(max_size=6).map(clean_name).filter(bool)


@st.composite
def ballot_files(draw, counts):
    parties = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    rankings = st.lists(st.sampled_from(parties), min_size=1, unique=True).map(tuple)
    ballots = draw(st.dictionaries(rankings, counts, min_size=1, max_size=4))
    title = draw(st.just("") | names)
    return BallotFile(Profile(ballots, parties), draw(st.just(0) | counts), title=title)


def assert_read_back(ballots, format):
    again = read_ballots(io.StringIO(ballots_text(ballots, format)))
    assert again.profile == ballots.profile
    assert (again.blank, again.title, again.repairs) == (ballots.blank, ballots.title, {})


@pytest.mark.slow
@given(ballot_files(st.fractions(Fraction(1, 9), 2000, max_denominator=1000)))
def test_abif_is_read_back(ballots):
    assert_read_back(ballots, "abif")


@pytest.mark.slow
@given(ballot_files(st.integers(1, 10**20)))
def test_preflib_is_read_back(ballots):
    assert_read_back(ballots, "preflib")


def test_the_name_tells_the_format_and_the_compression(tmp_path):
    write_ballots(ELECTION, tmp_path / "e.SOI.gz")
    assert gzip.decompress((tmp_path / "e.SOI.gz").read_bytes()).startswith(b"# FILE NAME: e.SOI\n")
    assert read_ballots(tmp_path / "e.SOI.gz").profile == ELECTION


@pytest.mark.parametrize(
    ("profile", "name", "message"),
    [
        (Profile.parse("1/2: a"), "e.soi", "whole counts only"),
        (ELECTION, "e.soc", "complete rankings only"),
        (ELECTION, "e.csv", "cannot tell which format"),
        (Profile({("a\nb",): 1}), "e.abif", "cannot hold the name"),
        ("1: a", "e.abif", "expected a profile"),
    ],
)
def test_what_cannot_be_written_leaves_the_old_file(saved, profile, name, message):
    path = saved("old", name)
    with pytest.raises(InputError, match=message):
        write_ballots(profile, path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


@pytest.mark.parametrize("blank", [0, 4])
def test_preflibtools_reads_our_files(tmp_path, blank):
    instances = pytest.importorskip("preflibtools.instances")
    with pytest.warns(UserWarning, match="no blank ballots") if blank else nullcontext():
        write_ballots(BallotFile(ELECTION, blank), tmp_path / "e.soi")
    theirs = instances.OrdinalInstance(str(tmp_path / "e.soi"))
    assert theirs.alternatives_name == {1: "p, q: r", 2: "unranked", 3: "Grüne"}
    assert theirs.multiplicity == {((3,), (1,)): 3, ((1,),): 2}
    assert (theirs.num_voters, theirs.data_type) == (5, "soi")
    assert (
        theirs.infer_type(),
        pytest.importorskip("preflibtools.instances.sanity").orders(theirs),
    ) == ("soi", [])


def test_to_preflibtools_and_back():
    pytest.importorskip("preflibtools")
    with pytest.warns(UserWarning, match="blank ballots"):
        theirs = interop.to_preflibtools(BallotFile(ELECTION, 4))
    assert interop.from_preflibtools(theirs).profile == ELECTION


def test_abif_gets_whole_counts_and_says_so(run, saved):
    result = run("convert", saved("0.5: a > b\n1/3: [b #2]"))
    assert result.stdout.splitlines()[0] == '{"count_divisor": 6}'
    assert result.stdout.endswith("3: a > b\n2: P3\n")
    assert "multiplied by 6" in result.stderr
    assert "does not keep a name with # or ] whole: 'b #2'" in result.stderr


@pytest.mark.parametrize("name", ["burlington_2009.toi", "voter_autrement_2022.soi"])
def test_preflibtools_reads_real_files_as_we_do(shared_data, name):
    instances = pytest.importorskip("preflibtools.instances")
    path = shared_data / "ballots" / name
    theirs, ours = (
        interop.from_preflibtools(instances.OrdinalInstance(str(path))),
        read_ballots(path),
    )
    assert (theirs.profile, theirs.blank, theirs.repairs) == (
        ours.profile,
        ours.blank,
        ours.repairs,
    )


@pytest.mark.slow
def test_to_pref_voting_and_back():
    pytest.importorskip("pref_voting")
    theirs = interop.to_pref_voting(ELECTION)
    assert theirs.plurality_scores() == {0: 2, 1: 0, 2: 3}
    assert theirs.margin(0, 1) == 5
    assert interop.from_pref_voting(theirs).profile == ELECTION
    weighted = Profile.parse("1/3: a > b, 2: b")
    again = interop.from_pref_voting(interop.to_pref_voting(BallotFile(weighted, 4)))
    assert (again.profile, again.blank) == (weighted, 4)


@pytest.mark.slow
def test_from_both_profiles_of_pref_voting():
    pytest.importorskip("pref_voting")
    from pref_voting.profiles import Profile as Linear
    from pref_voting.profiles_with_ties import ProfileWithTies

    linear = Linear([[1, 0], [0, 1]], rcounts=[3, 2], cmap={0: "z", 1: "a"})
    assert interop.from_pref_voting(linear).profile == Profile.parse("3: a > z, 2: z > a", "za")
    tied = interop.from_pref_voting(ProfileWithTies([{"a": 1, "b": 2, "c": 2}], rcounts=[0.1]))
    assert (tied.profile, tied.repairs) == (
        Profile.parse("0.1: a", "abc"),
        {"cut": Fraction("0.1")},
    )


def test_a_missing_library_or_a_wrong_object_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "preflibtools.instances", None)
    with pytest.raises(InputError, match="pip install preflibtools"):
        interop.to_preflibtools(ELECTION)
    for convert in interop.from_pref_voting, interop.from_preflibtools:
        with pytest.raises(InputError, match="not Profile"):
            convert(ELECTION)
