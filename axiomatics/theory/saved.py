"""Saving a proof of impossibility as JSON, and deriving it again from its elections."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.display import show
from axiomatics.engines.saved import (
    StaleWitnessError,
    announced_loader,
    file_name,
    read_election,
    reading_saved,
    typed,
)
from axiomatics.errors import InputError
from axiomatics.files import write_file
from axiomatics.model import Election
from axiomatics.model.domain import Domain
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise
from axiomatics.theory.bounds import WIDEST
from axiomatics.theory.derivation import smallest_proof
from axiomatics.theory.proof import Proof

FORMAT = 1
KIND = "impossibility"


def save_proof(folder: Path, axioms: Sequence[str], proof: Proof) -> None:
    """Write the proof into the folder, under the names of its axioms."""
    saved = show(proof, "json")
    lines = ",\n".join
    elections = lines(json.dumps(each, ensure_ascii=False) for each in saved["elections"])
    text = lines(json.dumps(line, ensure_ascii=False) for line in saved["text"])
    head = json.dumps({"format": FORMAT, "kind": KIND, "axioms": axioms}, ensure_ascii=False)[:-1]
    write_file(
        folder / f"{file_name(axioms)}.json",
        f'{head},\n"elections": [\n{elections}\n],\n"text": [\n{text}\n]}}\n',
    )


def is_saved_proof(document: object) -> bool:
    return isinstance(document, dict) and document.get("kind") == KIND


def replay_proof(path: Path, document: Any, seconds: float) -> Proof:
    """Derive the proof again from the saved elections. This runs the axioms that the file names.

    Raises:
        StaleWitnessError: Some rule has the axioms on these elections.
        InputError: The file is damaged, or one of its axioms cannot be loaded.
    """
    load = announced_loader(path, seconds)
    with reading_saved(str(path)):
        if typed(document, "format", int) != FORMAT:
            raise InputError(f"it has format {document['format']}; this version reads {FORMAT}")
        elections = read_elections(typed(document, "elections", list))
        axioms = [load(name, load_axiom) for name in typed(document, "axioms", list)]
    work = partial(smallest_proof, axioms, elections)
    proof: Proof | None = supervise(Job(work, tuple(axioms), seconds)).value("replay")
    if not proof:
        raise StaleWitnessError("its axioms can be met on its elections")
    return proof


def read_elections(saved: Sequence[dict[str, Any]]) -> tuple[Election, ...]:
    """Return the different elections among the saved ones, each of which must be a proper one."""
    elections = [read_election(each, typed(each, "parties", list), Domain()) for each in saved]
    for number, election in enumerate(elections, 1):
        if election not in WIDEST:
            raise InputError(
                f"election {number} needs parties among a, b, c, … in that order, "
                f"1 to {WIDEST.max_voters:,} whole voters, and a τ from 1 to their number"
            )
    return tuple(dict.fromkeys(elections))
