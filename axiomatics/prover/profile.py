"""What a rule and an axiom get in place of a profile and a ballot."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, cast

from axiomatics.checking.definition import PremiseUnmet
from axiomatics.errors import InputError
from axiomatics.model import Ballot, Outcome, Party, Profile, Ranking, Reach, Rule, Votes
from axiomatics.model.ballot import Answer, representative
from axiomatics.prover import ballot_loops
from axiomatics.prover.counts import Counts, known_counts
from axiomatics.prover.formula import Formula, all_of, any_of, at_least
from axiomatics.prover.inspection import Inspection, is_users_file
from axiomatics.prover.linear import ZERO, total
from axiomatics.prover.numbers import (
    Share,
    greater,
    greater_in_order,
    is_number,
    number,
    refusing,
)
from axiomatics.prover.runs import current, decide, refuse

Delegate = Callable[[Rule, Counts, Votes], dict[Party, Formula] | None]
"""When each party is selected by another rule, or None if that rule must simply be called."""


class SymbolicProfile(Profile):
    def __init__(self, counts: Counts, delegate: Delegate) -> None:
        self._parties, self._symbolic, self._delegate = counts.parties, counts, delegate

    def _with(self, counts: Counts) -> SymbolicProfile:
        return SymbolicProfile(counts, self._delegate)

    @property
    def voters(self) -> Any:
        return number(self._symbolic.voters)

    def items(self) -> Iterable[tuple[Ranking, Any]]:
        if why := ballot_loops.objection(sys._getframe(1)):
            refuse(why)
        return [(ranking, number(self._symbolic[ranking])) for ranking in self._symbolic.rankings]

    def count(self, condition: Callable[[Ranking], object]) -> Any:
        with without_effect(condition):
            return number(self._symbolic.where(condition))

    def scores(self, parties: Iterable[Party]) -> dict[Party, Any]:
        forms = self._symbolic.scores(self._known(parties))
        return {party: number(form) for party, form in forms.items()}

    def is_feasible(self, parties: Iterable[Party], tau: Votes) -> bool:
        return decide(self._feasibility(parties, tau))

    def _feasibility(self, parties: Iterable[Party], tau: Votes) -> Formula:
        return all_of(~greater(tau, score) for score in self.scores(parties).values())

    def supporters(self, party: Party, parties: Iterable[Party]) -> Profile:
        selected = self._known(parties)
        forms = {
            ranking: form if representative(ranking, selected) == party else ZERO
            for ranking, form in self._symbolic.forms.items()
        }
        return self._with(Counts(self._parties, forms, total(forms.values())))

    def represented(self, parties: Iterable[Party], within: int | None = None) -> Any:
        return number(self._symbolic.represented(frozenset(self._known(parties)), within))

    def share(self, party: Party, parties: Iterable[Party]) -> Any:
        scores = self._symbolic.scores(self._known(parties))
        if party not in scores:
            return number(ZERO, whole=False)
        return Share(scores[party], total(scores.values()) - scores[party])

    def best_feasible(self, tau: Votes, key: Callable[[Profile, Outcome], Any]) -> Outcome:
        sets: list[Outcome] = [frozenset()]
        for party in reversed(self._parties):
            sets = [parties | {party} for parties in sets] + sets
        with without_effect(key):
            keys = [key(self, parties) for parties in sets]
        if all(map(is_number, keys)):
            keys = [(each,) for each in keys]
        if not all(
            type(each) is tuple and len(each) == len(keys[0]) and all(map(is_number, each))
            for each in keys
        ):
            return super().best_feasible(tau, key)
        feasible = [self._feasibility(parties, tau) for parties in sets]
        best = [
            feasible[mine]
            & all_of(
                feasible[rival].implies(
                    greater_in_order(keys[mine], keys[rival], or_equal=True)
                    if mine < rival
                    else ~greater_in_order(keys[rival], keys[mine], or_equal=True)
                )
                for rival in range(len(sets))
                if rival != mine
            )
            for mine in range(len(sets))
        ]
        return frozenset(
            party
            for party in self._parties
            if decide(any_of(b for b, parties in zip(best, sets, strict=True) if party in parties))
        )

    def outcome(self, rule: Rule, tau: Votes) -> Outcome:
        selects = self._delegate(rule, self._symbolic, tau)
        if selects is None:
            return super().outcome(rule, tau)
        return frozenset(party for party in self._parties if decide(selects[party]))

    def restrict(self, parties: Iterable[Party]) -> Profile:
        return self._with(self._symbolic.cut(self._known(parties)))

    def truncate(self, places: int) -> Profile:
        return self._with(self._symbolic.cut(self._parties, places))

    def reorder(self, order: Iterable[Party]) -> Profile:
        return self._with(self._symbolic.cut(self._in_order(order)))

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        old, new = self._one_voter(voter), self._one_voter(report)
        if not decide(self._symbolic.includes(old)):
            raise InputError("no voter casts that ballot")
        return self._with(self._symbolic.replace(old, new))

    def _one_voter(self, ballot: Ballot | Ranking) -> Counts:
        if isinstance(ballot, SymbolicBallot) and set(ballot.cast.parties) <= set(self._parties):
            return ballot.cast
        ranking = self._ranking_here(ballot.ranking if isinstance(ballot, Ballot) else ballot)
        return known_counts(self._parties, ((ranking, 1),))

    def __add__(self, other: Profile) -> Profile:
        self._require_same_parties(other)
        return self._with(self._symbolic.plus(counts_of(other)))

    __radd__ = __add__

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"it uses .{name} of a profile")

    __eq__ = __hash__ = refusing("it compares profiles, or keeps them as keys, as a cache does")
    __str__ = __repr__ = __reduce_ex__ = refusing("it copies a profile, or turns it into text")


class SymbolicBallot(Ballot):
    """One voter's unknown ranking. Each question forks on its answer, not on the ranking."""

    def __init__(self, ballot: Counts) -> None:
        self.cast, self.possible = ballot, list(ballot.rankings)

    def ask(self, question: Callable[[Ranking], Answer]) -> Answer:
        by_answer: dict[tuple[type, Answer], list[Ranking]] = defaultdict(list)
        with without_effect(question):
            for ranking in self.possible:
                answer = question(ranking)
                by_answer[type(answer), answer].append(ranking)
        answers = list(by_answer)
        explorer, chosen = current(), 0
        if len(answers) > 1:
            chosen = explorer.choose(len(answers))
            self.possible = by_answer[answers[chosen]]
            explorer.assume(at_least(total(self.cast[r] for r in self.possible), 1))
        return answers[chosen][1]

    def __str__(self) -> str:
        return format(number(self.cast.voters))


def counts_of(profile: Profile) -> Counts:
    if isinstance(profile, SymbolicProfile):
        return profile._symbolic
    if any(count.denominator != 1 for _, count in profile.items()):
        refuse("it builds a profile with fractions of voters")
    return known_counts(profile.parties, cast(Any, tuple(profile.items())))


@contextmanager
def without_effect(callback: object) -> Iterator[None]:
    """A callback also sees rankings and sets that a true profile would not show it."""
    code = getattr(callback, "__code__", None)
    if (code and not is_users_file(code.co_filename)) or type(callback) is Reach:
        yield
        return
    before = Inspection(callback)
    try:
        yield
    except PremiseUnmet:
        refuse("it calls pick.assume inside a function of rankings; return nothing there instead")
    if why := Inspection(callback).change_since(before):
        refuse(why)
