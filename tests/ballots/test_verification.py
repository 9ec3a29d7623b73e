"""Synthetic files that are easy to misread: each is read rightly, or refused with a remedy."""

import io
import re
import shlex
from pathlib import Path
from random import Random

import pytest

from axiomatics.ballots.reading import read_ballots
from axiomatics.errors import InputError
from axiomatics.experiments.running import run_experiments
from axiomatics.model import Profile

FOLDER = Path(__file__).with_name("misleading")


def synthetic(name):
    return (FOLDER / name).read_text("utf-8")


def first_places(ballots):
    scores = ballots.profile.scores(ballots.profile.parties)
    return {party: votes for party, votes in scores.items() if votes}


def trees(*votes):
    return {name: n for name, n in zip(["Oak", "Elm", "Ash", "Fir"], votes, strict=False) if n}


def papers(header, papers, per_batch):
    """Write a long table in which the papers' numbers start again in each batch."""
    rows = (
        f"{at // per_batch + 1},{at % per_batch + 1},{rank},{party}"
        for at in range(papers)
        for rank, party in enumerate("abc" if at % 3 else "cba", 1)
    )
    return "\n".join([header, *rows])


def senate(late, after):
    """Write 3,000 papers marked in four boxes, with some marked in six others among them."""
    draw = Random(0)
    rows = [[*draw.sample(["1", "2", "3", ""], 4), *[""] * 6] for _ in range(3000)]
    rows[after:after] = [[*[""] * 4, *draw.sample("123456", 6)] for _ in range(late)]
    lines = (f'{number},"{",".join(row)}"' for number, row in enumerate(rows, 1))
    return "\n".join(["PaperNo,Preferences", *lines]), sum(row[0] == "1" for row in rows)


