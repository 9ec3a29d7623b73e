import gzip
import io
import unicodedata

import pytest

from axiomatics.ballots.reading import read_ballots
from axiomatics.errors import InputError
from axiomatics.model import Profile

PARTIES = ("Grüne", "Société", "Centre")
ELECTION = Profile.parse("12: Grüne > Société > Centre, 3: Société > Centre, 2: Centre", PARTIES)
PREFLIB_HEADER = "".join(f"# ALTERNATIVE NAME {n}: {p}\n" for n, p in enumerate("abcd", 1))
BLT_NAMES = '0\n"a"\n"b"\n"c"\n"Title"\n'

FILES = {
    "e.abif": "# Synthetic\n=G:[Grüne]\n=S:[Société]\n=C:[Centre]\n12: G > S > C\n3:S>C\n2: C\n",
    "e.soi": "# DATA TYPE: soi\n# NUMBER VOTERS: 17\n# ALTERNATIVE NAME 1: Grüne\n"
    "# ALTERNATIVE NAME 2: Société\n# ALTERNATIVE NAME 3: Centre\n12: 1,2,3\n3: 2, 3\n2: 3\n",
    "old.soi": "3\n1,Grüne \n2,Société \n3,Centre \n17,17,3\n12,1,2,3\n3,2,3\n2,3\n",
    "e.blt": '3 1\n12 1 2 3 0\n3 2 3 0\n2 3 0\n0\n"Grüne"\n"Société"\n"Centre"\n"Synthetic"\n',
    "e.csv": "Grüne,Société,Centre,count\n1,2,3,12\n,1,2,3\n,,1,2\n",
}
AS_SAVED = {
    "clean": str.encode,
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "spaces and empty lines": lambda text: ("\n" + text.replace("\n", " \n\n  ")).encode(),
    "separate accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("how", AS_SAVED)
@pytest.mark.parametrize("name", FILES)
def test_every_format_however_it_is_saved(read, name, how):
    content = AS_SAVED[how](FILES[name])
    assert read(content, name).profile == ELECTION
    assert read_ballots(io.BytesIO(content)).profile == ELECTION


@pytest.mark.parametrize("name", FILES)
def test_a_clean_file_has_no_notes(name):
    ballots = read_ballots(io.StringIO(FILES[name]))
    assert (ballots.profile, ballots.notes, ballots.blank) == (ELECTION, (), 0)


def test_a_guessed_code_page_is_reported(read):
    (note,) = read("1: Grüne".encode("cp1252")).notes
    assert "read as cp1252, which gives 'Grüne'" in note


@pytest.mark.parametrize(
    ("name", "encoding"), [("Яблоко", "cp1251"), ("緑の党", "cp932"), ("Łódź", "cp1250")]
)
def test_other_code_pages_must_be_named(read, name, encoding):
    content = f"1: a\n2: {name}".encode(encoding)
    with pytest.raises(InputError, match=r"line 2: byte 0x.. is not UTF-8.*--encoding"):
        read(content)
    assert read(content, encoding=encoding).profile.parties == ("a", name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2: a ≻ b # a comment", {("a", "b"): 2}),
        ('2: [x > y] > "p, q" > C#', {("x > y", "p, q", "C#"): 2}),
        ("2: Die Linke > 007\n1: Die Linke > 007", {("Die Linke", "007"): 3}),
        ("2: a/1, b/5, c/3", {("b", "c", "a"): 2}),
        ("2: a/5 > b/3", {("a", "b"): 2}),
        ("=x:[Long name]\n1: x\n1: [Long name]", {("Long name",): 2}),
        ("2: a/0, b, c/3", {("c", "a", "b"): 2}),
        ("2: a, b, c/3\n1: a, b", {("c",): 2}),
        ("2: a/2 > b", {("a", "b"): 2}),
        ('=A:"List #1" # first\n="b c":"Say \\"no\\""\n2: A > "b c"', {("List #1", 'Say "no"'): 2}),
        ('2: a > b: {"precinct": 5}', {("a", "b"): 2}),
        ("0: b\n1: a", {("a",): 1}),
    ],
)
def test_abif_spellings(read, text, expected):
    assert dict(read(text).profile.items()) == expected


