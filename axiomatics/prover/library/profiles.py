"""Models of the main methods of `Profile` and `Ballot`. The others are executed symbolically."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from axiomatics.errors import InputError
from axiomatics.model import Ballot, Party, Profile, Ranking
from axiomatics.model.notions import solid_backers, without
from axiomatics.model.voting_methods import MethodRule
from axiomatics.prover.counts import Counts, UnknownBallot, counts
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number, cases_of, one_of
from axiomatics.prover.interpreter.numbers import Number, simplest
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import DECLINED, TEXT, Guarded, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.arithmetic import is_less, is_numeric
from axiomatics.prover.library.contents import concrete_items, items_in, kind_of
from axiomatics.prover.library.operators import holds
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.building import above, all_of, any_of, both, choice, equal, truth
from axiomatics.prover.logic.terms import FALSE, ONE, ZERO, Formula, Linear, total

SYMBOLIC_PARTY = "it names a party by a value that depends on the counts"


def number(form: Linear) -> Value:
    return simplest(Number(form))


def counts_of(run: Run, profile: Value) -> Counts:
    if type(profile) is Counts:
        return profile
    if type(profile) is not Profile or any(n.denominator > 1 for _, n in profile.items()):
        run.refuse("it uses something as a profile that is none, or that has fractions of voters")
    return run.once(lambda: counts(profile.parties, ((r, ZERO + n) for r, n in profile.items())))


@models(MethodRule.__call__, always=True)
def _voting_method(run: Run, *_: Value) -> Value:
    run.refuse("it uses a method of pref_voting, whose profiles are not modelled")


def _method(original: object) -> Callable[[Callable[..., Value]], None]:
    """Register the model of a function whose first argument is a profile."""

    def register(function: Callable[..., Value]) -> None:
        def model(run: Run, profile: Value, /, *given: Value, **keywords: Value) -> Value:
            return function(run, counts_of(run, profile), *given, **keywords)

        models(original)(model)

    return register


def _parties_of(run: Run, profile: Counts, parties: Value) -> tuple[Party, ...]:
    """Return these parties in the profile's order, with an InputError for an unknown one."""
    wanted = contents.concrete_members(run, parties)
    if not all(map(sym.is_constant, wanted)):
        run.refuse(SYMBOLIC_PARTY)
    if any(party not in profile.parties for party in wanted):
        run.fail(InputError, TEXT)
    return tuple(party for party in profile.parties if party in wanted)


def feasibility(profile: Counts, parties: tuple[Party, ...], tau: Value) -> Formula:
    return all_of(~is_less(number(score), tau) for score in profile.scores(parties).values())


def as_threshold(run: Run, tau: Value) -> Value:
    return tau if is_numeric(tau) else run.refuse("it uses a threshold that is no finite number")


def _places(run: Run, places: Value) -> Value:
    places = contents.concrete_int(run, places)
    return places if places is None or isinstance(places, int) else run.fail(TypeError, TEXT)


_method(vars(Profile)["parties"].fget)(lambda run, profile: profile.parties)
_method(vars(Profile)["voters"].fget)(lambda run, profile: number(profile.voters))


@_method(Profile.items)
def _items(run: Run, profile: Counts) -> Value:
    pairs = ((above(profile[r], 0), (r, number(profile[r]))) for r in profile.rankings)
    return run.new(sym.seq(list, pairs))


@_method(Profile.scores)
def _scores(run: Run, profile: Counts, parties: Value) -> Value:
    scores = profile.scores(_parties_of(run, profile, parties))
    return run.new(contents.known_dict(dict, ((p, number(form)) for p, form in scores.items())))


@_method(Profile.is_feasible)
def _is_feasible(run: Run, profile: Counts, parties: Value, tau: Value) -> Value:
    wanted = _parties_of(run, profile, parties)
    return sym.as_bool(feasibility(profile, wanted, as_threshold(run, tau)))


@_method(Profile.represented)
def _represented(run: Run, profile: Counts, parties: Value, within: Value = None) -> Value:
    known = frozenset(_parties_of(run, profile, parties))
    return number(profile.represented(known, _places(run, within)))


def for_each_ranking(run: Run, profile: Counts, action: Callable[[Ranking], Value]) -> list[Value]:
    """Return the action's value for each ranking. An error counts only if the ranking is cast."""
    values = []
    for ranking in profile.rankings:
        values.append(run.evaluate_if(above(profile[ranking], 0), partial(action, ranking)))
        if values[-1] is DECLINED:
            run.refuse("its function of rankings changes something; use a loop over items()")
    return values


@_method(Profile.count)
def _count(run: Run, profile: Counts, condition: Value) -> Value:
    met = for_each_ranking(run, profile, lambda r: sym.as_bool(holds(run, condition, r)))
    pairs = zip(map(truth, met), profile.rankings, strict=True)
    return number(total(choice(is_met, profile[ranking], ZERO) for is_met, ranking in pairs))


