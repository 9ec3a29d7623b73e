"""Checks of what the paper says about one profile."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from textwrap import indent

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.checking.witness import witness_of
from axiomatics.model import Election, Party, Profile
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural
from axiomatics.model.rounds import explain
from axiomatics.paper.claim import Assessment, Figure, Ties
from axiomatics.paper.quantities import Quantity, Scene, title
from axiomatics.paper.solver import Solver
from axiomatics.rules import load_rule

Order = tuple[Party, ...]


@dataclass(frozen=True)
class Repair:
    """Other ballots, which the example may have been meant to have."""

    words: str
    ballots: str
    changed: str | None = None


@dataclass(frozen=True)
class Example:
    """It stands if all its figures are right under one tie-break order that it allows."""

    ballots: str
    tau: int
    claimed: Mapping[Quantity, str]
    changed: str | None = None
    """The ballots after the example's change."""
    changed_tau: int | None = None
    favours: tuple[tuple[Party, Party], ...] = ()
    """The ties that the paper settles itself, each with the winner first."""
    repair: Repair | None = None

    def assess(self, solver: Solver) -> Assessment:
        by_order = {order: self.figures(order) for order in self._orders()}
        allowed = [order for order in by_order if self._allows(order)]
        order = min(allowed, key=lambda order: len(_wrong(by_order[order])))
        figures, story = by_order[order], "\n".join(self._story(order))
        working = [order for order in by_order if not _wrong(by_order[order])]
        if wrong := _wrong(figures):
            summary = f"The recount differs in {len(wrong)} of {plural(len(figures), 'figure')}."
            ties = _ties(working, list(by_order))
            return Assessment("refuted", summary, story, figures, ties, self._repaired(solver))
        summary = f"Recounted on its own profile: {plural(len(figures), 'figure')}, as printed."
        ties = _ties([order for order in working if order in allowed], allowed)
        if self.favours and not ties.matter:
            ties = Ties(False, "No tie matters but the one that the paper settles.")
        return Assessment("confirmed", summary, story, figures, ties)

    def figures(self, order: Order) -> tuple[Figure, ...]:
        scene = self.scene(order)
        return tuple(
            Figure(quantity.name, claimed, quantity.measure(scene))
            for quantity, claimed in self.claimed.items()
        )

    def scene(self, order: Order) -> Scene:
        before, after = (
            Profile.parse(ballots).reorder(order)
            for ballots in (self.ballots, self.changed or self.ballots)
        )
        return Scene(Election(before, self.tau), Election(after, self.changed_tau or self.tau))

    def _orders(self) -> Iterator[Order]:
        return permutations(Profile.parse(self.ballots).parties)

    def _allows(self, order: Order) -> bool:
        return all(order.index(winner) < order.index(loser) for winner, loser in self.favours)

    def _story(self, order: Order) -> Iterator[str]:
        before, after = self.scene(order)
        rules = [*dict.fromkeys(each.rule for each in self.claimed if each.rule)]
        yield f"Parties {', '.join(order)} (ties favour the earlier), τ = {before.tau}:"
        yield from _counts(before, rules)
        if after != before:
            yield f"\nAfter the change, τ = {after.tau}:"
            yield from _counts(after, rules)

    def _repaired(self, solver: Solver) -> tuple[str, ...]:
        if self.repair is None:
            return ()
        words, ballots, changed = self.repair.words, self.repair.ballots, self.repair.changed
        found = replace(self, ballots=ballots, changed=changed, repair=None).assess(solver)
        if found.status != "confirmed":
            return (f"{words}, some figures still differ.",)
        caveat = f" {found.ties.explanation}" if found.ties and found.ties.matter else ""
        return (f"{words}, every figure comes out as printed.{caveat}",)


@dataclass(frozen=True)
class ShownBy:
    """On one of these examples' profiles, under some tie-break order, the rule fails the axiom."""

    rule: str
    axiom: str
    examples: tuple[Example, ...]

    def assess(self, solver: Solver) -> Assessment:
        examiner = Examiner(load_rule(self.rule), load_axiom(self.axiom), Domain())
        elections = [Election(Profile.parse(each.ballots), each.tau) for each in self.examples]
        for profile, tau in elections:
            for order in permutations(profile.parties):
                for finding in examiner.findings(Case(profile.reorder(order), tau)):
                    witness = witness_of(examiner, finding)
                    summary = f"Recounted on the profile with τ = {tau}: {witness.reason}"
                    return Assessment("confirmed", summary, str(witness))
        stories = ("\n".join([f"τ = {e.tau}:", *_counts(e, [self.rule])]) for e in elections)
        return Assessment(
            "refuted",
            f"{title(self.rule)} satisfies {self.axiom} on each of these profiles.",
            "\n\n".join(stories),
            ties=Ties(False, "It does so under every tie-break order."),
        )


def _counts(election: Election, rules: Sequence[str]) -> Iterator[str]:
    yield indent(str(election.profile), "    ")
    for rule in rules:
        yield f"  {title(rule)}"
        yield indent(str(explain(load_rule(rule), *election)), "    ")


def _wrong(figures: Sequence[Figure]) -> list[Figure]:
    return [figure for figure in figures if not figure.agrees]


def _ties(working: Sequence[Order], orders: Sequence[Order]) -> Ties:
    if not working:
        return Ties(False, f"None of the {len(orders)} tie-break orders gives all the figures.")
    if len(working) == len(orders):
        return Ties(False, "The figures are the same under every tie-break order.")
    failing = next(order for order in orders if order not in working)
    return Ties(
        True,
        f"The figures come out under {len(working)} of the {len(orders)} tie-break orders: "
        f"under {', '.join(working[0])}, but not under {', '.join(failing)}.",
    )
