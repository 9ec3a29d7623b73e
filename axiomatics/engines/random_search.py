"""The `hypothesis` engine, a seeded random search. It can find a counterexample, but no proof."""

import os
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context
from functools import cache
from importlib import import_module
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
from hypothesis.errors import Flaky, NoSuchExample, Unsatisfiable

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.shrinking import shrink
from axiomatics.engines.strategies import cases_on, profile_tuples
from axiomatics.errors import InputError
from axiomatics.model import Profile
from axiomatics.model.notation import plural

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
        return finding is not None

    # Hypothesis asks again about what it has shrunk to, and must get the same answer.
    @cache
    def improves(drawn: tuple[Profile, ...]) -> bool:
        try:
            return any(map(breaks, cases_on(drawn, asked)))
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
                strategy = profile_tuples(asked, parties)
                find(strategy, improves, settings=options, random=Random(asked.seed))
        except _Abort as abort:
            raise abort.args[0] from None
        if record.best:
            # Hypothesis shrinks one value at a time. Fewer voters often need a lower τ as well.
            shrink(record.best.case, asked.domain, breaks)
            break
    return None


def _is_excluded_unchanged(examiner: Examiner, case: Case) -> bool:
    """Return whether the `where` premise fails with no ballot changed, which is quick to test."""
    return any(
        examiner.excluding_choices(
            case, [Choice("voter", ranking), *[Choice("ballot", ranking)] * 2]
        )
        is not None
        for ranking, _ in case.profile.items()
    )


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
