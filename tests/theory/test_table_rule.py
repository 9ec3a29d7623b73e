import json

import pytest

from axiomatics.errors import InputError, OutOfBounds
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.rules import load_rule
from axiomatics.theory.questions import exists
from axiomatics.theory.table_rule import load_table_rule


@pytest.fixture(scope="module")
def table():
    return exists("direct-winners", max_parties=2, max_voters=2, domain=Domain(max_ranks=1)).table


@pytest.fixture
def saved(table, tmp_path):
    table.save(path := tmp_path / "rule.json")
    return path


def test_a_table_survives_its_file(table, saved):
    loaded = load_table_rule(saved)
    assert loaded.outcomes == table.outcomes
    assert (loaded.max_parties, loaded.max_voters, loaded.domain) == (2, 2, Domain(max_ranks=1))
    assert json.loads(saved.read_text()) == table.to_json()


def test_a_table_is_a_rule_under_any_order_of_the_parties(saved):
    rule = load_rule(load_table_rule(saved))
    assert rule(Profile.parse("1: a, 1: b"), 1) == {"a", "b"}
    assert rule(Profile.parse("2: b", "ba"), 2) == {"b"}


@pytest.mark.parametrize(
    ("ballots", "tau"), [("3: a", 1), ("1: x", 1), ("1: a > b", 1), ("1: a", 0), ("1: a", 2)]
)
def test_a_table_declines_other_elections(table, ballots, tau):
    with pytest.raises(OutOfBounds, match="up to 2 parties and 2 voters"):
        load_rule(table)(Profile.parse(ballots), tau)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(format=2), "has format 2"),
        (lambda d: d.pop("kind"), "is not a rule table"),
        (lambda d: d["scope"].pop("voters"), "scope: 'voters' is missing"),
        (lambda d: d["scope"].update(parties=20, voters=20), "fit in memory"),
        (lambda d: d.update(rows=None), "rows: a value has the wrong type"),
        (lambda d: d["rows"].pop(), "has no row for"),
        (lambda d: d["rows"].insert(0, d["rows"][0]), "row 2: this election is listed twice"),
        (lambda d: d["rows"][0].update(selected=["a"]), "row 1: .* not a feasible"),
        (lambda d: d["rows"][0].update(selected=["z"]), "row 1: 'z' is not a party"),
        (lambda d: d["rows"][0].update(tau=9), "row 1: this election is not among"),
        (lambda d: d["rows"][0].update(ballots=[7]), "row 1: a value has the wrong type"),
    ],
)
def test_a_damaged_table_is_refused_with_the_place(table, tmp_path, damage, message):
    damage(document := table.to_json())
    (path := tmp_path / "rule.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=message):
        load_table_rule(path)


def test_a_file_that_is_cut_or_missing_is_refused(saved):
    saved.write_bytes(saved.read_bytes()[:200])
    with pytest.raises(InputError, match="is not JSON"):
        load_table_rule(saved)
    with pytest.raises(InputError, match="cannot read"):
        load_table_rule(saved.with_name("other.json"))
