"""Models of an axiom's picks. Each adds new unknowns, or forks into a path for each option."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from axiomatics.checking.definition import NO_SECOND_ELECTION, Pick, PremiseUnmet, label
from axiomatics.checking.instances import Kind
from axiomatics.errors import PluginError
from axiomatics.model import Ballot, Election, Ranking
from axiomatics.prover.cases import Picked, SymbolicCase
from axiomatics.prover.counts import Counts, UnknownBallot
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import cases_of
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import Value
from axiomatics.prover.library import contents, profiles
from axiomatics.prover.library.arithmetic import is_less
from axiomatics.prover.library.contents import items_in, node_of
from axiomatics.prover.library.profiles import as_threshold, number
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.building import above, all_of, at_least, choice, equal
from axiomatics.prover.logic.terms import ZERO, Formula, Linear, total, unknown


class VoterWanted(BaseException):
    """The axiom picks a voter, so it should be executed again with one voter singled out."""


@dataclass(frozen=True, eq=False)
class SymbolicPick(sym.StandIn):
    """The `pick` argument of an axiom. `pinned` fixes the results of the first picks of each kind.

    Each later pick makes unknowns whose names start with `prefix`. If that is None, it ends the
    path instead.
    """

    stands_for = Pick
    case: SymbolicCase
    pinned: Sequence[Picked] = ()
    prefix: str | None = ""

    def election(self, index: int) -> Election:
        profile, tau = self.case.forms[index]
        return Election(profile, number(tau))  # type: ignore[arg-type]

    def pin(self, run: Run, kind: Kind) -> Picked | None:
        pins = [each for each in self.pinned if each.kind == kind]
        return next(iter(pins[_picks_made(run, kind) :]), None)

    def name(self, run: Run, kind: Kind) -> str:
        _assume(run, self.prefix is not None)
        return f"{self.prefix}{kind}{_picks_made(run, kind) + 1}"

    def pinned_value(self, run: Run, kind: Kind) -> Any:
        return (pin := self.pin(run, kind)) and pin.value


def _picks_made(run: Run, kind: Kind) -> int:
    return sum(each.kind == kind for each in run.state.picks)


def _assume(run: Run, premise: bool | Formula) -> None:
    if not run.decide(premise):
        run.fail(PremiseUnmet)


@models(Pick.second_election)
def _second_election(run: Run, pick: SymbolicPick) -> Value:
    if pick.case.elections < 2:
        run.fail(PluginError, NO_SECOND_ELECTION)
    return pick.election(1)


def _label(run: Run, option: Value) -> str | None:
    """Return the text that `label` gives for an option, or None if that depends on the counts."""
    node = node_of(run, option)
    is_container = isinstance(node, sym.Seq | sym.DictOrSet) and node.label is not dict
    if is_container and (found := items_in(run, option)):
        parts = [_label(run, each) for each in found.items]
        is_sure = all(run.state.path.truth(guard) for guard in found.guards)
        if None in parts or not is_sure or node.label not in (list, tuple, set, frozenset):
            return None
        return label(parts if isinstance(node, sym.Seq) else set(parts))
    return label(option) if sym.is_constant(option) else None


@models(Pick.one_of)
def _one_of(run: Run, pick: SymbolicPick, options: Value) -> Value:
    found = items_in(run, options) or items_in(run, run.call(list, options)) or contents.NO_ITEMS
    offered = [Picked("option", _label(run, each), n) for n, each in enumerate(found.items)]
    if pin := pick.pin(run, "option"):
        offered = [o for o in offered if None in (pin.value, o.value) or o.value == pin.value]
    _assume(run, bool(offered))
    position = run.fork_on_picks((each, each.position) for each in offered)
    _assume(run, found.guards[position])
    return found.items[position]


def _ballot(run: Run, kind: Kind, ballot: Counts, *facts: Formula) -> Value:
    _assume(run, all_of([equal(ballot.voters, 1), *facts]))
    run.record_pick(Picked(kind, ballot))
    is_unknown = bool(ballot.voters.terms)
    return run.once(lambda: UnknownBallot(ballot) if is_unknown else Ballot(*ballot.rankings))


@models(Pick.voter)
def _voter(run: Run, pick: SymbolicPick, profile: Value) -> Value:
    profile, case = profiles.counts_of(run, profile), pick.case
    voter = pick.pinned_value(run, "voter")
    is_first = not voter and pick.name(run, "voter") == "voter1"
    if is_first and profile is case.forms[0][0] and not case.only:
        if not case.singles_out:
            raise VoterWanted
        voter = case.voter
    voter = voter or case.counts(pick.name(run, "voter"), like=profile)
    return _ballot(run, "voter", voter, profile.includes(voter))


@models(Pick.group)
def _group(run: Run, pick: SymbolicPick, profile: Value) -> Value:
    voter = run.call(Pick.voter, pick, profile)
    profile, ballot = profiles.counts_of(run, profile), run.state.picks[-1].value
    assert isinstance(ballot, Counts)
    sizes = [pick.pinned_value(run, "group") or unknown(pick.name(run, "group"))]
    if pick.prefix is None:
        # Also instantiate the premise for all who cast the ballot, or refinement might not end.
        sizes.append(total(choice(above(n, 0), profile[r], ZERO) for r, n in ballot.forms.items()))
    options = [(Picked("group", size), n) for n, size in enumerate(dict.fromkeys(sizes))]
    size = sizes[run.fork_on_picks(options)]
    run.call(Pick.assume, pick, sym.as_bool(profiles.has_group(profile, ballot, size)))
    return voter, number(size)


@models(Pick.ballot)
def _any_ballot(run: Run, pick: SymbolicPick) -> Value:
    report = pick.pinned_value(run, "ballot") or pick.case.counts(pick.name(run, "ballot"))
    return _ballot(run, "ballot", report)


@models(Pick.change)
def _change(run: Run, pick: SymbolicPick, ballot: Value, changes: Value) -> Value:
    report = pick.pinned_value(run, "ballot") or pick.case.counts(pick.name(run, "ballot"))
    if type(ballot) is UnknownBallot:
        old = ballot.cast
    else:
        old = pick.case.forms[0][0].single(profiles.ranking_of(run, ballot))

    def changed(ranking: Ranking) -> Value:
        offered = run.call(changes, ranking)
        found = items_in(run, offered)
        if not (found and all(type(each) is tuple for each in found.items)):
            offered = run.call(map, tuple, offered)
        return frozenset(contents.concrete_members(run, offered))

    sources: dict[Ranking, list[Linear]] = defaultdict(list)
    offered = profiles.for_each_ranking(run, old, changed)
    for ranking, results in zip(old.rankings, offered, strict=True):
        for guard, each in cases_of(results or ()):
            for new in each:
                if not sym.is_plain(new):
                    run.refuse(profiles.SYMBOLIC_PARTY)
                sources[new].append(choice(guard, old[ranking], ZERO))
    reached = all_of(at_least(total(sources[r]), form) for r, form in report.forms.items())
    return _ballot(run, "ballot", report, reached)


@models(Pick.threshold, always=True)
def _threshold(run: Run, pick: SymbolicPick, at_least: Value = 1) -> Value:
    tau = pick.pinned_value(run, "threshold") or unknown(pick.name(run, "threshold"))
    _assume(run, pick.case.allows(pick.case.forms[0][0], tau))
    _assume(run, ~is_less(number(tau), as_threshold(run, at_least)))
    run.record_pick(Picked("threshold", tau))
    return number(tau)
