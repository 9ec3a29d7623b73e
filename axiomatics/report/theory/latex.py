"""An answer about all rules as a LaTeX proposition with its proof."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from axiomatics.model import Election, Outcome
from axiomatics.model.notation import and_list, plural
from axiomatics.report import latex
from axiomatics.report.cells.latex import rule_name
from axiomatics.report.latex_text import escape, party, party_set, prose, ranking
from axiomatics.report.text_table import Markup, TextTable
from axiomatics.report.theory.answer import table_sample, what_it_needs
from axiomatics.report.theory.proof import closing_lines, election_names, paragraphs
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import feasible_outcomes
from axiomatics.theory.proof import Proof

# Any other note may limit the verdict, and so belongs to the statement.
_REMARKS = ("A short search", "A search", "The time ran", "The second check", "This holds within")
_EVIDENCE = ("In the election below", "In the first election below")
_CHECKED = "The whole table was checked with the definitions of the axioms."
_WIDTHS = {3: r"\dimexpr(\linewidth-11em)*3/5", 4: r"\dimexpr(\linewidth-11em)*2/5"}


def answer_latex(answer: Answer) -> str:
    asked = {verb: answer.asked[verb] for verb in ("implies", "forces") if verb in answer.asked}
    names = {name: escape(name) for name in (*answer.axioms, *asked.values())}
    names |= {name: rule_name(name) for verb, name in asked.items() if verb == "forces"}
    words = partial(prose, names=names)
    if answer.verdict == "undecided":
        goal = " ".join(*asked.items()) if asked else "is possible"
        question = f"It is not known whether having {and_list(answer.axioms)} {goal}:"
        sentences = map(words, [question, answer.summary, *answer.notes])
        return latex.fragment([latex.remark("Undecided.", sentences)])
    remarks = [words(note) for note in answer.notes if note.startswith(_REMARKS)]
    limiting = [note for note in answer.notes if not note.startswith(_REMARKS + _EVIDENCE)]
    limiting += ["So what they imply there is vacuous."] * (answer.verdict == "vacuous")
    summary = re.sub("^(no|every) rule", r"\1 anonymous rule", answer.summary)
    statement = words(" ".join([summary[0].upper() + summary[1:], *limiting]))
    if answer.proof:
        remarks += map(words, what_it_needs(answer, answer.proof))
        return latex.fragment(impossibility(statement, answer.proof, remarks))
    proof = "By computer. A SAT solver showed that no such rule does otherwise there."
    if answer.table:
        rows = {each: [answer.table.outcomes[each]] for each in table_sample(answer, answer.table)}
        size = plural(len(answer.table.outcomes), "election")
        evidence = (n.replace("below", "above", 1) for n in answer.notes if n.startswith(_EVIDENCE))
        proof = (
            f"By computer. The rule is a table of {size}. "
            f"Among its rows:\n{_elections(rows, 'selected')}\n"
            + words(" ".join([*evidence, _CHECKED]), answer.bounds.parties)
        )
    return latex.fragment([latex.proposition(statement, [proof]), latex.remark("Remark.", remarks)])


def impossibility(statement: str, proof: Proof, remarks: Iterable[str] = ()) -> list[str]:
    """Return the proposition with its proof, and the remarks on it. The texts are LaTeX."""
    closing = latex.remark("Remark.", [*remarks, *map(prose, closing_lines(proof))])
    return [latex.proposition(statement, _argument(proof)), closing]


def _argument(proof: Proof) -> Iterator[str]:
    elections = [proof.elections[place] for place in election_names(proof)]
    yield (
        "Suppose that $f$ is such a rule. It need not be neutral. "
        f"Take {plural(len(elections), 'election')}, where $f$ must select a feasible set:\n"
        + _elections({each: feasible_outcomes(each) for each in elections}, "feasible sets")
    )
    parties = sorted({name for profile, _ in elections for name in profile.parties})
    names = {name: escape(name) for name in proof.axioms}
    for case, opens_case, lines in paragraphs(proof):
        text = " ".join(prose(line.strip(), parties, names) for line in lines)
        number = ".".join(map(str, case))
        yield rf"\smallskip\noindent\emph{{Case {number}:}} {text}." if opens_case else text


def _elections(outcomes: Mapping[Election, Sequence[Outcome]], heading: str) -> str:
    rows = []
    for number, ((profile, tau), sets) in enumerate(outcomes.items(), 1):
        ballots = (rf"\mbox{{{count}: {ranking(each)}}}" for each, count in profile.items())
        boxed = (rf"\mbox{{{party_set(each)}}}" for each in sets)
        cells = f"$E_{{{number}}}$", ", ".join(map(party, profile.parties)), str(tau)
        rows.append(list(map(Markup, [*cells, r", \ ".join(ballots), ", ".join(boxed)])))
    table = TextTable(["", "parties", "τ", "profile", heading], rows, "llrl")
    return latex.inline_table(table, _WIDTHS)
