"""The page `docs/overview.md`: every rule against every axiom, marking what the paper lacks."""

from axiomatics.engines.result import Result
from axiomatics.paper.audit import CLAIMS
from axiomatics.paper.remarks import clones_in_parallel_universes
from axiomatics.paper.rule_checks import Fails, Satisfies
from axiomatics.report import markdown
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.layout import VerdictLayout, verdict_and_size
from axiomatics.report.text_table import Strong, TextTable
from axiomatics.runs.table import Table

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
    layout, stated = VerdictLayout(table), _stated()
    blocks = [_INTRODUCTION, _KEY, *layout.limits()]
    header = ["axiom", *map(layout.heading, layout.rules)]
    for heading, axioms in grouped(layout.rows).items():
        rows = [[axiom, *(_entry(cell, stated) for cell in layout.rows[axiom])] for axiom in axioms]
        blocks += [f"## {heading or 'Verdicts'}", markdown.table(TextTable(header, rows))]
    if notes := _notes(layout):
        blocks += ["## Where a search stopped short", "\n".join(notes)]
    return "\n\n".join(blocks) + "\n"


def _stated() -> dict[tuple[object, object], bool]:
    """Return whether the axiom holds, for each cell that the paper states with no restriction."""
    return {
        (check.rule, _NAMES.get(check.axiom, check.axiom)): isinstance(check, Satisfies)
        for check in (claim.check for claim in CLAIMS if claim.kind in ("result", "remark"))
        if isinstance(check, Satisfies | Fails) and not check.domain.limits()
    }


def _entry(cell: Result, stated: dict[tuple[object, object], bool]) -> str:
    entry = verdict_and_size(cell)
    holds = stated.get((cell.rule, cell.axiom))
    if holds is None:
        return f"{entry} †"
    is_opposite = cell.witness if holds else cell.any_parties
    return Strong(f"{entry} !") if is_opposite and not cell.domain.limits() else entry


def _notes(layout: VerdictLayout) -> list[str]:
    """Return a list item for each caveat, with the cells that it applies to."""
    cells: dict[str, dict[str, list[str]]] = {}
    for cell in layout.cells:
        # Only a time-out's first caveat is kept. The others differ from run to run.
        for caveat in cell.caveats[: 1 if cell.stopped == "timeout" else None]:
            cells.setdefault(caveat, {}).setdefault(cell.axiom, []).append(cell.rule)
    lines = []
    for caveat, rows in cells.items():
        listed = "; ".join(f"{axiom} ({', '.join(rules)})" for axiom, rules in rows.items())
        lines.append(markdown.escape(f"- {caveat} Cells: {listed}."))
    return lines
