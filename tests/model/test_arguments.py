"""Rules and axioms whose names have arguments."""

import json
from fractions import Fraction

import pytest

from axiomatics import InputError, Profile, check, elect, frequency, replay, search
from axiomatics.model.arguments import parse_arguments, split_arguments
from axiomatics.plugins import canonical, source_of
from axiomatics.rules import load_rule

SOURCE = '''
from axiomatics import Violation

def two(profile, tau, alpha, tag=None):
    """Two rounds."""
    first = profile.scores(profile.parties)
    second = profile.scores({p for p in profile.parties if first[p] >= alpha * tau})
    return {p for p in second if second[p] >= tau}

def terse(p, t, alpha):
    return two(p, t, alpha)

def starred(profile, tau, *alphas):
    return two(profile, tau, alphas[-1])

def make(alpha=1, other=2):
    return lambda profile, tau: two(profile, tau, alpha)

def number(alpha):
    return 1 // alpha

class TwoRound:
    def __init__(self, alpha=1):
        self.alpha = alpha

    def __call__(self, profile, tau):
        return two(profile, tau, self.alpha)

def at_most(rule, profile, tau, pick, seats):
    return Violation("Too many.") if len(rule(profile, tau)) > seats else None
'''
PROFILE = Profile.parse("4: a, 2: b, 1: c > b, 1: d > b")


@pytest.fixture
def file(tmp_path):
    (folder := tmp_path / "v(2), old").mkdir()
    (path := folder / "mine.py").write_text(SOURCE)
    return path


def test_literals_are_exact():
    values, keywords = parse_arguments(
        "(-3, -1/2, 0.1, 1e-3, 1/-4, k={'a': [None, (True,)]}, s={2})"
    )
    assert values == (-3, Fraction(-1, 2), Fraction(1, 10), Fraction(1, 1000), Fraction(-1, 4))
    assert list(map(type, values)) == [int, *[Fraction] * 4]
    assert keywords == {"k": {"a": [None, (True,)]}, "s": {2}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((f"({each})", "not a literal") for each in ("x", "print(1)", "2**9", "f'{1}'", "*[1]")),
        *((f"({each})", "not a literal") for each in ("1j", "b''", "-True", "{**{}}", "1/2/3")),
        ("(1/0)", "divides by zero"),
        ("(1e999999999)", "exponent"),
        ("(a=1, a=2)", "once"),
        ("(**{})", "once"),
        ("({[1]})", "cannot be in a set"),
        ("(1)(2)", "cannot read"),
        ("(1) # 2", "cannot read"),
        ("(1", "cannot read"),
        pytest.param("(" + "[" * 20 + "]" * 20 + ")", "nested", id="deep"),
        pytest.param("(" + "[" * 900 + "]" * 900 + ")", "cannot read", id="deeper"),
        pytest.param("(" + "1" * 10**6 + ")", "longer than", id="long"),
    ],
)
def test_anything_else_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_arguments(text)


@pytest.mark.parametrize(
    "parts",
    [
        (r"C:\a (b)\f.py:X", "(s='g.py:y(1)', d={1: 2})"),
        ("v(2)/f.py:X", "(1/2)"),
        ("v(2)#/f.py:X", "(3)"),
        ("d:a(1)/f.py:X", ""),
        ("module:f", "('a.py:g(1)')"),
        ("plain", "(':')"),
        ("v(2)/table.json", ""),
        ("gp (custom)", ""),
    ],
)
def test_arguments_are_told_from_the_path(parts):
    assert split_arguments("".join(parts)) == parts


def test_arguments_keep_their_spelling(file):
    assert canonical("My_Rule('A_b')") == "my-rule('A_b')"
    assert source_of(f"{file}:two('x:y')") == str(file)


@pytest.mark.parametrize(
    "call", ["two({})", "two(alpha={})", "terse({})", "starred(9, {})", "make({})", "TwoRound({})"]
)
def test_each_kind_of_rule_gets_its_arguments(file, call):
    outcomes = [load_rule(f"{file}:{call.format(each)}")(PROFILE, 4) for each in ("1/2", "1")]
    assert outcomes == [{"a", "b"}, {"a"}]


