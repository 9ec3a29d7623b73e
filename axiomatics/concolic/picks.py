"""The `pick` argument that an axiom gets in one run, with plain or with recording numbers."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from axiomatics.checking.case import Case
from axiomatics.checking.definition import (
    NO_SECOND_ELECTION,
    Option,
    Pick,
    PremiseUnmet,
    in_fixed_order,
    label,
)
from axiomatics.checking.instances import Kind, listed
from axiomatics.concolic.path import RecordedPath
from axiomatics.concolic.profile import counts_of
from axiomatics.errors import PluginError
from axiomatics.model import Ballot, Election, Profile, Ranking, Votes
from axiomatics.model.domain import Domain


class Picks(Pick):
    """Picks that take the options listed in `pick_indices`, and after those each first option.

    A threshold or the size of a group is an unknown, whose value `number` gives.
    """

    def __init__(
        self,
        case: Case,
        domain: Domain,
        rankings: Sequence[Ranking],
        path: RecordedPath,
        pick_indices: Sequence[int],
        number: Callable[[str], Any],
    ) -> None:
        self._case, self._domain, self._rankings, self._path = case, domain, rankings, path
        self._script, self._number = iter(pick_indices), number
        self.made: list[tuple[Kind, Any]] = []

    def one_of(self, options: Iterable[Option]) -> Option:
        return self._choose("option", listed(in_fixed_order(options)))

    def voter(self, profile: Profile) -> Ballot:
        # Asking which ballots are cast would multiply the paths, so it asks only about one.
        counts = counts_of(profile)
        others = [each for each in sorted(counts.keys() - self._rankings) if counts[each] >= 1]
        ranking = self._choose("voter", [*self._rankings, *others])
        self.assume(counts.get(ranking, 0) >= 1)
        return Ballot(ranking)

    def group(self, profile: Profile) -> tuple[Ballot, int]:
        voter, size = self.voter(profile), self._whole_number("group")
        self.assume(1 <= size <= counts_of(profile)[voter.ranking])
        return voter, size

    def ballot(self) -> Ballot:
        return Ballot(self._choose("ballot", self._rankings))

    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        parties, offered = self._case.profile.parties, listed(map(tuple, changes(ballot.ranking)))
        allowed = {each for each in offered if self._domain.allows(each, parties)}
        return Ballot(self._choose("ballot", sorted(allowed)))

    def threshold(self, at_least: Votes = 1) -> Any:
        tau, voters = self._whole_number("threshold"), self._case.profile.voters
        self.assume(tau >= at_least and (voters if self._domain.single_winner else 1) <= tau)
        self.assume(tau <= voters)
        return tau

    def second_election(self) -> Election:
        if self._case.second is None:
            raise PluginError(NO_SECOND_ELECTION)
        return self._case.second

    def _choose(self, kind: Kind, options: Sequence[Option]) -> Option:
        self.assume(options)
        self._path.picked(len(options))
        if (position := next(self._script, 0)) >= len(options):
            self._path.mark_unreliable("the axiom offers other options for the same picks")
            raise PremiseUnmet
        formatted = len(self._path.formatted)
        self.made.append((kind, _as_saved(kind, options[position])))
        # The axiom never sees the label, so the counts in it need not be concretised.
        del self._path.formatted[formatted:]
        return options[position]

    def _whole_number(self, kind: Kind) -> Any:
        self.made.append((kind, self._number(f"pick{len(self.made)}")))
        return self.made[-1][1]


class RepeatedPicks(Picks):
    """Picks that repeat those `made` before, each kind in its order. They add no paths."""

    def __init__(self, like: Picks, made: Iterable[tuple[Kind, Any]]) -> None:
        super().__init__(like._case, like._domain, like._rankings, like._path, (), like._number)
        self._left = list(made)

    def ballot(self) -> Ballot:
        return Ballot(self._next("ballot"))

    def _choose(self, kind: Kind, options: Sequence[Option]) -> Option:
        wanted = self._next(kind)
        matching = [option for option in options if _as_saved(kind, option) == wanted]
        self.assume(matching)
        if len(matching) > 1:
            self._path.mark_unreliable("two options of a pick have the same label")
        return matching[0]

    def _next(self, kind: Kind) -> Any:
        for position, (each, _) in enumerate(self._left):
            if each == kind:
                return self._left.pop(position)[1]
        self._path.mark_unreliable("the axiom makes other picks under another tie-break order")
        raise PremiseUnmet

    _whole_number = _next


def _as_saved(kind: Kind, option: object) -> object:
    return label(option) if kind == "option" else option
