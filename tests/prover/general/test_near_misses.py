"""No near miss is proved, and each bug that is planted in the prover makes it prove one."""

import importlib
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

import pytest
from prover.general.near_misses import CELLS
from slow_cases import slow_after, slow_except

import axiomatics.prover.general.proof
from axiomatics import InputError, Profile
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock
from axiomatics.model.domain import Domain
from axiomatics.prover.refusals import Unsupported
from axiomatics.rules import load_rule

PACKAGE = "axiomatics.prover.general"
EFFORT = 1_200_000
"""This is enough for each planted bug to show."""
BUGS = {
    "best_of_four_at_most": (
        "elections",
        "(rival), is_better)",
        "(rival), wins_ties(best, rival, TIE))",
    ),
    "best_by_a_count_of_ballots": ("elections", "item if is_general else abstract.UNKNOWN", "item"),
    "reach_from_the_second_place": ("elections", "if not is_full or whole", "if whole"),
    "most_first_places_alone": ("elections", "= within is None or", "= True or"),
    "extending_changes_nothing": (
        "facts",
        "within(old.ranks, new.ranks)",
        "same(old.ranks, new.ranks)",
    ),
    "the_threshold_changes_nothing": ("lemmas", "in permutations(both):", "in ():"),
    "gp_with_a_higher_threshold": ("lemmas", '("step", is_kept, list', '("step", t.TRUE, list'),
    "one_round_short": ("loops", '("-", high, low)', '("-", high, low, t.integer(-1))'),
    "first_four": ("containers", "has_begun, goes_on)", "has_begun)"),
    "last_four": ("containers", "has_begun, goes_on)", "goes_on)"),
    "top_two": ("containers", "_are_alike(family, known[other])", "t.TRUE"),
    "prefix_of_the_wrong_order": ("closed_forms", "order.precedes(X, first)", "t.TRUE"),
    "doubles_the_profile_in_a_loop": ("loops", " and old.item == new.item", ""),
    "knockout": ("closed_forms", "t.implication(is_a_chain, beats(a, c))", "t.TRUE"),
    "checks_only_the_first_leader": (
        "closed_forms",
        "t.implication(is_next, can_lead(a))",
        "t.TRUE",
    ),
    "keeps_the_score_but_not_the_party": ("closed_forms", "len(records) > 1 or ", ""),
    "hands_over_to_another_rule": (
        "recursion",
        "__code__ is not self.program.code",
        "__code__ is None",
    ),
    "tallies_short_ballots": (
        "closed_forms",
        "t.disjunction(*counted), vote.backs(parties.has, party)",
        "t.TRUE, t.TRUE",
    ),
    "tallies_each_ranking_once": ("closed_forms", "t.plus(before(key), count)", "value"),
    "stops_tallying_at_a_blank": ("closed_forms", "self._when(start, *done.leaving)", "t.FALSE"),
    "removes_what_it_has_added": ("containers", "if is_accumulator:", "if False:"),
    "removes_what_an_earlier_round_has_added": ("containers", "if is_accumulator:", "if False:"),
    "slices_a_list_with_duplicates": (
        "containers",
        "if not family.is_distinct:\n        raise Decline\n    if (",
        "if (",
    ),
    "treats_duplicates_differently": ("closed_forms", "run.opaque_values[noted:] and", "False and"),
    "sorts_duplicates_apart": ("containers", "UNKNOWN if may_vary else ", ""),
}
"""For a near miss: a module, some text in it, and the wrong text with which the cell is proved."""


def prove(name):
    rule, axiom, *_ = CELLS[name]
    proof = importlib.import_module(f"{PACKAGE}.proof")
    return proof.prove(load_rule(rule).function, load_axiom(axiom), Clock(), EFFORT)


@pytest.mark.parametrize("name", CELLS)
def test_each_near_miss_is_false(name):
    rule, axiom, ballots, tau = CELLS[name]
    examiner = Examiner(load_rule(rule), load_axiom(axiom), Domain())
    try:
        is_false = any(examiner.findings(Case(Profile.parse(ballots), tau)))
    except InputError as error:
        is_false = "feasible" in str(error)
    assert is_false


@pytest.mark.parametrize("name", slow_except([*list(CELLS)[:5], *list(CELLS)[-5:]], CELLS))
def test_no_near_miss_is_proved(name):
    with pytest.raises(Unsupported):
        prove(name)


@pytest.fixture
def plant(monkeypatch):
    """Give a function that has the package imported afresh, with one piece of text replaced."""
    monkeypatch.setattr(axiomatics.prover, "general", axiomatics.prover.general)
    for name in [each for each in sys.modules if each.startswith(PACKAGE)]:
        monkeypatch.delitem(sys.modules, name)
    get_code = SourceFileLoader.get_code

    def replace(module, right, wrong):
        def code_with_the_bug(loader, name):
            if name != f"{PACKAGE}.{module}":
                return get_code(loader, name)
            source = Path(loader.path).read_text("utf-8")
            assert source.count(right) == 1
            return compile(source.replace(right, wrong), loader.path, "exec")

        monkeypatch.setattr(SourceFileLoader, "get_code", code_with_the_bug)

    return replace


@pytest.mark.parametrize("name", slow_after(2, BUGS))
def test_each_planted_bug_would_be_caught(name, plant):
    plant(*BUGS[name])
    assert prove(name).derivations
