"""Synthetic tables of each kind, and near misses that are not of that kind."""

import io
import random
import re
import shlex

import pytest

from axiomatics.ballots.reading import read_ballots
from axiomatics.errors import InputError
from axiomatics.model import Profile

BALLOTS = "a>b>c b>a a>c c>a>b b a>b>c c>b a"
ORDERS = [each.split(">") for each in BALLOTS.split()]
ELECTION = dict(Profile([(each, 1) for each in ORDERS]).items())


def table(header, row, orders=ORDERS):
    return "\n".join([header, *(row(number, each) for number, each in enumerate(orders, 1))])


def ranks(order, empty="", sign=","):
    return sign.join(str(order.index(party) + 1) if party in order else empty for party in "abc")


def names(order, empty=""):
    return ",".join([*order, empty, empty][:3])


def marks(order, mark="1", empty="0"):
    return ",".join(mark if order[r : r + 1] == [p] else empty for r in range(3) for p in "abc")


def headed(form):
    return ",".join(form.format(r=r, p=p, n=n) for r in "123" for n, p in enumerate("abc", 1))


def long(row):
    return [row(n, r, p) for n, order in enumerate(ORDERS, 1) for r, p in enumerate(order, 1)]


def shuffled(rows):
    return random.Random(0).sample(rows, len(rows))


SHAPES = {
    "ranks in Polish": table("Wybór 1,Wybór 2,Wybór 3", lambda n, o: names(o)),
    "ranks in German": table("1. Präferenz,2. Präferenz,3. Präferenz", lambda n, o: names(o)),
    "ranks in French": table("Premier choix,Deuxième choix,3e choix", lambda n, o: names(o)),
    "ranks in Japanese": table("番号,第1希望,第2希望,第3希望", lambda n, o: f"{n},{names(o)}"),
    "ranks padded with a word": table("rank 1,rank 2,rank 3", lambda n, o: names(o, "keine")),
    "ranks from R": table("rank 1,rank 2,rank 3", lambda n, o: names(o, "NA")),
    "ranks from a grid of Google Forms": table(
        "Timestamp,Rank them [1st choice],Rank them [2nd choice],Rank them [3rd choice]",
        lambda n, o: f"2025/03/04 9:0{n}:00,{names(o)}",
    ),
    "ranks beside the voter's last vote": table(
        "voted,rank 1,rank 2,rank 3", lambda n, o: f"{o[0]},{names(o)}"
    ),
    "parties, a batch in Spanish": table("Lote,a,b,c", lambda n, o: f"{n // 3 + 1},{ranks(o)}"),
    "parties, one batch": table("a,b,c,Stapel", lambda n, o: f"{ranks(o)},1"),
    "parties, two codes": table("Urne,a,b,c,Lfd", lambda n, o: f"{n % 3 + 1},{ranks(o)},{n}"),
    "parties, a postcode": table("PLZ,a,b,c", lambda n, o: f"0{1067 + n * 7},{ranks(o)}"),
    "parties, a status of 0": table("Flag,a,b,c", lambda n, o: f"0,{ranks(o)}"),
    "parties from Google Forms": table(
        "Timestamp,Rank them [a],Rank them [b],Rank them [c],How sure are you?",
        lambda n, o: f"3/4/2025 9:0{n}:00,{ranks(o)},{n % 2 + 4}",
    ),
    "parties from Qualtrics": table(
        "Finished,RecipientEmail,Q2_1,Q2_2,Q2_3,Q3_1,Q3_2\n"
        "Finished,Recipient Email,Ordnen Sie. - a,Ordnen Sie. - b,Ordnen Sie. - c,"
        "Wie wichtig? - Klima,Wie wichtig? - Rente",
        lambda n, o: f"1,,{ranks(o)},{n % 3 + 3},{n % 2 + 2}",
    ),
    "parties under a merged heading": table(
        "Respondent ID,Put them in order,,\n,a,b,c", lambda n, o: f"{11800 + 7 * n},{ranks(o)}"
    ),
    "ranking from Microsoft Forms": table(
        "ID,Start time,Email,Name,Which issues matter?,Please order the parties",
        lambda n, o: f"{n},3/4/25 9:0{n},anonymous,,{'Tax;Roads;'[n % 2 * 4 :]},{';'.join(o)};",
    ),
    "ranking by spaces": table("Reihung", lambda n, o: " ".join(o)),
    "ranking by line breaks": table("id,ranking", lambda n, o: f'{n},"{chr(10).join(o)}"'),
    "ranking, numbered lines": table(
        "id,ranking",
        lambda n, o: f'{n},"' + "\n".join(f"{r}) {p}" for r, p in enumerate(o, 1)) + '"',
    ),
    "ranking by arrows": table("Classement", lambda n, o: " -> ".join(o)),
    "long": "\n".join(["voter,party,rank", *long(lambda n, r, p: f"{n},{p},{r}")]),
    "long, shuffled, in Finnish": "\n".join(
        ["äänestäjä;sija;vaihtoehto", *shuffled(long(lambda n, r, p: f"x{n};{r};{p}"))]
    ),
    "long, by batch and paper": "\n".join(
        ["Batch,Paper No,Preference,Candidate", *long(lambda n, r, p: f"{n % 2},{n // 2},{r},{p}")]
    ),
    "long, with a row number": "\n".join(
        [",ballot_id,rank,choice"]
        + [f"{at},{row}" for at, row in enumerate(long(lambda n, r, p: f"{n},{r},{p}"))]
    ),
    "marks from Dominion": table(
        "Poll,5.10,,,,,,,,,\n,," + headed("Mayor (Number of positions=1; Number of ranks=3)")
        + "\n,," + headed("{p}({r})") + "\nCvrNumber,TabulatorNum," + headed("P{n}"),
        lambda n, o: f'="{n}",1,{marks(o)}',
    ),
    "marks with crosses": table(headed("{p} - Rank {r}"), lambda n, o: marks(o, "X", "")),
    "marks under merged ranks": table(
        "1st choice,,,2nd choice,,,3rd choice,,\n" + headed("{p}"), lambda n, o: marks(o)
    ),
    "marks under merged parties": table(
        "a,,,b,,,c,,\n" + ",".join(["1st,2nd,3rd"] * 3),
        lambda n, o: ",".join("01"[o[r : r + 1] == [p]] for p in "abc" for r in range(3)),
    ),
    "marks by suffix": table("id," + headed("{p}_{r}"), lambda n, o: f"{n},{marks(o)}"),
}  # fmt: skip


