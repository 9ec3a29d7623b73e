"""The rules that the grammar gives, in the order of preference, and their text."""

import linecache
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from textwrap import dedent, fill, indent
from typing import Any, NamedTuple

from axiomatics.model import Outcome, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.rules import is_built_in, load_rule, rule_names
from axiomatics.synthesis import grammar
from axiomatics.synthesis.grammar import NOBODY, Step

_LINES_OF_BEST_FEASIBLE = 10
"""A call of `best_feasible` counts as so many more lines, since it hides a search over all sets."""
_MARGIN = " " * 4
_WIDTH = 100


@dataclass(frozen=True, repr=False)
class WrittenRule(NamedRule):
    """A rule with the text that defines it. It can be called, or given to `search` or `elect`."""

    source: str

    def __repr__(self) -> str:
        return f"<rule {self.name}>"


class Candidate(NamedTuple):
    """A rule as a sequence of steps. A built-in rule is one step, and has its own file."""

    steps: tuple[Step, ...]
    file: Path | None = None

    @property
    def name(self) -> str:
        names = [step.name for step in self.steps if step != NOBODY]
        return "_then_".join(names or [NOBODY.name])

    @property
    def length(self) -> tuple[int, int]:
        """The lines of code and the characters, by which shorter rules are preferred."""
        code = self._code()
        hidden = _LINES_OF_BEST_FEASIBLE * code.count("best_feasible")
        return code.count("\n") + hidden, len(code)

    @property
    def source(self) -> str:
        if self.file:
            return self.file.read_text("utf-8")
        imports = sorted({line for step in self.steps for line in step.imports.splitlines()})
        head = "\n".join([*imports, "", "", ""]) if imports else ""
        body = indent(f"{self._docstring()}\n{_returning(self._code())}", _MARGIN)
        return f"{head}def {self.name}(profile, tau):\n{body}"

    def _code(self) -> str:
        setups = dict.fromkeys(step.setup for step in self.steps)
        return "".join(map(_tidied, [*setups, *(step.code for step in self.steps)]))

    def _docstring(self) -> str:
        sentences = [step.sentence for step in self.steps]
        if len(sentences) > 1:
            sentences = [each.replace(NOBODY.sentence, "Start with nobody.") for each in sentences]
        text = fill(f'"""{" ".join(sentences)}', _WIDTH - len(_MARGIN) - len('"""'))
        return f'{text}\n"""' if "\n" in text else f'{text}"""'

    def written(self) -> WrittenRule:
        """Return the rule that its text defines, which is what the provers are given."""
        source, filename = self.source, f"<{self.name}>"
        # The prover quotes the lines of a rule, and reads its loops from them.
        linecache.cache[filename] = (0, None, source.splitlines(keepends=True), filename)
        return WrittenRule(self.name, _defined(self.name, source, filename), source)

    def select(self, profile: Profile, tau: Votes) -> Outcome:
        """Return what the rule selects. Rules share the results of the steps that they share."""
        selected: Outcome = frozenset()
        for step in self.steps if profile.parties else ():
            profile, selected = _after(step, profile, tau, selected)
        return selected


@cache
def candidates() -> list[Candidate]:
    """Return the paper's rules, and then all rules of the grammar, the shortest first."""
    openings = [(), *((each,) for each in grammar.TIE_BREAKS)]
    generated = (
        Candidate((*opening, start, *steps))
        for opening, start, count in product(
            openings, grammar.STARTS, range(grammar.MOST_STEPS + 1)
        )
        for steps in product(grammar.STEPS, repeat=count)
    )
    return [*_built_in(), *sorted(generated, key=lambda each: each.length)]


def _built_in() -> Iterator[Candidate]:
    for rule in filter(is_built_in, map(load_rule, rule_names())):
        name, file = rule.function.__name__, Path(rule.function.__code__.co_filename)
        call = f"selected = {name}(profile, tau)"
        yield Candidate((Step(name, "", call, "", f"from axiomatics.rules import {name}"),), file)


@cache
def _tidied(code: str) -> str:
    """Return the code without its margin and its blank lines."""
    return "".join(f"{line}\n" for line in dedent(code).splitlines() if line)


def _returning(code: str) -> str:
    """End the code with a `return`, which takes the place of a last assignment to `selected`."""
    lines = code.splitlines(keepends=True)
    last = max(number for number, line in enumerate(lines) if line[0].isalpha())
    if not lines[last].startswith("selected = "):
        return f"{code}return selected\n"
    lines[last] = lines[last].replace("selected = ", "return ", 1)
    return "".join(lines)


def _defined(name: str, source: str, filename: str) -> Any:
    names: dict[str, Any] = {"__name__": "designed"}
    exec(compile(source, filename, "exec", dont_inherit=True), names)
    return names[name]


@lru_cache(200_000)
def _after(step: Step, profile: Profile, tau: Votes, selected: Outcome) -> tuple[Profile, Outcome]:
    profile, selected = _function(step)(profile, tau, selected)
    return profile, frozenset(selected)


@cache
def _function(step: Step) -> Callable[[Profile, Votes, Outcome], tuple[Profile, Outcome]]:
    body = indent(f"{_tidied(step.setup)}{_tidied(step.code)}return profile, selected", _MARGIN)
    source = f"{step.imports}\ndef step(profile, tau, selected):\n{body}"
    return _defined("step", source, f"<{step.name}>")  # type: ignore[no-any-return]
