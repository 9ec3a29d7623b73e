"""`design`: a rule that has some axioms, or a proof that there is none."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

from axiomatics.api import load_axioms
from axiomatics.clock import Clock, DefaultSeconds, TimeUp, require_timeout
from axiomatics.display import show
from axiomatics.engines.asking import GivenAxiom
from axiomatics.engines.result import Result
from axiomatics.errors import partial_result
from axiomatics.plugins import loading_within
from axiomatics.runs.pools import require_valid_jobs
from axiomatics.synthesis.candidates import WrittenRule, candidates
from axiomatics.synthesis.conflict_search import BOUNDS, LONG_ATTEMPTS, SHORT_ATTEMPTS, searchable
from axiomatics.synthesis.rule_search import CheckedRule, RuleSearch
from axiomatics.synthesis.workers import Workers
from axiomatics.theory.confined import confine
from axiomatics.theory.existence import search_for_conflict
from axiomatics.theory.guided.attempt import AttemptResult
from axiomatics.theory.inquiry import Inquiry, ignore
from axiomatics.theory.proof import Proof

DEFAULT_TIMEOUT = DefaultSeconds(600)
_SHARE_FOR_RULES = 0.8
"""The search for a rule ends after this share of the time, to leave some for an impossibility."""
_SHARE_OF_ONE_PROOF = 0.4
_NOBODY_NOTE = (
    "This rule always selects nobody, which is an easy way to have these axioms. "
    "Add weak-efficiency to ask for a rule that selects a party whenever it can."
)


@dataclass(frozen=True, repr=False)
class Design:
    """The answer of `design`, with its evidence.

    Attributes:
        verdict: `"found"`, `"impossible"` or `"open"`.
        axioms: The names of the axioms that were asked for.
        rule: If found, the rule, with its `name` and its `source`.
        cells: If found, the result for each axiom, which has the scope of its proof.
        proof: If impossible, the proof.
        nearest: If open, the rules that came nearest, each with its results for what it misses.
        notes: Sentences on what was searched, and on whatever limits the verdict.
    """

    verdict: Literal["found", "impossible", "open"]
    axioms: tuple[str, ...]
    rule: WrittenRule | None = None
    cells: tuple[Result, ...] = ()
    proof: Proof | None = None
    nearest: tuple[CheckedRule, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def axioms_used(self) -> tuple[str, ...] | None:
        """The axioms that the proof of impossibility needs, or None if there is no such proof."""
        return self.proof.used_among(self.axioms) if self.proof else None

    def to_json(self) -> dict[str, Any]:
        """Return what `design --json` prints."""
        return show(self, "json")

    def to_latex(self) -> str:
        """Return what `--format latex` prints. Its first lines name the packages that it needs."""
        return show(self, "latex")

    def __str__(self) -> str:
        return show(self, "text")

    def __repr__(self) -> str:
        return f"<{show(self, 'headline')}>"

    def _repr_html_(self) -> str:
        return show(self, "html")


def design(
    axioms: GivenAxiom | Iterable[GivenAxiom],
    *,
    timeout: float | None = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    progress: Callable[[str], object] = ignore,
) -> Design:
    """Find a short rule that has all these axioms, or prove that no rule has them.

    Args:
        axioms: Names, `file.py:function` references or functions.
        timeout: Seconds for the whole question, or None for no limit.
        jobs: The number of local processes. By default there is one for each core.
        progress: It is called with a few words on each task that starts.

    Returns:
        `found` with a rule, `impossible` with a proof, or `open`.

    Raises:
        InputError: A name or an option is invalid, or an axiom is broken.
    """
    require_timeout(timeout)
    require_valid_jobs(jobs)
    clock = Clock(timeout)
    with loading_within(timeout):
        loaded = load_axioms(axioms)
    names = tuple(axiom.name for axiom in loaded)
    workers = Workers(loaded, Clock(timeout and timeout * _SHARE_FOR_RULES), progress, jobs)
    rules = RuleSearch(workers, timeout and timeout * _SHARE_OF_ONE_PROOF)
    try:
        rules.search(fewest=len(loaded))
        searched = f"None of our {len(candidates()):,} candidate rules is proved to have them."
    except TimeUp:
        searched = "The time for the search among the candidate rules ran out."
    for rule, cells, selects_nobody, _ in rules.rules():
        if len(cells) == len(loaded):
            return Design("found", names, rule, cells, notes=(_NOBODY_NOTE,) * selects_nobody)
    inquiry = Inquiry([*map(confine, searchable(loaded))], BOUNDS, clock, progress=progress)
    answer = Design("open", names, nearest=tuple(rules.undecided()), notes=(searched,))
    rules.workers = replace(workers, clock=clock)
    results: list[AttemptResult] = []
    with partial_result(lambda: replace(answer, notes=(*answer.notes, "The search was stopped."))):
        # The nearest rules are sought before the long attempts, which may use up the time.
        for attempts in SHORT_ATTEMPTS, LONG_ATTEMPTS:
            conflict = search_for_conflict(inquiry, attempts, jobs, results)
            if conflict.proof:
                return Design("impossible", names, proof=conflict.proof)
            notes = [searched, f"No impossibility is proved: {conflict.summary}", *conflict.notes]
            if len(inquiry.axioms) < len(loaded):
                notes += ["That search left out clones-all-universes, which needs tie-breaks."]
            answer = replace(answer, notes=tuple(notes))
            with suppress(TimeUp):
                answer = replace(answer, nearest=answer.nearest or tuple(rules.nearest()))
    return answer