DISTRICTS = "North,{}1700,1500,300,3500\nSouth,{}900,2100,150,3150\nEast,{}1250,800,75,2125"
BLT_BALLOTS = "2 1 0\n1 3 2 0\n0\n"
READ = {
    "marks under codes": (synthetic("markids.csv"), trees(2, 3, 4, 3)),
    "candidates with no party": (
        synthetic("noparty.csv"),
        trees(455, 380) | {"ASHBY, Di": 120, "FIRTH, Ed": 45},
    ),
    "a dash for no party": (
        "Bewerber,Partei,Stimmen\nAnn,Oak,400\nBo,-,55\nCy,Elm,380\nDi,-,120",
        trees(400, 380) | {"Bo": 55, "Di": 120},
    ),
    "parties by regions": (synthetic("partybyregion.csv"), trees(6019, 3009, 1052, 437)),
    "regions with an unknown total": (
        "party,Nord,Syd,Kaikki\nOak,2379,1438,3817\nElm,1373,594,1967",
        trees(3817, 1967),
    ),
    "a region among its districts": (
        "area,party,votes\nN,Oak,400\nN,Elm,300\nS,Oak,21\nS,Elm,18\nCoast,Oak,421\nCoast,Elm,318\n"
        "W,Oak,7\nW,Elm,9",
        trees(428, 327),
    ),
    "ranks headed by numbers": (synthetic("numberheader.csv"), trees(3, 3, 2, 1)),
    "a leading Blanco": (synthetic("surname.csv"), {"Blanco": 6000, "Garcia": 3100, "Lopez": 1200}),
    "blank votes beside void ones": (
        "candidato,votos\nOak,6000\nElm,3100\nBlanco,120\nNulos,40",
        trees(6000, 3100),
    ),
    "the winner's margin": ("party,votes\nOak,6012\nElm,3100\nMajority,2912", trees(6012, 3100)),
    "a column of winners": (
        "District,Winning party,Oak,Elm,Ash,Votes\n" + DISTRICTS.format("Oak,", "Elm,", "Oak,"),
        trees(3850, 4400, 525),
    ),
    "winners under other names": (
        "Okres,Party,Oak,Elm,Ash,Votes\n" + DISTRICTS.format("Dub,", "Jilm,", "Dub,"),
        trees(3850, 4400, 525),
    ),
    "a party that did not stand": (
        "District,Oak,Elm,Total\nNorth,n/a,1500,1500\nSouth,900,2100,3000",
        trees(900, 3600),
    ),
    "a party that stands only in late districts": (
        "District,Oak,Elm,Ash,Total\n"
        + "".join(f"D{n},{n * n % 97 + 9},50,,{n * n % 97 + 59}\n" for n in range(1100))
        + "Last,1,0,30,31",
        trees(sum(n * n % 97 + 9 for n in range(1100)) + 1, 55000, 30),
    ),
    "late batches": (papers("Batch,Paper,Rank,Party", 900, 400), {"a": 600, "c": 300}),
    "batches in German": (papers("Stapel,Zettel,Rang,Partei", 30, 6), {"a": 20, "c": 10}),
    "boxes between bars": ("ranks\n0|1|2\n2|0|1\n0|0|1", {"Box 2": 1, "Box 3": 2}),
    "boxes that the heading names": ("id,Oak|Elm|Ash\n7,1|2|0\n8,2|1|3\n9,1|0|0", trees(2, 1)),
    "a heading above the ballots' numbers": (",Oak,Elm\nNummer,,\nv1,1,2\nv2,2,1", trees(1, 1)),
    "a scanner's last row of headings": (
        ",,a(1),b(1),a(2),b(2)\nCvrNumber,TabulatorNum,,,,\n"
        '="1",="1",1,0,0,1\n="2",="1",0,1,0,0\n="3",="1",1,0,0,0',
        {"a": 2, "b": 1},
    ),
    "a table that ends with Ctrl-Z": ("party,votes\r\nOak,5\r\nElm,3\x1a", trees(5, 3)),
    "BLT that ends with Ctrl-Z": (synthetic("blteof.blt"), trees(10, 8, 2)),
    "BLT with a comma after each line": (synthetic("bltcomma.blt"), trees(10, 8, 2)),
    "BLT under numbered names": (f"# 1 Oak\n# 2 Elm\n# 3 Ash\n3 1\n{BLT_BALLOTS}", trees(2, 0, 1)),
    "BLT under quoted names": (f'3 1\n# "Oak"\n# "Elm"\n# "Ash"\n{BLT_BALLOTS}', trees(2, 0, 1)),
    "BLT under a list": (f"# Names: Oak, Elm, Ash\n3 1\n{BLT_BALLOTS}Poll", trees(2, 0, 1)),
    "numbered lists": (
        "ranking\nList 1 > List 2\nList 2 > Bloc 1 > Bloc 2",
        {"List 1": 1, "List 2": 1},
    ),
    "a name in brackets": ("6: [Oak * 2] > Elm\n1: Elm", {"Oak * 2": 6, "Elm": 1}),
}


@pytest.mark.parametrize("kind", READ)
def test_a_misleading_file_is_read_correctly(read, kind):
    text, expected = READ[kind]
    ballots = read(text)
    assert first_places(ballots) == expected
    assert ballots.blank == (160 if kind == "blank votes beside void ones" else 0)


def test_a_file_named_blt_may_have_been_saved_by_a_spreadsheet():
    assert first_places(read_ballots(FOLDER / "bltcomma.blt")) == trees(10, 8, 2)


