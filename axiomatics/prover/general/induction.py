"""The proof of one obligation, with lemmas about loops that are first proved by induction."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, takewhile
from typing import NamedTuple

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.effort import Budget
from axiomatics.prover.general.obligations import Obligation, Obligations
from axiomatics.prover.general.queries import (
    REACHED,
    SUPPOSED,
    Query,
    QueryBuilder,
    Theory,
    applications,
)
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Symbol, Term

Moment = tuple[Loop, Term]
"""A loop, and a term for the number of rounds that it has completed."""
_MOST_MOMENTS = 12
_MANY_PARTIES = 5
"""This is the first number of parties that the bounded prover does not cover by default."""


class ProofStep(NamedTuple):
    """A query that z3 has refuted, and the lemmas that it needed."""

    about: str
    script: str
    uses: tuple["Lemma", ...]
    statements: Query
    theory: Theory
    """The query is built from these two."""


@dataclass(eq=False)
class Lemma:
    """A loop invariant: `holds(i)` is true after i rounds, for each i up to the loop's end.

    If it relates two loops, `when(i)` is the matching round of the loop `other`.
    """

    loop: Loop
    holds: Callable[[Term], Term]
    other: Loop | None = None
    when: Symbol | None = None
    steps: list[ProofStep] = field(default_factory=list)
    aliases: Mapping[Term, Term] = field(default_factory=dict)
    """The final sets of another loop that it shows to be equal to this loop's."""
    mark: Symbol = field(default_factory=lambda: Symbol("lemma", "Bool"))
    """In a query, the lemma applies only if this is true. So the unsat core says if it was used."""
    invariant: Term | None = None
    """What the induction shows about the arbitrary round, if that is more than `holds` says."""


