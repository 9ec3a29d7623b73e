"""The proof of one obligation, with lemmas about loops that are first proved by induction."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from axiomatics.clock import Clock
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.obligations import Obligation, Obligations
from axiomatics.prover.general.queries import QueryBuilder, applications
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Symbol, Term
from axiomatics.prover.logic.solver import Session
from axiomatics.prover.refusals import SolverGaveUp, Unsupported

Moment = tuple[Loop, Term]
"""A loop, and a term for the number of rounds that it has completed."""
SMALL_EFFORT = 150_000
LARGE_EFFORT = 1_200_000
_EFFORT_PER_CHARACTER = 20
"""Writing a query is charged too, so that many easy queries cannot take long either."""
_BOTH_METHODS: list[dict[str, bool]] = [{}]
_EACH_METHOD = [{"mbqi": False}, {"ematching": False}]
"""z3 has two methods to instantiate quantifiers. On a hard query they hinder each other."""
_MOST_MOMENTS = 12
_MANY_PARTIES = 5
"""This is the first number of parties that the bounded prover does not cover by default."""


class ProofStep(NamedTuple):
    """A query that z3 has refuted, and the lemmas that it needed."""

    about: str
    script: str
    uses: tuple["Lemma", ...]


@dataclass(eq=False)
class Lemma:
    """A loop invariant: `holds(i)` is true after i rounds, for each i up to the loop's end.

    If it relates two loops, `when(i)` is the matching round of the loop `other`.
    """

    statement: str
    loop: Loop
    holds: Callable[[Term], Term]
    other: Loop | None = None
    when: Symbol | None = None
    steps: list[ProofStep] = field(default_factory=list)


@dataclass
class Budget:
    """The effort that is left for a proof, in z3's units, which are the same on every machine."""

    left: int
    clock: Clock

    def refutes(self, script: str, assumed: Sequence[str], most: int) -> list[str] | None:
        """Return the script's unsat core, or None if z3 does not refute it with this effort."""
        for options in _BOTH_METHODS if most <= SMALL_EFFORT else _EACH_METHOD:
            if self.left <= 0:
                raise Unsupported("it took all the effort that it may")
            session = Session(self.clock, {"rlimit": min(most, self.left), **options}, apart=True)
            session.send(script)
            try:
                needed = None if session.is_satisfiable(assumed) else session.blamed()
            except SolverGaveUp:
                needed = None
            self.left -= session.effort + len(script) * _EFFORT_PER_CHARACTER
            if needed is not None:
                return needed
        return None


