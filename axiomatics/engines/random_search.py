"""The `hypothesis` engine, a seeded random search. It can find a counterexample, but no proof."""

import os
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context
from functools import cache
from importlib import import_module
from itertools import combinations, product
from pathlib import Path
from random import Random
from threading import RLock

from hypothesis import (
    Phase,
    Verbosity,
    __version__,
    configuration,
    currently_in_test_context,
    find,
    settings,
)
from hypothesis import strategies as st
from hypothesis.errors import Flaky, NoSuchExample, Unsatisfiable

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.engines.question import Question
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.shrinking import shrink
from axiomatics.errors import InputError
from axiomatics.model import Election, Party, Profile, Ranking
from axiomatics.model.ballot import subsets
from axiomatics.model.domain import Domain, party_names
from axiomatics.model.notation import plural
from axiomatics.model.notions import together

MOST_KINDS = 5
LARGEST_COUNTS = (4, 7)
_hypothesis_lock = RLock()


class _Abort(BaseException):
    """Carries an error past Hypothesis, which would take it for a failure to shrink."""


def random_search(record: SearchRecord, profiles: int) -> None:
    """Try about so many random profiles. Most have three parties, which is cheap and finds most."""
    if currently_in_test_context():
        # The search was called inside the user's own `@given`. A new thread is outside it.
        with ThreadPoolExecutor() as outside:
            return outside.submit(copy_context().run, random_search, record, profiles).result()
    asked = record.question
    shares = {2: 0.02, 3: 0.85, 4: 0.1} if asked.parties > 1 else {1: 0.1}

    def breaks(case: Case) -> bool:
        if record.best and case.order >= record.best.case.order:
            return False
        if asked.axiom.traits.where and _is_excluded_unchanged(record.examiner, case):
            return False
        if finding := next(record.findings(case), None):
            record.engine = record.engine if record.scope.parties else "hypothesis"
            record.offer(finding)
        record.sampled.append(case.size)
        return finding is not None

    # Hypothesis asks again about what it has shrunk to, and must get the same answer.
    @cache
    def improves(drawn: tuple[Profile, ...]) -> bool:
        try:
            return any(map(breaks, _cases_on(drawn, asked)))
        except InputError as error:
            raise _Abort(error) from None

    for parties in range(max(min(shares), asked.domain.fewest_parties), asked.parties + 1):
        record.announce(f"drawing profiles on {plural(parties, 'party')}")
        options = settings(
            settings.get_profile("default"),
            max_examples=max(int(profiles * shares.get(parties, 0.02)), 3),
            database=None,
            deadline=None,
            derandomize=False,
            phases=[Phase.generate, Phase.shrink],
            verbosity=Verbosity.quiet,
        )
        try:
            with _repeatable_and_without_files(), suppress(NoSuchExample, Unsatisfiable, Flaky):
                strategy = _profile_tuples(asked, parties)
                find(strategy, improves, settings=options, random=Random(asked.seed))
        except _Abort as abort:
            raise abort.args[0] from None
        if record.best:
            # Hypothesis shrinks one value at a time. Fewer voters often need a lower τ as well.
            shrink(record.best.case, asked.domain, breaks)
            break
    return None


def _profile_tuples(question: Question, parties: int) -> st.SearchStrategy[tuple[Profile, ...]]:
    """Return a strategy that draws a profile for each election that the axiom takes."""
    names, traits = party_names(parties), question.axiom.traits
    rankings = list(question.domain.ballots(names))
    pools = [rankings]
    if traits.cloned and parties > 1:
        pools = [[r for r in rankings if together(r, *two)] for two in combinations(names, 2)]
    profiles = st.one_of([_profiles(names, pool) for pool in pools if pool])
    return st.tuples(*[profiles] * traits.elections)


def _profiles(parties: tuple[Party, ...], rankings: list[Ranking]) -> st.SearchStrategy[Profile]:
    # Left to itself, Hypothesis favours short lists, and many failures need four kinds or five.
    kinds = [
        st.lists(
            st.tuples(st.sampled_from(rankings), st.integers(1, largest)),
            min_size=fewest,
            max_size=MOST_KINDS,
        )
        for largest in LARGEST_COUNTS
        for fewest in (1, 3)
    ]
    return st.one_of(kinds).map(lambda drawn: Profile(drawn, parties))


def _cases_on(profiles: tuple[Profile, ...], question: Question) -> Iterator[Case]:
    """Yield the profiles with each threshold at which an outcome can change."""
    if sum(profile.voters for profile in profiles) <= (question.voters or float("inf")):
        for first, *second in product(*(_elections(each, question.domain) for each in profiles)):
            yield Case(*first, *second)


def _elections(profile: Profile, domain: Domain) -> list[Election]:
    """Return the profile with each τ that is at, or just above, some party's score in some set."""
    scores = {s for parties in subsets(profile.parties) for s in profile.scores(parties).values()}
    scores.add(profile.voters)
    allowed = domain.thresholds(int(profile.voters))
    return [Election(profile, tau) for tau in allowed if tau in scores or tau - 1 in scores]


def _is_excluded_unchanged(examiner: Examiner, case: Case) -> bool:
    """Return whether the `where` premise fails with no ballot changed, which is quick to test."""
    unchanged = ([Choice("voter", r), *[Choice("ballot", r)] * 2] for r, _ in case.profile.items())
    return any(examiner.excluding_choices(case, picks) is not None for picks in unchanged)


@contextmanager
def _repeatable_and_without_files() -> Iterator[None]:
    """Keep Hypothesis from writing caches, and from drawing numbers that it finds in source files.

    Those numbers depend on what is imported, so one seed would give different elections. Hypothesis
    has no setting for either, so this replaces private names and pyproject.toml bounds its version.
    """
    with _hypothesis_lock, warnings.catch_warnings(), ExitStack() as undo:
        warnings.filterwarnings("ignore", module="hypothesis")
        try:
            providers = import_module("hypothesis.internal.conjecture.providers")
            for module, name, value in (
                # It does without its caches where it cannot write.
                (configuration, "__hypothesis_home_directory", Path(os.devnull)),
                (providers, "_get_local_constants", providers.Constants),
                (providers, "CONSTANTS_CACHE", {}),
            ):
                undo.callback(setattr, module, name, getattr(module, name))
                setattr(module, name, value)
        except (ImportError, AttributeError) as error:
            raise InputError(
                f"the random search cannot use Hypothesis {__version__} ({error}). "
                "Install axiomatics again, which brings a version that it supports"
            ) from None
        yield