@pytest.mark.parametrize("shape", SHAPES)
def test_one_election_in_every_shape(read, shape):
    ballots = read(SHAPES[shape], "t.csv")
    assert (dict(ballots.profile.items()), ballots.blank) == (ELECTION, 0)
    assert sorted(ballots.profile.parties) == ["a", "b", "c"]


@pytest.mark.slow
@pytest.mark.parametrize("shape", [name for name in SHAPES if not name.startswith("long")])
def test_a_shape_is_the_same_past_the_rows_that_are_sampled(read, shape):
    if "\n".join(ORDERS[0]) in SHAPES[shape] or "1) a" in SHAPES[shape]:
        header, body = SHAPES[shape].split("\n", 1)
    else:
        lines = SHAPES[shape].split("\n")
        header, body = "\n".join(lines[:-8]), "\n".join(lines[-8:])
    profile = read("\n".join([header, *[body] * 150]), "t.csv").profile
    assert dict(profile.items()) == {ranking: 150 * n for ranking, n in ELECTION.items()}


def test_a_rank_may_be_empty_in_all_the_first_rows(read):
    profile = read("x,y,z\n" + "a,b,\nb,a,\n" * 600 + "a,b,c", layout="ranks").profile
    assert profile.represented("c") == 1


def test_a_large_long_table_may_be_sorted_by_rank(read):
    rows = [f"{n},{r},{'ab'[(n % 3 == 0) ^ (r == 2)]}" for r in (1, 2) for n in range(1500)]
    profile = read("\n".join(["voter,rank,choice", *rows])).profile
    assert profile == Profile.parse("1000: a > b, 500: b > a")


@pytest.mark.parametrize("sign", ",;")
def test_boxes_take_ticks_and_other_signs(read, sign):
    text = table("Paper No,Marks", lambda n, o: f'{n},"{ranks(o, sign=sign)}"')
    assert first_places(read(text.replace('"1', '"*'))) == {"Box 1": 4, "Box 2": 2, "Box 3": 2}


