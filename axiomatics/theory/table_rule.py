"""A rule that is a finite table, and its file."""

import json
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from axiomatics.engines import result
from axiomatics.errors import InputError, OutOfBounds
from axiomatics.files import read_json, write_file
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.model.domain import Domain
from axiomatics.theory.bounds import Bounds

FORMAT = 1
KIND = "rule table"


class TableRule:
    """A rule given as a table. It raises `OutOfBounds` on an election that it does not list."""

    def __init__(
        self, bounds: Bounds, outcomes: Mapping[Election, Outcome], name: str = "table"
    ) -> None:
        self.max_parties, self.max_voters = bounds.max_parties, bounds.max_voters
        self.domain = bounds.domain
        self.outcomes = outcomes
        self.__name__ = name
        whole = replace(bounds, tau=None)
        self._bounds = bounds if len(outcomes) < whole.count_elections() else whole

    def __call__(self, profile: Profile, tau: Votes) -> Outcome:
        if not profile.parties:
            return frozenset()
        # A table breaks no ties, so the order of the parties means nothing to it.
        outcome = self.outcomes.get(Election(profile.reorder(sorted(profile.parties)), tau))
        if outcome is None:
            raise OutOfBounds(
                f"rule {self.__name__} lists only elections of {self._bounds}, "
                f"with parties among {', '.join(self._bounds.parties)}"
                + " and τ from 1 to n"
                * (self._bounds.tau is None)
            )
        return outcome

    def to_json(self) -> dict[str, Any]:
        scope = self._bounds.to_json()
        if scope["tau"] is None:
            del scope["tau"]
        rows = [
            {**election_json(election), "selected": sorted(outcome)}
            for election, outcome in self.outcomes.items()
        ]
        return {"format": FORMAT, "kind": KIND, "scope": scope, "rows": rows}

    def save(self, path: str | PathLike[str]) -> None:
        """Write the table as JSON, an election on each line."""
        document = self.to_json()
        rows = ",\n".join(map(json.dumps, document.pop("rows")))
        write_file(Path(path), f'{json.dumps(document)[:-1]}, "rows": [\n{rows}\n]}}\n')


def election_json(election: Election) -> dict[str, Any]:
    return {"parties": list(election.profile.parties), **result.election_json(election)}


def load_table_rule(path: str | PathLike[str]) -> TableRule:
    """Read a table that `TableRule.save` wrote, and return it as a rule.

    Raises:
        InputError: The file does not list each election of its scope once, with a feasible outcome.
    """
    document, place = _read(path), "scope"
    try:
        scope = document["scope"]
        domain = Domain(scope["full_rankings"], scope["max_ranks"], scope["single_winner"])
        bounds = Bounds(scope["parties"], scope["voters"], domain, scope.get("tau"))
        if excess := bounds.excess([]):
            raise InputError(excess)
        outcomes: dict[Election, Outcome] = {}
        place = "rows"
        for number, row in enumerate(document["rows"], 1):
            place = f"row {number}"
            election, outcome = _row(row, bounds)
            if election in outcomes:
                raise InputError("this election is listed twice")
            outcomes[election] = outcome
    except InputError as error:
        raise InputError(f"{path}, {place}: {error}") from None
    except KeyError as error:
        raise InputError(f"{path}, {place}: {error} is missing") from None
    except (TypeError, ValueError):
        raise InputError(f"{path}, {place}: a value has the wrong type") from None
    if sum(bounds.tau in (None, each.tau) for each in outcomes) < bounds.count_elections():
        missing = next(election for election in bounds.starts() if election not in outcomes)
        raise InputError(f"{path} has no row for {json.dumps(election_json(missing))}")
    return TableRule(bounds, outcomes, str(path))


def _read(path: str | PathLike[str]) -> dict[str, Any]:
    document = read_json(Path(path))
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise InputError(f"{path} is not a rule table: `axiomatics exists --save` writes one")
    if document.get("format") != FORMAT:
        raise InputError(
            f"{path} has format {document.get('format')!r}, and this version reads format {FORMAT}"
        )
    return document


def _row(row: dict[str, Any], bounds: Bounds) -> tuple[Election, Outcome]:
    ballots = [(ballot["ranking"], ballot["count"]) for ballot in row["ballots"]]
    profile, tau = Profile(ballots, row["parties"]), row["tau"]
    if type(tau) is not int or not profile.parties or Election(profile, tau) not in bounds:
        raise InputError(f"this election is not among those of {bounds}")
    if not isinstance(row["selected"], list) or not profile.is_feasible(row["selected"], tau):
        raise InputError(f"{row['selected']!r} is not a feasible list of parties")
    return Election(profile, tau), frozenset(row["selected"])
