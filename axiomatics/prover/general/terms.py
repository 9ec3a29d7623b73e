"""First-order terms over parties and integers, as nested tuples. Others import this as `t`.

The head of a tuple is a `Symbol` or an operator of SMT-LIB. Three heads bind their first argument:
`forall`, `exists`, and `set`, which is the set of the parties that satisfy its body.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import count
from typing import Any, Literal

Sort = Literal["Party", "Int", "Bool"]
Term = tuple[Any, ...]
Predicate = Callable[[Term], Term]
BINDERS = ("forall", "exists", "set")
_serials = count()


class Symbol:
    """A new uninterpreted constant, function or predicate. Its name need not be unique."""

    def __init__(self, name: str, sort: Sort, *inputs: Sort) -> None:
        self.name, self.sort, self.inputs, self.serial = name, sort, inputs, next(_serials)
        self.origin: object = ""
        """What it belongs to, such as a line of the code or a ballot."""
        self.meaning: tuple[tuple[Term, ...], Term] | None = None
        """If it stands for a term about sets: its parameters, and that term."""

    def __call__(self, *arguments: Term) -> Term:
        return self, *arguments


def constant(name: str, sort: Sort = "Party") -> Term:
    return Symbol(name, sort)()


def integer(value: int) -> Term:
    return ("integer", value)


TRUE: Term = ("true",)
FALSE: Term = ("false",)
ZERO, ONE = integer(0), integer(1)
X, Y = constant("x"), constant("y")
"""The free variables of a formula about any one party, or any two."""


def negation(a: Term) -> Term:
    return FALSE if a == TRUE else TRUE if a == FALSE else a[1] if a[0] == "not" else ("not", a)


def _junction(head: str, neutral: Term, parts: Iterable[Term]) -> Term:
    flat = (each for part in parts for each in (part[1:] if part[0] == head else [part]))
    kept = dict.fromkeys(each for each in flat if each != neutral)
    if negation(neutral) in kept or any(negation(each) in kept for each in kept):
        return negation(neutral)
    return (head, *kept) if len(kept) > 1 else next(iter(kept), neutral)


def conjunction(*parts: Term) -> Term:
    return _junction("and", TRUE, parts)


def disjunction(*parts: Term) -> Term:
    return _junction("or", FALSE, parts)


def implication(a: Term, b: Term) -> Term:
    return disjunction(negation(a), b)


def equality(a: Term, b: Term) -> Term:
    return TRUE if a == b else b if a == TRUE else a if b == TRUE else ("=", a, b)


def different(a: Term, b: Term) -> Term:
    return negation(equality(a, b))


def conditional(condition: Term, a: Term, b: Term) -> Term:
    if condition == TRUE or a == b:
        return a
    return b if condition == FALSE else ("ite", condition, a, b)


def less(a: Term, b: Term) -> Term:
    return FALSE if a == b else ("<", a, b)


def at_most(a: Term, b: Term) -> Term:
    return negation(less(b, a))


def in_range(number: Term, end: Term) -> Term:
    """State that 0 ≤ number < end."""
    return conjunction(at_most(ZERO, number), less(number, end))


def plus(*parts: Term) -> Term:
    kept = [part for part in parts if part != ZERO]
    return ("+", *kept) if len(kept) > 1 else next(iter(kept), ZERO)


def _quantified(head: str, variable: Term, body: Term) -> Term:
    return (head, variable, body) if head == "set" or variable[0] in symbols(body) else body


def every(body: Predicate) -> Term:
    return _quantified("forall", party := constant("c"), body(party))


def every_pair(body: Callable[[Term, Term], Term]) -> Term:
    return every(lambda a: every(lambda b: body(a, b)))


def for_all(variables: Iterable[Term], fact: Term) -> Term:
    for variable in variables:
        fact = every(lambda c: substituted(fact, {variable: c}))  # noqa: B023
    return fact


def some(body: Predicate) -> Term:
    return _quantified("exists", party := constant("c"), body(party))


def set_of(body: Predicate) -> Term:
    return _quantified("set", party := constant("c"), body(party))


def members(term: Term) -> Predicate:
    """Convert a `set` term to its predicate."""
    return lambda party: substituted(term[2], {term[1]: party})


def within(one: Predicate, other: Predicate) -> Term:
    """State that every party that satisfies `one` satisfies `other`."""
    return every(lambda c: implication(one(c), other(c)))


def meets(one: Predicate, other: Predicate) -> Term:
    return some(lambda c: conjunction(one(c), other(c)))


def same(one: Predicate, other: Predicate) -> Term:
    return every(lambda c: equality(one(c), other(c)))


def adding(parties: Predicate, party: Term) -> Predicate:
    return lambda c: disjunction(parties(c), equality(c, party))


def injective(function: Callable[[Term], Term]) -> Term:
    return every_pair(lambda a, b: implication(equality(function(a), function(b)), equality(a, b)))


_BUILDERS: dict[object, Callable[..., Term]] = {
    "not": negation,
    "and": conjunction,
    "or": disjunction,
    "=": equality,
    "ite": conditional,
    "<": less,
    **{head: lambda *parts, head=head: _quantified(head, *parts) for head in BINDERS},
}


def arguments(term: Term) -> Term:
    return () if term[0] == "integer" else term[1:]


def rebuilt(term: Term, change: Callable[[Term], Term]) -> Term:
    """Return the term with `change` applied to each argument except a bound variable."""
    if not arguments(term):
        return term
    parts = (term[1], change(term[2])) if term[0] in BINDERS else map(change, term[1:])
    return _BUILDERS[term[0]](*parts) if term[0] in _BUILDERS else (term[0], *parts)


@lru_cache(maxsize=1 << 14)
def symbols(term: Term) -> frozenset[Symbol]:
    """Return the symbols that are free in the term."""
    found = frozenset[Symbol]().union(*map(symbols, arguments(term)))
    if term[0] in BINDERS:
        return found - {term[1][0]}
    return found | {term[0]} if isinstance(term[0], Symbol) else found


def subterms(term: Term) -> Iterator[Term]:
    yield term
    for each in arguments(term):
        yield from subterms(each)


def has_a_set_of(variable: Term, term: Term) -> bool:
    """Return whether the term mentions a set of parties that depends on the variable."""
    return any(each[0] == "set" and variable[0] in symbols(each) for each in subterms(term))


def substituted(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace each constant that is a key of `values` by its value."""
    if len(term) == 1:
        return values.get(term, term)
    if symbols(term).isdisjoint([each[0] for each in values]):
        return term
    if term[0] in BINDERS:
        variable = constant("c")
        inside = substituted(term[2], {**values, term[1]: variable})
        return _quantified(term[0], variable, inside)
    return rebuilt(term, lambda each: substituted(each, values))