class Derivation:
    """The lemmas proved so far for one obligation, and the queries that use them."""

    def __init__(self, obligations: Obligations, obligation: Obligation, effort: Budget) -> None:
        self.obligation, self.lemmas = obligation, list[Lemma]()
        self._obligations, self.effort, self._run = obligations, effort, obligations.interpreter
        self.loops = self._loops_in([obligation.failure])
        parts = obligation.failure[1:] if obligation.failure[0] == "and" else [obligation.failure]
        self._given = [each for each in (*obligations.given, *parts) if not self._loops_in([each])]
        """Lemmas may assume every part of the failure that does not mention a loop."""
        self._goal = [each for each in (*obligations.given, *parts) if each not in self._given]
        found = [use for use, _ in applications(obligation.failure) if use[0] in self._run.named]
        picked = [each() for each in obligation.picks if not each.inputs]
        self.parties = list(dict.fromkeys([*picked, *found]))
        self.sets = [each for each in obligation.picks if each.inputs]
        subterms = (each for fact in self._given for each in t.subterms(fact))
        self.clones = list(dict.fromkeys(each[2:] for each in subterms if each[0] == "clones"))

    def _loops_in(self, terms: Iterable[Term]) -> list[Loop]:
        """Return the loops that these terms depend on, directly or through definitions."""
        found: set[Symbol] = set()
        waiting, run = list(terms), self._run
        for term in waiting:
            new = t.symbols(term) - found
            found |= new
            waiting += [run.definitions[each].fact for each in new if each in run.definitions]
            for loop in run.loops:
                if not new.isdisjoint(loop.symbols):
                    waiting += [loop.reached, loop.start, loop.goes_on, loop.stops]
        return [loop for loop in run.loops if not found.isdisjoint(loop.symbols)]

    def conclusion(self, effort: int) -> ProofStep | None:
        """Try to refute the failure with the lemmas so far."""
        return self._refuted(self.obligation.statement, self._goal, (), effort)

    def is_contradictory(self, effort: int) -> bool:
        """Return whether z3 finds that the assumptions rule out all elections with many parties.

        A proof from such assumptions would show nothing. False means only that z3 found no
        contradiction within the effort.
        """
        # The lemmas rest on parts of the failure, so those count as assumptions too.
        given = self._given if self.lemmas else self._obligations.given
        # Mentioning the failure brings in the facts about its symbols, without asserting it.
        mention = t.equality(t.constant("fails", "Bool"), self.obligation.failure)
        pairs = combinations([t.constant("party") for _ in range(_MANY_PARTIES)], 2)
        are_many = t.conjunction(*(t.different(*pair) for pair in pairs))
        first_rounds = [(loop, t.ZERO) for loop in self.loops]
        return bool(self._refuted("", [mention, are_many], first_rounds, effort, given))

    def follows(
        self, about: str, statement: Term, moments: Sequence[Moment], effort: int, *loops: Loop
    ) -> ProofStep | None:
        """Try to prove a statement, assuming that these loops are reached."""
        negated = [*(each.reached for each in loops), t.negation(statement)]
        return self._refuted(about, negated, moments, effort)

    def makes_progress(self, loop: Loop, effort: int) -> ProofStep | None:
        """Try to prove that a loop ends, because one set grows, or shrinks, in every round."""
        after = t.plus(loop.round, t.ONE)
        for name in loop.sets:
            for few, many in ((after, loop.round), (loop.round, after)):
                few_, many_ = loop.at(name, few), loop.at(name, many)
                moves = t.conjunction(t.within(few_, many_), t.negation(t.within(many_, few_)))
                query = QueryBuilder(self._run.definitions, (), ())
                script, _ = t.smtlib(query.formulas([loop.goes_on, t.negation(moves)]))
                if self.effort.refutes(script, (), effort) is not None:
                    how = "takes a party out of" if few is after else "puts a party into"
                    about = f"The loop at {loop.location} ends: each round {how} {name}."
                    return ProofStep(about, script, ())
        return None

    def _refuted(
        self,
        about: str,
        statements: list[Term],
        moments: Sequence[Moment],
        effort: int,
        given: list[Term] | None = None,
    ) -> ProofStep | None:
        given = self._given if given is None else given
        marks = {lemma: t.Symbol("lemma", "Bool") for lemma in self.lemmas}
        facts = list(self._unfolded(statements, moments, marks))
        query = QueryBuilder(self._run.definitions, self._obligations.premises, self.parties)
        script, names = t.smtlib(query.formulas([*given, *statements, *facts]))
        assumed = {names[mark]: lemma for lemma, mark in marks.items() if mark in names}
        if (needed := self.effort.refutes(script, list(assumed), effort)) is None:
            return None
        used = [name for name in assumed if name in needed]
        script += "".join(f"\n(assert {name})" for name in used)
        return ProofStep(about, script, tuple(assumed[name] for name in used))

    def _unfolded(
        self, statements: list[Term], moments: Sequence[Moment], marks: dict[Lemma, Symbol]
    ) -> Iterator[Term]:
        """Yield the loops' transitions and lemmas, instantiated at these moments and a few more."""
        loops = self._loops_in([*statements, *(loop.end for loop, _ in moments)])
        wanted = list(dict.fromkeys([*moments, *((loop, loop.end) for loop in loops)]))
        for loop, moment in wanted:
            is_reached = t.conjunction(loop.reached, t.at_most(t.ZERO, moment))
            if moment != loop.end:
                is_inside = t.conjunction(is_reached, t.less(moment, loop.end))
                yield t.implication(is_inside, loop.then(loop.goes_on, moment))
            for lemma in self.lemmas:
                if lemma.loop is not loop or (lemma.other and len(wanted) >= _MOST_MOMENTS):
                    continue
                applies = [marks[lemma](), is_reached, t.at_most(moment, loop.end)]
                yield t.implication(t.conjunction(*applies), lemma.holds(moment))
                if lemma.other and lemma.when:
                    wanted.append((lemma.other, lemma.when(moment)))
        for loop in self._loops_in([*statements, *(loop.end for loop, _ in wanted)]):
            yield t.implication(loop.reached, t.conjunction(loop.start, loop.stops))
