"""Evaluation of forms and formulas, given a value for each unknown."""

from typing import Any

from axiomatics.prover.logic.terms import Formula, Linear, Term, Variable, nodes, within


class Values(dict[Term, Any]):
    """A dict that computes the value of any term. An unknown that is not given is 0, or false."""

    def __missing__(self, root: Term) -> Any:
        for term in nodes([root], lambda each: () if each in self else within(each)):
            if term not in self:
                self[term] = self._of(term)
        return self[root]

    def _of(self, term: Term) -> Any:
        if isinstance(term, Linear):
            return term.constant + sum(k * self[each] for each, k in term.terms.items())
        numbers = [self[form] for form in term.forms]
        if isinstance(term, Variable):
            return self._number(term, numbers)
        return self._truth(term, numbers)

    def _number(self, term: Variable, numbers: list[int]) -> int:
        if term.condition is not None:
            return numbers[0 if self[term.condition] else 1]
        match term.definition:
            case "sum":
                return numbers[0]
            case "quotient":
                return numbers[0] // numbers[1] if numbers[1] > 0 else 0
            case "product":
                return numbers[0] * numbers[1]
        return 0

    def _truth(self, term: Formula, numbers: list[int]) -> bool:
        match term.operator:
            case "not":
                return not self[term.parts[0]]
            case "and":
                return all(self[part] for part in term.parts)
            case "backed":
                return bool(self[term.parts[0]])
            case "at least":
                return numbers[0] >= term.bound
            case "product above":
                return numbers[0] * numbers[1] > numbers[2] * numbers[3]
        return term.operator == "true"
