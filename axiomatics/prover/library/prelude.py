"""Built-ins rewritten in plain Python, so that the interpreter can merge the paths of their loops.

Outside the tests, which compare each with its original, they are only executed symbolically.
"""

import collections
import functools
import itertools
import math
import operator
import statistics
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, TypeVar

Written = TypeVar("Written", bound=Callable[..., Any])
REWRITTEN: dict[object, Callable[..., Any]] = {}
ENDLESS = (itertools.count, itertools.cycle, itertools.repeat, operator.methodcaller)
"""These are executed symbolically even if all their arguments are concrete."""
_END, _GONE = object(), object()
_INFINITIES = math.inf, -math.inf


def rewrites(original: object) -> Callable[[Written], Written]:
    def register(function: Written) -> Written:
        REWRITTEN[original] = function
        return function

    return register


def _started(function: Written) -> Callable[..., Any]:
    """Run a generator to its first, bare `yield` as soon as it is made.

    A built-in iterator checks its arguments and calls `iter` on them at once, and not on first use.
    """

    def start(*given: Any, **named: Any) -> Any:
        next(iterator := function(*given, **named))
        return iterator

    return start


def listed(items: Any) -> list[Any]:
    return [item for item in items]  # noqa: C416


def gathered(items: Any) -> set[Any]:
    return {item for item in items}  # noqa: C416


def first(iterator: Any, default: Any = _END) -> Any:
    for item in iterator:
        return item
    if default is _END:
        raise StopIteration
    return default


def until(function: Any, sentinel: Any) -> Iterator[Any]:
    while (item := function()) not in (sentinel,):
        yield item


def deque_backwards(owner: Any) -> Any:
    """Reverse a deque. A forward loop runs alongside, to notice any change as Python does."""
    return (item for item, _ in zip(list(owner)[::-1], iter(owner), strict=False))


def dict_backwards(owner: Any, keys: Any, shown: str, require: Any, version: int) -> Iterator[Any]:
    for key in keys:
        require(owner, version)
        yield key if shown == "keys" else owner[key] if shown == "values" else (key, owner[key])
    require(owner, version)


def backwards(items: Any, length: int) -> Iterator[Any]:
    for index in range(length - 1, -1, -1):
        if index >= len(items):
            return
        yield items[index]


def is_among(item: Any, items: Any) -> bool:
    return any(item in (each,) for each in items)


def has_none_of(owner: Any, items: Any) -> bool:
    return not any(item in owner for item in items)


def has_all_of(owner: Any, items: Any) -> bool:
    return all(item in owner for item in items)


def until_all_seen(owner: Any, items: Any) -> set[Any]:
    seen = set()
    for item in items:
        if item in owner:
            seen.add(item)
            if len(seen) == len(owner):
                break
    return seen


def frozen_ballots(pairs: Any) -> list[Any]:
    """Copy each ranking before the next is made, because a generator may reuse its list."""
    return [(r if isinstance(r, str) else tuple(r), count) for r, count in pairs]


def replayed(items: Any, require: Any, watched: Any, error: Any) -> Iterator[Any]:
    """Yield what a library's iterator gave, and then raise what it raised."""
    for item in items:
        require(watched)
        yield item
    require(watched)
    if error is not None:
        raise error


def added_up(items: Any, total: Any, plus: Any) -> Any:
    for item in items:
        total = plus(total, item)
    return total


def one_by_one(action: Any, owner: Any, items: Any) -> None:
    """Apply the action to each item in turn, since a generator may look at what it is filling."""
    for item in items:
        action(owner, item)


def with_keys(items: Any, key: Any) -> list[Any]:
    return [(key(item), item) for item in items]


def copy_entries(owner: Any, source: Any) -> None:
    for key in source.keys():  # noqa: SIM118
        owner[key] = source[key]


def put_pairs(owner: Any, pairs: Any) -> None:
    for key, value in pairs:
        owner[key] = value


