"""`--format latex`: what a proposition claims, and what pdflatex makes of it."""

import json
import re
import unicodedata
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from prover.general.test_proofs import proof_of
from report.pdf_tools import REQUIRED, compiled, require
from slow_cases import slow_after

from axiomatics import Profile, Violation, check_election, exists, replay, search
from axiomatics.axioms.catalogue import BUILTIN, load_axiom
from axiomatics.engines.notes import Note
from axiomatics.engines.result import Result, Scope
from axiomatics.model.domain import Domain
from axiomatics.report import latex
from axiomatics.report.latex_text import (
    escape,
    formula,
    paragraph,
    party,
    party_set,
    prose,
    ranking,
)
from axiomatics.rules import do, load_rule, rule_names
from axiomatics.runs.table import Table
from axiomatics.synthesis.atlas import Atlas
from axiomatics.synthesis.candidates import WrittenRule
from axiomatics.synthesis.design import Design
from axiomatics.synthesis.rule_search import CheckedRule
from axiomatics.theory.derivation import smallest_proof
from axiomatics.theory.proof import Argument
from axiomatics.theory.saved import read_elections

SAVED = Path(__file__).resolve().parents[2] / "counterexamples"
LAYOUTS = ["10pt", "twocolumn", "12pt,a4paper"]
READABLE = [
    "R&D 50% $1 #2",
    "a_b{c}~^\\d",
    "<x>|\"y\"'z'",
    "--a---b,,c!`?`",
    "[1]*",
    r"\end{verbatim}\input{x}^^M",
    "Écolo Grüne Straße Øst Česká þing",
]
UNPRINTABLE = {
    "Яб": "U+042F",
    "党": "U+515A",
    "🌹": "U+1F339",
    "x\x1by\0": "U+001B",
    "ΚΚΕ": "U+039A",
}
HOLDS = Result("gp", "set-maximality", "holds", Scope(4, None), engine="z3", premise_met=True)
PARAGRAPHS = (
    "Let $S_t$ be the set `chosen` after $t$ turns of the loop at `my_rule.py:4`, with $S_0 = ∅$.",
    "Claim 1. If $c ∉ S_t$ has had its turn, then $score(d, S_t ∪ {c}) < τ$ for some $d ∈ S_t$.",
    "Step. We have $S_{t+1} ⊆ S_t ∪ {c′}$ and $|C ∖ T| · 2 ≥ n − 1$, where $a ≻ b ≻ …$ is cast.",
    "An older proof has no formulas: c is in S, so it has ≥ τ supporters, at a cost of $5.",
)


