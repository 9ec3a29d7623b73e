"""What the questions share: the axioms, the search for a rule, and the second check of it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from axiomatics.axioms import Axiom, Selector
from axiomatics.axioms.case import Case
from axiomatics.axioms.instances import Examiner, Finding
from axiomatics.errors import InputError, PluginError
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.theory.answer import Answer, Verdict
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.budget import Clock, GiveUp
from axiomatics.theory.confined import Confined, Outside
from axiomatics.theory.proof import Prover
from axiomatics.theory.rule_space import RuleSpace
from axiomatics.theory.table_rule import TableRule


@dataclass
class Inquiry:
    axioms: Sequence[Confined]
    bounds: Bounds
    clock: Clock
    conclusions: Sequence[Confined] = ()
    asked: Mapping[str, Any] = field(default_factory=dict)

    @property
    def axiom_names(self) -> str:
        *most, last = [axiom.name for axiom in self.axioms] or ["feasibility"]
        return f"{', '.join(most)} and {last}" if most else last

    def run(self, decide: Callable[[], Answer]) -> Answer:
        if excess := self.bounds.excess([*self.axioms, *self.conclusions]):
            raise InputError(f"{excess}. Lower the bounds, or allow fewer kinds of ballot.")
        try:
            return decide()
        except GiveUp as reason:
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
            if axiom.strayed.is_set():
                yield (
                    f"Some instances of {axiom.name} ask about elections outside the bounds. "
                    "They were left out."
                )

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
        with suppress(GiveUp):
            for smaller in proofs:
                proof = smaller
        summary = f"no rule satisfies {self.axiom_names}, even on elections of {bounds}."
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
