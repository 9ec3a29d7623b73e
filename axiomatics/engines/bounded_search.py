"""The default search for a method of pref_voting, which neither prover can follow."""

from functools import lru_cache
from math import comb

from axiomatics.engines.enumeration import enumerate_all
from axiomatics.engines.record import SearchRecord

MOST_PROFILES, MOST_VOTERS = 10_000, 12
"""These limit the elections that are tried for each number of parties."""
RANDOM_PROFILES = 1_000
_USUAL_PARTIES = 3


def search_small_elections(record: SearchRecord) -> None:
    """Try all small elections, fewer parties first, and then random ones that are larger."""
    asked, sizes = record.question, record.question.domain.party_counts(record.question.parties)
    record.examiner.rule = lru_cache(2**15)(asked.rule)
    for parties in sizes:
        kinds = asked.domain.ballot_types(parties) * asked.axiom.traits.elections
        most = max(n for n in range(MOST_VOTERS + 1) if comb(kinds + n, n) <= MOST_PROFILES)
        covered = record.scope
        enumerate_all(record, parties, most)
        if record.best:
            return
        # A scope has one bound on voters, so the few that many parties allow go into a note.
        if parties > max(_USUAL_PARTIES, sizes[0]):
            if not record.tie_dependent:
                record.notes.append(
                    f"Every election was also tried for {record.scope.within(asked.domain)}."
                )
            record.scope = covered
    from axiomatics.engines.random_search import random_search

    random_search(record, RANDOM_PROFILES)
    if not record.best:
        record.notes.append("For a verdict within bounds of your choice, give --max-voters.")
