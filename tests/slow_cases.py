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


def slow_except(quick, cases):
    """Return the cases, with each that is not in `quick` marked slow. A tuple is spread."""
    cases = list(cases)
    assert all(each in cases for each in quick), "a quick case is not among the cases"
    return [
        each
        if each in quick
        else pytest.param(*(each if type(each) is tuple else [each]), marks=pytest.mark.slow)
        for each in cases
    ]
