"""Rules against axioms, beside the paper's Table 1: what every format of the table shows."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
from typing import TYPE_CHECKING

from axiomatics.engines.result import ONE_ELECTION, Result
from axiomatics.model.notation import plural
from axiomatics.paper import table as paper
from axiomatics.paper.cells import Table, published, without_ties
from axiomatics.plugins import canonical
from axiomatics.report.cells.verdict import confirmation
from axiomatics.rules import rule_names

if TYPE_CHECKING:
    from axiomatics.paper.characterisations import Characterisation

SIGNS = {"holds": "✓", "violated": "✗", "undecided": "?"}


def extent(cell: Result) -> str:
    """Parties and voters: of the witness, or else of what was covered."""
    if cell.engine == ONE_ELECTION:
        return ""
    if cell.witness:
        return (
            f"{cell.witness.size.parties},{cell.witness.size.voters}{'' if cell.minimal else '~'}"
        )
    if cell.any_parties:
        return "∞,∞"
    parties, voters = cell.scope
    return f"{parties},{'∞' if voters is None else voters}" if parties else ""


def contradicts(cell: Result) -> bool:
    return paper.agrees(cell) is False


class Layout:
    def __init__(self, table: Table) -> None:
        self.cells = table.cells
        self.rules = list(dict.fromkeys(cell.rule for cell in table))
        self.rows: dict[str, list[Result]] = {}
        for cell in table:
            self.rows.setdefault(cell.axiom, []).append(cell)
        self.compared = [
            rule for rule in self.rules if any(published(c) for c in table if c.rule == rule)
        ]
        """The rules that get a column for the paper's mark."""

    def heading(self, rule: str) -> str:
        """Without its file, unless it could then be taken for another rule."""
        short = {each: each.rpartition(":")[2] for each in self.rules}
        is_namesake = short[rule] != rule and canonical(short[rule]) in rule_names()
        if not is_namesake and list(short.values()).count(short[rule]) == 1:
            return short[rule]
        with_file = {each: re.split(r"[/\\]", each)[-1] for each in self.rules}
        return with_file[rule] if list(with_file.values()).count(with_file[rule]) == 1 else rule

    @cached_property
    def legend(self) -> list[str]:
        verdicts = {cell.verdict for cell in self.cells}
        is_election = any(cell.engine == ONE_ELECTION for cell in self.cells)
        lines = ["Each verdict is about this one election."] if is_election else []
        if not is_election:
            keys = {
                "holds": "✓ m,n: holds for up to m parties and n voters (∞: any number).",
                "violated": "✗ m,n: the smallest counterexample has m parties and n voters.",
                "undecided": "? m,n: undecided, with no counterexample up to that size.",
            }
            lines += [line for verdict, line in keys.items() if verdict in verdicts]
            if any(cell.witness and not cell.minimal for cell in self.cells):
                lines.append("~: that counterexample is not certified smallest.")
        if limits := self.cells[0].domain.limits():
            lines.append(f"Limited to: {', '.join(limits)}.")
        if self.cells[0].tie_proof:
            lines.append("Only counterexamples that survive every tie-break order count.")
        return [*lines, *self._confirmation(), *self._stars(), *self._agreement()]

    def _confirmation(self) -> Iterator[str]:
        """One line for the cells that the second prover confirmed. `remarks` has the others."""
        states = [cell.confirmation for cell in self.cells if cell.confirmation]
        if states and all(state.status == "off" for state in states):
            yield confirmation(next(cell for cell in self.cells if cell.confirmation))
        elif reach := Counter(cell.confirmed_parties for cell in self.cells if _is_confirmed(cell)):
            said = (
                f"{plural(cells, 'cell')} for up to {plural(parties, 'party')}"
                for parties, cells in sorted(reach.items(), key=lambda each: -(each[0] or 0))
            )
            yield f"The second prover confirmed {', '.join(said)}."

    def _stars(self) -> Iterator[str]:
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
        compared = [paper.agrees(cell) for cell in self.cells if published(cell)]
        if compared:
            said = [f"{compared.count(True)} of {plural(len(compared), 'cell')} in agreement"]
            if False in compared:
                said.append(f"{compared.count(False)} in contradiction (!)")
            if None in compared:
                said.append(f"{compared.count(None)} not settled by this run")
            yield f"Beside the paper: {', '.join(said)}."
        if any(cell.witness and cell.witness.saving_order for cell in self.findings):
            yield "A smallest witness may lean on a tie. --tie-proof asks for one that does not."

    @cached_property
    def told(self) -> list[Result]:
        """The cells as they are told below the table: no tie should excuse a contradiction."""
        return [without_ties(cell) if contradicts(cell) else cell for cell in self.cells]

    @property
    def findings(self) -> list[Result]:
        """The cells that contradict the paper."""
        return list(filter(contradicts, self.told))

    @property
    def remarks(self) -> list[str]:
        """What else a reader must know, once for all the cells of a rule that it applies to."""
        axioms: dict[tuple[str, str], list[str]] = {}
        for cell in self.cells:
            state = cell.confirmation
            is_told = not state or state.status == "off" or _is_confirmed(cell)
            for caveat in [*cell.caveats, *[confirmation(cell)] * (not is_told)]:
                axioms.setdefault((cell.rule, caveat), []).append(cell.axiom)
        return [
            f"{self.heading(rule)} ({_few(names)}): {text}"
            for (rule, text), names in axioms.items()
        ]


def _is_confirmed(cell: Result) -> bool:
    state = cell.confirmation
    return bool(state and state.status == "finished" and state.parties)


def _few(axioms: list[str]) -> str:
    return ", ".join(axioms) if len(axioms) < 4 else plural(len(axioms), "axiom")


@cache
def _characterisations() -> "list[Characterisation]":
    from axiomatics.paper.characterisations import check_characterisations

    return check_characterisations()
