"""Do these axioms leave only one rule?

An argument may use larger elections than those in question, and there are usually too many to list.
So the axioms are first applied only to the elections nearest to those in question. That can show a
rule to be forced. To show that it is not, all elections are needed.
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
from axiomatics.theory.recheck import is_renaming_of_one
from axiomatics.theory.rule_space import RuleSpace
from axiomatics.theory.symmetry import ignore_names, is_standard, renamed, standard_names


def is_generic(profile: Profile) -> bool:
    """Return whether every set of two or more parties has a single lowest scorer."""
    scores = (sorted(profile.scores(each).values()) for each in subsets(profile.parties, 2))
    return all(lowest < second for lowest, second, *_ in scores)


def decide_forcing(inquiry: Inquiry, rule: NamedRule, generic: bool, room: int) -> Answer:
    bounds = inquiry.bounds
    wider = replace(bounds, max_voters=bounds.max_voters + room)
    space = RuleSpace(wider, rule, inquiry.clock)
    targets = [each for each in bounds.starts() if not generic or is_generic(each.profile)]
    scope = f"{'generic ' * generic}elections of {bounds}"
    by_symmetry = ignore_names(inquiry.axioms)
    distinct = [each for each in targets if not (by_symmetry and _is_redundant(rule, each))]
    if _is_forced_nearby(space, inquiry.axioms, rule, distinct):
        if not space.solve():
            return inquiry.refutation(space, "vacuous")
    elif excess := wider.excess(inquiry.axioms):
        raise GiveUp(f"the nearest elections do not force {rule.name}; {excess}")
    elif not space.require_everywhere(inquiry.axioms):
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
    checked = {Case(*each) for each in distinct}
    return inquiry.rechecked(
        inquiry.answer("forced", summary, notes, most_parties=parties),
        space,
        lambda recheck: (
            all(is_renaming_of_one(Case(*each), checked, bounds.parties, rule) for each in targets)
            and recheck.excludes(recheck.differs(rule, each) for each in distinct)
        ),
    )


def _is_redundant(rule: NamedRule, election: Election) -> bool:
    """Return whether the election is a standard one renamed, and the rule treats the two alike."""
    profile, tau = election
    if is_standard(profile):
        return False
    names = standard_names(profile)
    return rule(renamed(profile, names), tau) == {names[party] for party in rule(profile, tau)}


def _departure(space: RuleSpace, rule: NamedRule, targets: Iterable[Election]) -> int:
    """Return a variable that is true only if the unknown rule differs from this one on a target."""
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
            space.encode()
        if not space.is_consistent(goal):
            return True
        if not doubles:
            break
        targets = [each for each in targets if space.is_consistent(_departure(space, rule, [each]))]
        for axiom in doubles:
            space.require(axiom, _with_simple_seconds(bounds, targets, added))
        space.encode()
    return False


def _with_simple_seconds(bounds: Bounds, firsts: Iterable[Election], voters: int) -> Iterator[Case]:
    """Pair each election with those in which a party's supporters all cast its shortest ballot."""
    for first in firsts:
        parties = first.profile.parties
        ballots = list(bounds.domain.ballots(parties))
        yield from bounds.pairs([first], list(bounds.simple_elections(ballots, parties, voters)))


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
