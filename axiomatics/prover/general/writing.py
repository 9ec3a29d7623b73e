"""The text of a proof for any number of parties, written from its checked steps."""

import re
from collections.abc import Sequence
from contextlib import suppress

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.argument import Arguer, Argument, TooLong, is_too_large
from axiomatics.prover.general.clauses import normalised, parts
from axiomatics.prover.general.glossary import FACTS, NOTATION, OPENINGS, UNWRITTEN_STEP
from axiomatics.prover.general.induction import Derivation, Lemma, ProofStep
from axiomatics.prover.general.narration import Narrator
from axiomatics.prover.general.notation import listed
from axiomatics.prover.general.queries import REACHED, SUPPOSED, Query, QueryBuilder
from axiomatics.prover.general.scene import Scene, Text
from axiomatics.prover.general.terms import Term
from axiomatics.prover.refusals import SolverGaveUp


def paragraphs(derivations: Sequence[Derivation]) -> tuple[str, ...]:
    """Return the proof. The first derivation is about the rule, and the others about the axiom."""
    text, axiom = Text(), derivations[0].obligations.axiom
    said, violations = text.paragraphs, [e for e in derivations if e.obligation.is_a_violation]
    Writer(derivations[:1], text).write("The rule. We first show that it returns a feasible set.")
    if violations:
        is_quotable = axiom.summary and not re.search("[$`]", axiom.summary)
        Writer(violations, text).write("The axiom." + f" “{axiom.summary}”" * bool(is_quotable))
    else:
        said.append("The axiom. No path through its code ends in a violation.")
    if len(violations) < len(derivations) - 1:
        said.append("z3 has also checked that the code of the axiom raises no exception.")
    facts = [f"{label}. {FACTS[name]}" for name, label in text.labels.items() if name in FACTS]
    whole = "\n".join([*facts, *said])
    terms = (words for sign, words in NOTATION.items() if re.search(sign, whole))
    return " ".join(["Notation.", *terms]), *facts, *said


