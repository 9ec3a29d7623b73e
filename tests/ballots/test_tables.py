import csv
import io
from fractions import Fraction

import openpyxl
import pytest

from axiomatics.errors import InputError
from axiomatics.model import Profile

CLEAN = dict(Profile.parse("2: a > b > c, 1: b > c, 1: c").items())

TABLES = {
    "ranks": "rank 1,rank 2,rank 3\na,b,c\nb,c,\nc,,\na,b,c",
    "ranks, counted": "id,1st Choice,2nd Choice,3rd Choice,Count\n1,a,b,c,2\n2,b,c,,1\n3,c,,,1",
    "ranks, in words": "Third choice,First choice,Second choice\nc,a,b\n,b,c\n,c,\nc,a,b",
    "ranks, bare": "1,2,3,weight\na,b,c,2\nb,c,,1\nc,,,1",
    "ranks, short rows": "rank1,rank2,rank3\na,b,c\nb,c\nc\na,b,c",
    "ranks, from 0": ",choice_0,choice_1,choice_2\n0,a,b,c\n1,b,c,\n2,c,,\n3,a,b,c",
    "ranks, by voter's party": "party,rank1,rank2,rank3,count\nx,a,b,c,2\ny,b,c,,1\nx,c,,,1",
    "parties": "a,b,c\n1,2,3\n,1,2\n,,1\n1,2,3",
    "parties, counted": "Voter,a,b,c,count\n1,1,2,3,2\n2,,1,2,1\n3,,,1,1",
    "parties, counted by R": "a,b,c,n\n1,2,3,2\nNA,1,2,1\nNA,NA,1,1",
    "parties, from pandas": ",a,b,c\n0,1.0,2.0,3.0\n1,,1.0,2.0\n2,,,1.0\n3,1.0,2.0,3.0",
    "parties, from R": "a,b,c\n1,2,3\nNA,1,2\nNA,NA,1\n1,2,3",
    "parties, with zeros": "a,b,c\n1,2,3\n0,1,2\n0,0,1\n1,2,3",
    "parties, with names": "name,a,b,c,weight\nV1,1,2,3,2\nV2,,1,2,1\nV3,,,1,1",
    "parties, from a form": "Timestamp,a,b,c,count\n10:00,1st choice,2nd choice,3rd choice,2\n"
    "10:01,,1st choice,2nd choice,1\n10:02,,,1st choice,1",
    "ranking": "ranking\na > b > c\nb > c\nc\na>b>c",
    "ranking, counted": "count,ballot\n2,a > b > c\n1,b > c\n1,c",
    "ranking, by commas": 'id,ranking,n\n1,"a, b, c",2\n2,"b,c",1\n3,c,1',
    "ranking, numbered": "id,ranking,weight\n1,1. c,1\n2,1. a ; 2. b ; 3. c,2\n3,1. b ; 2. c,1",
    "ranking, from Python": "ranking,count\n\"['a', 'b', 'c']\",2\n\"['b', 'c']\",1\n['c'],1",
}


def rows_of(table):
    return list(csv.reader(io.StringIO(table)))