@rewrites(any)
def _any(items: Any) -> bool:
    for item in items:  # noqa: SIM110
        if item:
            return True
    return False


@rewrites(all)
def _all(items: Any) -> bool:
    for item in items:  # noqa: SIM110
        if not item:
            return False
    return True


@rewrites(dict.fromkeys)
def _fromkeys(keys: Any, value: Any = None, /) -> Any:
    return {key: value for key in keys}  # noqa: C420


@rewrites(vars(collections)["_count_elements"])
def _count_elements(counter: Any, items: Any) -> None:
    for item in items:
        counter[item] = counter.get(item, 0) + 1


@rewrites(collections.Counter.most_common)
def _most_common(counter: Any, n: Any = None) -> list[Any]:
    ranked = sorted(counter.items(), key=lambda item: item[1], reverse=True)
    return ranked if n is None else ranked[: max(n, 0)]


@rewrites(collections.deque.extendleft)
def _extendleft(owner: Any, items: Any) -> None:
    one_by_one(collections.deque.appendleft, owner, list(items) if items is owner else items)


@rewrites(enumerate)
def _enumerate(iterable: Any, start: Any = 0) -> Iterator[Any]:
    def pairs(items: Any, number: Any) -> Iterator[Any]:
        for item in items:
            yield number, item
            number += 1

    if not isinstance(start, int):
        raise TypeError
    return pairs(iter(iterable), start)


def break_off() -> None:
    """Mark an iterator that ends here, although its original would go on if it were asked again."""


@rewrites(zip)
def _zip(*iterables: Any, strict: bool = False) -> Iterator[Any]:
    def rows(lead: Any, *others: Any) -> Iterator[Any]:
        for item in lead:
            row: tuple[Any, ...] = (item,)
            for other in others:
                row += (first(other, _GONE),)
                if row[-1] is _GONE:
                    if strict:
                        raise ValueError
                    break_off()
                    return
            yield row
        for other in others if strict else ():
            if first(other, _GONE) is not _GONE:
                raise ValueError

    return rows(*[iter(each) for each in iterables]) if iterables else iter(())


@rewrites(map)
def _map(function: Any, *iterables: Any, strict: bool = False) -> Iterator[Any]:
    return (function(*row) for row in zip(*iterables, strict=strict))


@rewrites(filter)
def _filter(function: Any, items: Any) -> Iterator[Any]:
    return (item for item in items if (item if function is None else function(item)))


@rewrites(itertools.filterfalse)
def _filterfalse(function: Any, items: Any) -> Iterator[Any]:
    return (item for item in items if not (item if function is None else function(item)))


@rewrites(itertools.starmap)
def _starmap(function: Any, rows: Any) -> Iterator[Any]:
    return (function(*row) for row in rows)


@rewrites(itertools.compress)
def _compress(data: Any, selectors: Any) -> Iterator[Any]:
    return (item for item, is_kept in zip(data, selectors) if is_kept)  # noqa: B905


@rewrites(itertools.chain.from_iterable)
def _flattened(iterables: Any) -> Iterator[Any]:
    return (item for each in iterables for item in each)


@rewrites(itertools.chain)
def _chain(*iterables: Any) -> Iterator[Any]:
    return _flattened(iterables)


@rewrites(itertools.count)
def _count(start: Any = 0, step: Any = 1) -> Iterator[Any]:
    while True:
        yield start
        start = start + step


@rewrites(itertools.repeat)
def _repeat(item: Any, times: Any = None) -> Iterator[Any]:
    return (item for _ in (itertools.count() if times is None else range(times)))


@rewrites(itertools.cycle)
@_started
def _cycle(iterable: Any) -> Iterator[Any]:
    items, seen = iter(iterable), []
    yield
    for item in items:
        seen.append(item)
        yield item
    while seen:
        yield from seen


