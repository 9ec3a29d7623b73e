"""The electoral threshold, which is given as a percentage or as a number of votes."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.numbers import (
    exact_text,
    is_ambiguous,
    parse_count,
    possible_marks,
)
from axiomatics.errors import InputError
from axiomatics.model import Profile, Votes
from axiomatics.model.notation import exact_count


@dataclass(frozen=True)
class Threshold:
    amount: Votes
    is_percentage: bool

    def votes(self, profile: Profile) -> Votes:
        """Return τ, the number of votes that a party needs in this profile.

        A percentage is taken of the ballots that are not blank. Where all counts are whole, so is
        τ: it is rounded up, which changes no outcome.
        """
        if not self.is_percentage:
            if 0 < self.amount < 1 and _has_whole_counts(profile):
                raise InputError(
                    f"a threshold of {self} is less than one vote. "
                    f"For a share of the votes, write {exact_text(self.amount * 100)}%"
                )
            return self.amount
        tau = exact_count(Fraction(self.amount, 100) * profile.represented(profile.parties))
        return ceil(tau) if _has_whole_counts(profile) else tau

    def share(self, voters: Votes) -> Fraction:
        """Return the threshold as a fraction of so many voters."""
        return Fraction(self.amount, 100 if self.is_percentage else voters)

    def __str__(self) -> str:
        return exact_text(self.amount) + ("%" if self.is_percentage else "")


def parse_threshold(threshold: str | Votes | float | Threshold) -> Threshold:
    """Read `5%`, `3.25%` or a number of votes."""
    if isinstance(threshold, Threshold):
        return threshold
    written = str(threshold).strip()
    is_percentage = written.endswith("%")
    number = written.removesuffix("%").strip()
    marks = possible_marks(number)
    if not marks:
        raise InputError(
            f"cannot read the threshold {quoted(written)}: "
            "give a percentage such as 5%, or a number of votes"
        )
    if isinstance(threshold, str) and is_ambiguous(number):
        if not is_percentage:
            raise InputError(
                f"the threshold {written} can be read in two ways: leave out a thousands "
                "separator, or add a 0 to decimals"
            )
        marks = [number[-4]]
    amount = parse_count(number, marks[0])
    if is_percentage and amount > 100:
        raise InputError(f"the threshold {written} is more than 100%")
    return Threshold(amount, is_percentage)


def _has_whole_counts(profile: Profile) -> bool:
    if profile.voters.denominator != 1:
        return False
    from axiomatics.model.arrays.profile import rank_table

    table = rank_table(profile)
    # Rows with fractions can still add up to a whole count for each ranking.
    counts = (count for _, count in table.items(table.parties))
    return table.weights.unit.denominator == 1 or all(each.denominator == 1 for each in counts)
