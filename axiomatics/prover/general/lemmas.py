"""The candidate loop invariants, which are the same for every rule and every axiom."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import clones_merged
from axiomatics.prover.general.induction import LARGE_EFFORT, SMALL_EFFORT, Derivation, Lemma
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Predicate, Term, X

SetHistory = Callable[[Term], Predicate]
"""A function from a number of rounds to the set that a variable then holds."""


def attempted_lemmas(derivation: Derivation) -> Iterator[Lemma | None]:
    """Try to prove one candidate after another, and yield each, or None if the attempt fails."""
    states = [(loop, name) for loop in derivation.loops for name in loop.views]
    for loop, name in states:
        for statement, holds, is_forwards in _about_one_loop(derivation, loop, name):
            lemma = Lemma(f"{_where(loop, derivation)}, after each round {statement}.", loop, holds)
            yield _by_induction(derivation, lemma, is_forwards)
    for one, other in permutations(states, 2):
        if one[0] is not other[0] and (one[0].location, one[1]) == (other[0].location, other[1]):
            for clones in (None, *derivation.clones):
                yield _simulation_lemma(derivation, one, other, clones)


def _where(loop: Loop, derivation: Derivation) -> str:
    is_one_of_several = len({each.run for each in derivation.loops}) > 1
    run = f" ({loop.run})" if is_one_of_several and loop.run else ""
    return f"In the loop at {loop.location}{run}"


def _about_one_loop(
    derivation: Derivation, loop: Loop, name: str
) -> Iterator[tuple[str, Callable[[Term], Term], bool]]:
    """Yield invariants for one set: in words, as a term, and whether induction goes forwards."""
    at: SetHistory = partial(loop.at, name)
    run = loop.run
    if run and run.profile.parties != t.TRUE:
        statement = f"{name} has only parties of the profile"
        yield statement, lambda i: t.within(at(i), run.profile.has), True
    if run and not derivation.obligation.is_about_axiom:
        yield f"{name} is feasible", lambda i: run.profile.is_feasible(at(i), run.tau), True
    if not derivation.obligation.is_about_axiom:
        return
    seen = list(_seen(loop, name))
    for has_had in seen:
        statement = f"{name} has only parties that have had their turn"
        yield statement, partial(_is_within, at, has_had), True
    if not loop.seen:
        statement = f"{name} still has all that it has at the end"
        yield statement, lambda i: t.within(at(loop.end), at(i)), False
    for number, party in enumerate(derivation.parties, 1):
        who = "the party in question" if len(derivation.parties) == 1 else f"party no. {number}"
        yield f"{who} is in {name}", partial(_holds, at, party), True
        for has_had in seen:
            for statement, holds in _about_a_turn(loop, at, has_had, party):
                yield statement.format(who, name), holds, True
    for chosen in derivation.sets:
        yield f"some party of the picked set is in {name}", partial(_meets, at, chosen), True


def _about_a_turn(
    loop: Loop, at: SetHistory, has_had: SetHistory, party: Term
) -> Iterator[tuple[str, Callable[[Term], Term]]]:
    if not (run := loop.run):
        return
    first = partial(run.profile.score, run.profile.has)

    def is_behind(i: Term) -> Term:
        are_ahead = t.within(at(i), lambda c: t.at_most(first(party), first(c)))
        return t.disjunction(has_had(i)(party), are_ahead)

    def is_in(i: Term) -> Term:
        return t.implication(has_had(i)(party), at(i)(party))

    def does_not_fit(i: Term) -> Term:
        return t.implication(run.profile.is_feasible(t.adding(at(i), party), run.tau), is_in(i))

    if not loop.seen:
        yield "while {} waits, no party in {} has fewer first places", is_behind
    yield "{} is in {} once it has had its turn", is_in
    yield "{}, if it was passed over, does not fit beside {}", does_not_fit


def _seen(loop: Loop, name: str) -> Iterator[SetHistory]:
    """Yield sets of the parties that have had their turn: in a `for` loop, or by leaving a set."""
    if seen := loop.seen:
        yield lambda i: lambda c: t.substituted(seen, {loop.round: i, X: c})
    else:
        yield from (partial(_outside, loop, other) for other in loop.sets if other != name)


def _outside(loop: Loop, name: str, moment: Term) -> Predicate:
    return lambda c: t.negation(loop.at(name, moment)(c))


def _holds(state: SetHistory, party: Term, moment: Term) -> Term:
    return state(moment)(party)


def _is_within(one: SetHistory, other: SetHistory, moment: Term) -> Term:
    return t.within(one(moment), other(moment))


def _meets(state: SetHistory, parties: Predicate, moment: Term) -> Term:
    return t.some(lambda c: t.conjunction(parties(c), state(moment)(c)))


def _by_induction(derivation: Derivation, lemma: Lemma, is_forwards: bool) -> Lemma | None:
    """Try to prove a lemma by induction, from the loop's start or backwards from its end."""
    loop, holds, now = lemma.loop, lemma.holds, t.constant("k", "Int")
    start = holds(t.ZERO if is_forwards else loop.end)
    if not (base := derivation.follows("base", start, [(loop, loop.end)], SMALL_EFFORT, loop)):
        return None
    before, after = (holds(each) for each in (now, t.plus(now, t.ONE))[:: 1 if is_forwards else -1])
    is_a_round = t.conjunction(t.in_range(now, loop.end), before)
    is_kept = t.implication(is_a_round, after)
    if not (step := derivation.follows("step", is_kept, [(loop, now)], SMALL_EFFORT, loop)):
        return None
    lemma.steps = [base, step]
    return lemma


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
    merged = ", with the two clones read as one," * bool(clones)
    statement = (
        f"{_where(loop, derivation)}, each value of {name}{merged} "
        f"is also one that it takes in {second.run}."
    )

    def holds(i: Term) -> Term:
        return t.implication(second.reached, meet(i, when(i)))

    return Lemma(statement, loop, holds, second, when, [base, step])
