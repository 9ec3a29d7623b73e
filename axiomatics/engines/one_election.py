"""Checking an axiom on one given election, for `check_election`."""

from dataclasses import replace
from functools import partial

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner, IntractableError
from axiomatics.checking.witness import witness_of
from axiomatics.clock import Clock, DefaultSeconds, TimeUp
from axiomatics.engines.question import Question
from axiomatics.engines.result import ONE_ELECTION, Result
from axiomatics.engines.stopping import best_so_far, undecided
from axiomatics.errors import InputError
from axiomatics.model import Election
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import Pool

DEFAULT_SECONDS = DefaultSeconds(10)
_MOST_PARTIES_REORDERED = 4


def on_election(question: Question, election: Election, pool: Pool) -> Result:
    """Try every pick on this election: each voter, each allowed misreport, each threshold."""
    seconds = question.timeout or DEFAULT_SECONDS
    work = partial(_examine, question, election, seconds)
    job_result = pool.run(Job(work, (question.rule, question.axiom), seconds))
    result = replace(best_so_far(question, job_result), engine=ONE_ELECTION)
    if result.stopped == "timeout":
        note = f"This is not tractable on this election within {float(seconds):g} s."
        return replace(result, notes=(note,))
    return result


def _examine(question: Question, election: Election, seconds: float) -> Result:
    rule, axiom, domain = question.rule, question.axiom, question.domain
    clock, witness = Clock(seconds), None
    examiner = Examiner(rule, axiom, domain, clock.tick)
    ballots = election.profile.items() if domain.limits() else ()
    try:
        if axiom.traits.elections > 1:
            raise IntractableError("the axiom ranges over every second election")
        if not all(domain.allows(r, election.profile.parties) for r, _ in ballots):
            raise InputError(f"this election is not one of {', '.join(domain.limits())}")
        if finding := next(examiner.findings(Case(*election)), None):
            witness = witness_of(Examiner(rule, axiom, domain), finding, _MOST_PARTIES_REORDERED)
        result = replace(undecided(question), verdict="violated" if witness else "holds")
    except IntractableError as error:
        result = undecided(question, "gave-up", f"This is not tractable on one election: {error}.")
    except TimeUp:
        result = undecided(question, "timeout")
    return replace(result, witness=witness, premise_met=examiner.premise_met)
