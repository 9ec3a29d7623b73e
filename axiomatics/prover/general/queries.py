"""The translation of terms about elections into queries without sets or quantifiers over rounds.

Each set that a query mentions gets its own score function, and `facts.py` relates these.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations, product

from axiomatics.prover.general import facts
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import Measure, Scores
from axiomatics.prover.general.run import LARGER, Definition, Premise
from axiomatics.prover.general.terms import Symbol, Term
from axiomatics.prover.refusals import Unsupported

_MOST_SETS = 24
_ON_SETS = ("score", "total", "backers", "reach", "size")
_EVERYONE = t.set_of(lambda _: t.TRUE)
_SCORED = t.constant("scored")
Query = list[tuple[Term, object]]
"""Formulas, each with its source: a lemma, a loop, a defined symbol, the name of a fact, the term
of an assumption about the counterexample, or one of the following."""
SUPPOSED = "supposed"
"""The source of what one step supposes in order to refute it."""
REACHED = "reached"
"""The source of a step's assumption that its loop is reached."""
IDENTITY = "identity"
"""The source of an equation between two symbols for the same term."""


def applications(term: Term, bound: tuple[Term, ...] = ()) -> Iterator[tuple[Term, list[Term]]]:
    """Yield each application of a symbol, with the bound variables that occur in it."""
    if isinstance(term[0], Symbol):
        free = t.symbols(term) if bound else ()
        yield term, [each for each in bound if each[0] in free]
    for each in t.arguments(term):
        yield from applications(each, (*bound, term[1]) if term[0] in t.BINDERS else bound)


@dataclass
class Theory:
    """What every query of one proof may draw on."""

    definitions: Mapping[Symbol, Definition]
    premises: Sequence[Premise] = ()
    parties: Sequence[Term] = ()
    """The parties in question. A set that depends on a party gets its facts for each of these."""
    aliases: Mapping[Term, Term] = field(default_factory=dict)
    """Pairs of a loop's set and a round, each with the pair that is known to be the same set."""
    is_thorough: bool = False
    """Whether to add the facts that few proofs need, and to treat each party as one in question."""


