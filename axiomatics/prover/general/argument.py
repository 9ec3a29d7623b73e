"""Turning a refuted query into a chain of small inferences, such as a person would write.

The query is cut into clauses, and reduced to a minimal unsat core. Each move then adds a statement
that follows from a few others, and drops those that are no longer needed, until the rest is plainly
contradictory. The moves are chosen with only a few parties, where z3 answers at once. So each
inference is afterwards proved for any number of parties, from only the statements that it cites.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, permutations

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.clauses import (
    PREFERS,
    clauses,
    is_party,
    member_of_a_union,
    normalised,
    opposite,
    parts,
    spelt_out,
)
from axiomatics.prover.general.effort import Budget
from axiomatics.prover.general.facts import Vote
from axiomatics.prover.general.glossary import FACTS
from axiomatics.prover.general.notation import ROUNDS, Notation
from axiomatics.prover.general.queries import (
    IDENTITY,
    REACHED,
    SUPPOSED,
    Query,
    QueryBuilder,
    Theory,
)
from axiomatics.prover.general.run import NAME, TIE, Loop
from axiomatics.prover.general.terms import Symbol, Term
from axiomatics.prover.refusals import SolverGaveUp

_EFFORT = 400_000
_MOST_CHECKS = 900
_MOST_PREMISES = 30
_MOST_CITED = 4
_MOST_LITERALS = 45
_MOST_SENTENCES = 45
_DEEPEST_CASE = 3


class TooLong(Exception):
    """No argument of a readable length was found."""


@dataclass(eq=False)
class Line:
    """A statement that follows from the lines that it cites, or a premise with its source."""

    term: Term
    cites: tuple["Line", ...] = ()
    source: object = None
    witness: Term | None = None
    """A new name for the party whose existence the cited line states."""
    is_part: bool = False
    """Whether it is merely a clause or an instance of the one line that it cites."""
    gist: Term | None = None
    """An equivalent statement, with which its sentence starts."""

    @property
    def whole(self) -> "Line":
        return self.cites[0].whole if self.is_part else self


Move = tuple[list[Line], list[Line]]


@dataclass
class Argument:
    """Lines that end in a contradiction, or in a line whose cases each have their own argument."""

    lines: list[Line]
    end: Line
    cases: list[tuple[Line, "Argument"]] = field(default_factory=list)
    is_a_leap: bool = False
    """Whether it goes straight from the unsat core to the contradiction, for want of a chain."""

    def used(self) -> list[Line]:
        """Return the lines on which the contradiction rests."""
        found = {self.end: None}
        for assumption, case in self.cases:
            found |= dict.fromkeys([assumption, *case.used()])
        for line in (waiting := list(found)):
            waiting += [each for each in line.cites if each not in waiting]
        return waiting


class Oracle:
    """Finds unsat cores among statements, given some that go without saying."""

    def __init__(self, budget: Budget, tacit: Sequence[Line], parties: int) -> None:
        effort = _EFFORT if parties else _EFFORT // 5
        self._script, self._switches = t.Script(parties), dict[Line, str]()
        self._solver = budget.workspace.solver(budget.clock, effort, has_quantifiers=not parties)
        self._solver.send(PREFERS + self._script.asserting(each.term for each in tacit))
        self.checks = 0

    def core(self, lines: Sequence[Line]) -> list[Line] | None:
        """Return some of the lines that contradict each other, or None if they do not."""
        self.checks += 1
        if self.checks > _MOST_CHECKS:
            raise TooLong
        if new := {e: Symbol("on", "Bool") for e in lines if e not in self._switches}:
            guarded = (("or", ("not", on()), line.term) for line, on in new.items())
            self._solver.send(self._script.asserting(guarded))
            self._switches |= {line: self._script.names[on] for line, on in new.items()}
        found = self._solver.core([self._switches[each] for each in lines])
        return None if found is None else [e for e in lines if self._switches[e] in found]

    def minimal(self, lines: Sequence[Line], *kept: Line) -> list[Line] | None:
        """Return a minimal core beside the kept lines. Earlier lines are the first to go."""
        if self.core([*lines, *kept]) is None:
            return None
        needed, waiting = list[Line](), list(lines)
        while waiting:
            line = waiting.pop(0)
            if (found := self.core([*needed, *waiting, *kept])) is None:
                needed.append(line)
            elif len(waiting) > _MOST_PREMISES // 4:
                waiting = [each for each in waiting if each in found]
        return needed


def is_about_rounds(term: Term) -> bool:
    """Return whether the term only compares numbers of rounds."""
    return all(
        each.name in (*ROUNDS, "end", "size") and not each.meaning for each in t.symbols(term)
    )


def goes_without_saying(term: Term, source: object) -> bool:
    """Return whether a clause is a convention of the notation, or a stated bound on a round."""
    if isinstance(source, Symbol):
        is_a_place = isinstance(source.origin, Vote) and source is source.origin.place
        return source in (TIE, NAME) or source.name == "tau" or is_a_place
    if source == SUPPOSED or isinstance(source, Loop):
        turns = [each for each in t.symbols(term) if each.name == "turn"]
        is_distinct = turns and t.normal(term) == t.normal(normalised(t.injective(turns[0])))
        return bool(is_distinct) or is_about_rounds(term)
    return source in (IDENTITY, REACHED)


class Arguer:
    """Finds the argument for one refuted query."""

    def __init__(self, query: Query, budget: Budget, parties: int) -> None:
        self._budget, self._parties, self._notation = budget, parties, Notation()
        self._is_whole, self._say = cache(self._notation.is_whole), cache(self._notation.say)
        self.premises: list[Line] = []
        self.tacit: list[Line] = []
        for term, source in query:
            is_cut = source == SUPPOSED or isinstance(source, Loop)
            for each in parts(normalised(term), "and") if is_cut else [term]:
                is_tacit = goes_without_saying(each, source)
                (self.tacit if is_tacit else self.premises).append(Line(each, source=source))
        self._oracle = Oracle(budget, self.tacit, parties)
        self._denials: dict[Term, Line] = {}

    def argument(self) -> Argument | None:
        """Return an argument, or None if one of its inferences fails with more parties."""
        self.premises.sort(key=lambda line: (line.source not in FACTS, line.source == SUPPOSED))
        core = self._oracle.minimal(self._oracle.core(self.premises) or []) or []
        if len(core) > _MOST_PREMISES:
            raise TooLong
        links = [each for each in self.tacit if each.source == IDENTITY]
        symbols = t.symbols(("and", *(each.term for each in core)))
        self.tacit = [
            e for e in self.tacit if e not in links or len(t.symbols(e.term) & symbols) > 1
        ]
        self.tacit += _equal_sets(sorted(symbols, key=lambda each: each.serial))
        ends = sorted((each for each in symbols if each.name == "end"), key=lambda e: e.serial)
        self.tacit += [Line(t.at_most(t.ZERO, each()), source=IDENTITY) for each in ends]
        self._oracle = Oracle(self._budget, self.tacit, self._parties)
        known = [part for line in core for part in self._parts(line)]
        found = Argument([], Line(t.FALSE, tuple(core)), is_a_leap=True)
        with suppress(TooLong):
            found = self._chain(known)
        judge = Oracle(self._budget, self.tacit, 0)
        return found if all(judge.core(e) is not None for e in inferences(found)) else None

    def _chain(self, known: list[Line]) -> Argument:
        """Return a readable argument from these clauses, or raise `TooLong`."""
        if sum(len(parts(each.term, "or")) for each in known) > _MOST_LITERALS:
            raise TooLong
        if any(each.whole.source == "rivals" for each in known):
            place = sum(each.whole.source in FACTS for each in known)
            known[place:place] = self._feasible_subsets(known)
        known = self._oracle.minimal(known) or []
        found = self._refute(known, [], 0)
        if sum(not (each.is_part or each.source) for each in found.used()) > _MOST_SENTENCES:
            raise TooLong
        return found

    def _feasible_subsets(self, lines: list[Line]) -> Iterator[Line]:
        """Yield that a subset of a feasible set is feasible, for the sets that the lines test.

        That follows from the fact about fewer rivals, and saves a detour through single scores.
        """
        voters = {}
        for each in (e for line in lines for e in _named(line.term, lambda e: e[0] in t.BINDERS)):
            test = opposite(each) if each[0] == "exists" else each
            if said := self._notation.feasibility(test[1], normalised(spelt_out(test[2]))):
                voters[t.normal(test)] = test, said[1]
        for (few, its_voters), (many, their_voters) in permutations(voters.values(), 2):
            if its_voters == their_voters:
                (one, low), (other, high) = map(_set_and_threshold, (few, many))
                premise = t.conjunction(many, t.within(one, other), t.at_most(low, high))
                yield Line(normalised(t.implication(premise, few)), source="feasibility")

    def _parts(self, line: Line) -> list[Line]:
        """Cut a line into clauses, without the literals that are ruled out without saying."""
        reached = [t.normal(normalised(e.term)) for e in self.tacit if e.source == REACHED]

        def is_possible(literal: Term) -> bool:
            is_trivial = literal[0] == "<" and not any(map(str.isalpha, self._say(literal)))
            if is_trivial or is_about_rounds(literal):
                return self._why(opposite(literal), []) != []
            return t.normal(opposite(literal)) not in reached

        possible = filter(is_possible, parts(normalised(line.term), "or"))
        found = clauses(t.disjunction(*possible), self._is_whole)
        return [line] if found == [line.term] else [Line(e, (line,), is_part=True) for e in found]

    def _why(self, term: Term, lines: Sequence[Line]) -> list[Line] | None:
        """Return a minimal set of these lines from which the term follows, if there is one."""
        return self._oracle.minimal(lines, self._denials.setdefault(term, Line(opposite(term))))

    def _is_plain(self, term: Term) -> bool:
        """Return whether a reader can use a statement as it is."""
        if term[0] == "or" and not member_of_a_union(term):
            is_about_sets = not any(each.meaning for each in t.symbols(term))
            return is_about_sets and all(e[0] in t.BINDERS and self._is_whole(e) for e in term[1:])
        return term[0] not in t.BINDERS or self._is_whole(term)

    def _refute(self, known: list[Line], earlier: list[Line], depth: int) -> Argument:
        lines: list[Line] = []
        while len(known) > _MOST_CITED or not all(self._is_plain(each.term) for each in known):
            for made, new in self._moves(known, [*earlier, *lines]):
                if (smaller := self._oracle.minimal([*known, *new]) or known) != known:
                    lines, known = lines + made, smaller
                    break
            else:
                break
        splits = [e for e in known if e.term[0] == "or" and not self._is_plain(e.term)]
        splits = splits or [Line(("or", e[1], opposite(e[1]))) for e in _choices(known)]
        if not splits or len(known) < _MOST_CITED:
            return Argument(lines, Line(t.FALSE, tuple(known)))
        if depth == _DEEPEST_CASE:
            raise TooLong
        split = min(splits, key=lambda line: (not _has_scores(line), len(line.term)))
        others, cases = [each for each in known if each is not split], []
        for assumption in map(Line, split.term[1:]):
            needed = self._oracle.minimal([*others, *self._parts(assumption)]) or []
            cases.append(
                (assumption, self._refute(needed, [*earlier, *lines, assumption], depth + 1))
            )
        return Argument(lines, split, sorted(cases, key=lambda each: len(each[1].used())))

    def _moves(self, known: list[Line], earlier: list[Line]) -> Iterator[Move]:
        """Yield the lines that a move prints and those that it adds, the simplest moves first."""
        plain = [each for each in known if self._is_plain(each.term)]
        parties = list(dict.fromkeys(e for line in known for e in _named(line.term, is_party)))
        for line in known:
            instances = [] if line in plain else self._instances(line.term, parties[::-1])
            new = [Line(each, (line,), is_part=True) for each in instances]
            if new and (needed := self._oracle.minimal(new, *(e for e in known if e is not line))):
                yield [], [part for each in needed for part in self._parts(each)]
        guesses: dict[Term, Term | None]
        guesses = {t.equality(*pair): None for pair in combinations(parties, 2)}
        for choice in _choices(plain):
            guesses[choice[1]] = t.equality(choice, choice[2])
            guesses[opposite(choice[1])] = t.equality(choice, choice[3])
        found = ((guess, self._why(guess, plain) or []) for guess in guesses)
        new = [
            Line(e, tuple(why), gist=guesses[e])
            for e, why in found
            if 1 < len(why) < len(known) or (guesses[e] and 0 < len(why) < len(known))
        ]
        if new:
            yield new, [part for each in new for part in self._parts(each)]
        yield from self._resolved(known, plain, earlier)
        if universal := [each for each in known if each.term[0] == "forall" and each not in plain]:
            yield from self._resolved(known, [*universal, *plain], earlier)
            yield from self._witnessed(known)
        yield from self._resolved(known, plain, earlier, is_partial=True)
        if len(plain) < len(known) and not universal:
            yield from self._witnessed([e for e in known if _has_scores(e) or e not in plain])

    def _witnessed(self, known: list[Line]) -> Iterator[Move]:
        """Yield a name for each party that is said to exist, first those with a stated score."""
        for line in sorted(known, key=_has_scores, reverse=True):
            if line.term[0] == "exists":
                witness = t.constant("witness")
                named = Line(t.members(line.term)(witness), (line,), witness=witness)
                yield [named], self._parts(named)

    def _instances(self, term: Term, parties: list[Term]) -> Iterator[Term]:
        for each in parts(term, "or"):
            for party in parties if each[0] == "forall" and not self._is_whole(each) else ():
                instance = normalised(t.members(each)(party))
                yield t.disjunction(*(instance if e is each else e for e in parts(term, "or")))

    def _resolved(
        self, known: list[Line], usable: list[Line], earlier: list[Line], is_partial: bool = False
    ) -> Iterator[Move]:
        """Yield the last literal of each clause whose other literals the usable lines rule out.

        If `is_partial`, several literals may be left.
        """
        stated = {self._say(each.term): each for each in (*earlier, *known) if each.term[0] != "or"}
        for line in (each for each in known if each.term[0] == "or" and each not in usable):
            reasons, left = [], list[Term]()
            for literal in line.term[1:]:
                is_all_that_is_left = not left and literal is line.term[-1]
                if not is_all_that_is_left and (reason := stated.get(self._say(opposite(literal)))):
                    reasons.append(reason)
                elif is_all_that_is_left or (why := self._why(opposite(literal), usable)) is None:
                    left.append(literal)
                elif len(why) == 1 and _is_restated(why[0].term, opposite(literal)):
                    reasons += why
                else:
                    reasons.append(Line(opposite(literal), tuple(why)))
                if len(left) > 1 and not is_partial:
                    break
            if reasons and (is_partial or len(left) == 1):
                new = Line(t.disjunction(*left), (line, *dict.fromkeys(reasons)))
                made = [each for each in reasons if each not in (*known, *earlier)]
                yield [*made, new], self._parts(new)


def _has_scores(line: Line) -> bool:
    return any(each.meaning for each in t.symbols(line.term))


def _is_restated(reason: Term, term: Term) -> bool:
    """Return whether a consequence of one statement is too close to it to get its own sentence."""
    if member_of_a_union(term):
        return set(parts(reason, "or")) <= set(parts(term, "or"))
    return reason[0] != "or" and (term[0] not in t.BINDERS or reason[0] == term[0] == "exists")


def _set_and_threshold(feasibility: Term) -> tuple[t.Predicate, Term]:
    _, x, body = feasibility
    *outside, (_, (_, _, tau)) = parts(body, "or")
    return t.members(("set", x, t.conjunction(*map(opposite, outside)))), tau


def _equal_sets(symbols: Sequence[Symbol]) -> Iterator[Line]:
    """Yield that equal sets have the same scores, the same size, and so on."""
    known = [(each, *each.meaning) for each in symbols if each.meaning]
    for (one, given, term), (other, _, its_term) in combinations(known, 2):
        place = 2 if term[0] == "score" else -1
        is_closed = len(one.inputs) == len(other.inputs) == (term[0] == "score")
        if is_closed and term[:place] == its_term[:place]:
            are_equal = t.same(t.members(term[place]), t.members(its_term[place]))
            agree = t.for_all(given, t.equality(one(*given), other(*given)))
            yield Line(t.implication(are_equal, agree), source=IDENTITY)


def _choices(lines: list[Line]) -> list[Term]:
    """Return the numbers in the lines that are chosen by a condition, such as one ballot's vote."""
    found = (e for line in lines for e in _named(line.term, lambda each: each[0] == "ite"))
    return list({t.normal(each): each for each in found}.values())


