"""Compares symbolic execution of random programs with plain Python. `make fuzz` runs it.

Where floats or the order of a set leave freedom, the formulas must allow what Python does.
Elsewhere they must allow nothing else.
"""

import argparse
import io
import re
import signal
import sys
from collections import Counter
from contextlib import contextmanager, redirect_stdout
from itertools import count, islice
from random import Random

from prover import grammar
from prover.alone import search
from prover.matching import matches

from axiomatics import InputError, Profile
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock, TimeUp
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain, party_names
from axiomatics.prover.cases import SymbolicCase
from axiomatics.prover.encoding import Encoding
from axiomatics.prover.flows import on_flows
from axiomatics.prover.interpreter.numbers import VOTERS
from axiomatics.prover.interpreter.states import START
from axiomatics.prover.library.calls import Interpreter
from axiomatics.prover.library.profiles import number
from axiomatics.prover.logic.building import all_of, any_of, both, equal, substitute
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.products import is_approximate, is_nonlinear
from axiomatics.prover.logic.solver import IncrementalSolver
from axiomatics.prover.logic.terms import FALSE, TRUE, linear, nodes, variable_of
from axiomatics.prover.outcomes import RAISES, Outcomes
from axiomatics.prover.refusals import Unsupported

ELECTIONS = 8
SECONDS = 5
_LARGEST_COUNTS = (1, 2, 3, 3, 30, 100)
_BUG_IN_A_MODEL = "it does something that is not modelled"


class Mismatch(AssertionError):
    pass


def require(condition, what, profile=None, tau=None):
    if not condition:
        raise Mismatch(f"{what}, with τ = {tau} on {profile!r}" if profile else what)


def elections(random, parties):
    rankings = list(Domain().ballots(parties))
    for _ in range(ELECTIONS):
        largest, cast = random.choice(_LARGEST_COUNTS), random.randint(1, 5)
        ballots = [(r, random.randint(1, largest)) for r in random.choices(rankings, k=cast)]
        profile = Profile(ballots, parties)
        scores = [score for score in profile.scores(parties).values() if score]
        yield profile, random.choice([*scores, 1, random.randint(1, profile.voters)])


class Election:
    """Judges formulas about a symbolic election at one concrete election."""

    def __init__(self, case, profile, tau):
        counts, threshold = case.forms[0]
        cast = dict(profile.items())
        self._given = {variable_of(counts[r]): cast.get(r, 0) for r in counts.rankings}
        self._given |= {variable_of(threshold): tau, variable_of(VOTERS): profile.voters}
        self._values = Values(self._given)

    def allows(self, formula):
        if not is_free(formula):
            return self._values[formula]
        (formula,) = substitute([formula], self._unknowns)
        return formula is TRUE or (
            formula is not FALSE and IncrementalSolver(Clock()).is_satisfiable(formula)
        )

    def _unknowns(self, form):
        terms = {each: k for each, k in form.terms.items() if not each.forms}
        left = {each: k for each, k in terms.items() if each not in self._given}
        return linear(left, sum(k * self._given.get(each, 0) for each, k in terms.items()))


def is_free(*formulas):
    return any(map(is_approximate, nodes(formulas)))


def refusal(reasons):
    """Return the label under which to count an election that the interpreter refuses."""
    for reason in reasons:
        require(not reason.text.startswith(_BUG_IN_A_MODEL), reason.text)
    return "refused: " + re.sub(r" \(<.*", "", reasons[0].text)


