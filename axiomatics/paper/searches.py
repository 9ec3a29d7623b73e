"""Running the searches of an audit."""

from dataclasses import asdict, dataclass, field
from functools import cached_property, partial

from axiomatics.clock import require_timeout
from axiomatics.engines.asking import GivenAxiom, GivenRule, search
from axiomatics.engines.result import Result
from axiomatics.model.domain import Domain
from axiomatics.paper.counterexamples import EVERY_BALLOT
from axiomatics.paper.implications import check_implications
from axiomatics.theory.answer import Answer

_USUAL_PARTIES = 4
"""A search without a bound covers so many parties, and then tries a proof for any number."""
PARTIES_FOR_ALL_RULES = 3
"""With more parties, questions about all rules at once need too much memory."""


@dataclass
class Searches:
    """The limits of one audit, and a cache so that claims which need the same search share it."""

    max_parties: int
    timeout: float | None
    """The seconds that each search may take."""
    _results: dict[object, Result] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_timeout(self.timeout)

    def search(
        self,
        rule: GivenRule,
        axiom: GivenAxiom,
        domain: Domain = EVERY_BALLOT,
        *,
        parties: int | None = None,
        tie_proof: bool = False,
    ) -> Result:
        parties = min(parties or self.max_parties, self.max_parties)
        key = rule, axiom, domain, parties, tie_proof
        if key not in self._results:
            ask = partial(
                search,
                rule,
                axiom,
                max_parties=None if parties == _USUAL_PARTIES else parties,
                tie_proof=tie_proof,
                timeout=self.timeout,
                **asdict(domain),
            )
            # z3 alone is quicker than `auto`, which searches at random first if it has a time-out.
            result = ask(engine="z3")
            if result.stopped == "untraceable":
                result = ask(engine="auto")
            if result.stopped == "interrupted":
                # Ctrl-C is meant for the whole audit, not for one of its many searches.
                raise KeyboardInterrupt
            self._results[key] = result
        return self._results[key]

    @cached_property
    def implications(self) -> dict[tuple[str, str], Answer]:
        parties = min(self.max_parties, PARTIES_FOR_ALL_RULES)
        return check_implications(max_parties=parties, timeout=self.timeout)
