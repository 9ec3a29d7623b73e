"""The text of a proof for any number of parties: true, sufficient, readable and harmless."""

import os
import re
import subprocess
import sys
from functools import cache

import pytest
from prover.alone import search
from prover.general import reworded, styles
from prover.general.test_proofs import TRUE_CELLS, proof_of
from slow_cases import slow_after

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.clock import Clock, TimeUp
from axiomatics.prover.general import argument, effort, proof, writing
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import Electorate
from axiomatics.prover.general.clauses import PREFERS, clauses, normalised
from axiomatics.prover.general.facts import Vote, clones_merged
from axiomatics.prover.general.notation import Notation
from axiomatics.prover.general.queries import QueryBuilder
from axiomatics.prover.general.scene import Text
from axiomatics.prover.logic.solver import Session
from axiomatics.prover.refusals import SolverGaveUp, Unsupported
from axiomatics.report.cells.paragraphs import paragraph_html, paragraph_text
from axiomatics.rules import load_rule

OF_THE_PAPER = [("stv", "solid-coalitions"), ("do", "monotonicity"), ("gp", "set-maximality")]
TOO_LONG = [("do", "share-sp-safe-top-two"), ("do", "share-sp-representative-first")]
TOO_LONG += [("stv", "clones")]
WRITTEN = [
    *dict.fromkeys([*OF_THE_PAPER, *(each for each in TRUE_CELLS if each not in TOO_LONG)]),
    *(("do+", "unrepresented-voters"), ("maxp", "unanimity"), ("maxr", "candidacy")),
    (reworded.runner_up, "weak-efficiency"),
    (styles.top_three, "unanimity"),
    (styles.stv_in_counted_rounds, "solid-coalitions"),
    (styles.greedy_best_addition, "set-maximality"),
]
MATHEMATICS = r"[A-Za-z0-9 +\-=<>()\[\],.:|/_{}τ∈∉⊆⊊⊈∅∪∩∖≤≥≠−·×′≻…]+"


def fresh_proof(rule, name):
    return proof.prove(load_rule(rule).function, load_axiom(name), Clock())


def text_of(rule, name):
    return "\n".join(proof_of(rule, name).lines).replace("$", "")


@cache
def writers_of(rule, name):
    derivations, text = proof_of(rule, name).derivations, Text()
    violations = [each for each in derivations if each.obligation.is_a_violation]
    return [writing.Writer(each, text) for each in (derivations[:1], violations)]


def arguments_of(rule, name):
    return [each for writer in writers_of(rule, name) for each in writer.arguments.values()]


def is_refuted(*terms, parties=0):
    """Ask a new solver, which has seen nothing else."""
    session = Session(Clock(), {"rlimit": 400_000})
    session.send(PREFERS + t.Script(parties).asserting(terms))
    try:
        return not session.is_satisfiable()
    except SolverGaveUp:
        return False


def assumptions_in(found):
    return [e for line, case in found.cases for e in (line, *assumptions_in(case))]


def follows(line, cites, arguer):
    """Whether a line follows from these others, and from the conventions of the notation."""
    claim = line.term
    if line.witness:
        assert not any(line.witness[0] in t.symbols(each.term) for each in cites)
        claim = t.some(lambda party: t.substituted(line.term, {line.witness: party}))
    return is_refuted(*(each.term for each in (*arguer.tacit, *cites)), t.negation(claim))


@pytest.mark.parametrize(("rule", "name"), slow_after(1, WRITTEN))
def test_each_sentence_follows_from_what_it_cites(rule, name):
    assert "short enough to print" not in text_of(rule, name)
    for arguer, found in arguments_of(rule, name):
        for line in found.used():
            if line.source is None and line not in assumptions_in(found):
                assert follows(line, line.cites, arguer)
        for each in (waiting := [found]):
            waiting += [case for _, case in each.cases]
            options = t.disjunction(*(line.term for line, _ in each.cases))
            assert is_refuted(each.end.term, t.negation(options))


