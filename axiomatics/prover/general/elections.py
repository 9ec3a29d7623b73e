"""Models of profiles, ballots and picks, for any number of parties."""

import operator
from functools import partial
from itertools import combinations
from typing import Any

from axiomatics.checking.definition import Pick, PremiseUnmet
from axiomatics.errors import InputError
from axiomatics.model import Ballot, Election, Profile, Reach
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.notions import are_clones, extended, raised, solid_backers
from axiomatics.prover.general import abstract, containers
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.abstract import Container, Family
from axiomatics.prover.general.containers import Decline, general, parties_in, term_of, truth_of
from axiomatics.prover.general.facts import Vote, is_extended, is_raised, size_of, wins_ties
from axiomatics.prover.general.run import TIE, GeneralRun, Premise
from axiomatics.prover.general.terms import Predicate, Term, X, Y
from axiomatics.prover.interpreter.values import TEXT, Seq, Value
from axiomatics.prover.library.contents import node_of
from axiomatics.prover.library.picks import VoterWanted

_MOST_PLACES = 3


def _electorate(profile: Value) -> abstract.Electorate:
    if not isinstance(profile, abstract.AnyProfile):
        raise Decline
    return profile.label  # type: ignore[no-any-return]


def _parties_of(run: GeneralRun, profile: Value, parties: Value) -> Predicate:
    wanted = parties_in(run, parties).has
    if not run.test(t.within(wanted, _electorate(profile).has)):
        run.fail(InputError, TEXT)
    return wanted


def _int_term(run: GeneralRun, number: Value) -> Term:
    if not (term := run.whole_number(number)):
        raise Decline
    return term


general(vars(Profile)["parties"].fget)(
    lambda _, p: Container(Family(tuple, p.label.parties, containers.BY_TIES))
)
general(vars(Profile)["voters"].fget)(lambda run, profile: run.number(profile.label.voters))


@general(show_set)
def _show_set(run: GeneralRun, parties: Value) -> Value:
    parties_in(run, parties)  # This uses up an iterator.
    return TEXT


@general(Profile.scores)
def _scores(run: GeneralRun, profile: Value, parties: Value) -> Value:
    wanted = _parties_of(run, profile, parties)
    item = "number", profile.label.score(wanted, X)
    return run.new_container(Family(dict, wanted(X), containers.BY_TIES, item))


@general(sum)
def _sum(run: GeneralRun, source: Value) -> Value:
    """Recognise the sum of all scores within one set of parties. Any other sum is opaque."""
    family = containers.items_of(run, source)
    for profile in run.electorates:
        if t.normal(family.item) == t.normal(("number", profile.score(family.has, X))):
            return run.number(profile.total(family.has)) if family.is_distinct else run.opaque()
    return run.opaque(what="the sum")


@general(Profile.is_feasible)
def _is_feasible(run: GeneralRun, profile: Value, parties: Value, tau: Value) -> Value:
    whole, wanted = _electorate(profile), _parties_of(run, profile, parties)
    return truth_of(run, whole.is_feasible(wanted, _int_term(run, tau)))


@general(Profile.represented)
def _represented(run: GeneralRun, profile: Value, parties: Value, within: Value = None) -> Value:
    wanted, whole = _parties_of(run, profile, parties), profile.label
    is_anywhere = within is None or _are_equal(run, run.whole_number(within), size_of(whole.has))
    return run.number(whole.total(wanted)) if is_anywhere else run.opaque(what="`within`")


def _are_equal(run: GeneralRun, one: Term | None, other: Term) -> bool:
    """Return whether two integer terms are the same linear form."""
    return one is not None and run.form(one) is run.form(other)


@general(Reach)
def _reach(run: GeneralRun, depths: Value) -> Value:
    if not isinstance(depths, abstract.Range):
        raise Decline
    return run.new(abstract.FullReach(depths.label))


