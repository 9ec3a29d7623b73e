"""Explaining any rule's count round by round. A round is a set of parties that the rule scored."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from axiomatics.model.ballot import Party, Ranking, show_set
from axiomatics.model.checked import PAPER_RULES, NamedRule
from axiomatics.model.profile import Outcome, Profile, Rule, Votes


@dataclass(frozen=True)
class Round:
    scores: dict[Party, Votes]
    short: tuple[Party, ...]
    """The parties with fewer than τ supporters in this round."""
    tried: Party | None = None
    """The party that the built-in GP tries. It stays if no party is `short`."""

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
    is_built_in: bool = field(default=False, compare=False)
    """Whether the rule is built in, so that its steps and its way to break ties are known."""

    @property
    def outcome(self) -> Outcome:
        return frozenset(self.scores)

    def __str__(self) -> str:
        lines = [f"round {number}: {each}" for number, each in enumerate(self.rounds, 1)]
        return "\n".join([*lines, f"selected: {show_set(self.scores)}"])


def explain(rule: Rule, profile: Profile, tau: Votes, name: str = "") -> Explanation:
    """Run the rule, and keep the scores that it asks for. A `NamedRule` needs no `name`."""
    seen: list[dict[Party, Votes]] = []
    logged = _LoggingProfile(profile, seen)
    if isinstance(rule, NamedRule):
        name = rule.name
        # The check of feasibility is no round of the count, so it is not logged.
        outcome = NamedRule(rule.name, lambda _, tau: rule.function(logged, tau))(profile, tau)
    else:
        outcome = frozenset(rule(logged, tau))
    rounds = tuple(
        Round(scores, tuple(party for party, score in scores.items() if score < tau))
        for scores in seen
    )
    # The same scores could come from adding parties, from dropping them or from merely looking.
    # So a step is named only for GP, whose code is known.
    if name in ("gp", "gp+"):
        rounds = _with_trials(rounds, len(profile.parties))
    return Explanation(rounds, profile.scores(outcome), name in PAPER_RULES)


def _with_trials(rounds: Sequence[Round], parties: int) -> tuple[Round, ...]:
    """Set `tried` in GP's rounds. It counts the first places, and then tries each party once."""
    marked, kept = list(rounds), set[Party]()
    for number, each in enumerate(rounds[1 : parties + 1] if parties > 1 else (), 1):
        (party,) = each.scores.keys() - kept
        marked[number] = replace(each, tried=party)
        kept = kept if each.short else set(each.scores)
    return tuple(marked)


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
