"""An atlas in words and as JSON."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from axiomatics.engines.notes import Note
from axiomatics.engines.result import Result
from axiomatics.model.notation import and_list, plural
from axiomatics.report.synthesis.design import rule_json
from axiomatics.report.text_table import TextTable
from axiomatics.report.theory.proof import proof_json, proof_size
from axiomatics.synthesis.atlas import Atlas
from axiomatics.synthesis.lattice import AxiomSet, weakest
from axiomatics.synthesis.rule_search import CheckedRule

MINIMAL = (
    "A conflict is called minimal if each of its proper subsets has a rule. That holds only for as "
    "many parties as the proofs about those rules cover."
)


def headline(atlas: Atlas) -> str:
    counts, total = Counter(atlas.verdicts.values()), len(atlas.verdicts)
    settled = 1_000 * (total - counts["open"]) // total
    return (
        f"Of the {total:,} subsets of {plural(len(atlas.axioms), 'axiom')}, "
        f"{settled / 10:g}% are settled: {counts['impossible']:,} impossible, "
        f"{counts['found']:,} with a rule, {counts['open']:,} open."
    )


def contradictions(atlas: Atlas) -> list[str]:
    return [
        f"CONTRADICTION: no rule has {and_list(atlas.ordered(names))}, by a proof on "
        f"{proof_size(atlas.conflicts[names])}, yet they were proved of {checked.rule.name}. "
        "Either the scope of that rule's proofs is too small, or this is a bug in axiomatics. "
        "Cite neither result."
        for names, checked in atlas.contradictions
    ]


def listed(atlas: Atlas, names: Iterable[str]) -> str:
    return ", ".join(atlas.ordered(names))


def by_scope(checked: CheckedRule) -> list[str]:
    """Return a sentence for each scope, which names the axioms that are proved for it."""
    scopes: dict[str, list[Result]] = {}
    for cell in checked.cells:
        scopes.setdefault(cell.covered, []).append(cell)
    return [
        f"Proved for {scope}: {', '.join(map(_qualified, cells))}."
        for scope, cells in sorted(scopes.items())
    ]


def _qualified(cell: Result) -> str:
    doubts = ["vacuously"] * cell.vacuous + ["unconfirmed"] * (not cell.confirmed_parties)
    doubts += ["if its loops end"] * Note.ASSUMPTIONS.is_among(cell.notes)
    return f"{cell.axiom} ({', '.join(doubts)})" if doubts else cell.axiom


def proof_summary(atlas: Atlas, names: AxiomSet) -> str:
    proof = atlas.conflicts[names]
    return f"{plural(len(proof.elections), 'election')} with {proof_size(proof)}"


def conflicts_table(atlas: Atlas) -> TextTable:
    rows = {
        names: [
            and_list(atlas.ordered(names)),
            proof_summary(atlas, names),
            "yes" if atlas.is_minimal(names) else "not known",
        ]
        for names in atlas.conflicts
    }
    basic = [rows.pop(names) for names in weakest(atlas.conflicts)]
    stronger = ["With a stronger axiom in place of a weaker", *rows.values()] if rows else []
    return TextTable(["no rule has", "proof", "minimal"], [*basic, *stronger])


def atlas_text(atlas: Atlas) -> str:
    lines = [*contradictions(atlas), headline(atlas), *atlas.notes]
    if atlas.conflicts:
        lines += ["", "No rule has:"]
        for names in atlas.conflicts:
            minimal = "; minimal" * atlas.is_minimal(names)
            lines += [f"  {listed(atlas, names)}", f"    {proof_summary(atlas, names)}{minimal}"]
        lines += [MINIMAL]
    if atlas.rules:
        lines += ["", "The largest sets that have a rule:"]
        for checked in atlas.rules:
            lines += [f"  {checked.rule.name}", *(f"    {each}" for each in by_scope(checked))]
    if atlas.open:
        lines += ["", "The smallest sets that stay open:"]
        lines += [f"  {listed(atlas, names)}" for names in atlas.smallest_open]
    return "\n".join(lines)


def atlas_json(atlas: Atlas) -> dict[str, Any]:
    return {
        "format": 1,
        "axioms": list(atlas.axioms),
        "conflicts": [
            {
                "axioms": atlas.ordered(names),
                "minimal": atlas.is_minimal(names),
                "proof": proof_json(proof),
            }
            for names, proof in atlas.conflicts.items()
        ],
        "rules": [{"axioms": list(each.axioms), **rule_json(each)} for each in atlas.rules],
        "open": list(map(atlas.ordered, atlas.open)),
        "smallest_open": list(map(atlas.ordered, atlas.smallest_open)),
        "contradictions": [
            {"axioms": atlas.ordered(names), "rule": checked.rule.name}
            for names, checked in atlas.contradictions
        ],
        "notes": list(atlas.notes),
    }