def test_a_class_without_brackets_gets_its_defaults(file):
    assert load_rule(f"{file}:TwoRound")(PROFILE, 4) == {"a"}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("two", "go in brackets"),
        ("two()", "missing a required argument: 'alpha'"),
        ("two(1, 2, 3)", "too many"),
        ("two(alfa=1)", r"'alfa'.*; it takes \(profile, tau, alpha, tag\)"),
        ("TwoRound(1, 2)", "too many"),
        ("number(1)", "returns int"),
        ("number(0)", "raised ZeroDivisionError at mine.py"),
        ("two:alpha=1", "as file.py:function"),
    ],
)
def test_wrong_arguments_are_named(file, call, cause):
    with pytest.raises(InputError, match=cause):
        load_rule(f"{file}:{call}")


@pytest.mark.parametrize("function", ["builtins:exec", "builtins:print", "timeit:timeit"])
def test_pythons_own_functions_get_no_arguments(function, capsys):
    with pytest.raises(InputError, match="your own code"):
        load_rule(f"{function}('print(42)')")
    assert not capsys.readouterr().out


def test_a_saved_file_passes_no_arguments_to_an_installed_package(tmp_path, capsys):
    document = search("do", "set-maximality", engine="enumerate", confirm=0).to_json()
    (path := tmp_path / "saved.json").write_text(json.dumps(document | {"rule": "click:echo(42)"}))
    with pytest.raises(InputError, match="installed package"):
        replay(path)
    assert not capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("call", ["two(1/2)", "make(0.5)", "TwoRound(alpha=1/3)"])
def test_a_rule_with_arguments_is_proved_for_any_number_of_parties(file, call):
    assert search(f"{file}:{call}", "direct-winners", confirm=0).any_parties


def test_an_axiom_takes_arguments(file):
    axioms = [f"{file}:at_most({seats})" for seats in (1, 2)]
    found = check("do", axioms, max_parties=2, confirm=0, jobs=1)
    assert [cell.verdict for cell in found] == ["violated", "holds"]


def test_values_stay_distinct_and_a_repeat_is_dropped(file):
    rules = [f"{file}:make({alpha})" for alpha in ("1/2", "1", "1/2")]
    counted = elect(PROFILE, 4, rules=rules).results
    assert [counted[each].selected for each in list(counted)[1:]] == [{"a", "b"}, {"a"}]
    shares = frequency(rules[:2], "pareto", threshold=2, parties=2, voters=3, samples=2, jobs=1)
    assert [cell.rule for cell in shares.cells] == rules[:2]


@pytest.mark.slow
def test_saving_resuming_and_replaying(file, tmp_path, run):
    rules = [f"{file}:two(2, tag='A:/,')", f"{file}:two(2, tag='a:/,')", f"{file}:two(1/2)"]
    folders = "--save", tmp_path / "saved", "--resume", tmp_path / "kept"
    options = "--axiom=direct-winners", "--max-parties=2", "--jobs=2", "--json", *folders
    for _ in range(2):
        cells = json.loads(run("table", *(f"--rule={r}" for r in rules), *options).stdout)["cells"]
        assert [cell["rule"] for cell in cells] == rules
        assert [cell["verdict"] for cell in cells] == ["violated", "violated", "holds"]
    assert len(list((tmp_path / "kept").iterdir())) == 3
    saved = list((tmp_path / "saved").iterdir())
    assert len({path.name.casefold() for path in saved}) == 2
    assert not any(set(path.name) & set('<>:"/\\|?*') for path in saved)
    replayed = [result for path in saved for result in replay(path)]
    assert {result.rule for result in replayed} == set(rules[:2])
    # What was certified for one argument is not claimed for another.
    assert sorted(replay(path, rule=rules[0])[0].minimal for path in saved) == [False, True]
