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
        # The sentence that names a party also says why there is one, unless others cite that too.
        named = (each.cites[0] for each in lines if each.witness and each.cites[0] in lines)
        merged = [line for line in named if sum(line in each.cites for each in used) == 1]
        for line in (each for each in lines if each not in merged):
            basis = line.cites[0] if line.cites[0] in merged else line
            link, stated = _LINKS[len(sentences) % len(_LINKS)], last if len(last) == 1 else ()
            if basis.cites == reasons:
                link, stated = "For the same reasons,", reasons
            sentences.append(self._sentence(line, basis, stated, link))
            last, reasons = [line], basis.cites
        if argument.is_a_leap:
            sources = sorted(set(filter(None, map(self.source, argument.end.cites))))
            given = listed([*sources, "what we have supposed"])
            return self._scene.add(*sentences, UNWRITTEN_STEP.format(given))
        if not argument.cases:
            return self._scene.add(*sentences, self._contradiction(argument.end, last))
        options = (self._notation.say(each.term, nested=True) for each, _ in argument.cases)
        link = f"By {label}," if (label := self.source(argument.end)) else "Now"
        self._scene.add(*sentences, f"{link} either {listed(options, 'or')}.")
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
            cited = f"by {label}" if label[:1] == "(" else f"({label.removeprefix('the ')})"
            said.append(f"{text} {cited}" if label else text)
        return listed(dict.fromkeys(said))

    def _contradiction(self, end: Line, last: Sequence[Line]) -> str:
        others = [each for each in end.cites if each.whole not in last]
        if any(normalised(each.term) == t.FALSE for each in others):
            return "This contradicts what we have supposed."
        if len(others) == len(end.cites) > 0:
            return f"Altogether, {self.reasons(others)}, which is impossible."
        since = f", since {self.reasons(others)}" if others else ""
        return f"This is impossible{since}."

    def _sentence(self, line: Line, basis: Line, last: Sequence[Line], link: str) -> str:
        """State a line with the reasons for `basis`, except those that have just been stated."""
        first, *cites = basis.cites
        is_applied = set(parts(basis.term, "or")) < set(parts(first.term, "or"))
        rule = self.source(first)
        rule = rule if is_applied or (line.witness and rule[:1] == "(") else ""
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
            is_a_formula = re.match(r"[$][^$]*[$](,|$)", said)
            said = f"{'we have' if is_a_formula else 'it follows that'} {said}"
        follows_on = len(others) < len(cites)
        if others:
            return f"{'As also' if follows_on else 'Since'} {self.reasons(others)}, {said}."
        return f"{link} {said}." if follows_on else f"Now {said}."