@rewrites(itertools.islice)
@_started
def _islice(iterable: Any, *ends: Any) -> Iterator[Any]:
    start, stop, step = (None, *ends, None) if len(ends) == 1 else (*ends, None)[:3]
    for end in ends:
        if not (end is None or isinstance(end, int)):
            raise ValueError
    start, step, number = start or 0, 1 if step is None else step, 0
    if start < 0 or step < 1 or (stop or 0) < 0:
        raise ValueError
    items = iter(iterable)
    yield
    if stop is None or max(start, stop) > 0:
        for item in items:
            if number >= start and (number - start) % step == 0 and (stop is None or number < stop):
                yield item
            number += 1
            if stop is not None and number >= max(start, stop):
                return


@rewrites(itertools.takewhile)
@_started
def _takewhile(condition: Any, iterable: Any) -> Iterator[Any]:
    items = iter(iterable)
    yield
    for item in items:
        if not condition(item):
            return
        yield item


@rewrites(itertools.dropwhile)
@_started
def _dropwhile(condition: Any, iterable: Any) -> Iterator[Any]:
    items, is_dropping = iter(iterable), True
    yield
    for item in items:
        is_dropping = is_dropping and bool(condition(item))
        if not is_dropping:
            yield item


@rewrites(itertools.accumulate)
@_started
def _accumulate(iterable: Any, func: Any = None, *, initial: Any = None) -> Iterator[Any]:
    items = iter(iterable)
    yield
    total = first(items, _GONE) if initial is None else initial
    if total is not _GONE:
        yield total
        for item in items:
            total = total + item if func is None else func(total, item)
            yield total


@rewrites(itertools.pairwise)
@_started
def _pairwise(iterable: Any) -> Iterator[Any]:
    items = iter(iterable)
    yield
    last = first(items, _GONE)
    for item in items:
        yield last, item
        last = item


@rewrites(itertools.zip_longest)
@_started
def _zip_longest(*iterables: Any, fillvalue: Any = None) -> Iterator[Any]:
    iterators = [iter(each) for each in iterables]
    yield
    while True:
        row = [first(each, _GONE) for each in iterators]
        if all(item is _GONE for item in row):
            return
        yield tuple([fillvalue if item is _GONE else item for item in row])


@_started
def _batched(iterable: Any, n: int, *, strict: bool = False) -> Iterator[Any]:
    if n < 1:
        raise ValueError
    items = iter(iterable)
    yield
    while batch := tuple(itertools.islice(items, n)):
        if strict and len(batch) < n:
            raise ValueError
        yield batch


if hasattr(itertools, "batched"):
    rewrites(itertools.batched)(_batched)


@rewrites(itertools.tee)
def _tee(iterable: Any, n: int = 2, /) -> tuple[Iterator[Any], ...]:
    def copy(items: Any, seen: list[Any]) -> Iterator[Any]:
        for at in itertools.count():
            if at == len(seen):
                seen += itertools.islice(items, 1)
            if at == len(seen):
                return
            yield seen[at]

    source: tuple[Any, list[Any]] = iter(iterable), []
    return tuple([copy(*source) for _ in range(n)])


@rewrites(itertools.groupby)
class _Groupby:
    def __init__(self, iterable: Any, key: Any = None) -> None:
        self.items, self.key, self.groups = iter(iterable), key, 0
        self.held: Any = None
        self.open: Any = None

    def fetch(self) -> bool:
        if self.held is None and (item := first(self.items, _GONE)) is not _GONE:
            self.held = item if self.key is None else self.key(item), item
        return self.held is not None

    def __iter__(self) -> Any:
        return self

    def __next__(self) -> Any:
        self.groups += 1
        while self.fetch():
            if self.open is None or self.held[:1] != self.open:
                self.open = self.held[:1]
                return self.held[0], self.group(self.groups)
            self.held = None
        raise StopIteration

    def group(self, number: int) -> Iterator[Any]:
        while self.groups == number and self.fetch() and self.held[:1] == self.open:
            item, self.held = self.held[1], None
            yield item