def _objective(run: GeneralRun, profile: Value, key: Value, parties: t.Symbol) -> Term:
    """Return the key of any set of parties as an item, which is UNKNOWN if it has no model."""
    whole = _electorate(profile)
    if isinstance(node := node_of(run, key), abstract.FullReach):
        every_depth = t.ONE, t.plus(size_of(whole.has), t.ONE), t.ONE
        is_full = all(map(partial(_are_equal, run), node.label, every_depth))
        if not is_full or whole.votes or whole.parties != t.TRUE:
            return abstract.UNKNOWN
        return "number", t.plus(*(("reach", group, t.set_of(parties)) for group in whole.groups))
    offered = Container(Family(frozenset, parties(X)))
    item, fails = containers.key_of(run, lambda: run.call(key, profile, offered))
    if run.test(t.conjunction(t.within(parties, whole.has), fails)):
        run.refuse("its key may raise")
    # A symbol that was made for this one set says nothing about another set.
    is_general = all(each.serial <= parties.serial for each in t.symbols(item))
    return item if is_general else abstract.UNKNOWN


@general(Profile.best_feasible)
def _best_feasible(run: GeneralRun, profile: Value, tau: Value, key: Value) -> Value:
    """Return a feasible set. If the key has a model, no other feasible set is better."""
    whole, threshold = _electorate(profile), _int_term(run, tau)
    best = run.fresh("best", "Bool", "Party")
    rival = run.once(lambda: t.Symbol("rival", "Bool", "Party"))

    def is_allowed(parties: Predicate) -> Term:
        return t.conjunction(t.within(parties, whole.has), whole.is_feasible(parties, threshold))

    of_rival = _objective(run, profile, key, rival)
    of_best = t.replaced(of_rival, rival, best)
    wins, loses = containers.is_less(of_rival, of_best), containers.is_less(of_best, of_rival)
    if wins is None or loses is None:
        run.opaque(what="the key")
        wins = loses = t.TRUE
    is_better = t.disjunction(wins, t.conjunction(t.negation(loses), wins_ties(best, rival, TIE)))
    is_best = t.implication(is_allowed(rival), is_better)
    # A key that tests whether a set contains some other set makes that one a rival too.
    tests = (t.replaced(each, rival, lambda _: t.FALSE) for each in t.subterms(of_rival))
    closed = (e for e in tests if e[0] == "forall" and t.symbols(e) <= t.symbols(of_rival))
    wanted = (t.members((*e[:2], t.negation(e[2]))) for e in closed)
    fact = t.conjunction(is_allowed(best), *(t.replaced(is_best, rival, each) for each in wanted))
    rival.origin = best(X)[0]
    run.define(best(X), fact, Premise(is_best, rival))
    return Container(Family(frozenset, best(X)))


general(Profile.items)(lambda run, profile: run.new(abstract.Ballots(_electorate(profile))))


@general(Profile.count)
def _count(run: GeneralRun, profile: Value, condition: Value) -> Value:
    run.require_pure(condition, run.opaque(what="the count of ballots"))
    return run.number(run.defined("count", "Int", lambda count: t.at_most(t.ZERO, count)))


def new_profile(run: GeneralRun, profile: abstract.Electorate) -> abstract.AnyProfile:
    run.electorates[profile._replace(parties=t.TRUE)] = None
    return abstract.AnyProfile(profile)


@general(Profile.restrict)
def _restrict(run: GeneralRun, profile: Value, parties: Value) -> Value:
    whole, wanted = _electorate(profile), _parties_of(run, profile, parties)
    return new_profile(run, whole._replace(parties=wanted(X)))


@general(operator.add)
def _add(
    run: GeneralRun, a: Value, b: Value, otherwise: Any = containers.GENERAL[operator.add]
) -> Value:
    if not isinstance(a, abstract.AnyProfile):
        return otherwise(run, a, b)
    one, other = _electorate(a), _electorate(b)
    if one.parties != other.parties:
        raise Decline
    groups, votes = one.groups + other.groups, one.votes + other.votes
    return new_profile(run, one._replace(groups=groups, votes=votes))


@general(Profile.replace)
def _replace(run: GeneralRun, profile: Value, voter: Value, report: Value) -> Value:
    whole = _electorate(profile)
    ballots = abstract.AnyBallot, abstract.AnyRanking
    if type(report) is tuple and not report and isinstance(voter, ballots):
        report = abstract.AnyBallot(new_vote(run, is_blank=True))
    are_ballots = isinstance(voter, ballots) and isinstance(report, ballots)
    if not are_ballots or voter.label not in whole.votes or whole.parties != t.TRUE:
        run.give_up("it replaces a ballot other than the picked voter's, or by a tuple")
    votes = list(whole.votes)
    votes[votes.index(voter.label)] = report.label
    return new_profile(run, whole._replace(votes=tuple(votes)))