@pytest.mark.parametrize(("rule", "name"), slow_after(1, OF_THE_PAPER))
def test_no_contradiction_follows_if_one_of_its_reasons_is_left_out(rule, name):
    ends = [(arguer, found.end) for arguer, found in arguments_of(rule, name) if not found.cases]
    assert any(len(end.cites) > 1 for _, end in ends)
    for arguer, end in ends:
        for left_out in end.cites:
            assert not follows(end, [each for each in end.cites if each is not left_out], arguer)


def test_that_subsets_stay_feasible_follows_from_the_facts_of_the_query():
    writer = writers_of("gp", "set-maximality")[1]
    found = [
        (arguer, line)
        for arguer, each in writer.arguments.values()
        for line in each.used()
        if line.source == "feasibility"
    ]
    assert found
    for arguer, line in found:
        assert follows(line, [each for each in arguer.premises if each.source == "rivals"], arguer)
        assert not follows(line, [], arguer)


@pytest.mark.parametrize(("rule", "name"), slow_after(1, [*WRITTEN, *TOO_LONG]))
def test_the_text_has_the_agreed_form_and_defines_what_it_cites(rule, name):
    lines = proof_of(rule, name).lines
    assert lines[0].startswith("Notation.")
    for line in lines:
        pieces = re.sub("`[^`]*`", "", line).split("$")
        assert len(pieces) % 2
        assert all(re.fullmatch(MATHEMATICS, each) for each in pieces[1::2])
        assert all(each.count("{") == each.count("}") for each in pieces[1::2])
    headings = {found[0] for line in lines if (found := re.match(r"(Fact|Loop|Claim) \d+", line))}
    cited = re.findall(r"(?<!^)(?:Fact|Loop|Claim) \d+", "\n".join(lines), flags=re.MULTILINE)
    assert set(cited) == headings


def test_the_proof_for_solid_coalitions_reads_like_the_paper_s():
    text = text_of("stv", "solid-coalitions")
    for part in [
        "After t rounds, S_t is the value of `remaining`.",
        "S_t is not feasible and S_{t+1} = S_t ∖ {e_t}.",
        "with the least score(x, S_t), and among those the greatest tie(x).",
        "Loop 1 ends, because C is finite.",
        "Claim 1. For all t ≤ m, T ∩ S_t ≠ ∅.",
        "we have S_t ∩ T = {e_t}. So Fact 1 shows that backers(T) ≤ score(e_t, S_t).",
    ]:
        assert part in text
    assert "Fact 2" not in text


def test_an_outcome_that_depends_on_a_branch_is_split_into_cases():
    text = text_of(reworded.runner_up, "weak-efficiency")
    assert re.search(r"the rule selects W ∪ \{e\} if .*; and otherwise W\.", text)
    assert "Case 2. Otherwise the rule selects W." in text


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "name"), TOO_LONG)
def test_a_step_that_is_too_long_says_so_and_names_its_facts(rule, name):
    text = text_of(rule, name)
    assert re.search(r"This step is left to z3, .*Fact \d.*`--smtlib`", text)
    assert "So, granting what is left to z3, there is no such counterexample." in text
    assert "So there is no such" not in text
    assert ("By the premise of the axiom" in text) == bool(load_axiom(name).traits.where)


@pytest.mark.slow
def test_a_party_and_a_premise_are_introduced_before_they_are_used():
    text = text_of("stv", "clones")
    assert "a threshold τ and a party i. On P" in text
    assert "with only the parties C ∖ {i}" in text
    assert "By the premise of the axiom, (2) for every set T," in text


