"""Normal forms of terms, in which a proof can be cut into small statements and printed."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import product
from math import prod

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import Vote
from axiomatics.prover.general.terms import Symbol, Term

PREFERS = (
    "(define-fun prefers ((a Bool) (b Bool) (i Int) (j Int)) Bool (and a (or (not b) (< i j))))"
)
"""In normal form, `Vote.prefers` is one atom, about whether and where two parties are ranked."""
_DUALS = {"and": "or", "or": "and", "forall": "exists", "exists": "forall"}
_LOGICAL = ("true", "false", "not", "=", "<", "prefers", *_DUALS)
_MOST_CLAUSES = 16


def parts(term: Term, head: str) -> Term:
    """Return the operands of an `and` or an `or`. Any other term is its own only operand."""
    return term[1:] if term[0] == head else (term,)


def is_formula(term: Term) -> bool:
    if isinstance(term[0], Symbol):
        return term[0].sort == "Bool"
    return is_formula(term[2]) if term[0] == "ite" else term[0] in (*_LOGICAL, "clones")


def is_party(term: Term) -> bool:
    if term[0] == "ite":
        return is_party(term[2])
    return isinstance(term[0], Symbol) and term[0].sort == "Party"


def opposite(term: Term) -> Term:
    """Negate a term in normal form."""
    if term[0] in ("forall", "exists"):
        return _DUALS[term[0]], term[1], opposite(term[2])
    return (_DUALS[term[0]], *map(opposite, term[1:])) if term[0] in _DUALS else t.negation(term)


@lru_cache(maxsize=1 << 12)
def normalised(term: Term) -> Term:
    """Return an equivalent term with only atoms negated, and with narrow quantifiers."""
    match term:
        case ("not", inner):
            return opposite(normalised(inner))
        case ("and", *inner):
            return _conjoined(map(normalised, inner))
        case ("or", *inner):
            return opposite(_conjoined(opposite(normalised(each)) for each in inner))
        case ("exists", x, body):
            return opposite(_for_all(x, opposite(normalised(body))))
        case ("forall", x, body):
            return _for_all(x, normalised(body))
        case ("ite", test, a, b) if is_formula(a):
            return normalised(t.conjunction(t.implication(test, a), t.disjunction(test, b)))
    return t.rebuilt(term, normalised)


def _for_all(x: Term, body: Term) -> Term:
    for each in parts(body, "or") if is_about_membership(body, x) else ():
        match each:
            case ("not", ("=", a, b)) if x in (a, b):
                return t.substituted(body, {x: b if a == x else a})
    fixed = [each for each in parts(body, "or") if x[0] not in t.symbols(each)]
    varying = [each for each in parts(body, "or") if each not in fixed]
    return t.disjunction(("forall", x, t.disjunction(*varying)), *fixed) if varying else body


def _conjoined(terms: Iterable[Term]) -> Term:
    """Return a conjunction in which no literal is repeated, and each preference is one atom."""
    term = t.conjunction(*{t.normal(e): e for each in terms for e in parts(each, "and")}.values())
    found = list(parts(term, "and"))
    for part in parts(term, "and"):
        for each in part[1:] if part[0] == "or" and len(part) == 3 else ():
            match each:
                case ("<", (Symbol(origin=Vote() as vote), a), (_, b)):
                    is_above = {t.negation(vote.ranks(b)), t.less(vote.place(a), vote.place(b))}
                    if set(part[1:]) == is_above and vote.ranks(a) in parts(term, "and"):
                        atom = "prefers", vote.ranks(a), vote.ranks(b), *each[1:]
                        found = [atom if e == part else e for e in found if e != vote.ranks(a)]
    known = {each: t.TRUE for each in found if each[0] not in _DUALS}
    known |= {t.negation(each): t.FALSE for each in known}
    simpler = [_given(each, known) if each[0] in _DUALS else each for each in found]
    return t.conjunction(*found) if simpler == found else normalised(t.conjunction(*simpler))


def _given(term: Term, known: dict[Term, Term]) -> Term:
    """Put the known truth values in place of the literals of a term in normal form."""
    if term[0] not in _DUALS:
        return known.get(term, term)
    inner = term[2:] if term[0] in t.BINDERS else term[1:]
    simpler = tuple(_given(each, known) for each in inner)
    return term if simpler == inner else (*term[: -len(inner)], *simpler)


def is_about_membership(term: Term, x: Term) -> bool:
    """Return whether the term only says which named sets the party x is in."""
    if term[0] in ("not", "and", "or") or (term[0] == "=" and is_formula(term[1])):
        return all(is_about_membership(each, x) for each in term[1:])
    if term[0] == "=":
        return x in term[1:]
    is_a_set = isinstance(term[0], Symbol) and not term[0].meaning and term[-1] == x
    return is_a_set or term in (t.TRUE, t.FALSE)


def member_of_a_union(term: Term) -> Term | None:
    """If the term says that a party is in one of several sets, return that party."""
    if term[0] != "or" or any(each[0] == "not" for each in term[1:]):
        return None
    return next(
        (x for x in t.arguments(term[1]) if is_party(x) and is_about_membership(term, x)), None
    )


def factored(term: Term) -> list[Term]:
    """Return the conjuncts that all options of a disjunction share, and then the rest of it."""
    options = [{t.normal(e): e for e in parts(each, "and")} for each in parts(term, "or")]
    shared = {key: e for key, e in options[0].items() if all(key in each for each in options)}
    rests = ([e for key, e in each.items() if key not in shared] for each in options)
    rest = t.disjunction(*(t.conjunction(*each) for each in rests))
    return [*shared.values(), *([] if rest == t.TRUE else [rest])]


def clauses(term: Term, is_whole: Callable[[Term], bool]) -> list[Term]:
    """Cut a term in normal form into clauses, but leave those subterms that are to stay whole."""
    match term:
        case ("true",):
            return []
        case ("and", *inner):
            return [clause for each in inner for clause in clauses(each, is_whole)]
        case ("forall", x, body) if not is_whole(term):
            return [_for_all(x, each) for each in clauses(body, is_whole)]
        case ("=", a, b) if is_formula(a):
            both = t.disjunction(opposite(a), b), t.disjunction(opposite(b), a)
            return clauses(t.conjunction(*both), is_whole)
        case ("not", ("=", a, b)) if is_formula(a):
            return clauses(t.equality(a, opposite(b)), is_whole)
        case ("or", *_) if len(found := factored(term)) > 1:
            return clauses(("and", *found), is_whole)
        case ("or", *inner):
            options = [
                [e] if member_of_a_union(opposite(e)) else clauses(e, is_whole) for e in inner
            ]
            if prod(map(len, options)) <= _MOST_CLAUSES:
                return [each for chosen in product(*options) if (each := _joined(chosen)) != t.TRUE]
    return [term]


def _joined(chosen: tuple[Term, ...]) -> Term:
    """Return the disjunction of these clauses, with each literal only once."""
    literals = {t.normal(each): each for clause in chosen for each in parts(clause, "or")}
    is_trivial = any(t.normal(opposite(each)) in literals for each in literals.values())
    return t.TRUE if is_trivial else t.disjunction(*literals.values())


def branches(*members: Term) -> list[list[Term]]:
    """Return cases, as lists of literals, within which conditions on X are only about X."""
    for each in (waiting := list(members)):
        if each[0] in ("not", "and", "or"):
            waiting += each[1:]
        elif t.X[0] not in t.symbols(each) and each not in (t.TRUE, t.FALSE):
            sides = each, t.negation(each)
            return [
                [side, *rest]
                for side in sides
                for rest in branches(*(under(e, [side]) for e in members))
            ]
    return [[]]


def under(term: Term, literals: list[Term]) -> Term:
    """Simplify a term, given that these literals are true."""
    for literal in literals:
        atom = literal[1] if literal[0] == "not" else literal
        if term[0] == atom[0] and t.normal(term) == t.normal(atom):
            return t.TRUE if atom is literal else t.FALSE
    return t.rebuilt(term, lambda each: under(each, literals))


@lru_cache(maxsize=1 << 12)
def spelt_out(term: Term) -> Term:
    """Replace each symbol that a query has in place of a term about sets by that term."""
    if isinstance(term[0], Symbol) and term[0].meaning:
        parameters, meaning = term[0].meaning
        return spelt_out(t.substituted(meaning, dict(zip(parameters, term[1:], strict=True))))
    return t.rebuilt(term, spelt_out)
