import gzip
import json
from html.parser import HTMLParser

import pytest

from axiomatics.ballots.reading import read_ballots
from axiomatics.elections.counting import elect

SMALL = "5: a\n4: b\n2: c > d\n1: d > c > b\n1: e\n2:\n"
MARKUP = ["[bold]x[/bold]", "[/]", ":smile:", "<script>x</script>", "$a$ & $b$"]
MARKUP_TABLE = "party,votes\n" + "".join(f"{name},3\n" for name in MARKUP) + "\x1b[31mred,3\n"


@pytest.fixture
def count(run):
    return lambda *options, ballots=SMALL: run("elect", "-", *options, stdin=ballots)


def words(output):
    return [line.split() for line in output.splitlines()]


def test_json(count):
    result = count("--threshold=20%", "--rule=GP", "--seats=4", "--json")
    document = json.loads(result.stdout)
    assert (document["voters"], document["tau"], document["blank"]) == (13, 3, 2)
    assert list(document["results"]) == ["uninominal", "gp"]
    assert document["results"]["gp"] == {
        "scores": {"a": 5, "b": 4, "c": 3},
        "unrepresented": 1,
        "shares": {"a": 5 / 12, "b": 4 / 12, "c": 3 / 12},
        "decided_by_tie": False,
        "seats": {"a": 2, "b": 1, "c": 1},
    }


def test_json_has_weights_as_numbers_and_exactly(count):
    document = json.loads(count("--threshold=10%", "--json", ballots="1/3: a\n1: b").stdout)
    assert document["results"]["do"]["scores"] == {"a": 1 / 3, "b": 1}
    assert document["exact"]["tau"] == "2/15"
    assert document["exact"]["results"]["do"]["scores"] == {"a": "1/3", "b": "1"}


def test_json_has_rounds_universes_and_seat_ties(count):
    options = "--threshold=3", "--seats=1", "--transfers", "--universes", "--json"
    result = count(*options, ballots="2: a > b\n2: b > a\n4: c")
    stv = json.loads(result.stdout)["results"]["stv"]
    assert stv["rounds"][1]["transfers"] == [{"from": "b", "to": "a", "votes": 2}]
    assert [each["scores"] for each in stv["universes"]] == [{"a": 4, "c": 4}, {"b": 4, "c": 4}]
    assert stv["seat_tie"] == {"parties": ["a", "c"], "winners": ["a"]}


def test_notes_and_a_rules_prints_stay_out_of_the_json(count, saved):
    rule = saved("def loud(profile, tau):\n    print('hello')\n    return ['a']\n", "loud.py")
    result = count("--threshold=1", f"--rule={rule}:loud", "--json", ballots="7: a > b > a")
    assert json.loads(result.stdout)["repairs"] == {"repeated": 7}
    assert "hello" in result.stderr
    assert "Note: 7 ballots with a party ranked twice" in result.stderr


def test_the_rules_stand_side_by_side(count):
    output = count("--threshold=3", "--seats=4").stdout
    assert "5 parties, 13 voters, and 2 blank ballots." in output
    for row in (
        "Votes uninominal do stv gp",
        "b 4 5 4 4",
        "c – – 3 3",
        "c – – 25.00% 25.00%",
        "c – – 1 1",
        "wasted votes 4 3 1 1",
        "wasted share 30.77% 23.08% 7.69% 7.69%",
    ):
        assert row.split() in words(output)


def test_rounds_universes_and_ties_in_words(count):
    options = "--threshold=3", "--seats=1", "--transfers", "--universes", "--rule=stv"
    output = count(*options, ballots="2: a > b\n2: b > a\n4: c").stdout
    for text in (
        "Round 2: drop b",
        "its votes: 2 to a",
        "outcome 2 of 2",
        "a and c tie for the last",
    ):
        assert text in output


def test_only_stv_is_said_to_drop_a_party(count):
    output = count("--threshold=3", "--transfers", "--rule=gp", ballots="2: a > b\n1: b").stdout
    assert "Round 2: as round 1, without b" in output
    assert "drop" not in output


def test_a_tie_that_decides_is_reported_unasked(count):
    tied = "6: a\n2: b > c\n2: c > b"
    results = json.loads(count("--threshold=4", "--json", ballots=tied).stdout)["results"]
    assert [each["decided_by_tie"] for each in results.values()] == [False, False, True, True]
    output = " ".join(count("--threshold=4", ballots=tied).stdout.split())
    assert "Under stv and gp: a tie decided the outcome." in output
    assert "selects c in place of b" in output
    assert "tie" not in count("--threshold=5", ballots=tied).stdout.replace("parties", "")


