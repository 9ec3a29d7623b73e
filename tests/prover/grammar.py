"""Random rules and axioms, written from the productions in `productions.txt`."""

import re
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from random import Random
from textwrap import indent
from typing import NamedTuple

HELPERS = """
import bisect, collections, contextlib, copy, dataclasses, enum, functools, heapq, itertools
import graphlib, logging, math, operator, statistics, types, typing
from collections import Counter, OrderedDict, defaultdict, deque
from fractions import Fraction
from axiomatics import Profile, Violation, axiom
from axiomatics.rules import do, stv

log = logging.getLogger("fuzzed")
Side = enum.Enum("Side", ["FOR", "AGAINST"])

class Pair(typing.NamedTuple):
    votes: int
    party: str

@dataclasses.dataclass(frozen=True, order=True)
class Entry:
    votes: int
    party: str

    @property
    def doubled(self):
        return 2 * self.votes

class Box:
    def __init__(self, total=0):
        self.total, self.seen = total, []

    def add(self, votes):
        self.total += votes

    def __enter__(self):
        self.add(1)

    def __exit__(self, kind, error, trace):
        self.add(10)
        return kind is KeyError

class Bonus(Box):
    def add(self, votes):
        super().add(votes + 1)

@functools.total_ordering
class Score:
    __slots__ = ("votes",)

    def __init__(self, votes):
        self.votes = votes

    def __eq__(self, other):
        return self.votes == other.votes

    def __lt__(self, other):
        return self.votes < other.votes

    def __hash__(self):
        return hash(self.votes)

    def __bool__(self):
        return self.votes > 1

    def __radd__(self, other):
        return other + self.votes

    def __iadd__(self, other):
        self.votes += other
        return self

@dataclasses.dataclass
class Slate:
    parties: list = dataclasses.field(default_factory=list)

    def __post_init__(self):
        self.size = len(self.parties)

    def __iter__(self):
        yield from self.parties

    def __len__(self):
        return self.size

    def __getitem__(self, index):
        return self.parties[index]

    @functools.cached_property
    def head(self):
        return self.parties[:1]

    @classmethod
    def of(cls, *parties):
        return cls(list(parties))

class Level(enum.IntEnum):
    LOW = 1
    HIGH = 2

def settle(test, votes):
    try:
        return votes // test
    except ZeroDivisionError:
        return -1
    finally:
        assert votes != 2

@functools.cache
def named(party):
    return Box()

def scaled(votes, /, *, by=2):
    return votes * by

def doubling(function):
    @functools.wraps(function)
    def wrapper(*given, **named):
        return 2 * function(*given, **named)
    return wrapper

@doubling
def twice(votes):
    return votes

def depth(items, test):
    return 1 + depth(items[1:], test) if items and test(items[0]) else 0

def until(items, test):
    for item in items:
        if test(item):
            return
        yield from [item]

def tidy(items, record):
    try:
        yield from items
    finally:
        record.append("a")

@contextlib.contextmanager
def logged(record, party):
    record.append(party)
    try:
        yield
    finally:
        record.append("a")
"""
SCORES = "P = profile.parties\nfirst = profile.scores(P)"
START = f"""{SCORES}
n, k, x, f, p, q = first[P[0]], 0, first[P[-1]], tau > 1, P[0], P[-1]
xs, ys, ns, s, t = list(P), [q], [], {{p}}, set(P)
d, e, box, other = dict(first), {{}}, Box(), profile"""
SHOWN = "return n, k, x, f, p, q, xs, ys, ns, s, t, d, e, box.total, box.seen, xs is ys, s is t"
SELECTED = """chosen = []
for v in <Parties>:
    if <Bool v> and profile.is_feasible([*chosen, v], tau):
        chosen.append(v)
return chosen if (n + k + f + len(xs) + len(s) + (p < q)) % 3 else chosen[1:]"""
_HOLE = re.compile(r"<([A-Z]\w+)((?: \w+)*)>")
_EXPOSED = {
    **{"Party": "p = {}", "Int": "n = {}", "Small": "k = {}", "Number": "x = {}"},
    **{"Bool": "f = {}", "Parties": "xs = list({})", "List": "xs = {}", "Set": "s = {}"},
    **{"Dict": "d = {}", "Key": "xs = sorted(P, key=lambda v: {})"},
    **{"Profile": "e = dict({}.items())", "Statement": "{}", "Tally": "{}"},
}
_LOOPS = {"v": "for v in P:\n", "r": "for r, c in profile.items():\n"}


