"""What must be impossible for a rule to have an axiom, as first-order terms."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from axiomatics.checking.definition import Axiom, PremiseUnmet
from axiomatics.model import Rule
from axiomatics.prover.encoding import is_violation
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.containers import Decline, parties_in
from axiomatics.prover.general.elections import made, new_threshold, new_vote, voters
from axiomatics.prover.general.reader import GeneralReader
from axiomatics.prover.general.run import RuleRun
from axiomatics.prover.general.terms import Symbol, Term
from axiomatics.prover.general.values import (
    AnyPick,
    AnyProfile,
    Container,
    Electorate,
    Family,
    Setting,
)
from axiomatics.prover.library.picks import VoterWanted
from axiomatics.prover.library.registry import Model
from axiomatics.prover.logic.building import any_of, both, truth
from axiomatics.prover.reader.joining import as_number
from axiomatics.prover.reader.values import Value, is_bool
from axiomatics.prover.reader.worlds import START, End
from axiomatics.prover.refusals import Unreadable
from axiomatics.supervision.clock import Clock


class Claim(NamedTuple):
    statement: str
    """In words, what holds once the failure is ruled out."""
    failure: Term
    picks: tuple[Symbol, ...] = ()
    doubt: str = ""
    """What to say if it is not."""
    is_the_axioms: bool = True


class Premise(NamedTuple):
    """It is true with any set in place of `parties`."""

    fact: Term
    parties: Symbol | None = None


class Selection(NamedTuple):
    member: Term
    returns: Term
    doubt: str


@dataclass
class Claims:
    rule: Rule
    axiom: Axiom
    clock: Clock
    given: list[Term] = field(default_factory=list)
    """True of the elections that the axiom is read on."""
    premises: list[Premise] = field(default_factory=list)
    _known: dict[Hashable, Selection] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.reader = GeneralReader(self.clock)

    def of_the_rule(self) -> list[Claim]:
        """On any election, the rule returns a feasible set. That covers restricted ones too."""
        profile, tau = self._election(singles_out=False)[:2]
        member, returns, doubt = self._selection(profile, tau)
        outcome = Family(frozenset, member).has
        is_feasible = profile.label.is_feasible(outcome, self.reader.threshold(tau))
        failure = t.negation(t.conjunction(returns, is_feasible))
        doubt = doubt or "no lemma that was tried shows that it always returns a feasible set"
        return [
            Claim(
                "The rule raises nothing, and its outcome is feasible.", failure, (), doubt, False
            )
        ]

    def of_the_axiom(self) -> list[Claim]:
        try:
            setting, ends = self._read(singles_out=False)
        except VoterWanted:
            setting, ends = self._read(singles_out=True)
        term = self.reader.term
        groups: dict[tuple[object, ...], list[End]] = {}
        for end in ends:
            if (
                is_violation(end)
                or end.kind == "stuck"
                or (end.kind == "raise" and end.value.label is not PremiseUnmet)
            ):
                groups.setdefault((is_violation(end), *end.world.picks), []).append(end)
        self.given += [*(each.returns for each in self._known.values())]
        if self.axiom.traits.where:
            self._read_premise(setting)
        return [
            Claim(
                "There is no counterexample." if is_failure else "The axiom raises nothing.",
                term(any_of(end.world.path.whole for end in group)),
                tuple(each for each in picks if isinstance(each, Symbol)),
                _doubt(group) or "no lemma that was tried settles it",
            )
            for (is_failure, *picks), group in groups.items()
        ]

    def _election(self, *, singles_out: bool) -> tuple[AnyProfile, Value]:
        reader = self.reader

        def make() -> Value:
            votes = (new_vote(reader),) if singles_out else ()
            return made(reader, Electorate((t.constant("voters", "Int"),), votes)), new_threshold(
                reader
            )

        profile, tau = reader.explore(START, make)[0].value
        return profile, tau

    def _read(self, *, singles_out: bool) -> tuple[Setting, list[End]]:
        self._known.clear()
        self.reader.runs = 0
        elections = [
            self._election(singles_out=singles_out and not n)
            for n in range(self.axiom.traits.elections)
        ]
        self.given = [
            t.at_most(self.reader.threshold(tau), voters(p.label)) for p, tau in elections
        ]
        setting = Setting(tuple(elections), next(iter(elections[0][0].label.votes), None))
        return setting, self._ends(self.axiom.judge, setting)

    def _ends(self, test: Value, setting: Setting) -> list[End]:
        reader, given = self.reader, (Model(self._outcome), *setting.elections[0], AnyPick(setting))
        return reader.explore(START, lambda: reader.one(reader.call(test, *given)))

    def _read_premise(self, setting: Setting) -> None:
        """For the axiom's own voter and threshold, and for all parties and sets. Less is sound."""
        reader, start = self.reader, t.symbol("start", "Bool").serial
        reader.is_in_a_premise = True
        try:
            ends = self._ends(self.axiom.in_scope, Setting(setting.elections, setting.voter, True))
            groups: dict[tuple[object, ...], list[End]] = {}
            for end in ends:
                if end.kind == "value" and is_bool(end.value):
                    groups.setdefault(end.world.picks, []).append(end)
            for picks, group in groups.items():
                fails = any_of(both(end.world.path.whole, ~truth(end.value)) for end in group)
                self._add_premise(t.negation(reader.term(fails)), picks, start)
        except Unreadable:
            pass

    def _add_premise(self, fact: Term, picks: Iterable[object], start: int) -> None:
        picked = [each for each in picks if isinstance(each, Symbol)]
        sets = [each for each in picked if each.inputs]
        made_since = {each for each in t.symbols(fact) if each.serial > start}
        # A symbol that was made for one pick says nothing of another.
        if len(sets) > 1 or (picked and made_since.difference(picked)):
            return
        for each in picked:
            if not each.inputs:
                fact = t.every(lambda c: t.substituted(fact, {each(): c}))  # noqa: B023
        self.premises.append(Premise(fact, *sets))

    def _outcome(self, run: GeneralReader, profile: Value, tau: Value) -> Value:
        if not (isinstance(profile, AnyProfile) and run.whole_number(tau)):
            run.give_up("it runs the rule on an election that has no general model")
        if as_number(tau).numerator.bounds[0] < 1:
            run.give_up("it runs the rule on a threshold that may be below 1")
        return Container(Family(frozenset, self._selection(profile, tau).member))

    def _selection(self, profile: AnyProfile, tau: Value) -> Selection:
        reader, whole, threshold = self.reader, profile.label, self.reader.threshold(tau)
        if (key := (whole[:2], t.normal(whole.parties), threshold)) in self._known:
            return self._known[key]
        if any(each[0] in t.symbols(("and", whole.parties, threshold)) for each in reader.context):
            reader.give_up("it runs the rule on another election for each party")

        def selected() -> Term:
            try:
                return parties_in(reader, reader.one(reader.call(self.rule, profile, tau))).member
            except Decline:
                where = f" ({reader.opaque_places[0]})" if reader.opaque_places else ""
                raise Unreadable(
                    f"its outcome rests on something that is not modelled{where}"
                ) from None

        reader.runs += 1
        with reader.running(RuleRun(reader.runs, reader.place, whole, threshold)):
            ends = reader.explore(START, selected)
        ways = [
            (reader.term(end.world.path.whole), end.value) for end in ends if end.kind == "value"
        ]
        # That it returns at all is proved apart, so one way needs no condition.
        members = (each if len(ways) == 1 else t.conjunction(when, each) for when, each in ways)
        member = t.conjunction(whole.parties, t.disjunction(*members))
        returns = t.disjunction(t.negation(t.some(whole.has)), *(when for when, _ in ways))
        self._known[key] = Selection(member, returns, _doubt(ends))
        return self._known[key]


def _doubt(ends: Iterable[End]) -> str:
    return next((end.value.text for end in ends if end.kind == "stuck"), "")
