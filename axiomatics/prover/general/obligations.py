"""Proof obligations: the failures that must be impossible for a rule to satisfy an axiom."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.model import Rule
from axiomatics.prover.encoding import error_reason, is_violation
from axiomatics.prover.general import abstract
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import Container, Family
from axiomatics.prover.general.containers import Decline, parties_in
from axiomatics.prover.general.elections import new_profile, new_threshold, new_vote
from axiomatics.prover.general.interpreter import GeneralInterpreter
from axiomatics.prover.general.run import Premise, RuleRun
from axiomatics.prover.general.terms import Symbol, Term
from axiomatics.prover.interpreter.merging import as_number
from axiomatics.prover.interpreter.states import START, PathEnd
from axiomatics.prover.interpreter.values import Value, is_bool
from axiomatics.prover.library.picks import VoterWanted
from axiomatics.prover.library.registry import Model
from axiomatics.prover.logic.building import any_of, both, truth
from axiomatics.prover.refusals import Unsupported


class Obligation(NamedTuple):
    """A failure to refute, as a first-order term, and the symbols for its picks."""

    statement: str
    """It says in words what holds once the failure is refuted."""
    failure: Term
    picks: tuple[Symbol, ...] = ()
    refusal: str = ""
    """If the failure includes a path that could not be executed, this says why not."""
    is_about_axiom: bool = True
    is_a_violation: bool = False


class GeneralSelection(NamedTuple):
    """The conditions that the rule selects the party X, and that it returns at all."""

    member: Term
    returns: Term
    refusal: str


class Obligations:
    """Executes a rule and an axiom on abstract elections, and states what must be proved."""

    def __init__(self, rule: Rule, axiom: Axiom, clock: Clock) -> None:
        self.rule, self.axiom, self.interpreter = rule, axiom, GeneralInterpreter(clock)
        self.given: list[Term] = []
        """Facts about the elections on which the axiom is executed."""
        self.premises: list[Premise] = []
        self.outcomes: dict[RuleRun, GeneralSelection] = {}
        """For each run of the rule, what it selects."""
        self._known: dict[Hashable, GeneralSelection] = {}

    def of_the_rule(self) -> list[Obligation]:
        """Require that the rule returns a feasible set on any election, restricted ones too."""
        profile, tau = self._election(singles_out=False)
        member, returns, refusal = self._selection(profile, tau)
        outcome = Family(frozenset, member).has
        is_feasible = profile.label.is_feasible(outcome, self.interpreter.threshold(tau))
        failure = t.negation(t.conjunction(returns, is_feasible))
        statement = "The rule raises nothing, and its outcome is feasible."
        return [Obligation(statement, failure, (), refusal, is_about_axiom=False)]

    def of_the_axiom(self) -> list[Obligation]:
        """Require that the axiom neither finds a violation nor raises, whatever it picks."""
        try:
            setting, ends = self._execute_axiom(singles_out=False)
        except VoterWanted:
            setting, ends = self._execute_axiom(singles_out=True)
        term = self.interpreter.term
        groups: dict[tuple[object, ...], list[PathEnd]] = {}
        for end in ends:
            if is_violation(end) or error_reason(end):
                groups.setdefault((is_violation(end), *end.state.picks), []).append(end)
        self.given += [each.returns for each in self._known.values()]
        if self.axiom.traits.where:
            self._execute_premise(setting)
        return [
            Obligation(
                "There is no counterexample." if is_failure else "The axiom raises nothing.",
                term(any_of(end.state.path.formula for end in group)),
                tuple(each for each in picks if isinstance(each, Symbol)),
                _first_refusal(group),
                is_a_violation=bool(is_failure),
            )
            for (is_failure, *picks), group in groups.items()
        ]

    def _election(self, *, singles_out: bool) -> tuple[abstract.AnyProfile, Value]:
        run = self.interpreter

        def make() -> Value:
            votes = (new_vote(run),) if singles_out else ()
            electorate = abstract.Electorate((t.constant("voters", "Int"),), votes)
            return new_profile(run, electorate), new_threshold(run)

        profile, tau = run.explore(START, make)[0].value
        return profile, tau

    def _execute_axiom(self, *, singles_out: bool) -> tuple[abstract.Setting, list[PathEnd]]:
        run = self.interpreter
        self._known.clear()
        self.outcomes.clear()
        elections = [
            self._election(singles_out=singles_out and not n)
            for n in range(self.axiom.traits.elections)
        ]
        self.given = [t.at_most(run.threshold(tau), p.label.voters) for p, tau in elections]
        setting = abstract.Setting(tuple(elections), next(iter(elections[0][0].label.votes), None))
        return setting, self._ends(self.axiom.judge, setting)

    def _ends(self, test: Value, setting: abstract.Setting) -> list[PathEnd]:
        run = self.interpreter
        given = Model(self._outcome), *setting.elections[0], abstract.AnyPick(setting)
        return run.explore(START, lambda: run.split(run.call(test, *given)))

    def _execute_premise(self, setting: abstract.Setting) -> None:
        """Assume the premise for the axiom's voter and threshold, and for all parties and sets.

        Whatever cannot be stated is left out. That is sound, because the proof then assumes less.
        """
        run, start = self.interpreter, t.Symbol("start", "Bool").serial
        run.is_in_a_premise = True
        with suppress(Unsupported):
            ends = self._ends(self.axiom.in_scope, replace(setting, is_premise=True))
            groups: dict[tuple[object, ...], list[PathEnd]] = {}
            for end in ends:
                if end.kind == "value" and is_bool(end.value):
                    groups.setdefault(end.state.picks, []).append(end)
            for picks, group in groups.items():
                fails = any_of(both(end.state.path.formula, ~truth(end.value)) for end in group)
                self._add_premise(t.negation(run.term(fails)), picks, start)

    def _add_premise(self, fact: Term, picks: Iterable[object], start: int) -> None:
        picked = [each for each in picks if isinstance(each, Symbol)]
        sets = [each for each in picked if each.inputs]
        made_since = {each for each in t.symbols(fact) if each.serial > start}
        # A symbol that was made for one picked party cannot be generalised to all parties.
        if len(sets) > 1 or (picked and made_since.difference(picked)):
            return
        parties = [each() for each in picked if not each.inputs]
        self.premises.append(Premise(t.for_all(parties, fact), *sets))

    def _outcome(self, run: GeneralInterpreter, profile: Value, tau: Value) -> Value:
        if not (isinstance(profile, abstract.AnyProfile) and run.whole_number(tau)):
            run.give_up("it runs the rule on an election that has no general model")
        if as_number(tau).numerator.bounds[0] < 1:
            run.give_up("it runs the rule on a threshold that may be below 1")
        return Container(Family(frozenset, self._selection(profile, tau).member))

    def _selection(self, profile: abstract.AnyProfile, tau: Value) -> GeneralSelection:
        run, whole = self.interpreter, profile.label
        threshold = run.threshold(tau)
        if (key := (whole[:2], t.normal(whole.parties), threshold)) in self._known:
            return self._known[key]
        if any(each[0] in t.symbols(("and", whole.parties, threshold)) for each in run.context):
            run.give_up("it runs the rule on another election for each party")

        def selected() -> Term:
            try:
                return parties_in(run, run.split(run.call(self.rule, profile, tau))).member
            except Decline:
                what = run.first_opaque_value or "something"
                raise Unsupported(f"its outcome rests on {what}, which is not modelled") from None

        with run.inside(rule_run=(this_run := RuleRun(run.location, whole, threshold))):
            ends = run.explore(START, selected)
        branches = [(run.term(e.state.path.formula), e.value) for e in ends if e.kind == "value"]
        # Another obligation shows that the rule returns, so a single path needs no condition.
        members = (m if len(branches) == 1 else t.conjunction(when, m) for when, m in branches)
        member = t.conjunction(whole.parties, t.disjunction(*members))
        returns = t.disjunction(t.negation(t.some(whole.has)), *(when for when, _ in branches))
        self._known[key] = GeneralSelection(member, returns, _first_refusal(ends))
        self.outcomes[this_run] = self._known[key]
        return self._known[key]


def _first_refusal(ends: Iterable[PathEnd]) -> str:
    return next((end.value.text for end in ends if end.kind == "stuck"), "")
