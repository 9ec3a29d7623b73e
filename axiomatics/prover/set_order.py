"""Whether a function's answer follows the order of Python's sets, which changes from run to run."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from axiomatics.model import Election, Profile, Votes
from axiomatics.prover.runs import Erratic
from axiomatics.prover.shipping import UnshippableError, packed, unpacked

Probe = Callable[[Profile, Votes], Iterable[str]]
Answer = list[str] | None

_STEPS = (1, 7, 3)
_HASH_SEEDS = range(6)


def require_any_set_order(probe: Probe, elections: Sequence[Election], place: str) -> None:
    plain = _answers(probe, elections)
    others = [_answers(probe, [_rehashed(each, step) for each in elections]) for step in _STEPS]
    if any(answers != plain for answers in others):
        # A name that the code spells out is not found among rehashed ones, so ask true processes.
        others = _in_other_processes(probe, elections) or others
    for number, election in enumerate(elections):
        if any(answers[number] != plain[number] for answers in others):
            raise Erratic(
                "its ties follow the order of a Python set, which changes from run to run"
                f"{place}, {describe(election)}"
            )


def describe(election: Election) -> str:
    return f"with τ = {election.tau} on {', '.join(str(election.profile).splitlines())}"


def place_of(function: object) -> str:
    code = getattr(function, "__code__", None)
    return f" ({Path(code.co_filename).name}:{code.co_firstlineno})" if code else ""


class _Name(str):
    """A party's name that takes a given place in every set."""

    slot: int

    def __hash__(self) -> int:
        return self.slot


def _rehashed(election: Election, step: int) -> Election:
    profile, tau = election
    names = {party: _Name(party) for party in profile.parties}
    for index, name in enumerate(names.values(), 1):
        name.slot = index * step % 8
    ballots = [([names[party] for party in ranking], count) for ranking, count in profile.items()]
    return Election(Profile(ballots, names.values()), tau)


def _answers(probe: Probe, elections: Iterable[Election]) -> list[Answer]:
    def answer(election: Election) -> Answer:
        try:
            return sorted(set(map("".join, probe(*election))))
        except Exception:
            return None

    return list(map(answer, elections))


def _in_other_processes(probe: Probe, elections: Sequence[Election]) -> list[list[Answer]]:
    try:
        work = pickle.dumps((packed(probe), elections))
        runs = [
            subprocess.run(
                [sys.executable, "-m", __name__],
                input=work,
                capture_output=True,
                check=True,
                env={**os.environ, "PYTHONHASHSEED": str(seed)},
            )
            for seed in _HASH_SEEDS
        ]
    except (UnshippableError, subprocess.CalledProcessError, OSError):
        return []
    return [pickle.loads(run.stdout) for run in runs]


if __name__ == "__main__":
    code, given = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.write(pickle.dumps(_answers(unpacked(code), given)))
