"""The candidate invariants of one loop, which are the same for every rule and every axiom.

Most are clauses over a few atoms about a party: whether it is in the loop's set, whether it has had
its turn, and whether it has some merit, such as reaching τ.
"""

from collections.abc import Iterator
from itertools import product

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import size_of
from axiomatics.prover.general.induction import Derivation
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Term, X


def _clause(party: Term | None, *literals: Term) -> Term:
    """State that the last literal about X follows from the others, for one party or for all."""
    term = t.implication(t.conjunction(*literals[:-1]), literals[-1])
    return t.substituted(term, {X: party}) if party else t.for_all([X], term)


def candidates(derivation: Derivation, loop: Loop, name: str) -> Iterator[Term]:
    """Yield invariants for one set of a loop. The rarer ones need a thorough derivation."""
    now, run, is_thorough = loop.at(name, loop.round), loop.run, derivation.theory.is_thorough
    inside, outside, turns = now(X), t.negation(now(X)), _turns(loop, name)
    is_about_axiom = derivation.obligation.is_about_axiom
    feasible = run.profile.is_feasible(now, run.tau) if run else t.FALSE
    if run and run.profile.parties != t.TRUE:
        yield _clause(None, inside, run.profile.parties)
    if run and (is_thorough or not is_about_axiom):
        yield feasible
    if loop.is_counted:
        size, initial = size_of(now), size_of(loop.at(name, t.ZERO))
        shrinks = t.equality(t.plus(size, loop.round), initial)
        grows = t.equality(size, t.plus(initial, loop.round))
        yield from (shrinks, grows, t.disjunction(feasible, shrinks))
    if not (is_about_axiom or is_thorough):
        return
    parties = derivation.parties if is_about_axiom else []
    yield from map(now, parties)
    yield from (t.meets(chosen, now) for chosen in derivation.sets)
    sides = [inside, outside] if is_thorough else [inside]
    yield from (_clause(None, side, turn) for side, turn in product(sides, turns))
    if derivation.has_several_runs:
        stays = loop.at(name, loop.end)(X)
        yield from (_clause(None, stays, inside), _clause(None, inside, stays))
    if not run:
        return
    profile, tau = run.profile, run.tau
    fits, first = profile.is_feasible(t.adding(now, X), tau), profile.score(profile.has, X)
    for party, turn in product(parties, turns):
        if not loop.seen:
            # While the party waits for its turn, no party in the set has fewer first places.
            are_ahead = _clause(None, inside, t.at_most(t.substituted(first, {X: party}), first))
            yield t.disjunction(t.substituted(turn, {X: party}), are_ahead)
        yield _clause(party, turn, inside)
        yield _clause(party, turn, outside, t.negation(fits))
    reaches_tau, was_in = t.at_most(tau, profile.score(now, X)), loop.at(name, t.ZERO)(X)
    merits = [reaches_tau, was_in, t.at_most(tau, first)]
    for merit, guard in product(merits * is_thorough, [*([turn] for turn in turns), []]):
        yield _clause(None, inside, *guard, merit)
        yield _clause(None, merit, *guard, inside)


def _turns(loop: Loop, name: str) -> list[Term]:
    """Return the ways in which X has had its turn: in a `for` loop, or by leaving a set."""
    if loop.seen:
        return [loop.seen]
    return [t.negation(loop.at(other, loop.round)(X)) for other in loop.sets if other != name]
