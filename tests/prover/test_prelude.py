"""Each built-in that is written again, beside its original."""

import collections
import functools
import itertools
import math
import operator
import statistics
from collections.abc import Iterator
from fractions import Fraction

import pytest

from axiomatics.prover.library.prelude import REWRITTEN

ROWS = [[], [0], [3, 0, 2], [1, 1, 2, 0, 0, 1], [0.5, 2, 1.25], [Fraction(1, 2), 2]]


def is_odd(number):
    return number % 2 == 1


def counted(function, items):
    function(counter := collections.Counter({1: 5}), items)
    return list(counter.items())


# Each use gets the function and two iterators, and what it leaves of those is compared too.
USES = {
    any: [lambda f, a, b: f(a)],
    all: [lambda f, a, b: f(a)],
    dict.fromkeys: [lambda f, a, b: [*f(a).items(), *f(b, 1).items()]],
    vars(collections)["_count_elements"]: [lambda f, a, b: counted(f, a)],
    collections.Counter.most_common: [
        lambda f, a, b, n=n: f(collections.Counter(a), n) for n in (None, -1, 0, 1, 2)
    ],
    collections.deque.extendleft: [lambda f, a, b: (f(owner := collections.deque(a), b), owner)],
    enumerate: [lambda f, a, b: f(a), lambda f, a, b: f(a, start=2)],
    zip: [
        lambda f, a, b: f(),
        lambda f, a, b: f(a, b),
        lambda f, a, b: f(a, a, b),
        lambda f, a, b: f(a, b, strict=True),
    ],
    map: [lambda f, a, b: f(is_odd, a), lambda f, a, b: f(operator.truediv, a, b)],
    filter: [lambda f, a, b: f(None, a), lambda f, a, b: f(is_odd, a)],
    itertools.filterfalse: [lambda f, a, b: f(None, a), lambda f, a, b: f(is_odd, a)],
    itertools.starmap: [lambda f, a, b: f(operator.sub, zip(a, b, strict=False))],
    itertools.compress: [lambda f, a, b: f(a, b)],
    itertools.chain: [lambda f, a, b: f(a, b)],
    itertools.chain.from_iterable: [lambda f, a, b: f([a, b])],
    itertools.count: [lambda f, a, b: f(), lambda f, a, b: f(next(a), next(b))],
    itertools.repeat: [lambda f, a, b, n=n: f(1, *n) for n in ([], [-1], [2])],
    itertools.cycle: [lambda f, a, b: f(a)],
    itertools.islice: [
        lambda f, a, b, ends=ends: f(a, *ends)
        for ends in [
            (0,),
            (2,),
            (None,),
            (1, None),
            (2, 1),
            (1, 5, 3),
            (None, 4, 2),
            (-1,),
            (0, 3, 0),
        ]
    ],
    itertools.takewhile: [lambda f, a, b: f(is_odd, a)],
    itertools.dropwhile: [lambda f, a, b: f(is_odd, a)],
    itertools.accumulate: [lambda f, a, b: f(a), lambda f, a, b: f(a, operator.sub, initial=0)],
    itertools.pairwise: [lambda f, a, b: f(a)],
    itertools.zip_longest: [lambda f, a, b: f(), lambda f, a, b: f(a, b, fillvalue=7)],
    itertools.tee: [lambda f, a, b: [list(zip(x, y, y, strict=False)) for x, y in [f(a)]]],
    itertools.groupby: [
        lambda f, a, b: [(key, list(group)) for key, group in f(a, is_odd)],
        lambda f, a, b: [(key, list(group)) for key, group in list(f(a))],
    ],
    functools.reduce: [lambda f, a, b: f(operator.sub, a), lambda f, a, b: f(operator.sub, a, 1)],
    functools.partial: [lambda f, a, b: f(sorted, a, reverse=True, key=abs)(key=is_odd)],
    functools.update_wrapper: [lambda f, a, b: f(lambda: next(a), is_odd)()],
    functools.cmp_to_key: [
        lambda f, a, b, test=test: test(*map(f(operator.sub), (next(a), next(b))))
        for test in (operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt)
    ],
    operator.itemgetter: [lambda f, a, b: f(1)(list(a)), lambda f, a, b: f(0, -1)(list(a))],
    operator.attrgetter: [
        lambda f, a, b: f("real")(next(a)),
        lambda f, a, b: f("real.imag", "real")(1),
    ],
    operator.methodcaller: [lambda f, a, b: f("index", 0)(list(a))],
    math.prod: [lambda f, a, b: f(a), lambda f, a, b: f(a, start=3)],
    math.isclose: [
        lambda f, a, b, given=given: f(next(a), next(b), **given)
        for given in ({}, {"rel_tol": 0.5}, {"abs_tol": 1}, {"abs_tol": -1})
    ]
    + [lambda f, a, b: [f(next(a), math.inf), f(math.inf, math.inf)]],
    math.fsum: [lambda f, a, b: f(a)],
    statistics.fmean: [lambda f, a, b: f(a), lambda f, a, b: f(list(a), list(b))],
    statistics.mean: [lambda f, a, b: f(a)],
}
if hasattr(itertools, "batched"):
    USES[itertools.batched] = [lambda f, a, b, n=n: f(a, n) for n in (0, 1, 4)]


def outcome(use, function, *rows):
    iterators = list(map(iter, rows))
    try:
        result = use(function, *iterators)
        result = list(itertools.islice(result, 9)) if isinstance(result, Iterator) else result
    except Exception as error:
        return type(error)
    return repr(result), list(map(list, iterators))


@pytest.mark.parametrize("original", REWRITTEN, ids=lambda each: each.__name__)
def test_a_rewrite_does_what_its_original_does(original):
    for use, rows in itertools.product(USES[original], itertools.product(ROWS, repeat=2)):
        assert outcome(use, REWRITTEN[original], *rows) == outcome(use, original, *rows), rows
