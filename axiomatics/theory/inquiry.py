"""What the questions share: the axioms, the search for a rule, and the second check of it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Selector
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.clock import Clock, DefaultSeconds, TimeUp
from axiomatics.errors import InputError, PluginError, partial_result
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.model.notation import and_list
from axiomatics.rules import load_rule
from axiomatics.supervision import channel
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise
from axiomatics.theory.answer import Answer, Verdict
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.budget import GiveUp
from axiomatics.theory.confined import Confined, Outside, confine
from axiomatics.theory.conflict import Conflict, minimal_conflict
from axiomatics.theory.derivation import ProofSearch
from axiomatics.theory.guided.schedule import with_fewer_axioms
from axiomatics.theory.recheck import Recheck
from axiomatics.theory.rule_space import RuleSpace
from axiomatics.theory.table_rule import TableRule


def ignore(activity: str) -> None:
    """Show no progress."""


@dataclass
class Inquiry:
    """A question about all rules, with its clock."""

    axioms: Sequence[Confined]
    bounds: Bounds
    clock: Clock
    conclusions: Sequence[Confined] = ()
    asked: Mapping[str, Any] = field(default_factory=dict)
    """The rest of the question, as the answer's JSON gives it."""
    progress: Callable[[str], object] = ignore

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the display, which stays with the caller when a worker gets the question."""
        return {**vars(self), "progress": ignore}

    @property
    def axiom_names(self) -> str:
        return and_list([axiom.name for axiom in self.axioms] or ["feasibility"])

    def require_listable(self) -> None:
        if excess := self.bounds.excess([*self.axioms, *self.conclusions]):
            raise InputError(f"{excess}. Lower the bounds, or allow fewer kinds of ballot.")

    def job(self, work: Callable[[], object], *code: object) -> Job:
        """Return a job with the time that is left. `code` is what it runs beside the axioms."""
        left = self.clock.left()
        if left is not None and isinstance(self.clock.seconds, DefaultSeconds):
            left = DefaultSeconds(left + 1)
        return Job(work, (*code, *self.axioms, *self.conclusions), left, self.progress)

    def run(self, decide: Callable[[], Answer], *code: object) -> Answer:
        """Run `decide` on a worker. If it is cut short, return the last answer that it reported."""
        ended = supervise(self.job(partial(self._decided, decide), *code))
        so_far: Answer | None = ended.reports[-1] if ended.reports else None
        if ended.stopped == "timeout":
            return so_far or self.out_of_time()
        if ended.stopped == "lost":
            return so_far or self.undecided(f"the worker {ended.cause}")
        with partial_result(lambda: so_far if ended.stopped else None):
            answer: Answer = ended.value()
        return answer

    def _decided(self, decide: Callable[[], Answer]) -> Answer:
        try:
            return decide()
        except TimeUp:
            return self.out_of_time()
        except GiveUp as error:
            return self.undecided(str(error))

    def out_of_time(self, notes: Iterable[str] = ()) -> Answer:
        return self.undecided(f"the time ran out after {self.clock}", notes)

    def undecided(self, reason: str, notes: Iterable[str] = ()) -> Answer:
        return self.answer("undecided", f"{reason}. The bounds were {self.bounds}.", notes)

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
            if axiom.left_bounds:
                yield (
                    f"Some instances of {axiom.name} ask about elections outside the bounds. "
                    "They were left out."
                )

    def first_guess(self) -> Selector:
        """Return the familiar rule that breaks the axioms least on small elections.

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

    def refutation(self, conflict: Conflict | RuleSpace, verdict: Verdict) -> Answer:
        """Return the answer, with its proof, once a search has found the axioms to conflict."""
        bounds, clock, axioms = self.bounds, self.clock, [*map(confine, self.axioms)]
        if isinstance(conflict, RuleSpace):
            bounds = conflict.rule.bounds
            if not (found := minimal_conflict(axioms, conflict.conflict(), bounds, clock)):
                raise self.unrepeatable("the solver's contradiction")
            conflict = found
        summary = f"no rule satisfies {self.axiom_names} on all elections of {bounds}."
        answer = None
        try:
            for each in with_fewer_axioms(conflict, axioms, bounds, clock):
                used = [axioms[position] for position in each.axioms]
                proof = None
                for proof in ProofSearch(used, each.elections, bounds, clock).proofs():
                    channel.report(answer := self.answer(verdict, summary, proof=proof))
                if proof is None:
                    raise self.unrepeatable("the solver's contradiction")
        except TimeUp:
            if answer is None:
                raise
        assert answer
        return answer

    def rechecked(
        self, answer: Answer, space: RuleSpace, agrees: Callable[[Recheck], bool]
    ) -> Answer:
        """Return a `forced` or `implied` answer once the second check agrees with it."""
        unchecked = (
            "The second check of this answer did not finish, so it rests on the first alone."
        )
        channel.report(so_far := replace(answer, notes=(*answer.notes, unchecked)))
        try:
            if not agrees(Recheck(space.relied_on(), space.rule.bounds, self.clock)):
                raise self.unrepeatable("the solver's answer")
        except (TimeUp, GiveUp):
            return so_far
        return answer

    def checked_table(self, space: RuleSpace) -> TableRule:
        """Return the solver's rule as a table, once the plain axioms have found no fault in it."""
        bounds = space.rule.bounds
        # With a fixed τ, the table lists the other thresholds too if they fit.
        is_whole = not replace(bounds, tau=None).excess([])
        rows = bounds.elections() if is_whole else [*bounds.starts(), *space.rule.rows]
        outcomes = {each: space.guess(*each) for each in rows if each.profile.parties}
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
    """Return the rule that these outcomes define. It raises `Outside` on other elections."""

    def rule(profile: Profile, tau: Votes) -> Outcome:
        outcome = outcomes.get(Election(profile, tau)) if profile.parties else frozenset()
        if outcome is None:
            raise Outside
        return outcome

    return rule
