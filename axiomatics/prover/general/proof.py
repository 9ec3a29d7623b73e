"""A proof for any number of parties, in words and as the queries that z3 has refuted."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from axiomatics.checking.clock import Clock
from axiomatics.checking.definition import Axiom
from axiomatics.model import Rule
from axiomatics.prover.general.claims import Claims
from axiomatics.prover.general.guesses import SMALL_EFFORT, guesses
from axiomatics.prover.general.induction import Argument, Effort, Lemma, OutOfEffort, Step
from axiomatics.prover.refusals import Unreadable

EFFORT = 20_000_000
GOAL_EFFORT = 1_000_000


class Proof(NamedTuple):
    lines: tuple[str, ...]
    assumed: tuple[str, ...]
    scripts: tuple[tuple[str, str], ...]
    """What each query shows by being unsatisfiable, and the query."""
    arguments: tuple[Argument, ...]


def prove(rule: Rule, axiom: Axiom, clock: Clock, effort: int = EFFORT) -> Proof:
    """Raises `Unreadable`, with what stopped it, if there is none."""
    budget, lines, assumed, steps, arguments = Effort(effort, clock), [], [], [], []
    of_rule, of_axiom = Claims(rule, axiom, clock), Claims(rule, axiom, clock)
    try:
        for claims, listed in (
            (of_rule, of_rule.of_the_rule()),
            (of_axiom, of_axiom.of_the_axiom()),
        ):
            for claim in listed:
                argument = Argument(claims, claim, budget)
                conclusion = _conclusion(argument)
                for loop in argument.loops:
                    if not loop.seen and (claims is of_rule or not loop.run):
                        if ending := argument.makes_progress(loop, SMALL_EFFORT):
                            lines.append(ending.about)
                            steps.append((ending.about, ending.script))
                        else:
                            assumed.append(f"the loop at {loop.place} ends")
                needed = set(_needed([conclusion]))
                for lemma in filter(needed.__contains__, argument.lemmas):
                    lines.append(lemma.statement)
                    steps += [
                        (f"{lemma.statement} ({each.about})", each.script) for each in lemma.steps
                    ]
                lines.append(conclusion.about)
                steps.append((conclusion.about, conclusion.script))
                arguments.append(argument)
    except OutOfEffort:
        raise Unreadable("it took all the effort that it may") from None
    if places := [place for each in (of_rule, of_axiom) for place in each.reader.opaque_places]:
        assumed.append(f"what was left opaque, from {places[0]} on, ends and raises nothing")
    return Proof(
        tuple(dict.fromkeys(lines)), tuple(dict.fromkeys(assumed)), tuple(steps), tuple(arguments)
    )


def _conclusion(argument: Argument) -> Step:
    if step := argument.conclusion(GOAL_EFFORT):
        return step
    for guess in guesses(argument):
        if lemma := guess():
            argument.lemmas.append(lemma)
            if step := argument.conclusion(GOAL_EFFORT):
                return step
    raise Unreadable(argument.claim.doubt)


def _needed(steps: Iterable[Step]) -> Iterator[Lemma]:
    for step in steps:
        for lemma in step.uses:
            yield lemma
            yield from _needed(lemma.steps)
