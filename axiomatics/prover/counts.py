"""The count of each ranking as a linear form, and the forms that follow from them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from axiomatics.model import Party, Ranking
from axiomatics.model.ballot import representative
from axiomatics.prover.formula import Formula, all_of, at_least
from axiomatics.prover.linear import ZERO, Linear, Values, total, unknown

_remembered = lru_cache(maxsize=1 << 11)


@dataclass(frozen=True, eq=False)
class Counts:
    """A profile, or one ballot: a profile of one voter."""

    parties: tuple[Party, ...]
    forms: Mapping[Ranking, Linear]
    voters: Linear
    """The sum of the forms. It is handed on where it cannot change, which spares the solver."""

    @cached_property
    def rankings(self) -> tuple[Ranking, ...]:
        """In the order of `Profile.items`."""
        return tuple(sorted(self.forms, key=lambda r: [self.parties.index(party) for party in r]))

    def where(self, condition: Callable[[Ranking], object]) -> Linear:
        return total(self.forms[ranking] for ranking in self.rankings if condition(ranking))

    @_remembered
    def scores(self, selected: tuple[Party, ...]) -> dict[Party, Linear]:
        backing: dict[Party | None, list[Linear]] = defaultdict(list)
        for ranking, form in self.forms.items():
            backing[representative(ranking, selected)].append(form)
        return {party: total(backing[party]) for party in selected}

    @_remembered
    def represented(self, selected: frozenset[Party], within: int | None) -> Linear:
        return self.where(lambda ranking: not selected.isdisjoint(ranking[:within]))

    @_remembered
    def cut(self, parties: tuple[Party, ...], places: int | None = None) -> Counts:
        """With only these parties, in this order, and only so many places on each ballot."""
        merged: dict[Ranking, list[Linear]] = defaultdict(list)
        for ranking, form in self.forms.items():
            merged[tuple(party for party in ranking if party in parties)[:places]].append(form)
        return Counts(parties, {r: total(forms) for r, forms in merged.items()}, self.voters)

    @_remembered
    def plus(self, other: Counts) -> Counts:
        forms = {r: self[r] + other[r] for r in {**self.forms, **other.forms}}
        return Counts(self.parties, forms, self.voters + other.voters)

    @_remembered
    def includes(self, voter: Counts) -> Formula:
        return all_of(at_least(self[ranking], form) for ranking, form in voter.forms.items())

    @_remembered
    def replace(self, voter: Counts, report: Counts) -> Counts:
        if voter is report:
            return self
        forms = dict(self.forms)
        for ranking, form in voter.forms.items():
            forms[ranking] = self[ranking] - form
        for ranking, form in report.forms.items():
            forms[ranking] = forms.get(ranking, ZERO) + form
        return Counts(self.parties, forms, self.voters)

    def __getitem__(self, ranking: Ranking) -> Linear:
        return self.forms.get(ranking, ZERO)

    def ballots(self, values: Values) -> dict[Ranking, int]:
        counts = {ranking: int(form.value(values)) for ranking, form in self.forms.items()}
        return {ranking: count for ranking, count in counts.items() if count}


def unknown_counts(name: str, parties: tuple[Party, ...], rankings: Iterable[Ranking]) -> Counts:
    """A variable for each ranking, such as `n.ab` for the voters who cast a > b."""
    return _unknown_counts(name, parties, tuple(rankings))


@_remembered
def _unknown_counts(name: str, parties: tuple[Party, ...], rankings: tuple[Ranking, ...]) -> Counts:
    letters = {party: chr(ord("a") + index) for index, party in enumerate(sorted(parties))}
    forms = {r: unknown(f"{name}.{''.join(map(letters.__getitem__, r))}") for r in rankings}
    return Counts(parties, forms, total(forms.values()))


@_remembered
def known_counts(parties: tuple[Party, ...], ballots: tuple[tuple[Ranking, int], ...]) -> Counts:
    forms = {ranking: ZERO + count for ranking, count in ballots}
    return Counts(parties, forms, total(forms.values()))
