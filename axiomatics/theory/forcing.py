"""Do these axioms leave only one rule?

An argument may use larger elections than those in question, and all of them are usually too many.
So the elections nearest to the question are tried first. What they force is forced; only a "no"
needs all the rest.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.model import Election, Profile
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.checked import NamedRule
from axiomatics.model.notation import plural
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.budget import GiveUp
from axiomatics.theory.inquiry import Inquiry
from axiomatics.theory.rule_space import RuleSpace
from axiomatics.theory.symmetry import ignore_names, is_standard, renamed, standard_names


def is_generic(profile: Profile) -> bool:
    """Every set of two or more parties has a single lowest scorer."""
    scores = (sorted(profile.scores(each).values()) for each in subsets(profile.parties, 2))
    return all(lowest < second for lowest, second, *_ in scores)


def decide_forcing(inquiry: Inquiry, rule: NamedRule, generic: bool, room: int) -> Answer:
    bounds = inquiry.bounds
    wider = replace(bounds, max_voters=bounds.max_voters + room)
    space = RuleSpace(wider, rule, inquiry.clock)
    targets = [
        election
        for election in bounds.elections()
        if bounds.tau in (None, election.tau) and (not generic or is_generic(election.profile))
    ]
    scope = f"{'generic ' * generic}elections of {bounds}"
    by_symmetry = ignore_names(inquiry.axioms)
    distinct = [each for each in targets if not (by_symmetry and _has_stand_in(rule, each))]
    if _is_forced_nearby(space, inquiry.axioms, rule, distinct):
        if not space.solve():
            return inquiry.refutation(space, "vacuous")
    elif excess := wider.excess(inquiry.axioms):
        raise GiveUp(f"the nearest elections do not force {rule.name}; {excess}")
    elif not inquiry.satisfy(space):
        return inquiry.refutation(space, "vacuous")
    elif space.solve(_departure(space, rule, targets)):
        return _rival(inquiry, space, rule, targets, scope)
    summary = (
        f"every rule with {inquiry.axiom_names} selects as {rule.name} does "
        f"on all {len(targets):,} {scope}."
    )
    parties = max((len(election.profile.parties) for election in targets), default=1)
    voters = max((election.profile.voters for election in space.rule.rows), default=1)
    notes = []
    if parties < bounds.max_parties:
        notes += [f"None of them has more than {plural(parties, 'party')}: that takes more voters."]
    if voters > bounds.max_voters:
        notes += [f"The axioms were applied to elections of up to {plural(voters, 'voter')}."]
    return inquiry.answer("forced", summary, notes, most_parties=parties)


def _has_stand_in(rule: NamedRule, election: Election) -> bool:
    """Whether the election is a standard one renamed, and the rule treats the two alike."""
    profile, tau = election
    if is_standard(profile):
        return False
    names = standard_names(profile)
    return rule(renamed(profile, names), tau) == {names[party] for party in rule(profile, tau)}


def _departure(space: RuleSpace, rule: NamedRule, targets: Iterable[Election]) -> int:
    """A variable that is true only if the unknown rule differs from this one on a target."""
    rows = map(space.rule.row, targets)
    return space.one_of((-each,) for row in rows for each in row.literals(rule(*row.election)))


def _is_forced_nearby(
    space: RuleSpace, axioms: Sequence[Axiom], rule: NamedRule, targets: Sequence[Election]
) -> bool:
    """Apply the axioms to the targets, to what that asks about, and to simple second elections."""
    bounds, rows = space.rule.bounds, space.rule.rows
    singles = [axiom for axiom in axioms if axiom.traits.elections == 1]
    doubles = [axiom for axiom in axioms if axiom.traits.elections == 2]
    goal, done = _departure(space, rule, targets), 0
    for added in range(1, bounds.max_voters + 1):
        while reached := list(islice(rows, done, None)):
            done = len(rows)
            for axiom in singles:
                space.require(axiom, bounds.cases_among(axiom, reached))
            space.state()
        if not space.is_consistent(goal):
            return True
        if not doubles:
            break
        targets = [each for each in targets if space.is_consistent(_departure(space, rule, [each]))]
        for axiom in doubles:
            space.require(axiom, _with_simple_seconds(bounds, targets, added))
        space.state()
    return False


def _with_simple_seconds(bounds: Bounds, firsts: Iterable[Election], voters: int) -> Iterator[Case]:
    """Second elections in which each party's supporters all cast its shortest ballot."""
    for first in firsts:
        parties = first.profile.parties
        ballots = list(bounds.domain.ballots(parties))
        shortest = [next(each for each in ballots if each[:1] == (party,)) for party in parties]
        yield from bounds.pairs([first], list(bounds.made_of(shortest, parties, voters)))


def _rival(
    inquiry: Inquiry, space: RuleSpace, rule: NamedRule, targets: Iterable[Election], scope: str
) -> Answer:
    table = inquiry.checked_table(space)
    election = next((each for each in targets if table.outcomes[each] != rule(*each)), None)
    if election is None:
        raise inquiry.unrepeatable("the solver's rule")
    summary = (
        f"a rule satisfies {inquiry.axiom_names} on all elections of {space.rule.bounds}, "
        f"and differs from {rule.name} on one of the {scope}."
    )
    notes = [
        "This holds within these bounds only: with more room, the axioms may rule it out.",
        f"In the election below, {rule.name} selects {show_set(rule(*election))}.",
    ]
    return inquiry.answer("not forced", summary, notes, table=table, witness=(election,))