@pytest.mark.parametrize(
    ("ballot", "first", "note"),
    [
        ("a/1, b/5", "b", "Ratings were read as rankings"),
        ("a/5 > b/1", "a", "the ratings beside them were not used"),
        ("a/1 > b/5", "a", "the signs were followed (first at line 1)"),
        ("a, b/0", "b", "no rating were put below"),
    ],
)
def test_the_note_on_ratings_says_what_gave_the_order(read, ballot, first, note):
    ballots = read(f"1: {ballot}")
    assert ballots.profile.scores("ab")[first] == 1
    assert [note in each for each in ballots.notes] == [True]


def test_declared_parties_come_first_and_the_rest_by_name(read):
    ballots = read('{"title": "Poll"}\n=z:[z]\n1: b > a')
    assert (ballots.profile.parties, ballots.title) == (("z", "a", "b"), "Poll")
    assert ballots.notes == ("Ranked but not declared, and counted as parties: 'a', 'b'.",)


def test_namesakes_are_kept_apart(read):
    ballots = read("# ALTERNATIVE NAME 1: Ind\n# ALTERNATIVE NAME 2: Ind\n2: 1\n1: 2")
    assert ballots.profile.scores(ballots.profile.parties) == {"Ind": 2, "Ind (2)": 1}


def test_a_preflib_file_that_was_cut_short_is_reported(read):
    (note,) = read(f"# NUMBER VOTERS: 9\n{PREFLIB_HEADER}4: 1").notes
    assert "gives 9 voters, but the ballots add up to 4" in note


def test_preflib_ties_and_blanks(read):
    ballots = read(PREFLIB_HEADER + "2: 1,{2,3},4\n3: {1,2}\n4: {4},1\n5:")
    assert ballots.profile == Profile.parse("2: a, 4: d > a", "abcd")
    assert (ballots.blank, ballots.repairs) == (8, {"cut": 5})


def test_a_withdrawn_candidate_is_passed_over(read):
    ballots = read("3 1\n-2\n4 2 1 0\n3 2 0\n2 3 0\n1 2=3 1 0\n" + BLT_NAMES)
    assert ballots.profile == Profile.parse("4: a, 2: c, 1: c > a")
    assert (ballots.blank, ballots.repairs, ballots.title) == (3, {"withdrawn": 8}, "Title")
    assert "Withdrawn: 'b'." in ballots.notes


@pytest.mark.parametrize(
    "text",
    [
        "3 1\n2 1 0 1 3 2 0\n" + BLT_NAMES,
        "3 1\n2 1 0 1 3\n2 0\n" + BLT_NAMES,
        "3 1\n2 1\n1 3 2\n" + BLT_NAMES,
        "3 1\n2 1 0 0 0\n1 3 0 2 0\n" + BLT_NAMES,
        '3 1 2 1 0 1 3 2 0 0 "a" "b" "c" "Title"',
        "3 1\n2 1 0\n1 3 2 0\n0\n# ALTERNATIVE NAME 1: a\n# Candidate 2: b\n# 3: c\nTitle",
        '3,1,\n2,1,\n1,3,2,\n"Candidate 1","a",\n"Candidate 2","b",\n"Candidate 3","c",\n"Title",',
        "3;1;;\n2;1;;\n1;3;2;0\na;;;\nb;;;\nc;;;\nTitle;;;",
    ],
)
def test_blt_however_it_is_laid_out(read, text):
    ballots = read(text)
    assert (ballots.profile, ballots.title) == (Profile.parse("2: a, 1: c > b", "abc"), "Title")


def test_a_scottish_ward_keeps_its_parties_and_a_title_with_doubled_quotes(read):
    ballots = read('2,1,\n4,2,1,\n"Candidate 1","a","X",\n"Candidate 2","b","Y",\n""North, East"",')
    assert (ballots.profile.parties, ballots.title) == (("a (X)", "b (Y)"), "North, East")