def squeezed(text):
    """Return the text without spaces, since TeX and pdftotext decide where those go."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def shows(text, *phrases):
    """Assert that the text has each phrase, wherever a line or a page breaks."""
    flat = squeezed(re.sub(r"\d+\n?\f", "", text)).replace("-", "")
    assert [each for each in phrases if squeezed(each).replace("-", "") not in flat] == []


def statement(result):
    (found,) = re.findall(r"(?s)begin{proposition}.*?\n(.*?)\n\\end", result.to_latex())
    return " ".join(found.split())


def saved_proof(name):
    document = json.loads((SAVED / "atlas" / f"{name}.json").read_text("utf-8"))
    axioms = list(map(load_axiom, document["axioms"]))
    return smallest_proof(axioms, read_elections(document["elections"]))


def written(source="def fill(profile, tau):\n    return set()\n"):
    return WrittenRule("fill", load_rule("do").function, source)


@pytest.fixture(scope="module")
def violated():
    (cell,) = replay(SAVED / "gp--monotonicity.json")
    return cell


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "satisfies set-maximality for up to 4 parties and any number of voters."),
        ({"scope": Scope(3, 4)}, "for up to 3 parties and 4 voters."),
        ({"proof": PARAGRAPHS}, "for any number of parties and voters."),
        ({"domain": Domain(full_rankings=True)}, "limited to full rankings."),
        ({"domain": Domain(min_parties=3), "proof": PARAGRAPHS}, "limited to 3 parties or more."),
        ({"premise_met": False}, "but only vacuously."),
        ({"tie_proof": True}, "no violation of set-maximality that survives every tie-break order"),
        ({"notes": (Note.ASSUMPTIONS.format(4, "the loop ends"),)}, "assumed that the loop ends."),
        ({"notes": (Note.FALSE_WITH_MORE_PARTIES.format(5, 1, "1: a"),)}, "false for 5 parties"),
        ({"notes": ("A note of a later release.",)}, "A note of a later release."),
        ({"engine": "election"}, "set-maximality on the given election."),
    ],
)
def test_the_proposition_itself_has_every_limit_of_the_verdict(changes, words):
    assert words in statement(replace(HOLDS, **changes))


def test_why_there_is_no_wider_proof_is_no_part_of_the_proposition():
    def by_counts(profile, tau):
        return [party for party, _ in Counter(profile.scores(do(profile, tau))).most_common()]

    bounded = search(by_counts, "direct-winners", max_ranks=1, confirm=0)
    assert Note.NO_PROOF_FOR_ANY_PARTIES.is_among(bounded.notes)
    notes = *bounded.notes, Note.NO_TIME_FOR_ANY_PARTIES.value, Note.NO_PROOF_FOR_A_METHOD.value
    assert statement(replace(HOLDS, notes=notes)) == statement(HOLDS)
    assert "There is no proof" in replace(HOLDS, notes=notes).to_latex()


def test_a_proposition_says_how_a_method_becomes_a_rule(violated):
    notes = Note.METHOD_AS_RULE.format("Borda", "More"), Note.NO_PROOF_FOR_A_METHOD.value
    for result in (HOLDS, violated):
        assert statement(replace(result, notes=notes)).endswith("own. More.")


def test_only_a_built_in_count_is_said_to_favour_the_earlier_party(violated):
    assert "ties favour the earlier" in violated.to_latex()
    own = search(lambda *_: (), "direct-winners", engine="enumerate", confirm=0)
    assert "(in tie-break order)" in replace(own, rule="gp").to_latex()


def test_rankings_and_sets_are_one_formula_unless_a_name_is_text():
    assert (ranking("ab"), party_set("ab")) == (r"$a \succ b$", r"$\{a$, $b\}$")
    for name in ("$ α", "α β", "$α"):
        assert party(name) in ranking([name, "a"])
        assert party(name) in party_set([name, "a"])


def test_a_witness_is_called_smallest_only_if_that_is_certified(violated):
    assert "is the smallest" in replace(violated, minimal=True).to_latex()
    assert "is the smallest" not in replace(violated, minimal=False, scope=Scope()).to_latex()


def test_a_violation_that_leans_on_a_tie_says_so(violated):
    for is_tie_proof in (True, False, None):
        cell = replace(violated, witness=replace(violated.witness, tie_proof=is_tie_proof))
        assert ("fixed tie-break order" in statement(cell)) == (not is_tie_proof)


def test_what_is_not_settled_is_no_proposition():
    answers = [
        replace(HOLDS, verdict="undecided", stopped="timeout"),
        exists("clones", timeout=1e-6),
        Design("open", ("clones",), nearest=(CheckedRule(written(), (HOLDS,)),)),
    ]
    for text in (each.to_latex() for each in answers):
        assert re.search("Undecided|Open", text)
        assert "proposition" not in text


def test_an_atlas_states_neither_of_two_results_that_contradict_each_other():
    axioms = ("set-maximality", "monotonicity")
    conflicts = {frozenset(axioms): saved_proof("--".join(axioms))}
    rule = CheckedRule(written(), tuple(replace(HOLDS, axiom=each) for each in axioms))
    text = Atlas(axioms, conflicts, (rule,)).to_latex()
    assert "CONTRADICTION" in text
    assert "proposition" not in text


@pytest.mark.parametrize(
    ("plain", "typeset"),
    [
        ("c ∈ S_t", r"$c \in  S_{t}$"),
        ("S_{t+1} ∪ {c}", r"$S_{t+1} \cup  \{c\}$"),
        ("score_{S ∖ {c}}(d)", r"$\mathsf{score}_{S \setminus  \{c\}}(d)$"),
        ("S′′_{m′}", "$S''_{m'}$"),
        ("a′_b′", "$a'_{b}{}'$"),
        ("a_b_c", "$a_{b}{}_{c}$"),
        ("{a", r"\$\{a\$"),
        ("a}", r"\$a\}\$"),
    ],
)
def test_formulas(plain, typeset):
    assert formula(plain) == typeset


def test_only_what_is_marked_in_a_paragraph_is_typeset():
    assert paragraph("Claim 2. `$x$` is $x$.") == (
        r"\emph{Claim~2.} \textup{\texttt{\$x\$}} is $x$."
    )
    assert paragraph("The rule. It ends.") == r"\emph{The rule.} It ends."
    assert paragraph(r"Both $\bad$ and $x$") == r"Both \$\textbackslash{}bad\$ and $x$"


def test_the_article_is_no_party_and_a_name_is_no_formula():
    assert prose("Deleting b, a clone of a, lets a in.", "ab") == (
        "Deleting $b$, a clone of $a$, lets $a$ in."
    )
    assert prose("by E1 at E2:", "ab", {"E1": "E1"}) == "by E1 at $E_{2}$:"


def test_no_two_names_are_written_alike():
    names = [*map(chr, range(0x500)), "a, b", "“a, b”", "a ", "a  b", "a b", "⟨U+0416⟩", "", "−"]
    names = {unicodedata.normalize("NFC", name) for name in names}
    assert len(set(map(party, names))) == len(names)


@pytest.mark.parametrize("command", ["search", "compare", "exists", "design", "atlas"])
def test_json_with_another_format_is_refused(run, command):
    for flags in (["--json", "--format", "latex"], ["--format", "latex", "--json"]):
        result = run(command, *flags)
        assert result.exit_code == 2
        assert "--json contradicts --format latex" in result.stderr


def test_the_formats_of_a_search(run):
    def printed(*flags):
        question = "search --rule do --axiom clones --max-parties 1 --confirm 0"
        return run(*question.split(), *flags).stdout

    assert printed("--format", "json", "--json") == printed("--format", "json") == printed("--json")
    assert printed("--format", "text") == printed()


def test_a_missing_engine_skips_the_test_unless_it_is_required(monkeypatch):
    for value, outcome in [("", pytest.skip.Exception), ("1", pytest.fail.Exception)]:
        monkeypatch.setenv(REQUIRED, value)
        with pytest.raises((pytest.skip.Exception, pytest.fail.Exception)) as raised:
            require("no-such-engine")
        assert raised.type is outcome


def test_the_check_of_a_document_notices_an_overfull_box(tmp_path):
    with pytest.raises(AssertionError, match="too wide"):
        compiled(tmp_path, [latex.fragment([r"\mbox{" + "wide " * 40 + "}"])])


@pytest.mark.parametrize("layout", slow_after(1, LAYOUTS))
def test_awkward_names_are_printed_as_they_are(tmp_path, violated, layout):
    names = [*READABLE, *UNPRINTABLE, "Σπίτι", "W" * 90]

    def awkward(rule, profile, tau, pick):
        return Violation(" ".join(names))

    profile = Profile({tuple(names): 2, **{(name,): 1 for name in names}}, names)
    (cell,) = check_election("do", profile, 3, [awkward])
    cells = [replace(violated, rule=name, axiom=name, notes=(name,)) for name in names]
    source = "\n".join(f'    x = "{name}"' for name in names)
    fragments = [
        cell.to_latex(),
        Design("found", ("x",), written(source), (replace(HOLDS, proof=tuple(names)),)).to_latex(),
        *(
            Table((each,)).to_latex(witnesses=True)
            for each in cells[:: 1 if layout == "10pt" else 6]
        ),
    ]
    for number, fragment in enumerate(fragments[:2]):
        (folder := tmp_path / str(number)).mkdir()
        shows(compiled(folder, [fragment], layout), *READABLE, *UNPRINTABLE.values(), "W" * 90)
    text = compiled(tmp_path, fragments[2:], layout)
    shows(text, f"{names[0]} violates {names[0]}")


def test_every_character_and_formula_compiles(tmp_path):
    characters = "".join(map(chr, [*range(0x500), *range(0x1E00, 0x2300), 0xD800, 0x10FFFF]))
    formulas = [
        "_",
        "_a_b",
        "a_{b}_{c}",
        "a′_b′′",
        "a_′",
        "a′ ′",
        "_{_{}}",
        " ",
        "a_τ",
        "a_1 _2",
        "[{]}",
    ]
    blocks = [escape(characters), *(paragraph(f"${each}$") for each in formulas), "The end."]
    shows(compiled(tmp_path, [latex.fragment([latex.proposition("All.", blocks)])]), "The end.")


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS[1:])
def test_a_large_table_is_split_and_loses_nothing(tmp_path, layout):
    rules = [*rule_names(), "folder/rules.py:TwoRoundRunoffWithALongName(alpha=1/2)"]
    axioms = [
        *BUILTIN,
        *(f"mine.py:a_long_name_for_the_axiom_number_{n}_of_ours" for n in range(20)),
    ]
    cells = [
        replace(HOLDS, rule=rule, axiom=axiom, scope=Scope(3, 77), notes=(f"Note {number}.",))
        for number, axiom in enumerate(axioms)
        for rule in rules
    ]
    text = compiled(tmp_path, [Table(tuple(cells)).to_latex()], layout)
    assert text.count("3,77") == len(cells)
    shows(text, "Note 0.", f"Note {len(axioms) - 1}.")


def test_a_table_alone_needs_only_booktabs_and_amssymb(tmp_path):
    table = Table(tuple(replay(SAVED / "gp--share-sp-representative-first.json")))
    text = compiled(tmp_path, [table.to_latex()], preamble=r"\usepackage{booktabs,amssymb}")
    shows(text, "Contradicts the paper. GP violates", "This happens under every tie-break order.")


@pytest.mark.parametrize("layout", slow_after(1, LAYOUTS[:2]))
def test_proofs_and_profiles(tmp_path, violated, layout):
    axioms = ("set-maximality", "monotonicity")
    conflict = Design("impossible", axioms, proof=saved_proof("--".join(axioms)))
    answers = [replace(HOLDS, proof=PARAGRAPHS), violated, conflict]
    shows(
        compiled(tmp_path, [each.to_latex() for each in answers], layout),
        "Proposition 1. GP satisfies set-maximality for any number of parties and voters.",
        "score(d, St ∪ {c}) < τ",
        "at a cost of $5.",
        "Proposition 2. GP violates monotonicity",
        "1: a ≻ b",
        "GP selects {b, c}",
        "Proposition 3. No anonymous rule satisfies set-maximality and monotonicity.",
        "So f(E4) = {a, c} or {b, c}.",
    )


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS[:2])
def test_a_proof_that_the_prover_wrote(tmp_path, layout):
    proof = proof_of("stv", "losing-parties").lines
    text = compiled(tmp_path, [replace(HOLDS, proof=proof).to_latex()], layout)
    shows(text, "The axiom. “Deleting the parties", "with the least score(x, St)", "Claim 3. If")
    assert not set(text) & set("$_`")


def test_the_cases_of_a_proof_are_numbered(tmp_path):
    proof = saved_proof("set-maximality--monotonicity")
    place, outcome = proof.argument.election, frozenset("a")
    inner = Argument((), place, ((outcome, proof.argument),))
    nested = replace(proof, argument=Argument((), place, ((frozenset(), inner), (outcome, inner))))
    text = compiled(tmp_path, [Design("impossible", tuple(proof.axioms), proof=nested).to_latex()])
    shows(text, "Case 1: f(E1) = ∅. Case 1.1: f(E1) = {a}.", "Case 2.1:")
    assert "\nCase f(E1) = {}:\n    Case f(E1) = {a}:\n        f(E" in str(nested)


SMALL = "--max-parties 2 --max-voters 3"
CONFLICT = "--axiom weak-efficiency --axiom direct-winners --axiom threshold-monotonicity"
COMMANDS = {
    "search --rule do --axiom weak-efficiency": "DO violates weak-efficiency",
    "search --rule gp --axiom set-maximality --max-parties any --confirm 0": (
        "GP satisfies set-maximality for any number of parties and voters."
    ),
    "compare --rule do --rule stv": "DO and STV do not always select the same parties",
    "compare --rule do --rule stv --max-ranks 1 --max-parties 2": (
        "DO and STV select the same parties for up to 2 parties and any number of voters, "
        "on elections limited to ballots of at most 1 party."
    ),
    "table --rule stv --axiom weak-efficiency --witnesses": "STV violates weak-efficiency",
    f"exists {CONFLICT} {SMALL}": (
        "No anonymous rule satisfies weak-efficiency, direct-winners and threshold-monotonicity "
        "on all elections of up to 2 parties and 3 voters."
    ),
    f"exists --axiom clones {SMALL}": "A rule satisfies clones on all elections of up to 2 parties",
    f"exists --axiom set-maximality --implies weak-efficiency {SMALL}": (
        "Every anonymous rule with set-maximality satisfies weak-efficiency "
        "on all elections of up to 2 parties and 3 voters."
    ),
    f"exists --axiom clones --implies direct-winners {SMALL}": "and breaks direct-winners.",
    f"exists {CONFLICT} --implies clones {SMALL}": "So what they imply there is vacuous.",
    "exists --axiom set-maximality --forces do --max-parties 1": "selects as DO does on all",
    f"exists --axiom direct-winners --forces do {SMALL}": "and differs from DO on one of the",
    "exists --axiom clones --timeout 0.000001": "Undecided. It is not known whether",
    "design --axiom direct-winners --jobs 1": "def do(profile",
    "atlas --axiom direct-winners --jobs 1": "Of the 2 subsets of 1 axiom, 100% are settled",
}


@pytest.mark.slow
def test_the_output_of_every_command_compiles_in_one_document(run, tmp_path):
    require("pdflatex", "pdftotext")
    fragments = [run(*command.split(), "--format", "latex").stdout for command in COMMANDS]
    for layout in LAYOUTS[1::-1]:
        shows(compiled(tmp_path, fragments, layout), *COMMANDS.values())
