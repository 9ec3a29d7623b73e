"""Models for a group of voters who cast the same ballot: one ballot and a symbolic size."""

from axiomatics.checking.definition import Pick
from axiomatics.errors import InputError
from axiomatics.model import Profile
from axiomatics.model.notions import without
from axiomatics.prover.cases import Picked
from axiomatics.prover.counts import Counts, counts
from axiomatics.prover.interpreter.merging import as_number
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import TEXT, Value, as_bool, is_bool
from axiomatics.prover.library.arithmetic import is_numeric
from axiomatics.prover.library.picks import SymbolicPick
from axiomatics.prover.library.profiles import counts_of, number, one_report, one_voter
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.building import above, both, choice
from axiomatics.prover.logic.terms import ZERO, Formula, Linear, total, unknown


def _has_group(profile: Counts, ballot: Counts, size: Linear) -> Formula:
    return both(above(size, 0), profile.includes(ballot.times(size)))


@models(Pick.group)
def _group(run: Run, pick: SymbolicPick, profile: Value) -> Value:
    voter = run.call(Pick.voter, pick, profile)
    profile, ballot = counts_of(run, profile), run.state.picks[-1].value
    assert isinstance(ballot, Counts)
    sizes = [pick.pinned_value(run, "group") or unknown(pick.name(run, "group"))]
    if pick.prefix is None:
        # Also instantiate the premise for all who cast the ballot, or refinement might not end.
        sizes.append(total(choice(above(n, 0), profile[r], ZERO) for r, n in ballot.forms.items()))
    options = [(Picked("group", size), n) for n, size in enumerate(dict.fromkeys(sizes))]
    size = sizes[run.fork_on_picks(options)]
    run.call(Pick.assume, pick, as_bool(_has_group(profile, ballot, size)))
    return voter, number(size)


@models(Profile.replace_group)
def _replace_group(run: Run, profile: Value, voter: Value, report: Value, size: Value) -> Value:
    profile = counts_of(run, profile)
    old, new = one_voter(run, profile, voter), one_report(run, profile, report)
    if is_bool(size) or not (is_numeric(size) and run.decide(as_number(size).is_int)):
        run.fail(InputError, TEXT)
    many = as_number(size).numerator
    if not run.decide(_has_group(profile, old, many)):
        run.fail(InputError, TEXT)
    return run.once(lambda: profile.replace(old.times(many), new.times(many)))


@models(without)
def _without(run: Run, profile: Value, voter: Value) -> Value:
    profile = counts_of(run, profile)
    ballot = one_voter(run, profile, voter)
    if not run.decide(profile.includes(ballot)):
        run.fail(InputError, TEXT)
    left = [*profile.forms.items(), *((ranking, n * -1) for ranking, n in ballot.forms.items())]
    return run.once(lambda: counts(profile.parties, left, profile.voters - 1))
