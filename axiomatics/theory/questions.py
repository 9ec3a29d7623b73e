"""Three questions about all rules at once, each within bounds on parties and voters."""

from collections.abc import Callable, Iterable
from math import inf

from axiomatics.axioms.catalogue import load_axiom, within
from axiomatics.clock import Clock, DefaultSeconds, require_timeout
from axiomatics.engines.asking import GivenAxiom
from axiomatics.errors import require_whole
from axiomatics.model import Rule
from axiomatics.model.domain import Domain
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.runs.groups import as_list
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import MOST_VOTERS, Bounds
from axiomatics.theory.confined import Confined, confine
from axiomatics.theory.existence import decide_existence
from axiomatics.theory.forcing import decide_forcing
from axiomatics.theory.implication import decide_implication
from axiomatics.theory.inquiry import Inquiry, ignore

__all__ = ["Answer", "exists", "forces", "implies"]

DEFAULT_PARTIES = DEFAULT_VOTERS = 3
DEFAULT_TIMEOUT = DefaultSeconds(600)


def exists(
    axioms: GivenAxiom | Iterable[GivenAxiom],
    *,
    max_parties: int = DEFAULT_PARTIES,
    max_voters: int | None = None,
    tau: int | None = None,
    domain: Domain | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    progress: Callable[[str], object] = ignore,
) -> Answer:
    """Ask whether any rule has all these axioms on every election within the bounds.

    Args:
        axioms: Names, `file.py:function` references or functions.
        max_parties: The most parties in an election.
        max_voters: The most voters. By default all elections of 3 voters are decided, and larger
            ones are searched briefly for an impossibility.
        tau: If given, the axioms start only from elections with this threshold.
        domain: Limits on the ballots and the thresholds.
        timeout: Seconds for the whole question, or None for no limit.
        jobs: How many searches run side by side. By default, one for each core.
        progress: It is called with a few words on each search that starts.

    Returns:
        `impossible` with a proof, `possible` with a rule's table, or `undecided`.

    Raises:
        InputError: A name is unknown or a bound is out of range.
        PluginError: An axiom crashes or does not repeat itself.
    """
    if max_voters is None and tau is not None:
        require_whole("τ", tau, 1, MOST_VOTERS)
    voters = max(DEFAULT_VOTERS, tau or 0) if max_voters is None else max_voters
    bounds = Bounds(max_parties, voters, domain or Domain(), tau)
    inquiry = Inquiry(_loaded(axioms, bounds, timeout), bounds, _clock(timeout), progress=progress)
    return decide_existence(inquiry, jobs, looks_further=max_voters is None)


def forces(
    axioms: GivenAxiom | Iterable[GivenAxiom],
    rule: str | Rule,
    *,
    max_parties: int,
    max_voters: int,
    generic: bool = False,
    room: int = 0,
    tau: int | None = None,
    domain: Domain | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
) -> Answer:
    """Ask whether every rule with these axioms selects as `rule` does, within the bounds.

    Args:
        rule: A name, a reference or a function.
        generic: Ask only about profiles in which each set of parties has a single lowest scorer.
        room: How many more voters than `max_voters` the argument may use.

    Returns:
        `forced`, `not forced`, `undecided`, or `vacuous` if the axioms contradict each other.

    The other arguments and the errors are those of `exists`. Bounds with too many elections to
    list raise `InputError`.
    """
    bounds = Bounds(max_parties, max_voters, domain or Domain(), tau)
    require_whole("the room", room, 0, MOST_VOTERS - max_voters)
    with loading_within(timeout):
        named = load_rule(rule)
    asked = {"forces": named.name, "generic": generic, "room": room}
    inquiry = Inquiry(_loaded(axioms, bounds, timeout), bounds, _clock(timeout), asked=asked)
    inquiry.require_listable()
    return inquiry.run(lambda: decide_forcing(inquiry, named, generic, room), named)


def implies(
    axioms: GivenAxiom | Iterable[GivenAxiom],
    conclusion: GivenAxiom,
    *,
    max_parties: int,
    max_voters: int,
    tau: int | None = None,
    domain: Domain | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
) -> Answer:
    """Ask whether every rule with these axioms has the axiom `conclusion`, within the bounds.

    Returns:
        `implied`, `not implied`, `undecided`, or `vacuous` if the axioms contradict each other.

    The other arguments and the errors are those of `exists`. Bounds with too many elections to
    list raise `InputError`.
    """
    bounds = Bounds(max_parties, max_voters, domain or Domain(), tau)
    (wanted,) = _loaded([conclusion], bounds, timeout)
    asked = {"implies": wanted.name}
    inquiry = Inquiry(_loaded(axioms, bounds, timeout), bounds, _clock(timeout), [wanted], asked)
    inquiry.require_listable()
    return inquiry.run(lambda: decide_implication(inquiry))


def _clock(timeout: float | None) -> Clock:
    """Start the question's clock. Like None, an infinite time-out means no limit."""
    seconds = None if timeout == inf else timeout
    require_timeout(seconds)
    return Clock(seconds)


def _loaded(
    axioms: GivenAxiom | Iterable[GivenAxiom], bounds: Bounds, timeout: float | None
) -> list[Confined]:
    with loading_within(timeout):
        loaded = dict.fromkeys(map(load_axiom, as_list(axioms)))
    return [confine(within(axiom, bounds.domain)) for axiom in loaded]