def check_values(function, random, parties, clock):
    """Check that each variable has the plain value and type, or the same exception is raised."""
    case = SymbolicCase(parties, Domain())
    interpreter, (counts, threshold) = Interpreter(clock, case.is_valid), case.forms[0]
    ends = interpreter.explore(START, interpreter.call, function, counts, number(threshold))
    for profile, tau in elections(random, parties):
        here = Election(case, profile, tau)
        taken = [end for end in ends if here.allows(end.state.path.formula)]
        if stuck := [end.value for end in taken if end.kind == "stuck"]:
            yield refusal(stuck)
            continue
        try:
            kind, plain = "value", function(profile, tau)
        except Exception as error:
            kind, plain = "raise", type(error)
        agreeing = [
            both(end.state.path.formula, matches(end.value, plain, end.state.heap))
            if kind == "value"
            else end.state.path.formula
            for end in taken
            if end.kind == kind and (kind == "value" or end.value.label is plain)
        ]
        require(here.allows(any_of(agreeing)), f"no path gives {plain}", profile, tau)
        is_exact = not (interpreter.set_order_at or is_free(*(e.state.path.formula for e in ends)))
        require(len(taken) == 1 or not is_exact, f"{len(taken)} paths are taken", profile, tau)
        yield "agreed" if kind == "value" else "agreed on an exception"


def check_rule(function, random, parties, clock):
    case = SymbolicCase(parties, Domain())
    counts, threshold = case.forms[0]
    outcomes = Outcomes(Interpreter(clock, case.is_valid), function)
    selects, errors = outcomes.of(counts, number(threshold))
    raises = errors.get(RAISES, FALSE)
    for profile, tau in elections(random, parties):
        here = Election(case, profile, tau)
        if stuck := [why for why, when in errors.items() if why != RAISES and here.allows(when)]:
            yield refusal(stuck)
            continue
        try:
            plain = NamedRule("fuzzed", function)(profile, tau)
        except InputError as error:
            require(here.allows(raises), f"it misses that {error}")
            yield "agreed on an exception"
            continue
        is_same = all_of(when if p in plain else ~when for p, when in selects.items())
        require(here.allows(is_same), f"it does not select {set(plain)}", profile, tau)
        # The interpreter also runs on real counts, to see whether a witness follows a set's order.
        known = outcomes.of(
            SymbolicCase(parties, Domain(), only=Case(profile, tau)).forms[0][0], tau
        )
        is_same = all_of(when if p in plain else ~when for p, when in known.selects.items())
        require(known.errors or here.allows(is_same), "it errs on true counts", profile, tau)
        if not (outcomes.interpreter.set_order_at or is_free(raises)):
            require(not here.allows(raises), "it raises where Python does not", profile, tau)
        yield "agreed"


