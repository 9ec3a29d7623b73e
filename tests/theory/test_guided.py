import random
from collections import Counter
from itertools import combinations, product

import pytest
from slow_cases import slow_after
from theory.brute_force import cases_of, keeps, some_rule_meets

from axiomatics import Profile, Violation, axiom, exists
from axiomatics.axioms.catalogue import BUILTIN, load_axiom, within
from axiomatics.checking.case import Case
from axiomatics.clock import Clock
from axiomatics.errors import PluginError
from axiomatics.model import Election
from axiomatics.model.domain import Domain
from axiomatics.theory.bounds import Bounds, feasible_outcomes
from axiomatics.theory.confined import Outside, confine
from axiomatics.theory.derivation import plain_runs
from axiomatics.theory.guided import attempt, schedule
from axiomatics.theory.guided.attempt import Attempt, run_attempt
from axiomatics.theory.guided.links import LinkFinder
from axiomatics.theory.guided.recording import evaluate
from axiomatics.theory.guided.sampling import sample_elections, seem_to_ignore_names
from axiomatics.theory.guided.space import ScoredProfile, SearchSpace
from axiomatics.theory.table_rule import load_table_rule

ON_TABLES = [name for name in BUILTIN if name != "clones-all-universes"]
SINGLE_WINNER = Domain(full_rankings=True, single_winner=True)
WIDE = {"max_parties": 3, "max_voters": 8}


def reversal(rule, profile, tau, pick):
    voter = pick.voter(profile)
    after = voter.best(rule(profile.replace(voter, voter.ranking[::-1]), tau))
    if voter.prefers(after, voter.best(rule(profile, tau))):
        return Violation("The voter gains by reversing her ballot.")
    return None


def a_new_supporter_helps(rule, profile, tau, pick):
    party = pick.one_of(sorted(rule(profile, tau)))
    joined = profile + Profile({(party,): 1}, profile.parties)
    return None if party in rule(joined, tau) else Violation("A supporter puts it out.")


def the_most_ranked_is_in(rule, profile, tau, pick):
    party = pick.one_of(profile.parties)
    pick.assume(profile.count(lambda ranking: party in ranking) == profile.voters)
    return None if party in rule(profile, tau) else Violation("All rank it, but it is out.")


def truncation_is_harmless(rule, profile, tau, pick):
    ballots = Counter()
    for ranking, count in profile.items():
        ballots[ranking[:1]] += count
    before, after = rule(Profile(ballots, profile.parties), tau), rule(profile, tau)
    return None if before <= after else Violation("Later ranks put a party out.")


def groups_gain_nothing(rule, profile, tau, pick):
    voter, size = pick.group(profile)
    after = voter.best(rule(profile.replace_group(voter, (), size=size), tau))
    return Violation("They gain.") if voter.prefers(after, voter.best(rule(profile, tau))) else None


def shares_are_not_tiny(rule, profile, tau, pick):
    scores = profile.scores(rule(profile, tau))
    # This divides by zero on some infeasible sets, which a rule never selects.
    return Violation("Tiny.") if any(tau / each > 0.9 for each in scores.values()) else None


def b_never_wins(rule, profile, tau, pick):
    return Violation("b is selected.") if "b" in rule(profile, tau) else None


OWN = [
    reversal,
    a_new_supporter_helps,
    the_most_ranked_is_in,
    truncation_is_harmless,
    groups_gain_nothing,
    shares_are_not_tiny,
    b_never_wins,
]


def loaded(axioms, domain=None):
    return [confine(within(load_axiom(each), domain or Domain())) for each in axioms]