def text_of(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([int(c) if str(c).isdecimal() else c or None for c in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def upper_case_headings(rows):
    return [[name if name in "abc" else name.upper() for name in rows[0]], *rows[1:]]


AS_SAVED = {
    "clean": text_of,
    "semicolons": lambda rows: text_of(rows, ";"),
    "tabs in UTF-16": lambda rows: text_of(rows, "\t").encode("utf-16"),
    "stated separator": lambda rows: "sep=;\n" + text_of(rows, ";"),
    "title": lambda rows: text_of([["First choice votes"], [], *rows]),
    "padded title": lambda rows: text_of([["Poll"] + [""] * (len(rows[0]) - 1), *rows]),
    "two header rows": lambda rows: text_of([["About", "", "Answers"][: len(rows[0])], *rows]),
    "fenced": lambda rows: f"```csv\n{text_of(rows)}```",
    "empty rows": lambda rows: text_of([rows[0], [], *rows[1:], [""] * len(rows[0]), []]),
    "stray spaces": lambda rows: text_of([[f" {cell} " for cell in row] for row in rows]),
    "upper case": lambda rows: text_of(upper_case_headings(rows)),
    "header repeated": lambda rows: text_of([*rows[:2], rows[0], *rows[2:]]),
    "xlsx": lambda rows: workbook(Sheet=rows),
    "xlsx with a title": lambda rows: workbook(Sheet=[["Poll"], [], *rows], Notes=[["None"]]),
}


@pytest.mark.parametrize("how", AS_SAVED)
@pytest.mark.parametrize("table", TABLES)
def test_every_layout_however_it_is_saved(read, table, how):
    ballots = read(AS_SAVED[how](rows_of(TABLES[table])))
    assert (dict(ballots.profile.items()), ballots.blank) == (CLEAN, 0)
    assert ballots.profile.parties == ("a", "b", "c")


@pytest.mark.parametrize(
    "table",
    [
        "party,votes\nz,1200\na,30",
        "Liste;Voix\nz;1 200\na;30",
        "Results,2024\nparty,votes,seats,rank\nz,1200,1,1\na,30,0,2",
        'party,votes\nz,"1,200"\na,30\nTotal,"1,230"',
        "ranking,party,votes\n1,z,1200\n2,a,30",
        "party,first preference votes\nz,1200\na,30",
        "name,votes\nz,1000\na,30\nz,200",
    ],
)
def test_totals_keep_the_order_of_their_rows(read, table):
    assert read(table).profile == Profile.parse("1200: z, 30: a", "za")


def test_a_party_column_that_nobody_fills_is_a_party(read):
    assert read("z,a,b\n,1,2\n,,1").profile.scores("zab") == {"z": 0, "a": 1, "b": 1}


def test_a_party_may_be_called_n(read):
    assert read("a,N\n1,2\n2,1").profile == Profile.parse("1: a > N, 1: N > a", "aN")


def test_a_party_may_be_called_id(read):
    assert read("ID,a,b\n1,2,\n2,1,3").profile == Profile.parse(
        "1: ID > a, 1: a > ID > b", ["ID", "a", "b"]
    )


@pytest.mark.parametrize(
    "name", ["NA", "007", "1e3", "True", "=1+1", "[b]x", "a, b", "Choice 1", "sep=;"]
)
def test_names_stay_text(read, name):
    for rows in (
        [["rank 1", "rank 2"], [name, "z"]],
        [["party", "votes"], [name, "1"], ["z", "0"]],
    ):
        assert read(text_of(rows)).profile.scores([name, "z"]) == {name: 1, "z": 0}


@pytest.mark.parametrize(
    ("table", "options", "weights"),
    [
        ("ranking,weight\na,0.1\nb,1e-2", {}, ["0.1", "0.01"]),
        ("ranking;weight\na;0,1\nb;1.234,5", {}, ["0.1", "1234.5"]),
        ("ranking;weight\na;1,234\nb;2", {}, ["1.234", "2"]),
        ("ranking;votes\na;1.234\nb;1.234.567", {}, ["1234", "1234567"]),
        ("ranking;votes\na;1.234\nb;2", {"decimal_mark": ","}, ["1234", "2"]),
        ("ranking,w\na,1/3\nb,2", {"count_column": "W"}, ["1/3", "2"]),
        (workbook(Sheet=[["ranking", "votes"], ["a", 1.234], ["b", 0.1]]), {}, ["1.234", "0.1"]),
    ],
    ids=range(7),
)
def test_weights_are_exact(read, table, options, weights):
    assert list(read(table, **options).profile.scores("ab").values()) == [*map(Fraction, weights)]


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        ("x,y\na,b\nb,", {"layout": "ranks"}, "1: a > b, 1: b"),
        ("id,answer\n1,a > b\n2,b", {"layout": "ranking"}, "1: a > b, 1: b"),
        ("who,many\na,2\nb,1", {"layout": "totals", "count_column": "many"}, "2: a, 1: b"),
        ("party,first choice\na,2\nb,1", {"count_column": "first choice"}, "2: a, 1: b"),
        ("a,b,income\n1,2,900\n,1,700", {"ignore_columns": "income"}, "1: a > b, 1: b"),
        ('ranking\n"[1, 2]"\n[2]', {}, "1: 1 > 2, 1: 2"),
    ],
)
def test_other_headings_and_spellings(read, table, options, expected):
    assert read(table, **options).profile == Profile.parse(expected)


@pytest.mark.parametrize(
    ("table", "note"),
    [
        ("Poll\nrank 1,rank 2\na,b", "Skipped 1 row above the header (first at line 1)."),
        ("rank 1,rank 2\na,b\n,\n,", "Skipped 2 rows with only empty cells (first at line 3)."),
        (
            "party,votes\na,1\nb,2\nTotal,3",
            "Skipped 1 row with a total (first at line 4): 'Total'.",
        ),
        ("precinct,rank 1,rank 2\nx,a,b", "Columns not read: 'precinct'."),
        ("rank 1,rank 2\na,b\nEnd of list", "1 row with fewer cells than the header"),
        ("rank 1,rank 2\na,NA", "'NA' counts as a party."),
        ("party,votes\na,5\nInvalid,1", "not as parties: 'Invalid'."),
        ("rank 1,rank 2\nGreen,GREEN.", "'GREEN.' and 'Green' differ only in letter case"),
        ("rank 1,rank 2\nSP,ＳＰ", "count as different parties"),
        ("ranking\na b c\nb a", "a space was taken to part the ranks"),
        ("ranking\na b\nc d", "each was read as a single party"),
        ("party,votes\na,5\nOthers,1", "may stand for several"),
        ("1,2,3\n2,1,3\n1,,", "not as a ballot"),
    ],
)
def test_what_is_left_out_or_doubtful_is_reported(read, table, note):
    assert note in " ".join(read(table, "t.csv").notes)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("a,b\nb,a", {}, "line 1: cannot tell what 'a', 'b' holds"),
        ("a,b\nb,a", {"layout": "ranks"}, "needs a header"),
        ("a > b\nb", {"layout": "ranking"}, "needs a header"),
        ("rank 1,rank 2\na,b\na,b,c", {}, "line 3 has more cells"),
        ('rank 1,rank 2\na,b\n"a,b\nb,a', {}, "line 3: a quote is opened"),
        ("rank 1,rank 3\na,b", {}, "no column for rank 2"),
        ("mayor rank 1,council rank 1\na,b", {}, "second column for rank 1"),
        ("party,first preference\na,10", {}, "may hold votes or a numbered party"),
        ("ranking,count\na,1\nb,", {}, "line 3: the count is missing"),
        ("ranking,count\na,-1", {}, "line 2: '-1' is not a count"),
        ("ranking,count\na,NaN", {}, "line 2: 'NaN' is not a count"),
        ("ranking,count,weight\na,1,2", {}, "choose with --count-column"),
        ("ranking,count\na,1", {"count_column": "cuont"}, "Did you mean count"),
        ("ranking\n['a']\nb", {}, "line 3: 'b' is not a list"),
        ("party;votes\na;1.234", {}, "line 2: .* thousands or decimals"),
        ("party,votes\na,1\nb,2\nTotal,4", {}, "line 4: 'Total' looks like a total"),
        ("a,b\n1,2\n1,x", {}, "line 3: 'x' under 'b' is not a rank"),
        ("a,b\n1,2\n1,1.5", {}, "line 3: '1.5' under 'b' is not a rank"),
        ("a,b,c\n0,1,2\n1,0,2", {}, "may mean first or unranked"),
        ("rank 1,rank 2", {}, "no ballots"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_cause(read, table, options, message):
    with pytest.raises(InputError, match=message):
        read(table, "t.csv", **options)


def test_of_two_sheets_with_ballots_one_must_be_chosen(read):
    book = workbook(North=[["ranking"], ["a > b"]], South=[["ranking"], ["b > a"]])
    with pytest.raises(InputError, match="choose a sheet with --sheet: 'North', 'South'"):
        read(book)
    assert read(book, sheet="south").profile == Profile.parse("1: b > a")
    with pytest.raises(InputError, match="Did you mean South"):
        read(book, sheet="Suoth")


def test_a_formula_with_no_saved_value_is_not_blamed_on_the_voter(read):
    book = workbook(Sheet=[["rank 1", "rank 2"], ["a", "b"], ["=A2", "b"]])
    with pytest.raises(InputError, match="cell A3 has a formula with no saved value"):
        read(book)
    rows = [["party", "votes", "%"], ["a", 3, "=B2/B4"], ["b", 1], ["Total", "=SUM(B2:B3)"]]
    assert read(workbook(Sheet=rows)).profile == Profile.parse("3: a, 1: b")


def test_a_workbook_is_named_by_row_and_refused_when_damaged_or_too_large(read, monkeypatch):
    book = workbook(Sheet=[["party", "votes"], [], ["a", "many"]])
    with pytest.raises(InputError, match="row 3: 'many' is not a count"):
        read(book)
    with pytest.raises(InputError, match="damaged"):
        read(book[:-100])
    with pytest.raises(InputError, match="old or password-protected"):
        read(b"\xd0\xcf\x11\xe0" + bytes(100))
    monkeypatch.setattr("axiomatics.ballots.formats.limits.MOST_SHEET_CELLS", 3)
    with pytest.raises(InputError, match="limit of 3 cells"):
        read(book)
    monkeypatch.setattr("axiomatics.ballots.formats.limits.MOST_WORKBOOK_BYTES", 1000)
    with pytest.raises(InputError, match="past the limit"):
        read(book)
