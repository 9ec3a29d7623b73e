"""Conversions between symbolic values and first-order terms, and the facts about new symbols."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, NoReturn

from axiomatics.clock import Clock
from axiomatics.prover.general import abstract
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import ITSELF, OPAQUE, UNKNOWN, Container, Family
from axiomatics.prover.general.terms import Predicate, Sort, Symbol, Term, X
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.bytecode import HANDLED
from axiomatics.prover.interpreter.merging import as_number
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.states import State, reachable
from axiomatics.prover.interpreter.values import Value
from axiomatics.prover.library.calls import Interpreter
from axiomatics.prover.library.contents import node_of
from axiomatics.prover.logic.building import all_of, any_of, choice, free, truth
from axiomatics.prover.logic.terms import (
    TRUE,
    ZERO,
    Formula,
    Linear,
    Variable,
    total,
    unknown,
    variable_of,
)
from axiomatics.prover.refusals import Unsupported

_OUTSIDE = "the set of parties outside "
TIE = t.Symbol("tie", "Int", "Party")
"""A party's position in the tie-break order."""
NAME = t.Symbol("name", "Int", "Party")
"""A party's position in the alphabetical order of names."""
LARGER = t.Symbol("larger", "Bool", "Int", "Int", "Int", "Int")
"""The predicate a·b > c·d."""


@dataclass(frozen=True, eq=False)
class _Atom:
    """A first-order term that the interpreter treats as a Boolean unknown."""

    term: Term
    rank: int
    """It fixes the order of formulas, so that z3 gets the same text in every process."""


class Premise(NamedTuple):
    """A fact that holds with any set in place of `parties`."""

    fact: Term
    parties: Symbol | None = None


class Definition(NamedTuple):
    """A fact about a new symbol. It is safe to assume, because some value always satisfies it."""

    parameters: tuple[Term, ...]
    fact: Term
    for_all_sets: Premise | None = None


@dataclass(frozen=True, eq=False)
class RuleRun:
    """One call of the rule by the axiom."""

    location: str
    profile: abstract.Electorate
    tau: Term


@dataclass(eq=False)
class Loop:
    """A loop as a transition system. It has `end` rounds, and `round` stands for any of them."""

    location: str
    run: RuleRun | None
    reached: Term
    round: Term
    end: Term
    sets: dict[str, Symbol]
    """For each variable, the predicate that a party is in its set after so many rounds."""
    start: Term = t.TRUE
    goes_on: Term = t.TRUE
    """The transition: round `round` goes back to the loop's head, and changes the sets so."""
    stops: Term = t.TRUE
    seen: Term | None = None
    """For a `for` loop, the condition that X has had its turn before round `round`."""
    is_counted: bool = False
    """Whether it is a `for` loop over a range."""
    symbols: list[Symbol] = field(default_factory=list)
    empty_at_first: list[str] = field(default_factory=list)
    items: Family | None = None
    """For a `for` loop, the parties that it goes through."""

    def boundary(self, stops: Term) -> Term:
        """State how the loop starts and stops, if it is reached."""
        return t.implication(self.reached, t.conjunction(self.start, stops))

    def at(self, name: str, moment: Term) -> Predicate:
        if name in self.sets:
            return lambda party: self.sets[name](moment, party)
        inside, run = self.at(name.removeprefix(_OUTSIDE), moment), self.run
        return lambda c: t.conjunction(run.profile.has(c) if run else t.TRUE, t.negation(inside(c)))

    @property
    def views(self) -> list[str]:
        """Return the sets that lemmas are about. One that starts empty has a complement too."""
        outside = [] if self.seen or len(self.sets) > 1 else self.empty_at_first
        return [*self.sets, *(_OUTSIDE + name for name in outside)]

    def then(self, term: Term, moment: Term) -> Term:
        """Return the term with `moment` in place of the arbitrary round."""
        return t.substituted(term, {self.round: moment})


