"""Models of sets, lists and dicts of any number of parties."""

import operator
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import combinations, permutations

from axiomatics.model.ballot import subsets
from axiomatics.prover.general import abstract
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import ITSELF, UNKNOWN, Container, Family
from axiomatics.prover.general.facts import size_of
from axiomatics.prover.general.run import NAME, TIE, GeneralRun
from axiomatics.prover.general.terms import Term, X, Y
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.states import changed, reachable
from axiomatics.prover.interpreter.values import NOTHING, TEXT, Value
from axiomatics.prover.library.contents import SETS, node_of
from axiomatics.prover.library.registry import Written, methods

GENERAL: dict[object, Callable[..., Value]] = {}
BY_TIES = t.less(TIE(X), TIE(Y))


def general(*originals: object) -> Callable[[Written], Written]:
    """Register a model for these functions, for calls that have an abstract argument."""

    def register(function: Written) -> Written:
        GENERAL.update(dict.fromkeys(originals, function))
        return function

    return register


class Decline(BaseException):
    """A model raises this, before it changes anything, to leave the call's result opaque."""


def items_of(run: GeneralRun, source: Value) -> Family:
    """Return the items that a loop over the value gives. An iterator is consumed."""
    if isinstance(node := node_of(run, source := run.collected(source)), abstract.Stream):
        family, held = node.label
        if any(run.state.heap[ref] is not old for ref, old in zip(node.parts, held, strict=True)):
            run.give_up("it changes a container between making an iterator and using it")
        run.update_heap({source: abstract.TAKEN})
        return family  # type: ignore[no-any-return]
    family = family_of(run, source)
    return family._replace(item=ITSELF) if issubclass(family.kind, dict) else family


def family_of(run: GeneralRun, value: Value) -> Family:
    if not (family := run.family(value)):
        raise Decline
    return family


def parties_in(run: GeneralRun, source: Value) -> Family:
    """Return the items of an iterable of parties, and decline any other."""
    if (family := items_of(run, source)).item != ITSELF:
        raise Decline
    return family


def term_of(value: Value) -> Term:
    if not isinstance(value, abstract.AnyParty):
        raise Decline
    return value.label  # type: ignore[no-any-return]


def truth_of(run: GeneralRun, term: Term) -> Value:
    return sym.as_bool(run.once(lambda: run.formula(term)))


def _require_apart(run: GeneralRun, owner: Value, *lazy: Value) -> None:
    """Give up if an iterator or a key function can see the container that is being changed."""
    if any(ref is owner for ref in reachable(lazy, run.state.heap, {})):
        run.give_up("it changes a container by way of something that reads it")


def _convert(kind: type, run: GeneralRun, source: Value) -> Value:
    family = parties_in(run, source) if kind in SETS else items_of(run, source)
    return run.new_container(family._replace(kind=kind))


for _kind in SETS:
    general(_kind, _kind.copy)(partial(_convert, _kind))
general(list)(partial(_convert, list))
general(tuple)(partial(_convert, tuple))
general(list.copy)(lambda run, owner: run.new_container(family_of(run, owner)))
general(bool, operator.truth)(lambda run, value: truth_of(run, t.some(family_of(run, value).has)))
for _shown in ("keys", "values", "items"):
    general(getattr(dict, _shown))(partial(lambda shown, run, d: sym.View(shown, (d,)), _shown))


@general(iter)
def _iter(run: GeneralRun, source: Value) -> Value:
    node = node_of(run, source)
    if isinstance(node, abstract.Stream | abstract.Counted | sym.Suspended | sym.Cursor):
        return source
    if isinstance(node, abstract.Range | abstract.Ballots):
        return run.new(abstract.Counted(None, (source,)))
    return run.stream(source, lambda: items_of(run, source))


@general(reversed)
def _reversed(run: GeneralRun, source: Value) -> Value:
    if family_of(run, source).kind in SETS:
        run.fail(TypeError, TEXT)
    return run.stream(source, lambda: items_of(run, source).backwards)


@general(dict, dict.copy)
def _dict(run: GeneralRun, source: Value) -> Value:
    if (family := run.family(source)) and issubclass(family.kind, dict):
        return run.new_container(family._replace(kind=dict))
    pairs = items_of(run, source)
    if pairs.item[:2] != ("tuple", ITSELF) or len(pairs.item) != 3 or not pairs.is_distinct:
        raise Decline
    return run.new_container(pairs._replace(kind=dict, item=pairs.item[2]))


@general(dict.fromkeys)
def _fromkeys(run: GeneralRun, keys: Value, value: Value = None, /) -> Value:
    family = parties_in(run, keys)
    return run.new_container(family._replace(kind=dict, item=run.item(value), is_distinct=True))


