"""The settings that all analyses share, which are checked before any of them starts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from axiomatics.ballots.formats.options import as_tuple
from axiomatics.clock import user_timeout
from axiomatics.elections.counting import UNINOMINAL
from axiomatics.elections.threshold import Threshold, parse_threshold
from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Shares
from axiomatics.model import Outcome, Profile
from axiomatics.model.arrays.optimise import TimeLimitError, time_limit
from axiomatics.model.checked import NamedRule
from axiomatics.rules import load_rule
from axiomatics.supervision import channel
from axiomatics.supervision.channel import step_timeout

MOST_RUNS = 10_000
MOST_THRESHOLDS = 200
STEP = "step"
"""An analysis announces this to advance the progress bar."""


@dataclass(frozen=True)
class Selection:
    """The parties that one rule selects from a profile, at a threshold given as a share."""

    rule: str
    threshold: Fraction
    profile: Profile
    selected: Outcome

    def represented(self, within: int | None = None) -> Fraction:
        """Return the share of voters who rank a selected party, at all or `within` some ranks."""
        depth = 1 if self.rule == UNINOMINAL and within != 0 else within
        return Fraction(self.profile.represented(self.selected, depth), self.profile.voters)

    @property
    def unrepresented(self) -> Fraction:
        return 1 - self.represented()


@dataclass(frozen=True)
class Settings:
    threshold: Threshold
    rules: dict[str, NamedRule]
    sweep: tuple[Threshold, ...]
    runs: int
    noise: float
    seed: int
    safe_from: Fraction | None
    out_below: Fraction | None
    timeout: float | None
    official: Shares | None = None
    """The parties' shares in the real election, if they are known."""

    def __post_init__(self) -> None:
        if not self.rules:
            raise InputError("give a rule: the uninominal system is counted beside it")
        if not 1 <= len(self.sweep) <= MOST_THRESHOLDS:
            raise InputError(f"a sweep has from 1 to {MOST_THRESHOLDS} thresholds")
        if not (isinstance(self.runs, int) and 2 <= self.runs <= MOST_RUNS):
            raise InputError(f"the runs are a number from 2 to {MOST_RUNS:,}, not {self.runs!r}")
        if not 0 <= self.noise <= 1:
            raise InputError(f"the noise is a standard deviation from 0 to 1, not {self.noise!r}")
        if not (isinstance(self.seed, int) and 0 <= self.seed < 2**32):
            raise InputError(f"the seed is a number from 0 to {2**32 - 1}, not {self.seed!r}")

    def counts(
        self, profile: Profile, *, sweep: bool = False, uninominal: bool = False
    ) -> Iterator[Selection]:
        """Run each rule at the threshold, or with `sweep` at each threshold of the sweep."""
        rules = {UNINOMINAL: load_rule("do"), **self.rules} if uninominal else self.rules
        for threshold in self.sweep if sweep else [self.threshold]:
            tau = threshold.votes(profile)
            for name, rule in rules.items():
                channel.announce(step := f"rule {name} at {threshold}")
                try:
                    with time_limit(self.timeout), step_timeout(user_timeout(self.timeout)):
                        selected = rule(profile, tau)
                except TimeLimitError as error:
                    raise TimeLimitError(f"{step}: {error}") from None
                yield Selection(name, threshold.share(profile.voters), profile, selected)


def parse_share(text: str | Threshold, what: str) -> Fraction:
    threshold = parse_threshold(text)
    if not threshold.is_percentage:
        raise InputError(f"{what} is a percentage, such as {threshold}%")
    return Fraction(threshold.amount, 100)


def parse_sweep(thresholds: Iterable[str | Threshold]) -> tuple[Threshold, ...]:
    shares = {parse_share(each, "a threshold of the sweep") for each in as_tuple(thresholds)}
    return tuple(Threshold(share * 100, is_percentage=True) for share in sorted(shares))


def sweep_between(first: str, last: str, step: str) -> list[Threshold]:
    low, high, gap = (parse_share(each, "each number of --sweep") for each in (first, last, step))
    if not gap or high < low:
        raise InputError("--sweep goes up from FROM to TO, by a STEP above 0%")
    steps = min((high - low) // gap, MOST_THRESHOLDS)
    return [Threshold((low + gap * each) * 100, is_percentage=True) for each in range(steps + 1)]
