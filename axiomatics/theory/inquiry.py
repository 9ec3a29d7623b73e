"""What the questions share: the axioms, the search for a rule, and the second check of it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Selector
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.errors import InputError, PluginError, keeping
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.rules import load_rule
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock, TimeUp
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise
from axiomatics.theory.answer import Answer, Verdict
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.budget import GiveUp
from axiomatics.theory.confined import Confined, Outside, confine
from axiomatics.theory.proof import Prover
from axiomatics.theory.rule_space import RuleSpace
from axiomatics.theory.table_rule import TableRule


@dataclass
class Inquiry:
    axioms: Sequence[Confined]
    bounds: Bounds
    timeout: float | None
    conclusions: Sequence[Confined] = ()
    asked: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.timeout is not None and not self.timeout > 0:
            raise InputError(f"a time-out is a positive number of seconds, not {self.timeout}")
        self.clock = Clock(self.timeout)

    @property
    def axiom_names(self) -> str:
        *most, last = [axiom.name for axiom in self.axioms] or ["feasibility"]
        return f"{', '.join(most)} and {last}" if most else last

    def run(self, decide: Callable[[], Answer], *code: object) -> Answer:
        """On a worker. `code` is what `decide` runs beside the axioms."""
        if excess := self.bounds.excess([*self.axioms, *self.conclusions]):
            raise InputError(f"{excess}. Lower the bounds, or allow fewer kinds of ballot.")
        code = (*code, *self.axioms, *self.conclusions)
        ending = supervise(Job(partial(self._decided, decide), code, self.timeout))
        so_far: Answer | None = ending.reports[-1] if ending.reports else None
        if ending.halt == "timeout":
            return so_far or self._out_of_time()
        if ending.halt == "lost":
            return so_far or self._undecided(f"the worker {ending.cause}")
        with keeping(lambda: so_far if ending.halt else None):
            answer: Answer = ending.value()
        return answer

    def _decided(self, decide: Callable[[], Answer]) -> Answer:
        try:
            return decide()
        except TimeUp:
            return self._out_of_time()
        except GiveUp as error:
            return self._undecided(str(error))

    def _out_of_time(self) -> Answer:
        return self._undecided(f"the time ran out after {self.timeout:g} s")

    def _undecided(self, reason: str) -> Answer:
        return self.answer("undecided", f"{reason}. The bounds were {self.bounds}.")

    def answer(
        self, verdict: Verdict, summary: str, notes: Iterable[str] = (), **evidence: Any
    ) -> Answer:
        if verdict not in ("impossible", "vacuous", "undecided"):
            notes = [*notes, *self._left_out()]
        names = tuple(axiom.name for axiom in self.axioms)
        return Answer(
            verdict, summary, names, self.bounds, self.asked, notes=tuple(notes), **evidence
        )

    def _left_out(self) -> Iterator[str]:
        for axiom in (*self.axioms, *self.conclusions):
            if axiom.strayed:
                yield (
                    f"Some instances of {axiom.name} ask about elections outside the bounds. "
                    "They were left out."
                )

    def first_guess(self) -> Selector:
        """The familiar rule that breaks the axioms least on small elections.

        The solver starts from it, which saves work and keeps the table that it finds sensible.
        """
        parties, voters = min(self.bounds.max_parties, 3), min(self.bounds.max_voters, 2)
        small = Bounds(parties, voters, self.bounds.domain)
        # Fresh copies, because leaving these small bounds is nothing to report.
        cases = [(each, case) for each in map(confine, self.axioms) for case in small.cases(each)]

        def faults(rule: Selector) -> int:
            table = looking_up({each: rule(*each) for each in small.elections()})
            return sum(bool(self.finding(table, axiom, [case])) for axiom, case in cases)

        rules: list[Selector] = [*map(load_rule, ("do", "gp", "stv")), lambda *_: frozenset()]
        return min(rules, key=faults)

    def satisfy(self, space: RuleSpace) -> bool:
        """Require the axioms everywhere, small elections first so that a conflict is small too."""
        for level in space.rule.bounds.levels():
            for axiom in self.axioms:
                space.require(axiom, space.rule.bounds.cases(axiom, level))
            if not space.solve():
                return False
        return True

    def refutation(self, space: RuleSpace, verdict: Verdict) -> Answer:
        """The answer once the solver has found that no rule has the axioms."""
        bounds = space.rule.bounds
        proofs = Prover(self.axioms, space.conflict(), bounds, self.clock).proofs()
        proof = next(proofs, None)
        if proof is None:
            raise self.unrepeatable("the solver's contradiction")
        summary = f"no rule satisfies {self.axiom_names} on all elections of {bounds}."
        with suppress(TimeUp):
            for smaller in chain([proof], proofs):
                proof = smaller
                channel.report(self.answer(verdict, summary, proof=proof))
        return self.answer(verdict, summary, proof=proof)

    def checked_table(self, space: RuleSpace) -> TableRule:
        """The solver's guess, once the plain axioms have found no fault in it."""
        bounds = space.rule.bounds
        outcomes = {election: space.guess(*election) for election in bounds.elections()}
        rule = looking_up(outcomes)
        if not all(profile.is_feasible(each, tau) for (profile, tau), each in outcomes.items()):
            raise self.unrepeatable("the solver's rule")
        for axiom in self.axioms:
            if self.finding(rule, axiom, bounds.cases(axiom)):
                raise self.unrepeatable("the solver's rule")
        return TableRule(bounds, outcomes)

    def finding(self, rule: Selector, axiom: Axiom, cases: Iterable[Case]) -> Finding | None:
        examiner = Examiner(rule, axiom, self.bounds.domain, self.clock.tick, premise_met=True)
        return next((found for case in cases for found in examiner.findings(case)), None)

    def unrepeatable(self, what: str) -> PluginError:
        names = ", ".join(axiom.name for axiom in (*self.axioms, *self.conclusions))
        return PluginError(
            f"{what} failed its second check, so there is no verdict. "
            f"Does one of the axioms ({names}) keep state, or draw at random?"
        )


def looking_up(outcomes: Mapping[Election, Outcome]) -> Selector:
    def rule(profile: Profile, tau: Votes) -> Outcome:
        outcome = outcomes.get(Election(profile, tau)) if profile.parties else frozenset()
        if outcome is None:
            raise Outside
        return outcome

    return rule
