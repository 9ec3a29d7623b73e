"""A lower bound on parties binds every engine, and is stated wherever a verdict goes."""

import json
from dataclasses import replace

import pytest

from axiomatics import InputError, Violation, exists, forces, implies, replay, search, table
from axiomatics.model.domain import Domain
from axiomatics.paper.table import agrees


def not_two(rule, profile, tau, pick):
    return Violation("Two parties.") if len(profile.parties) == 2 else None


def only_about_two(rule, profile, tau, pick):
    pick.assume(len(profile.parties) == 2)


def needs_three(profile, tau):
    return {profile.parties[2]} if profile.is_feasible({profile.parties[2]}, tau) else set()


def unreadable(profile, tau):
    return [] if json.dumps(tau) else None


@pytest.mark.parametrize("engine", ["auto", "z3", "enumerate", "hypothesis"])
def test_the_witness_has_enough_parties(engine):
    assert search("do", "set-maximality", engine=engine).witness.size.parties == 2
    result = search("do", "set-maximality", engine=engine, min_parties=3)
    assert result.witness.size.parties == 3
    assert result.minimal == (engine != "hypothesis")
    assert "Limited to: 3 parties or more." in result.remarks


def test_z3_and_enumerate_find_the_same():
    z3, plain = (
        search("gp", "threshold-monotonicity", engine=engine, min_parties=3, max_voters=3)
        for engine in ("z3", "enumerate")
    )
    assert z3.witness == plain.witness
    assert "the smallest among those with 3 parties or more:" in str(z3)


def test_enumerate_certifies_only_at_the_lower_bound():
    assert not search("do", not_two, engine="enumerate").minimal
    assert search("do", not_two, engine="enumerate", min_parties=2).minimal


def test_a_proof_does_not_claim_what_was_left_out():
    result = search("do", not_two, min_parties=3)
    assert (result.verdict, result.any_parties) == ("holds", False)
    assert result.remarks[0] == "Proved with z3 for 3 to 4 parties and any number of voters."
    assert result.to_json()["limits"]["min_parties"] == 3
    result = search("do", not_two, min_parties=3, engine="enumerate", max_voters=2)
    assert result.remarks[0] == "Every election was tried for 3 parties and up to 2 voters."


def test_smaller_elections_meet_no_premise_and_break_no_rule():
    assert not search("do", only_about_two, min_parties=3, max_parties=3).premise_met
    assert search(needs_three, not_two, min_parties=3, max_parties=3).verdict == "holds"


def test_the_fallback_starts_at_the_lower_bound():
    result = search(unreadable, "weak-efficiency", min_parties=4)
    assert result.witness.size.parties == 4


@pytest.mark.slow
def test_beyond_four_parties_any_still_needs_its_proof():
    (bounded,) = table("do", [not_two], min_parties=5, jobs=1)
    assert (bounded.verdict, bounded.scope) == ("holds", (5, None))
    (unbounded,) = table("do", [not_two], min_parties=5, max_parties="any", jobs=1)
    assert unbounded.verdict == "undecided"


def test_a_resumed_run_does_not_mix_bounds(tmp_path):
    def verdict(**options):
        return table("do", [not_two], max_parties=3, jobs=1, resume=tmp_path, **options).cells[0]

    assert verdict(min_parties=3).verdict == "holds"
    assert verdict().verdict == "violated"
    assert verdict(min_parties=3).domain.min_parties == 3
    assert len(list(tmp_path.iterdir())) == 2


def test_it_is_saved_apart_and_replayed_within_its_limit(run, tmp_path):
    cell = "search", "--rule", "do", "--axiom", "set-maximality", "--engine", "z3"
    for fewest in (1, 3):
        run(*cell, "--min-parties", fewest, "--save", tmp_path)
    limited, plain = sorted(tmp_path.iterdir())
    assert (limited.name, plain.name) == (
        "do--set-maximality--min_parties-3.json",
        "do--set-maximality.json",
    )
    assert "smallest among those with 3 parties or more" in str(replay(limited)[0])
    plain.write_text(plain.read_text("utf-8").replace('parties": null', 'parties": 3'), "utf-8")
    with pytest.raises(InputError, match="too few parties"):
        replay(plain)


def test_a_limited_proof_does_not_contradict_the_paper():
    result = search("do", "direct-winners", min_parties=2)
    assert result.any_parties
    assert agrees(replace(result, axiom="clones")) is None


@pytest.mark.parametrize(
    ("question", "others"), [(exists, ()), (forces, ("do",)), (implies, ("weak-efficiency",))]
)
def test_questions_about_all_rules_refuse_it(question, others):
    with pytest.raises(InputError, match="no lower bound"):
        question(
            ["direct-winners"], *others, max_parties=2, max_voters=2, domain=Domain(min_parties=2)
        )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--min-parties", 0], "from 1"),
        (["--min-parties", 7], "1 to 6 parties"),
        (["--min-parties", 4, "--max-parties", 3], "at least 4 parties and at most 3"),
    ],
)
def test_bad_bounds(run, options, message):
    done = run("search", "--rule", "do", "--axiom", "clones", *options)
    assert done.exit_code == 2
    assert message in done.stderr
