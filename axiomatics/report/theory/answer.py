"""An answer about all rules in words."""

from collections.abc import Iterator, Sequence
from math import ceil

from axiomatics.model import Election
from axiomatics.model.ballot import show_set
from axiomatics.model.notation import and_list, plural
from axiomatics.report.theory.proof import proof_lines, proof_size, show_election
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import feasible_outcomes
from axiomatics.theory.proof import Proof
from axiomatics.theory.table_rule import TableRule

_ROWS_SHOWN = 8


def answer_text(answer: Answer) -> str:
    lines = [f"{answer.verdict}: {answer.summary}", *answer.notes]
    if answer.proof:
        lines += [*what_it_needs(answer, answer.proof), "", *proof_lines(answer.proof)]
    if answer.table:
        lines += ["", *_table_lines(answer, answer.table)]
    return "\n".join(lines)


def what_it_needs(answer: Answer, proof: Proof) -> Iterator[str]:
    """Say so if the proof gets by with fewer axioms or smaller elections than were allowed."""
    if answer.axioms_used and len(answer.axioms_used) < len(answer.axioms):
        yield f"The proof needs only {and_list(answer.axioms_used)}."
    if proof.parties < answer.bounds.max_parties or proof.voters < answer.bounds.max_voters:
        yield f"It uses {proof_size(proof)}."


def _table_lines(answer: Answer, table: TableRule) -> Iterator[str]:
    yield (
        f"The rule is a table of {plural(len(table.outcomes), 'election')}, "
        "checked again with the axioms' own definitions. Among its rows:"
    )
    for election in table_sample(answer, table):
        yield f"  {show_election(election)} → {show_set(table.outcomes[election])}"


def table_sample(answer: Answer, table: TableRule) -> Sequence[Election]:
    """Return the elections of the witness, or else a few that leave the rule a real choice."""
    telling = (each for each in table.outcomes if len(feasible_outcomes(each)) > 2)
    rows = [*telling] or [*table.outcomes]
    return answer.witness or rows[:: ceil(len(rows) / _ROWS_SHOWN)]
