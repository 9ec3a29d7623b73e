"""The layout of a table of rules against axioms, beside the paper's Table 1."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import TYPE_CHECKING

from axiomatics.engines.result import ONE_ELECTION, Result
from axiomatics.model.arguments import split_arguments
from axiomatics.model.notation import plural
from axiomatics.paper.counterexamples import prefer_tie_proof
from axiomatics.paper.table import agrees, published
from axiomatics.plugins import canonical
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.verdict import confirmation
from axiomatics.report.text_table import Strong, TextTable
from axiomatics.rules import rule_names
from axiomatics.runs.table import Table

if TYPE_CHECKING:
    from axiomatics.paper.characterisations import Characterisation

SIGNS = {"holds": "✓", "violated": "✗", "undecided": "?"}
_KEYS = {
    "holds": "✓ m,n: holds for up to m parties and n voters (∞: any number).",
    "violated": "✗ m,n: the smallest counterexample has m parties and n voters.",
    "undecided": "? m,n: undecided, with no counterexample up to that size.",
}


def verdict_and_size(cell: Result) -> str:
    """Return the verdict's sign, and the parties and voters of the witness or of the scope."""
    sign = SIGNS[cell.verdict]
    if cell.engine == ONE_ELECTION:
        return sign
    if cell.witness:
        size = cell.witness.size
        return f"{sign} {size.parties},{size.voters}{'' if cell.minimal else '~'}"
    if cell.any_parties:
        return f"{sign} ∞,∞"
    parties, voters = cell.scope
    return f"{sign} {parties},{'∞' if voters is None else voters}" if parties else sign


def entry(cell: Result) -> str:
    """Return the cell's text in the table, marked if it contradicts the paper."""
    return Strong(f"{verdict_and_size(cell)} !") if contradicts(cell) else verdict_and_size(cell)


def contradicts(cell: Result) -> bool:
    return agrees(cell) is False