@pytest.mark.parametrize(
    ("ballots", "threshold", "shown"),
    [
        ("95001: a\n4999: b", "5%", "(4.999%)"),
        ("9500001: a\n499999: b", "500000", "(4.99999%)"),
        ("96876: a\n3124: b", "3.124%", "3.124%"),
        ("95: a\n4.99999: b", "5", "4.99999 first places"),
        ("96: a\n4: b", "5%", "(4.00%)"),
    ],
)
def test_no_figure_is_rounded_across_the_threshold(count, ballots, threshold, shown):
    output = count(f"--threshold={threshold}", ballots=ballots).stdout
    assert shown in output.partition("Votes")[2]


def test_elect_says_how_it_read_the_file(count):
    result = count("--threshold=1", "--json", ballots="id,ranking\n7,a > b")
    line = "Read as a table with a ranking in each row ('ranking'). Columns not read: 'id'."
    assert (result.stderr, json.loads(result.stdout)["read_as"]) == (line + "\n", line)


def test_nobody_passing_is_an_answer(count):
    result = count("--threshold=99", "--seats=3")
    assert result.exit_code == 0
    assert "the seats stay empty" in " ".join(result.stdout.split())


def test_long_names_and_every_rule_fit_80_columns(count, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    ballots = f"12345678: {'Long name ' * 12}> b\n7654321: b\n1: {'x' * 99} > b"
    output = count("--threshold=5%", "--rule=all", "--transfers", ballots=ballots).stdout
    assert max(map(len, output.splitlines())) <= 80
    assert output.count("12,345,678") >= 9
    assert "…" not in output


def test_names_stay_text_in_the_terminal(count):
    output = count("--threshold=1", "--transfers", ballots=MARKUP_TABLE).stdout
    assert all(name in output for name in [*MARKUP, r"\x1b[31mred"])


def test_names_stay_text_in_jupyter(read):
    ballots = read(MARKUP_TABLE + "Invalid,1\n,2\n")
    election = elect(ballots, 2, seats=4, transfers=True, universes=True)
    for html in ballots._repr_html_(), election._repr_html_():
        parser, tags, texts = HTMLParser(), set(), []
        parser.handle_starttag = lambda tag, _, tags=tags: tags.add(tag)
        parser.handle_data = texts.append
        parser.feed(html)
        assert "table" in tags
        assert "script" not in tags
        assert all(text.count("$") < 2 for text in texts)
        for expected in *MARKUP, "not as parties: 'Invalid'", "3 b":
            assert expected in "".join(texts)


def test_gzip_on_standard_input(count):
    packed = count("--threshold=3", ballots=gzip.compress(SMALL.encode()))
    assert (packed.exit_code, packed.stdout) == (0, count("--threshold=3").stdout)


@pytest.mark.parametrize(
    ("options", "ballots", "message"),
    [
        (["--threshold=3"], "1: a\noops", "standard input: line 2"),
        (["--threshold=x"], SMALL, "cannot read the threshold"),
        (["--threshold=3", "--method=dhondt"], SMALL, "--method needs --seats"),
        (["--threshold=3", "--rule=maxr", "--timeout=1e-9"], SMALL, "rule maxr: the best feasible"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_result(count, options, ballots, message):
    result = count(*options, "--json", ballots=ballots)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_file_called_example_is_preferred_to_ours(run, saved, monkeypatch):
    def voters():
        return json.loads(run("elect", "example", "--threshold=5%", "--json").stdout)["voters"]

    monkeypatch.chdir(saved(SMALL).parent)
    assert voters() == 1000
    saved(SMALL, "example")
    assert voters() == 13


def test_convert_to_a_file_and_to_standard_output(run, saved, tmp_path):
    table = saved("rank 1,rank 2\nb,a\nundervote,undervote\nb,overvote\n", "t.csv")
    result = run("convert", table)
    assert result.stdout == "=a:[a]\n=b:[b]\n1: b\n1: b > a\n1:\n"
    assert "1 ballot cut" in result.stderr
    assert run("convert", table, tmp_path / "t.soi").exit_code == 0
    converted = read_ballots(tmp_path / "t.soi")
    assert (converted.profile, converted.blank) == (read_ballots(table).profile, 1)


def test_convert_keeps_the_original(run, saved):
    original = saved("1: a > b = c", "e.abif")
    assert run("convert", original, original).exit_code == 2
    assert original.read_text() == "1: a > b = c"
