"""`table`, `check` and `replay`, from Python."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, Unpack

from axiomatics.axioms.catalogue import GROUPS, axiom_names, load_axiom
from axiomatics.checking.definition import Axiom
from axiomatics.engines.asking import GivenAxiom, GivenRule, Options, ask
from axiomatics.engines.result import Result
from axiomatics.engines.saved import documents_in, read_result
from axiomatics.errors import InputError
from axiomatics.model import Election, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.paper import table as paper
from axiomatics.paper.cells import Table
from axiomatics.rules import load_rule, rule_names
from axiomatics.runs.schedule import Progress, answer_all

Named = TypeVar("Named", NamedRule, Axiom)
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
    chosen = load_rules(rules)
    questions = [ask(rule, axiom, **options) for axiom in load_axioms(axioms) for rule in chosen]
    folder = None if resume is None else Path(resume)
    results = answer_all(
        questions, jobs=jobs, scheduler=scheduler, resume=folder, progress=progress
    )
    return Table(tuple(results))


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
    (named,), results = load_rules([rule]), []
    for done, axiom in enumerate(load_axioms(axioms)):
        progress(done, axiom.name)
        results.append(
            on_election(ask(named, axiom, max_ranks=max_ranks, timeout=timeout), election)
        )
    return Table(tuple(results))


def replay(
    file: str | PathLike[str], *, rule: GivenRule | None = None, axiom: GivenAxiom | None = None
) -> list[Result]:
    """The results saved in a file, each witness run again through its rule and its axiom.

    `rule` and `axiom` stand in for those that the file names. A witness that is none any more
    raises `StaleWitnessError`.
    """
    stand_ins = rule and load_rules([rule])[0], axiom and load_axiom(axiom)
    return [read_result(*each, *stand_ins) for each in documents_in(Path(file))]  # type: ignore[arg-type]


def load_rules(given: GivenRule | Iterable[GivenRule]) -> list[NamedRule]:
    return _load_each(given, _load_rule_or_table, {"all": rule_names})


def load_axioms(given: GivenAxiom | Iterable[GivenAxiom]) -> list[Axiom]:
    groups = {group: names.keys for group, names in GROUPS.items()}
    return _load_each(given, load_axiom, {"all": axiom_names, **groups})


def _load_rule_or_table(rule: GivenRule) -> NamedRule:
    if isinstance(rule, str) and rule.endswith(".json"):
        from axiomatics.theory.table_rule import load_table_rule

        return NamedRule(rule, load_table_rule(rule))
    return load_rule(rule)


def _load_each(
    given: Any, load: Callable[[Any], Named], groups: Mapping[str, Callable[[], Iterable[str]]]
) -> list[Named]:
    """Each one once, and under a name of its own."""
    loaded: list[Named] = []
    for entry in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        group = groups.get(entry.strip().casefold()) if isinstance(entry, str) else None
        for each in map(load, group() if group else [entry]):
            if each not in loaded:
                taken = any(other.name == each.name for other in loaded)
                loaded.append(
                    replace(each, name=f"{each.name} ({len(loaded) + 1})") if taken else each
                )
    if not loaded:
        raise InputError("a table needs at least one rule and one axiom")
    return loaded
