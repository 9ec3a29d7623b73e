"""Running a rule that may be wrong."""

import traceback
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from axiomatics.errors import BeyondTable, OutOfBounds, PluginError
from axiomatics.model.ballot import show_ranking, show_set
from axiomatics.model.profile import Election, Outcome, Profile, Rule, Votes

_TOOLKIT = Path(__file__).resolve().parent.parent
_MOST_BALLOTS_SHOWN = 12
TABLE_BOUNDS = ("max_parties", "max_voters", "domain")


class BrokenRuleError(PluginError):
    """The rule raised, or returned an unknown party or an infeasible set, on this election."""

    def __init__(self, name: str, fault: str, election: Election) -> None:
        super().__init__(name, fault, election)
        self.name, self.fault, self.election = name, fault, election

    def __str__(self) -> str:
        profile, tau = self.election
        lines = []
        for ranking, count in profile.items():
            lines.append(f"  {count}: {show_ranking(ranking)}")
            if len(lines) > _MOST_BALLOTS_SHOWN:
                return f"rule {self.name} {self.fault} on this election, with τ = {tau}"
        heading = f"on parties {', '.join(profile.parties)} with τ = {tau} and the ballots"
        return "\n".join([f"rule {self.name} {self.fault}", heading, *lines])


@dataclass(frozen=True)
class NamedRule:
    """A rule with its name. Calling it checks that what the rule returns is a feasible outcome."""

    name: str
    function: Rule

    def __call__(self, profile: Profile, tau: Votes) -> Outcome:
        if not profile.parties:
            return frozenset()
        try:
            returned = self.function(profile, tau)
            # A bare name would pass for its letters in a search, and fail in a real election.
            is_collection = hasattr(returned, "__iter__") and not isinstance(returned, str)
            outcome = frozenset(returned) if is_collection else None
        except OutOfBounds as error:
            if self.is_table:
                raise
            # Only a table's own bounds can be stated with a verdict, so nothing else is skipped.
            raise BeyondTable(
                f"Rule {self.name} has no answer for some elections: {error}"
            ) from None
        except PluginError:
            raise
        except (Exception, SystemExit) as error:
            fault = f"raised {describe_error(error)}"
        else:
            if outcome is None:
                fault = f"returned {returned!r}, not a collection of parties"
            elif strangers := outcome.difference(profile.parties):
                fault = f"returned the unknown party {min(map(repr, strangers))}"
            elif short := [(p, s) for p, s in profile.scores(outcome).items() if s < tau]:
                party, score = short[0]
                fault = f"returned the infeasible set {show_set(outcome)} ({party} scores {score})"
            else:
                return outcome
        raise BrokenRuleError(self.name, fault, Election(profile, tau))

    @property
    def is_table(self) -> bool:
        function = self.function
        return all(getattr(function, name, None) for name in TABLE_BOUNDS) and not hasattr(
            function, "__wrapped__"
        )

    @property
    def summary(self) -> str:
        return (self.function.__doc__ or "").strip().partition("\n")[0]


def is_toolkit_file(filename: str) -> bool:
    """Whether this is the toolkit's machinery, as opposed to a rule or a user's code."""
    path = Path(filename).resolve()
    return path.is_relative_to(_TOOLKIT) and path.parent.name != "_rules"


@cache
def is_users_file(filename: str) -> bool:
    """Whether this is a rule, a user's code or a library of hers: not Python's and not ours."""
    import sysconfig

    if filename.startswith("<"):
        return not filename.startswith("<frozen")
    in_python = filename.startswith(sysconfig.get_path("stdlib")) and "-packages" not in filename
    return not in_python and not is_toolkit_file(filename)


def describe_error(error: BaseException) -> str:
    """The error in one line, with the last place in the user's code that it passed."""
    import sysconfig

    library = sysconfig.get_path("stdlib")
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not is_toolkit_file(frame.filename)
        and not frame.filename.startswith("<frozen")
        and (not frame.filename.startswith(library) or "-packages" in frame.filename)
    ]
    place = f" at {Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else ""
    return f"{type(error).__name__}{place}" + (f": {error}" if str(error) else "")