def first_places(ballots):
    return ballots.profile.scores(ballots.profile.parties)


VOTES = {"a": 4210, "b": 3187, "c": 1243, "d": 611}
PARTY_ROWS = "a,4210\nb,3187\nc,1243\nd,611"
RESULTS = {
    **{
        f"{word} {where}": f"{header}\n{word},9251\n{PARTY_ROWS}"
        if where == "first"
        else f"{header}\n{PARTY_ROWS}\n{word},9251"
        for header, word in [
            ("Partei,Zweitstimmen", "Gültige Stimmen insgesamt"),
            ("Liste,Voix", "Suffrages exprimés"),
            ("Komitet,Wynik", "Razem"),
            ("Партия,Голоса", "ИТОГО:"),
            ("政党,得票数", "合計"),
            ("party,votes", "All parties"),
            ("party,votes", ""),
        ]
        for where in ("first", "last")
    },
    "an unknown word, out of order": f"Plaid,Pleidleisiau\n{PARTY_ROWS}\nY cwbl,9251",
    "an unknown word, at 100%": "Plaid,Pleidleisiau,%\nY cwbl,9251,100\n"
    "a,4210,45.5\nb,3187,34.5\nc,1243,13.4\nd,611,6.6",
    "the French summary": "Liste,Voix\nInscrits,15000\nAbstentions,5600\nVotants,9400\nBlancs,100\n"
    f"Nuls,49\nExprimés,9251\n{PARTY_ROWS}",
    "the British summary": f"Party,Votes\n{PARTY_ROWS}\nTotal valid votes,9251\n"
    "Rejected ballots,49\nTotal votes cast,9300\nMajority,1023\nTurnout,62.0%\n"
    "Registered electors,15000",
    "labelled subtotals": "party,votes\na,4210\nb,3187\nTotal Coast,7397\nc,1243\nd,611\n"
    "Total Hills,1854\nTotal,9251",
    "subtotals that the total exposes": "party,votes\nCoast,7397\na,4210\nb,3187\nHills,1854\n"
    "c,1243\nd,611\nTotal,9251",
    "a joint list beside its parts": f"party,votes\na/d,4821\n{PARTY_ROWS}",
    "seats and shares in Czech": "Č.,Název,Výsledek,Podíl,Křesla\n1,a,4210,45.5,5\n"
    "2,b,3187,34.5,3\n3,c,1243,13.4,1\n4,d,611,6.6,0",
    "points for thousands, by the shares": "Partei;Stimmen;%\na;4.210;45,5\nb;3.187;34,5\n"
    "c;1.243;13,4\nd;611;6,6",
    "points for thousands, by the total": "Partei;Stimmen\na;4.210\nb;3.187\nc;1.243\nd;611\n"
    "Summe;9.251",
    "sections": "party,votes\nGovernment,\na,4210\nb,3187\nOpposition,\nc,1243\nd,611\nTotal,9251",
    "by district, with totals": "district,party,votes\nN,a,4000\nN,b,3000\nN,Total,7000\nS,a,210\n"
    "S,b,187\nS,c,1243\nS,d,611\nS,Total,2251",
    "by district, with the country": "area,party,votes\nN,a,4000\nN,b,3000\nS,a,210\nS,b,187\n"
    "S,c,1243\nS,d,611\n" + "\n".join(f"Realm,{row}" for row in PARTY_ROWS.split()),
    "parties by districts": "Party,North,South,Total\na,4000,210,4210\nb,3000,187,3187\n"
    "c,1000,243,1243\nd,600,11,611",
    "districts by parties": "Wahlkreis,Wahlberechtigte,Wähler,Ungültige,Gültige,a,b,c,d\n"
    "Nord,9000,8620,20,8600,4000,3000,1000,600\nSüd,900,660,9,651,210,187,243,11\n"
    "Bund,9900,9280,29,9251,4210,3187,1243,611",
    "districts with shares": "Ward,a,a %,b,b %,c,c %,d,d %,Sum\n"
    "N,4000,46.5,3000,34.9,1000,11.6,600,7,8600\nS,210,32.3,187,28.7,243,37.3,11,1.7,651",
    "districts, the whole first": "County,a,b,c,d,Total\nRealm,4210,3187,1243,611,9251\n"
    "N,4000,3000,1000,600,8600\nS,210,187,243,11,651",
    "a ranking column with a total": f"vote,count\n{PARTY_ROWS}\nTotal votes counted,9251",
    "ranks with a total first": "rank 1,rank 2,Anzahl Stimmzettel\nSumme,,9251\na,b,4210\nb,,3187\n"
    "c,a,1243\nd,c,611",
    "ranks with a bare sum": "rank 1,rank 2,cnt\na,b,4210\nb,,3187\nc,a,1243\nd,c,611\n,,9251",
}  # fmt: skip


