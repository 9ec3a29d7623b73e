"""Does every rule with these axioms have another one?"""

from collections.abc import Iterable

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Walk
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.theory.answer import Answer
from axiomatics.theory.inquiry import Inquiry, looking_up
from axiomatics.theory.recheck import is_renaming_of_one
from axiomatics.theory.rule_space import RuleSpace
from axiomatics.theory.symmetry import ignore_names, is_standard
from axiomatics.theory.table_rule import TableRule


def decide_implication(inquiry: Inquiry) -> Answer:
    bounds, (conclusion,) = inquiry.bounds, inquiry.conclusions
    space = RuleSpace(bounds, inquiry.first_guess(), inquiry.clock)
    if not space.require_everywhere(inquiry.axioms):
        return inquiry.refutation(space, "vacuous")
    breakable = False
    checked: dict[Case, bool] = {}
    """For each case, whether the answer needed the conclusion's `where` premise there."""
    by_symmetry = ignore_names([*inquiry.axioms, conclusion])
    for level in bounds.levels():
        cases = [
            case
            for case in bounds.cases(conclusion, level)
            if not by_symmetry or is_standard(case.profile)
        ]
        # Most implications follow from the axioms on the same case, so those are encoded at once.
        space.encode(set(cases).__contains__)
        checked |= dict.fromkeys(cases, False)
        suspects = _suspects(space, conclusion, cases)
        breakable = breakable or bool(suspects)
        if case := _broken_case(inquiry, space, conclusion, suspects, checked):
            return _counterexample(inquiry, inquiry.checked_table(space), conclusion, case)
    summary = (
        f"every rule with {inquiry.axiom_names} satisfies {conclusion.name} "
        f"on all elections of {bounds}."
    )
    idle = f"These bounds are too small to tell much: no rule breaks {conclusion.name} in them."
    return inquiry.rechecked(
        inquiry.answer("implied", summary, [] if breakable else [idle]),
        space,
        lambda recheck: (
            all(
                is_renaming_of_one(each, checked, bounds.parties)
                for each in bounds.cases(conclusion)
            )
            and recheck.excludes(
                recheck.breaks(conclusion, case, with_premise=needed)
                for case, needed in checked.items()
            )
        ),
    )


def _suspects(space: RuleSpace, conclusion: Axiom, cases: Iterable[Case]) -> dict[int, Case]:
    """Return the cases that some rule breaks, premise aside, by a variable that says so."""
    suspects = {}
    for case in cases:
        runs = space.rule.paths(conclusion, conclusion.judge, case)
        if violations := [path.literals for path in runs if path.result]:
            suspects[space.one_of(violations)] = case
    return suspects


def _broken_case(
    inquiry: Inquiry,
    space: RuleSpace,
    conclusion: Axiom,
    suspects: dict[int, Case],
    needs_premise: dict[Case, bool],
) -> Case | None:
    """Return a suspect that a rule with the axioms does break, and make that rule the guess."""
    goal = space.one_of((each,) for each in suspects)
    while space.solve(goal):
        claimed = sorted(space.formula.true_variables() & suspects.keys())
        if found := inquiry.finding(space.guess, conclusion, map(suspects.__getitem__, claimed)):
            return found.case
        # The premise is false on each claimed case, so now it is worth encoding.
        for broken in claimed:
            if needs_premise[case := suspects[broken]]:
                raise inquiry.unrepeatable("the solver's counterexample")
            needs_premise[case] = True
            for path in space.rule.paths(conclusion, conclusion.in_scope, case):
                if not path.result:
                    space.formula.add(-each for each in (broken, *path.literals))
    return None


def _counterexample(inquiry: Inquiry, table: TableRule, conclusion: Axiom, case: Case) -> Answer:
    rule, asked = looking_up(table.outcomes), dict.fromkeys(case.elections)

    def recorded(profile: Profile, tau: Votes) -> Outcome:
        outcome = rule(profile, tau)
        if profile.parties:
            asked[Election(profile, tau)] = None
        return outcome

    found = inquiry.finding(rule, conclusion, [case])
    if found is None:
        raise inquiry.unrepeatable("the solver's counterexample")
    replay = Walk(
        lambda pick: conclusion.judge(recorded, case.profile, case.tau, pick),
        case,
        inquiry.bounds.domain,
        found.choices,
    )
    any(replay)
    summary = (
        f"a rule satisfies {inquiry.axiom_names} on all elections of {inquiry.bounds}, "
        f"and breaks {conclusion.name}."
    )
    notes = [
        "This holds within these bounds only: the rule may not extend to larger elections.",
        f"In the first election below: {found.violation.reason}",
    ]
    return inquiry.answer("not implied", summary, notes, table=table, witness=tuple(asked))
