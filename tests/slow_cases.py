"""Keeping a few cases of an expensive parametrised test in the quick run."""

import pytest


def slow_after(quick, cases):
    """Mark all but the first `quick` cases as slow. A tuple holds the arguments of one case."""
    return [
        pytest.param(
            *case if type(case) is tuple else [case], marks=[pytest.mark.slow] * (n >= quick)
        )
        for n, case in enumerate(cases)
    ]
