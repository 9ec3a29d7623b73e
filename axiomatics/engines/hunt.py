"""The `hypothesis` engine: a seeded random search. Finding nothing proves nothing."""

import os
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from random import Random

from hypothesis import Phase, Verbosity, configuration, currently_in_test_context, find, settings
from hypothesis.errors import Flaky, NoSuchExample, Unsatisfiable
from hypothesis.internal.conjecture import providers

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.engines.record import Record
from axiomatics.engines.shrinking import shrink
from axiomatics.engines.strategies import cases_on, electorates
from axiomatics.errors import InputError
from axiomatics.model import Profile
from axiomatics.model.notation import plural


class _Abort(BaseException):
    """Carries an error past Hypothesis, which would take it for a failure to shrink."""


def hunt(record: Record, profiles: int) -> None:
    """Draw about so many profiles: most on three parties, where they are cheap and telling."""
    if currently_in_test_context():
        # A copy of a process that is inside the user's own `@given`. A new thread is outside it.
        with ThreadPoolExecutor() as outside:
            return outside.submit(hunt, record, profiles).result()
    asked = record.question
    shares = {2: 0.02, 3: 0.85, 4: 0.1} if asked.parties > 1 else {1: 0.1}

    def breaks(case: Case) -> bool:
        if record.best and case.order >= record.best.case.order:
            return False
        if asked.axiom.traits.where and _is_plainly_excluded(record.examiner, case):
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
            with (
                _leaving_no_files(),
                _without_local_constants(),
                suppress(NoSuchExample, Unsatisfiable, Flaky),
            ):
                strategy = electorates(asked, parties)
                find(strategy, improves, settings=options, random=Random(asked.seed))
        except _Abort as abort:
            raise abort.args[0] from None
        if record.best:
            # Hypothesis shrinks a draw at a time. Fewer voters often need a lower τ as well.
            shrink(record.best.case, asked.domain, breaks)
            break
    return None


def _is_plainly_excluded(examiner: Examiner, case: Case) -> bool:
    """The `where` premise fails even with nobody changing her ballot, which is quick to see."""
    return any(
        examiner.excluding_choices(
            case, [Choice("voter", ranking), *[Choice("ballot", ranking)] * 2]
        )
        is not None
        for ranking, _ in case.profile.items()
    )


@contextmanager
def _leaving_no_files() -> Iterator[None]:
    """Hypothesis keeps caches in the working folder even without a database.

    It does without them where it cannot write. A temporary folder would outlive a killed worker.
    """
    home = vars(configuration).get("__hypothesis_home_directory")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="hypothesis")
        configuration.set_hypothesis_home_dir(os.devnull)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(home)


@contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis draws numbers that it finds in the source of whatever is imported.

    Reading that takes most of a second, and makes one seed give different elections. It has no
    setting for this, so a version without these names goes on as it likes.
    """
    names = vars(providers)
    usual = {name: names.get(name) for name in ("_get_local_constants", "CONSTANTS_CACHE")}
    if None not in usual.values() and "Constants" in names:
        names.update(_get_local_constants=names["Constants"], CONSTANTS_CACHE={})
    try:
        yield
    finally:
        names.update(usual)