def _only_group(run: GeneralRun, profile: Value) -> Term:
    groups, votes, parties = _electorate(profile)
    if len(groups) != 1 or votes or parties != t.TRUE:
        raise Decline
    return groups[0]


@general(solid_backers)
def _solid_backers(run: GeneralRun, profile: Value, coalition: Value) -> Value:
    group = _only_group(run, profile)
    return run.number(("backers", group, t.set_of(parties_in(run, coalition).has)))


@general(are_clones)
def _are_clones(run: GeneralRun, profile: Value, one: Value, other: Value) -> Value:
    return truth_of(run, ("clones", _only_group(run, profile), term_of(one), term_of(other)))


@general(raised)
def _raised(run: GeneralRun, party: Value, ranking: Value) -> Value:
    if not isinstance(ranking, abstract.AnyRanking):
        raise Decline
    return run.new(abstract.Raised((term_of(party), ranking.label)))


@general(extended)
def _extended(run: GeneralRun, ranking: Value, parties: Value) -> Value:
    if not isinstance(ranking, abstract.AnyRanking):
        raise Decline
    parties_in(run, parties)  # This uses up an iterator.
    return run.new(abstract.Extended(ranking.label))


def ranked_by(vote: Vote, parties: Predicate) -> Family:
    """Return those of the parties that are on the ballot, in its order."""
    member = t.conjunction(parties(X), vote.ranks(X))
    return Family(tuple, member, t.less(vote.place(X), vote.place(Y)))


general(vars(Ballot)["ranking"].fget)(lambda run, ballot: abstract.AnyRanking(ballot.label))
general(Ballot.ask)(lambda run, b, question: run.call(question, abstract.AnyRanking(b.label)))


@general(Ballot.best)
def _best(run: GeneralRun, ballot: Value, selected: Value) -> Value:
    ranked = ranked_by(ballot.label, parties_in(run, selected).has)
    return abstract.AnyParty(run.first(ranked)) if run.test(t.some(ranked.has)) else None


@general(Ballot.prefers)
def _prefers(run: GeneralRun, ballot: Value, party: Value, other: Value) -> Value:
    if party is None or other is None:
        return party is not None and truth_of(run, ballot.label.ranks(term_of(party)))
    return truth_of(run, ballot.label.prefers(term_of(party), term_of(other)))


@general(Ballot.top)
def _top(run: GeneralRun, ballot: Value, places: Value) -> Value:
    if type(places) is not int or not 0 <= places <= _MOST_PLACES:
        raise Decline
    top: list[Term] = []
    while len(top) < places:
        left = ranked_by(ballot.label, lambda c: t.conjunction(*(t.different(c, p) for p in top)))
        if not run.test(t.some(left.has)):
            break
        top.append(run.first(left))
    return tuple(map(abstract.AnyParty, top))


def new_vote(run: GeneralRun, *, is_blank: bool = False) -> Vote:
    if run.context:
        run.give_up("it makes a ballot inside a loop over parties")
    vote = run.once(Vote)
    run.define(vote.place(X), vote.is_strict)
    if is_blank:
        run.define(vote.ranks(X), t.negation(t.some(vote.ranks)))
    return vote


def _assume(run: GeneralRun, *premises: Term) -> None:
    if not run.test(t.conjunction(*premises)):
        run.fail(PremiseUnmet)


def _picked(run: GeneralRun, made: t.Symbol) -> t.Symbol:
    if run.context:
        run.give_up("it picks inside a loop over parties")
    run.record_pick(made)
    return made


def _pick_party(run: GeneralRun, family: Family) -> Term:
    party = _picked(run, run.once(lambda: t.Symbol("picked", "Party")))()
    _assume(run, family.has(party))
    return party