class Production(NamedTuple):
    kind: str
    needs: frozenset[str]
    text: str
    weight: float


def _productions():
    found = defaultdict(list)
    text = Path(__file__).with_name("productions.txt").read_text()
    for entry in re.split(r"\n(?![ |])", text):
        if entry.startswith("=="):
            _, kind, *needs = entry.split()
        elif entry and not entry.startswith("#"):
            minor, rare, body = re.fullmatch(r"(?:@3\.(\d+) )?(~?)(.*)", entry, re.DOTALL).groups()
            body, weight = body.replace("\n|", "\n"), 0.1 if rare else 4 if needs else 1
            if sys.version_info.minor >= int(minor or 0):
                found[kind].append(Production(kind, frozenset(needs), body, weight))
    return dict(found)


PRODUCTIONS = _productions()
EXPOSABLE = list(dict.fromkeys(each for kind in _EXPOSED for each in PRODUCTIONS[kind]))


def written(random, text, depth, scope=frozenset()):
    """The text with its holes filled. Past the depth, only the plainest productions are taken."""

    def filled(hole):
        kind, inner = hole[1], scope.union(hole[2].split())
        if kind == "Block":
            body = written(random, "\n".join(["<Statement>"] * random.randint(1, 2)), depth, inner)
        else:
            offered = [each for each in PRODUCTIONS[kind] if each.needs <= inner]
            if depth <= 0 or random.random() < 0.15:
                fewest = min(len(_HOLE.findall(each.text)) for each in offered)
                most = max(fewest, kind in ("Statement", "Tally", "Parties"))
                offered = [
                    each
                    for each in offered
                    if len(_HOLE.findall(each.text)) <= most and "\n" not in each.text
                ] or offered
            weights = [each.weight for each in offered]
            body = written(random, random.choices(offered, weights)[0].text, depth - 1, inner)
        line = text[: hole.start()].rpartition("\n")[2]
        return body.replace("\n", "\n" + line) if line.isspace() else body

    return _HOLE.sub(filled, text)


def _function(head, *parts):
    return f"def {head}:\n" + indent("\n".join(parts), "    ") + "\n"


def _body(random, featured, scope=frozenset()):
    """A few statements. The featured production is in the last, so that its value shows."""
    statements = [
        written(random, "<Statement>", random.randint(1, 3), scope)
        for _ in range(random.randint(0, 1) if featured else random.randint(1, 4))
    ]
    if featured:
        text = _EXPOSED[featured.kind].format(featured.text)
        inner = featured.needs | ({"v"} if featured.kind == "Key" else set())
        text = written(random, text, random.randint(0, 1), scope | inner)
        for name in sorted(featured.needs & _LOOPS.keys()):
            text = _LOOPS[name] + indent(text, "    ")
        statements.append(text)
    return statements


def probe(random, featured=None):
    """A function of an election that returns all its variables."""
    return _function("fuzzed(profile, tau)", START, *_body(random, featured), SHOWN)


def rule(random):
    ending = written(random, SELECTED, 1)
    return _function("fuzzed(profile, tau)", START, *_body(random, None), ending)


def axiom(random, featured=None):
    scope, given = frozenset({"pick"}), "(rule, profile, tau, pick)"
    picks = [each for each in PRODUCTIONS["Statement"] if each.needs]
    body = _body(random, featured or random.choice(picks), scope)
    source = _function(f"fuzzed{given}", START, *body, written(random, "<Verdict>", 2, scope))
    if random.random() < 0.8:
        return source
    premise = written(random, "return <Premise>", 1, scope)
    return _function(f"premise{given}", START, premise) + "@axiom(where=premise)\n" + source


def simple_rule(random, kind="Simple"):
    return _function("fuzzed(profile, tau)", SCORES, written(random, f"<{kind}>", 9), "return S")


@cache
def _helpers():
    names = {"__name__": __name__}
    exec(compile(HELPERS, "<helpers>", "exec"), names)
    return names


def compiled(source):
    names = dict(_helpers())
    exec(compile(source, "<fuzzed>", "exec"), names)
    names["fuzzed"].__doc__ = source
    return names["fuzzed"]


def simple_rules(seed=0, kind="Simple"):
    """Endless feasible rules of sets, scores and loops. Each has its source as its docstring."""
    random = Random(seed)
    while True:
        yield compiled(simple_rule(random, kind))
