"""Calling a rule that may be broken, and reporting its errors in terms of the user's code."""

import traceback
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from axiomatics.errors import BeyondTable, OutOfBounds, PluginError
from axiomatics.model.ballot import show_ranking, show_set
from axiomatics.model.hints import explained
from axiomatics.model.profile import Election, Outcome, Profile, Rule, Votes

_TOOLKIT = Path(__file__).resolve().parent.parent
_MOST_BALLOTS_SHOWN = 12
_OTHER_PROFILES = "Did pref_voting get a profile of its own, as from to_pref_voting(profile)?"
PAPER_RULES = ("do", "stv", "gp", "maxp", "maxr", "do+", "stv+", "gp+")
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
                fault += _advice(returned)
            elif unknown := outcome.difference(profile.parties):
                fault = f"returned the unknown party {min(map(repr, unknown))}"
                if not all(isinstance(each, str) for each in unknown):
                    fault += ". Return only names from profile.parties"
            elif short := [(p, s) for p, s in profile.scores(outcome).items() if s < tau]:
                party, score = short[0]
                fault = f"returned the infeasible set {show_set(outcome)} ({party} scores {score})"
                if isinstance(returned, Mapping):
                    fault += ". Every key of a dict counts as selected"
            else:
                return outcome
        raise BrokenRuleError(self.name, fault, Election(profile, tau))

    @property
    def is_table(self) -> bool:
        """Whether the rule is a finite table of outcomes, as `exists` saves one."""
        has_bounds = all(getattr(self.function, name, None) for name in TABLE_BOUNDS)
        return has_bounds and not hasattr(self.function, "__wrapped__")

    @property
    def summary(self) -> str:
        return (self.function.__doc__ or "").strip().partition("\n")[0]


def _advice(returned: object) -> str:
    """Say what a rule may have meant that returned no collection."""
    if returned is None:
        return ". Is a return missing? To select nobody, return set()"
    if callable(returned):
        return ". If it makes a rule, give its arguments in brackets after its name"
    return ". Put one party in a set: {party}"


@cache
def is_users_file(filename: str) -> bool:
    """Return whether the file is a rule, a user's code or a library, and not Python's or ours."""
    import sysconfig

    if filename.startswith("<"):
        return not filename.startswith("<frozen")
    in_python = filename.startswith(sysconfig.get_path("stdlib")) and "-packages" not in filename
    path = Path(filename).resolve()
    return not in_python and (not path.is_relative_to(_TOOLKIT) or path.parent.name == "_rules")


def describe_error(error: BaseException) -> str:
    """Describe the error in one line, with the last place in the user's code that it passed."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_users_file(f.filename)]
    own = [each for each in frames if "pref_voting" not in Path(each.filename).parent.parts]
    last = (own or frames)[-1] if frames else None
    place = f" at {Path(last.filename).name}:{last.lineno}" if last else ""
    message = explained(error, last.line or "" if last else "")
    if own and last is not frames[-1] and isinstance(error, AttributeError | TypeError):
        message = f"{str(error).partition('. ')[0]}. {_OTHER_PROFILES}"
    return f"{type(error).__name__}{place}" + (f": {message}" if message else "")