class Derivation:
    """The lemmas proved so far for one obligation, and the queries that use them."""

    def __init__(self, obligations: Obligations, obligation: Obligation, effort: Budget) -> None:
        self.obligation, self.lemmas = obligation, list[Lemma]()
        self.obligations, self.effort, self._run = obligations, effort, obligations.interpreter
        self.steps: list[ProofStep] = []
        """The step that refutes the failure, once it has been found."""
        self.endings: dict[Loop, ProofStep | None] = {}
        """For each `while` loop, the step that shows that it ends, or None if that is assumed."""
        self.loops = self._loops_in([obligation.failure])
        self.has_several_runs = len({each.run for each in self.loops}) > 1
        parts = obligation.failure[1:] if obligation.failure[0] == "and" else [obligation.failure]
        self.assumptions = list(dict.fromkeys([*obligations.given, *parts]))
        self._given = [each for each in (*obligations.given, *parts) if not self._loops_in([each])]
        """Lemmas may assume every part of the failure that does not mention a loop."""
        self.goal = [each for each in (*obligations.given, *parts) if each not in self._given]
        found = [use for use, _ in applications(obligation.failure) if use[0] in self._run.named]
        picked = [each() for each in obligation.picks if not each.inputs]
        self.parties = list(dict.fromkeys([*picked, *found]))
        self.theory = Theory(self._run.definitions, obligations.premises, self.parties)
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
        return self._refuted("conclusion", [(each, each) for each in self.goal], (), effort)

    def needed(self) -> list[Lemma]:
        """Return the lemmas on which the conclusion rests, in the order of their proofs."""
        found = {lemma for step in self.steps for lemma in step.uses}
        for lemma in reversed(self.lemmas):
            found |= {used for step in lemma.steps for used in step.uses if lemma in found}
        return [lemma for lemma in self.lemmas if lemma in found]

    def is_contradictory(self, effort: int) -> bool:
        """Return whether z3 finds that the assumptions rule out all elections with many parties.

        A proof from such assumptions would show nothing. False means only that z3 found no
        contradiction within the effort.
        """
        # The lemmas rest on parts of the failure, so those count as assumptions too.
        given = self._given if self.lemmas else self.obligations.given
        # Mentioning the failure brings in the facts about its symbols, without asserting it.
        mention = t.equality(t.constant("fails", "Bool"), self.obligation.failure)
        pairs = combinations([t.constant("party") for _ in range(_MANY_PARTIES)], 2)
        are_many = t.conjunction(*(t.different(*pair) for pair in pairs))
        first_rounds = [(loop, t.ZERO) for loop in self.loops]
        # From the first lemma with aliases on, the lemmas may rest on the whole failure.
        lemmas = list(takewhile(lambda lemma: not lemma.aliases, self.lemmas))
        supposed: Query = [(mention, SUPPOSED), (are_many, SUPPOSED)]
        return bool(self._refuted("", supposed, first_rounds, effort, given, lemmas))

    def follows(
        self,
        about: str,
        statement: Term,
        moments: Sequence[Moment],
        effort: int,
        *loops: Loop,
        aliases: Mapping[Term, Term] | None = None,
        assumed: Sequence[Term] = (),
    ) -> ProofStep | None:
        """Try to prove a statement, assuming that these loops are reached and these sets equal."""
        supposed: Query = [(each.reached, REACHED) for each in loops]
        supposed += [*((each, each) for each in assumed), (t.negation(statement), SUPPOSED)]
        return self._refuted(about, supposed, moments, effort, aliases=aliases)

    def makes_progress(self, loop: Loop, effort: int) -> ProofStep | None:
        """Try to prove that a loop ends, because one set grows, or shrinks, in every round."""
        after = t.plus(loop.round, t.ONE)
        for name in loop.sets:
            for few, many in ((after, loop.round), (loop.round, after)):
                few_, many_ = loop.at(name, few), loop.at(name, many)
                moves = t.conjunction(t.within(few_, many_), t.negation(t.within(many_, few_)))
                statements: Query = [(loop.goes_on, loop), (t.negation(moves), SUPPOSED)]
                query = QueryBuilder(theory := Theory(self._run.definitions)).build(statements)
                if found := self.effort.refutes(query, (), effort):
                    about = f"{name} {'shrinks' if few is after else 'grows'} in each round"
                    return ProofStep(about, found[0], (), statements, theory)
        return None

    def _refuted(
        self,
        about: str,
        statements: Query,
        moments: Sequence[Moment],
        effort: int,
        given: list[Term] | None = None,
        lemmas: list[Lemma] | None = None,
        aliases: Mapping[Term, Term] | None = None,
    ) -> ProofStep | None:
        given = self._given if given is None else given
        lemmas = self.lemmas if lemmas is None else lemmas
        facts = list(self._unfolded([each for each, _ in statements], moments, lemmas))
        known = {old: new for lemma in lemmas for old, new in lemma.aliases.items()}
        theory = replace(self.theory, aliases={**known, **(aliases or {})})
        statements = [*((each, each) for each in given), *statements, *facts]
        query = QueryBuilder(theory).build(statements)
        marks, parties = [each.mark for each in lemmas], None if about else _MANY_PARTIES
        if not (found := self.effort.refutes(query, marks, effort, parties)):
            return None
        uses = (each for each in lemmas if each.mark in found[1] or each.aliases)
        return ProofStep(about, found[0], tuple(uses), statements, theory)

    def _unfolded(
        self, statements: list[Term], moments: Sequence[Moment], lemmas: list[Lemma]
    ) -> Iterator[tuple[Term, Loop | Lemma]]:
        """Yield the loops' transitions and lemmas, instantiated at these moments and a few more.

        At a moment such as k + 1, which is the result of a round, only the lemmas are needed.
        """
        loops = self._loops_in([*statements, *(loop.end for loop, _ in moments)])
        wanted = list(dict.fromkeys([*moments, *((loop, loop.end) for loop in loops)]))
        for loop, moment in wanted:
            is_reached = t.conjunction(loop.reached, t.at_most(t.ZERO, moment))
            if moment != loop.end and moment[0] != "+":
                is_inside = t.conjunction(is_reached, t.less(moment, loop.end))
                yield t.implication(is_inside, loop.then(loop.goes_on, moment)), loop
            for lemma in lemmas:
                if lemma.loop is not loop or (lemma.other and len(wanted) >= _MOST_MOMENTS):
                    continue
                applies = [lemma.mark(), is_reached, t.at_most(moment, loop.end)]
                yield t.implication(t.conjunction(*applies), lemma.holds(moment)), lemma
                if lemma.other and lemma.when:
                    wanted.append((lemma.other, lemma.when(moment)))
        for loop in self._loops_in([*statements, *(loop.end for loop, _ in wanted)]):
            yield loop.boundary(loop.stops), loop