def _named(
    term: Term, is_wanted: Callable[[Term], bool], bound: frozenset[Symbol] = frozenset()
) -> Iterator[Term]:
    """Yield the wanted subterms that have no bound variable."""
    if is_wanted(term) and bound.isdisjoint(t.symbols(term)):
        yield term
    if term[0] in t.BINDERS:
        bound |= {term[1][0]}
    for each in t.arguments(term):
        yield from _named(each, is_wanted, bound)


def inferences(argument: Argument) -> Iterator[list[Line]]:
    """Yield for each inference its cited lines and its denied conclusion, which must conflict."""
    assumptions = set(_assumptions(argument))
    for line in argument.used():
        if line.source is None and not line.witness and line not in assumptions:
            yield [*line.cites, Line(t.negation(line.term))]


def _assumptions(argument: Argument) -> list[Line]:
    return [e for line, case in argument.cases for e in (line, *_assumptions(case))]


def tidied(term: Term, theory: Theory, budget: Budget) -> Term:
    """Drop those disjuncts that add nothing to the others, given what the symbols mean."""
    options = sorted(parts(normalised(term), "or"), key=lambda each: len(Notation().say(each)))
    if len(options) == 1:
        return term
    flags = [t.constant("option", "Bool") for _ in options]
    named: Query = [(t.equality(*each), SUPPOSED) for each in zip(flags, options, strict=True)]
    given = [Line(e) for e, source in QueryBuilder(theory).build(named) if source not in FACTS]
    oracles = [Oracle(budget, given, parties) for parties in (2, 0)]
    kept = dict(zip(flags, options, strict=True))
    for flag in flags:
        alone = [Line(t.conjunction(flag, *(t.negation(e) for e in kept if e != flag)))]
        with suppress(SolverGaveUp):
            if all(oracle.core(alone) is not None for oracle in oracles):
                del kept[flag]
    return t.disjunction(*kept.values())