def test_the_text_states_its_assumptions_and_quotes_any_file_name(tmp_path):
    (path := tmp_path / "a$b`c$.py").write_text(
        "def rule(profile, tau):\n"
        "    left, rounds = set(profile.parties), 0\n"
        "    while not profile.is_feasible(left, tau):\n"
        "        rounds += 1\n"
        "        if rounds % 2:\n"
        "            left.remove(min(left, key=profile.scores(left).get))\n"
        "    return left\n"
    )
    text = "\n".join(fresh_proof(f"{path}:rule", "direct-winners").lines)
    assert "assume, that the loop at `a$b'c$.py:3` ends, and that what was left opaque" in text
    assert text.endswith("So, granting our assumptions, there is no such counterexample.")
    assert "b`c" not in text


@pytest.mark.slow
def test_the_start_of_two_equal_runs_claims_only_that_they_agree():
    assert "Start. They agree for t = 0, since" in text_of("stv", "threshold-monotonicity")


def test_an_inference_with_a_missing_reason_is_never_printed(monkeypatch):
    right = argument.Arguer._why

    def forgetful(*given):
        return (found := right(*given)) and found[1:]

    monkeypatch.setattr(argument.Arguer, "_why", forgetful)
    (step,) = (e for e in fresh_proof("stv", "solid-coalitions").lines if e.startswith("Step."))
    assert "short enough to print" in step


@pytest.mark.parametrize("error", [KeyError, RecursionError, SolverGaveUp, TimeUp, Unsupported])
def test_a_failure_of_the_writer_leaves_the_proof(error, monkeypatch):
    def fail(*_):
        raise error

    found = fresh_proof("do", "direct-winners")
    monkeypatch.setattr(Notation, "say", fail)
    assert found.lines == (proof.UNWRITTEN,)


@pytest.mark.slow
def test_and_it_leaves_the_verdict(monkeypatch):
    monkeypatch.setattr(Notation, "say", None)
    result = search("do", "direct-winners")
    assert (result.verdict, result.any_parties, result.proof) == ("holds", True, (proof.UNWRITTEN,))


def test_nothing_is_written_until_it_is_asked_for(monkeypatch):
    calls = []
    monkeypatch.setattr(writing, "paragraphs", lambda *_: calls.append(1) or ("So it is.",))
    found = fresh_proof("do", "direct-winners")
    assert not calls
    assert (found.lines, found.lines, calls) == (("So it is.",), ("So it is.",), [1])


@pytest.mark.slow
def test_the_text_depends_neither_on_the_hash_seed_nor_on_earlier_proofs():
    cells = [*OF_THE_PAPER, ("stv", "threshold-monotonicity"), ("do+", "weak-efficiency")]
    program = (
        "from prover.general.test_proofs import proof_of\n"
        "print(ascii(sorted(proof_of(*cell).lines for cell in {})))"
    )
    texts = [
        subprocess.run(
            [sys.executable, "-c", program.format(order)],
            env={**os.environ, "PYTHONHASHSEED": seed, "PYTHONPATH": os.pathsep.join(sys.path)},
            check=True,
            capture_output=True,
        ).stdout
        for seed, order in (("1", cells), ("2", cells[::-1]))
    ]
    assert texts[0] == texts[1]
    assert texts[0].count(b"Notation.") == len(cells)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["threshold-monotonicity", "direct-winners"])
def test_the_quick_answers_are_those_of_the_plain_query(name, monkeypatch):
    quickly, answers = effort.Budget._quickly, set()

    def checked(budget, script, formulas, names, *others):
        core = quickly(budget, script, formulas, names, *others)
        plain = effort.Budget(proof.EFFORT, Clock())
        assumed = list(names) if core is None else core
        assert (plain._at_length(script, assumed, effort.SMALL_EFFORT) is None) == (core is None)
        answers.add(core is None)
        return core

    monkeypatch.setattr(effort.Budget, "_quickly", checked)
    fresh_proof("stv", name)
    assert answers == {False, True}


def test_a_step_keeps_what_its_query_is_built_from():
    (step,) = proof_of("do", "monotonicity").derivations[1].steps
    query = QueryBuilder(step.theory).build(step.statements)
    assert t.Script().asserting(term for term, _ in query) == step.script


