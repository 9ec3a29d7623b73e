"""An argument in sentences, each with the statements and facts that it rests on."""

import re
from collections.abc import Sequence

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.argument import Argument, Line
from axiomatics.prover.general.clauses import normalised, parts
from axiomatics.prover.general.facts import Vote
from axiomatics.prover.general.glossary import FACTS, UNWRITTEN_STEP
from axiomatics.prover.general.notation import listed
from axiomatics.prover.general.queries import SUPPOSED
from axiomatics.prover.general.scene import Scene
from axiomatics.prover.general.terms import Symbol

_LINKS = ("So", "Hence", "Thus")


class Narrator:
    """Adds the paragraphs of arguments to a scene's text."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._notation, self._text = scene, scene.notation, scene.text

    def narrate(
        self, argument: Argument, opening: Sequence[str], last: Sequence[Line], case: str = ""
    ) -> None:
        """Write the argument after these sentences, which have just stated the `last` lines."""
        used, sentences, reasons = argument.used(), list(opening), tuple[Line, ...]()
        lines = [each for each in argument.lines if each in used and each.cites]
        for line in lines:
            users = [each for each in used if line in each.cites]
            if len(users) == 1 and users[0].witness and users[0] in lines:
                continue  # The sentence that names the party also says why there is one.
            basis = (
                line.cites[0]
                if line.witness
                and line.cites[0] in lines
                and sum(line.cites[0] in e.cites for e in used) == 1
                else line
            )
            link = (
                "For the same reasons,"
                if basis.cites == reasons
                else _LINKS[len(sentences) % len(_LINKS)]
            )
            sentences.append(
                self._sentence(
                    line,
                    basis,
                    basis.cites if basis.cites == reasons else last[:1] if len(last) == 1 else (),
                    link,
                )
            )
            last, reasons = [line], basis.cites
        if argument.is_a_leap:
            sources = sorted(set(filter(None, map(self.source, argument.end.cites))))
            given = listed([*sources, "what we have supposed"])
            return self._scene.add(*sentences, UNWRITTEN_STEP.format(given))
        if not argument.cases:
            return self._scene.add(*sentences, self._contradiction(argument.end, last))
        options = listed(
            (self._notation.say(each.term, nested=True) for each, _ in argument.cases), "or"
        )
        label = self.source(argument.end)
        self._scene.add(
            *sentences, f"By {label}, either {options}." if label else f"Now either {options}."
        )
        for number, (assumption, each) in enumerate(argument.cases, 1):
            heading = f"Case {case}{number}. Suppose that {self._notation.say(assumption.term)}."
            self.narrate(each, [heading], [assumption], f"{case}{number}.")
        return None

    def source(self, line: Line) -> str:
        """Return the words by which a premise is cited. Other lines have none."""
        source = line.whole.source
        if isinstance(source, Symbol):
            owner = source.origin.ranks if isinstance(source.origin, Vote) else source
            return f"the definition of ${self._notation.name(owner)}$"
        if source == "rivals" and any(each.name == "total" for each in t.symbols(line.term)):
            source = "represented"
        if source in FACTS:
            return self._text.label(source, "Fact {}")
        return self._text.labels.get(line.whole if source == SUPPOSED else source, "")

    def reasons(self, lines: Sequence[Line]) -> str:
        """Return the statements, of which the premises come last, each with its source."""
        said = []
        for line in sorted(lines, key=lambda each: bool(self.source(each))):
            label = self.source(line)
            if not label and line.is_part and line.cites[0].term[0] == "forall":
                line = line.cites[0]
            text = self._notation.say(line.term, nested=True)
            text = text[1:-1] if text.startswith(("(either", "(there")) else text
            said.append(
                f"{text} by {label}"
                if label[:1] == "("
                else f"{text} ({label.removeprefix('the ')})"
                if label
                else text
            )
        return listed(dict.fromkeys(said))

    def _contradiction(self, end: Line, last: Sequence[Line]) -> str:
        others = [each for each in end.cites if each.whole not in last]
        if any(normalised(each.term) == t.FALSE for each in others):
            return "This contradicts what we have supposed."
        if len(others) == len(end.cites) > 0:
            return f"Altogether, {self.reasons(others)}, which is impossible."
        return (
            f"This is impossible, since {self.reasons(others)}."
            if others
            else "This is impossible."
        )

    def _sentence(self, line: Line, basis: Line, last: Sequence[Line], link: str) -> str:
        """State a line with the reasons for `basis`, except those that have just been stated."""
        first, *cites = basis.cites
        is_applied = set(parts(basis.term, "or")) < set(parts(first.term, "or"))
        rule = (
            self.source(first)
            if is_applied or (line.witness and self.source(first)[:1] == "(")
            else ""
        )
        cites = cites if rule else [first, *cites]
        others = [each for each in cites if each not in last and each.whole not in last]
        said = self._notation.say(line.term)
        if line.gist:
            said = f"{self._notation.say(line.gist)}, that is, {said}"
        if line.witness:
            said = self._notation.witness(line.witness, line.term)
        if rule:
            said = f"{rule} shows that {said}"
        elif others and not line.witness:
            said = (
                f"{'we have' if re.match(r'[$][^$]*[$](,|$)', said) else 'it follows that'} {said}"
            )
        follows_on = len(others) < len(cites)
        if others:
            return f"{'As also' if follows_on else 'Since'} {self.reasons(others)}, {said}."
        return f"{link} {said}." if follows_on else f"Now {said}."
