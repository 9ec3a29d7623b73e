"""Saving results as JSON files, and loading them. Loading a result replays its witness."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from fractions import Fraction
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import Any, get_args

from axiomatics.axioms.catalogue import load_axiom, within
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.checking.witness import Witness, witness_of
from axiomatics.display import printable
from axiomatics.engines.asking import Named
from axiomatics.engines.result import FORMAT, Confirmation, Result, Scope, Status, Stop, Verdict
from axiomatics.errors import InputError
from axiomatics.files import read_json, write_file
from axiomatics.model import Election, Party, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.plugins import canonical, is_reference, loading_within, source_of
from axiomatics.rules import load_rule
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise

REPLAY_SECONDS = 120
_SECONDS_FOR_AN_OLD_WITNESS = 10


class StaleWitnessError(Exception):
    """The saved election is no counterexample for the rule and the axiom as they are now."""


def as_text(document: object) -> str:
    """Return indented JSON, with each ballot and each list of names on one line."""
    if isinstance(document, dict) and ("verdict" in document or "ballots" in document):
        rows, ends = [f"{json.dumps(k)}: {as_text(v)}" for k, v in document.items()], "{}"
    elif isinstance(document, list) and any(isinstance(each, dict) for each in document):
        rows, ends = list(map(as_text, document)), "[]"
    else:
        return json.dumps(document, ensure_ascii=False)
    return ends[0] + "\n  " + ",\n".join(rows).replace("\n", "\n  ") + "\n" + ends[1]


def save_in(folder: Path, result: Result, rule: NamedRule, axiom: Axiom) -> Path:
    """Save the result in the folder, under the name of its cell, and return the path.

    A saved witness that is certified smallest stays, unless it is stale or the new one is better.
    """
    path = folder / f"{_cell_name(result)}.json"
    if result.witness and not result.minimal:
        with suppress(InputError, StaleWitnessError):
            saved = read_result(path, rule, axiom, _SECONDS_FOR_AN_OLD_WITNESS)
            if saved.minimal and saved.witness and saved.witness.size <= result.witness.size:
                return path
    write_file(path, as_text(result.to_json()) + "\n")
    return path


def _cell_name(result: Result) -> str:
    limits = result.to_json()["limits"]
    words = [
        name if value is True else f"{name}-{value}" for name, value in limits.items() if value
    ]
    return file_name([result.rule, result.axiom, *words])


def file_name(words: Iterable[str]) -> str:
    """Join the words into a name that is safe on any system, and that no other words share."""
    name = "--".join(words)
    safe = re.sub(r"[^a-z0-9+_-]", "_", name)[-100:]
    return name if safe == name else f"{safe}-{sha256(ascii(name).encode()).hexdigest()[:8]}"


def replays(
    path: Path, document: Any, rule: NamedRule | None, axiom: Axiom | None, seconds: float
) -> Iterator[tuple[str, Result | StaleWitnessError]]:
    """Yield each result in a file's document from `search`, `check` or `table`, by its place.

    Unless `rule` and `axiom` are given, this runs the code that the file names, which only a
    replay does.
    """
    named = announced_loader(path, seconds)
    places = {str(path): document}
    if isinstance(document, dict) and isinstance(cells := document.get("cells"), list):
        places = {f"{path}, cell {number}": cell for number, cell in enumerate(cells, 1)}

    def code(names: tuple[str, str]) -> tuple[NamedRule, Axiom]:
        return rule or named(names[0], load_rule), axiom or named(names[1], load_axiom)

    for place, each in places.items():
        try:
            yield place, _result(each, place, code, seconds)
        except StaleWitnessError as error:
            yield place, error


def announced_loader(path: Path, seconds: float) -> Callable[[str, Callable[[str], Named]], Named]:
    """Return a function that loads the code that this file names, and says so before it runs."""
    announced = set[str]()

    def named(name: str, load: Callable[[str], Named]) -> Named:
        if is_reference(name) and (source := source_of(name)) not in announced:
            announced.add(source)
            print(printable(f"Running {source}, which {path} names."), file=sys.stderr, flush=True)
        with loading_within(seconds, is_named_by_file=True):
            return load(name)

    return named


def read_result(path: Path, rule: NamedRule, axiom: Axiom, seconds: float | None) -> Result:
    """Load one result, replaying its witness with this rule and axiom, whatever the file names."""
    return _result(read_json(path), str(path), lambda _: (rule, axiom), seconds or REPLAY_SECONDS)


def _result(
    document: Any,
    place: str,
    code: Callable[[tuple[str, str]], tuple[NamedRule, Axiom]],
    seconds: float,
) -> Result:
    """Check and convert one saved result. `code` loads the rule and axiom, given their names."""
    with reading_saved(place):
        if not isinstance(document, dict) or "verdict" not in document:
            raise InputError("this is no saved result")
        if typed(document, "format", int) != FORMAT:
            raise InputError(f"it has format {document['format']}; this version reads {FORMAT}")
        verdict, stopped = document["verdict"], document.get("stopped", "finished")
        if verdict not in get_args(Verdict) or stopped not in get_args(Stop):
            raise InputError("its verdict, or its reason to stop, is not one that we know")
        limits = document.get("limits", {})
        domain = Domain(**{key: limits[key] for key in asdict(Domain()) if key in limits})
        asked = names = typed(document, "rule", str), typed(document, "axiom", str)
        witness = None
        if verdict == "violated":
            rule, axiom = code(names)
            axiom = within(axiom, domain)
            witness = _replay(typed(document, "witness", dict), rule, axiom, domain, seconds)
            asked = rule.name, axiom.name
        # What was certified of one rule says nothing of another that stands in for it.
        is_same = list(map(canonical, asked)) == list(map(canonical, names))
        return Result(
            *asked,
            verdict,
            _scope(document.get("scope", {})) if is_same else Scope(),
            witness,
            minimal=is_same and document.get("minimal") is True,
            engine=str(document.get("engine", "auto")),
            stopped=stopped,
            premise_met=bool(document.get("premise_met", True)),
            domain=domain,
            tie_proof=bool(limits.get("tie_proof")),
            notes=tuple(map(str, document.get("notes", ()))),
            proof=tuple(map(str, document.get("proof", ()))) if verdict == "holds" else (),
            confirmation=_confirmation(document) if is_same else None,
        )


@contextmanager
def reading_saved(place: str) -> Iterator[None]:
    """Turn what goes wrong with a saved document into a short error that names the place."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except KeyError as error:
        raise InputError(f'{place}: "{error.args[0]}" is missing') from None
    except (TypeError, ValueError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(f"{place}: a value has the wrong type") from None


def _confirmation(document: dict[str, Any]) -> Confirmation | None:
    if not (saved := document.get("confirmation")):
        return None
    parties = document["confirmed_parties"], saved["probed_parties"]
    is_whole = all(each is None or type(each) is int for each in parties)
    if not is_whole or saved["status"] not in get_args(Status):
        raise InputError('"confirmation" has the wrong type')
    return Confirmation(saved["status"], *parties, typed(saved, "obstacle", str))


def _scope(saved: dict[str, Any]) -> Scope:
    scope = Scope(saved.get("parties", 0), saved.get("voters", 0))
    if not all(type(n) is int and n >= 0 for n in (scope.parties, scope.voters or 0)):
        raise InputError('"scope" has the wrong type')
    return scope


def _replay(
    saved: dict[str, Any], rule: NamedRule, axiom: Axiom, domain: Domain, seconds: float
) -> Witness:
    """Run the axiom on the saved election, trying the saved picks first."""
    parties = typed(saved, "parties", list)
    pair = axiom.traits.elections == 2
    second = read_election(typed(saved, "second", dict), parties, domain) if pair else None
    case = Case(*read_election(saved, parties, domain), second)
    picks = [
        Choice(kind, tuple(value) if isinstance(value, list) else value)
        for pick in saved.get("picks", [])
        for kind, value in pick.items()
    ]

    def first_witness() -> Witness | None:
        examiner = Examiner(rule, axiom, domain)
        findings = chain(examiner.findings(case, picks), examiner.findings(case))
        return next((witness_of(examiner, finding) for finding in findings), None)

    witness: Witness | None = supervise(Job(first_witness, (rule, axiom), seconds)).value("replay")
    if not witness:
        raise StaleWitnessError(f"its election does not break {axiom.name}")
    return witness


def read_election(saved: dict[str, Any], parties: list[Party], domain: Domain) -> Election:
    ballots = [
        (typed(ballot, "ranking", list), _votes(ballot, "count"))
        for ballot in typed(saved, "ballots", list)
    ]
    profile, tau = Profile(ballots, parties), _votes(saved, "tau")
    if not all(domain.allows(ranking, parties) for ranking, _ in profile.items()):
        raise InputError(f"a ballot breaks its own limits ({', '.join(domain.limits())})")
    if domain.min_parties and len(parties) < domain.min_parties:
        raise InputError(f"it has too few parties for its limits ({', '.join(domain.limits())})")
    return Election(profile, tau)


def _votes(saved: dict[str, Any], key: str) -> Votes:
    value = saved[key]
    if isinstance(value, str) and re.fullmatch(r"\d{1,200}/[1-9]\d{0,200}", value):
        return Fraction(value)
    if type(value) is not int or value < 0:
        raise InputError(f'"{key}" must be a number of voters, not {json.dumps(value)[:40]}')
    return value


def typed(saved: dict[str, Any], key: str, kind: type) -> Any:
    if type(saved[key]) is not kind:
        raise InputError(f'"{key}" has the wrong type')
    return saved[key]
