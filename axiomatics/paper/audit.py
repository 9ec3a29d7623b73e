"""Every claim of the paper against what we compute."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple, get_args

from axiomatics.errors import keeping, unknown_name
from axiomatics.paper.appendices import APPENDICES
from axiomatics.paper.claim import Assessment, Claim, Status
from axiomatics.paper.examples import EXAMPLES
from axiomatics.paper.main_text import MAIN_TEXT
from axiomatics.paper.nearest import NEAREST
from axiomatics.paper.solver import Solver
from axiomatics.paper.survey import SURVEY

CLAIMS = (*MAIN_TEXT, *SURVEY, *APPENDICES, *EXAMPLES, *NEAREST)


class Entry(NamedTuple):
    claim: Claim
    assessment: Assessment


@dataclass(frozen=True)
class Audit:
    entries: tuple[Entry, ...]
    max_parties: int

    @property
    def of_paper(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.claim.kind != "variant"]

    @property
    def variants(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.claim.kind == "variant"]

    def with_status(self, status: Status) -> list[Entry]:
        """Variants are not the paper's, so they count neither for it nor against it."""
        return [entry for entry in self.of_paper if entry.assessment.status == status]

    @property
    def totals(self) -> dict[Status, int]:
        counted = Counter(entry.assessment.status for entry in self.of_paper)
        return {status: counted[status] for status in get_args(Status)}


def select_claims(patterns: Iterable[str] = ()) -> list[Claim]:
    """The claims that match any pattern, or all of them if there is none.

    A pattern is an id, some consecutive parts of one (`stv+`, `clones`), or has wildcards.
    """
    chosen: set[str] = set()
    for pattern in patterns:
        wanted = f"*/{pattern.strip().casefold()}/*"
        matching = {claim.id for claim in CLAIMS if fnmatchcase(f"/{claim.id}/", wanted)}
        if not matching:
            raise unknown_name("claim", pattern, _names())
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
    solver = Solver(max_parties, timeout)
    entries: list[Entry] = []

    def so_far() -> Audit:
        unchecked = Assessment("undecided", "The audit was interrupted.")
        rest = (Entry(claim, unchecked) for claim in claims[len(entries) :])
        return Audit((*entries, *rest), max_parties)

    with keeping(lambda: so_far() if entries else None):
        for claim in claims:
            progress(len(entries), claim.id)
            entries.append(Entry(claim, claim.check.assess(solver)))
    return Audit(tuple(entries), max_parties)


def _names() -> list[str]:
    groups = (claim.id.partition("/")[0] for claim in CLAIMS)
    return [*dict.fromkeys(groups), *(claim.id for claim in CLAIMS)]
