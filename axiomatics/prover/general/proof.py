"""The search for a proof for any number of parties, and its result in words and queries."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.files import write_file
from axiomatics.model import Rule
from axiomatics.prover.general.effort import LARGE_EFFORT, SMALL_EFFORT, Budget, OutOfEffort
from axiomatics.prover.general.induction import Derivation, Lemma, ProofStep
from axiomatics.prover.general.lemmas import add_lemmas
from axiomatics.prover.general.obligations import Obligations
from axiomatics.prover.general.run import GeneralRun
from axiomatics.prover.refusals import Unsupported

EFFORT = 12_000_000
CHECK_EFFORT = 50_000
"""This much more is spent on each obligation of a finished proof, to look for a contradiction."""


class GeneralProof(NamedTuple):
    """A proof: its steps in words, what it had to assume, and the queries that z3 refuted."""

    lines: tuple[str, ...]
    assumed: tuple[str, ...]
    scripts: tuple[tuple[str, str], ...]
    """Each entry says what a query shows by being unsatisfiable, and gives the query."""
    derivations: tuple[Derivation, ...]

    def write(self, folder: Path) -> None:
        for number, (about, script) in enumerate(self.scripts, 1):
            write_file(
                folder / f"any-parties-step-{number}-of-{len(self.scripts)}.smt2",
                f"; unsat means: {about!a}\n(set-logic UFLIA)\n{script}\n(check-sat)\n",
            )


def prove(rule: Rule, axiom: Axiom, clock: Clock, effort: int = EFFORT) -> GeneralProof:
    """Prove the axiom for any number of parties, or raise `Unsupported` with the reason why not."""
    budget, lines, assumed, steps, derivations = Budget(effort, clock), [], [], [], []
    of_rule, of_axiom = Obligations(rule, axiom, clock), Obligations(rule, axiom, clock)
    both = (of_rule, of_rule.of_the_rule()), (of_axiom, of_axiom.of_the_axiom())
    for obligations, listed in both:
        for obligation in listed:
            derivation = Derivation(obligations, obligation, budget)
            if not (conclusion := _conclusion(derivation)):
                raise Unsupported(_obstacle(derivation, obligations.interpreter))
            for loop in derivation.loops:
                if not (loop.seen or loop.is_counted) and (obligations is of_rule or not loop.run):
                    if ending := derivation.makes_progress(loop, SMALL_EFFORT):
                        lines.append(ending.about)
                        steps.append((ending.about, ending.script))
                    else:
                        assumed.append(f"the loop at {loop.location} ends")
            needed = set(_needed([conclusion]))
            if needed and obligations is of_axiom:
                lines.append("Suppose that there is a counterexample.")
            for lemma in filter(needed.__contains__, derivation.lemmas):
                lines.append(lemma.statement)
                steps += [(f"{lemma.statement} ({s.about})", s.script) for s in lemma.steps]
            steps.append((conclusion.about, conclusion.script))
            derivations.append(derivation)
        lines += [each.statement for each in listed if obligations is of_rule]
    for derivation in derivations:
        derivation.effort = Budget(CHECK_EFFORT, clock)
        if derivation.is_contradictory(CHECK_EFFORT):
            raise Unsupported(
                "its assumptions contradict each other, so it would show nothing; either the "
                "axiom's premise cannot be met with many parties, or this is a bug in our prover"
            )
    lines.append("The facts about scores then rule out every counterexample.")
    runs = of_rule.interpreter, of_axiom.interpreter
    steps += dict.fromkeys(check for run in runs for check in run.checks)
    for location in (each for run in runs for each in run.recursions):
        assumed.append(f"the recursion at {location} stays within Python's limit")
    if opaque := [location for run in runs for _, location in run.opaque_values]:
        assumed.append(f"what was left opaque, from {opaque[0]} on, ends and raises nothing")
    once = tuple(dict.fromkeys(lines)), tuple(dict.fromkeys(assumed))
    return GeneralProof(*once, tuple(steps), tuple(derivations))


def _conclusion(derivation: Derivation) -> ProofStep | None:
    """Prove candidate lemmas one by one, until the obligation follows from them."""
    with suppress(OutOfEffort):
        if step := derivation.conclusion(SMALL_EFFORT if derivation.loops else LARGE_EFFORT):
            return step
        for is_thorough in (False, True):
            derivation.theory.is_thorough = is_thorough
            if step := next(filter(None, map(derivation.conclusion, add_lemmas(derivation))), None):
                return step
    return None


def _obstacle(derivation: Derivation, run: GeneralRun) -> str:
    """Say what stopped the proof of an obligation."""
    obligation = derivation.obligation
    if obligation.refusal:
        return obligation.refusal
    means = "the facts about scores"
    if loops := dict.fromkeys(loop.location for loop in derivation.loops):
        means = f"its lemmas about the loop{'s' * (len(loops) > 1)} at {' and '.join(loops)}"
    verb = "do not show" if derivation.effort.left > 0 else "did not show within its effort limit"
    found = f"{means} {verb} that {obligation.statement[0].lower()}{obligation.statement[1:-1]}"
    return f"{found}; it has no model of {run.first_opaque_value}" if run.opaque_values else found


def _needed(steps: Iterable[ProofStep]) -> Iterator[Lemma]:
    for step in steps:
        for lemma in step.uses:
            yield lemma
            yield from _needed(lemma.steps)
