"""One attempt to find a conflict, with a fixed size and a fixed effort."""

import gc
from collections.abc import Sequence
from typing import Literal, NamedTuple

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock, TimeUp
from axiomatics.supervision import channel
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.budget import GiveUp
from axiomatics.theory.confined import confine
from axiomatics.theory.conflict import Conflict, minimal_conflict
from axiomatics.theory.guided.graph import ConflictFound
from axiomatics.theory.guided.sampling import seem_to_ignore_names
from axiomatics.theory.guided.search import GuidedSearch
from axiomatics.theory.guided.space import LENGTHS_IN_WORDS, Lengths, SearchSpace
from axiomatics.theory.rule_space import RuleSpace


class Attempt(NamedTuple):
    """One search within some bounds.

    `climb` takes all elections of one voter, of two, and so on, as far as its effort goes. `dive`
    allows all voters at once. `list` encodes every election, with no heuristic and no effort limit.
    """

    method: Literal["climb", "dive", "list"]
    bounds: Bounds
    effort: int = 0
    lengths: Lengths = "all"

    def __str__(self) -> str:
        limit = LENGTHS_IN_WORDS.get(self.lengths)
        return f"{self.bounds}, ballots that {limit}" if limit else str(self.bounds)


class AttemptResult(NamedTuple):
    """What an attempt has covered, and the conflict if it found one."""

    attempt: Attempt
    conflict: Conflict | None = None
    finished: int = 0
    """All elections of up to so many voters were searched."""
    elections: int = 0
    """How many it met, not counting renamings."""

    @property
    def is_exhaustive(self) -> bool:
        return self.finished == self.attempt.bounds.max_voters


def run_attempt(attempt: Attempt, axioms: Sequence[Axiom], clock: Clock) -> AttemptResult:
    """Run one attempt. A conflict that it returns was confirmed without the search's caches."""
    channel.announce(str(attempt))
    axioms, bounds = [*map(confine, axioms)], attempt.bounds
    # The graph has millions of objects and frees none, so collecting garbage would only cost time.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        if attempt.method == "list":
            return _list(attempt, axioms, clock)
        symmetric = seem_to_ignore_names(axioms, bounds, clock)
        return (symmetric and _search(attempt, axioms, clock, symmetric=True)) or (
            _search(attempt, axioms, clock, symmetric=False) or AttemptResult(attempt)
        )
    except (TimeUp, GiveUp):
        return AttemptResult(attempt)
    finally:
        if was_collecting:
            gc.enable()


def _list(attempt: Attempt, axioms: Sequence[Axiom], clock: Clock) -> AttemptResult:
    space = RuleSpace(attempt.bounds, lambda *_: frozenset(), clock)
    if space.require_everywhere(axioms):
        return AttemptResult(attempt, finished=attempt.bounds.max_voters)
    return AttemptResult(attempt, minimal_conflict(axioms, space.conflict(), attempt.bounds, clock))


def _search(
    attempt: Attempt, axioms: Sequence[Axiom], clock: Clock, *, symmetric: bool
) -> AttemptResult | None:
    """Return None if the search claims a conflict that the axioms do not have."""
    method, bounds, effort, lengths = attempt
    space = SearchSpace(bounds, lengths=lengths, symmetric=symmetric)
    search = GuidedSearch(axioms, space, clock, backward=method == "dive")
    found = AttemptResult(attempt)
    try:
        for voters in range(1 if method == "climb" else bounds.max_voters, bounds.max_voters + 1):
            is_finished = search.explore(voters, effort - search.effort)
            found = AttemptResult(
                attempt, None, voters if is_finished else found.finished, len(search.graph.nodes)
            )
            channel.report(found)
            if not is_finished:
                break
    except ConflictFound as contradiction:
        elections = search.graph.elections_behind(*contradiction.args)
        conflict = minimal_conflict(axioms, elections, bounds, clock)
        return conflict and found._replace(conflict=conflict)
    except (TimeUp, GiveUp):
        return found._replace(elections=len(search.graph.nodes))
    return found
