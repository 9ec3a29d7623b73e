"""Formulas as SMT-LIB text. z3 gets the same text that is exported for other solvers."""

from collections import defaultdict
from collections.abc import Iterable

from axiomatics.prover.logic.products import is_nonlinear, necessary
from axiomatics.prover.logic.terms import Exact, Formula, Linear, Term, Variable, nodes, within

_CONNECTIVES = ("and", "not")
_NAMED = ("and", "at least")


class Writer:
    """Writes assertions, and declares each name before its first use."""

    def __init__(self, *, names_conjunctions: bool = False) -> None:
        self.names_conjunctions = names_conjunctions
        """Whether each conjunction is defined once, which pays if later assertions repeat it."""
        self.open: dict[str, Formula | Variable] = {}
        """The terms whose values the solver chooses, by name: unknowns and non-linear terms."""
        self._texts: dict[Term, str] = {}
        self._declarations: list[str] = []

    def write(self, formula: Formula, switch: str = "") -> tuple[str, str]:
        """Return the new declarations and their defining facts, and the formula's assertion.

        With a `switch`, the formula is asserted only if the Boolean of that name is true.
        """
        text = self._term(formula)
        assertion = f"(assert (=> {switch} {text}))" if switch else f"(assert {text})"
        declarations, self._declarations = self._declarations, []
        return "\n".join(declarations), assertion

    def _term(self, root: Formula) -> str:
        """Return the formula's text, with nested `let`s so that a shared part is written once."""
        names: dict[Formula, str] = {}
        height: dict[Formula, int] = {}
        bindings: dict[int, list[str]] = defaultdict(list)
        for each in self._connectives(root):
            if each in self._texts or each.operator not in _CONNECTIVES:
                names[each], height[each] = self._atom(each), 0
            else:
                names[each] = f"({each.operator} {' '.join(names[part] for part in each.parts)})"
                height[each] = max(height[part] for part in each.parts)
            if self.names_conjunctions:
                # A definition is an assertion of its own, so no `let` would reach it.
                if each.operator in _NAMED and each not in self._texts:
                    names[each] = self._defined(each, names[each])
            elif each is not root and each.operator != "not" and names[each].startswith("("):
                height[each] += 1
                bindings[height[each]].append(f"(?{len(names)} {names[each]})")
                names[each] = f"?{len(names)}"
        lets = ["(let (" + "\n  ".join(bindings[level]) + ")\n" for level in sorted(bindings)]
        return "".join(lets) + names[root] + ")" * len(lets)

    def _connectives(self, root: Formula) -> list[Formula]:
        """Declare the formula's variables, and return its subformulas, each after its parts."""
        found = nodes([root], lambda term: () if term in self._texts else within(term))
        for term in found:
            if isinstance(term, Variable) and term not in self._texts:
                self._declare(term)
        return [each for each in nodes([root], self._joined) if isinstance(each, Formula)]

    def _joined(self, term: Term) -> tuple[Formula, ...]:
        if isinstance(term, Formula) and term.operator in _CONNECTIVES and term not in self._texts:
            return term.parts
        return ()

    def _atom(self, atom: Formula) -> str:
        if atom.operator == "at least" and atom not in self._texts:
            return self._comparison(atom.forms[0], atom.bound)
        if atom.operator == "true":
            return "true"
        if atom not in self._texts and atom.operator == "backed":
            self._texts[atom], fact = map(self._term, atom.parts)
            self._assert(fact)
        elif atom not in self._texts:
            self.open[self._name(atom, atom.operator.replace(" ", "-"), "Bool")] = atom
            self._add_facts(atom)
        return self._texts[atom]

    def _comparison(self, form: Linear, bound: Exact) -> str:
        return f"(>= {self._sum(form)} {number(bound)})"

    def _declare(self, each: Variable) -> None:
        forms = [self._sum(form) for form in each.forms]
        if each.definition == "sum":
            # z3 is faster with the sum spelt out than with a name for it.
            self._texts[each] = forms[0]
            return
        name = self._name(each, each.definition, "Int")
        if each.condition is not None:
            self._assert(f"(= {name} (ite {self._condition(each.condition)} {' '.join(forms)}))")
        elif each.definition == "quotient" and not is_nonlinear(each):
            self._assert(f"(<= 0 (- {forms[0]} (* {forms[1]} {name})) (- {forms[1]} 1))")
        else:
            self.open[name] = each
            if each.low == 0:
                self._assert(f"(>= {name} 0)")
            self._add_facts(each)

    def _condition(self, condition: Formula) -> str:
        """Return a name for a condition, since one condition is often part of the next."""
        if condition.operator == "not":
            return f"(not {self._condition(~condition)})"
        if condition.operator == "and" and condition not in self._texts:
            text = self._term(condition)
            return text if self.names_conjunctions else self._defined(condition, text)
        return self._texts.get(condition) or self._atom(condition)

    def _defined(self, formula: Formula, text: str) -> str:
        """Return a new name for the formula that has this text."""
        name = self._name(formula, "condition", "Bool")
        self._assert(f"(= {name} {text})")
        return name

    def _name(self, term: Formula | Variable, noun: str, sort: str) -> str:
        name = getattr(term, "name", "") or f"{noun}.{len(self._texts)}"
        self._texts[term] = name
        self._declarations.append(f"(declare-const {name} {sort})")
        return name

    def _add_facts(self, term: Formula | Variable) -> None:
        if is_nonlinear(term):
            self._assert(self._term(necessary(term)))

    def _assert(self, text: str) -> None:
        self._declarations.append(f"(assert {text})")

    def _sum(self, form: Linear) -> str:
        if form not in self._texts:
            terms = sorted((self._texts[each], k) for each, k in form.terms.items())
            written = [name if k == 1 else f"(* {number(k)} {name})" for name, k in terms]
            written += [number(form.constant)] * bool(form.constant or not written)
            self._texts[form] = written[0] if len(written) == 1 else f"(+ {' '.join(written)})"
        return self._texts[form]


def number(value: Exact) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def script(formulas: Iterable[Formula]) -> str:
    """Return the declarations and assertions of one query."""
    writer = Writer()
    return "\n".join(text for formula in formulas for text in writer.write(formula) if text)
