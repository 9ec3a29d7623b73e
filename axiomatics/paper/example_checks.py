"""The checks of worked examples: what the paper says about one given profile."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from textwrap import indent
from typing import NamedTuple

from axiomatics.checking.case import Case
from axiomatics.model import Election, Party, Profile
from axiomatics.model.notation import plural
from axiomatics.model.rounds import explain
from axiomatics.paper.claim import Assessment, Figure, Ties
from axiomatics.paper.counterexamples import Stored, witnesses_on
from axiomatics.paper.quantities import Quantity, title
from axiomatics.paper.searches import Searches
from axiomatics.rules import load_rule

Order = tuple[Party, ...]


class Repair(NamedTuple):
    """Corrected ballots, which an example with wrong figures may have been meant to have."""

    description: str
    ballots: str
    changed: str | None = None


@dataclass(frozen=True)
class Example:
    """The check that all the figures of an example are right under some allowed tie-break order."""

    ballots: str
    tau: int
    claimed: Mapping[Quantity, str]
    changed: str | None = None
    """The ballots after the example's change."""
    changed_tau: int | None = None
    favours: tuple[tuple[Party, Party], ...] = ()
    """The ties that the paper breaks itself, each as a pair with the winner first."""
    repair: Repair | None = None

    def __call__(self, searches: Searches) -> Assessment:
        orders = permutations(Profile.parse(self.ballots).parties)
        by_order = {order: self.figures(order) for order in orders}
        allowed = [order for order in by_order if set(self.favours) <= set(combinations(order, 2))]
        order = min(allowed, key=lambda order: len(_wrong(by_order[order])))
        figures, text = by_order[order], "\n".join(self._describe(order))
        working = [order for order in by_order if not _wrong(by_order[order])]
        if wrong := _wrong(figures):
            summary = f"The recount differs in {len(wrong)} of {plural(len(figures), 'figure')}."
            ties = _ties(working, list(by_order))
            return Assessment("refuted", summary, text, figures, ties, self._repaired(searches))
        summary = f"Recounted on its own profile: {plural(len(figures), 'figure')}, as printed."
        ties = _ties([order for order in working if order in allowed], allowed)
        if self.favours and not ties.matter:
            ties = Ties(False, "No tie matters but the one that the paper settles.")
        return Assessment("confirmed", summary, text, figures, ties)

    def figures(self, order: Order) -> tuple[Figure, ...]:
        pair = self.elections(order)
        return tuple(
            Figure(quantity.name, claimed, quantity.text(*pair))
            for quantity, claimed in self.claimed.items()
        )

    def elections(self, order: Order) -> tuple[Election, Election]:
        before, after = (
            Profile.parse(ballots).reorder(order)
            for ballots in (self.ballots, self.changed or self.ballots)
        )
        return Election(before, self.tau), Election(after, self.changed_tau or self.tau)

    def _describe(self, order: Order) -> Iterator[str]:
        before, after = self.elections(order)
        rules = [*dict.fromkeys(each.rule for each in self.claimed if each.rule)]
        yield f"Parties {', '.join(order)} (ties favour the earlier), τ = {before.tau}:"
        yield from _counts(before, rules)
        if after != before:
            yield f"\nAfter the change, τ = {after.tau}:"
            yield from _counts(after, rules)

    def _repaired(self, searches: Searches) -> tuple[str, ...]:
        """Return a note on whether the corrected ballots give the printed figures."""
        if self.repair is None:
            return ()
        description, ballots, changed = self.repair
        found = replace(self, ballots=ballots, changed=changed, repair=None)(searches)
        if found.status != "confirmed":
            return (f"{description}, some figures still differ.",)
        caveat = f" {found.ties.explanation}" if found.ties and found.ties.matter else ""
        return (f"{description}, every figure comes out as printed.{caveat}",)


def shown_by(rule: str, axiom: str, stored: Sequence[Stored], searches: Searches) -> Assessment:
    """Check that the rule fails the axiom on one of the elections, under some tie-break order."""
    elections = [Election(Profile.parse(ballots), tau) for ballots, tau in stored]
    for profile, tau in elections:
        for order in permutations(profile.parties):
            for witness in witnesses_on(Case(profile.reorder(order), tau), rule, axiom):
                summary = f"Recounted on the profile with τ = {tau}: {witness.reason}"
                return Assessment("confirmed", summary, str(witness))
    counts = ("\n".join([f"τ = {e.tau}:", *_counts(e, [rule])]) for e in elections)
    summary = f"{title(rule)} satisfies {axiom} on each of these profiles."
    ties = Ties(False, "It does so under every tie-break order.")
    return Assessment("refuted", summary, "\n\n".join(counts), ties=ties)


def _counts(election: Election, rules: Sequence[str]) -> Iterator[str]:
    yield indent(str(election.profile), "    ")
    for rule in rules:
        yield f"  {title(rule)}"
        yield indent(str(explain(load_rule(rule), *election)), "    ")


def _wrong(figures: Sequence[Figure]) -> list[Figure]:
    return [figure for figure in figures if not figure.agrees]


def _ties(working: Sequence[Order], orders: Sequence[Order]) -> Ties:
    """Say whether the figures depend on ties, given the orders under which they are right."""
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
