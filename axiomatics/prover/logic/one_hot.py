"""SMT-LIB text in which a picked ballot is a choice among Booleans, and no longer arithmetic.

A picked ballot has an unknown for each ranking. One of them is 1, and the others are 0. So
`others + ballot ≥ 5` can be written as `others ≥ 5, or the ballot counts and others ≥ 4`. The
elections before and after a misreport then compare the same few sums with different constants,
which z3 finds far easier than twice as many unrelated sums.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from axiomatics.prover.logic.smtlib import Writer, number
from axiomatics.prover.logic.terms import Exact, Linear, combination, linear

Levels = list[tuple[Exact, str]]
"""The values that one ballot can add to a form, rising, each with the test for at least so much."""


class OneHotWriter(Writer):
    """A writer for a query which implies that each of some sums of unknowns is 1."""

    def __init__(self, sums: Iterable[Linear]) -> None:
        super().__init__()
        groups = dict.fromkeys(_spelt_out(each).variables for each in sums)
        self._groups = [group for group in groups if group]
        self._splits: dict[Linear, tuple[Linear, list[Levels]]] = {}
        for group in self._groups:
            names = [self._name(each, "ranking", "Bool") for each in group]
            self.open |= zip(names, group, strict=True)
            self._assert(f"(and (or {' '.join(names)}) ((_ at-most 1) {' '.join(names)}))")

    def _comparison(self, form: Linear, bound: Exact) -> str:
        return self._reaches(*self._split(form), bound)

    def _reaches(self, rest: Linear, ballots: Sequence[Levels], bound: Exact) -> str:
        """Return the text for "the rest and the ballots add up to at least the bound"."""
        if ballots:
            first, *others = ballots
            cases = (f"(and {test} {self._reaches(rest, others, bound - k)})" for k, test in first)
            return f"(or {' '.join(cases)})"
        if rest.terms:
            return super()._comparison(rest - rest.constant, bound - rest.constant)
        return "true" if rest.constant >= bound else "false"

    def _sum(self, form: Linear) -> str:
        rest, ballots = self._split(form)
        summands = [super()._sum(rest)]
        for (least, _), *higher in ballots:
            summands.append(number(least))
            for value, test in higher:
                summands[-1] = f"(ite {test} {number(value)} {summands[-1]})"
        return f"(+ {' '.join(summands)})" if ballots else summands[0]

    def _split(self, form: Linear) -> tuple[Linear, list[Levels]]:
        """Return the form without the picked ballots, and what each of them adds to it."""
        if form not in self._splits:
            whole, ballots = _spelt_out(form), []
            terms = dict(whole.terms)
            for group in self._groups:
                if not terms.keys().isdisjoint(group):
                    ballots.append(_levels({self._texts[v]: terms.pop(v, 0) for v in group}))
            self._splits[form] = linear(terms, whole.constant) if ballots else form, ballots
        return self._splits[form]


def _levels(weights: dict[str, Exact]) -> Levels:
    least, *higher = sorted(set(weights.values()))
    names = (" ".join(name for name, weight in weights.items() if weight >= k) for k in higher)
    return [(least, "true"), *((k, f"(or {each})") for k, each in zip(higher, names, strict=True))]


@lru_cache(maxsize=1 << 12)
def _spelt_out(form: Linear) -> Linear:
    """Return the form with each named sum replaced by its summands."""
    sums = [(_spelt_out(v.forms[0]), k) for v, k in form.terms.items() if v.definition == "sum"]
    others = linear({v: k for v, k in form.terms.items() if v.definition != "sum"}, form.constant)
    return combination([(others, 1), *sums])
