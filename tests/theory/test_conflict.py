from axiomatics import Profile, Violation
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.clock import Clock
from axiomatics.model import Election
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.confined import confine
from axiomatics.theory.conflict import minimal_conflict

LOW, HIGH = (Election(Profile.parse("2: a"), tau) for tau in (1, 2))


def winners_survive_a_rise(rule, profile, tau, pick):
    return None if rule(profile, tau) <= rule(profile, tau + 1) else Violation("A winner is out.")


def nobody_survives_a_rise(rule, profile, tau, pick):
    return Violation("A party is in.") if rule(profile, tau + 1) else None


def conflict_on_the_low_threshold(*axioms):
    loaded = [confine(load_axiom(each)) for each in axioms]
    return minimal_conflict(loaded, [LOW], Bounds(1, 2), Clock())


def test_axioms_are_dropped_again_on_the_elections_that_were_only_asked_about():
    # On LOW alone, all three are needed. Once direct-winners is applied to HIGH, the first is not.
    axioms = winners_survive_a_rise, nobody_survives_a_rise, "direct-winners"
    assert conflict_on_the_low_threshold(*axioms[1:]) is None
    assert conflict_on_the_low_threshold(*axioms) == ((1, 2), [LOW, HIGH])