@general(len)
def _len(run: GeneralRun, owner: Value) -> Value:
    """Return a container's size. If it may hold a party twice, only 0 is told from the rest."""
    if (family := family_of(run, owner)).is_distinct:
        return run.number(size_of(family.has))
    is_filled = t.some(family.has)
    more = run.defined("size", "Int", lambda size: t.at_most(t.ZERO, size))
    return run.number(t.conditional(is_filled, t.plus(t.ONE, more), t.ZERO))


def _index(run: GeneralRun, family: Family) -> Callable[[Term], Term]:
    """Return a function that gives each party's index in a sequence."""
    if not family.is_distinct:
        raise Decline
    if (family.member, family.before) == (t.TRUE, BY_TIES):
        return TIE
    # In tie-break order, a party's index depends only on which other parties are present.
    is_fixed = family.before == BY_TIES
    context = [each for each in run.context if not is_fixed or each[0] in t.symbols(family.member)]

    def fact(a: Term, b: Term) -> Term:
        are_two = t.conjunction(family.has(a), family.has(b), t.different(a, b))
        is_monotone = t.implication(family.precedes(a, b), t.less(index(a), index(b)))
        are_apart = t.conjunction(is_monotone, t.different(index(a), index(b)))
        return t.conjunction(t.at_most(t.ZERO, index(a)), t.implication(are_two, are_apart))

    with run.inside(*context):
        index = run.fresh("index", "Int", "Party")
        facts = [t.every_pair(fact), t.equality(index(run.first(family)), t.ZERO)]
        if not context:
            # Two runs of the rule that make the same sequence at this line have the same indices.
            known = run.indexed.setdefault(run.location, {})
            for other in run.once(lambda: list(known)):
                facts.append(t.implication(_are_alike(family, known[other]), t.same(index, other)))
            known[index(X)[0]] = family
        run.define(index(X), t.conjunction(*facts))
        run.candidates[index(X)[0]] = family
    return index


def _are_alike(one: Family, other: Family) -> Term:
    """State that two sequences have the same parties, in an order that is known to be the same."""

    def agree(a: Term, b: Term) -> Term:
        in_order = (t.conjunction(one.precedes(*p), other.precedes(*p)) for p in ((a, b), (b, a)))
        are_two = t.conjunction(one.has(a), one.has(b), t.different(a, b))
        return t.implication(are_two, t.disjunction(*in_order))

    return t.conjunction(t.same(one.has, other.has), t.every_pair(agree))


def fully_ordered(run: GeneralRun, family: Family) -> Family:
    """Return a sequence of distinct parties with a `before` that fixes its whole order."""
    if BY_TIES in (family.before, family.backwards.before):
        return family
    index = _index(run, family)
    return family._replace(before=t.less(index(X), index(Y)))


def _sliced(run: GeneralRun, family: Family, cut: slice) -> Family:
    """Return a slice with constant bounds, and decline any other."""
    if cut.step is not None or {type(cut.start), type(cut.stop)} - {int, type(None)}:
        raise Decline

    def is_before(bound: int) -> Term:
        if bound < 0:
            return t.at_most(t.integer(-bound), _index(run, family.backwards)(X))
        return t.less(_index(run, family)(X), t.integer(bound))

    has_begun = t.negation(is_before(cut.start)) if cut.start else t.TRUE
    goes_on = t.TRUE if cut.stop is None else is_before(cut.stop)
    return family._replace(member=t.conjunction(family.member, has_begun, goes_on))


@general(*methods("index", list, tuple))
def _position(run: GeneralRun, owner: Value, party: Value) -> Value:
    family = parties_in(run, owner)
    if not run.test(family.has(term_of(party))):
        run.fail(ValueError, TEXT)
    return run.number(_index(run, family)(party.label))


@general(enumerate)
def _enumerate(run: GeneralRun, source: Value, start: Value = 0) -> Value:
    def numbered() -> Family:
        family, first = items_of(run, source), run.whole_number(start)
        number = ("number", t.plus(first, _index(run, family)(X))) if first else UNKNOWN
        return family._replace(item=("tuple", number, family.item))

    return run.stream(source, numbered)


@general(operator.contains, *methods("__contains__", list, tuple, dict, *SETS))
def _contains(run: GeneralRun, owner: Value, party: Value) -> Value:
    family = parties_in(run, owner)
    return False if party is None else truth_of(run, family.has(term_of(party)))


