"""Drawing random elections, from a statistical model or by resampling given ballots."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from axiomatics.errors import InputError, require_whole, unknown_name
from axiomatics.model import Profile, Ranking
from axiomatics.model.domain import party_names

MODELS = ("impartial", "mallows", "urn", "euclidean")
RESAMPLED = "resampled"
MOST_PARTIES = 26
MOST_VOTERS = 100_000
MOST_VOTERS_RESAMPLED = 10**9


@dataclass(frozen=True)
class Culture:
    """A probability distribution over profiles, known in social choice as a culture."""

    model: str
    parties: Ranking
    phi: float | None = None
    alpha: float | None = None
    stop: float = 0
    """The chance that a voter stops after each party that she ranks."""
    max_ranks: int | None = None
    rankings: tuple[Ranking, ...] = ()
    chances: tuple[float, ...] = ()
    """The probability of each of `rankings`, if ballots are resampled."""

    def draw(self, seed: int, sample: int, voters: int, elections: int = 1) -> list[Profile]:
        """Return the profiles of one sample, which depend on the arguments alone."""
        import numpy as np

        generator = np.random.default_rng([sample, seed])
        if self.model == RESAMPLED:
            rows = generator.multinomial(voters, self.chances, size=elections).tolist()
            tallies = [dict(zip(self.rankings, row, strict=True)) for row in rows]
        else:
            # One draw for both elections gives them the same urn, or the same party positions.
            orders = self._orders(generator, voters * elections)
            tallies = [self._tally(orders[first::elections]) for first in range(elections)]
        return [self._truncated(generator, tally) for tally in tallies]

    def _orders(self, generator: Any, voters: int) -> Any:
        from prefsampling import ordinal

        parties, seed = len(self.parties), int(generator.integers(2**63))
        if self.model == "mallows":
            return ordinal.mallows(voters, parties, self.phi, seed=seed)
        if self.model == "urn":
            return ordinal.urn(voters, parties, self.alpha, seed=seed)
        if self.model == "euclidean":
            # Given a seed, prefsampling would put the first voters exactly on the parties.
            places = generator.random((voters, 2)), generator.random((parties, 2))
            return ordinal.euclidean(voters, parties, 2, *places)
        return ordinal.impartial(voters, parties, seed=seed)

    def _tally(self, orders: Any) -> dict[Ranking, int]:
        counts = Counter(map(tuple, orders))
        return {tuple([self.parties[each] for each in order]): n for order, n in counts.items()}

    def _truncated(self, generator: Any, tally: dict[Ranking, int]) -> Profile:
        """Cut the rankings at `max_ranks`, and let voters stop early at random."""
        ballots = []
        for ranking, remaining in tally.items():
            kept = ranking[: self.max_ranks]
            for length in range(1, len(kept)) if self.stop else ():
                stopping = int(generator.binomial(remaining, self.stop))
                ballots.append((kept[:length], stopping))
                remaining -= stopping
            ballots.append((kept, remaining))
        return Profile([ballot for ballot in ballots if ballot[1]], self.parties)


def culture_of(
    model: str | None,
    parties: int | None,
    ballots: Profile | None,
    phi: float | None,
    alpha: float | None,
    stop: float,
    max_ranks: int | None,
) -> Culture:
    """Return the culture that these options describe. Refuse an option that has no effect."""
    if model is not None and model not in MODELS:
        raise unknown_name("model", str(model), MODELS)
    for name, value, owner, most in (
        ("phi", phi, "mallows", 1),
        ("alpha", alpha, "urn", 10**6),
    ):
        if value is not None and model != owner:
            raise InputError(f"{name} belongs to the {owner} model")
        _require_number(name, value or 0, most)
    _require_number("stop", stop, 1)
    if ballots is None:
        if parties is None:
            raise InputError("give a number of parties, or ballots to resample")
        require_whole("parties", parties, 1, MOST_PARTIES)
        phi = 0.5 if phi is None and model == "mallows" else phi
        alpha = 0.1 if alpha is None and model == "urn" else alpha
        return Culture(model or "impartial", party_names(parties), phi, alpha, stop, max_ranks)
    if not isinstance(ballots, Profile):
        raise InputError(f"expected a profile, not {type(ballots).__name__}")
    if model is not None or parties is not None:
        raise InputError("resampled ballots take neither a model nor a number of parties")
    if not ballots.represented(ballots.parties):
        raise InputError("there is no ballot to resample that ranks a party")
    rankings, counts = zip(*ballots.items(), strict=True)
    total = ballots.voters
    chances = tuple(float(count / total) for count in counts)
    return Culture(RESAMPLED, ballots.parties, None, None, stop, max_ranks, rankings, chances)


def _require_number(name: str, value: object, most: int) -> None:
    if not (isinstance(value, int | float) and 0 <= value <= most):
        raise InputError(f"{name} must be a number from 0 to {most:,}, not {value!r}")