@pytest.mark.parametrize("kind", RESULTS)
def test_rows_that_are_no_party_are_left_out_and_named(read, kind):
    ballots = read(RESULTS[kind], "t.csv")
    assert first_places(ballots) == VOTES
    assert ballots.blank in (0, 29, 49, 149)


@pytest.mark.parametrize(
    "label",
    [
        "Ungültige Stimmen",
        "Votes blancs ou nuls",
        "Spoilt papers",
        "Votos en blanco",
        "Ogiltiga röster - övriga",
        "無効票",
    ],
)
def test_votes_for_nobody_are_blank_ballots(read, label):
    ballots = read(f"party,votes\n{PARTY_ROWS}\n{label},77")
    assert (first_places(ballots), ballots.blank) == (VOTES, 77)
    assert label in ballots.read_as


@pytest.mark.parametrize(
    "rows",
    [
        "a,50\nb,30\nc,20",
        "a,5000\nb,3000\nc,2000",
        "a,1\nb,2\nc,3",
        "a,9001\nSummit Party,4430\nc,3187\nd,1243\ne,17",
        "Freie Wähler,4210\nRazem,3187\nSPOLU,1243\nEnsemble,611\nSumar,5",
        "Total Recall Party,4210\nBlank Slate Union,3187\nLista Blanco,1243\nQuiet Majority,7",
        "Green Left,4210\nLeft Green,3187\nGreen,1243\nLeft,611",
        "CDU/CSU,4210\nCDU,3187\nCSU,5",
    ],
)
def test_near_misses_stay_parties(read, rows):
    expected = {name: int(votes) for name, votes in (row.split(",") for row in rows.split("\n"))}
    assert first_places(read(f"party,votes\n{rows}")) == expected


@pytest.mark.parametrize(
    "text",
    [
        "party,votes\nx,4430\nb,3187\nc,1243\nTotal,8860",
        "party,votes,%\nb,3187,36.0\nc,1243,14.0\nx,4430,50.0",
    ],
)
def test_a_total_or_the_shares_prove_that_a_sum_is_a_party(read, text):
    assert first_places(read(text)) == {"x": 4430, "b": 3187, "c": 1243}


