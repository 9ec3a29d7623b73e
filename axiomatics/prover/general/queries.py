"""The translation of terms about elections into queries without sets or quantifiers over rounds.

Each set that a query mentions gets its own score function, and `facts.py` relates these.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations

from axiomatics.prover.general import facts
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import Scores
from axiomatics.prover.general.obligations import Premise
from axiomatics.prover.general.run import LARGER, Definition
from axiomatics.prover.general.terms import Symbol, Term
from axiomatics.prover.refusals import Unsupported

_MOST_SETS = 24
_ON_SETS = ("score", "total", "backers")


def applications(term: Term, bound: tuple[Term, ...] = ()) -> Iterator[tuple[Term, list[Term]]]:
    """Yield each application of a symbol, with the bound variables that occur in it."""
    if isinstance(term[0], Symbol):
        yield term, [each for each in bound if each[0] in t.symbols(term)]
    for each in t.arguments(term):
        yield from applications(each, (*bound, term[1]) if term[0] in t.BINDERS else bound)


class QueryBuilder:
    """Builds one query from statements, the definitions of their symbols, and `facts.py`."""

    def __init__(
        self,
        definitions: Mapping[Symbol, Definition],
        premises: Sequence[Premise],
        parties: Sequence[Term],
    ) -> None:
        """A fact that has a different set for each party is instantiated only for `parties`."""
        self._definitions, self._premises, self._parties = definitions, premises, parties
        self._scores: dict[Term, dict[Term, Scores]] = {}
        self._symbols: dict[Term, Symbol] = {}
        self._coalitions: list[tuple[Term, t.Predicate, Term]] = []
        self._clones: dict[Term, Term] = {}
        self._defined: set[Term] = set()
        self._asserted: list[Term] = []

    def formulas(self, statements: Iterable[Term]) -> list[Term]:
        for each in [*statements, *(each.fact for each in self._premises if not each.parties)]:
            self._assert(each)
        sets = {key: s.parties for each in self._scores.values() for key, s in each.items()}
        for fact, chosen in self._premises:
            if chosen:
                for parties in sets.values():
                    self._assert(t.replaced(fact, chosen, parties))
        if sum(map(len, self._scores.values())) > _MOST_SETS:
            raise Unsupported(f"it asks about more than {_MOST_SETS} sets of parties at once")
        return [*self._asserted, *self._background()]

    def _assert(self, fact: Term) -> None:
        if fact[0] == "and":
            for part in fact[1:]:
                self._assert(part)
        elif fact[0] == "forall" and t.has_a_set_of(fact[1], fact[2]):
            for party in self._parties:
                self._assert(t.substituted(fact[2], {fact[1]: party}))
        else:
            self._asserted.append(self._lifted(fact))
            for use, variables in list(applications(fact)):
                self._define(use, variables)

    def _define(self, use: Term, variables: list[Term]) -> None:
        definition = self._definitions.get(use[0])
        if use[0] is LARGER:
            definition = Definition((), t.implication(use, facts.larger_product(*use[1:])))
        if not definition:
            return
        arguments = dict(zip(definition.parameters, use[1:], strict=False))
        key = t.normal(use if use[0] is LARGER else (use[0], *arguments.values()), tuple(variables))
        if key not in self._defined:
            self._defined.add(key)
            self._assert(t.for_all(variables, t.substituted(definition.fact, arguments)))

    def _lifted(self, term: Term, bound: tuple[Term, ...] = ()) -> Term:
        """Replace each term about the scores within a set by a symbol for that set."""
        inner = (*bound, term[1]) if term[0] in t.BINDERS else bound
        term = t.rebuilt(term, lambda each: self._lifted(each, inner))
        head = term[0]
        if head == "clones":
            atom = self._symbol(("clones", term[1]), "Bool", "Party", "Party")(*term[2:])
            if not any(each[0] in t.symbols(term) for each in bound):
                self._clones[atom] = term
            return atom
        if head not in _ON_SETS:
            return term
        group, parties = term[1:3]
        # A set that depends on a bound variable gets functions without any facts about them.
        variables = [each for each in bound if each[0] in t.symbols(parties)]
        key, sorts = t.normal(parties, tuple(variables)), [each[0].sort for each in variables]
        score = self._symbol(("score", group, key), "Int", *sorts, "Party")
        name = "total" if head == "score" else head
        number = self._symbol((name, group, key), "Int", *sorts)(*variables)
        if not variables and head == "backers":
            self._coalitions.append((group, t.members(parties), number))
        elif not variables:
            self._scores.setdefault(group, {})[key] = Scores(t.members(parties), score, number)
        return score(*variables, term[3]) if head == "score" else number

    def _symbol(self, key: Term, sort: t.Sort, *inputs: t.Sort) -> Symbol:
        if key not in self._symbols:
            self._symbols[key] = t.Symbol(key[0], sort, *inputs)
        return self._symbols[key]

    def _background(self) -> Iterator[Term]:
        for group, by_key in self._scores.items():
            all_scores = list(by_key.values())
            yield from (facts.are_bounded(each, group) for each in all_scores)
            yield from (facts.fewer_rivals(*pair) for pair in permutations(all_scores, 2))
            for of, coalition, backers in dict.fromkeys(self._coalitions):
                for each in all_scores if of == group else ():
                    yield facts.last_member_has_the_backers(each, coalition, backers)
            for atom, (_, of, kept, gone) in self._clones.items():
                are_two = t.conjunction(atom, t.different(kept, gone))
                for pair in combinations(all_scores, 2) if of == group else ():
                    yield t.implication(are_two, facts.clones_share_their_voters(*pair, kept, gone))
