"""The candidate invariants of one loop, which are the same for every rule and every axiom.

Most are clauses over a few atoms about a party: whether it is in the loop's set, whether it has had
its turn, and whether it has some merit, such as reaching τ.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import size_of
from axiomatics.prover.general.induction import Derivation
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Term, X

Claim = tuple[str, Term]
"""Words for a statement about the loop's arbitrary round, and its term."""


class Literal(NamedTuple):
    """A statement about the party X. Its words are the verb, "not" if negated, and the rest."""

    verb: str
    rest: str
    term: Term
    is_negated: bool = False

    def __invert__(self) -> "Literal":
        return self._replace(term=t.negation(self.term), is_negated=not self.is_negated)

    def __str__(self) -> str:
        return f"{self.verb}{' not' * self.is_negated} {self.rest}"


def _clause(subject: Claim | None, *literals: Literal) -> Claim:
    """State that the last literal follows from the others, for one party or else for every one."""
    *premises, last = literals
    term = t.implication(t.conjunction(*(each.term for each in premises)), last.term)
    condition = " and ".join(map(str, premises))
    if not subject:
        return f"every party that {condition} {last}", t.for_all([X], term)
    words = f"{subject[0]}, if it {condition}, {last}" if premises else f"{subject[0]} {last}"
    return words, t.substituted(term, {X: subject[1]})


def candidates(derivation: Derivation, loop: Loop, name: str) -> Iterator[Claim]:
    """Yield invariants for one set of a loop. The rarer ones need a thorough derivation."""
    now, run, is_thorough = loop.at(name, loop.round), loop.run, derivation.theory.is_thorough
    inside, turns = Literal("is", f"in {name}", now(X)), _turns(loop, name)
    is_about_axiom = derivation.obligation.is_about_axiom
    feasible = run.profile.is_feasible(now, run.tau) if run else t.FALSE
    if run and run.profile.parties != t.TRUE:
        yield _clause(None, inside, Literal("is", "in the profile", run.profile.parties))
    if run and (is_thorough or not is_about_axiom):
        yield f"{name} is feasible", feasible
    if loop.is_counted:
        size, initial = size_of(now), size_of(loop.at(name, t.ZERO))
        shrinks = t.equality(t.plus(size, loop.round), initial)
        yield f"{name} has lost a party per round", shrinks
        yield f"{name} has gained a party per round", t.equality(size, t.plus(initial, loop.round))
        yield f"{name} is feasible or has lost a party per round", t.disjunction(feasible, shrinks)
    if not (is_about_axiom or is_thorough):
        return
    subjects = [
        ("the party in question" if len(derivation.parties) == 1 else f"party no. {number}", party)
        for number, party in enumerate(derivation.parties if is_about_axiom else [], 1)
    ]
    yield from (_clause(subject, inside) for subject in subjects)
    for chosen in derivation.sets:
        yield f"some party of the picked set is in {name}", t.meets(chosen, now)
    sides = [inside, ~inside] if is_thorough else [inside]
    yield from (_clause(None, side, turn) for side, turn in product(sides, turns))
    if derivation.has_several_runs:
        final = Literal("is", "in it at the end", loop.at(name, loop.end)(X))
        yield from (_clause(None, final, inside), _clause(None, inside, final))
    if not run:
        return
    profile, tau = run.profile, run.tau
    fits = Literal("does", "fit beside it", profile.is_feasible(t.adding(now, X), tau))
    first = profile.score(profile.has, X)
    for (who, party), turn in product(subjects, turns):
        if not loop.seen:
            is_ahead = t.at_most(t.substituted(first, {X: party}), first)
            are_ahead = t.for_all([X], t.implication(inside.term, is_ahead))
            is_behind = t.disjunction(t.substituted(turn.term, {X: party}), are_ahead)
            yield f"while {who} waits, no party in {name} has fewer first places", is_behind
        yield _clause((who, party), turn, inside)
        yield _clause((who, party), turn, ~inside, ~fits)
    merits = [
        Literal("has", "reached τ in it", t.at_most(tau, profile.score(now, X))),
        Literal("was", "in it at the start", loop.at(name, t.ZERO)(X)),
        Literal("is", "a direct winner", t.at_most(tau, first)),
    ]
    for merit, guard in product(merits * is_thorough, [*([turn] for turn in turns), []]):
        yield _clause(None, inside, *guard, merit)
        yield _clause(None, merit, *guard, inside)


def _turns(loop: Loop, name: str) -> list[Literal]:
    """Return the ways in which a party has had its turn: in a `for` loop, or by leaving a set."""
    if loop.seen:
        return [Literal("has", "had its turn", loop.seen)]
    others = (other for other in loop.sets if other != name)
    return [~Literal("is", f"in {each}", loop.at(each, loop.round)(X)) for each in others]