SENATE = "State,Batch No,Paper No,A:x,B:y,C:z,A:ONE,A:TWO,B:THREE\n" + "\n".join(
    f"T,1,{n},{ranks(order)},,," for n, order in enumerate(ORDERS, 1)
)
REFUSED = {
    "subtotals": (
        "party,votes\na,4210\nb,3187\nCoast,7397\nc,1243\nd,611",
        "line 4: 'Coast'.*subtotal",
        "--ignore-row Coast",
        VOTES,
    ),
    "subtotals in a sorted table": (
        "party,votes\nCoast,7397\na,4210\nb,3187\nHills,1854\nc,1243\nd,611",
        "subtotal",
        "--ignore-row Coast --ignore-row Hills",
        VOTES,
    ),
    "a single choice": (
        table("Time,Which party?", lambda n, o: f"9:0{n},{o[0]}"),
        "one choice",
        "--layout ranking",
        {"a": 4, "b": 2, "c": 2},
    ),
    "a party with half of all votes": (
        "party,votes\nx,4430\nb,3187\nc,1243",
        "'x': as many votes as the sum",
        "--keep-row x",
        {"x": 4430, "b": 3187, "c": 1243},
    ),
    "a wrong total": (
        f"party,votes\n{PARTY_ROWS}\nTotal,9999",
        "looks like a total",
        "--ignore-row Total",
        VOTES,
    ),
    "a row outside the total": (
        f"party,votes\n{PARTY_ROWS}\nTotal,9251\nDifetha,40",
        "does not include 'Difetha'",
        "--ignore-row Difetha",
        VOTES,
    ),
    "a long label of rejected papers": (
        f"party,votes\n{PARTY_ROWS}\nRejected for want of a mark,40",
        "may be no party",
        "--ignore-row 'Rejected for want of a mark'",
        VOTES,
    ),
    "an unknown total among rankings": (
        "ranking,count\na > b,4210\nb,3187\nc > a,1243\nd,611\nY cwbl,9251",
        "sum of the other rows",
        "--ignore-row 'Y cwbl'",
        VOTES,
    ),
    "two columns of votes": (
        "Partei,Erststimmen,Zweitstimmen\na,5,4210\nb,6,3187\nc,7,1243\nd,8,611",
        "could each be the count",
        "--count-column Zweitstimmen",
        VOTES,
    ),
    "two years": (
        "year,party,votes\n" + "".join(f"2024,{r}\n" for r in PARTY_ROWS.split()) + "2020,a,1",
        "several contests",
        "--ignore-row 2020",
        VOTES,
    ),
    "an unknown count": (
        "rank 1,rank 2,Kpl\na,b,4210\nb,,3187\nc,a,1243\nd,c,611",
        "'Kpl' may hold counts",
        "--count-column Kpl",
        VOTES,
    ),
    "an unknown count beside parties": (
        "a,b,c,Kpl\n1,2,,2\n2,1,,1\n,2,1,3\n1,3,2,2",
        "'Kpl' may hold counts",
        "--count-column Kpl",
        {"a": 4, "b": 1, "c": 3},
    ),
    "an unknown weight": (
        "ranking,faktor\na > b,0.5\na > b,1.5\nb,1",
        "may hold counts or weights",
        "--count-column faktor",
        {"a": 2, "b": 1},
    ),
    "districts with no sum": (
        "Ward,a,b,c,d\nN,4000,3000,1000,600\nS,210,187,243,11",
        "no column is their sum",
        "--layout districts",
        VOTES,
    ),
    "questions with no order": (
        table(
            "Zeit,E-Post,Beste,Danach,Zuletzt", lambda n, o: f"9:0{n},v{n}@example.org,{names(o)}"
        ),
        "no heading gives their order",
        "--layout ranks",
        {"a": 4, "b": 2, "c": 2},
    ),
    "a column that may be a rank": (
        table("First choice,Second choice,Least liked", lambda n, o: names(o)),
        "may hold a further rank",
        "--ignore-column 'Least liked'",
        {"a": 4, "b": 2, "c": 2},
    ),
    "orders or positions": (
        'Preferences\n"2,3,1"\n"2,3,1"\n"1,2,3"',
        "rank for each position",
        "--layout boxes",
        {"Box 1": 1, "Box 2": 0, "Box 3": 2},
    ),
    "above and below the line": (
        SENATE + "\nT,1,9,,,,1,2,3",
        "start again at 'A:ONE'",
        "--ignore-column A:ONE..B:THREE",
        {"A:x": 4, "B:y": 2, "C:z": 2},
    ),
    "boxes of two contests": (
        table("Preferences", lambda n, o: f'"{ranks(o)},{ranks(o[::-1])}"'),
        "start again at 'Box 4'",
        "--ignore-column 'Box 4..Box 6'",
        {"Box 1": 4, "Box 2": 2, "Box 3": 2},
    ),
    "two questions": (
        table("Q1_1,Q1_2,Q1_3,Q2_1,Q2_2,Q2_3", lambda n, o: f"{ranks(o)},{ranks(o[::-1])}"),
        "2 questions",
        "--ignore-column Q2_1..Q2_3",
        {"Q1_1": 4, "Q1_2": 2, "Q1_3": 2},
    ),
    "marks of two contests": (
        table(
            headed("Mayor:{p}({r})") + "," + headed("Clerk:x{p}({r})"),
            lambda n, o: f"{marks(o)},{marks(o[::-1])}",
        ),
        "several contests",
        "--ignore-column 'Clerk:xa(1)..Clerk:xc(3)'",
        {"a": 4, "b": 2, "c": 2},
    ),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_refusal_names_the_cause_and_the_option_that_resolves_it(run, saved, kind):
    text, cause, options, expected = REFUSED[kind]
    path = saved(text, "t.csv")
    refusal = run("convert", path)
    assert (refusal.exit_code, refusal.stdout) == (2, "")
    assert re.search(cause, refusal.stderr)
    assert options in refusal.stderr
    converted = run("convert", path, *shlex.split(options))
    assert first_places(read_ballots(io.StringIO(converted.stdout))) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b,c\n1,1,0\n0,1,1\n1,1,1\n1,0,1\n1,0,0", "marks of approval"),
        ("a,b,c,d,e\n5,3,1,1,2\n4,4,2,5,5\n5,5,1,3,3\n2,3,3,4,5\n1,1,5,4,4", "scores"),
        ("ranking\nA Party B Union\nB Union A Party\nA Party", "spaces"),
        ("ranking\na b\nb c\nc", "spaces"),
        ("rank,choice\n1,a\n2,b\n1,b\n2,a", "tells the voters apart"),
        ("voter,party,points\n1,a,2\n1,b,1\n2,a,1\n2,b,2", "scores"),
        ("voter,choice\n1,a\n1,b\n2,b\n2,a", "several rows"),
        ("Party,V1,V2,V3\na,1,2,3\nb,2,3,1\nc,3,1,2", "columns may be voters"),
        ("Rank,V1,V2\n1,a,b\n2,b,a", "columns voters"),
        ("ranking\na < b\nb < a", "either way"),
        ("Ward,Total,Votes 1,Votes 2\nN,180,100,80\nS,240,90,150", "name no party"),
        ("Name,Age\nx,30\ny,41\nz,52", "cannot tell"),
        ("a,4210\nb,3187\nc,1243", "needs a header"),
        ("a > b\nb > a\nb", "needs a header"),
        ('<?xml version="1.0"?>\n<a/>', "it is XML"),
        ("<ballots>\n<b>x,y</b>\n</ballots>", "it is XML"),
        ("<!DOCTYPE html>\n<table>", "it is HTML"),
        ('{"ballots": [["a", "b"]]}', "it is JSON"),
        ('{\n "1": ["a"]\n}', "it is JSON"),
        ('["a", "b"]\n["b"]', "it is JSON"),
        ("%PDF-1.7\n", "it is a PDF"),
    ],
)
def test_what_is_no_election_is_refused_by_name(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "t.csv")


