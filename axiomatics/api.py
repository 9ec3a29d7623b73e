"""The public functions that give many results: `table`, `check`, `check_election`, `replay`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.definition import Axiom
from axiomatics.clock import DefaultSeconds
from axiomatics.engines.asking import GivenAxiom, GivenRule, Named, Options, ask, with_limits_for
from axiomatics.engines.result import ONE_ELECTION, Result
from axiomatics.engines.saved import REPLAY_SECONDS, StaleWitnessError, replays
from axiomatics.engines.stopping import broken
from axiomatics.errors import InputError, PluginError, partial_result
from axiomatics.files import read_json
from axiomatics.model import Election, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.model.voting_methods import MethodRule
from axiomatics.paper import table as paper
from axiomatics.plugins import loading_within, without_repeated_names
from axiomatics.rules import load_rule
from axiomatics.runs.groups import AXIOM_GROUPS, RULE_GROUPS, Groups, expanded
from axiomatics.runs.schedule import Progress, answer_all
from axiomatics.runs.table import Table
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
    """Check each rule against each axiom. By default, compute the paper's Table 1.

    Args:
        rules: One or several names, references like `file.py:function` or functions, or `"all"`.
        axioms: The same for axioms, which also have the groups `"paper"` and `"literature"`.
        jobs: The number of local processes. By default there is one for each core.
        scheduler: The address of a Dask cluster to run on instead.
        resume: A folder in which finished cells are kept, and reused by a later run.
        progress: Called with the number of finished cells and the name of the current task.
        **options: The options of `search`, which apply to each cell.

    Returns:
        A result for each rule and axiom.

    Raises:
        InputError: An argument is invalid, or a rule or an axiom is broken.
    """
    with loading_within(options.get("timeout")):
        columns, rows = load_rules(rules), load_axioms(axioms)
    # All cells of a table have the same limits.
    options = with_limits_for([rule.function for rule in columns], options)
    questions = [ask(rule, axiom, **options) for axiom in rows for rule in columns]
    folder = None if resume is None else Path(resume)
    results, faults = answer_all(
        questions, jobs=jobs, scheduler=scheduler, resume=folder, progress=progress
    )
    return _table(results, faults)


def _table(results: Sequence[Result], faults: Sequence[PluginError]) -> Table:
    """Return the results as a table, or raise the first fault with that table attached to it."""
    computed = Table(tuple(results))
    with partial_result(
        lambda: computed if any(r.verdict != "undecided" for r in results) else None
    ):
        if faults:
            raise faults[0]
    return computed


def check(
    rule: GivenRule, axioms: GivenAxiom | Iterable[GivenAxiom] = "all", **options: Any
) -> Table:
    """Check one rule against many axioms, by default all. The rest is as for `table`."""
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
    """Test a rule against the axioms on one given election.

    Args:
        rule: A name, a reference like `file.py:function`, or a function.
        profile: The election's ballots.
        threshold: A number of votes, or a percentage such as `"5%"`.
        axioms: As for `table`.
        max_ranks: The most parties that a ballot of this election may rank, if it has a limit.
        timeout: The seconds after which an axiom is undecided. The default is 10.
        progress: As for `table`.

    Returns:
        A result for each axiom, which is about this election only.

    Raises:
        InputError: An argument is invalid, or the rule or an axiom is broken.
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
    is_full = isinstance(named.function, MethodRule) and not named.function.takes_truncated
    limits: Options = {"max_ranks": max_ranks, "full_rankings": is_full, "single_winner": False}
    with Pool() as pool:
        for axiom in rows:
            progress(len(results), axiom.name)
            question = ask(named, axiom, **limits | {"timeout": timeout})
            try:
                results.append(on_election(question, election, pool))
            except PluginError as error:
                faults.append(error)
                results.append(replace(broken(question, error), engine=ONE_ELECTION))
    if isinstance(method := named.function, MethodRule):
        results = [replace(each, notes=(*each.notes, method.conventions)) for each in results]
    return _table(results, faults)


def replay(
    file: str | PathLike[str], *, rule: GivenRule | None = None, axiom: GivenAxiom | None = None
) -> list[Result]:
    """Load the results saved in a file, and check each witness again.

    Args:
        file: JSON that `--save` or `--json` wrote. The code that it names is run.
        rule: A rule to use in place of the one that the file names.
        axiom: An axiom to use in place of the one that the file names.

    Returns:
        The results, in the order of the file.

    Raises:
        StaleWitnessError: A witness is no longer a counterexample.
        InputError: The file cannot be read, or its rule or axiom cannot be loaded.
    """
    named, wanted = load_rules([rule])[0] if rule else None, load_axiom(axiom) if axiom else None
    results = []
    path, seconds = Path(file), DefaultSeconds(REPLAY_SECONDS)
    for _, result in replays(path, read_json(path), named, wanted, seconds):
        if isinstance(result, StaleWitnessError):
            raise result
        results.append(result)
    return results


def load_rules(given: GivenRule | Iterable[GivenRule]) -> list[NamedRule]:
    return _load_each(given, _load_rule_or_table, RULE_GROUPS, "rule")


def load_axioms(given: GivenAxiom | Iterable[GivenAxiom]) -> list[Axiom]:
    return _load_each(given, load_axiom, AXIOM_GROUPS, "axiom")


def _load_rule_or_table(rule: GivenRule) -> NamedRule:
    if isinstance(rule, str) and rule.endswith(".json"):
        from axiomatics.theory.table_rule import load_table_rule

        return NamedRule(rule, load_table_rule(rule))
    return load_rule(rule)


def _load_each(given: Any, load: Callable[[Any], Named], groups: Groups, kind: str) -> list[Named]:
    """Load the rules or axioms without repeats, and number any that would share a name."""
    loaded: list[Named] = []
    for each in map(load, without_repeated_names(expanded(given, groups))):
        if each not in loaded:
            taken = any(other.name == each.name for other in loaded)
            loaded.append(replace(each, name=f"{each.name} ({len(loaded) + 1})") if taken else each)
    if not loaded:
        raise InputError(f"give at least one {kind}")
    return loaded
