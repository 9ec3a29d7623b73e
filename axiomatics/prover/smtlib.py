"""Formulas as SMT-LIB text. z3 reads the same text that a second solver would."""

from collections import defaultdict
from collections.abc import Container, Sequence
from functools import lru_cache

from axiomatics.prover.formula import Formula, nodes
from axiomatics.prover.linear import Exact, Linear, Variable
from axiomatics.prover.presolve import interchangeable, without_zeros
from axiomatics.prover.products import necessary


class Writer:
    """Writes assertions, and declares each name before its first use."""

    def __init__(self, dropped: frozenset[Variable] = frozenset()) -> None:
        self.variables: dict[str, Variable] = {}
        self.products: dict[Formula, str] = {}
        self._dropped = dropped
        self._met: set[Linear] = set()
        self._declarations: list[str] = []

    def write(self, formula: Formula) -> tuple[str, str]:
        """What must be declared first, with the facts that always hold of it; and the assertion."""
        known = len(self.products)
        assertion = f"(assert {self._term(formula)})"
        facts = [f"(assert {self._term(necessary(each))})" for each in list(self.products)[known:]]
        declarations, self._declarations = self._declarations, []
        return "\n".join([*declarations, *facts]), assertion

    def _declare(self, form: Linear) -> None:
        if form in self._met:
            return
        self._met.add(form)
        fresh = [each for each in form.terms if each.name not in self.variables]
        for variable in sorted(fresh, key=lambda each: each.name):
            if variable.quotient:
                self._declare(variable.quotient[0])
            if variable.name not in self.variables and variable not in self._dropped:
                self.variables[variable.name] = variable
                self._declarations.append(self._declaration(variable))

    def _declaration(self, variable: Variable) -> str:
        name = variable.name
        if variable.quotient is None:
            return f"(declare-const {name} Int) (assert (>= {name} 0))"
        dividend, divisor = variable.quotient
        whole = f"(+ {_sum(dividend, self._dropped)} {_number(dividend.constant)})"
        remainder = f"(- {whole} (* {divisor} {name}))"
        return f"(declare-const {name} Int) (assert (<= 0 {remainder} {divisor - 1}))"

    def _term(self, root: Formula) -> str:
        """One `let` for each height, so that a shared part is written once."""
        names: dict[Formula, str] = {}
        height: dict[Formula, int] = {}
        bindings: dict[int, list[str]] = defaultdict(list)
        for formula in nodes([root]):
            text = self._text(formula, [names[part] for part in formula.parts])
            height[formula] = max((height[part] for part in formula.parts), default=0)
            if formula is root or formula.operator == "not":
                names[formula] = text
            else:
                height[formula] += 1
                names[formula] = f"?{len(names)}"
                bindings[height[formula]].append(f"({names[formula]} {text})")
        lets = ["(let (" + "\n  ".join(bindings[level]) + ")\n" for level in sorted(bindings)]
        return "".join(lets) + names[root] + ")" * len(lets)

    def _text(self, formula: Formula, parts: Sequence[str]) -> str:
        match formula.operator:
            case "true":
                return "true"
            case "nonnegative":
                self._declare(form := formula.forms[0])
                return f"(>= {_sum(form, self._dropped)} {_number(-form.constant)})"
            case "product":
                if formula not in self.products:
                    self.products[formula] = name = f"larger-share.{len(self.products)}"
                    self._declarations.append(f"(declare-const {name} Bool)")
                return self.products[formula]
        return f"({formula.operator} {' '.join(parts)})"


def script(formulas: Sequence[Formula], *, presolved: bool = False) -> str:
    """The declarations and assertions of one query."""
    formulas = without_zeros(formulas) if presolved else formulas
    writer = Writer(interchangeable(formulas) if presolved else frozenset())
    return "\n".join(text for formula in formulas for text in writer.write(formula) if text)


@lru_cache(maxsize=1 << 12)
def _sum(form: Linear, dropped: Container[Variable]) -> str:
    terms = sorted((each.name, k) for each, k in form.terms.items() if each not in dropped)
    written = [name if k == 1 else f"(* {_number(k)} {name})" for name, k in terms]
    return written[0] if len(written) == 1 else f"(+ {' '.join(written)})"


def _number(value: Exact) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
