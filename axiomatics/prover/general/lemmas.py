"""The search for lemmas about loops: invariants of one loop, and relations between two runs."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, permutations, product

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.effort import LARGE_EFFORT, SMALL_EFFORT
from axiomatics.prover.general.facts import clones_merged
from axiomatics.prover.general.induction import Derivation, Lemma, Moment
from axiomatics.prover.general.invariants import candidates
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Term


def add_lemmas(derivation: Derivation) -> Iterator[int]:
    """Add each candidate that is proved. Pause where the proof may be complete, with an effort."""
    is_thorough = derivation.theory.is_thorough
    if not is_thorough:
        yield from _in_lockstep(derivation, [])
    states = [(loop, name) for loop in derivation.loops for name in loop.views]
    for loop, name in states:
        for claim in candidates(derivation, loop, name):
            known = (t.normal(e.holds(loop.round)) for e in derivation.lemmas if e.loop is loop)
            if t.normal(claim) not in known and (lemma := _by_induction(derivation, loop, claim)):
                derivation.lemmas.append(lemma)
                if not derivation.has_several_runs:
                    yield SMALL_EFFORT
    if derivation.has_several_runs:
        yield SMALL_EFFORT
    yield from _in_lockstep(derivation, derivation.goal)
    for one, other in permutations(states, 2) if not is_thorough else ():
        if _are_twins(one[0], other[0]) and one[1] == other[1] and not one[0].seen:
            for clones in (None, *derivation.clones):
                if simulation := _simulation_lemma(derivation, one, other, clones):
                    derivation.lemmas.append(simulation)
                    yield LARGE_EFFORT
    yield LARGE_EFFORT


def _are_twins(one: Loop, other: Loop) -> bool:
    """Return whether these are two runs of the same loop."""
    is_alike = (one.location, one.sets.keys()) == (other.location, other.sets.keys())
    return is_alike and one is not other and bool(one.sets)


def _by_induction(derivation: Derivation, loop: Loop, claim: Term) -> Lemma | None:
    """Try to prove a lemma by induction. If it is about the loop's end, that goes backwards."""
    holds, now = partial(loop.then, claim), t.constant("k", "Int")
    is_forwards = loop.end[0] not in t.symbols(claim)
    start = holds(t.ZERO if is_forwards else loop.end)
    if not (base := derivation.follows("base", start, [(loop, loop.end)], SMALL_EFFORT, loop)):
        return None
    before, after = (holds(each) for each in (now, t.plus(now, t.ONE))[:: 1 if is_forwards else -1])
    is_a_round = t.conjunction(t.in_range(now, loop.end), before)
    is_kept = t.implication(is_a_round, after)
    if not (step := derivation.follows("step", is_kept, [(loop, now)], SMALL_EFFORT, loop)):
        return None
    return Lemma(loop, holds, steps=[base, step])


def _simulation_lemma(
    derivation: Derivation,
    one: tuple[Loop, str],
    other: tuple[Loop, str],
    clones: tuple[Term, ...] | None,
) -> Lemma | None:
    """Try to prove that each value of a set in one run of a loop occurs in another run too.

    With `clones`, the first run's two clones count as one party.
    """
    (loop, name), (second, _) = one, other

    def meet(i: Term, j: Term) -> Term:
        state = loop.at(name, i)
        state = clones_merged(clones[0], clones[1], state) if clones else state
        are_same = t.same(state, second.at(name, j))
        return t.conjunction(t.at_most(t.ZERO, j), t.at_most(j, second.end), are_same)

    k, j, when = t.constant("k", "Int"), t.constant("j", "Int"), t.Symbol("when", "Int", "Int")
    met = [e.when(e.loop.end) for e in derivation.lemmas if e.other is second and e.when]
    start = t.disjunction(*(meet(t.ZERO, each) for each in (t.ZERO, *met)))
    if not (base := derivation.follows("base", start, [], SMALL_EFFORT, loop, second)):
        return None
    is_a_round = t.conjunction(t.in_range(k, loop.end), meet(k, j))
    goes_along = t.disjunction(*(meet(t.plus(k, t.ONE), each) for each in (j, t.plus(j, t.ONE))))
    is_kept, moments = t.implication(is_a_round, goes_along), [(loop, k), (second, j)]
    if not (step := derivation.follows("step", is_kept, moments, LARGE_EFFORT, loop, second)):
        return None

    def holds(i: Term) -> Term:
        return t.implication(second.reached, meet(i, when(i)))

    return Lemma(loop, holds, second, when, [base, step])


def _in_lockstep(derivation: Derivation, assumed: list[Term]) -> Iterator[int]:
    for one, other in combinations(derivation.loops, 2):
        known = {old for lemma in derivation.lemmas for old in lemma.aliases}
        is_open = _are_twins(one, other) and known.isdisjoint(_aliases(one, other))
        if is_open and (lemma := _lockstep_lemma(derivation, one, other, assumed)):
            derivation.lemmas.append(lemma)
            yield SMALL_EFFORT


def _aliases(one: Loop, other: Loop, moment: Term | None = None) -> dict[Term, Term]:
    """Pair the sets of the other loop with those of the first, at this moment or at their ends."""
    mine, theirs = moment or one.end, moment or other.end
    return {(other.sets[name], theirs): (inside, mine) for name, inside in one.sets.items()}


def _lockstep_lemma(
    derivation: Derivation, one: Loop, other: Loop, assumed: list[Term]
) -> Lemma | None:
    """Try to prove that two runs of a loop have the same sets in each round, and end together."""
    both, steps, k = (one, other), [], t.constant("k", "Int")
    after = t.plus(k, t.ONE)

    def agree(i: Term) -> Term:
        seen = t.equality(*(each.then(each.seen or t.FALSE, i) for each in both))
        same_sets = (t.same(one.at(name, i), other.at(name, i)) for name in one.sets)
        return t.conjunction(*same_sets, t.for_all([t.X], seen))

    start = t.implication(one.reached, agree(t.ZERO))
    claims: list[tuple[str, Term, list[Moment], dict[Term, Term]]]
    claims = [("base", t.conjunction(t.equality(one.reached, other.reached), start), [], {})]
    for early, late in permutations(both):
        parts = t.conjunction(t.less(early.end, late.end), agree(early.end))
        aliases = _aliases(early, late, early.end)
        claims.append(("end", t.negation(parts), [(late, early.end)], aliases))
    is_a_round = t.conjunction(t.in_range(k, one.end), t.less(k, other.end), agree(k))
    is_kept = t.implication(is_a_round, agree(after))
    claims.append(("step", is_kept, list(product(both, (k, after))), _aliases(one, other, k)))
    for about, claim, moments, aliases in claims:
        loops = both if moments else ()
        effort = LARGE_EFFORT if about == "step" else SMALL_EFFORT
        step = derivation.follows(
            about, claim, moments, effort, *loops, aliases=aliases, assumed=assumed
        )
        if not step:
            return None
        steps.append(step)
    end_together = t.equality(one.end, other.end)
    lemma = Lemma(one, lambda _: end_together, steps=steps, aliases=_aliases(one, other))
    lemma.invariant = t.conjunction(
        t.equality(one.reached, other.reached), end_together, agree(one.round)
    )
    return lemma
