"""Results in files. Reading one replays its witness."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from fractions import Fraction
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import Any, get_args

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.clock import Clock, TimeUp
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.checking.witness import Witness, witness_of
from axiomatics.engines.result import FORMAT, Result, Scope, Stop, Verdict
from axiomatics.errors import InputError
from axiomatics.files import read_json, write_file
from axiomatics.model import Election, Party, Profile, Votes
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.plugins import canonical
from axiomatics.rules import load_rule

REPLAY_SECONDS = 120


class StaleWitnessError(Exception):
    """The saved election is no counterexample for the rule and the axiom as they are now."""


def as_text(document: object) -> str:
    """Indented JSON, with each ballot and each list of names on one line."""
    if isinstance(document, dict) and ("verdict" in document or "ballots" in document):
        rows, ends = [f"{json.dumps(k)}: {as_text(v)}" for k, v in document.items()], "{}"
    elif isinstance(document, list) and any(isinstance(each, dict) for each in document):
        rows, ends = list(map(as_text, document)), "[]"
    else:
        return json.dumps(document, ensure_ascii=False)
    return ends[0] + "\n  " + ",\n".join(rows).replace("\n", "\n  ") + "\n" + ends[1]


def save_in(folder: Path, result: Result) -> Path:
    """Write it under its cell's name. A certified witness stays unless beaten or stale."""
    path = folder / f"{_file_name(result)}.json"
    if not result.minimal:
        with suppress(InputError, StaleWitnessError):
            kept = read_result(read_json(path), str(path))
            if (
                kept.minimal
                and kept.witness
                and result.witness
                and kept.witness.size <= result.witness.size
            ):
                return path
    write_file(path, as_text(result.to_json()) + "\n")
    return path


def _file_name(result: Result) -> str:
    limits = {**asdict(result.domain), "tie_proof": result.tie_proof}
    said = [name if value is True else f"{name}-{value}" for name, value in limits.items() if value]
    name = "--".join([result.rule, result.axiom, *said])
    safe = re.sub(r"[^a-z0-9+_-]", "_", name)[-100:]
    return name if safe == name else f"{safe}-{sha256(ascii(name).encode()).hexdigest()[:8]}"


def documents_in(path: Path) -> list[tuple[Any, str]]:
    """The saved results of a file from `search`, `check` or `table`, each with its place."""
    document = read_json(path)
    if isinstance(document, dict) and isinstance(cells := document.get("cells"), list):
        return [(cell, f"{path}, cell {number}") for number, cell in enumerate(cells, 1)]
    return [(document, str(path))]


def read_result(
    document: Any, place: str, rule: NamedRule | None = None, axiom: Axiom | None = None
) -> Result:
    """`rule` and `axiom` stand in for those that the document names."""
    with _reading(place):
        if not isinstance(document, dict) or "verdict" not in document:
            raise InputError("this is no saved result")
        if _typed(document, "format", int) != FORMAT:
            raise InputError(f"it has format {document['format']}; this version reads {FORMAT}")
        verdict, stopped = document["verdict"], document.get("stopped", "finished")
        if verdict not in get_args(Verdict) or stopped not in get_args(Stop):
            raise InputError("its verdict, or its reason to stop, is not one that we know")
        limits = document.get("limits", {})
        domain = Domain(**{key: limits[key] for key in asdict(Domain()) if key in limits})
        names = _typed(document, "rule", str), _typed(document, "axiom", str)
        witness = None
        if verdict == "violated":
            rule, axiom = rule or load_rule(names[0]), axiom or load_axiom(names[1])
            witness = _replay(_typed(document, "witness", dict), Examiner(rule, axiom, domain))
        # What was certified of one rule says nothing of another that stands in for it.
        asked = (rule.name, axiom.name) if witness and rule and axiom else names
        is_same = list(map(canonical, asked)) == list(map(canonical, names))
        scope = document.get("scope", {}) if is_same else {}
        return Result(
            asked[0],
            asked[1],
            verdict,
            Scope(int(scope.get("parties", 0)), scope.get("voters", 0)),
            witness,
            minimal=is_same and document.get("minimal") is True,
            engine=str(document.get("engine", "auto")),
            stopped=stopped,
            premise_met=bool(document.get("premise_met", True)),
            domain=domain,
            tie_proof=bool(limits.get("tie_proof")),
            notes=tuple(map(str, document.get("notes", ()))),
            proof=tuple(map(str, document.get("proof", ()))) if verdict == "holds" else (),
        )


def _replay(saved: dict[str, Any], examiner: Examiner) -> Witness:
    parties = _typed(saved, "parties", list)
    pair = examiner.axiom.traits.elections == 2
    second = _election(_typed(saved, "second", dict), parties, examiner.domain) if pair else None
    case = Case(*_election(saved, parties, examiner.domain), second)
    picks = [
        Choice(kind, tuple(value) if isinstance(value, list) else value)
        for pick in saved.get("picks", [])
        for kind, value in pick.items()
    ]
    clock = Clock(REPLAY_SECONDS)
    examiner.tick = clock.tick
    try:
        with clock.enforced():
            for finding in chain(examiner.findings(case, picks), examiner.findings(case)):
                return witness_of(examiner, finding)
    except TimeUp:
        raise InputError(f"it is too large to replay in {REPLAY_SECONDS} s") from None
    raise StaleWitnessError(f"its election does not break {examiner.axiom.name}")


def _election(saved: dict[str, Any], parties: list[Party], domain: Domain) -> Election:
    ballots = [
        (_typed(ballot, "ranking", list), _votes(ballot, "count"))
        for ballot in _typed(saved, "ballots", list)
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


def _typed(saved: dict[str, Any], key: str, kind: type) -> Any:
    if type(saved[key]) is not kind:
        raise InputError(f'"{key}" has the wrong type')
    return saved[key]


@contextmanager
def _reading(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except KeyError as error:
        raise InputError(f'{place}: "{error.args[0]}" is missing') from None
    except (TypeError, ValueError, AttributeError):
        raise InputError(f"{place}: a value has the wrong type") from None