@pytest.mark.parametrize("cell", ["b|c", "b=c", "b | c", '"b, c"', "b/c", "b;c", "b|Write-in"])
def test_two_parties_in_a_cell_are_a_tie(read, cell):
    ballots = read(f"rank 1,rank 2,rank 3\na,{cell},d\nb,c,\nc,b,")
    assert ballots.profile == Profile.parse("1: a, 1: b > c, 1: c > b", "abcd")
    assert ballots.repairs == {"cut": 1}


@pytest.mark.parametrize("name", ["x|y", "x/y", "b/c"])
def test_a_name_may_hold_such_a_sign(read, name):
    ballots = read(f"rank 1,rank 2\n{name},b\nc,{name}")
    assert (first_places(ballots), ballots.repairs) == ({"b": 0, "c": 1, name: 1}, {})


def test_a_comma_in_single_votes_is_no_separator(read):
    assert first_places(read('vote\n"Ash, A."\n"Elm, B."\n"Ash, A."')) == {
        "Ash, A.": 2,
        "Elm, B.": 1,
    }


@pytest.mark.parametrize("space", ["\xa0", "\u202f", "  ", " \u200b", "\u3000"])
@pytest.mark.parametrize("form", ["rank 1\n{}\na b", "party,votes\na b,1\n{},1", "1: {}\n1: a b"])
def test_spaces_that_look_alike_spell_one_party(read, form, space):
    assert first_places(read(form.format(f"a{space}b"))) == {"a b": 2}


def test_one_line_says_how_a_table_was_read(read):
    assert read("Poll\nid,rank 1,rank 2,n\n7,a,b,2\n9,b,,3\nTotal,,,5").read_as == (
        "Read as a table with a column per rank ('rank 1', 'rank 2'), counted by 'n'. "
        "Columns not read: 'id'. Skipped 1 row above the header (first at line 1). "
        "Skipped 1 row with a total (first at line 5)."
    )


