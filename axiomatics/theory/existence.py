"""Is there a rule with these axioms? The method depends on how many elections are in question.

A few are listed at once. Many that can still be listed get a short guided search first. Beyond
that only the guided search is left, which can show that there is no rule, but not that there is.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile
from operator import attrgetter

from axiomatics.errors import PluginError, partial_result
from axiomatics.model.notation import plural
from axiomatics.runs.pools import require_valid_jobs
from axiomatics.supervision import channel
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import MOST_VOTERS, Bounds
from axiomatics.theory.guided.attempt import Attempt, AttemptResult, run_attempt
from axiomatics.theory.guided.schedule import (
    EFFORTS,
    FEW_ELECTIONS,
    MOST_PARTIES,
    attempts,
    first_conflict,
)
from axiomatics.theory.guided.space import LENGTHS_IN_WORDS
from axiomatics.theory.inquiry import Inquiry
from axiomatics.theory.rule_space import RuleSpace

_FURTHER_VOTERS = 7
"""If the user set no bound, a short search looks at so many more voters than were listed."""
_NO_TIME = "The time ran out before larger elections were searched."


def decide_existence(inquiry: Inquiry, jobs: int | None, *, looks_further: bool) -> Answer:
    require_valid_jobs(jobs)
    bounds = inquiry.bounds
    if excess := bounds.excess(inquiry.axioms):
        answer = _guided(inquiry, jobs, len(EFFORTS))
        listing = f"No rule can be shown to exist here: {excess}."
        return answer if answer.proof else replace(answer, notes=(*answer.notes, listing))
    if bounds.count_elections() > FEW_ELECTIONS and (answer := _guided(inquiry, jobs, 1)).proof:
        return answer
    answer = inquiry.run(partial(_by_listing, inquiry))
    if not (looks_further and answer.table):
        return answer
    voters = min(bounds.max_voters + _FURTHER_VOTERS, MOST_VOTERS)
    wider = replace(inquiry, bounds=replace(bounds, max_voters=voters))
    note = f"A short search among elections of {wider.bounds} found no impossibility either."
    try:
        with partial_result(lambda: answer):
            if (further := _guided(wider, jobs, 1)).proof:
                return further
    except PluginError as error:
        note = f"A search among larger elections stopped, as {str(error).splitlines()[0]}."
    return replace(answer, notes=(*answer.notes, note if inquiry.clock.left() != 0 else _NO_TIME))


def _by_listing(inquiry: Inquiry) -> Answer:
    channel.announce(f"listing all elections of {inquiry.bounds}")
    space = RuleSpace(inquiry.bounds, inquiry.first_guess(), inquiry.clock)
    if not space.require_everywhere(inquiry.axioms):
        return inquiry.refutation(space, "impossible")
    table = inquiry.checked_table(space)
    summary = (
        f"a rule satisfies {inquiry.axiom_names} on all elections of {inquiry.bounds}, "
        "which is no promise about larger ones."
    )
    caution = "This holds within these bounds only: larger elections may rule it out."
    return inquiry.answer("possible", summary, [caution], table=table)


def _guided(inquiry: Inquiry, jobs: int | None, rounds: int) -> Answer:
    return search_for_conflict(inquiry, attempts(inquiry.axioms, inquiry.bounds, rounds), jobs, [])


def search_for_conflict(
    inquiry: Inquiry, planned: Iterable[Attempt], jobs: int | None, results: list[AttemptResult]
) -> Answer:
    """Return `impossible`, or else `undecided` with what the attempts have covered.

    Their results are added to `results`, and any earlier ones in it count as covered too.
    """
    axioms, bounds, clock = inquiry.axioms, inquiry.bounds, inquiry.clock
    try:
        conflict = first_conflict(
            takewhile(lambda _: clock.left() != 0, planned),
            lambda each: inquiry.job(partial(run_attempt, each, axioms, clock)),
            jobs,
            results,
        )
    except KeyboardInterrupt:
        so_far = inquiry.undecided("it was interrupted", _coverage(results, bounds))
        with partial_result(lambda: so_far):
            raise
    if conflict:
        return inquiry.run(partial(inquiry.refutation, conflict, "impossible"))
    if clock.left() == 0:
        return inquiry.out_of_time(_coverage(results, bounds))
    return inquiry.undecided("the search found no proof", _coverage(results, bounds))


def _coverage(results: Sequence[AttemptResult], bounds: Bounds) -> Iterator[str]:
    """Say, for each number of parties, how far the searches got without finding a conflict."""
    by_voters = attrgetter("finished")
    for parties in sorted({each.attempt.bounds.max_parties for each in results}):
        own = [each for each in results if each.attempt.bounds.max_parties == parties]
        reached = {each.attempt.lengths: each.finished for each in sorted(own, key=by_voters)}
        complete = reached.get("all", 0)
        largest = max(own, key=lambda each: each.elections)
        parts = [f"all elections of up to {plural(complete, 'voter')}"] * bool(complete)
        for lengths, words in LENGTHS_IN_WORDS.items():
            if (voters := reached.get(lengths, 0)) > complete:
                parts += [f"those of up to {plural(voters, 'voter')} whose ballots {words}"]
        if complete < bounds.max_voters and largest.elections:
            parts += [f"{largest.elections:,} elections in its largest attempt"]
        if parts:
            yield f"With {plural(parties, 'party')}, the search went through {'; '.join(parts)}."
    if bounds.max_parties > MOST_PARTIES:
        yield f"It does not look at more than {MOST_PARTIES} parties."