@general(dict.get)
def _get(run: GeneralRun, owner: Value, party: Value, default: Value = None, /) -> Value:
    node = node_of(run, owner)
    if isinstance(node, abstract.Tally) and type(default) is int and not default:
        return _count_so_far(run, node, party)
    family = family_of(run, owner)
    is_there = party is not None and run.test(family.has(term_of(party)))
    return run.value(family.at(party.label)) if is_there else default


@general(operator.getitem, *methods("__getitem__", list, tuple, dict))
def _getitem(run: GeneralRun, owner: Value, key: Value) -> Value:
    if isinstance(node := node_of(run, owner), abstract.DefaultTally):
        return run.number(t.substituted(node.label, {X: term_of(key)}))
    if isinstance(node, abstract.Tally):
        if node.label[0].kind is dict and not run.test(node.label[0].has(term_of(key))):
            run.refuse("it reads a count that may be missing")
        return _count_so_far(run, node, key)
    family = family_of(run, owner)
    if issubclass(family.kind, dict):
        found = _get(run, owner, key, 0 if family.kind is Counter else NOTHING)
        return run.fail(KeyError, TEXT) if found is NOTHING else found
    if family.kind in (list, tuple) and key in (slice(None), slice(None, None, -1)):
        return run.new_container(family.backwards if key.step else family)
    if family.kind in (list, tuple) and type(key) is slice:
        return run.new_container(_sliced(run, family, key))
    return run.value(family.at(_end_of(run, family, key)))


def _count_so_far(run: GeneralRun, tally: abstract.Tally, party: Value) -> Value:
    _, written, before = tally.label
    if written:
        raise Decline
    return run.number(before(term_of(party)))


def _end_of(run: GeneralRun, family: Family, index: Value) -> Term:
    """Return the party at index 0 or -1, and decline any other index."""
    if family.kind not in (list, tuple) or type(index) is not int or index not in (0, -1):
        raise Decline
    if not run.test(t.some(family.has)):
        run.fail(IndexError, TEXT)
    return run.first(family.backwards if index else family)


def _without(family: Family, party: Term) -> Family:
    if not family.is_distinct:
        raise Decline
    return family._replace(member=t.conjunction(family.member, t.different(X, party)))


@general(list.pop)
def _pop(run: GeneralRun, owner: Value, index: Value = -1, /) -> Value:
    family = family_of(run, owner)
    run.write(owner, Container(_without(family, party := _end_of(run, family, index))))
    return run.value(family.at(party))


@general(*methods("remove", list, set))
def _remove(run: GeneralRun, owner: Value, party: Value) -> None:
    node = node_of(run, owner)
    is_accumulator = isinstance(node, abstract.Accumulator)
    family = node.label[0] if is_accumulator else family_of(run, owner)
    # Earlier rounds may have removed any party but this round's own.
    if family.item != ITSELF or (is_accumulator and node.label[2] != term_of(party)):
        raise Decline
    if not run.test(family.has(term_of(party))):
        if is_accumulator:
            # The party was absent before the loop, but the loop may have added it since.
            run.refuse("its loop removes a party that may be missing")
        run.fail(ValueError if family.kind is list else KeyError, TEXT)
    _discard(run, owner, party)


@general(set.discard)
def _discard(run: GeneralRun, owner: Value, party: Value) -> None:
    if isinstance(node_of(run, owner), abstract.Accumulator):
        return _accumulate(run, owner, ("removed", ("party", term_of(party))))
    return run.write(owner, Container(_without(family_of(run, owner), term_of(party))))


@general(set.add, list.append)
def _add(run: GeneralRun, owner: Value, item: Value) -> None:
    if isinstance(node_of(run, owner), abstract.Accumulator):
        return _accumulate(run, owner, run.item(item))
    family = parties_in(run, owner)
    member = t.adding(family.has, term_of(item))(X)
    return run.write(owner, Container(Family(family.kind, member, is_distinct=family.kind is set)))


@general(operator.setitem, dict.__setitem__)
def _setitem(run: GeneralRun, owner: Value, key: Value, value: Value) -> None:
    node = node_of(run, owner)
    if not (isinstance(node, abstract.Accumulator) and issubclass(node.label[0].kind, dict)):
        raise Decline
    _accumulate(run, owner, run.item((key, value)))


def _accumulate(run: GeneralRun, owner: sym.Ref, item: Term) -> None:
    old, earlier, party = (node := node_of(run, owner)).label
    if earlier:
        raise Decline
    run.write(owner, type(node)((old, item, party)))


_ALGEBRA: dict[str, Callable[[Term, Term], Term]] = {
    "or": t.disjunction,
    "and": t.conjunction,
    "sub": lambda a, b: t.conjunction(a, t.negation(b)),
    "xor": t.different,
}