def test_a_candidate_with_no_party_is_no_blank_ballot(read):
    assert first_places(read("candidate,party,votes\nx,a,7\ny,,4")) == {"a": 7, "y": 4}


def test_crosses_are_single_votes(read):
    assert first_places(read("a,b,c\nX,,\n,X,\nX,,")) == {"a": 2, "b": 1, "c": 0}


def test_a_party_named_like_a_voters_column_keeps_its_votes(read):
    assert first_places(read("Ward,a,b\n1,,\n,1,2\n,2,1")) == {"Ward": 1, "a": 1, "b": 1}


def test_the_two_halves_of_a_wide_paper_are_told_apart_by_their_marks(read):
    draw, rows = random.Random(0), ["Paper No,Preferences"]
    for number in range(200):
        half = range(6, 20) if number % 10 == 0 else range(6)
        order = draw.sample(half, 6)
        boxes = (str(order.index(box) + 1) if box in order else "" for box in range(20))
        rows.append(f'{number},"{",".join(boxes)}"')
    with pytest.raises(InputError, match=r"--ignore-column 'Box 7\.\.Box 20'"):
        read("\n".join(rows))
    ballots = read("\n".join(rows), ignore_columns="Box 7..Box 20")
    assert (ballots.profile.voters, ballots.blank, len(ballots.profile.parties)) == (180, 20, 6)


def test_several_parties_may_be_named_like_a_voters_columns(read):
    text = table("Batch No,Its Time,Vote No,c", lambda n, o: f"1,{ranks(o)}")
    assert first_places(read(text)) == {"Its Time": 4, "Vote No": 2, "c": 2}


def test_a_number_in_a_partys_name_is_not_the_rank_of_its_marks(read):
    text = table(headed("List {n} Rank {r}"), lambda n, o: marks(o))
    assert first_places(read(text)) == {"List 1": 4, "List 2": 2, "List 3": 2}


@pytest.mark.parametrize("form", ["rank 1,rank 2\n{},{}\n{},{}", "ranking\n{} > {}\n{} > {}"])
def test_a_word_for_blank_is_a_candidate_if_others_follow_it(read, form):
    assert first_places(read(form.format("Blanco", "a", "a", "Blanco"))) == {"Blanco": 1, "a": 1}
    assert first_places(read(form.format("Blanco", "Blanco", "a", "Blanco"))) == {"a": 1}


def test_a_row_to_ignore_must_exist(read):
    with pytest.raises(InputError, match="no row has the cell 'Totl'"):
        read(f"party,votes\n{PARTY_ROWS}", ignore_rows="Totl")


@pytest.mark.slow
def test_random_results_are_never_misread(read):
    """Sums arise by chance. Such a table may be refused, but loses no party."""
    draw, refused = random.Random(0), 0
    for _ in range(150):
        votes = [int(10 ** draw.uniform(0, 6)) for _ in range(draw.randint(2, 30))]
        votes = sorted(votes, reverse=True) if draw.random() < 0.5 else votes
        expected = {f"p{number}x": count for number, count in enumerate(votes)}
        rows = [f"{name},{count}" for name, count in expected.items()]
        rows.insert(draw.choice([0, len(rows)]), draw.choice(["", f"Total,{sum(votes)}"]))
        try:
            assert first_places(read("\n".join(["party,votes", *rows]))) == expected
        except InputError:
            refused += 1
    assert refused < 3


@pytest.mark.slow
def test_random_ballots_with_mistakes_lose_no_party(read):
    draw, refused = random.Random(0), 0
    for _ in range(150):
        parties = "abcdef"[: draw.randint(2, 6)]
        rows = []
        for _ in range(draw.choice([3, 8, 40])):
            order = draw.sample(parties, draw.choice([len(parties), draw.randint(1, len(parties))]))
            cells = [str(order.index(party) + 1) if party in order else "" for party in parties]
            if draw.random() < 0.1:
                cells[draw.randrange(len(cells))] = str(draw.randint(1, len(cells)))
            rows.append(",".join(cells))
        try:
            assert read("\n".join([",".join(parties), *rows])).profile.parties == tuple(parties)
        except InputError:
            refused += 1
    assert refused < 5