ADVISED = {
    "a column of overvotes": (
        synthetic("overvotecolumn.csv"),
        "--ignore-column overvote_rank",
        trees(1, 3, 2, 4),
    ),
    "list and district votes, above the seats": (
        synthetic("resultsheet2.csv"),
        "--count-column 'List vote Votes'",
        trees(5200, 4100, 900, 310),
    ),
    "two votes that are headed like places": (
        "Party,Constituency,Region\nOak,5000,4100\nElm,3000,3300",
        "--count-column Region",
        trees(4100, 3300),
    ),
    "two votes in rows": (
        "Partei,Art,Stimmen\nOak,Erst,5000\nElm,Erst,3000\nOak,Zweit,4100\nElm,Zweit,3850",
        "--ignore-row Erst",
        trees(4100, 3850),
    ),
    "regions of one size": (
        "party,North,South\nOak,2379,1438\nElm,1373,1994",
        "--count-column North..South",
        trees(3817, 3367),
    ),
    "a region that speaks of votes": (
        "party,North,South,Postal votes\nOak,5000,4100,300\nElm,3000,3300,200",
        "--count-column 'North..Postal votes'",
        trees(9400, 6500),
    ),
    "a small Blanco among parties": (
        "party,votes\nOak,6000\nElm,3100\nBlanco,120",
        "--keep-row Blanco",
        trees(6000, 3100) | {"Blanco": 120},
    ),
    "a label that leads": (
        "party,votes\nInformal,6000\nOak,3100\nElm,1200",
        "--keep-row Informal",
        trees(3100, 1200) | {"Informal": 6000},
    ),
    "a late header": (
        "rank 1\n" + "Oak\nElm\n" * 600 + "Rank 1\nOak",
        "--keep-row 'Rank 1'",
        trees(601, 600) | {"Rank 1": 1},
    ),
    "a second row of headings": (
        "rank 1,rank 2\nResponse,Response\nOak,Elm\nElm,Oak\nOak,",
        "--ignore-row Response",
        trees(2, 1),
    ),
    "a late contest": (
        "contest,rank 1,rank 2\n" + "Mayor,Oak,Elm\nMayor,Elm,Oak\n" * 600 + "Clerk,x,y\n" * 9,
        "--ignore-row Clerk",
        trees(600, 600),
    ),
    "late counts": (
        "ranking,Kpl\n" + "Oak > Elm,1\nElm > Oak,1\n" * 600 + "Oak,17\nElm,250",
        "--count-column Kpl",
        trees(617, 850),
    ),
    "ranks or an order, with zeros": (
        "ranking\n1|2|0\n1|0|0\n2|1|0",
        "--layout boxes",
        {"Box 1": 2, "Box 2": 1},
    ),
    "a party that is named like a rank": (
        "Oak,Elm,Free Choice\n1,2,3\n2,1,\n,,1",
        "--keep-column 'Free Choice'",
        trees(1, 1) | {"Free Choice": 1},
    ),
    "a name with a star": ("ranking\nM*5 > Oak\nOak", "--keep-row 'M*5'", {"M*5": 1, "Oak": 1}),
}


@pytest.mark.parametrize("kind", ADVISED)
def test_following_the_advice_of_a_refusal_gives_the_right_count(run, saved, kind):
    text, options, expected = ADVISED[kind]
    refusal = run("convert", saved(text, "t.csv"))
    assert (refusal.exit_code, refusal.stdout) == (2, "")
    assert options in refusal.stderr
    converted = run("convert", saved(text, "t.csv"), *shlex.split(options))
    assert first_places(read_ballots(io.StringIO(converted.stdout))) == expected


def test_only_the_list_votes_are_advised(read):
    with pytest.raises(InputError) as refusal:
        read(synthetic("resultsheet2.csv"))
    assert re.findall(r"--count-column '(.*?)'", str(refusal.value)) == ["List vote Votes"]


@pytest.mark.parametrize(
    "choice", [{"count_column": "Zweitstimmen"}, {"ignore_columns": "Erststimmen"}]
)
def test_of_two_votes_in_each_district_one_must_be_chosen(read, choice):
    with pytest.raises(InputError, match="add --count-column Zweitstimmen"):
        read(synthetic("twovotes.csv"), layout="districts")
    ballots = read(synthetic("twovotes.csv"), layout="districts", **choice)
    assert first_places(ballots) == trees(5091, 3603, 686, 243)


