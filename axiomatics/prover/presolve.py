"""Making a query smaller without changing whether it has a model."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from axiomatics.prover.formula import Formula, nodes, substitute
from axiomatics.prover.linear import ZERO, Exact, Variable


def without_zeros(formulas: Sequence[Formula]) -> Sequence[Formula]:
    """Put 0 for each variable in a sum that must be 0, such as the ballots that part two clones.

    Scores that are then equal become one form, which the solver would take long to find out.
    """
    zeros: list[Variable] = []
    conjuncts = list(formulas)
    for formula in conjuncts:
        if formula.operator == "and":
            conjuncts += formula.parts
        elif formula.operator == "not" and formula.parts[0].operator == "nonnegative":
            (form,) = formula.parts[0].forms
            if form.constant == -1 and all(k > 0 and not v.quotient for v, k in form.terms.items()):
                zeros += form.terms
    return substitute(formulas, dict.fromkeys(zeros, ZERO)) if zeros else formulas


def interchangeable(formulas: Iterable[Formula]) -> frozenset[Variable]:
    """All but one of each group of variables that have the same coefficient in every form.

    The formulas see only such a group's sum, so one variable can stand for it.
    """
    forms = [form for formula in nodes(formulas) for form in formula.forms]
    columns: dict[Variable, list[tuple[int, Exact]]] = defaultdict(list)
    for row, form in enumerate(forms):
        for variable, k in form.terms.items():
            if variable.quotient and variable not in columns:
                forms.append(variable.quotient[0])
            columns[variable].append((row, k))
    kept: dict[object, Variable] = {}
    naturals = [variable for variable in columns if not variable.quotient]
    for variable in sorted(naturals, key=lambda each: (len(each.name), each.name)):
        kept.setdefault(tuple(columns[variable]), variable)
    return frozenset(naturals).difference(kept.values())