class GeneralRun(Interpreter):
    """A symbolic execution on abstract values. Every general model gets it as `run`."""

    summary_kind: ClassVar[type]
    """The class that summarises a loop."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self.clock = clock
        self.context: tuple[Term, ...] = ()
        """The parties and rounds of the enclosing loops. New symbols are functions of them."""
        is_natural = t.every(lambda c: t.at_most(t.ZERO, TIE(c)))
        self.definitions: dict[Symbol, Definition] = {
            TIE: Definition((), t.conjunction(t.injective(TIE), is_natural)),
            NAME: Definition((), t.injective(NAME)),
        }
        self.loops: list[Loop] = []
        self.rule_run: RuleRun | None = None
        self.is_in_a_premise = False
        self.named: set[Symbol] = set()
        """The symbols for the parties at which a loop stops early."""
        self.electorates: dict[abstract.Electorate, None] = {}
        self.opaque_values: list[tuple[str, str]] = []
        """For each value that has no model: words for it, if there are any, and its line."""
        self.candidates: dict[Symbol, Family] = {}
        """For each party that `first` has returned, and for each index function, its family."""
        self.indexed: dict[str, dict[Symbol, Family]] = {}
        """For each line, the index functions made there outside loops, with their sequences."""
        self.checks: list[tuple[str, str]] = []
        """The queries on which the summary of a loop rests, each with what it shows."""
        self.recursions: list[str] = []
        self._atoms: dict[Term, _Atom] = {}
        self._unknowns: dict[Term, Linear] = {}
        self._meanings: dict[Variable, Term] = {}

    def is_unbounded(self, iterator: Value, state: State) -> bool:
        """Return whether the iterator may have any number of items."""
        node = state.heap[iterator] if type(iterator) is sym.Ref else iterator
        if not isinstance(node, sym.Suspended):
            return isinstance(node, abstract.Stream | abstract.Opaque)
        if node.label[0].code.co_name != "<genexpr>":
            return is_abstract(node, state.heap, set())
        return any(self.is_unbounded(each, state) for each in node.parts)

    @abstractmethod
    def collected(self, source: Value) -> Value:
        """Return a list of all that a generator yields. Any other value is returned as it is."""

    @contextmanager
    def inside(self, *context: Term, rule_run: RuleRun | None = None) -> Iterator[None]:
        """Use this context for a while, and this run of the rule if one is given."""
        outer = self.context, self.rule_run
        self.context, self.rule_run = context, rule_run or self.rule_run
        try:
            yield
        finally:
            self.context, self.rule_run = outer

    def give_up(self, why: str) -> NoReturn:
        raise Unsupported(self.reason(why).text)

    def fresh(self, name: str, sort: Sort, *inputs: Sort) -> Callable[..., Term]:
        """Return a new function symbol, which implicitly depends on the enclosing loops."""
        context = self.context
        made = self.once(lambda: t.Symbol(name, sort, *(each[0].sort for each in context), *inputs))
        made.origin = self.location
        return lambda *arguments: made(*context, *arguments)

    def defined(self, name: str, sort: Sort, fact: Callable[[Term], Term]) -> Term:
        term = self.fresh(name, sort)()
        self.define(term, fact(term))
        return term

    def define(self, use: Term, fact: Term, for_all_sets: Premise | None = None) -> None:
        self.definitions[use[0]] = Definition(self.context, fact, for_all_sets)

    def first(self, family: Family, condition: Predicate = lambda _: t.TRUE) -> Term:
        """Return the family's first party that meets the condition, or any party if none does."""

        def meets(party: Term) -> Term:
            return t.conjunction(family.has(party), condition(party))

        def fact(party: Term) -> Term:
            is_first = t.within(meets, lambda c: t.negation(family.precedes(c, party)))
            return t.conjunction(t.within(meets, lambda _: meets(party)), is_first)

        party = self.defined("first", "Party", fact)
        self.candidates[party[0]] = family._replace(member=meets(X))
        return party

    def opaque(self, *touched: Value, what: str = "") -> abstract.Opaque:
        """Return the result of an unmodelled operation, which may keep or change these values."""
        for program, at in self.frames:
            while program.is_users and (handler := program.handlers[at]):
                if program.steps[at := handler[0]] == ("peek", HANDLED):
                    self.give_up("it does something that is not modelled inside `try` or `with`")
                if program.handlers[at] == handler:
                    break
        refs = reachable(touched, self.state.heap, {})
        if has_outside_container((*touched, *(self.state.heap[ref] for ref in refs))):
            self.give_up("it hands a container from outside to something that is not modelled")
        if any(isinstance(self.state.heap[ref], sym.Cell) for ref in refs):
            self.give_up("it hands a function to something that is not modelled")
        frozen = (self.state.heap[ref] for ref in refs if ref.is_frozen)
        if not all(isinstance(node, abstract.Opaque) for node in frozen):
            self.give_up("it hands what a cache relies on to something that is not modelled")
        self.update_heap(dict.fromkeys(refs, OPAQUE))
        self.opaque_values.append((what, self.location))
        return OPAQUE

    @property
    def first_opaque_value(self) -> str:
        """Describe the first value without a model, preferring one that there are words for."""
        what, location = min(self.opaque_values, key=lambda e: not e[0], default=("", ""))
        return location and f"{what or 'a value'} at {location}"

    def require_pure(self, function: Value, *given: Value) -> None:
        """Give up if a function that unmodelled code may call any number of times has an effect."""
        if self.evaluate_if(TRUE, lambda: self.opaque(self.call(function, *given))) is not OPAQUE:
            self.give_up("its key or condition changes something")

    def formula(self, term: Term) -> Formula:
        """Convert a first-order condition to a formula of the interpreter."""
        if term[0] in ("and", "or"):
            return (all_of if term[0] == "and" else any_of)(map(self.formula, term[1:]))
        if term[0] in ("true", "false"):
            return truth(term == t.TRUE)
        if term[0] == "not":
            return ~self.formula(term[1])
        return free(self._atoms.setdefault(t.normal(term), _Atom(term, len(self._atoms))))

    def test(self, term: Term) -> bool:
        """Fork on a first-order condition, and return whether it is true on the current path."""
        return self.decide(self.once(lambda: self.formula(term)))

    def form(self, term: Term) -> Linear:
        """Convert an integer term to a linear form. Each atomic term must be non-negative."""
        match term:
            case ("integer", value):
                return ZERO + value  # type: ignore[no-any-return]
            case ("+", *parts):
                return total(map(self.form, parts))
            case ("*", ("integer", factor), part):
                return self.form(part) * factor  # type: ignore[no-any-return]
            case ("ite", condition, a, b):
                return choice(self.formula(condition), self.form(a), self.form(b))
        if (key := t.normal(term)) not in self._unknowns:
            self._unknowns[key] = unknown(f"term-{len(self._unknowns)}")
            self._meanings[variable_of(self._unknowns[key])] = term
        return self._unknowns[key]

    def number(self, term: Term) -> Value:
        return term[1] if term[0] == "integer" else Number(self.form(term))

    def term(self, given: Formula | Linear | Variable) -> Term:
        """Convert a formula or a linear form of the interpreter to a first-order term."""
        if isinstance(given, Linear):
            if given.denominator > 1:
                self.give_up("it multiplies a count by a fraction of a count")
            parts = [(given.terms[each], self.term(each)) for each in given.variables]
            scaled = (part if k == 1 else ("*", t.integer(int(k)), part) for k, part in parts)
            return t.plus(*scaled, t.integer(int(given.constant)))
        forms = list(map(self.term, given.forms))
        if isinstance(given, Variable):
            if given.condition is not None:
                return t.conditional(self.term(given.condition), *forms)
            if given in self._meanings:
                return self._meanings[given]
        elif given.operator in ("true", "and", "not"):
            inner = t.conjunction(*map(self.term, given.parts))
            return t.negation(inner) if given.operator == "not" else inner
        elif given.operator == "at least":
            return t.at_most(t.integer(given.bound), forms[0])
        elif given.operator == "product above":
            return LARGER(*forms)
        elif given.operator == "free" and isinstance(given.about, _Atom):
            return given.about.term
        return self.give_up("it uses floats, remainders, products of counts, or the order of a set")

    def threshold(self, value: Value) -> Term:
        return self.whole_number(value) or self.give_up("it uses a threshold that may be no int")

    def whole_number(self, value: Value) -> Term | None:
        is_int = sym.is_number(value) and as_number(value).is_int is TRUE
        return self.term(as_number(value).numerator) if is_int else None

    def item(self, value: Value) -> Term:
        """Convert a value to the item of a `Family`."""
        if isinstance(value, abstract.AnyParty):
            return "party", value.label
        if type(value) is tuple:
            return "tuple", *map(self.item, value)
        if sym.is_bool(value):
            return "bool", self.term(truth(value))
        if number := self.whole_number(value):
            return "number", number
        if isinstance(value, sym.Ref | sym.Node) or has_outside_container(value):
            self.opaque(value)
        return UNKNOWN

    def value(self, item: Term) -> Value:
        """Convert the item of a `Family` to a value."""
        match item:
            case ("party", term):
                return abstract.AnyParty(term)
            case ("number", term):
                return self.number(term)
            case ("bool", term):
                return sym.as_bool(self.formula(term))
            case ("tuple", *parts):
                return tuple(map(self.value, parts))
        return OPAQUE

    def family(self, value: Value) -> Family | None:
        """Return a container's contents as a `Family`, or None if they have no such form."""
        node = node_of(self, value)
        if isinstance(node, sym.View):
            if not (whole := self.family(node.parts[0])):
                return None
            shown = {"keys": ITSELF, "values": whole.item, "items": ("tuple", ITSELF, whole.item)}
            return whole._replace(kind=sym.View, item=shown[node.label])
        if isinstance(node, Container):
            return node.label  # type: ignore[no-any-return]
        is_keyed = isinstance(node, sym.DictOrSet)
        if is_keyed and (node.order is None or (node.label is dict and not node.entries)):
            items = [(guard, key) for key, (guard, _) in node.entries.items()]
        elif isinstance(node, sym.Seq) and node.label in (list, tuple):
            items = list(node.items)
        else:
            return None
        if not all(isinstance(each, abstract.AnyParty) for _, each in items):
            return None
        members = (t.conjunction(self.term(g), t.equality(X, p.label)) for g, p in items)
        return Family(node.label, t.disjunction(*members), is_distinct=is_keyed or len(items) < 2)

    def new_container(self, family: Family) -> Value:
        if family.kind in (set, frozenset):
            family = Family(family.kind, family.member)
        is_mutable = family.kind in (list, set, dict, Counter)
        return self.new(Container(family)) if is_mutable else Container(family)

    def stream(self, source: Value, items: Callable[[], Family]) -> Value:
        """Return an iterator over these items, whose source must not change until it is used."""
        refs, family = tuple(reachable([source], self.state.heap, {})), items()
        held = tuple(self.state.heap[ref] for ref in refs)
        return self.new(abstract.Stream((family, held), refs))


def is_abstract(value: Value, heap: dict[sym.Ref, sym.Node], seen: set[sym.Ref]) -> bool:
    """Return whether the value contains anything that the ordinary models cannot handle."""
    if type(value) is sym.Ref:
        if value in seen:
            return False
        seen.add(value)
        value = heap[value]
    if isinstance(value, abstract.Abstract):
        return True
    return any(is_abstract(part, heap, seen) for part in sym.parts_of(value))


def has_outside_container(value: Value) -> bool:
    """Return whether the value holds a mutable object that is not on the heap, or its view."""
    if type(value) is sym.Instance and value.label[0].__name__ == "ndarray":
        return type(value.parts[0]) is not sym.Ref
    kind = type(value)
    has_fields = bool(kind.__dictoffset__) or bool(getattr(kind, "__slots__", ()))
    is_foreign = kind.__module__.partition(".")[0] not in ("builtins", "fractions", "axiomatics")
    is_container = isinstance(value, set) or hasattr(kind, "__setitem__")
    is_container |= has_fields and is_foreign
    return is_container or any(map(has_outside_container, sym.parts_of(value)))