def check_axiom(function, random, parties, clock):
    """Check that the queries are satisfiable on an election exactly if the axiom fails there."""
    rule, axiom = grammar.compiled(grammar.simple_rule(random)), Axiom("fuzzed", function)
    encoding = Encoding(rule, axiom, SymbolicCase(parties, Domain()), clock)
    examiner = Examiner(NamedRule("simple", rule), axiom, Domain(), clock.tick)
    counts, threshold = encoding.case.forms[0]
    queries = [*encoding.violations, *encoding.errors]
    terms = nodes(each for query in queries for each in query.formulas)
    is_exact = not (
        axiom.traits.where
        or encoding.interpreter.set_order_at
        or any(is_approximate(term) or is_nonlinear(term) for term in terms)
    )
    for profile, tau in islice(elections(random, parties), ELECTIONS // 2):
        cast = dict(profile.items())
        here = [equal(threshold, tau), *(equal(counts[r], cast.get(r, 0)) for r in counts.rankings)]
        found = {
            query.error
            for query in queries
            if IncrementalSolver(clock, *on_flows([*query.formulas, *here])[0]).is_satisfiable()
        }
        if stuck := sorted(found - {None, RAISES}):
            yield refusal(stuck)
            continue
        try:
            is_violated = bool(list(examiner.findings(Case(profile, tau))))
        except InputError as error:
            require(RAISES in found or axiom.traits.where, f"it misses that {error}")
            yield "agreed on an exception"
            continue
        plain = {None} if is_violated else set()
        is_right = plain == found if is_exact else plain <= found
        require(is_right, f"{found} is not {plain} for\n{rule.__doc__}", profile, tau)
        yield "agreed"


def check_verdict(function, random, parties, clock):
    """Check that z3 and the exhaustive engine give the same verdict and smallest witness."""
    rule = grammar.compiled(grammar.simple_rule(random))
    bounds = {"max_parties": len(parties), "max_voters": 5 - len(parties), "timeout": SECONDS}

    def answer(engine):
        try:
            return search(rule, function, engine=engine, **bounds)
        except InputError:
            return None

    solved, plain = answer("z3"), answer("enumerate")
    notes = " ".join(solved.notes if solved else ())
    require(_BUG_IN_A_MODEL not in notes and "on symbolic" not in notes, notes + rule.__doc__)
    if any(each and each.stopped != "finished" for each in (solved, plain)):
        yield "refused: no verdict"
    elif solved and plain:
        is_same = (solved.verdict, solved.witness) == (plain.verdict, plain.witness)
        require(is_same, f"{solved}\nis not\n{plain}\nfor\n{rule.__doc__}")
        yield "agreed"
    else:
        # One engine may meet a witness before the other meets the exception.
        is_held = any(each and each.verdict == "holds" for each in (solved, plain))
        require(not is_held, f"only one engine meets an exception for\n{rule.__doc__}")
        yield "agreed on an exception"


_RANDOM = [
    *[(check_values, grammar.probe)] * 6,
    *[(check_rule, grammar.rule)] * 2,
    (check_axiom, grammar.axiom),
    (check_verdict, grammar.axiom),
]


def trial(seed):
    """Return a check and a program for it. Every other seed features the next production."""
    random = Random(seed)
    if seed % 2:
        check, write = random.choice(_RANDOM)
        return check, write(random)
    featured = grammar.EXPOSABLE[seed // 2 % len(grammar.EXPOSABLE)]
    if "pick" in featured.needs:
        return check_axiom, grammar.axiom(random, featured)
    return check_values, grammar.probe(random, featured)


@contextmanager
def alarm(clock):
    """A random program may loop for ever, and here it runs in this process."""
    usual = signal.signal(signal.SIGALRM, lambda *_: clock.tick())
    signal.setitimer(signal.ITIMER_REAL, clock.left() + 0.5, 0.5)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


def tally(seed, seconds=SECONDS, parties=None):
    """Count the results on each election. Raise `Mismatch` if the interpreter is wrong."""
    (check, source), random, clock = trial(seed), Random(seed), Clock(seconds)
    size = random.choice([2, 3, 3] if check is check_values else [2, 2, 3])
    parties = party_names(parties or size)
    try:
        with alarm(clock), redirect_stdout(io.StringIO()):
            return Counter(check(grammar.compiled(source), random, parties, clock))
    except (TimeUp, Unsupported):
        return Counter({"too large to read": ELECTIONS})
    except Mismatch as error:
        raise Mismatch(f"seed {seed}: {error}\n{source}") from None


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--start", type=int, default=0, help="the first seed")
    parser.add_argument("--step", type=int, default=1, help="2 keeps to featured or to free ones")
    parser.add_argument("--programs", type=int, default=10_000)
    parser.add_argument("--seconds", type=float, default=SECONDS, help="for one program")
    parser.add_argument("--mismatches", type=int, default=10, help="stop after so many")
    options = parser.parse_args()
    # An alarm that strikes in a destructor is lost, and the next one does its work.
    sys.unraisablehook = lambda lost: lost.exc_type is TimeUp or sys.__unraisablehook__(lost)
    total = Counter()
    for seed in islice(count(options.start, options.step), options.programs):
        total["programs"] += 1
        try:
            total += tally(seed, options.seconds)
        except Mismatch as error:
            print(error, flush=True)
            total["mismatches"] += 1
            if total["mismatches"] == options.mismatches:
                break
    for what, times in total.most_common():
        print(f"{times:8,} {what}")
    return int(bool(total["mismatches"]))


if __name__ == "__main__":
    sys.exit(main())
