"""Guessing from a few random elections how an axiom behaves. A wrong guess only costs time."""

from collections.abc import Iterator, Sequence
from random import Random

from axiomatics.axioms.catalogue import is_built_in_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.model import Election, Party, Profile, Ranking
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.derivation import plain_runs
from axiomatics.theory.symmetry import renamed

_SAMPLES = 40
_SAMPLES_RENAMED = 12


def sample_elections(
    bounds: Bounds, ballots: Sequence[Ranking], number: int = _SAMPLES
) -> Iterator[Election]:
    """Yield seeded random elections of a few voters who cast these ballots."""
    chance, fewest = Random(0), bounds.tau or 1
    for _ in range(number):
        voters = chance.randint(fewest, min(bounds.max_voters, fewest + 5))
        profile = Profile([(chance.choice(ballots), 1) for _ in range(voters)], bounds.parties)
        yield Election(profile, bounds.tau or chance.choice(bounds.domain.thresholds(voters)))


def seem_to_ignore_names(axioms: Sequence[Axiom], bounds: Bounds, clock: Clock) -> bool:
    """Return whether renaming the parties of sampled elections only renames what is forbidden."""
    parties = bounds.parties
    # A swap and a rotation generate all renamings.
    orders = parties, (*parties[1::-1], *parties[2:]), (*parties[1:], *parties[:1])
    same, *renamings = (dict(zip(parties, order, strict=True)) for order in orders)

    def rename(election: Election, names: dict[Party, Party]) -> Election:
        own = {party: names[party] for party in election.profile.parties}
        return Election(renamed(election.profile, own), election.tau)

    def forbidden(axiom: Axiom, election: Election, names: dict[Party, Party]) -> set[object]:
        case = Case(*election, election if axiom.traits.elections == 2 else None)
        return {
            frozenset((rename(e, names), frozenset(map(names.get, o))) for e, o in outcomes.items())
            for violation, outcomes, _ in plain_runs(
                axiom, axiom.judge, case, bounds.domain, bounds.outcomes, clock
            )
            if violation
        }

    return all(
        forbidden(axiom, election, names) == forbidden(axiom, rename(election, names), same)
        for axiom in axioms
        if not is_built_in_axiom(axiom)
        for election in sample_elections(
            bounds, [*bounds.domain.ballots(parties)], _SAMPLES_RENAMED
        )
        for names in renamings
    )
