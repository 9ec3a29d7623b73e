"""Terms as mathematics and words. Mathematics stands between dollar signs."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count, permutations, product

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import Electorate
from axiomatics.prover.general.clauses import (
    is_about_membership,
    is_formula,
    is_party,
    member_of_a_union,
    normalised,
    opposite,
    parts,
    spelt_out,
)
from axiomatics.prover.general.facts import Vote, clones_merged
from axiomatics.prover.general.run import LARGER
from axiomatics.prover.general.terms import Symbol, Term

_LETTERS = {
    **{"in": "SRU", "end": "ml", "size": "M", "turn-of": "pq", "first": "efgh", "picked": "cdij"},
    **{"witness": "ab", "voters": "P", "tau": "τ", "ranks": "v", "best": "B", "rival": "Z"},
    **{"coalition": "T", "abbreviation": "WVYDHKL", "guess": "G", "over": "G", "count": "N"},
    "p": "o",
}
"""The letters for each kind of symbol. A symbol of any other kind is a function with its name."""
ROUNDS = {"round": "t", "k": "t", "j": "u"}
_FUNCTIONS = {"total": "represented", "when": "match"}
_OPPOSITES = {"=": "≠", "∈": "∉", "⊆": "⊈"}
_MIRRORED = {"<": ">", "≤": "≥", "=": "=", "≠": "≠"}
_MOST_KEYS = 4
Sum = Counter[str]
"""A linear form: the coefficient of each printed term. The constant is that of the empty text."""


def listed(items: Iterable[str], word: str = "and") -> str:
    """Join statements, with semicolons if one of them is compound."""
    *others, last = items
    bare = [re.sub(r"\(.*\)", "", re.sub(r"\$[^$]*\$", "", each)) for each in (*others, last)]
    if others and re.search("[,;]|( and | or | for every ).*\n", "\n".join(bare)):
        return f"{'; '.join(others)}; {word} {last}"
    return f"{', '.join(others)} {word} {last}" if others else last


class Notation:
    """Gives each symbol a name when it is first printed, and notes that it must be introduced."""

    def __init__(self, *, has_several_groups: bool = True, has_votes: bool = False) -> None:
        self.names: dict[Symbol, str] = {}
        self.new: list[Symbol] = []
        """The symbols that have been printed, but not yet introduced."""
        self.kinds: dict[Symbol, tuple[str, object]] = {}
        """Symbols with the same entry here get the same letter, and differ in their primes."""
        self._letters: dict[tuple[str, object], str] = {}
        self._bound: dict[Symbol, str] = {}
        self._abbreviations: dict[Term, Symbol] = {}
        self._has_several_groups, self._has_votes = has_several_groups, has_votes

    def name(self, symbol: Symbol) -> str:
        if known := self._bound.get(symbol) or self.names.get(symbol) or ROUNDS.get(symbol.name):
            return known
        kind = "coalition" if symbol.name == "picked" and symbol.inputs else symbol.name
        kind, _ = key = self.kinds.get(symbol, (kind, symbol.origin or symbol))
        letters = list(_LETTERS.get(kind, "")) or [_FUNCTIONS.get(kind, kind)]
        letters = ["Q"] if kind == "voters" and self._has_votes else letters
        if kind != "witness":
            unused = (each for each in letters if each not in self._letters.values())
            letters = [self._letters.setdefault(key, next(unused, letters[-1]))]
        options = (letter + "′" * primes for primes in count() for letter in letters)
        self.names[symbol] = next(each for each in options if each not in self.names.values())
        self.new.append(symbol)
        return self.names[symbol]

    def say(self, term: Term, *, nested: bool = False) -> str:
        """Return a statement as part of a sentence. If nested, a compound one is in brackets."""
        return self._words(normalised(spelt_out(term)), nested=nested)

    def parties(self, member: Term, x: Term = t.X, *, in_words: bool = False) -> str:
        """Return the set of the parties x that meet a condition."""
        member = normalised(spelt_out(member))
        if not in_words:
            return self._set(member, x)
        with self.binding(x) as name:
            return f"the set of the parties ${name}$ such that {self._words(member)}"

    def number(self, term: Term) -> str:
        return _written(self._sum(normalised(term)))

    def witness(self, party: Term, term: Term) -> str:
        who, rest = self._ranging(party, normalised(spelt_out(term)))
        return f"there is some {who} such that {self._words(rest)}"

    def order(self, before: Term) -> str | None:
        """Say which party comes first, if X comes before Y by a lexicographic order."""
        if (keys := _keys(before)) is None:
            return None
        said = []
        with self.binding(t.X):
            for _, low, high in keys:
                is_least = t.X[0] in t.symbols(low)
                key = normalised(low if is_least else high)
                if all(factor < 0 for factor in self._sum(key).values()):
                    is_least, key = not is_least, ("-", t.ZERO, key)
                said.append(f"the {'least' if is_least else 'greatest'} ${self.number(key)}$")
        return ", and among those ".join(said)

    def voters(self, profile: Electorate) -> str:
        ballots = [*(each[0] for each in profile.groups), *(each.ranks for each in profile.votes)]
        return _written(Sum(map(self.name, ballots)))

    def forget(self, kind: str) -> None:
        """Free the names of all symbols of one kind."""
        self.names = {symbol: name for symbol, name in self.names.items() if symbol.name != kind}

    def is_whole(self, term: Term) -> bool:
        """Return whether a quantified statement reads as a relation of sets, or as feasibility."""
        return bool(self._atom(normalised(spelt_out(term))))

    @contextmanager
    def binding(self, *variables: Term) -> Iterator[str]:
        """Give these variables names for a while, and yield the last name."""
        outer, name = self._bound, ""
        options = (letter + "′" * primes for primes in count() for letter in "xyzw")
        for x in variables:
            name = next(each for each in options if each not in outer.values())
            self._bound = {**self._bound, x[0]: name}
        try:
            yield name
        finally:
            self._bound = outer

    def _words(self, term: Term, *, nested: bool = False) -> str:
        if atom := self._atom(term):
            return atom[1] or f"${atom[0]}$"
        match term:
            case ("and", *inner):
                text = listed(self._words(each, nested=True) for each in inner)
            case ("or", *inner):
                text = self._alternatives(inner)
            case ("forall" | "exists" as head, x, body):
                with self.binding(x):
                    who, rest = self._ranging(x, opposite(body) if head == "forall" else body)
                    atom = self._atom(rest)
                    if head == "exists" or (atom and atom[1] and rest[0] != "not"):
                        amount = "some" if head == "exists" else "no"
                        text = f"there is {amount} {who} such that {self._words(rest)}"
                    elif atom:
                        return f"{self._words(opposite(rest))} for every {who}"
                    else:
                        text = f"for every {who}, {self._words(opposite(rest))}"
            case _:
                _, a, b = term[1] if term[0] == "not" else term
                sides = a, opposite(b) if term[0] == "not" else b
                text = " if and only if ".join(self._words(each, nested=True) for each in sides)
        return f"({text})" if nested else text

    def _alternatives(self, options: list[Term]) -> str:
        """Return a disjunction, as a conditional if that is how it reads best."""
        nested, (first, *_), last = partial(self._words, nested=True), options, options[-1]
        if len(options) == 2 and first[0] == last[0] == "and":
            for yes, no in permutations(each[1:] for each in options):
                for test in (e for e in yes if e[0] not in ("not", "exists") and _denies(e, no)):
                    rest = [each for each in yes if each != test]
                    then = listed(map(nested, rest))
                    otherwise = listed(nested(each) for each in no if not _denies(each, [test]))
                    if then == otherwise:
                        return self._words(t.conjunction(*rest))
                    return f"if {nested(test)}, then {then}, and otherwise {otherwise}"
        if first[0] in ("not", "exists") or member_of_a_union(opposite(first)):
            condition = listed(nested(opposite(each)) for each in options[:-1])
            return f"if {condition}, then {self._words(last, nested=last[0] != 'and')}"
        return f"either {listed(map(nested, options), 'or')}"

    def _ranging(self, x: Term, body: Term) -> tuple[str, Term]:
        """Return the party x with the set that a condition confines it to, and the rest of that."""
        among = [
            each
            for each in parts(body, "and")[:-1]
            if _is_a_set(each, x) and is_about_membership(each, x)
        ]
        rest = t.conjunction(*(each for each in parts(body, "and") if each not in among))
        name = self.name(x[0])
        who = f"${name} ∈ {self._set(t.conjunction(*among), x)}$" if among else f"party ${name}$"
        return who, rest

    def _math(self, term: Term) -> str:
        """Return a statement without words, as it must be inside a set or a number."""
        if atom := self._atom(term):
            return atom[0]
        if term[0] in ("forall", "exists"):
            is_some = term[0] == "exists"
            found = self._set(term[2] if is_some else opposite(term[2]), term[1])
            return f"{found} {'=≠'[is_some]} ∅"
        if term[0] in ("and", "or"):
            return f"{'all' if term[0] == 'and' else 'any'}({', '.join(map(self._math, term[1:]))})"
        _, a, b = term[1] if term[0] == "not" else term
        return f"[{self._math(a)}] {'=≠'[term[0] == 'not']} [{self._math(b)}]"

    def _atom(self, term: Term) -> tuple[str, str] | None:
        """Return a simple statement as mathematics and, if that reads better, in words."""
        is_denied = term[0] in ("not", "exists", "false", "and")
        no = " not" * is_denied

        def related(left: str, sign: str, right: str) -> str:
            return f"{left} {_OPPOSITES[sign] if is_denied else sign} {right}"

        match opposite(term) if is_denied else term:
            case ("true",):
                return related("0", "=", "0"), ""
            case ("or", *_) as union if party := member_of_a_union(union):
                return related(self._party(party), "∈", self._set(union, party)), ""
            case ("forall", x, ("=", a, b)) if is_formula(a) and not any(
                e[0] in ("<", "prefers") for e in t.subterms(a)
            ):
                return related(self._set(a, x), "=", self._set(b, x)), ""
            case ("forall", x, body) if is_about_membership(body, x):
                inside = [each for each in parts(body, "or") if not _is_true_outside(each)]
                outside = [opposite(each) for each in parts(body, "or") if each not in inside]
                few = self._set(t.conjunction(*outside), x)
                many = self._set(t.disjunction(*inside), x)
                sides = (few, "⊆" if inside else "=", many) if outside else (many, "=", few)
                return related(*sides), ""
            case ("forall", x, body):
                if not (found := self.feasibility(x, body)):
                    return None
                words = f"${found[0]}$ is{no} feasible" + " for ${}$ at ${}$".format(*found[1:])
                words = words.replace(" for $P$", " for $P$" * self._has_several_groups)
                given = ", ".join(found).removesuffix(", P, τ")
                return f"{'in' * is_denied}feasible({given})", words.removesuffix(" at $τ$")
            case ("<", a, b):
                return self._compared(b, "≤", a) if is_denied else self._compared(a, "<", b), ""
            case ("=", a, b) if is_party(a):
                return related(self._party(a), "=", self._party(b)), ""
            case ("=", a, b) if not is_formula(a):
                return self._compared(a, "≠" if is_denied else "=", b), ""
            case ("prefers", (ranks, a), (_, b), _, _):
                voter, one, other = self.name(ranks), self._party(a), self._party(b)
                verb = "does not prefer" if is_denied else "prefers"
                words = f"${voter}$ {verb} ${one}$ to ${other}$"
                math = f"{one} ≻{_below(voter)} {other}"
                return f"not({math})" if is_denied else math, words
            case ("clones", _, a, b):
                one, other = self._party(a), self._party(b)
                words = f"${one}$ and ${other}$ are{no} clones"
                return f"{'non' * is_denied}clones({one}, {other})", words
            case (symbol, *factors) if symbol is LARGER:
                a, b, c, d = (_grouped(self.number(each)) for each in factors)
                return f"{a} · {b} {'≤' if is_denied else '>'} {c} · {d}", ""
            case (Symbol(origin=Vote()) as ranks, party):
                voter, name = self.name(ranks), self._party(party)
                words = f"${voter}$ {'does not rank' if is_denied else 'ranks'} ${name}$"
                return related(name, "∈", f"ranked({voter})"), words
            case (Symbol(inputs=(*_, "Party")) as symbol, *given, party):
                return related(self._party(party), "∈", self.applied(symbol, given)), ""
            case (Symbol() as symbol, *given):
                return related(self.applied(symbol, given), "=", "1"), ""
        return None

    def feasibility(self, x: Term, body: Term) -> tuple[str, str, str] | None:
        """Return a set, voters and a threshold, if the body for all x says that it is feasible."""
        match parts(body, "or"):
            case (*outside, ("not", ("<", score, tau))):
                member, voters = t.conjunction(*map(opposite, outside)), Sum()
            case _:
                return None
        if {each.name for each in t.symbols(tau)} != {"tau"}:
            return None
        for each in parts(score, "+"):
            match _as_a_score(each):
                case ("score", group, parties, party) if party == x and _is_alike(
                    normalised(t.members(parties)(x)), member
                ):
                    voters[self.name(group[0])] += 1
                case _:
                    return None
        return self._set(member, x), _written(voters), self.number(tau)

    def _set(self, member: Term, x: Term) -> str:
        match member:
            case ("true",) | ("false",):
                return "C" if member == t.TRUE else "∅"
            case ("=", a, b) if x in (a, b) and x[0] not in t.symbols(b if a == x else a):
                return f"{{{self._party(b if a == x else a)}}}"
            case (Symbol() as symbol, *given, party) if party == x and x[0] not in t.symbols(
                ("and", *given)
            ):
                if _is_a_ballot(symbol):
                    return f"ranked({self.name(symbol)})"
                return self.applied(symbol, given)
            case ("and", ("not", ("=", _, gone)), ("or", held, ("and", ("=", _, kept), _))) if (
                member == normalised(clones_merged(kept, gone, t.members(("set", x, held)))(x))
            ):
                return f"merged({self._set(held, x)}, {self._party(kept)}, {self._party(gone)})"
            case ("or", *inner):
                return " ∪ ".join(_grouped(self._set(each, x)) for each in inner)
        known = [each for each in parts(member, "and") if _is_a_set(each, x)]
        conditions = [each for each in parts(member, "and") if each not in known]
        is_fixed = all(
            each is x[0] or not (each in self._bound or each.name in (*ROUNDS, "witness", "rival"))
            for each in t.symbols(member)
        )
        if conditions and is_fixed:
            key = t.normal(("set", x, member))
            symbol = self._abbreviations.setdefault(key, Symbol("abbreviation", "Bool", "Party"))
            symbol.meaning = (x,), member
            return self.name(symbol)
        inside = [_grouped(self._set(each, x)) for each in known if each[0] != "not"]
        outside = [_grouped(self._set(each[1], x)) for each in known if each[0] == "not"]
        if len(inside) > 1 and outside:
            inside = [f"({' ∩ '.join(inside)})"]
        among = " ∖ ".join([" ∩ ".join(inside) or "C", *outside])
        if not conditions:
            return among
        with self.binding(x) as name:
            return f"{{{name} ∈ {among} : {', '.join(map(self._math, conditions))}}}"

    def applied(self, symbol: Symbol, given: Sequence[Term]) -> str:
        """Return a symbol with its rounds as a subscript, and its parties in brackets."""
        rounds = [self.number(each) for each in given if not is_party(each)]
        parties = [self._party(each) for each in given if is_party(each)]
        name = self.name(symbol)
        if len(name.rstrip("′")) > 1:
            rounds, parties = [], rounds + parties
        subscript = _below(",".join(rounds).replace(" ", "")) if rounds else ""
        return name + subscript + (f"({', '.join(parties)})" if parties else "")

    def _party(self, term: Term) -> str:
        if term[0] == "ite":
            return f"if({self._math(term[1])}, {self._party(term[2])}, {self._party(term[3])})"
        return self.applied(term[0], term[1:])

    def _compared(self, a: Term, sign: str, b: Term) -> str:
        difference = self._sum(("-", a, b))
        if (sign, difference[""]) in (("<", -1), ("≤", 1)):
            sign, difference[""] = "≤" if sign == "<" else "<", 0
        left, right = +difference, -difference
        if _weight(left) < _weight(right):
            left, sign, right = right, _MIRRORED[sign], left
        return f"{_written(left)} {sign} {_written(right)}"

    def _sum(self, term: Term) -> Sum:
        found = Sum()

        def add(part: Term, factor: int) -> None:
            match _as_a_score(part):
                case ("integer", value):
                    found[""] += factor * value
                case ("+" | "-" as head, first, *others):
                    add(first, factor)
                    for each in others:
                        add(each, factor if head == "+" else -factor)
                case ("*", ("integer", value), each):
                    add(each, factor * value)
                case ("ite", ("<", a, ("integer", 0)), ("integer", 0), b) if a == b:
                    found[f"max(0, {self.number(a)})"] += factor
                case ("ite", test, a, b):
                    for condition, each in (test, a), (opposite(test), b):
                        if (text := self.number(each)) != "0":
                            times = f" · {_grouped(text)}" * (text != "1")
                            found[f"[{self._math(condition)}]{times}"] += factor
                case ("size", (_, x, member)):
                    found[f"|{self._set(member, x)}|"] += factor
                case (str(head), (group,), (_, x, member), *party):
                    voters = self.name(group)
                    below = _below(voters) * (self._has_several_groups or self._has_votes)
                    given = ", ".join([*map(self._party, party), self._set(member, x)])
                    found[f"{_FUNCTIONS.get(head, head)}{below}({given})"] += factor
                case (Symbol(origin=Vote() as vote), party):
                    found[f"place{_below(self.name(vote.ranks))}({self._party(party)})"] += factor
                case (symbol, *given):
                    name = self.applied(symbol, given)
                    found[f"|{name}|" if symbol.name == "voters" else name] += factor
                    # A threshold is 1 more than its symbol, which may be any natural number.
                    found[""] -= factor * (symbol.name == "tau")

        add(term, 1)
        return found


def _keys(before: Term) -> list[Term] | None:
    """Return the comparisons of X with Y that decide, in this order, whether X comes before Y.

    Return None if the condition is not a lexicographic order.
    """
    found: list[Term] = []

    def holds(term: Term, signs: dict[Term, int]) -> bool:
        if term[0] in ("and", "or", "not"):
            values = [holds(each, signs) for each in term[1:]]
            return all(values) if term[0] == "and" else any(values) != (term[0] == "not")
        if term != t.FALSE and not signs and t.normal(_swapped(term)) not in map(t.normal, found):
            found.extend([term] * (t.normal(term) not in map(t.normal, found)))
        return signs.get(t.normal(term), 0) > 0

    holds(before, {})
    is_a_key = (
        e[0] == "<"
        and t.normal(_swapped(e[1])) == t.normal(e[2])
        and not {t.X[0], t.Y[0]} <= t.symbols(e[1])
        for e in found
    )
    if len(found) > _MOST_KEYS or not all(is_a_key):
        return None
    for results in product((-1, 0, 1), repeat=len(found)):
        signs = {t.normal(key): sign for key, sign in zip(found, results, strict=True)}
        signs |= {t.normal(_swapped(key)): -sign for key, sign in zip(found, results, strict=True)}
        if holds(before, signs) != (next(filter(None, results), 0) > 0):
            return None
    return found


def _swapped(term: Term) -> Term:
    return t.substituted(term, {t.X: t.Y, t.Y: t.X})


def _as_a_score(term: Term) -> Term:
    """Turn what one ballot adds to a score, or to the represented voters, into such a term."""
    if term[0] != "ite" or {term[2], term[3]} != {t.ONE, t.ZERO}:
        return term
    test = term[1] if term[2] == t.ONE else opposite(term[1])
    for each in parts(test, "and"):
        match opposite(each) if each[0] == "forall" else each:
            case ("exists", x, body):
                *others, last = parts(body, "and")
                parties = "set", x, t.conjunction(*others)
                if last[0] == "prefers" and last[1][1] == x:
                    ranks, party = last[2]
                    if _is_alike(normalised(ranks.origin.backs(t.members(parties), party)), test):
                        return "score", (ranks,), parties, party
                elif test == ("exists", x, body) and last[1:] == (x,) and _is_a_ballot(last[0]):
                    return "total", (last[0],), parties
    return term


def _is_a_ballot(head: object) -> bool:
    return isinstance(head, Symbol) and isinstance(head.origin, Vote)


def _denies(term: Term, others: Iterable[Term]) -> bool:
    return t.normal(opposite(term)) in map(t.normal, others)


def _is_alike(one: Term, other: Term) -> bool:
    return {*map(t.normal, parts(one, "and"))} == {*map(t.normal, parts(other, "and"))}


def _is_a_set(term: Term, x: Term) -> bool:
    """Return whether a conjunct of a set's condition is best written as a set of its own."""
    atom = term[1] if term[0] == "not" else term
    if atom[0] in ("or", "true"):
        return True
    given = [each for each in atom[1:] if each != x]
    is_an_atom = len(given) == len(atom) - 2 and is_about_membership(atom, x)
    return is_an_atom and x[0] not in t.symbols(("and", *given))


def _is_true_outside(term: Term) -> bool:
    """Return whether a condition about membership holds for a party that is in none of its sets."""
    if term[0] in ("and", "or"):
        return (all if term[0] == "and" else any)(map(_is_true_outside, term[1:]))
    return bool(term[0] == "not")


def _weight(side: Sum) -> int:
    """Return a rank by which `score ≥ τ` is preferred to `τ ≤ score`, and `t < m` to `m > t`."""
    names = (each.rstrip("′") for each in side)
    return max((0 if not e else 1 if e in ("τ", "m", "l", "M") else 2 for e in names), default=0)


def _written(form: Sum) -> str:
    text = ""
    for name, factor in sorted(form.items(), key=lambda each: (each[1] < 0, not each[0], each[0])):
        size = abs(factor)
        part = f"{size} · {name}" if name and size != 1 else name or str(size)
        text += f" {'+' if factor > 0 else '−'} {part}" if factor else ""
    return text.removeprefix(" +").strip() or "0"


def _below(text: str) -> str:
    return f"_{text}" if len(text) == 1 else f"_{{{text}}}"


def _grouped(text: str) -> str:
    """Put the text in brackets if it has an operator outside all brackets."""
    depth = 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == " " and not depth:
            return f"({text})"
    return text
