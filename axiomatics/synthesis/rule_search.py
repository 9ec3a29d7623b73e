"""Counterexample-guided synthesis: the sieve proposes rules, and the prover has the last word."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

from axiomatics.engines.asking import Options, ask
from axiomatics.engines.result import Result
from axiomatics.model import Election
from axiomatics.synthesis.candidates import WrittenRule, candidates
from axiomatics.synthesis.grammar import NOBODY
from axiomatics.synthesis.lattice import AxiomSet
from axiomatics.synthesis.sieve import Sieve
from axiomatics.synthesis.workers import Workers

Cell = tuple[int, str]
"""A candidate, by its position, and the name of an axiom."""

_QUICKLY = Options(max_parties=3, confirm=0)
_AXIOMS_AT_ONCE = 2
_MOST_NEAREST = 3


class CheckedRule(NamedTuple):
    """A rule, with the results of the prover for some axioms."""

    rule: WrittenRule
    cells: tuple[Result, ...]
    selects_nobody: bool = False
    is_built_in: bool = False

    @property
    def axioms(self) -> tuple[str, ...]:
        return tuple(cell.axiom for cell in self.cells)


class RuleSearch:
    """The search for rules with the workers' axioms. It keeps what it has proved if time ends."""

    def __init__(self, workers: Workers, seconds_a_proof: float | None) -> None:
        """Each proof has its own time-out, so that a hard rule leaves time for the others."""
        self.workers, self._sieve = workers, Sieve(workers.axioms)
        self._options = Options(engine="z3", timeout=seconds_a_proof)
        self._results: dict[Cell, Result] = {}
        """The results of the full searches, and of the quick ones that did not hold."""
        self._passed_quick: set[Cell] = set()
        self._written = cache(lambda number: candidates()[number].written())

    def search(self, fewest: int, hard_elections: Iterable[Election] = ()) -> None:
        """Prove a rule for each maximal set of at least `fewest` axioms that some candidate has."""
        self._sieve.hard_elections += hard_elections
        while cells := [each for each in self._sifted(fewest) if each not in self._sieve.proved]:
            # Most false survivors fail with few parties, where a search takes a second or two.
            untried = [each for each in cells if each not in self._passed_quick]
            self._prove_in_turn(untried, quickly=True)
            if self._passed_quick.issuperset(cells):
                self._prove_in_turn(cells, quickly=False)

    def proved_sets(self) -> dict[AxiomSet, int]:
        """Return each set of axioms that is proved of a candidate, with the first such one."""
        proved: dict[AxiomSet, int] = {}
        for number in sorted({number for number, _ in self._sieve.proved}):
            names = frozenset(name for each, name in self._sieve.proved if each == number)
            proved.setdefault(names, number)
        return proved

    def rules(self) -> list[CheckedRule]:
        """Return the first rule for each maximal set of axioms that is proved of one rule."""
        proved = self.proved_sets()
        return [
            self._checked(number, names)
            for names, number in proved.items()
            if not any(names < others for others in proved)
        ]

    def nearest(self) -> list[CheckedRule]:
        """Return the rules that pass the most axioms, each with its results for the others."""
        for fewest in reversed(range(len(self._sieve.axioms))):
            if self._sifted(max(fewest, 1)):
                break
        everything = frozenset(self._sieve.axioms)
        survivors = self._sieve.survivors or {frozenset(): 0}
        nearest = [(n, everything - kept) for kept, n in survivors.items()][:_MOST_NEAREST]
        missed = [(number, name) for number, names in nearest for name in self._in_order(names)]
        self._prove([each for each in missed if each not in self._results], quickly=False)
        return [self._checked(number, names) for number, names in nearest]

    def undecided(self) -> list[CheckedRule]:
        """Return the rules on which the prover came to no verdict, each with that result."""
        unproved = self._sieve.unproved.items()
        return [self._checked(number, [name]) for name, numbers in unproved for number in numbers]

    def _sifted(self, fewest: int) -> list[Cell]:
        doing = f"sifting {len(candidates()):,} rules"
        self._sieve = self.workers.answer(doing, partial(self._sieve.sift, fewest))
        survivors = self._sieve.survivors.items()
        return [(number, name) for kept, number in survivors for name in self._in_order(kept)]

    def _prove_in_turn(self, cells: Sequence[Cell], *, quickly: bool) -> None:
        """Prove a few axioms of each rule at a time, and leave a rule at its first failure."""
        while cells:
            failures = Counter(each.axiom for each in self._results.values() if each.witness)
            by_rule: dict[int, list[Cell]] = defaultdict(list)
            for cell in sorted(cells, key=lambda cell: -failures[cell[1]]):
                by_rule[cell[0]].append(cell)
            at_once = 1 if len(by_rule) > 1 else _AXIOMS_AT_ONCE
            turn = [cell for own in by_rule.values() for cell in own[:at_once]]
            self._prove(turn, quickly=quickly)
            failed = {number for number, name in turn if name in self._sieve.dropped[number]}
            cells = [each for each in cells if each not in turn and each[0] not in failed]

    def _prove(self, cells: Sequence[Cell], *, quickly: bool) -> None:
        axioms = {each.name: each for each in self.workers.axioms}
        options = self._options | _QUICKLY if quickly else self._options
        questions = [ask(self._written(n), axioms[name], **options) for n, name in cells]
        for cell, result in zip(cells, self.workers.results(questions), strict=True):
            if quickly and result.verdict == "holds":
                self._passed_quick.add(cell)
            else:
                self._record(cell, result)
            if result.witness and not quickly:
                self._sieve.rarely_failing.add(result.axiom)

    def _record(self, cell: Cell, result: Result) -> None:
        (number, name), sieve = cell, self._sieve
        self._results[cell] = result
        if _is_proof(result):
            sieve.proved.add(cell)
            return
        sieve.dropped[number].add(name)
        if result.witness:
            sieve.counterexamples[name].insert(0, (result.witness.case, result.witness.choices))
        else:
            sieve.unproved[name].append(number)

    def _checked(self, number: int, names: Iterable[str]) -> CheckedRule:
        cells = tuple(self._results[number, name] for name in self._in_order(names))
        steps, file = candidates()[number]
        return CheckedRule(self._written(number), cells, steps == (NOBODY,), file is not None)

    def _in_order(self, names: Iterable[str]) -> list[str]:
        return sorted(names, key=list(self._sieve.axioms).index)


def _is_proof(result: Result) -> bool:
    """Return whether the axiom holds, and the second prover has finished without a fault."""
    is_confirmed = bool(result.confirmation and result.confirmation.status == "finished")
    return result.verdict == "holds" and is_confirmed and not result.fails_with_more_parties
