"""The paragraphs of a written proof that introduce its elections, loops, sets and parties."""

import re
from collections.abc import Container, Sequence

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.argument import tidied
from axiomatics.prover.general.clauses import branches, factored, normalised, parts, under
from axiomatics.prover.general.glossary import as_code
from axiomatics.prover.general.induction import Derivation
from axiomatics.prover.general.notation import Notation, listed
from axiomatics.prover.general.queries import Theory
from axiomatics.prover.general.run import Loop
from axiomatics.prover.general.terms import Symbol, Term

_NAME = r"[^\W_]+′*"
MOST_BRANCHES = 9
_KINDS = {"Party": "a party", "Int": "a number", "Bool": "a truth value"}


class Text:
    """The paragraphs so far, and the labels by which they refer to facts, loops and claims."""

    def __init__(self) -> None:
        self.paragraphs: list[str] = []
        self.labels: dict[object, str] = {}
        self.loops: dict[str, str] = {}
        """The description that goes with each loop's label."""

    def label(self, source: object, pattern: str) -> str:
        """Return the source's label. A new one is the pattern with the first free number."""
        options = (pattern.format(number) for number in range(1, len(self.labels) + 2))
        return self.labels.setdefault(
            source, next(e for e in options if e not in self.labels.values())
        )


class Scene:
    """The runs of the rule that some derivations share, and the names for what they involve."""

    def __init__(self, derivations: Sequence[Derivation], text: Text) -> None:
        self.text, self.obligations = text, derivations[0].obligations
        self.cited: dict[object, None] = {}
        """The sources of all premises that the arguments cite."""
        self._run = self.obligations.interpreter
        outcomes = self.obligations.outcomes
        profiles = [each.profile for each in outcomes]
        self._groups = list(dict.fromkeys(e[0] for each in profiles for e in each.groups))
        self._votes = list(dict.fromkeys(e.ranks for each in profiles for e in each.votes))
        has_several = len({each.groups for each in profiles}) > 1
        self.notation = Notation(has_several_groups=has_several, has_votes=bool(self._votes))
        runs = (("and", e.member, run.profile.parties) for run, e in outcomes.items())
        picks = {symbol for each in derivations for symbol in each.obligation.picks}
        self._early = sorted(t.symbols(("and", *runs)) & picks, key=lambda e: e.serial)
        """The picked parties and sets on which a run of the rule depends."""
        theory, budget = Theory(self._run.definitions), derivations[0].effort
        loops = dict.fromkeys(loop for each in derivations for loop in each.loops)
        self.stops = {loop: tidied(loop.stops, theory, budget) for loop in loops}
        """How each loop stops, without the exceptions that its code can never raise."""
        for loop in loops:
            self.notation.kinds |= {each: (each.name, loop.location) for each in loop.symbols}
            self.notation.kinds |= {e: ("in", (loop.location, n)) for n, e in loop.sets.items()}

    def add(self, *sentences: str) -> None:
        """Add a paragraph, and in it introduce the symbols that are new."""
        self.text.paragraphs.append(self._introduced(*sentences))

    def describe(self, opening: str) -> None:
        """Name the elections, and say what the rule does on each."""
        notation, outcomes = self.notation, self.obligations.outcomes
        found = {each for run in outcomes for each in t.symbols(run.tau) if each.name == "tau"}
        taus = sorted(found, key=lambda each: each.serial)
        things = {
            ("a profile", "profiles"): self._groups,
            ("a ballot", "ballots"): self._votes,
            ("a threshold", "thresholds"): taus,
            ("a party", "parties"): [each for each in self._early if not each.inputs],
            ("a set", "sets"): [each for each in self._early if each.inputs],
        }
        named = [
            f"{words[len(symbols) > 1]} {listed(f'${notation.name(e)}$' for e in symbols)}"
            for words, symbols in things.items()
            if symbols
        ]
        sentences = [opening, f"Take {listed(named).replace(';', ',')}." if named else ""]
        blank = (notation.name(each) for each in self._votes if each in self._run.definitions)
        sentences += [f"The ballot ${each}$ is blank." for each in blank]
        descriptions = []
        for run, outcome in outcomes.items():
            where = f"${notation.voters(run.profile)}$"
            if run.profile.parties != t.TRUE:
                where += f" with only the parties ${notation.parties(run.profile.parties)}$"
            labels, pending, notation.new = [], notation.new, []
            for loop in (each for each in self.stops if each.run is run):
                descriptions += self._loop(loop)
                labels.append(self.text.labels[loop])
            runs = f"runs {listed(labels)}, and " if labels else ""
            notation.new = pending
            selects = f"the rule {runs}selects {self._outcome(outcome.member)}"
            sentences.append(f"On {where} at ${notation.number(run.tau)}$, {selects}.")
        self.add(*sentences)
        for loop in (each for each in self.stops if not each.run):
            descriptions += self._loop(loop)
        self.text.paragraphs += descriptions
        for about in dict.fromkeys(about for about, _ in self._run.checks):
            self.add(about, "z3 has checked this, and `--smtlib` writes the query.")

    def picks(self, derivation: Derivation) -> str:
        """Name the sets and parties that a counterexample consists of."""
        outcomes = t.symbols(("and", *(each.member for each in self.obligations.outcomes.values())))
        picks = [*derivation.sets, *(symbol for symbol, *_ in derivation.parties)]
        picks = [e for e in picks if e not in (*outcomes, *self._early, *self.cited)]
        self.notation.kinds |= {each: ("picked", each) for each in picks if each.sort == "Party"}
        names = [
            f"the {'party' if each.sort == 'Party' else 'set'} ${self.notation.name(each)}$"
            for each in picks
        ]
        self.notation.new = [each for each in self.notation.new if each not in picks]
        return f", with {listed(names)}" if names else ""

    def _outcome(self, member: Term) -> str:
        """Return the selected set, or for each set the cases in which it is selected."""
        found: dict[str, list[str]] = {}
        for case in cases if len(cases := branches(member)) <= MOST_BRANCHES else [[]]:
            condition = self.notation.say(t.conjunction(*case))
            selected = f"${self.notation.parties(under(member, case))}$"
            found.setdefault(selected, []).append(condition)
        *others, last = sorted(found, key=lambda each: len(found[each]))
        said = (f"{each} if {', or if '.join(found[each])}" for each in others)
        return "; ".join([*said, f"and otherwise {last}"]) if others else last

    def conjuncts(self, term: Term, hidden: Container[Term] = ()) -> str:
        """Return a conjunction in an order that does not vary, with the new sets last."""
        found = (each for part in parts(normalised(term), "and") for each in factored(part))
        said = [self.notation.say(each) for each in found if each not in hidden]
        said.sort(key=lambda each: ("t+1" in each, len(each), each))
        return listed(said) if said else ""

    def _loop(self, loop: Loop) -> list[str]:
        """Give the loop a label, and return the paragraph that describes it, if it needs one."""
        notation, rounds = self.notation, self.notation.number(loop.end)
        name = {e.name: notation.name(e) for e in loop.symbols if loop.seen or "turn" not in e.name}
        sentences = [f"The loop at {as_code(loop.location)} completes ${rounds}$ rounds."]
        if sets := [f"${notation.name(e)}_t$ is the value of {n}" for n, e in loop.sets.items()]:
            sentences.append(f"After $t$ rounds, {listed(sets)}.")
        hidden = [t.at_most(t.ZERO, loop.end)]
        if loop.items:
            order = notation.order(loop.items.before)
            turns = f"It has a round for each party of ${notation.parties(loop.items.member)}$"
            turns += f", ${name['size']}$ in all, unless it is left early" if "size" in name else ""
            turns += f", and takes first those with {order}." if order else "."
            sentences += [
                turns,
                f"The party of round $t$ is ${name['turn-of']}_t$, "
                f"and the round of a party $x$ is ${name['turn']}(x)$.",
            ]
            start = parts(normalised(loop.start), "and") if order is not None else ()
            hidden += [e for e in start if any(s.name == "turn" for s in t.symbols(e))]
        elif "size" in name:
            sentences.append(f"It has ${name['size']}$ rounds, unless it is left early.")
        if normalised(loop.reached) != t.TRUE:
            condition = notation.say(loop.reached)
            sentences.append(f"It is reached if {condition}, and then runs as follows.")
        stages = {
            "At the start": self.conjuncts(loop.start, hidden),
            f"In each round $t < {rounds}$": self.conjuncts(loop.goes_on),
            "At the end": self.conjuncts(self.stops[loop], [t.TRUE]),
        }
        text = self._introduced(
            *sentences, *(f"{when}, {said}." for when, said in stages.items() if said)
        )
        for label, earlier in self.text.loops.items():
            if (changes := _renaming(earlier, text)) == {}:
                self.text.labels[loop] = label
                return []
            if changes:
                new, old = (listed(f"${e}$" for e in each) for each in (changes.values(), changes))
                own = self.text.label(loop, "Loop {}")
                return [f"{own}. This is {label}, with {new} in place of {old}."]
        self.text.loops[label := self.text.label(loop, "Loop {}")] = text
        return [f"{label}. {text}"]

    def _introduced(self, *sentences: str) -> str:
        """Join the sentences, and add one for each symbol that they are the first to use."""
        notation, said = self.notation, list(filter(None, sentences))
        while notation.new:
            symbol, text = notation.new.pop(0), ""
            name = notation.name(symbol)
            if symbol.name == "abbreviation" and symbol.meaning:
                (x,), member = symbol.meaning
                text = f" Here ${name}$ is {notation.parties(member, x, in_words=True)}."
            elif isinstance(symbol.origin, str) and symbol.origin and symbol.name != "tau":
                text = self._definition(symbol)
            uses = (n for n, each in enumerate(said) if name in re.findall(_NAME, _math_in(each)))
            said[next(uses, -1)] += text
        return " ".join(said)

    def _definition(self, symbol: Symbol) -> str:
        notation, definition = self.notation, self._run.definitions.get(symbol)
        sorts = symbol.inputs[: -1 if symbol.name in ("best", "index") else None]
        unnamed = [t.constant("round" if each == "Int" else "c", each) for each in sorts]
        given = definition.parameters if definition else unnamed
        with notation.binding(*(each for each in given if each[0].name != "round")):
            family, kind = self._run.candidates.get(symbol), _KINDS[symbol.sort]
            kind = {"best": "a set", "index": "an order"}.get(symbol.name, kind)
            name = notation.applied(symbol, given)
            text = f" Here ${name}$ is {kind} that the code finds at {as_code(symbol.origin)}"
            if not definition:
                return f"{text}, about which nothing is assumed."
            if family and (order := notation.order(family.before)) is not None:
                among, order = f"${notation.parties(family.member)}$", order and f" with {order}"
                if symbol.name == "index":
                    return f"{text}: it numbers {among} from 0{order and ', first those'}{order}."
                return f"{text}: if {among} is not empty, it is a party of that set{order}."
            text += f": {self.conjuncts(definition.fact)}."
            if (premise := definition.for_all_sets) and premise.parties:
                rival = notation.name(premise.parties)
                text += f" For every set ${rival}$, {notation.say(premise.fact)}."
            return text


def _math_in(text: str) -> str:
    return " ".join(re.sub("`[^`]*`", "", text).split("$")[1::2])


def _renaming(old: str, new: str) -> dict[str, str] | None:
    """Return the names whose primes must change to turn one text into the other, if any do so."""
    marked = (re.sub(r"feasible(?! at| for|\()", "feasible at $τ$", each) for each in (old, new))
    before, after = (re.findall(_NAME + "|[^{}]", each) for each in marked)
    if [each.rstrip("′") for each in before] != [each.rstrip("′") for each in after]:
        return None
    names = dict(zip(before, after, strict=True))
    is_consistent = [names[each] for each in before] == after
    return {a: b for a, b in names.items() if a != b} if is_consistent else None