@general(Pick.one_of)
def _one_of(run: GeneralRun, pick: abstract.AnyPick, options: Value) -> Value:
    if isinstance(node := node_of(run, options), Seq) and node.is_sure:
        _assume(run, t.TRUE if node.parts else t.FALSE)
        return run.fork_on_picks(enumerate(node.parts))
    if not isinstance(node, abstract.Combinatorial):
        try:
            family = containers.items_of(run, options)
        except Decline:
            run.give_up("it picks among options that are not parties, pairs or sets of them")
        return run.value(family.at(_pick_party(run, family)))
    maker, family, size = node.label
    run.update_heap({options: abstract.TAKEN})
    if type(size) is not int or not 0 <= size <= _MOST_PLACES or not family.is_distinct:
        run.give_up("it picks an order of the parties, or a large group of them")
    if maker is subsets:
        chosen = _picked(run, run.once(lambda: t.Symbol("picked", "Bool", "Party")))
        _assume(run, t.within(chosen, family.has), _has_at_least(chosen, size))
        return Container(family._replace(kind=tuple, member=chosen(X)))
    parties = [_pick_party(run, family) for _ in range(size)]
    for one, other in combinations(parties, 2):
        if maker is combinations and family.before != containers.BY_TIES:
            run.give_up("it picks a pair of parties in an order of its own")
        in_order = [family.precedes(one, other)] if maker is combinations else []
        _assume(run, t.different(one, other), *in_order)
    return tuple(map(abstract.AnyParty, parties))


def _has_at_least(parties: Predicate, size: int) -> Term:
    def others(party: Term) -> Predicate:
        return lambda c: t.conjunction(parties(c), t.different(c, party))

    if not size:
        return t.TRUE
    return t.some(lambda c: t.conjunction(parties(c), _has_at_least(others(c), size - 1)))


@general(Pick.voter)
def _voter(run: GeneralRun, pick: abstract.AnyPick, profile: Value) -> Value:
    setting: abstract.Setting = pick.label
    if setting.voter is None and not setting.is_premise:
        raise VoterWanted
    is_first = setting.is_premise or "voter" not in run.state.picks
    if run.context or not (setting.voter and is_first and profile is setting.elections[0][0]):
        run.give_up("it picks a second voter, or one of another profile")
    run.record_pick("voter")
    return abstract.AnyBallot(setting.voter)


general(Pick.group)(lambda run, *_, **__: run.give_up("it picks a group of voters"))


@general(Pick.ballot)
def _ballot(run: GeneralRun, pick: abstract.AnyPick) -> Value:
    setting: abstract.Setting = pick.label
    if setting.is_premise and not setting.voter:
        run.give_up("its premise picks a ballot")
    return abstract.AnyBallot(setting.voter if setting.is_premise else new_vote(run))


@general(Pick.change)
def _change(run: GeneralRun, pick: abstract.AnyPick, ballot: Value, changes: Value) -> Value:
    """Pick a changed ballot. Unless the change is `raised` or `extended`, it may be any ballot."""
    if pick.label.is_premise or not isinstance(ballot, abstract.AnyBallot):
        run.give_up("it changes a ballot in its premise, or one that was not picked")
    offered, report = run.call(changes, abstract.AnyRanking(ballot.label)), new_vote(run)
    if isinstance(node := node_of(run, offered), abstract.Raised):
        party, old = node.label
        _assume(run, *is_raised(party, old, report))
    elif isinstance(node, abstract.Extended):
        _assume(run, is_extended(node.label, report))
    else:
        run.opaque(offered)
    return abstract.AnyBallot(report)


@general(Pick.threshold)
def _threshold(run: GeneralRun, pick: abstract.AnyPick, at_least: Value = 1) -> Value:
    setting: abstract.Setting = pick.label
    profile, own = setting.elections[0]
    if run.context or not run.whole_number(at_least):
        run.give_up("it picks a threshold inside a loop, or from a fraction on")
    tau = own if setting.is_premise else new_threshold(run)
    least, picked = _int_term(run, at_least), _int_term(run, tau)
    _assume(run, t.at_most(least, picked), t.at_most(picked, profile.label.voters))
    return tau


def new_threshold(run: GeneralRun) -> Value:
    return run.number(t.plus(t.ONE, run.defined("tau", "Int", lambda tau: t.at_most(t.ZERO, tau))))


@general(Pick.second_election)
def _second_election(run: GeneralRun, pick: abstract.AnyPick) -> Value:
    return Election(*pick.label.elections[1])