class QueryBuilder:
    """Builds one query from statements, the definitions of their symbols, and `facts.py`."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._premises = theory, list(theory.premises)
        self._scores: dict[Term, dict[Term, Scores]] = defaultdict(dict)
        self._measures: dict[Term, dict[Term, Measure]] = defaultdict(dict)
        self._dependent: dict[Term, tuple[list[Term], Term]] = {}
        """The terms about a set that depends on bound variables, each with those variables."""
        self._symbols: dict[Term, Symbol] = {}
        self._clones: dict[Term, Term] = {}
        self._defined: set[Term] = set()
        self._mentioned = dict.fromkeys(theory.parties)
        """The parties that the query mentions."""
        self._asserted: Query = []

    def build(self, statements: Query) -> Query:
        for each in [*statements, *((e.fact, e.fact) for e in self._premises if not e.parties)]:
            self._assert(*each)
        for variables, term in list(self._dependent.values()):
            self._instantiate(variables, term)
        sets = {key: s.parties for each in self._scores.values() for key, s in each.items()}
        alone = [t.adding(lambda _: t.FALSE, each) for each in self._theory.parties]
        for fact, chosen in list(self._premises):
            if chosen:
                is_a_definition = (fact, chosen) not in self._theory.premises
                for parties in [*sets.values(), *(alone if is_a_definition else [])]:
                    source = chosen.origin if is_a_definition else fact
                    self._assert(t.replaced(fact, chosen, parties), source)
        if sum(map(len, self._scores.values())) > _MOST_SETS:
            raise Unsupported(f"it asks about more than {_MOST_SETS} sets of parties at once")
        return [*self._asserted, *self._about_measures(), *self._about_scores()]

    def _assert(self, fact: Term, source: object) -> None:
        for part in fact[1:] if fact[0] == "and" else [fact]:
            self._asserted.append((self._lifted(part), source))
            for use, variables in list(applications(part)):
                self._define(use, variables)
                if use[0].sort == "Party" and not variables:
                    self._mentioned[use] = None

    def _instantiate(self, variables: list[Term], term: Term) -> None:
        """Equate a term about a set that depends on parties with its instances that matter."""
        in_question = self._mentioned if self._theory.is_thorough else self._theory.parties
        for parties in product(self._mentioned, repeat=len(variables)):
            values = dict(zip(variables, parties, strict=True))
            instance = t.substituted(term, values)
            is_known = t.normal(instance[-1]) in self._scores.get(term[1], ())
            if is_known or all(each in in_question for each in parties):
                for each in [term, ("score", *term[1:], t.X)] if term[0] == "total" else [term]:
                    general = t.substituted(self._lifted(each, tuple(variables)), values)
                    special = self._lifted(t.substituted(each, values))
                    are_equal = t.for_all([t.X], t.equality(general, special))
                    self._asserted.append((are_equal, IDENTITY))

    def _define(self, use: Term, variables: list[Term]) -> None:
        definition = self._theory.definitions.get(use[0])
        if use[0] is LARGER:
            definition = Definition((), t.implication(use, facts.larger_product(*use[1:])))
        if not definition:
            return
        arguments = dict(zip(definition.parameters, use[1:], strict=False))
        key = t.normal(use if use[0] is LARGER else (use[0], *arguments.values()), tuple(variables))
        if key not in self._defined:
            self._defined.add(key)
            fact = t.for_all(variables, t.substituted(definition.fact, arguments))
            self._assert(fact, "products" if use[0] is LARGER else use[0])
            free = t.symbols(("and", *arguments.values()))
            if (premise := definition.for_all_sets) and not any(e[0] in free for e in variables):
                self._premises.append(premise._replace(fact=t.substituted(premise.fact, arguments)))

    def _lifted(self, term: Term, bound: tuple[Term, ...] = ()) -> Term:
        """Replace each term about a set by a symbol for that set."""
        if len(term) == 1:
            return term
        inner = (*bound, term[1]) if term[0] in t.BINDERS else bound
        term = t.rebuilt(term, lambda each: self._lifted(each, inner))
        head = term[0]
        if head == "clones":
            atom = self._symbol(term[:2], "Bool", (*term[:2], t.X, t.Y), t.X, t.Y)(*term[2:])
            if not any(each[0] in t.symbols(term) for each in bound):
                self._clones[atom] = term
            return atom
        if head not in _ON_SETS:
            return (*self._theory.aliases.get(term[:2], term[:2]), *term[2:])
        whole: Term = ("total", *term[1:3]) if head == "score" else term
        kind, parties = whole[:-1], whole[-1]
        variables = [each for each in bound if each[0] in t.symbols(parties)]
        key, of_party = t.normal(parties, tuple(variables)), ("score", *whole[1:], _SCORED)
        score = self._symbol(("score", kind, key), "Int", of_party, *variables, _SCORED)
        number = self._symbol((*kind, key), "Int", whole, *variables)(*variables)
        if variables:
            self._dependent.setdefault((kind, key), (variables, whole))
        elif kind[0] == "total":
            self._scores[kind[1]][key] = Scores(t.members(parties), score, number)
        else:
            self._measures[kind][key] = Measure(t.members(parties), number)
        return score(*variables, term[3]) if head == "score" else number

    def _symbol(self, key: Term, sort: t.Sort, meaning: Term, *parameters: Term) -> Symbol:
        if key not in self._symbols:
            self._symbols[key] = t.Symbol(key[0], sort, *(each[0].sort for each in parameters))
            self._symbols[key].meaning = parameters, meaning
        return self._symbols[key]

    def _about_measures(self) -> Iterator[tuple[Term, str]]:
        for variables, term in list(self._dependent.values()):
            if term[0] == "size":
                size = Measure(t.members(term[1]), self._lifted(term, tuple(variables)))
                yield t.for_all(variables, facts.is_a_size(size)), "sizes"
        for (head, *group), by_key in self._measures.items():
            measures, pairs = by_key.values(), permutations(by_key.values(), 2)
            if head == "size":
                yield from ((facts.is_a_size(each), "sizes") for each in measures)
                yield from ((facts.subsets_are_smaller(*pair), "subsets") for pair in pairs)
            elif head == "reach":
                self._lifted(("total", *group, _EVERYONE))
                first = self._scores[group[0]][t.normal(_EVERYONE)]
                yield from ((facts.reaches_further(*pair, first), "reach") for pair in pairs)
            else:
                for scores, coalition in product(self._scores[group[0]].values(), measures):
                    yield facts.last_member_has_the_backers(scores, *coalition), "backers"

    def _about_scores(self) -> Iterator[tuple[Term, str]]:
        for group, by_key in self._scores.items():
            all_scores = list(by_key.values())
            yield from ((facts.are_bounded(each, group), "bounds") for each in all_scores)
            yield from (
                (facts.fewer_rivals(*pair), "rivals") for pair in permutations(all_scores, 2)
            )
            for atom, (_, of, kept, gone) in self._clones.items():
                are_two = t.conjunction(atom, t.different(kept, gone))
                for pair in combinations(all_scores, 2) if of == group else ():
                    share = facts.clones_share_their_voters(*pair, kept, gone)
                    yield t.implication(are_two, share), "clones"
            if self._theory.is_thorough:
                yield from ((facts.add_up(each), "sums") for each in all_scores)