@pytest.mark.parametrize(
    "name", slow_after(len(OWN), OWN + ON_TABLES), ids=lambda each: getattr(each, "__name__", each)
)
def test_cached_links_forbid_just_what_the_plain_axiom_forbids(name):
    bounds, (confined,) = Bounds(3, 8), loaded([name])
    space = SearchSpace(bounds, lengths="all", symmetric=True)
    finder = LinkFinder(confined, space, lambda steps: None)
    if confined.name.startswith(("share-sp", "representative-sp")):
        space.bounds = bounds = Bounds(3, 8, Domain(full_rankings=True))

    def options(election):
        if election not in bounds:
            raise Outside
        return feasible_outcomes(election)

    ballots = random.Random(1).sample(space.ballots(space.parties), 4)
    second = Election(Profile.parse("1: a, 1: b > c"), 1)
    for profile, tau in sample_elections(bounds, ballots, 12):
        case = Case(profile, tau, second if confined.traits.elections == 2 else None)
        runs = plain_runs(confined, confined.judge, case, bounds.domain, options, Clock())
        plain = {frozenset(outcomes.items()) for violation, outcomes, _ in runs if violation}
        cached = set()
        for demands in finder.every_demand(case):
            for slots, relation in demands.links:
                asked = [Election(evaluate(e, [profile, second.profile]), t) for e, t in slots]
                for numbers in relation.forbidden if all(e in bounds for e in asked) else ():
                    facts = set(zip(asked, (space.outcomes[n] for n in numbers), strict=True))
                    if len(facts) == len(set(asked)) and all(o in options(e) for e, o in facts):
                        cached.add(frozenset(facts))
        assert cached == plain


def test_scores_feasible_sets_and_hashes_agree_with_the_plain_profile():
    space = SearchSpace(Bounds(4, 8), lengths="all", symmetric=True)
    for profile, tau in sample_elections(space.bounds, space.ballots(space.parties), 15):
        scored = ScoredProfile(profile, tau)
        assert scored.feasible == set(feasible_outcomes(Election(profile, tau)))
        for parties, other in product(space.outcomes, (tau, tau + 1)):
            assert scored.scores(parties) == profile.scores(parties)
            assert scored.is_feasible(parties, other) == profile.is_feasible(parties, other)
        renamed = [space.renamed(profile, each) for each in range(24)]
        assert [space.hashes(each)[0] for each in renamed] == space.hashes(profile)
        assert len(set(renamed)) == len(set(space.hashes(profile)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "bounds",
    [
        Bounds(2, 3),
        Bounds(3, 2, tau=2),
        Bounds(3, 3, SINGLE_WINNER),
    ],
)
def test_an_exhaustive_guided_search_agrees_with_listing(bounds):
    # Premises and second elections are searched only in part, and misreports take long to list.
    names = [n for n in ON_TABLES if not (load_axiom(n).traits.where or "share" in n)]
    names.remove("reinforcement")
    seen = set()
    for names_asked in random.Random(2).sample(list(combinations(names, 3)), 14):
        axioms = loaded(["weak-efficiency", *names_asked], bounds.domain)
        listed, *guided = (
            run_attempt(Attempt(method, bounds, 10**6), axioms, Clock()).conflict is None
            for method in ("list", "climb", "dive")
        )
        assert guided == [listed, listed], names_asked
        seen.add(listed)
    assert seen == {True, False}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("axioms", "voters"),
    [
        (["weak-efficiency", "direct-winners", "threshold-monotonicity"], 3),
        (["set-maximality", "threshold-monotonicity", "participation"], 4),
        (["set-maximality", "monotonicity"], 6),
        (["direct-winners", "losing-parties", "participation"], 6),
    ],
    ids=lambda each: "+".join(each) if isinstance(each, list) else each,
)
def test_known_conflicts_are_found_beyond_the_listing_limit(axioms, voters):
    answer = exists(axioms, **WIDE)
    assert (answer.verdict, answer.axioms_used) == ("impossible", tuple(axioms))
    elections = list(answer.proof.elections.values())
    assert max(profile.voters for profile, _ in elections) <= voters
    cases = [(each, case) for each in axioms for case in cases_of(each, elections, voters)]
    cases.sort(key=lambda each: elections.index(each[1].elections[0]))
    assert not some_rule_meets([keeps(*each, None, set(elections)) for each in cases])


def test_axioms_that_the_proof_does_not_need_are_dropped():
    needed = ["weak-efficiency", "direct-winners", "threshold-monotonicity"]
    answer = exists(["homogeneity", *needed, "pareto"], **WIDE)
    assert answer.to_json()["axioms_used"] == needed
    assert "The proof needs only weak-efficiency, direct-winners and" in str(answer)
    assert exists("pareto", max_parties=1, max_voters=1).axioms_used is None


@pytest.mark.slow
def test_the_answer_does_not_depend_on_the_number_of_jobs():
    axioms = ["weak-efficiency", "direct-winners", "threshold-monotonicity"]
    assert len({str(exists(axioms, jobs=jobs, **WIDE)) for jobs in (1, 3)}) == 1