S, T = (t.Symbol(name, "Bool", "Party") for name in ("best", "picked"))
C, D, V = t.constant("picked"), t.constant("picked"), Vote()
P, TAU = Electorate((t.constant("voters", "Int"),)), t.plus(t.ONE, t.constant("tau", "Int"))
STATEMENTS = [
    (t.within(S, T), "B ⊆ T"),
    (t.negation(t.within(t.adding(S, C), T)), "B ∪ {c} ⊈ T"),
    (t.meets(S, T), "B ∩ T ≠ ∅"),
    (t.every(S), "B = C"),
    (t.within(S, lambda x: t.different(x, C)), "c ∉ B"),
    (t.same(S, lambda x: t.conjunction(T(x), t.different(x, C))), "B = T ∖ {c}"),
    (t.same(clones_merged(C, D, S), T), "merged(B, c, d) = T"),
    (P.is_feasible(t.adding(S, C), TAU), "B ∪ {c} is feasible"),
    (t.negation(P.is_feasible(S, TAU)), "B is not feasible"),
    (t.within(S, lambda x: t.at_most(TAU, P.score(T, x))), "score(x, T) ≥ τ for every x ∈ B"),
    (t.less(P.score(S, C), t.plus(TAU, t.ONE)), "score(c, B) ≤ τ"),
    (t.less(TAU, t.plus(P.total(S), P.total(S))), "2 · represented(B) > τ"),
    (t.less(V.score(S, C), V.total(T)), "score_v(c, B) < represented_v(T)"),
    (t.negation(V.prefers(C, D)), "v does not prefer c to d"),
    (t.implication(S(C), t.conjunction(T(D), V.ranks(C))), "if c ∈ B, then d ∈ T and v ranks c"),
    (t.some(lambda x: V.prefers(x, C)), "there is some party x such that v prefers x to c"),
]


@pytest.mark.parametrize(("term", "expected"), STATEMENTS)
def test_a_statement_in_words(term, expected):
    notation = Notation(has_several_groups=False, has_votes="_v" in expected)
    assert notation.say(term).replace("$", "") == expected


@pytest.mark.parametrize(
    ("rule", "name"), slow_after(1, [*OF_THE_PAPER[1:], (reworded.runner_up, "weak-efficiency")])
)
def test_normal_forms_and_clauses_say_what_the_query_says(rule, name):
    derivation = proof_of(rule, name).derivations[1]
    steps = [*derivation.steps, *(step for each in derivation.needed() for step in each.steps)]
    for step in steps:
        for term, _ in QueryBuilder(step.theory).build(step.statements):
            cut = t.conjunction(*clauses(normalised(term), lambda _: False))
            assert is_refuted(t.different(term, cut), parties=3)


def test_the_terminal_wraps_between_formulas_and_drops_only_their_dollar_signs():
    text = paragraph_text(
        "Step. " + "So $score(c, S_{t+1}) ≥ τ$. " * 9 + "`a$b$c` costs $5 or 6€ $"
    )
    assert all(
        len(line) <= 100 and line.count("(") == line.count("τ") for line in text.splitlines()
    )
    assert " ".join(text.split()).endswith("So score(c, S_{t+1}) ≥ τ. `a$b$c` costs $5 or 6€ $")


def test_html_has_subscripts_and_keeps_the_user_s_text_as_text():
    assert paragraph_html("Claim 1. $S_{t+1} < {e_t}$ in `<b>$x$` <img> $\\x$") == (
        "<p><b>Claim 1.</b> <i>S</i><sub><i>t</i>+1</sub> &lt; {<i>e</i><sub><i>t</i></sub>} in "
        "<code>&lt;b&gt;<span>$</span>x<span>$</span></code> &lt;img&gt; "
        "<span>$</span>\\x<span>$</span></p>"
    )