@models(solid_backers)
def _solid_backers(run: Run, profile: Value, coalition: Value) -> Value:
    """Count the backers by asking the real function about one voter of each ranking."""
    profile, parties = counts_of(run, profile), contents.concrete_members(run, coalition)
    if not sym.is_plain(tuple(parties)):
        return DECLINED
    backing = (r for r in profile.rankings if solid_backers(Profile({r: 1}), parties))
    return number(total(profile[ranking] for ranking in backing))


@_method(Profile.supporters)
def _supporters(run: Run, profile: Counts, party: Value, parties: Value) -> Value:
    if not sym.is_plain(party):
        run.refuse(SYMBOLIC_PARTY)
    return profile.supporters(party, _parties_of(run, profile, parties))


@_method(Profile.best_feasible)
def _best_feasible(run: Run, profile: Counts, tau: Value, key: Value) -> Value:
    sets: list[tuple[Party, ...]] = [()]
    for party in reversed(profile.parties):
        sets = [(party, *parties) for parties in sets] + sets
    tau = as_threshold(run, tau)
    feasible = sym.seq(list, ((feasibility(profile, each, tau), frozenset(each)) for each in sets))
    return run.call(max, run.new(feasible), key=sym.BoundMethod(None, (key, profile)))


@_method(Profile.restrict)
def _restrict(run: Run, profile: Counts, parties: Value) -> Value:
    return profile.cut(_parties_of(run, profile, parties), None)


@_method(Profile.truncate)
def _truncate(run: Run, profile: Counts, places: Value) -> Value:
    return profile.cut(profile.parties, _places(run, places))


@_method(Profile.reorder)
def _reorder(run: Run, profile: Counts, order: Value) -> Value:
    named_parties = [contents.concretize(run, each) for each in concrete_items(run, order)]
    ordered = tuple(party for party in named_parties if party in profile.parties)
    if sorted(ordered) != sorted(profile.parties):
        run.fail(InputError, TEXT)
    return profile.cut(ordered, None)


@_method(Profile.__add__)
def _add(run: Run, profile: Counts, other: Value) -> Value:
    if (other := counts_of(run, other)).parties != profile.parties:
        run.fail(InputError, TEXT)
    return profile.plus(other)


@_method(Profile.__eq__)
def _is_equal(run: Run, profile: Counts, other: Value) -> Value:
    if not issubclass(kind_of(run, other), Profile):
        return NotImplemented
    if (other := counts_of(run, other)).parties != profile.parties:
        return False
    rankings = {**profile.forms, **other.forms}
    return sym.as_bool(all_of(equal(profile[r], other[r]) for r in rankings))


def _ranking(run: Run, given: Value, parties: tuple[Party, ...] | None) -> Ranking:
    is_text = type(given := run.split(given)) is str
    ranking = tuple(contents.concretize(run, each) for each in concrete_items(run, given))
    if not sym.is_plain(ranking):
        run.refuse(SYMBOLIC_PARTY)
    is_known = all(type(p) is str and (parties is None or p in parties) for p in ranking)
    if is_text or not is_known or len(set(ranking)) < len(ranking):
        run.fail(InputError, TEXT)
    return ranking


def ranking_of(run: Run, ballot: Value) -> Value:
    return contents.concretize(run, run.call(getattr, ballot, "ranking"))


def _one_voter(run: Run, profile: Counts, ballot: Value) -> Counts:
    """Convert a ballot or a ranking to a profile of one voter."""
    if type(ballot) is UnknownBallot and set(ballot.cast.parties) <= set(profile.parties):
        return ballot.cast
    if not issubclass(kind_of(run, ballot), Ballot):
        return profile.single(_ranking(run, run.call(tuple, ballot), profile.parties))
    ranking = ranking_of(run, ballot)
    if not set(ranking) <= set(profile.parties):
        run.refuse("it puts a ballot into a profile that lacks some of its parties")
    return profile.single(ranking)


def _one_report(run: Run, profile: Counts, ballot: Value) -> Counts:
    """Convert a new ballot, which a profile checks more strictly than the one that it replaces."""
    if issubclass(kind_of(run, ballot), str):
        run.fail(InputError, TEXT)
    return _one_voter(run, profile, ballot)


@_method(Profile.replace)
def _replace(run: Run, profile: Counts, voter: Value, report: Value) -> Value:
    old, new = _one_voter(run, profile, voter), _one_report(run, profile, report)
    if not run.decide(profile.includes(old)):
        run.fail(InputError, TEXT)
    return run.once(lambda: profile.replace(old, new))


def has_group(profile: Counts, ballot: Counts, size: Linear) -> Formula:
    return both(above(size, 0), profile.includes(ballot.times(size)))


@_method(Profile.replace_group)
def _replace_group(run: Run, profile: Counts, voter: Value, report: Value, size: Value) -> Value:
    old, new = _one_voter(run, profile, voter), _one_report(run, profile, report)
    if sym.is_bool(size) or not (is_numeric(size) and run.decide(as_number(size).is_int)):
        run.fail(InputError, TEXT)
    many = as_number(size).numerator
    if not run.decide(has_group(profile, old, many)):
        run.fail(InputError, TEXT)
    return run.once(lambda: profile.replace(old.times(many), new.times(many)))


