"""Three questions about all rules at once, each within bounds on parties and voters."""

from collections.abc import Iterable

from axiomatics.axioms.catalogue import load_axiom, within
from axiomatics.checking.definition import Axiom, Predicate
from axiomatics.model import Rule
from axiomatics.model.domain import Domain
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.supervision.clock import DefaultSeconds
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import MOST_VOTERS, Bounds, require_between
from axiomatics.theory.confined import Confined, confine
from axiomatics.theory.existence import decide_existence
from axiomatics.theory.forcing import decide_forcing
from axiomatics.theory.implication import decide_implication
from axiomatics.theory.inquiry import Inquiry

__all__ = ["Answer", "exists", "forces", "implies"]

AxiomLike = str | Predicate | Axiom
DEFAULT_TIMEOUT = DefaultSeconds(600)


def exists(
    axioms: AxiomLike | Iterable[AxiomLike],
    *,
    max_parties: int,
    max_voters: int,
    tau: int | None = None,
    domain: Domain | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
) -> Answer:
    """Is there a rule with all these axioms? `possible`, `impossible` or `undecided`.

    With `tau`, the axioms start only from elections that have this threshold. `domain` limits the
    ballots. `timeout` is in seconds.
    """
    bounds = Bounds(max_parties, max_voters, domain or Domain(), tau)
    inquiry = Inquiry(_loaded(axioms, bounds, timeout), bounds, timeout)
    return inquiry.run(lambda: decide_existence(inquiry))


def forces(
    axioms: AxiomLike | Iterable[AxiomLike],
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
    """Must a rule with these axioms select as `rule` does? `forced`, `not forced` or `undecided`.

    The verdict is `vacuous` if the axioms turn out to contradict each other. With `generic`, only
    generic profiles are in question. The argument may use `room` more voters than are in question.
    """
    bounds = Bounds(max_parties, max_voters, domain or Domain(), tau)
    require_between("the room", room, 0, MOST_VOTERS - max_voters)
    with loading_within(timeout):
        named = load_rule(rule)
    asked = {"forces": named.name, "generic": generic, "room": room}
    inquiry = Inquiry(_loaded(axioms, bounds, timeout), bounds, timeout, asked=asked)
    return inquiry.run(lambda: decide_forcing(inquiry, named, generic, room), named)


def implies(
    axioms: AxiomLike | Iterable[AxiomLike],
    conclusion: AxiomLike,
    *,
    max_parties: int,
    max_voters: int,
    tau: int | None = None,
    domain: Domain | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
) -> Answer:
    """Must a rule with these axioms have `conclusion`? `implied`, `not implied` or `undecided`.

    The verdict is `vacuous` if no rule has the axioms.
    """
    bounds = Bounds(max_parties, max_voters, domain or Domain(), tau)
    (wanted,) = _loaded([conclusion], bounds, timeout)
    inquiry = Inquiry(
        _loaded(axioms, bounds, timeout), bounds, timeout, [wanted], {"implies": wanted.name}
    )
    return inquiry.run(lambda: decide_implication(inquiry))


def _loaded(
    axioms: AxiomLike | Iterable[AxiomLike], bounds: Bounds, timeout: float | None
) -> list[Confined]:
    listed = axioms if isinstance(axioms, Iterable) and not isinstance(axioms, str) else [axioms]
    with loading_within(timeout):
        loaded = dict.fromkeys(map(load_axiom, listed))
    return [confine(within(axiom, bounds.domain)) for axiom in loaded]
