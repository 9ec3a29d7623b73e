"""The search for all minimal sets of axioms that no rule has."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from axiomatics.axioms.clones import clones_all_universes
from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.errors import InputError, PluginError
from axiomatics.files import read_json, write_file
from axiomatics.model import Election
from axiomatics.runs import fingerprint
from axiomatics.synthesis.lattice import AxiomSet, largest_without, strongest
from axiomatics.synthesis.workers import Workers
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.confined import confine
from axiomatics.theory.conflict import minimal_conflict
from axiomatics.theory.derivation import smallest_proof
from axiomatics.theory.guided.attempt import Attempt, run_attempt
from axiomatics.theory.proof import Proof
from axiomatics.theory.saved import read_elections
from axiomatics.theory.table_rule import election_json

BOUNDS = Bounds(4, 12)
_TWO_PARTIES, _THREE_PARTIES = Bounds(2, BOUNDS.max_voters), Bounds(3, BOUNDS.max_voters)
SHORT_ATTEMPTS = (
    Attempt("climb", _TWO_PARTIES, 20_000),
    Attempt("climb", _THREE_PARTIES, 40_000),
    Attempt("climb", _THREE_PARTIES, 150_000, "long"),
    Attempt("climb", _THREE_PARTIES, 150_000, "short"),
)
LONG_ATTEMPTS = (
    Attempt("list", Bounds(3, 3)),
    Attempt("climb", _THREE_PARTIES, 600_000),
    Attempt("climb", _THREE_PARTIES, 2_400_000, "long"),
    Attempt("climb", BOUNDS, 300_000),
    Attempt("dive", BOUNDS, 300_000),
)

Method = Attempt | tuple[Election, ...]
"""An attempt of the guided search, or the elections of a proof, to be tried with other axioms."""
Found = tuple[AxiomSet, tuple[Election, ...]]


def searchable(axioms: Iterable[Axiom]) -> list[Axiom]:
    """Leave out the axiom that needs tie-break orders, which an unknown rule does not have."""
    return [axiom for axiom in axioms if axiom.predicate is not clones_all_universes]


class ConflictSearch:
    """The conflicts found so far, each with its proof. None of them contains another."""

    def __init__(self, workers: Workers, with_rule: Callable[[], Iterable[AxiomSet]]) -> None:
        """`with_rule` returns the sets of axioms for which a rule is known so far."""
        self._workers, self._with_rule = workers, with_rule
        self._axioms = searchable(workers.axioms)
        self.proofs: dict[AxiomSet, Proof] = {}

    def largest_open(self) -> list[AxiomSet]:
        free = largest_without(self.proofs, [axiom.name for axiom in self._axioms])
        kept = [frozenset[str](), *self._with_rule()]
        return [each for each in free if not any(map(each.issubset, kept))]

    def search(self, method: Method, sets: Callable[[], Iterable[AxiomSet]]) -> None:
        """Try the method on the `sets` that are open at the time, until it finds no conflict."""
        passed: list[AxiomSet] = [frozenset()]
        while pending := [each for each in sets() if not any(map(each.issubset, passed))]:
            found = dict(self._tried(method, pending))
            for position, names in enumerate(pending):
                if not (conflict := found[position]):
                    passed.append(names)
                elif not any(known <= conflict[0] for known in self.proofs):
                    self._prove(*conflict)
                    if isinstance(method, Attempt):
                        # The same elections often refute the axioms' stronger and weaker forms.
                        self.search(conflict[1], self.largest_open)

    def _tried(
        self, method: Method, sets: Sequence[AxiomSet]
    ) -> Iterator[tuple[int, Found | None]]:
        """Yield what the method finds for each set, from the folder of `--resume` if it can."""
        is_guided = isinstance(method, Attempt)
        asked = [self._named(strongest(each) if is_guided else each) for each in sets]
        files, missing = [self._file(method, axioms) for axioms in asked], []
        for position, file in enumerate(files):
            try:
                yield position, _stored(file, sets[position])
            except (InputError, LookupError, TypeError):
                missing.append(position)
        doing = f"seeking conflicts among {method if is_guided else 'the elections of a proof'}"
        works = [partial(_conflict, method, asked[position]) for position in missing]
        for index, found in self._workers.run(doing, works) if works else ():
            if file := files[missing[index]]:
                stored = found and [sorted(found[0]), list(map(election_json, found[1]))]
                write_file(file, json.dumps(stored))
            yield missing[index], found

    def _file(self, method: Method, axioms: Sequence[Axiom]) -> Path | None:
        if not self._workers.resume:
            return None
        code = fingerprint.of_code({f"axiom {each.name}": each.predicate for each in axioms})
        name = code and fingerprint.digest(code, repr(method))[:40]
        return self._workers.resume / f"conflict-{name}.json" if name else None

    def _prove(self, names: AxiomSet, elections: Sequence[Election]) -> None:
        work = partial(smallest_proof, self._named(names), elections)
        if not (proof := self._workers.answer("deriving a proof", work)):
            raise PluginError(
                f"the conflict of {', '.join(sorted(names))} failed its second check. "
                "Does one of these axioms keep state, or draw at random?"
            )
        used = proof.axioms
        self.proofs = {each: p for each, p in self.proofs.items() if not used < each} | {
            used: proof
        }

    def _named(self, names: AxiomSet) -> list[Axiom]:
        return [axiom for axiom in self._axioms if axiom.name in names]


def _conflict(method: Method, axioms: Sequence[Axiom]) -> Found | None:
    if isinstance(method, Attempt):
        conflict = run_attempt(method, axioms, Clock()).conflict
    else:
        conflict = minimal_conflict([*map(confine, axioms)], method, BOUNDS, Clock())
    if not conflict:
        return None
    return frozenset(axioms[each].name for each in conflict.axioms), tuple(conflict.elections)


def _stored(file: Path | None, asked: AxiomSet) -> Found | None:
    """Return what an earlier run found. Raise if there is no such file, or if it is damaged."""
    if not file:
        raise LookupError
    if (stored := read_json(file)) is None:
        return None
    if not asked.issuperset(stored[0]):
        raise LookupError
    return frozenset(stored[0]), read_elections(stored[1])
