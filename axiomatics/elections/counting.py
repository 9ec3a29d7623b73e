"""The entry point for counting one election under several rules."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from axiomatics.ballots.formats.builder import BallotFile
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import as_tuple
from axiomatics.clock import user_timeout
from axiomatics.elections.result import ElectionResult, RuleResult
from axiomatics.elections.seats import apportion, require_seats
from axiomatics.elections.threshold import Threshold, parse_threshold
from axiomatics.elections.transfers import count_rounds, final_transfers
from axiomatics.elections.universes import TooManyTiesError, parallel_universes, rival_outcomes
from axiomatics.errors import InputError, PluginError, partial_result, unknown_name
from axiomatics.model import Outcome, Party, Profile, Rule, Votes
from axiomatics.model.arrays.optimise import TimeLimitError, time_limit
from axiomatics.model.arrays.profile import rank_table, table_profile
from axiomatics.model.checked import NamedRule
from axiomatics.model.notation import exact_count
from axiomatics.model.rounds import Explanation, explain
from axiomatics.model.voting_methods import MethodRule
from axiomatics.plugins import loading_within, without_repeated_names
from axiomatics.rules import is_built_in, load_rule, rule_names
from axiomatics.supervision import channel
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise
from axiomatics.supervision.sharing import SharedState

UNINOMINAL = "uninominal"
DEFAULT_RULES = ("do", "stv", "gp")
_MOST_VALUES_COMPARED = 5_000


def elect(
    profile: Profile | BallotFile,
    threshold: str | Votes | Threshold,
    *,
    rules: str | Rule | Iterable[str | Rule] = DEFAULT_RULES,
    seats: int | None = None,
    method: str = "dhondt",
    exempt: Iterable[Party] = (),
    transfers: bool = False,
    universes: bool = False,
    timeout: float | None = None,
) -> ElectionResult:
    """Count an election under the uninominal system and under each rule.

    Args:
        profile: A profile, or what `read_ballots` returns.
        threshold: A percentage such as `"5%"`, or a number of votes.
        rules: One or more rules, as names or functions, or `"all"`.
        seats: The number of seats to share out among the selected parties.
        method: `"dhondt"` or `"sainte-lague"`, for the seats.
        exempt: Parties that are selected whatever their score.
        transfers: Whether to add the rounds, and where votes moved.
        universes: Whether to add every outcome that another breaking of ties gives.
        timeout: The seconds for each rule's count, and for the search for its universes. With a
            time-out, a rule of your own runs in a worker process, and otherwise in yours.

    Returns:
        The election's figures, with the count under each rule in `results`.

    Raises:
        InputError: An option is wrong, no ballot ranks a party, or a rule fails or times out.

    >>> result = elect(Profile.parse("5: a, 4: b, 3: c > b"), 4, rules="do")
    >>> result.results["uninominal"].scores, result.results["do"].scores
    ({'a': 5, 'b': 4}, {'a': 5, 'b': 7})
    """
    threshold = parse_threshold(threshold)
    require_seats(seats, method)
    with loading_within(user_timeout(timeout)):
        chosen = load_rules(rules)
    ballots = BallotFile.of(profile)
    counted = table_profile(rank_table(ballots.profile).without_blanks())
    if not counted.voters:
        raise InputError("there is nothing to count: no ballot ranks a party")
    tau = threshold.votes(counted)
    exempt = _exempt_parties(exempt, counted.parties)
    counter = _Counter(counted, tau, exempt, seats, method, transfers, universes, timeout)
    results = {UNINOMINAL: replace(counter, profile=counted.truncate(1)).count(load_rule("do"))}
    methods = [rule.function for rule in chosen.values() if isinstance(rule.function, MethodRule)]
    election = ElectionResult(
        voters=counted.voters,
        blank=exact_count(ballots.blank + ballots.profile.voters - counted.voters),
        threshold=threshold,
        tau=tau,
        first_places=counted.scores(counted.parties),
        results=results,
        exempt=exempt,
        seats=seats,
        method=method,
        title=ballots.title,
        repairs=ballots.repairs,
        notes=(*ballots.notes, *(each.conventions for each in methods)),
        read_as=ballots.read_as,
    )
    faults = []
    with partial_result(lambda: election if len(results) > 1 else None):
        for name, rule in chosen.items():
            try:
                is_direct = timeout is None or is_built_in(rule)
                results[name] = counter.count(rule) if is_direct else counter.in_worker(rule)
            except PluginError as error:
                faults.append(error)
        if faults:
            raise faults[0]
    return election


def load_rules(rules: str | Rule | Iterable[str | Rule]) -> dict[str, NamedRule]:
    """Load the rules by name. `all` is every known rule, and `uninominal` is skipped."""
    loaded: dict[str, NamedRule] = {}
    for given in without_repeated_names(
        [rules] if isinstance(rules, str) or callable(rules) else rules
    ):
        word = given.strip().casefold() if isinstance(given, str) else None
        if word == UNINOMINAL:
            continue
        for rule in map(load_rule, rule_names() if word == "all" else [given]):
            if rule not in loaded.values():
                taken = rule.name in loaded or rule.name == UNINOMINAL
                loaded[f"{rule.name} ({len(loaded) + 1})" if taken else rule.name] = rule
    return loaded


def _exempt_parties(names: Iterable[str], parties: tuple[Party, ...]) -> tuple[Party, ...]:
    """Return the named parties in tie-break order. Letter case matters only between namesakes."""
    meant = set()
    for name in as_tuple(names):
        alike = [p for p in parties if clean_name(p).casefold() == clean_name(name).casefold()]
        if name not in parties and len(alike) != 1:
            raise unknown_name("party", name, parties)
        meant.add(name if name in parties else alike[0])
    return tuple(party for party in parties if party in meant)


def _snapshot(rule: NamedRule) -> object:
    return None if is_built_in(rule) else SharedState([rule], _MOST_VALUES_COMPARED).snapshot()


@dataclass(frozen=True)
class _Counter:
    """A profile and the options of `elect`, with methods that count it under any rule."""

    profile: Profile
    tau: Votes
    exempt: tuple[Party, ...]
    seats: int | None
    method: str
    transfers: bool
    universes: bool
    timeout: float | None

    def in_worker(self, rule: NamedRule) -> RuleResult:
        """Count in a worker process. If that ends during the search of ties, the count is kept."""
        work = partial(self.count, rule, channel.report)
        ended = supervise(Job(work, (rule,), user_timeout(self.timeout)))
        if ended.reports and ended.stopped in ("timeout", "lost"):
            why = f"the worker {ended.cause}" if self.universes else None
            return replace(ended.reports[-1], universes_unknown=why)  # type: ignore[no-any-return]
        result: RuleResult = ended.value(f"rule {rule.name}")
        return result

    def count(
        self, rule: NamedRule, report: Callable[[RuleResult], None] = lambda _: None
    ) -> RuleResult:
        """Count under the rule, `report` that result, and then see whether a tie decided it."""
        before = _snapshot(rule)
        try:
            with time_limit(self.timeout):
                given, count = self._run_with_exemptions(rule)
        except TimeLimitError as error:
            raise TimeLimitError(f"rule {rule.name}: {error}") from None
        result = self._result(count.outcome)
        if self.transfers:
            scored = (frozenset(each.scores) for each in count.rounds)
            rounds = count_rounds(self.profile, self.tau, scored, self.exempt)
            moved = final_transfers(self.profile, count.outcome)
            result = replace(result, rounds=rounds, transfers=moved)
        report(result)
        if self.universes:
            result = self._with_universes(result, rule, given)
        # A rule that logs its calls or draws at random is run no more often than was asked for.
        if result.universes is None and _snapshot(rule) == before:
            result = self._with_rival(result, rule, given, count)
        return result

    def _run_with_exemptions(self, rule: NamedRule) -> tuple[Profile, Explanation]:
        """Run the rule so that it selects the exempt parties. Return its input and its count.

        Each exempt party gets τ extra ballots that rank it alone, so it passes in any set. If the
        rule still leaves it out, as MaxR can, it gets more extra ballots than there are real ones.
        """
        profile, tau, exempt = self.profile, self.tau, self.exempt
        if not exempt:
            return profile, explain(rule, profile, tau)
        for extra in (tau, tau + profile.voters + 1):
            padded = profile + Profile([((party,), extra) for party in exempt], profile.parties)
            count = explain(rule, padded, tau)
            if count.outcome.issuperset(exempt):
                return padded, count
        left_out = next(party for party in exempt if party not in count.outcome)
        raise InputError(
            f"rule {rule.name} cannot exempt {left_out!r}: it leaves the party out at any score"
        )

    def _result(self, outcome: Outcome) -> RuleResult:
        scores = self.profile.scores(outcome)
        wasted = exact_count(self.profile.voters - sum(scores.values()))
        if self.seats is None:
            return RuleResult(scores, wasted)
        shared = apportion(scores, self.seats, self.method)
        return RuleResult(scores, wasted, shared.seats, shared.tie)

    def _with_universes(self, result: RuleResult, rule: NamedRule, given: Profile) -> RuleResult:
        try:
            with time_limit(self.timeout):
                outcomes = parallel_universes(rule, given, self.tau, self.timeout)
        except (TooManyTiesError, TimeLimitError) as error:
            return replace(result, universes_unknown=str(error))
        others = [each for each in outcomes if each != result.selected and each >= set(self.exempt)]
        result = replace(result, decided_by_tie=bool(others), rival=next(iter(others), None))
        rivals = (
            replace(self._result(o), decided_by_tie=True, rival=result.selected) for o in others
        )
        return replace(result, universes=(replace(result, rounds=None, transfers=None), *rivals))

    def _with_rival(
        self, result: RuleResult, rule: NamedRule, given: Profile, count: Explanation
    ) -> RuleResult:
        try:
            with time_limit(self.timeout):
                rivals = rival_outcomes(rule, given, self.tau, count, self.timeout)
                rival = next((each for each in rivals if each >= set(self.exempt)), None)
        except InputError:
            # Too many ties, or a rule that fails under another order. Its own count stands.
            return result
        return replace(result, decided_by_tie=rival is not None, rival=rival)