def test_blt_ids_gaps_ties_and_weights(read):
    ballots = read("3 1\n(id 1) 0.5 1 - 2 0\n2 3 1=2 0\n1 0\n" + BLT_NAMES)
    assert ballots.profile == Profile.parse("1/2: a > b, 2: c")
    assert (ballots.blank, ballots.repairs) == (1, {"cut": 2, "gaps": 0.5})


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ('"a" "b" "Title"', ("a", "b")),
        ("a (X)\nb\nTitle", ("a (X)", "b")),
        ('"a ""X"""\n"b"\nTitle', ('a "X"', "b")),
        ('"a" "X"\n"b" "Y"\n"Title"', ("a (X)", "b (Y)")),
    ],
)
def test_blt_names(read, names, expected):
    ballots = read(f"2 1\n1 1 0\n0\n{names}")
    assert (ballots.profile.parties, ballots.title) == (expected, "Title")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("e.abif", "1: a\n\na > b", "line 3: cannot read 'a > b'"),
        ("e.abif", "1: a\n-2: b", "line 2: '-2' is not a count"),
        ("e.abif", "1: a\n1,5: b", "line 2: '1,5' is not a number with the decimal mark"),
        ("e.abif", "1: a\n1: a >> b", "line 2: .* a name is missing"),
        ("e.abif", "1: a\n1: a >", "line 2: .* a name is missing"),
        ("e.abif", "1: [a > b", "line 1: .* a bracket is not closed"),
        ("e.abif", "1: a, b", "line 1: a comma gives no order"),
        ("e.abif", "1: a > b 2: b", "line 1: cannot tell where a name ends"),
        ("e.abif", "1: a/2, b\n1: a > b, c", "line 2: a comma gives no order"),
        ("e.blt", "3 1\n1 1 2\n2 2 1 0\n" + BLT_NAMES, "line 3: the ballot on the line above"),
        ("e.csv", "2,1\n5,1,3\na\nb", "line 2: '3' is not a candidate from 1 to 2"),
        ("e.csv", '3,1\n5,1,2\n"Candidate 1",a', "with 3 candidates, but 1 rows"),
        ("e.abif", "=a:[A]\n=a:[B]", "line 2: 'a' is declared twice"),
        ("e.abif", "1: a\n=a:[A]", "line 2: 'a' is declared after"),
        ("e.abif", "2:", "all its ballots are blank"),
        ("e.abif", "# nothing", "it has no ballots"),
        ("e.abif", " \n", "the file is empty"),
        ("e.soi", "1: 1,2", "line 1: expected a PrefLib header"),
        ("e.soi", PREFLIB_HEADER + "1: 1,5", "line 5: the header has no alternative '5'"),
        ("e.soi", PREFLIB_HEADER + "1: 1,{2", "line 5: cannot read the order"),
        ("e.soi", PREFLIB_HEADER + "1,2", "line 5: cannot read '1,2'"),
        ("e.soi", "# DATA TYPE: wmd\n", "line 1: data type 'wmd'"),
        ("e.soi", "2\n1,a\n2,b\n4,1", "line 4: expected the three totals"),
        ("e.blt", "three 1", "line 1: expected the numbers of candidates and seats"),
        ("e.blt", "3 1\n1 4 0\n" + BLT_NAMES, "line 2: '4' is not a candidate from 1 to 3"),
        ("e.blt", "3 1\n1 1 0\n-2\n" + BLT_NAMES, "line 3: withdrawn candidates must come before"),
        ("e.blt", "3 1\n1 1 0", "line 2: the file ends before"),
        ("e.blt", '3 1\n1 1 0\n0\n"a"', "expected 3 names"),
        ("e.gz", gzip.compress(b"1: a\n" * 99)[:-9], "damaged or cut short"),
        ("e.png", b"\x89PNG\r\n\x1a\n\x00\x00\x81\x8d", "line 1: byte 0x89"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_a_malformed_file_is_named_with_its_line(read, name, text, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(text, name)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "abfi"}, "Did you mean abif"),
        ({"encoding": "utf-9"}, "unknown encoding"),
        ({"layout": "rank"}, "Did you mean ranks"),
        ({"count_column": "n"}, "for CSV and xlsx"),
        ({"sheet": "One"}, "for xlsx"),
    ],
)
def test_an_option_that_does_not_fit_is_an_error(read, options, message):
    with pytest.raises(InputError, match=message):
        read("1: a", **options)


def test_what_is_no_file_is_refused(tmp_path):
    for source, message in (tmp_path / "none", "No such"), (tmp_path, "directory"), (7, "a path"):
        with pytest.raises(InputError, match=message):
            read_ballots(source)