@models(without)
def _without(run: Run, profile: Value, voter: Value) -> Value:
    profile = counts_of(run, profile)
    ballot = _one_voter(run, profile, voter)
    if not run.decide(profile.includes(ballot)):
        run.fail(InputError, TEXT)
    left = [*profile.forms.items(), *((ranking, n * -1) for ranking, n in ballot.forms.items())]
    return run.once(lambda: counts(profile.parties, left, profile.voters - 1))


@models(Profile)
def _profile(run: Run, ballots: Value, parties: Value = None) -> Value:
    is_mapping = issubclass(kind_of(run, ballots), Mapping)
    pairs = run.call(run.call(getattr, ballots, "items")) if is_mapping else ballots
    found = items_in(run, pairs) or items_in(run, run.call(prelude.frozen_ballots, pairs))
    order = None if parties is None else _ranking(run, run.call(tuple, parties), None)
    cast: list[tuple[Formula, Ranking, Linear]] = []

    def checked(pair: Value) -> Value:
        ranking, count = concrete_items(run, run.split(pair))
        if not is_numeric(count) or as_number(count).is_float is not FALSE:
            run.refuse("it makes a profile whose counts may not be ints")
        count = as_number(count)
        if count.denominator is not ONE or count.numerator.denominator > 1:
            run.refuse("it makes a profile with fractions of voters; scale all counts and τ")
        if run.decide(above(ZERO, count.numerator)):
            run.fail(InputError, TEXT)
        return _ranking(run, ranking, order), Number(count.numerator)

    for guard, pair in found.pairs if found else ():
        if (value := run.evaluate_if(guard, partial(checked, pair))) is DECLINED:
            value = checked(pair) if run.decide(guard) else None
        for is_it, (ranking, count) in cases_of(value) if value is not None else ():
            cast.append((both(guard, is_it), ranking, as_number(count).numerator))
    if order is None:
        names = sorted({party for _, ranking, _ in cast for party in ranking})
        order = tuple(p for p in names if run.decide(any_of(g for g, r, _ in cast if p in r)))
    kept = [(r, choice(g, form, ZERO)) for g, r, form in cast if set(r) <= set(order)]
    return run.once(lambda: counts(order, kept))


@models(Profile.parse, always=True)
def _parsed(run: Run, text: Value, parties: Value = None) -> Value:
    if type(text) is not str:
        run.refuse("it parses text that is made from counts; call Profile(...) itself")
    try:
        return Profile.parse(text, parties and _ranking(run, run.call(tuple, parties), None))
    except InputError:
        return run.fail(InputError, TEXT)


def _answers(run: Run, ballot: UnknownBallot, answers: list[Value]) -> Value:
    """Combine an answer for each ranking into one value, guarded by what the ballot is."""
    cast, zeros = ballot.cast, run.state.path.zeros
    groups: dict[Any, list[Linear]] = defaultdict(list)
    values = {}
    for ranking, answer in zip(cast.rankings, answers, strict=True):
        if not zeros.issuperset(cast[ranking].terms):
            groups[key := sym.identity(answer)].append(cast[ranking])
            values[key] = answer
    everyone = total(form for forms in groups.values() for form in forms)
    cases: list[Guarded] = []
    for key, forms in groups.items():
        is_given = ~above(everyone - total(forms), 0)
        if type(values[key]) is Formula:
            cases += [(both(is_given, values[key]), True), (both(is_given, ~values[key]), False)]
        else:
            cases += [(both(is_given, guard), each) for guard, each in cases_of(values[key])]
    return one_of(cases) if cases else run.refuse("no election comes here")


@models(Ballot.ask)
def _ask(run: Run, ballot: Value, question: Value) -> Value:
    if type(ballot) is not UnknownBallot:
        return DECLINED
    return _answers(run, ballot, for_each_ranking(run, ballot.cast, partial(run.call, question)))


def _asked_directly(method: Any, run: Run, ballot: Value, *given: Value, **named: Value) -> Value:
    """Answer a method of `Ballot` by running it concretely on each possible ranking."""
    if type(ballot) is not UnknownBallot or named:
        return DECLINED
    if method is Ballot.best:
        given = (frozenset(contents.concrete_members(run, given[0])), *given[1:])
    if not all(map(sym.is_constant, given)):
        return DECLINED
    known = ballot.cast.answers
    if (key := (method, sym.identity(given))) not in known:
        known[key] = [method(Ballot(ranking), *given) for ranking in ballot.cast.rankings]
    return _answers(run, ballot, known[key])


for _question in (Ballot.best, Ballot.prefers, Ballot.top, vars(Ballot)["ranking"].fget):
    models(_question)(partial(_asked_directly, _question))