class VerdictLayout:
    """The rows, columns and legend of a table of verdicts, whatever its format."""

    def __init__(self, table: Table) -> None:
        self.cells = table.cells
        self.rules = list(dict.fromkeys(cell.rule for cell in table))
        self.rows: dict[str, list[Result]] = {}
        for cell in table:
            self.rows.setdefault(cell.axiom, []).append(cell)

    def text_table(
        self, show: Callable[[Result], str], titles: Mapping[str, str] | None = None
    ) -> TextTable:
        """Return the table, with a column for the paper's marks after each rule that has some.

        `show` gives the text of a cell, and `titles` replace the names of axioms.
        """
        compared = {cell.rule for cell in self.cells if published(cell)}
        header, muted = ["axiom"], []
        for rule in self.rules:
            header.append(self.heading(rule))
            if rule in compared:
                muted.append(len(header))
                header.append("paper")
        rows: list[Sequence[str]] = []
        for subheading, axioms in grouped(self.rows).items():
            rows += [subheading] if subheading else []
            for axiom in axioms:
                row = [(titles or {}).get(axiom, axiom)]
                for cell in self.rows[axiom]:
                    row += [show(cell), published(cell)] if cell.rule in compared else [show(cell)]
                rows.append(row)
        return TextTable(header, rows, muted=muted, row_headers=True)

    def heading(self, rule: str) -> str:
        """Return the shortest form of a rule's name that cannot be taken for another rule."""
        parts = {each: split_arguments(each) for each in self.rules}
        short = {each: name.rpartition(":")[2] + more for each, (name, more) in parts.items()}
        looks_built_in = short[rule] != rule and canonical(short[rule]) in rule_names()
        if not looks_built_in and list(short.values()).count(short[rule]) == 1:
            return short[rule]
        with_file = {k: re.split(r"[/\\]", name)[-1] + more for k, (name, more) in parts.items()}
        return with_file[rule] if list(with_file.values()).count(with_file[rule]) == 1 else rule

    @property
    def legend(self) -> list[str]:
        """The sentences below the table."""
        notes = self._confirmation(), self._stars(), self._agreement(), self._caveats()
        return [*chain(self._key(), self.limits(), *notes)]

    def _key(self) -> Iterator[str]:
        if any(cell.engine == ONE_ELECTION for cell in self.cells):
            yield "Each verdict is about this one election."
            return
        verdicts = {cell.verdict for cell in self.cells}
        yield from (line for verdict, line in _KEYS.items() if verdict in verdicts)
        if any(cell.witness and not cell.minimal for cell in self.cells):
            yield "~: that counterexample is not certified smallest."

    def limits(self) -> Iterator[str]:
        """Yield a sentence for each restriction that the user put on the searches."""
        if limits := self.cells[0].domain.limits():
            yield f"Limited to: {', '.join(limits)}."
        if self.cells[0].tie_proof:
            yield "Only counterexamples that survive every tie-break order count."

    def _confirmation(self) -> Iterator[str]:
        """Yield one line for all cells that the second prover confirmed, or say that it was off."""
        states = [cell.confirmation for cell in self.cells if cell.confirmation]
        if states and all(state.status == "off" for state in states):
            yield confirmation(next(cell for cell in self.cells if cell.confirmation))
        elif counts := Counter(
            cell.confirmed_parties for cell in self.cells if _is_confirmed(cell)
        ):
            parts = (
                f"{plural(cells, 'cell')} for up to {plural(parties, 'party')}"
                for parties, cells in sorted(counts.items(), key=lambda each: -(each[0] or 0))
            )
            yield f"The second prover confirmed {', '.join(parts)}."

    def _stars(self) -> Iterator[str]:
        """Explain the stars of Table 1, and check the characterisations that they stand for."""
        starred = {cell.rule for cell in self.cells if published(cell).endswith("*")}
        if starred and any(cell.stopped == "interrupted" for cell in self.cells):
            yield "*: the paper's characterisations, not checked in this run."
        elif starred:
            for rule, axioms, verdict, scope, _ in _characterisations():
                if rule in starred:
                    outcome = "Confirmed" if verdict == "forced" else f"Found {verdict}"
                    claim = f"{' and '.join(axioms)} characterise {rule}"
                    yield f"*: the paper says that {claim}. {outcome} for {scope}."
            yield "*: axiomatics audit characterises checks larger elections."

    def _agreement(self) -> Iterator[str]:
        compared = [agrees(cell) for cell in self.cells if published(cell)]
        if compared:
            parts = [f"{compared.count(True)} of {plural(len(compared), 'cell')} in agreement"]
            if False in compared:
                parts.append(f"{compared.count(False)} in contradiction (!)")
            if None in compared:
                parts.append(f"{compared.count(None)} not settled by this run")
            yield f"Beside the paper: {', '.join(parts)}."
        if any(cell.witness and cell.witness.saving_order for cell in self.contradictions):
            yield "A smallest witness may lean on a tie. --tie-proof asks for one that does not."

    @cached_property
    def detailed(self) -> list[Result]:
        """The cells to print in full. One that contradicts the paper gets a tie-proof witness."""
        return [prefer_tie_proof(cell) if contradicts(cell) else cell for cell in self.cells]

    @property
    def contradictions(self) -> list[Result]:
        """The cells that contradict the paper."""
        return list(filter(contradicts, self.detailed))

    def _caveats(self) -> Iterator[str]:
        """Yield each caveat once for each rule, with the axioms that it applies to."""
        axioms: dict[tuple[str, str], list[str]] = {}
        for cell in self.cells:
            state = cell.confirmation
            is_covered = not state or state.status == "off" or _is_confirmed(cell)
            for caveat in [*cell.caveats, *[confirmation(cell)] * (not is_covered)]:
                axioms.setdefault((cell.rule, caveat), []).append(cell.axiom)
        for (rule, text), names in axioms.items():
            listed = ", ".join(names) if len(names) < 4 else plural(len(names), "axiom")
            yield f"{self.heading(rule)} ({listed}): {text}"


def _is_confirmed(cell: Result) -> bool:
    state = cell.confirmation
    return bool(state and state.status == "finished" and state.parties)


@cache
def _characterisations() -> "list[Characterisation]":
    from axiomatics.paper.characterisations import check_characterisations

    return check_characterisations()
