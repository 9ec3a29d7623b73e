"""The text of a proof for any number of parties, written from its checked steps."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from axiomatics.prover.general import glossary
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.argument import Arguer, Argument
from axiomatics.prover.general.clauses import branches, normalised, parts, under
from axiomatics.prover.general.glossary import FACTS, as_code
from axiomatics.prover.general.induction import Derivation, Lemma, ProofStep
from axiomatics.prover.general.narration import Narrator
from axiomatics.prover.general.notation import listed
from axiomatics.prover.general.queries import REACHED, SUPPOSED, Query, QueryBuilder
from axiomatics.prover.general.scene import MOST_BRANCHES, Scene, Text
from axiomatics.prover.general.terms import Term
from axiomatics.prover.refusals import SolverGaveUp, Unsupported

_LARGEST_ASSUMPTION = 500
"""An assumption with more subterms than this is too long to be read."""


def paragraphs(derivations: Sequence[Derivation], gaps: list[tuple[str, str]]) -> tuple[str, ...]:
    """Return the proof. The first derivation is about the rule, and the others about the axiom."""
    text, axiom = Text(), derivations[0].obligations.axiom
    said, violations = text.paragraphs, [e for e in derivations if e.obligation.is_a_violation]
    if assumed := ", and that ".join(words.format(as_code(place)) for words, place in gaps):
        said.append(f"Assumptions. We do not prove, but assume, that {assumed}.")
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
    terms = (words for sign, words in glossary.NOTATION.items() if re.search(sign, whole))
    return " ".join(["Notation.", *terms]), *facts, *said


def _is_readable(term: Term) -> bool:
    return len(list(t.subterms(term))) <= _LARGEST_ASSUMPTION


def _cases(derivation: Derivation) -> list[tuple[list[Term], ProofStep]]:
    """Split the conclusion by the branches on which the rule returns, which simplifies its sets.

    Each case has the literals of one of its branches, and its condition as its first statement.
    """
    (step,), outcomes = derivation.steps, derivation.obligations.outcomes.values()
    members = [each.member for each in outcomes]
    if not 1 < len(found := branches(*members)) <= MOST_BRANCHES:
        return [([], step)]

    def within(case: list[Term]) -> Iterator[tuple[Term, object]]:
        for term, source in step.statements:
            simpler = under(term, case) if isinstance(source, tuple) else term
            is_kept = simpler == term or normalised(simpler) == t.FALSE
            yield (term, source) if is_kept else (simpler, SUPPOSED)

    alike: dict[Term, list[list[Term]]] = {}
    for case in found:
        terms = [*(under(each, case) for each in members), *(term for term, _ in within(case))]
        alike.setdefault(tuple(map(t.normal, terms)), []).append(case)
    groups = sorted(alike.values(), key=len)
    tests = [t.disjunction(*(t.conjunction(*case) for case in group)) for group in groups]
    tests = [tests[0], t.negation(tests[0])] if len(tests) == 2 else tests
    return [
        (case, step._replace(statements=[(test, "case"), *within(case)]))
        for test, (case, *_) in zip(tests, groups, strict=True)
    ]


class Writer:
    """Writes the part of a proof that is about the rule alone, or that about the axiom."""

    def __init__(self, derivations: Sequence[Derivation], text: Text) -> None:
        self._scene = scene = Scene(derivations, text)
        self._text, self._notation, self._narrator = text, scene.notation, Narrator(scene)
        self.arguments: dict[int, tuple[Arguer, Argument]] = {}
        """The argument for each step that has one, by the step's `id`."""
        self._cases = {each: _cases(each) for each in derivations}
        self._claims = {each: self._argue(each) for each in derivations}

    def write(self, opening: str) -> None:
        picks = [self._scene.picks(each) for each in self._claims]
        self._scene.describe(opening)
        for (derivation, lemmas), picked in zip(self._claims.items(), picks, strict=True):
            self._terminations(derivation)
            cases, supposition = self._cases[derivation], self._supposition(derivation, picked)
            if not (is_brief := not lemmas and len(cases) == 1):
                self._scene.add(*supposition)
            for lemma in lemmas:
                self._claim(lemma)
            for number, (case, step) in enumerate(cases, 1):
                heading = supposition if is_brief else ["Conclusion."]
                if case:
                    members = (e.member for e in derivation.obligations.outcomes.values())
                    sets = listed(f"${self._notation.parties(under(e, case))}$" for e in members)
                    condition = f"Suppose that {self._notation.say(step.statements[0][0])}, so"
                    condition = "Otherwise" if number == len(cases) == 2 else condition
                    heading = [f"Case {number}. {condition} the rule selects {sets}."]
                self._step(step, heading, case=f"{number}." * bool(case))
            whole = " ".join(self._text.paragraphs)
            granted = ["our assumptions"] * whole.startswith("Assumptions.")
            granted += ["what is left to z3"] * ("`--smtlib` writes" in whole)
            link = f"So, granting {listed(granted)}," if granted else "So"
            ending = glossary.ENDINGS[derivation.obligation.is_about_axiom]
            self._text.paragraphs[-1] += f" {link} {ending}"

    def _terminations(self, derivation: Derivation) -> None:
        for loop, step in derivation.endings.items():
            label = self._text.labels[loop]
            if step:
                claim = f"Termination. {label} ends, because $C$ is finite. Indeed, {step.about}"
                self._step(step, [f"{claim}. Suppose that it does not in round $t$."], claim)
            else:
                self._scene.add(f"Termination. We assume that {label} ends.")

    def _argue(self, derivation: Derivation) -> list[Lemma]:
        """Find an argument for each step that is needed, and return the lemmas that they cite."""
        steps, needed = [step for _, step in self._cases[derivation]], set[Lemma]()
        steps += filter(None, derivation.endings.values())
        for step in steps:
            if all(_is_readable(term) for term, of in step.statements if isinstance(of, tuple)):
                # Whatever goes wrong with one step, the others can still be written.
                with suppress(Exception, SolverGaveUp, Unsupported):
                    self._find_argument(step, derivation)
            if found := self.arguments.get(id(step)):
                sources = [each.source for each in found[1].used()]
                sources += [each for each in step.uses if each.aliases]
            else:
                stated = (source for _, source in self._query(step) if isinstance(source, tuple))
                sources = [*step.uses, *filter(_is_readable, stated)]
            self._scene.cited |= dict.fromkeys(sources)
            for lemma in (e for e in derivation.lemmas if e in sources and e not in needed):
                needed.add(lemma)
                steps += lemma.steps
        return [each for each in derivation.lemmas if each in needed]

    def _find_argument(self, step: ProofStep, derivation: Derivation) -> None:
        query = self._query(step)
        for parties in 3, 5:
            if argument := (arguer := Arguer(query, derivation.effort, parties)).argument():
                self.arguments[id(step)] = arguer, argument
                return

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

    def _supposition(self, derivation: Derivation, picks: str) -> list[str]:
        """Return the sentences that suppose the failure, with those parts of it that are used."""
        obligation, outcomes = derivation.obligation, derivation.obligations.outcomes.values()
        opening = "Suppose that the rule raises an exception, or that its outcome is not feasible."
        if obligation.is_about_axiom:
            opening = f"Suppose that this is a counterexample{picks}."
        returns = [each.returns for each in outcomes if obligation.is_about_axiom]
        known = [term for each in self._claims for term in each.assumptions]
        cited = [e for e in self._scene.cited if isinstance(e, tuple) and e != t.TRUE]
        groups = {
            "Then": [e for e in derivation.assumptions if e in cited and e not in returns],
            "As the rule returns,": [each for each in returns if each in cited],
            "By the premise of the axiom,": [each for each in cited if each not in known],
        }
        said = {words: [self._glossed(e, derivation) for e in groups[words]] for words in groups}
        return [opening, *(f"{words} {listed(each)}." for words, each in said.items() if each)]

    def _glossed(self, term: Term, derivation: Derivation) -> str:
        """Return an assumption. If it says whether a party is selected, say that first."""
        notation, chosen = self._notation, dict(derivation.theory.premises).get(term)
        if chosen:
            label = self._text.label(term, "({})")
            return f"{label} for every set ${notation.name(chosen)}$, {notation.say(term)}"
        said = self._numbered(term, term)
        for outcome, party in product(derivation.obligations.outcomes.values(), derivation.parties):
            is_in = t.substituted(outcome.member, {t.X: party})
            for sign, each in ("∈", is_in), ("∉", t.negation(is_in)):
                if t.normal(normalised(each)) == t.normal(normalised(term)):
                    short = f"${notation.name(party[0])} {sign} {notation.parties(outcome.member)}$"
                    return said if said == short else f"{short}, that is, {said}"
        return said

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
        start = f"For all $t ≤ {notation.number(loop.end)}$,"
        if normalised(loop.reached) != t.TRUE:
            start = f"If {self._text.labels[loop]} is reached, then f{start[1:]}"
        if lemma.when:
            start += f" some round ${notation.name(lemma.when)}(t)$ matches $t$, which means that"
        statement = f"{start} {self._scene.conjuncts(claim)}."
        method = f"We use {'downward ' * (kind == 'backwards')}induction on $t$."
        directly = f"It holds for $t = {notation.number(loop.end) if kind == 'backwards' else 0}$"
        if lemma.aliases:
            method = "We show by induction that the loops agree while both run, and end together."
            directly = "They agree for $t = 0$"
        self._scene.add(f"{self._text.label(lemma, 'Claim {}')}.", statement, method)
        for step in sorted(lemma.steps, key=lambda each: each.about == "end"):
            is_a_start = step.about == "base" and kind != "simulation"
            opening = glossary.OPENINGS[kind, step.about]
            self._step(step, [opening], f"Start. {directly}" * is_a_start)

    def _step(
        self, step: ProofStep, opening: list[str], directly: str = "", case: str = ""
    ) -> None:
        """Write a step by contradiction. If it is immediate, `directly` may state it instead."""
        labels = self._text.labels
        if id(step) not in self.arguments:
            sources = [source for _, source in self._query(step)]
            # The query states these two facts in one formula.
            sources += ["represented"] * ("rivals" in sources)
            facts = [self._text.label(each, "Fact {}") for each in FACTS if each in sources]
            given = ["what we have supposed", "the code", *(labels[each] for each in step.uses)]
            given += ["the premise of the axiom"] * bool(step.theory.premises) + sorted(facts)
            return self._scene.add(*opening, glossary.UNWRITTEN_STEP.format(listed(given)))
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
            why = f"since {self._narrator.reasons(reasons)}" if reasons else "trivially"
            return self._scene.add(f"{directly}, {why}.")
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
        if len(opening) > 1:
            supposed = [each for each in used if isinstance(each.source, tuple)]
        return self._narrator.narrate(argument, [*opening, *same, then], supposed, case)