def _combine(name: str, in_place: bool, run: GeneralRun, owner: Value, *others: Value) -> Value:
    if in_place:
        _require_apart(run, owner, *others)
    members = [parties_in(run, other).member for other in others]
    family = parties_in(run, owner)
    for member in members:
        family = family._replace(member=_ALGEBRA[name](family.member, member))
    return run.write(owner, Container(family)) if in_place else run.new_container(family)


def _operator(name: str, in_place: bool, run: GeneralRun, a: Value, b: Value) -> Value:
    kinds = family_of(run, a).kind, family_of(run, b).kind
    if not set(kinds) <= set(SETS):
        raise Decline
    if in_place and kinds[0] is set:
        _combine(name, True, run, a, b)
        return a
    return _combine(name, False, run, a, b)


_SET_METHODS = ("union", "intersection", "difference", "symmetric_difference")
for _name, _method in zip(_ALGEBRA, _SET_METHODS, strict=True):
    _update = "update" if _name == "or" else f"{_method}_update"
    general(*methods(_method, *SETS))(partial(_combine, _name, False))
    general(getattr(set, _update))(partial(_combine, _name, True))
    general(getattr(operator, f"__{_name}__"))(partial(_operator, _name, False))
    general(getattr(operator, f"__i{_name}__"))(partial(_operator, _name, True))


@general(operator.add)
def _concatenated(run: GeneralRun, a: Value, b: Value) -> Value:
    left, right = family_of(run, a), family_of(run, b)
    are_sequences = left.kind is right.kind and left.kind in (list, tuple)
    if not are_sequences or {left.item, right.item} != {ITSELF}:
        raise Decline
    if left.member == t.FALSE:
        return run.new_container(right)
    member = t.disjunction(left.member, right.member)
    return run.new_container(Family(left.kind, member, is_distinct=False))


@general(list.extend)
def _extend(run: GeneralRun, owner: Value, source: Value) -> None:
    _require_apart(run, owner, source)
    _extended(run, owner, run.new_container(items_of(run, source)._replace(kind=list)))


@general(operator.iadd)
def _extended(run: GeneralRun, a: Value, b: Value) -> Value:
    longer = _concatenated(run, a, b)
    if type(longer) is not sym.Ref:
        return longer
    run.write(a, node_of(run, longer))
    return a


def _relation(name: str, run: GeneralRun, a: Value, b: Value) -> Value:
    one, other = parties_in(run, a).has, parties_in(run, b).has
    inside, around = t.within(one, other), t.within(other, one)
    relations = {
        "eq": t.same(one, other),
        "le": inside,
        "ge": around,
        "lt": t.conjunction(inside, t.negation(around)),
        "gt": t.conjunction(around, t.negation(inside)),
        "isdisjoint": t.within(one, lambda c: t.negation(other(c))),
    }
    return truth_of(run, relations[name])


for _name, _method in {"le": "issubset", "ge": "issuperset", "isdisjoint": "isdisjoint"}.items():
    general(*methods(_method, *SETS))(partial(_relation, _name))


def is_less(a: Term, b: Term) -> Term | None:
    """Return the condition that one item is less than another, or None if that is unknown."""
    if a[0] != b[0] or len(a) != len(b) or a == UNKNOWN:
        return None
    if a[0] == "tuple":
        result = t.FALSE
        for x, y in reversed(list(zip(a[1:], b[1:], strict=True))):
            if (wins := is_less(x, y)) is None or (loses := is_less(y, x)) is None:
                return None
            result = t.disjunction(wins, t.conjunction(t.negation(loses), result))
        return result
    if a[0] == "bool":
        return t.conjunction(t.negation(a[1]), b[1])
    return t.less(*((NAME(a[1]), NAME(b[1])) if a[0] == "party" else (a[1], b[1])))


def _compare(name: str, run: GeneralRun, a: Value, b: Value) -> Value:
    if name == "ne":
        return run.call(operator.not_, _compare("eq", run, a, b))
    if all((family := run.family(each)) and family.kind in SETS for each in (a, b)):
        return _relation(name, run, a, b)
    is_opaque = any(isinstance(node_of(run, each), abstract.Opaque) for each in (a, b))
    if name == "eq" and None in (a, b) and not is_opaque:
        return False
    if name == "eq" and isinstance(a, abstract.AnyParty) and isinstance(b, abstract.AnyParty):
        return truth_of(run, t.equality(a.label, b.label))
    if name == "eq" and type(a) is type(b) is tuple:
        pairs = [run.call(operator.eq, x, y) for x, y in zip(a, b, strict=False)]
        return len(a) == len(b) and all(run.is_true(each) for each in pairs)
    if not all(type(each) in (tuple, abstract.AnyParty) for each in (a, b)):
        return run.opaque()
    below, above = is_less(run.item(a), run.item(b)), is_less(run.item(b), run.item(a))
    if below is None or above is None:
        return run.opaque()
    relations = {"lt": below, "gt": above, "le": t.negation(above), "ge": t.negation(below)}
    return truth_of(run, relations[name])


