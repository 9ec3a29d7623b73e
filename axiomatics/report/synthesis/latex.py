"""The answers of `design` and `atlas` as LaTeX propositions with their proofs."""

from collections.abc import Iterable, Iterator, Sequence

from axiomatics.engines.result import Result
from axiomatics.model.notation import and_list
from axiomatics.report import latex
from axiomatics.report.cells.latex import result_blocks, rule_name
from axiomatics.report.cells.verdict import headline as cell_headline
from axiomatics.report.latex_text import escape, prose
from axiomatics.report.synthesis import atlas as words
from axiomatics.report.synthesis.design import NEAREST, headline
from axiomatics.report.theory.latex import impossibility
from axiomatics.report.theory.proof import proof_size
from axiomatics.synthesis.atlas import Atlas
from axiomatics.synthesis.candidates import WrittenRule
from axiomatics.synthesis.design import Design
from axiomatics.theory.proof import Proof


def design_latex(design: Design) -> str:
    notes = [prose(note) for note in design.notes]
    if design.rule:
        return latex.fragment([*_rule(design.rule, design.cells), latex.remark("Remark.", notes)])
    if design.proof:
        return latex.fragment(_conflict(design.axioms_used or (), design.proof))
    blocks = [latex.remark("Open.", [prose(headline(design).replace("open: w", "W", 1)), *notes])]
    for number, (rule, cells, *_) in enumerate(design.nearest):
        misses = [NEAREST] * (not number) + [cell_headline(cell) for cell in cells]
        blocks.append(latex.listing(prose(" ".join(misses)), rule.source))
    return latex.fragment(blocks)


def atlas_latex(atlas: Atlas) -> str:
    """Return the summary and each result, except for results that contradict each other."""
    doubtful = [each for pair in atlas.contradictions for each in pair]
    summary = [*words.contradictions(atlas), words.headline(atlas), *atlas.notes]
    summary += ["A rule's axioms are proved within the scopes that are stated below."]
    blocks = [latex.remark("Summary.", map(prose, summary))]
    if atlas.conflicts:
        caption = f"Sets of axioms that no anonymous rule has. {words.MINIMAL}"
        blocks.append(latex.table(words.conflicts_table(atlas)._replace(caption=caption)))
    sets = (escape(f"{{{words.listed(atlas, names)}}}") for names in atlas.smallest_open)
    blocks.append(latex.remark("The smallest open sets.", ["; ".join(sets)]))
    for names, proof in atlas.conflicts.items():
        blocks += _conflict(atlas.ordered(names), proof) if names not in doubtful else []
    for checked in atlas.rules:
        blocks += _rule(checked.rule, checked.cells) if checked not in doubtful else []
    return latex.fragment(blocks)


def _conflict(axioms: Iterable[str], proof: Proof) -> list[str]:
    statement = f"No anonymous rule satisfies {escape(and_list(axioms))}."
    return impossibility(statement, proof, [f"The proof uses {proof_size(proof)}."])


def _rule(rule: WrittenRule, cells: Sequence[Result]) -> Iterator[str]:
    opening = rf"\textbf{{Definition.}} The rule {rule_name(rule.name)} is this Python function:"
    yield latex.listing(opening, rule.source)
    yield from (block for cell in cells for block in result_blocks(cell))