def replaced(term: Term, predicate: Symbol, parties: Predicate) -> Term:
    """Replace each application of a predicate symbol by membership in `parties`."""
    if predicate not in symbols(term):
        return term
    term = rebuilt(term, lambda each: replaced(each, predicate, parties))
    return parties(term[-1]) if term[0] is predicate else term


def normal(term: Term, bound: tuple[Term, ...] = ()) -> Term:
    """Return a form that is equal for terms that differ only in the names of bound variables."""
    if term in bound:
        return ("bound", bound[::-1].index(term))
    if term[0] in BINDERS:
        return term[0], normal(term[2], (*bound, term[1]))
    return (term[0], *(normal(each, bound) for each in term[1:])) if arguments(term) else term


class Script:
    """Writes terms in SMT-LIB. It numbers their symbols, so that the text never varies.

    With a number of `parties`, there are at most so many, and each quantifier is written out.
    """

    def __init__(self, parties: int = 0) -> None:
        self.names: dict[Symbol, str] = {}
        self._parties = [f"party-{number}" for number in range(parties)]
        self._declarations = ["(declare-sort Party 0)"]
        if parties:
            self._declarations += [f"(declare-const {each} Party)" for each in self._parties]
            cases = "".join(f"(ite (= c {each}) {each} " for each in self._parties[1:])
            choice = f"{cases}party-0{')' * (parties - 1)}"
            self._declarations.append(f"(define-fun listed ((c Party)) Party {choice})")

    def asserting(self, formulas: Iterable[Term]) -> str:
        """Return commands that assert the formulas, after declaring the symbols that are new."""
        assertions = [f"(assert {self._text(each, {})})" for each in formulas if each != TRUE]
        declarations, self._declarations = self._declarations, []
        return "\n".join([*declarations, *assertions])

    def _text(self, term: Term, bound: Mapping[Symbol, str], depth: int = 0) -> str:
        head = term[0]
        if head in bound:
            return bound[head]
        if head == "integer":
            return str(term[1]) if term[1] >= 0 else f"(- {-term[1]})"
        if head in BINDERS:
            body = self._text(term[2], {**bound, term[1][0]: f"c{depth}"}, depth + 1)
            if not self._parties:
                return f"({head} ((c{depth} Party)) {body})"
            instances = " ".join(f"(let ((c{depth} {each})) {body})" for each in self._parties)
            return f"({'and' if head == 'forall' else 'or'} {instances})"
        if isinstance(head, Symbol) and head not in self.names:
            name = self.names[head] = f"{head.name}.{len(self.names)}"
            self._declarations.append(f"(declare-fun {name} ({' '.join(head.inputs)}) {head.sort})")
        parts = [self._text(each, bound, depth) for each in term[1:]]
        name = str(self.names.get(head, head))
        text = f"({name} {' '.join(parts)})" if parts else name
        is_a_party = self._parties and isinstance(head, Symbol) and head.sort == "Party"
        return f"(listed {text})" if is_a_party else text
