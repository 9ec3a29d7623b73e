from itertools import count, permutations

import pytest
from axioms.bench import breaches, case_of, examiner_of, nobody

from axiomatics import Violation
from axiomatics.checking.witness import UnrepeatableError, witness_of
from axiomatics.rules import do


def witness(rule, axiom, case, **options):
    examiner = examiner_of(rule, axiom)
    return witness_of(examiner, next(examiner.findings(case)), **options)


def headings(found):
    return [line for line in str(found).splitlines() if line.endswith(":")]


def test_a_witness_is_told_election_by_election():
    found = witness("gp", "threshold-monotonicity", case_of("2: a > b, 1: b", 2))
    assert str(found).splitlines() == [
        "Parties a, b (ties favour the earlier), τ = 2:",
        "    2: a > b",
        "    1: b",
        "  round 1: a 2, b 1 (below τ: b)",
        "  round 2: try a: a 2 (feasible), so a stays",
        "  round 3: try b: a 2, b 1 (below τ: b), so b is left out",
        "  selected: {a}",
        "",
        "The same ballots, τ = 3:",
        "  round 1: a 2, b 1 (below τ: a, b)",
        "  round 2: try a: a 2 (below τ: a), so a is left out",
        "  round 3: try b: b 3 (feasible), so b stays",
        "  selected: {b}",
        "",
        "b is left out at τ = 2, but selected at τ = 3.",
        "This happens under every tie-break order.",
    ]


def cuts_ballots(rule, profile, tau, pick):
    return Violation("Cut.") if rule(profile, tau) != rule(profile.truncate(1), tau) else None


@pytest.mark.parametrize(
    ("rule", "axiom", "case", "expected"),
    [
        ("do", "clones", case_of("2: a > b, 1: b > a", 3), ["Without b:"]),
        (
            "gp",
            "losing-parties",
            case_of("2: a > b, 1: b", 2),
            ["The same ballots, τ = 3:", "Without b, τ = 3:"],
        ),
        (
            "do",
            "representative-sp",
            case_of("1: a > b, 1: b", 2),
            ["One voter changes her ballot from a > b to b:"],
        ),
        (
            "stv",
            "reinforcement",
            case_of("1: a, 2: b", 1, second=("1: a, 1: b > a", 2)),
            ["A second election, τ = 2:", "Both together, τ = 3:"],
        ),
        ("gp", cuts_ballots, case_of("2: a > b, 1: b", 3), ["Changed to parties a, b, τ = 3:"]),
    ],
)
def test_each_further_election_is_introduced_by_what_changed(rule, axiom, case, expected):
    assert headings(witness(rule, axiom, case))[1:] == expected


def test_a_witness_keeps_only_the_elections_of_its_own_picks():
    found = witness("do", "representative-sp", case_of("1: a > b, 1: b", 2))
    told = [(str(election.profile), explained.outcome) for election, explained in found.counts]
    assert told == [("1: a > b\n1: b", set()), ("2: b", {"b"})]


def test_a_witness_that_needs_the_tie_break_names_an_order_that_saves_the_rule():
    found = witness("stv", "set-maximality", case_of("1: a > b, 1: b", 2))
    assert (found.tie_proof, found.saving_order) == (False, ("b", "a"))
    assert str(found).endswith("it does not happen under the order b, a.")


@pytest.mark.parametrize(
    ("rule", "axiom", "ballots", "tau", "tie_proof"),
    [
        ("stv", "set-maximality", "2: a > b, 1: b", 3, True),
        ("gp", "solid-coalitions", "1: a, 1: b > c > a, 1: c > b", 2, False),
        ("gp", "share-sp-representative-first", "2: c, 1: k > c, 2: x > k, 1: y > k", 3, True),
        ("maxr", "clones", "1: a > b, 1: a > b > c, 1: c > b > a", 1, False),
        ("stv", "representative-sp-one-risky", "1: a > b, 1: b", 2, False),
    ],
)
def test_tie_proof_agrees_with_trying_every_order(rule, axiom, ballots, tau, tie_proof):
    found = witness(rule, axiom, case_of(ballots, tau))
    saving = [
        order
        for order in permutations(found.profile.parties)
        if not breaches(rule, axiom, case_of(ballots, tau, order))
    ]
    assert found.tie_proof is tie_proof is (not saving)
    assert tie_proof or found.saving_order in saving


def test_too_many_orders_are_left_untried_and_the_witness_says_so():
    found = witness(nobody, "direct-winners", case_of("1: a", 1, "abcdefg"))
    assert found.tie_proof is None
    assert str(found).endswith("Other tie-break orders were not tried: there are too many.")


def test_a_long_profile_is_cut_short():
    ballots = ", ".join(f"1: p{number}" for number in range(32))
    assert "    and 2 more rankings\n" in str(
        witness(nobody, "direct-winners", case_of(ballots, 1))
    )


@pytest.mark.parametrize("wrong_calls", [1, 2, 3])
def test_a_rule_that_changes_its_mind_gives_no_witness(wrong_calls):
    calls = count()

    def fickle(profile, tau):
        return set() if next(calls) < wrong_calls else do(profile, tau)

    with pytest.raises(UnrepeatableError, match="did not repeat"):
        witness(fickle, "direct-winners", case_of("1: a", 1))


def test_a_finding_outside_the_premise_gives_no_witness():
    finding = next(
        examiner_of("do", "representative-sp").findings(case_of("1: a > b, 1: b, 3: c", 2))
    )
    with pytest.raises(UnrepeatableError):
        witness_of(examiner_of("do", "representative-sp-one-risky"), finding)


def test_the_notebook_form_escapes_the_ballots():
    assert "1: a &gt; b" in witness(nobody, "unanimity", case_of("1: a > b", 1))._repr_html_()


def test_smaller_means_fewer_parties_then_voters_then_positions():
    rising = ["9: a > b", "1: a > b > c", "2: a", "1: a, 1: a > b"]
    sizes = [case_of(each, 1, "abc" if index else "ab").size for index, each in enumerate(rising)]
    assert sorted(sizes) == sizes == [(2, 9, 18), (3, 1, 3), (3, 2, 2), (3, 2, 3)]


def test_the_size_of_two_elections_counts_both():
    size = case_of("1: a > b", 1, second=("2: b", 1)).size
    assert str(size) == "2 parties, 3 voters, 4 ranked positions"
