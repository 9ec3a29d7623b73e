"""A rule that names an attribute after a count gets no proof."""

from types import SimpleNamespace

import pytest

from axiomatics import search
from axiomatics.rules import do


class Marks:
    n77 = True


def by_setting(name):
    seen = SimpleNamespace()
    setattr(seen, name, True)
    return hasattr(seen, "n77")


def by_setting_directly(name):
    seen = Marks()
    object.__setattr__(seen, name, False)
    return not seen.n77


def by_getting(name):
    return getattr(Marks, name, False)


def by_asking(name):
    return hasattr(Marks, name)


@pytest.mark.parametrize("is_marked", [by_setting, by_setting_directly, by_getting, by_asking])
def test_it_is_refused_in_plain_words(is_marked):
    def fails_at_77_voters(profile, tau):
        return set() if is_marked(f"n{profile.voters}") else do(profile, tau)

    found = search(fails_at_77_voters, "direct-winners", engine="z3", max_parties=1, confirm=0)
    assert found.verdict == "undecided"
    assert "it computes the name of an attribute" in str(found)
