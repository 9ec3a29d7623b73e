"""No rule of the zoo may get a false `holds`."""

import inspect
import re
from pathlib import Path
from types import ModuleType

import pytest
import zoo

from axiomatics import InputError, Violation, axiom, check, search
from axiomatics.engines import choice

LATE_FAILURES = {
    zoo.caps_the_electorate: (1, 300),
    zoo.has_an_unlucky_score: (1, 417),
    zoo.rounds_the_threshold: (1, 250),
    zoo.dislikes_a_remainder: (1, 777),
    zoo.ignores_tiny_shares: (2, 500),
    zoo.needs_a_million: (1, 10**6 + 1),
    zoo.hates_long_ballots: (3, 200),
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
]
UNTRACEABLE = {
    zoo.divides_to_a_float: "floats",
    zoo.scales_by_a_float: "floats",
    zoo.takes_a_root: "floats",
    zoo.multiplies_counts: "multiplies two counts",
    zoo.ranges_over_tau: "plain int",
    zoo.counts_down: "may never end",
    zoo.counts_distinct_ballots: "distinct ballots",
    zoo.counts_distinct_ballots_in_a_sum: "distinct ballots",
    zoo.counts_distinct_ballots_in_a_loop: "distinct ballots",
    zoo.remembers_the_last_ballot: "distinct ballots",
    zoo.stops_at_the_first_ballot: "distinct ballots",
    zoo.reads_the_keys_of_a_tally: "distinct ballots",
    zoo.reads_the_inner_keys_of_a_tally: "the keys of the tally at",
    zoo.fills_a_given_tally: "the keys of the tally tally",
    zoo.mixes_counts_and_kinds: "total outlasts its turn",
    zoo.breaks_out_of_an_else: "distinct ballots",
    zoo.follows_set_order_and_names: "order of a Python set",
    zoo.collects_ballots_in_a_callback: "keeps state in seen",
    zoo.counts_distinct_scores: "in a set",
    zoo.asks_isinstance: "type of a count",
    zoo.asks_type: "type()",
    zoo.compares_identity: "`is`",
    zoo.reads_digits: "into text",
    zoo.peeks_inside: "._counts",
    zoo.swallows_everything: "floats",
    zoo.catches_a_type_error: "catches TypeError",
    zoo.is_random: "random",
    zoo.tires: "keeps state in CALLS",
    zoo.tires_in_a_global: "keeps state in calls",
    zoo.draws_tickets: "keeps state",
    zoo.keeps_a_default: "keeps state",
    zoo.follows_set_order: "order of a Python set",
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


@pytest.mark.parametrize(("rule", "why"), UNTRACEABLE.items())
def test_an_untraceable_rule_is_refused_with_the_reason_and_the_line(rule, why):
    result = prove(rule)
    assert (result.verdict, result.stopped, result.scope) == ("undecided", "untraceable", (0, 0))
    assert why in result.notes[0]
    line = int(re.search(r"zoo\.py:(\d+)", result.notes[0])[1])
    source, start = inspect.getsourcelines(rule)
    assert "# blame" in source[line - start]
    assert prove(rule).verdict == "undecided"


def test_a_cache_on_profiles_is_refused():
    assert "as a cache does" in prove(zoo.is_cached).notes[0]


def test_state_that_settles_is_refused_in_every_cell():
    flag = []

    def settles(profile, tau):
        flag[:] = [True]
        return zoo.do(profile, tau)

    table = check(settles, ["direct-winners", "unanimity"], engine="z3", max_parties=2, jobs=1)
    assert [cell.verdict for cell in table] == ["undecided", "undecided"]


def test_auto_goes_on_and_states_its_bounds(monkeypatch):
    monkeypatch.setattr(choice, "FALLBACK_RUNS", 2_000)
    result = search(zoo.scales_by_a_float, "direct-winners")
    assert (result.verdict, result.engine, result.stopped) == ("undecided", "enumerate", "budget")
    assert result.scope == (3, 2)
    assert "floats" in str(result)
    assert "no counterexample for up to 3 parties and 2 voters" in str(result)


def test_auto_holds_within_bounds_that_it_could_enumerate():
    result = search(zoo.scales_by_a_float, "direct-winners", max_parties=2, max_voters=3)
    assert (result.verdict, result.engine, result.scope) == ("holds", "enumerate", (2, 3))


def test_auto_finds_a_witness_for_an_untraceable_rule_but_does_not_call_it_smallest():
    result = search(zoo.divides_to_a_float, "weak-efficiency")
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


def test_a_changed_parameter_is_traced_again():
    limit = [10]

    def capped(profile, tau):
        return zoo.do(profile, tau) if profile.voters < limit[0] else set()

    assert prove(capped).witness.size.voters == 10
    limit[0] = 20
    assert prove(capped).witness.size.voters == 20


def test_a_changed_setting_in_a_module_that_is_handed_on_is_traced_again():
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


def test_a_changed_rule_that_only_the_axiom_calls_is_traced_again(monkeypatch):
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


@pytest.mark.parametrize("rule", [zoo.follows_set_order, zoo.is_random])
def test_an_erratic_rule_does_not_hold_even_within_small_bounds(rule):
    result = search(rule, "direct-winners", max_parties=2, max_voters=2)
    assert (result.verdict, result.scope) == ("undecided", (2, 2))


def test_items_is_refused_where_its_source_is_missing():
    namespace = {}
    exec(inspect.getsource(zoo.tallies_by_hand), namespace)
    assert "source is not at hand" in prove(namespace["tallies_by_hand"]).notes[0]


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


@axiom(where=lambda rule, profile, tau, pick: tau * tau > 10**6)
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
    "tricky",
    [
        assumes_in_a_callback,
        has_text_in_its_premise,
        decides_on_digits,
        counts_kinds_of_voter,
        swallows_a_float,
        has_a_square_premise,
        halves_the_threshold,
    ],
)
def test_an_untraceable_axiom_is_refused(tricky):
    result = prove("do", tricky)
    assert (result.verdict, result.stopped) == ("undecided", "untraceable")
