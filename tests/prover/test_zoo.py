"""No rule of the zoo may get a false `holds`."""

import inspect
import re
from pathlib import Path
from types import ModuleType

import pytest
import zoo
from prover.alone import check, search
from slow_cases import slow_except

from axiomatics import InputError, Violation, axiom
from axiomatics.engines import choice

LATE_FAILURES = {
    zoo.caps_the_electorate: (1, 300),
    zoo.has_an_unlucky_score: (1, 417),
    zoo.rounds_the_threshold: (1, 250),
    zoo.dislikes_a_remainder: (1, 777),
    zoo.ignores_tiny_shares: (2, 500),
    zoo.needs_a_million: (1, 10**6 + 1),
    zoo.hates_long_ballots: (3, 200),
    zoo.scales_by_a_float: (1, 500),
    zoo.multiplies_counts: (1, 300),
    # Of 11 kinds of ballot, at most 5 start with the party that has 501 first places.
    zoo.counts_distinct_ballots: (3, 507),
    zoo.counts_distinct_ballots_in_a_sum: (3, 507),
    zoo.counts_distinct_ballots_in_a_loop: (3, 507),
    zoo.reads_the_keys_of_a_tally: (3, 507),
    zoo.fills_a_given_tally: (3, 507),
    zoo.remembers_the_last_ballot: (2, 901),
    zoo.stops_at_the_first_ballot: (1, 901),
    zoo.reads_the_inner_keys_of_a_tally: (1, 1001),
    zoo.mixes_counts_and_kinds: (1, 901),
    zoo.breaks_out_of_an_else: (1, 901),
    zoo.counts_distinct_scores: (1, 600),
    zoo.asks_isinstance: (1, 512),
    zoo.asks_type: (1, 512),
    zoo.swallows_everything: (1, 512),
    zoo.looks_at_the_list_it_sorts: (1, 512),
    zoo.divides_two_ways: (1, 511),
}
FAITHFUL = [
    zoo.tallies_by_hand,
    zoo.tallies_in_a_counter,
    zoo.adds_by_borda,
    zoo.calls_two_rules,
    zoo.doubles_the_threshold_first,
    zoo.recurses,
    zoo.keeps_the_most_direct_winners,
    zoo.uses_exact_fractions,
    zoo.names_a_party,
    zoo.Scaled(3),
    zoo.catches_a_type_error,
    zoo.is_cached,
    zoo.follows_set_order,
    zoo.follows_set_order_and_names,
]
REFUSED = {
    zoo.takes_a_root: "hands sqrt() a value that depends on the counts",
    zoo.ranges_over_tau: "plain int",
    zoo.counts_down: "loops as often as a count says",
    zoo.never_ends: "may never end",
    zoo.collects_ballots_in_a_callback: "function of rankings changes something",
    zoo.compares_identity: "`is`",
    zoo.reads_digits: "text that is made from counts",
    zoo.compares_texts: "text that is made from counts",
    zoo.compares_in_a_class_body: "the body of its class uses tau",
    zoo.cleans_up_when_dropped: "whenever Python drops it",
    zoo.peeks_inside: "._counts",
    zoo.is_random: "random",
    zoo.tires: "keeps state in a list",
    zoo.tires_in_a_global: "keeps state in calls",
    zoo.draws_tickets: "keeps state in an iterator",
    zoo.keeps_a_default: "keeps state in a set",
}


def prove(rule, axiom="direct-winners", **options):
    return search(rule, axiom, **{"engine": "z3", "max_parties": 3, **options})


@pytest.mark.parametrize(("rule", "size"), LATE_FAILURES.items())
def test_a_failure_that_needs_many_voters_is_found_at_its_least_size(rule, size):
    result = prove(rule)
    assert result.minimal
    assert result.witness.size[:2] == size


@pytest.mark.parametrize("rule", FAITHFUL)
def test_ordinary_python_is_proved(rule):
    result = prove(rule)
    assert (result.verdict, result.scope, result.notes) == ("holds", (3, None), ())


QUICK_REFUSALS = [each for each in REFUSED.items() if each[0] is not zoo.never_ends]


@pytest.mark.parametrize(("rule", "why"), slow_except(QUICK_REFUSALS, REFUSED.items()))
def test_a_refusal_has_the_reason_and_the_line(rule, why):
    result = prove(rule)
    assert (result.verdict, result.stopped, result.scope) == ("undecided", "untraceable", (0, 0))
    assert why in result.notes[0]
    line = int(re.search(r"zoo\.py:(\d+)", result.notes[0])[1])
    source, start = inspect.getsourcelines(rule)
    assert "# blame" in source[line - start]
    assert prove(rule).verdict == "undecided"


def test_a_proof_with_floats_stops_where_rounding_may_turn_more_than_a_tie():
    result = prove(zoo.divides_to_a_float)
    assert (result.verdict, result.scope) == ("undecided", (3, 10**9))
    assert "floats" in result.notes[0]
    assert prove(zoo.divides_to_a_float, max_voters=10**9).verdict == "holds"


def test_state_that_stops_changing_is_refused_in_every_cell():
    flag = []

    def settles(profile, tau):
        flag[:] = [True]
        return zoo.do(profile, tau)

    table = check(settles, ["direct-winners", "unanimity"], engine="z3", max_parties=2, jobs=1)
    assert [cell.verdict for cell in table] == ["undecided", "undecided"]


@pytest.mark.slow
def test_auto_goes_on_and_states_its_bounds(monkeypatch):
    monkeypatch.setattr(choice, "FALLBACK_RUNS", 2_000)
    result = search(zoo.takes_a_root, "direct-winners")
    assert (result.verdict, result.engine, result.stopped) == ("undecided", "enumerate", "budget")
    assert result.scope == (3, 2)
    assert "sqrt()" in str(result)
    assert "no counterexample for up to 3 parties and 2 voters" in str(result)