@pytest.mark.slow
@pytest.mark.parametrize("layout", [None, "boxes"])
@pytest.mark.parametrize(("late", "after"), [(150, 3000), (5, 1730)])
def test_papers_below_the_line_are_found_anywhere(read, late, after, layout):
    text, firsts = senate(late, after)
    with pytest.raises(InputError, match=r"--ignore-column 'Box 5\.\.Box 10'"):
        read(text, layout=layout)
    ballots = read(text, ignore_columns="Box 5..Box 10", layout="boxes")
    assert (ballots.profile.voters, ballots.blank) == (3000, late)
    assert first_places(ballots)["Box 1"] == firsts


def test_papers_below_the_line_are_found_beside_an_intention_column(saved):
    header, *rows = senate(5, 1730)[0].split("\n")
    path = saved("\n".join([f"{header},intention", *(f"{row},Box 1" for row in rows)]))
    with pytest.raises(InputError, match=r"--ignore-column 'Box 5\.\.Box 10'"):
        run_experiments(path, intention_column="intention", only="lengths")


REFUSED = {
    "no header": (synthetic("noheader.csv"), "needs a header"),
    "no header above districts": ("North,700,500,1200\nSouth,300,200,500", "needs a header"),
    "no header above ranks": ("2,1,3\n1,2,3\n3,1,2", "needs a header"),
    "multipliers": (synthetic("multiplier.csv"), r"'Ash \* 6'"),
    "multipliers under a comment": (synthetic("cvotes.cvotes"), r"'Ash \* 6'"),
    "multipliers in ABIF": ("6: Oak > Elm * 2\n1: Elm", r"'Elm \* 2'"),
    "counts in brackets": ("ranking\nOak > Elm (4)\nElm > Oak (2)", "more than a name"),
    "a comment": ("ranking\n# a poll\nOak > Elm\nElm > Oak", "'# a poll'"),
    "names with their ranks": (synthetic("nameandrank.csv"), "Oak: 3"),
    "names equal to their ranks": ("ranking\nOak=1;Elm=2\nOak=2;Elm=1", "Oak=1"),
    "sets of short names": (synthetic("votekitprofile.csv"), "VoteKit"),
    "a missing figure": (synthetic("districtcell.csv"), "line 2: 'n/a' under 'Oak'"),
    "a word for a figure": (
        synthetic("districtcell.csv").replace("n/a", "tbc"),
        "line 2: 'tbc' under 'Oak'",
    ),
    "a second table": ("Party,Votes\nOak,52\nElm,41\nTotal,93\nOak,40\nElm,30", "second table"),
    "merged cells": ("Party,Candidate,Votes\nOak,Ann,400\n,Bo,55\nElm,Cy,380\n,Di,12", "merged"),
    "another sign in late rows": ("ranking\n" + "a > b\nb > a\n" * 600 + "b;a", "'b;a' lacks"),
    "numbers that start again": (
        "voter,rank,party\n" + "".join(f"{n % 600},1,a\n{n % 600},2,b\n" for n in range(650)),
        "'voter' starts again",
    ),
    "marks that name no party": ("rank 1,rank 2,rank 3\n1,0,0\n0,1,0\n0,0,1", "0/1 marks"),
    "ballots that repeat a party": ("rank 1,rank 2\n" + "a,a\nb,b\n" * 3, "a party twice"),
    "one voter in many rows": ("rank 1,rank 2,id\n" + ",,9\n" * 6 + "a,b,7", "all ballots but one"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_reading_that_does_not_explain_the_file_is_refused(read, kind):
    text, cause = REFUSED[kind]
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_layout_does_not_turn_a_missing_figure_into_zero(read):
    with pytest.raises(InputError, match="'n/a' under 'Oak'"):
        read(synthetic("districtcell.csv"), layout="districts")


def test_a_candidate_called_blanco_is_ranked_in_a_long_table(read):
    ballots = read("voter,rank,party\n1,1,Blanco\n1,2,a\n2,1,a\n2,2,Blanco")
    assert ballots.profile == Profile.parse("1: Blanco > a, 1: a > Blanco")
