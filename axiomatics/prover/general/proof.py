"""The search for a proof for any number of parties, and its result in words and queries."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock, TimeUp
from axiomatics.files import write_file
from axiomatics.model import Rule
from axiomatics.prover.general.effort import LARGE_EFFORT, SMALL_EFFORT, Budget, OutOfEffort
from axiomatics.prover.general.induction import Derivation, ProofStep
from axiomatics.prover.general.lemmas import add_lemmas
from axiomatics.prover.general.obligations import Obligations
from axiomatics.prover.general.run import GeneralRun
from axiomatics.prover.refusals import SolverGaveUp, Unsupported

EFFORT = 12_000_000
CHECK_EFFORT = 50_000
"""This much more is spent on each obligation of a finished proof, to look for a contradiction."""
UNWRITTEN = "z3 has checked each step, but the proof could not be put in words. See `--smtlib`."


@dataclass
class GeneralProof:
    """A proof: what it had to assume, and its derivations, of which the first is about the rule."""

    assumptions: list[tuple[str, str]]
    """Each is a statement with a gap, and the place in the code that fills it."""
    derivations: tuple[Derivation, ...]

    @property
    def assumed(self) -> tuple[str, ...]:
        return tuple(words.format(location) for words, location in self.assumptions)

    @cached_property
    def lines(self) -> tuple[str, ...]:
        """Return the proof's paragraphs. They are written only when they are first asked for."""
        from axiomatics.prover.general.writing import paragraphs

        try:
            return paragraphs(self.derivations, self.assumptions)
        except (Exception, SolverGaveUp, TimeUp, Unsupported):
            # The proof is complete, so nothing that goes wrong here may affect the verdict.
            return (UNWRITTEN,)

    def write(self, folder: Path) -> None:
        """Save each query that z3 has refuted, with a comment on what that shows."""
        scripts = []
        for derivation in self.derivations:
            for loop, step in derivation.endings.items():
                about = step and f"The loop at {loop.location} ends: {step.about}."
                scripts += [(about, step.script)] if step else []
            for number, lemma in enumerate(derivation.needed(), 1):
                about = f"Lemma {number} holds for the loop at {lemma.loop.location}."
                scripts += [(f"{about} ({step.about})", step.script) for step in lemma.steps]
            scripts += [(derivation.obligation.statement, e.script) for e in derivation.steps]
        runs = (each.obligations.interpreter for each in self.derivations)
        scripts += dict.fromkeys(check for run in runs for check in run.checks)
        for number, (about, script) in enumerate(scripts, 1):
            write_file(
                folder / f"any-parties-step-{number}-of-{len(scripts)}.smt2",
                f"; unsat means: {about!a}\n(set-logic UFLIA)\n{script}\n(check-sat)\n",
            )


def prove(rule: Rule, axiom: Axiom, clock: Clock, effort: int = EFFORT) -> GeneralProof:
    """Prove the axiom for any number of parties, or raise `Unsupported` with the reason why not."""
    budget, assumed, derivations = Budget(effort, clock), [], []
    of_rule, of_axiom = Obligations(rule, axiom, clock), Obligations(rule, axiom, clock)
    both = (of_rule, of_rule.of_the_rule()), (of_axiom, of_axiom.of_the_axiom())
    for obligations, listed in both:
        for obligation in listed:
            derivation = Derivation(obligations, obligation, budget)
            if not (conclusion := _conclusion(derivation)):
                raise Unsupported(_obstacle(derivation, obligations.interpreter))
            derivation.steps.append(conclusion)
            for loop in derivation.loops:
                if not (loop.seen or loop.is_counted) and (obligations is of_rule or not loop.run):
                    derivation.endings[loop] = derivation.makes_progress(loop, SMALL_EFFORT)
                    if not derivation.endings[loop]:
                        assumed.append(("the loop at {} ends", loop.location))
            derivations.append(derivation)
    for derivation in derivations:
        budget.left = CHECK_EFFORT
        if derivation.is_contradictory(CHECK_EFFORT):
            raise Unsupported(
                "its assumptions contradict each other, so it would show nothing; either the "
                "axiom's premise cannot be met with many parties, or this is a bug in our prover"
            )
    runs = of_rule.interpreter, of_axiom.interpreter
    for location in (each for run in runs for each in run.recursions):
        assumed.append(("the recursion at {} stays within Python's limit", location))
    if opaque := [location for run in runs for _, location in run.opaque_values]:
        assumed.append(("what was left opaque, from {} on, ends and raises nothing", opaque[0]))
    return GeneralProof(list(dict.fromkeys(assumed)), tuple(derivations))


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
