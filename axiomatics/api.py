"""`table`, `check` and `replay`, from Python."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.definition import Axiom
from axiomatics.engines.asking import GivenAxiom, GivenRule, Named, Options, ask
from axiomatics.engines.result import ONE_ELECTION, Result
from axiomatics.engines.saved import REPLAY_SECONDS, StaleWitnessError, replays
from axiomatics.engines.stopping import broken
from axiomatics.errors import InputError, PluginError, keeping
from axiomatics.model import Election, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.paper import table as paper
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.runs.groups import AXIOM_GROUPS, RULE_GROUPS, Groups, expanded
from axiomatics.runs.schedule import Progress, answer_all
from axiomatics.runs.table import Table
from axiomatics.supervision.clock import DefaultSeconds
from axiomatics.supervision.pool import Pool

Folder = str | PathLike[str]


def table(
    rules: GivenRule | Iterable[GivenRule] = paper.RULES,
    axioms: GivenAxiom | Iterable[GivenAxiom] = paper.AXIOMS,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: Folder | None = None,
    progress: Progress = lambda done, doing: None,
    **options: Unpack[Options],
) -> Table:
    """Each rule against each axiom; by default the paper's Table 1. `"all"` names them all.

    `"paper"` and `"literature"` name the two groups of axioms.

    The cells run on `jobs` local processes, or on the Dask cluster at `scheduler`. What is settled
    is kept in the folder `resume`. The other options are those of `search`.
    """
    with loading_within(options.get("timeout")):
        columns, rows = load_rules(rules), load_axioms(axioms)
    questions = [ask(rule, axiom, **options) for axiom in rows for rule in columns]
    folder = None if resume is None else Path(resume)
    results, faults = answer_all(
        questions, jobs=jobs, scheduler=scheduler, resume=folder, progress=progress
    )
    return _table(results, faults)


def _table(results: Sequence[Result], faults: Sequence[PluginError]) -> Table:
    """A broken rule or axiom is an error, which brings along what the other cells have found."""
    computed = Table(tuple(results))
    with keeping(lambda: computed if any(r.verdict != "undecided" for r in results) else None):
        if faults:
            raise faults[0]
    return computed


def check(
    rule: GivenRule, axioms: GivenAxiom | Iterable[GivenAxiom] = "all", **options: Any
) -> Table:
    """One rule against every axiom. The options are those of `table`."""
    return table([rule], axioms, **options)


def check_election(
    rule: GivenRule,
    profile: Profile,
    threshold: str | Votes,
    axioms: GivenAxiom | Iterable[GivenAxiom] = "all",
    *,
    max_ranks: int | None = None,
    timeout: float | None = None,
    progress: Progress = lambda done, doing: None,
) -> Table:
    """Test the axioms on this one election. `max_ranks` is its limit on ballots, if it has one.

    An axiom that takes more than `timeout` seconds, 10 by default, is undecided.
    """
    from axiomatics.elections.threshold import parse_threshold
    from axiomatics.engines.one_election import on_election
    from axiomatics.model.arrays.profile import ArrayProfile

    if not isinstance(profile, Profile):
        raise InputError(f"expected a profile, not {type(profile).__name__}")
    election = Election(ArrayProfile.of(profile), parse_threshold(threshold).votes(profile))
    with loading_within(timeout):
        (named,), rows = load_rules([rule]), load_axioms(axioms)
    results: list[Result] = []
    faults: list[PluginError] = []
    with Pool() as pool:
        for axiom in rows:
            progress(len(results), axiom.name)
            question = ask(named, axiom, max_ranks=max_ranks, timeout=timeout)
            try:
                results.append(on_election(question, election, pool))
            except PluginError as error:
                faults.append(error)
                results.append(replace(broken(question, error), engine=ONE_ELECTION))
    return _table(results, faults)


def replay(
    file: str | PathLike[str], *, rule: GivenRule | None = None, axiom: GivenAxiom | None = None
) -> list[Result]:
    """The results saved in a file, each witness run again through its rule and its axiom.

    `rule` and `axiom` stand in for those that the file names. A witness that is none any more
    raises `StaleWitnessError`.
    """
    named, wanted = load_rules([rule])[0] if rule else None, load_axiom(axiom) if axiom else None
    results = []
    for _, result in replays(Path(file), named, wanted, DefaultSeconds(REPLAY_SECONDS)):
        if isinstance(result, StaleWitnessError):
            raise result
        results.append(result)
    return results


def load_rules(given: GivenRule | Iterable[GivenRule]) -> list[NamedRule]:
    return _load_each(given, _load_rule_or_table, RULE_GROUPS)


def load_axioms(given: GivenAxiom | Iterable[GivenAxiom]) -> list[Axiom]:
    return _load_each(given, load_axiom, AXIOM_GROUPS)


def _load_rule_or_table(rule: GivenRule) -> NamedRule:
    if isinstance(rule, str) and rule.endswith(".json"):
        from axiomatics.theory.table_rule import load_table_rule

        return NamedRule(rule, load_table_rule(rule))
    return load_rule(rule)


def _load_each(given: Any, load: Callable[[Any], Named], groups: Groups) -> list[Named]:
    """Each one once, and under a name of its own."""
    loaded: list[Named] = []
    for each in map(load, expanded(given, groups)):
        if each not in loaded:
            taken = any(other.name == each.name for other in loaded)
            loaded.append(replace(each, name=f"{each.name} ({len(loaded) + 1})") if taken else each)
    if not loaded:
        raise InputError("a table needs at least one rule and one axiom")
    return loaded