def test_an_axiom_that_names_a_party_is_noticed():
    bounds = Bounds(3, 6)
    assert seem_to_ignore_names(loaded([reversal, truncation_is_harmless]), bounds, Clock())
    assert not seem_to_ignore_names(loaded([reversal, b_never_wins]), bounds, Clock())


def test_a_wrong_guess_of_symmetry_gives_no_false_conflict(monkeypatch):
    def a_never_wins_alone(rule, profile, tau, pick):
        is_broken = len(profile.parties) == 3 and "a" in rule(profile, tau)
        return Violation("a is selected.") if is_broken else None

    monkeypatch.setattr(attempt, "seem_to_ignore_names", lambda *_: True)
    axioms = loaded([a_never_wins_alone, "weak-efficiency", "monotonicity"], SINGLE_WINNER)
    finding = run_attempt(Attempt("climb", Bounds(3, 3, SINGLE_WINNER), 10**6), axioms, Clock())
    assert (finding.conflict, finding.finished) == (None, 3)


def test_a_premise_is_respected():
    def is_large(rule, profile, tau, pick):
        return profile.voters >= 5

    @axiom(where=is_large)
    def one_party_at_most(rule, profile, tau, pick):
        return Violation("Two are selected.") if len(rule(profile, tau)) > 1 else None

    answer = exists([one_party_at_most, "direct-winners"], max_parties=2, max_voters=40)
    assert [profile.voters for profile, _ in answer.proof.elections.values()] == [5]


def test_an_axiom_that_rarely_asks_about_a_neighbour_is_linked():
    def seven_voters_decide_nothing(rule, profile, tau, pick):
        pick.assume(profile.voters == tau == 7)
        return None if rule(profile, tau) == rule(profile, 1) else Violation("τ matters.")

    axioms = loaded([seven_voters_decide_nothing, "direct-winners"], Domain(full_rankings=True))
    bounds = Bounds(2, 9, Domain(full_rankings=True))
    assert run_attempt(Attempt("climb", bounds, 10**6), axioms, Clock()).conflict


def test_an_axiom_on_two_elections_is_searched():
    axioms = loaded(["reinforcement", "direct-winners", "weak-efficiency"])
    assert run_attempt(Attempt("climb", Bounds(2, 20), 10**6), axioms, Clock()).conflict


@pytest.mark.slow
def test_without_a_proof_the_answer_says_what_was_covered(monkeypatch):
    monkeypatch.setattr(schedule, "EFFORTS", (20_000,))
    seen = []
    answer = exists(["direct-winners", "monotonicity"], progress=seen.append, **WIDE)
    assert (answer.verdict, answer.table, answer.proof) == ("undecided", None, None)
    assert "With 3 parties, the search went through all elections of up to" in str(answer)
    assert "up to 3 parties and 8 voters" in seen


def test_ctrl_c_keeps_what_was_covered():
    def interrupt(activity):
        if "3 parties" in activity:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as raised:
        exists("direct-winners", jobs=1, progress=interrupt, **WIDE)
    assert raised.value.finished.verdict == "undecided"
    assert "With 2 parties, the search went through all" in str(raised.value.finished)


def test_an_axiom_that_crashes_on_larger_elections_is_named():
    def careless(rule, profile, tau, pick):
        return 1 / (profile.voters - 4) and None

    with pytest.raises(PluginError, match="axiom careless raised ZeroDivisionError") as raised:
        exists(careless, **WIDE)
    assert getattr(raised.value, "finished", None) is None
    answer = exists(careless, max_parties=2)
    assert answer.verdict == "possible"
    assert "larger elections stopped, as axiom careless raised" in answer.notes[-1]


def test_a_fixed_threshold_lowers_the_size_that_must_fit(monkeypatch, tmp_path):
    monkeypatch.setattr("axiomatics.theory.bounds.MOST_ELECTIONS", 200)
    assert Bounds(2, 4).excess([])
    answer = exists(["set-maximality", "monotonicity"], max_parties=2, max_voters=4, tau=2)
    assert answer.verdict == "possible"
    answer.table.save(tmp_path / "rule.json")
    assert load_table_rule(tmp_path / "rule.json").outcomes == answer.table.outcomes
    assert {tau for _, tau in answer.table.outcomes} == {2}
