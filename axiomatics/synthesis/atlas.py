"""`atlas`: for every subset of some axioms, a rule, a proof that there is none, or neither."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from axiomatics.api import load_axioms
from axiomatics.clock import Clock, DefaultSeconds, TimeUp, require_timeout
from axiomatics.display import show
from axiomatics.engines.asking import GivenAxiom
from axiomatics.errors import InputError, partial_result, unknown_name
from axiomatics.files import write_file
from axiomatics.model.ballot import subsets
from axiomatics.model.notation import and_list
from axiomatics.plugins import canonical, loading_within
from axiomatics.runs.groups import as_list
from axiomatics.runs.schedule import require_folder
from axiomatics.synthesis.conflict_search import LONG_ATTEMPTS, SHORT_ATTEMPTS, ConflictSearch
from axiomatics.synthesis.lattice import AxiomSet, weakest
from axiomatics.synthesis.rule_search import CheckedRule, RuleSearch
from axiomatics.synthesis.workers import Workers
from axiomatics.theory.inquiry import ignore
from axiomatics.theory.proof import Proof
from axiomatics.theory.saved import save_proof

AXIOMS = (
    "weak-efficiency",
    "unrepresented-voters",
    "set-maximality",
    "direct-winners",
    "solid-coalitions",
    "threshold-monotonicity",
    "losing-parties",
    "clones",
    "monotonicity",
    "participation",
)
MOST_AXIOMS = 12
DEFAULT_TIMEOUT = DefaultSeconds(7_200)
_SHARE_OF_ONE_PROOF = 1 / 12


@dataclass(frozen=True, repr=False)
class Atlas:
    """What is known of every subset of some axioms.

    Attributes:
        axioms: The names of the axioms.
        conflicts: A proof for each set that no rule has, and that contains no other such set found.
        rules: A rule for each maximal set that was found to have one, with a result for each axiom.
        notes: Sentences on whatever cut the search short.
    """

    axioms: tuple[str, ...]
    conflicts: Mapping[AxiomSet, Proof]
    rules: tuple[CheckedRule, ...]
    notes: tuple[str, ...] = ()

    def verdict(self, axioms: str | Iterable[str]) -> Literal["found", "impossible", "open"]:
        """Return the verdict on a subset of the axioms."""
        names = [name if name in self.axioms else canonical(name) for name in as_list(axioms)]
        for name in names:
            if name not in self.axioms:
                raise unknown_name("axiom", name, self.axioms)
        if any(conflict.issubset(names) for conflict in self.conflicts):
            return "impossible"
        # Every rule has the empty set of axioms.
        kept = [(), *(rule.axioms for rule in self.rules)]
        return "found" if any(map(set(names).issubset, kept)) else "open"

    @cached_property
    def verdicts(self) -> dict[AxiomSet, str]:
        """The verdict on each subset, the smaller ones first."""
        return {frozenset(each): self.verdict(each) for each in subsets(self.axioms)}

    @property
    def open(self) -> list[AxiomSet]:
        """The subsets that have neither a rule nor a proof of impossibility."""
        return [each for each, verdict in self.verdicts.items() if verdict == "open"]

    @property
    def smallest_open(self) -> list[AxiomSet]:
        return [each for each in self.open if self.is_minimal(each)]

    def is_minimal(self, names: AxiomSet) -> bool:
        """Return whether we have a rule for each proper subset of these axioms."""
        return all(self.verdicts[names - {name}] == "found" for name in names)

    @property
    def contradictions(self) -> list[tuple[AxiomSet, CheckedRule]]:
        """Each conflict that lies inside a set with a rule, and that rule. There should be none."""
        return [(c, rule) for c in self.conflicts for rule in self.rules if c.issubset(rule.axioms)]

    def ordered(self, names: Iterable[str]) -> list[str]:
        return sorted(names, key=self.axioms.index)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write each proof into the folder as JSON, for `replay`, and each new rule as Python."""
        for names, proof in self.conflicts.items():
            save_proof(Path(folder), self.ordered(names), proof)
        for checked in self.rules:
            if not checked.is_built_in:
                write_file(Path(folder, f"{checked.rule.name}.py"), checked.rule.source)

    def to_json(self) -> dict[str, Any]:
        """Return what `atlas --json` prints."""
        return show(self, "json")

    def plot(self) -> Any:
        """Draw the rules, the smallest open sets and the conflicts as a matplotlib figure."""
        return show(self, "figure")

    def to_latex(self) -> str:
        """Return what `--format latex` prints. Its first lines name the packages that it needs."""
        return show(self, "latex")

    def __str__(self) -> str:
        return show(self, "text")

    def __repr__(self) -> str:
        return f"<{show(self, 'headline')}>"

    def _repr_html_(self) -> str:
        return show(self, "html")


def atlas(
    axioms: GivenAxiom | Iterable[GivenAxiom] = AXIOMS,
    *,
    timeout: float | None = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: str | PathLike[str] | None = None,
    progress: Callable[[str], object] = ignore,
) -> Atlas:
    """Find out for all subsets of the axioms at once whether a rule has them.

    Args:
        axioms: Up to 12 names, `file.py:function` references or functions. The default is ten.
        timeout: Seconds for the whole question, or None. What is not settled by then stays open.
        jobs: The number of local processes. By default there is one for each core.
        scheduler: The address of a Dask cluster to run on instead.
        resume: A folder in which finished searches are kept, and reused by a later run.
        progress: It is called with a few words on each task that starts.

    Returns:
        The conflicts, the rules, and the verdict on each subset.

    Raises:
        InputError: A name or an option is invalid, or an axiom is broken.
    """
    require_timeout(timeout)
    clock, folder = Clock(timeout), None if resume is None else Path(resume)
    require_folder(folder)
    with loading_within(timeout):
        loaded = load_axioms(axioms)
    if len(loaded) > MOST_AXIOMS:
        raise InputError(f"an atlas takes at most {MOST_AXIOMS} axioms, not {len(loaded)}")
    workers = Workers(loaded, clock, progress, jobs, scheduler, folder)
    rules = RuleSearch(workers, timeout and timeout * _SHARE_OF_ONE_PROOF)
    conflicts = ConflictSearch(workers, rules.proved_sets)

    def so_far(*notes: str) -> Atlas:
        names = tuple(axiom.name for axiom in loaded)
        order = {frozenset(each): place for place, each in enumerate(subsets(names))}
        proofs = dict(sorted(conflicts.proofs.items(), key=lambda item: order[item[0]]))
        if undecided := dict.fromkeys(name for each in rules.undecided() for name in each.axioms):
            notes += (f"For some rules, the prover came to no verdict on {and_list(undecided)}.",)
        return Atlas(names, proofs, tuple(rules.rules()), notes)

    stopped = "The search was stopped before its end."
    with partial_result(lambda: so_far(stopped) if conflicts.proofs or rules.rules() else None):
        try:
            for attempt in SHORT_ATTEMPTS:
                conflicts.search(attempt, conflicts.largest_open)
            rules.search(1, (e for p in conflicts.proofs.values() for e in p.elections.values()))
            # With fewer axioms, the same effort reaches larger elections.
            for attempt in SHORT_ATTEMPTS:
                conflicts.search(attempt, lambda: weakest(so_far().smallest_open))
            for attempt in LONG_ATTEMPTS:
                conflicts.search(attempt, conflicts.largest_open)
        except TimeUp:
            return so_far(f"The time ran out after {clock}.")
    return so_far()