for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    general(getattr(operator, _name))(partial(_compare, _name))


def key_of(run: GeneralRun, call: Callable[[], Value], *context: Term) -> tuple[Term, Term]:
    """Call a key function. Return the result as an item, and the condition that it raises."""
    start = run.state

    def of_one() -> Term:
        value = run.split(call())
        return run.fail(TypeError, TEXT) if value is None else run.item(value)

    with run.inside(*run.context, *context):
        ends = run.once(lambda: run.explore(start, of_one))
    found, failing = None, []
    for kind, value, state in ends:
        if changed(state.heap, start.heap) or state.picks != start.picks:
            run.give_up("its key changes something")
        when = run.term(state.path.since(start.path))
        if kind != "value":
            failing.append(when)
        else:
            found = value if found is None else _chosen(when, value, found)
    return found or UNKNOWN, t.disjunction(*failing)


def _keys(run: GeneralRun, family: Family, key: Value) -> Term:
    """Return the sort key of the item of the party X."""
    if key is None or isinstance(key, abstract.Opaque):
        return family.item if key is None else UNKNOWN
    party = run.once(lambda: t.constant("p"))
    found, fails = key_of(run, lambda: run.call(key, run.value(family.at(party))), party)
    if run.test(t.some(lambda c: t.conjunction(family.has(c), t.substituted(fails, {party: c})))):
        run.refuse("its key may raise")
    # A symbol that the key has made may stand for another value at each of a party's items.
    may_vary = not family.is_distinct and any(e.serial > party[0].serial for e in t.symbols(found))
    return UNKNOWN if may_vary else t.substituted(found, {party: X})


def _chosen(condition: Term, a: Term, b: Term) -> Term:
    if a[0] != b[0] or len(a) != len(b) or a == UNKNOWN:
        return UNKNOWN
    choose = _chosen if a[0] == "tuple" else t.conditional
    return a[0], *(choose(condition, x, y) for x, y in zip(a[1:], b[1:], strict=True))


def _in_order(run: GeneralRun, source: Value, key: Value, reverse: Value) -> Family:
    """Return the family of a stably sorted list of these items."""
    family = items_of(run, source)
    of_x = _keys(run, family, key)
    of_y = t.substituted(of_x, {X: Y})
    if run.is_true(reverse):
        of_x, of_y = of_y, of_x
    wins, loses = is_less(of_x, of_y), is_less(of_y, of_x)
    if wins is None or loses is None:
        run.opaque(what="the key")
        return family._replace(kind=list, before=t.FALSE)
    earlier = family.before if family.is_distinct else t.FALSE
    before = t.disjunction(wins, t.conjunction(t.negation(loses), earlier))
    return family._replace(kind=list, before=before)


@general(sorted)
def _sorted(run: GeneralRun, source: Value, *, key: Value = None, reverse: Value = False) -> Value:
    return run.new_container(_in_order(run, source, key, reverse))


@general(list.sort)
def _sort(run: GeneralRun, owner: Value, *, key: Value = None, reverse: Value = False) -> None:
    _require_apart(run, owner, key)
    run.write(owner, Container(_in_order(run, owner, key, reverse)))


def _extreme(
    is_max: bool, run: GeneralRun, *given: Value, key: Value = None, default: Value = NOTHING
) -> Value:
    if len(given) != 1:
        raise Decline
    family = _in_order(run, given[0], key, is_max)
    if run.test(t.some(family.has)):
        return run.value(family.at(run.first(family)))
    return run.fail(ValueError, TEXT) if default is NOTHING else default


general(min)(partial(_extreme, False))
general(max)(partial(_extreme, True))


@general(combinations)
def _combinations(run: GeneralRun, source: Value, size: Value) -> Value:
    return run.new(abstract.Combinatorial((combinations, parties_in(run, source), size)))


@general(permutations)
def _permutations(run: GeneralRun, source: Value, size: Value = None) -> Value:
    return run.new(abstract.Combinatorial((permutations, parties_in(run, source), size)))


@general(subsets)
def _subsets(run: GeneralRun, source: Value, at_least: Value = 0) -> Value:
    return run.new(abstract.Combinatorial((subsets, parties_in(run, source), at_least)))