class Writer:
    """Writes the part of a proof that is about the rule alone, or that about the axiom."""

    def __init__(self, derivations: Sequence[Derivation], text: Text) -> None:
        self._scene = scene = Scene(derivations, text)
        self._text, self._notation, self._narrator = text, scene.notation, Narrator(scene)
        self.arguments: dict[int, tuple[Arguer, Argument]] = {}
        """The argument for each step that has one, by the step's `id`."""
        self._claims = {each: self._argue(each) for each in derivations}

    def write(self, opening: str) -> None:
        self._scene.describe(opening)
        for derivation, lemmas in self._claims.items():
            for loop, step in derivation.endings.items():
                label = self._text.labels[loop]
                if step:
                    claim = (
                        f"Termination. {label} ends, because $C$ is finite. Indeed, {step.about}"
                    )
                    self._step(step, f"{claim}. Suppose that it does not in round $t$.", claim)
                else:
                    self._scene.add(f"Termination. We assume that {label} ends.")
            supposition = self._supposition(derivation)
            if lemmas:
                self._scene.add(*supposition)
            for lemma in lemmas:
                self._claim(lemma)
            self._step(
                derivation.steps[0],
                "Conclusion." if lemmas else " ".join(filter(None, supposition)),
            )
            is_about_axiom = derivation.obligation.is_about_axiom
            self._text.paragraphs[-1] += (
                " So there is no such counterexample."
                if is_about_axiom
                else " So the rule returns a feasible set."
            )

    def _argue(self, derivation: Derivation) -> list[Lemma]:
        """Find an argument for each step that is needed, and return the lemmas that they cite."""
        steps, needed = [*derivation.steps, *filter(None, derivation.endings.values())], set()
        for step in steps:
            sources: list[object] = [*step.uses]
            sources += derivation.assumptions * (not any(map(is_too_large, derivation.assumptions)))
            with suppress(TooLong, SolverGaveUp):
                argument = (arguer := Arguer(self._query(step), derivation.effort)).argument()
                self.arguments[id(step)] = arguer, argument
                sources = [each.source for each in argument.used()]
                sources += [each for each in step.uses if each.aliases]
            self._scene.cited |= dict.fromkeys(sources)
            for lemma in (e for e in derivation.lemmas if e in sources and e not in needed):
                needed.add(lemma)
                steps += lemma.steps
        return [each for each in derivation.lemmas if each in needed]

    def _query(self, step: ProofStep) -> Query:
        """Return the step's query, with only the lemmas that it needs."""
        tidy = {e.boundary(e.stops): e.boundary(stops) for e, stops in self._scene.stops.items()}
        marks = {each.mark(): t.TRUE for each in step.uses}
        statements = [
            (tidy.get(term) or t.substituted(term, marks), source)
            for term, source in step.statements
            if not isinstance(source, Lemma) or source in step.uses
        ]
        return QueryBuilder(step.theory).build(statements)

    def _supposition(self, derivation: Derivation) -> list[str]:
        """Return the sentences that suppose the failure, with those parts of it that are used."""
        obligation, outcomes = derivation.obligation, derivation.obligations.outcomes.values()
        opening = "Suppose that the rule raises an exception, or that its outcome is not feasible."
        if obligation.is_about_axiom:
            parties = [f"${self._notation.name(each[0])}$" for each in derivation.parties]
            picks = [f"the set ${self._notation.name(each)}$" for each in derivation.sets]
            picks += (
                [f"the part{'ies' if parties[1:] else 'y'} {listed(parties)}"] if parties else []
            )
            opening = f"Suppose that this is a counterexample{f', with {listed(picks)}' if picks else ''}."
        groups: dict[str, list[str]] = {
            "Then": [],
            "As the rule returns,": [],
            "By the premise of the axiom,": [],
        }
        failure, returning, premise = groups.values()
        returns = [each.returns for each in outcomes if obligation.is_about_axiom]
        cited = [e for e in self._scene.cited if isinstance(e, tuple) and e != t.TRUE]
        for term in (each for each in derivation.assumptions if each in cited):
            said = self._numbered(term, term)
            for outcome, party in ((a, b) for a in outcomes for b in derivation.parties):
                is_in = t.substituted(outcome.member, {t.X: party})
                for sign, each in ("∈", is_in), ("∉", t.negation(is_in)):
                    if self._notation.say(each) == self._notation.say(term):
                        short = f"${self._notation.name(party[0])} {sign} {self._notation.parties(outcome.member)}$"
                        said = said if said.startswith(short) else f"{short}, that is, {said}"
            (returning if term in returns else failure).append(said)
        known = [term for each in self._claims for term in each.assumptions]
        premise += [self._numbered(each, each) for each in cited if each not in known]
        return [opening, *(f"{words} {listed(said)}." for words, said in groups.items() if said)]

    def _numbered(self, term: Term, source: object) -> str:
        """Return an assumption. A compound one gets a number, by which its parts are cited."""
        text = self._notation.say(term)
        if text == self._notation.say(term, nested=True) and " for every " not in text:
            return text
        return f"{self._text.label(source, '({})')} {text}"

    def _claim(self, lemma: Lemma) -> None:
        loop, notation = lemma.loop, self._notation
        claim = lemma.invariant or lemma.holds(loop.round)
        kind = "backwards" if loop.end[0] in t.symbols(claim) else "forwards"
        kind = "simulation" if lemma.when else "lockstep" if lemma.aliases else kind
        rounds = f"all $t ≤ {notation.number(loop.end)}$"
        is_sure = normalised(loop.reached) == t.TRUE
        start = (
            f"For {rounds}"
            if is_sure
            else f"If {self._text.labels[loop]} is reached, then for {rounds}"
        )
        matching = (
            f"some round ${notation.name(lemma.when)}(t)$ matches $t$, which means that "
            if lemma.when
            else ""
        )
        statement = f"{start}, {matching}{self._scene.conjuncts(claim)}."
        method = f"We use {'downward ' * (kind == 'backwards')}induction on $t$."
        self._scene.add(f"{self._text.label(lemma, 'Claim {}')}.", statement, method)
        for step in sorted(lemma.steps, key=lambda each: each.about == "end"):
            is_a_start = step.about == "base" and kind != "simulation"
            first = notation.number(loop.end if kind == "backwards" else t.ZERO)
            self._step(
                step, OPENINGS[kind, step.about], f"Start. It holds for $t = {first}$" * is_a_start
            )

    def _step(self, step: ProofStep, opening: str, directly: str = "") -> None:
        """Write a step by contradiction. If it is immediate, `directly` may state it instead."""
        labels = self._text.labels
        if id(step) not in self.arguments:
            facts = dict.fromkeys(source for _, source in self._query(step) if source in FACTS)
            given = sorted(
                [*(labels[e] for e in step.uses), *(self._text.label(e, "Fact {}") for e in facts)]
            )
            return self._scene.add(
                opening, UNWRITTEN_STEP.format(listed(["the definitions", *given]))
            )
        arguer, argument = self.arguments[id(step)]
        self._notation.forget("witness")
        used = argument.used()
        same = []
        for (old, when), (new, moment) in step.theory.aliases.items():
            one, other = (
                self._notation.parties(e(at, t.X)) for e, at in ((old, when), (new, moment))
            )
            by = next((f" by {labels[e]}" for e in step.uses if (old, when) in e.aliases), "")
            same.append(f"As ${one} = {other}$" + by + f", we write ${other}$ for both.")
        if directly and not (
            argument.cases or argument.is_a_leap or same or any(e in used for e in argument.lines)
        ):
            reasons = [each for each in argument.end.cites if each.whole.source != SUPPOSED]
            return self._scene.add(
                f"{directly}, since {self._narrator.reasons(reasons)}."
                if reasons
                else f"{directly}, trivially."
            )
        bounds = [e for e in arguer.tacit if e.source in (SUPPOSED, REACHED) and e.term != t.TRUE]
        supposed = [e for e in arguer.premises if e.source == SUPPOSED and e in used]
        shorter = {
            e.cites[0]: e.term
            for e in used
            if e.is_part and set(parts(e.term, "or")) < set(parts(e.cites[0].term, "or"))
        }
        said = [self._numbered(shorter.get(e, e.term), e) for e in (*bounds, *supposed)]
        said = [each for each in dict.fromkeys(said) if not re.fullmatch(r"\$[tu] ≥ 0\$", each)]
        then = f"Then {listed(said)}." if said else ""
        if step.about == "conclusion" and opening != "Conclusion.":
            supposed = [each for each in used if isinstance(each.source, tuple)]
        return self._narrator.narrate(argument, [opening, *same, then], supposed)
