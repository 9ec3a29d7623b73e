"""A time-out may be any real number, also one that Python 3.11 cannot format."""

from fractions import Fraction

from axiomatics import atlas, exists

INSTANT = Fraction(1, 10**6)


def test_a_fraction_of_a_second_is_reported():
    assert "ran out after 1e-06 s" in exists("clones", timeout=INSTANT).summary
    assert "The time ran out after 1e-06 s." in atlas(["clones"], timeout=INSTANT, jobs=1).notes