def test_auto_holds_within_bounds_that_it_could_enumerate():
    result = search(zoo.takes_a_root, "direct-winners", max_parties=2, max_voters=3)
    assert (result.verdict, result.engine, result.scope) == ("holds", "enumerate", (2, 3))


def test_auto_finds_a_witness_for_a_refused_rule_but_does_not_call_it_smallest():
    result = search(zoo.takes_a_root, "weak-efficiency")
    assert (result.verdict, result.minimal) == ("violated", False)


def test_a_witness_that_does_not_repeat_is_no_verdict():
    calls = []

    def fails_once(profile, tau):
        calls.append(None)
        return zoo.do(profile, tau) if len(calls) > 1 else set()

    result = search(fails_once, "direct-winners", engine="enumerate", max_voters=1)
    assert result.verdict == "undecided"
    assert "did not repeat" in str(result)


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        (zoo.raises_late, "raised KeyError at zoo.py"),
        (zoo.is_infeasible_late, "infeasible set"),
        (zoo.invents_a_party_late, "unknown party 'nobody'"),
    ],
)
def test_a_broken_rule_is_reported_with_a_profile(rule, fault):
    with pytest.raises(InputError, match=fault) as raised:
        prove(rule)
    assert raised.value.election.profile.voters == 250


def test_a_changed_parameter_is_executed_again():
    limit = [10]

    def capped(profile, tau):
        return zoo.do(profile, tau) if profile.voters < limit[0] else set()

    assert prove(capped).witness.size.voters == 10
    limit[0] = 20
    assert prove(capped).witness.size.voters == 20


def test_a_changed_setting_in_a_module_that_is_handed_on_is_executed_again():
    settings = ModuleType("settings")

    def direct(profile, tau, config):
        return zoo.do(profile, tau) if tau < config.CAP else ()

    def rule(profile, tau):
        return direct(profile, tau, settings)

    for settings.CAP in (100, 200):
        assert prove(rule).witness.tau == settings.CAP


CAP = 0


def reference(profile, tau):
    return zoo.do(profile, tau) if tau < CAP else ()


def test_a_changed_rule_that_only_the_axiom_calls_is_executed_again(monkeypatch):
    def within_reference(rule, profile, tau, pick):
        return None if rule(profile, tau) <= profile.outcome(reference, tau) else Violation("More.")

    for cap in (100, 200):
        monkeypatch.setitem(globals(), "CAP", cap)
        assert prove("do", within_reference).witness.tau == cap


def test_an_axiom_that_follows_set_order_never_holds():
    def strongest_wins(rule, profile, tau, pick):
        first = profile.scores(profile.parties)
        by_set, by_order = (max(p, key=first.get) for p in (set(first), first))
        return None if by_set == by_order else Violation("Differs.")

    result = prove("do", strongest_wins)
    assert result.verdict == "undecided"
    assert "order of a Python set" in result.notes[0]


def test_a_random_rule_does_not_hold_even_within_small_bounds():
    result = search(zoo.is_random, "direct-winners", max_parties=2, max_voters=2)
    assert result.verdict == "undecided"
    assert "random" in result.notes[0]


def test_a_function_without_source_is_proved():
    namespace = {}
    exec(inspect.getsource(zoo.tallies_by_hand), namespace)
    assert prove(namespace["tallies_by_hand"]).verdict == "holds"


def test_the_zoo_has_no_rule_that_is_left_untested():
    tested = Path(__file__).read_text()
    rules = [name for name, value in vars(zoo).items() if getattr(value, "__module__", "") == "zoo"]
    assert [name for name in rules if f"zoo.{name}" not in tested] == ["first_places"]


def decides_on_digits(rule, profile, tau, pick):
    return Violation("Three digits.") if len(f"{tau}") == 3 else None


def counts_kinds_of_voter(rule, profile, tau, pick):
    return Violation("Eleven kinds.") if len(list(profile.items())) == 11 else None


def swallows_a_float(rule, profile, tau, pick):
    try:
        return Violation("Large.") if float(tau) > 500 else None
    except BaseException:
        return None


@axiom(where=lambda rule, profile, tau, pick: tau * tau > 10**4)
def has_a_square_premise(rule, profile, tau, pick):
    return Violation("Large.")


def halves_the_threshold(rule, profile, tau, pick):
    return Violation("Differs.") if tau > 500 and rule(profile, tau * zoo.Fraction(1, 2)) else None


def assumes_in_a_callback(rule, profile, tau, pick):
    def shorter(ranking):
        pick.assume(ranking)
        return [ranking[:-1]]

    pick.change(pick.voter(profile), shorter)
    return Violation("Large.") if tau > 500 else None


@axiom(where=lambda rule, profile, tau, pick: len(str(tau)) == 3)
def has_text_in_its_premise(rule, profile, tau, pick):
    return Violation("Large.")


@pytest.mark.parametrize(
    ("tricky", "size"),
    [
        (counts_kinds_of_voter, (3, 11)),
        (swallows_a_float, (1, 501)),
        (has_a_square_premise, (1, 101)),
        (halves_the_threshold, (1, 501)),
        (assumes_in_a_callback, (1, 501)),
    ],
)
def test_a_tricky_axiom_gets_its_smallest_witness(tricky, size):
    result = prove("do", tricky)
    assert (result.minimal, result.witness.size[:2]) == (True, size)


@pytest.mark.parametrize("tricky", [has_text_in_its_premise, decides_on_digits])
def test_an_axiom_that_decides_by_text_is_refused(tricky):
    result = prove("do", tricky)
    assert (result.verdict, result.stopped) == ("undecided", "untraceable")
    assert "text that is made from counts" in result.notes[0]
