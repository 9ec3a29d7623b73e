"""The models give the value that CPython gives, or refuse with the line."""

import re
from random import Random

import pytest
from prover import fuzzer
from prover.samples import probes

from axiomatics.clock import Clock

PROBES = [
    value
    for name, value in vars(probes).items()
    if getattr(value, "__module__", "") == probes.__name__ and not name.startswith("_")
]


@pytest.mark.parametrize("probe", PROBES, ids=lambda each: each.__name__)
def test_a_probe_has_its_plain_value_or_is_refused_for_its_reason(probe, monkeypatch):
    monkeypatch.setattr(fuzzer, "ELECTIONS", 30)
    said = set(fuzzer.check_values(probe, Random(0), ("a", "b"), Clock()))
    if probe.__doc__:
        (refusal,) = said
        assert re.fullmatch(rf"refused: .*{probe.__doc__}.* \(probes\.py:\d+\)", refusal)
    else:
        assert said <= {"agreed", "agreed on an exception"}
