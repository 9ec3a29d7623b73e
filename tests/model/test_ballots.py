from itertools import product

from model import literal_rules as literal
from model.samples import every_ballot

from axiomatics import Ballot
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.notation import plural


def test_the_representative_is_the_best_ranked_selected_party():
    for ranking, selected in product(every_ballot("abc"), literal.powerset("abc")):
        assert Ballot(ranking).best(iter(selected)) == literal.best(ranking, selected)


def test_ranked_parties_beat_unranked_ones_and_those_are_incomparable():
    ballot, options = Ballot(("b", "a")), [*"abcd", None]
    assert {pair for pair in product(options, repeat=2) if ballot.prefers(*pair)} == {
        ("b", "a"),
        *product("ab", ["c", "d", None]),
    }


def test_top_gives_as_many_places_as_there_are():
    assert [Ballot(("b", "a")).top(n) for n in range(4)] == [(), ("b",), ("b", "a"), ("b", "a")]


def test_a_ballot_equals_its_ranking():
    assert len({Ballot(("a", "b")), Ballot(("a", "b")), ("a", "b")}) == 1
    assert Ballot(("a", "b")) != Ballot(("b", "a"))


def test_subsets_come_smallest_first():
    assert ["".join(each) for each in subsets("ba")] == ["", "b", "a", "ba"]
    assert ["".join(each) for each in subsets("abc", at_least=2)] == ["ab", "ac", "bc", "abc"]


def test_notation():
    assert [str(Ballot(("b", "a"))), str(Ballot(()))] == ["b > a", "(blank)"]
    assert [show_set("ba"), show_set([])] == ["{a, b}", "{}"]
    assert [plural(1, "party"), plural(2, "party"), plural(0, "voter")] == [
        "1 party",
        "2 parties",
        "0 voters",
    ]
