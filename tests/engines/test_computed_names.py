"""A rule that names an attribute after a count gets no proof."""

from types import SimpleNamespace

from axiomatics import search
from axiomatics.rules import do


def fails_at_77_voters(profile, tau):
    seen = SimpleNamespace()
    setattr(seen, f"n{profile.voters}", True)
    return set() if hasattr(seen, "n77") else do(profile, tau)


def test_setting_it_is_refused_in_plain_words():
    found = search(fails_at_77_voters, "direct-winners", engine="z3", max_parties=1, confirm=0)
    assert found.verdict == "undecided"
    assert "it computes the name of an attribute" in str(found)
