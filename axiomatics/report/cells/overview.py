"""Many rules against many axioms as a page of the manual, with what the paper lacks marked."""

from axiomatics.engines.result import Result
from axiomatics.paper.audit import CLAIMS
from axiomatics.paper.cells import Table
from axiomatics.paper.remarks import clones_in_parallel_universes
from axiomatics.paper.rule_checks import Fails, Satisfies
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.layout import SIGNS, Layout, extent
from axiomatics.report.cells.markdown import escaped

_NAMES: dict[object, object] = {clones_in_parallel_universes: "clones-all-universes"}
_INTRODUCTION = """# The rules against the axioms

`make overview` writes this page. [The model](model.md) defines the rules and the axioms, and
`axiomatics search --rule RULE --axiom AXIOM` prints a cell's counterexample or the scope of its
proof. Each cell has a time-out, so a faster machine may settle more of them."""
_KEY = """| entry | meaning |
|---|---|
| ✓ m,n | holds for up to m parties and n voters; ∞ is any number |
| ✗ m,n | fails, and the smallest counterexample has m parties and n voters |
| ✗ m,n~ | fails at that size, which is not certified smallest |
| ? m,n | undecided, with no counterexample up to that size |
| † | the paper states no result for this rule and axiom; it may follow from one that it states |
| ! | the paper states the opposite; [the audit](audit.md) has the details |"""


def overview(table: Table) -> str:
    layout, stated = Layout(table), _stated()
    blocks = [_INTRODUCTION, _KEY]
    if limits := layout.cells[0].domain.limits():
        blocks.append(f"Limited to: {', '.join(limits)}.")
    if layout.cells[0].tie_proof:
        blocks.append("Only counterexamples that survive every tie-break order count.")
    header = ["axiom", *(escaped(layout.heading(rule)) for rule in layout.rules)]
    for heading, axioms in grouped(layout.rows).items():
        rows = [header, ["---"] * len(header)]
        for axiom in axioms:
            rows.append([escaped(axiom), *(_entry(cell, stated) for cell in layout.rows[axiom])])
        blocks += [f"## {heading or 'Verdicts'}", "\n".join(f"| {' | '.join(r)} |" for r in rows)]
    if notes := _notes(layout):
        blocks += ["## Where a search stopped short", "\n".join(notes)]
    return "\n\n".join(blocks) + "\n"


def _stated() -> dict[tuple[object, object], bool]:
    """Whether the paper says that it holds, for each cell that it speaks of in full."""
    return {
        (claim.check.rule, _NAMES.get(claim.check.axiom, claim.check.axiom)): isinstance(
            claim.check, Satisfies
        )
        for claim in CLAIMS
        if isinstance(claim.check, Satisfies | Fails)
        and claim.kind in ("result", "remark")
        and not claim.check.domain.limits()
    }


def _entry(cell: Result, stated: dict[tuple[object, object], bool]) -> str:
    entry = escaped(f"{SIGNS[cell.verdict]} {extent(cell)}".rstrip())
    holds = stated.get((cell.rule, cell.axiom))
    if holds is None:
        return f"{entry} †"
    is_opposite = cell.witness if holds else cell.any_parties
    return f"**{entry} !**" if is_opposite and not cell.domain.limits() else entry


def _notes(layout: Layout) -> list[str]:
    """Each caveat once, with the cells that it applies to."""
    cells: dict[str, dict[str, list[str]]] = {}
    for cell in layout.cells:
        # After the first, a time-out's caveats say where the prover was, which differs in each run.
        for caveat in cell.caveats[: 1 if cell.stopped == "timeout" else None]:
            cells.setdefault(caveat, {}).setdefault(cell.axiom, []).append(cell.rule)
    return [
        f"- {escaped(caveat)} Cells: "
        + "; ".join(escaped(f"{axiom} ({', '.join(rules)})") for axiom, rules in rows.items())
        + "."
        for caveat, rows in cells.items()
    ]
