"""Explaining any rule's count round by round. A round is a set of parties that the rule scored."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from axiomatics.model.ballot import Party, Ranking, show_set
from axiomatics.model.checked import NamedRule
from axiomatics.model.profile import Outcome, Profile, Rule, Votes


@dataclass(frozen=True)
class Round:
    scores: dict[Party, Votes]
    short: tuple[Party, ...]
    """The parties with fewer than τ supporters in this round."""
    tried: Party | None = None
    """The party being tried, if the rule adds one at a time. It stays if no party is `short`."""

    def __str__(self) -> str:
        scores = ", ".join(f"{party} {score}" for party, score in self.scores.items())
        verdict = f"below τ: {', '.join(self.short)}" if self.short else "feasible"
        if self.tried is None:
            return f"{scores} ({verdict})"
        fate = "is left out" if self.short else "stays"
        return f"try {self.tried}: {scores} ({verdict}), so {self.tried} {fate}"


@dataclass(frozen=True)
class Explanation:
    rounds: tuple[Round, ...]
    scores: dict[Party, Votes]
    """The selected parties and their supporters."""

    @property
    def outcome(self) -> Outcome:
        return frozenset(self.scores)

    def __str__(self) -> str:
        lines = [f"round {number}: {each}" for number, each in enumerate(self.rounds, 1)]
        return "\n".join([*lines, f"selected: {show_set(self.scores)}"])


def explain(rule: Rule, profile: Profile, tau: Votes) -> Explanation:
    """Run the rule, and keep the scores of each set of parties that it looks at.

    Args:
        rule: A function of a profile and τ, such as `axiomatics.rules.stv`.
        profile, tau: The election, with its threshold as a number of votes.

    Returns:
        The count, with its `rounds`, its final `scores` and its `outcome`.
    """
    seen: list[dict[Party, Votes]] = []
    logged = _LoggingProfile(profile, seen)
    if isinstance(rule, NamedRule):
        # The check of feasibility is no round of the count, so it is not logged.
        outcome = NamedRule(rule.name, lambda _, tau: rule.function(logged, tau))(profile, tau)
    else:
        outcome = frozenset(rule(logged, tau))
    rounds = tuple(
        Round(scores, tuple(party for party, score in scores.items() if score < tau))
        for scores in seen
    )
    return Explanation(_with_trials(rounds, outcome), profile.scores(outcome))


def _with_trials(rounds: Sequence[Round], outcome: Outcome) -> tuple[Round, ...]:
    """Set `tried` in the rounds that can be explained in just one way as trying a party each."""
    marked: list[Round] = []
    while rest := rounds[len(marked) :]:
        first = frozenset(rest[0].scores)
        candidates = [each for party in first if (each := _trials(rest, first - {party}, outcome))]
        marked += candidates[0] if len(candidates) == 1 else rest[:1]
        if len(candidates) > 1 and not rest[0].short:
            # Any party of this round may have come last, but the later trials are the same.
            marked += candidates[0][1:]
    return tuple(marked)


def _trials(rounds: Sequence[Round], kept: Outcome, outcome: Outcome) -> list[Round]:
    """Return the first rounds that each add one party to `kept` and keep it if all reach τ."""
    trials: dict[Party, Round] = {}
    for each in rounds:
        new = each.scores.keys() - kept
        if len(new) != 1 or len(each.scores) != len(kept) + 1 or new <= trials.keys():
            break
        (party,) = new
        trials[party] = replace(each, tried=party)
        kept = kept if each.short else kept | new
    # One round alone shows no pattern, and the rule must go on with what seems to have stayed.
    following = rounds[len(trials) :]
    is_consistent = kept == outcome or (following and kept < following[0].scores.keys())
    return list(trials.values()) if len(trials) > 1 and is_consistent else []


class _LoggingProfile(Profile):
    """A wrapper of the profile `inner` that appends the scores that it returns to `seen`."""

    def __init__(self, inner: Profile, seen: list[dict[Party, Votes]]) -> None:
        self._inner, self._seen, self._parties = inner, seen, inner.parties

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        scores = self._inner.scores(parties)
        if scores and self._seen[-1:] != [scores]:
            self._seen.append(dict(scores))
        return scores

    def restrict(self, parties: Iterable[Party]) -> Profile:
        return _LoggingProfile(self._inner.restrict(parties), self._seen)

    def best_feasible(self, tau: Votes, key: Callable[[Profile, Outcome], Any]) -> Outcome:
        best = self._inner.best_feasible(tau, key)
        self.scores(best)
        return best

    @property
    def voters(self) -> Votes:
        return self._inner.voters

    def items(self) -> Iterable[tuple[Ranking, Votes]]:
        return self._inner.items()

    def count(self, condition: Callable[[Ranking], object]) -> Votes:
        return self._inner.count(condition)

    def represented(self, parties: Iterable[Party], within: int | None = None) -> Votes:
        return self._inner.represented(parties, within)
