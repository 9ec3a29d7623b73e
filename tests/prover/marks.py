"""Splits the cases of a parametrized test into a few quick ones and the slow rest."""

import pytest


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
