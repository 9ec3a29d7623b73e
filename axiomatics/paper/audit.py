"""The audit: it checks the claims of the paper, and collects the results."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple, get_args

from axiomatics.errors import partial_result, unknown_name
from axiomatics.paper.appendices import APPENDICES
from axiomatics.paper.claim import Assessment, Claim, Status
from axiomatics.paper.examples import EXAMPLES
from axiomatics.paper.main_text import MAIN_TEXT
from axiomatics.paper.nearest import NEAREST
from axiomatics.paper.searches import Searches
from axiomatics.paper.survey import SURVEY

CLAIMS = (*MAIN_TEXT, *SURVEY, *APPENDICES, *EXAMPLES, *NEAREST)


class AuditEntry(NamedTuple):
    claim: Claim
    assessment: Assessment


@dataclass(frozen=True)
class Audit:
    entries: tuple[AuditEntry, ...]
    max_parties: int

    @property
    def of_paper(self) -> list[AuditEntry]:
        return [entry for entry in self.entries if entry.claim.kind != "variant"]

    @property
    def variants(self) -> list[AuditEntry]:
        return [entry for entry in self.entries if entry.claim.kind == "variant"]

    def with_status(self, status: Status) -> list[AuditEntry]:
        """Return the paper's claims that have this status. Our own variants are left out."""
        return [entry for entry in self.of_paper if entry.assessment.status == status]

    @property
    def totals(self) -> dict[Status, int]:
        return {status: len(self.with_status(status)) for status in get_args(Status)}


def select_claims(patterns: Iterable[str] = ()) -> list[Claim]:
    """Return the claims that match any of the patterns, or all claims if none is given.

    A pattern is an id, some consecutive parts of one (`stv+`, `clones`), or has wildcards.
    """
    chosen: set[str] = set()
    for pattern in patterns:
        wanted = f"*/{pattern.strip().casefold()}/*"
        matching = {claim.id for claim in CLAIMS if fnmatchcase(f"/{claim.id}/", wanted)}
        if not matching:
            groups = [claim.id.partition("/")[0] for claim in CLAIMS]
            raise unknown_name("claim", pattern, [*groups, *(claim.id for claim in CLAIMS)])
        chosen |= matching
    return [claim for claim in CLAIMS if claim.id in chosen or not chosen]


def audit(
    claims: Sequence[Claim] = CLAIMS,
    *,
    max_parties: int = 4,
    timeout: float | None = None,
    progress: Callable[[int, str], object] = lambda done, doing: None,
) -> Audit:
    """Check each claim. `timeout` is in seconds, for each search."""
    searches = Searches(max_parties, timeout)
    entries: list[AuditEntry] = []

    def so_far() -> Audit:
        unchecked = Assessment("undecided", "The audit was interrupted.")
        rest = (AuditEntry(claim, unchecked) for claim in claims[len(entries) :])
        return Audit((*entries, *rest), max_parties)

    with partial_result(lambda: so_far() if entries else None):
        for claim in claims:
            progress(len(entries), claim.id)
            entries.append(AuditEntry(claim, claim.check(searches)))
    return Audit(tuple(entries), max_parties)