@rewrites(functools.reduce)
def _reduce(function: Any, iterable: Any, *initial: Any) -> Any:
    items = iter(iterable)
    value = initial[0] if initial else first(items, _GONE)
    if value is _GONE:
        raise TypeError
    for item in items:
        value = function(value, item)
    return value


@rewrites(functools.partial)
def _partial(function: Any, /, *given: Any, **named: Any) -> Any:
    return lambda *more, **keywords: function(*given, *more, **{**named, **keywords})


@rewrites(functools.update_wrapper)
def _update_wrapper(wrapper: Any, *_: Any, **__: Any) -> Any:
    return wrapper


class _Compared:
    def __init__(self, compare: Any, item: Any) -> None:
        self.compare, self.obj = compare, item

    def __lt__(self, other: Any) -> Any:
        return self.compare(self.obj, other.obj) < 0

    def __gt__(self, other: Any) -> Any:
        return self.compare(self.obj, other.obj) > 0

    def __le__(self, other: Any) -> Any:
        return self.compare(self.obj, other.obj) <= 0

    def __ge__(self, other: Any) -> Any:
        return self.compare(self.obj, other.obj) >= 0

    def __eq__(self, other: Any) -> Any:
        return self.compare(self.obj, other.obj) == 0


@rewrites(functools.cmp_to_key)
def _cmp_to_key(mycmp: Any) -> Any:
    return lambda item: _Compared(mycmp, item)


@rewrites(operator.itemgetter)
def _itemgetter(*keys: Any) -> Any:
    return lambda owner: owner[keys[0]] if len(keys) == 1 else tuple([owner[key] for key in keys])


@rewrites(operator.attrgetter)
def _attrgetter(*paths: Any) -> Any:
    def get(owner: Any) -> Any:
        found = [_reduce(getattr, path.split("."), owner) for path in paths]
        return found[0] if len(paths) == 1 else tuple(found)

    return get


@rewrites(operator.methodcaller)
def _methodcaller(name: str, /, *given: Any, **keywords: Any) -> Any:
    return lambda owner: getattr(owner, name)(*given, **keywords)


@rewrites(math.prod)
def _prod(items: Any, *, start: Any = 1) -> Any:
    return _reduce(operator.mul, items, start)


@rewrites(math.isclose)
def _isclose(a: Any, b: Any, *, rel_tol: Any = 1e-09, abs_tol: Any = 0.0) -> Any:
    if rel_tol < 0 or abs_tol < 0:
        raise ValueError
    if a in _INFINITIES or b in _INFINITIES:
        return a == b
    a, b = float(a), float(b)
    gap = abs(b - a)
    return a == b or gap <= abs(rel_tol * b) or gap <= abs(rel_tol * a) or gap <= abs_tol


def float_near(number: Any, method: str) -> float:
    """Return the float. The interpreter treats it as rounded in a way that only `method` shares."""
    return float(number)


@rewrites(math.fsum)
def _fsum(items: Any) -> float:
    total = 0.0
    for item in items:
        total = float_near(total + item, "fsum")
    return float_near(total, "all of fsum")


@rewrites(statistics.fmean)
def _fmean(data: Any, weights: Any = None) -> float:
    items = list(data)
    if not items:
        raise statistics.StatisticsError
    if weights is None:
        return math.fsum(items) / len(items)
    shares = list(weights)
    if len(shares) != len(items) or not math.fsum(shares):
        raise statistics.StatisticsError
    return float_near(math.fsum(map(operator.mul, items, shares)) / math.fsum(shares), "fmean")


@rewrites(statistics.mean)
def _mean(data: Any) -> Any:
    """Return the exact mean, in the data's type. That of ints is a float unless it is whole."""
    total: Any = 0
    size = 0
    for item in data:
        total, size = total + item, size + 1
        if not isinstance(total, int | Fraction):
            total = float_near(total, "mean")
    if not size:
        raise statistics.StatisticsError
    if isinstance(total, float):
        return float_near(total / size, "mean")
    if isinstance(total, Fraction):
        return total / size
    return total // size if total % size == 0 else total / size
