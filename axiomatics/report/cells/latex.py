"""A result as a LaTeX proposition with its proof or its counterexample."""

from axiomatics.checking.witness import Witness
from axiomatics.engines.comparison import Comparison
from axiomatics.engines.notes import Note
from axiomatics.engines.result import ONE_ELECTION, Result
from axiomatics.model.notation import and_list
from axiomatics.model.rounds import Explanation
from axiomatics.report import latex
from axiomatics.report.cells.narration import about_ties, change_lines, ending_lines
from axiomatics.report.cells.verdict import headline, remarks
from axiomatics.report.latex_text import code, ems, escape, paragraph, party, party_set, prose
from axiomatics.report.text_table import TextTable

_PAPER_RULES = {"do": "DO", "stv": "STV", "gp": "GP", "maxp": "MaxP", "maxr": "MaxR"}
_PAPER_RULES |= {f"{rule}+": f"{rule.upper()}$^+$" for rule in ("do", "stv", "gp")}
_ABOUT_THE_SEARCH = Note.NO_PROOF_FOR_ANY_PARTIES, Note.NO_PROOF_FOR_A_METHOD
_MOST_ROUNDS, _MOST_EMS_OF_PARTIES = 12, 17


def result_latex(result: Result) -> str:
    return latex.fragment(result_blocks(result))


def result_blocks(result: Result) -> list[str]:
    """Return the proposition and the remarks on it. An undecided result gets only remarks."""
    if result.verdict == "undecided":
        question = prose(headline(result), names={each: rule_name(each) for each in _rules(result)})
        return [latex.remark("Undecided.", [question, *map(prose, remarks(result))])]
    limiting = [note for note in result.notes if _limits_verdict(note, result)]
    statement = " ".join([claim(result), *map(prose, limiting)])
    method = [prose(each) for each in remarks(result) if each not in limiting]
    if result.witness:
        proof = [counterexample(result, result.witness)]
    elif result.proof:
        proof = list(map(paragraph, result.proof))
    else:
        return [latex.proposition(statement, [" ".join(["By computer.", *method])])]
    return [latex.proposition(statement, proof), latex.remark("Remark.", method)]


def _limits_verdict(note: str, result: Result) -> bool:
    """A violation rests only on what the rule is. A proof may be limited by any unknown note."""
    if result.witness:
        return Note.METHOD_AS_RULE.is_among([note])
    return not any(each.is_among([note]) for each in _ABOUT_THE_SEARCH)


def _rules(result: Result) -> list[str]:
    return [result.rule, result.other] if isinstance(result, Comparison) else [result.rule]


def rule_name(name: str) -> str:
    return rf"\textup{{{_PAPER_RULES[name]}}}" if name in _PAPER_RULES else code(name)


def claim(result: Result) -> str:
    """State the verdict with its scope, and with the limits on the elections."""
    rule, axiom = rule_name(result.rule), escape(result.axiom)
    if isinstance(result, Comparison):
        verb = "do not always select" if result.witness else "select"
        text = f"{rule} and {rule_name(result.other)} {verb} the same parties"
    elif result.tie_proof and not result.witness:
        text = f"{rule} has no violation of {axiom} that survives every tie-break order,"
    else:
        text = f"{rule} {'violates' if result.witness else 'satisfies'} {axiom}"
    if result.engine == ONE_ELECTION:
        text += " on the given election"
    elif not result.witness:
        text += f" for {result.covered}"
    if limits := result.domain.limits():
        text += f", on elections limited to {prose(and_list(limits))}"
    if result.witness and not result.witness.tie_proof:
        text += ", with a fixed tie-break order"
    return f"{text}{', but only vacuously' * result.vacuous}."


def counterexample(result: Result, witness: Witness) -> str:
    """Return a paragraph for each election of the witness, and say what goes wrong."""
    parties, tau = witness.profile.parties, prose(f"τ = {witness.tau}")
    own = [explanation for _, explanation in witness.counts]
    ties = about_ties(result.explanations if isinstance(result, Comparison) else own)
    opening = (
        f"Take the parties {', '.join(map(party, parties))} ({ties}), {tau}, "
        f"and this profile:\n{latex.ballots(witness.profile)}"
    )
    ending = [prose(line, parties) for line in ending_lines(witness)]
    if isinstance(result, Comparison):
        counts = map(_count, _rules(result), result.explanations)
        # The first sentence of the ending would repeat the two outcomes.
        return "\n".join([opening, *counts, *ending[1:]])
    lines = []
    for number, (election, explanation) in enumerate(witness.counts):
        if number:
            lines.append("\n" + prose(next(change_lines(witness, election)), parties))
        if not number or election.profile != witness.profile:
            lines.append(latex.ballots(election.profile) if number else opening)
        lines.append(_count(result.rule, explanation))
    return "\n".join([*lines, *ending])


def _count(rule: str, explanation: Explanation) -> str:
    """Say what the rule selects, with the scores that it computed if they make a small table."""
    selects = f"{rule_name(rule)} selects {party_set(explanation.outcome)}"
    rounds = [each.scores for each in explanation.rounds]
    parties = sorted({name for scores in rounds for name in scores})
    rows = [
        [str(number), *(str(scores.get(name, "–")) for name in parties)]
        for number, scores in enumerate(rounds, 1)
    ]
    header = ["round", *parties]
    width = sum(max(map(ems, column)) + 1 for column in list(zip(header, *rows, strict=True))[1:])
    if not 0 < len(rounds) <= _MOST_ROUNDS or width > _MOST_EMS_OF_PARTIES:
        return f"{selects}."
    table = latex.inline_table(TextTable(["round", *map(party, parties)], rows, "lr"))
    return f"{selects}, after it has computed these scores:\n{table}"
