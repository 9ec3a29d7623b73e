"""Local processes, a Dask cluster, dying workers and resumed runs."""

import functools
import os
import statistics
import sys

import pytest

from axiomatics import InputError, table
from axiomatics.rules import load_rule
from axiomatics.runs import fingerprint, plan, tasks
from axiomatics.supervision.pool import Pool

AXIOMS = ["direct-winners", "weak-efficiency"]
RULE = """
from limits import most_voters

def capped(profile, tau):
    tally = dict.fromkeys(profile.parties, 0)
    for ranking, count in profile.items():
        if ranking:
            tally[ranking[0]] += count
    return [p for p in tally if tally[p] >= tau and profile.voters <= most_voters()]
"""


@pytest.fixture
def rule_file(tmp_path):
    """Return a function that writes a user's rule, which imports a file next to it."""

    def write(most_voters):
        sys.modules.pop("limits", None)
        (tmp_path / "limits.py").write_text(f"def most_voters():\n    return {most_voters}\n")
        (tmp_path / "mine.py").write_text(RULE + f"# at most {most_voters}\n")
        return f"{tmp_path / 'mine.py'}:capped"

    yield write
    sys.modules.pop("limits", None)


@pytest.fixture
def split_from_three(monkeypatch):
    monkeypatch.setattr(plan, "WHOLE_UP_TO_PARTIES", 2)


@pytest.fixture
def calls(monkeypatch):
    """Collect the names of the tasks that are started."""
    names, start = [], Pool._start

    def counted(pool, job):
        if getattr(job.work, "func", None) in (tasks.whole_cell, tasks.scripts, tasks.refute):
            names.append(job.work.func.__name__)
        return start(pool, job)

    monkeypatch.setattr(Pool, "_start", counted)
    return names


@pytest.mark.slow
def test_processes_and_a_cluster_give_what_one_process_does(
    rule_file, split_from_three, dask_cluster
):
    asked = ["gp", rule_file(40)], [*AXIOMS, "solid-coalitions"]
    alone = table(*asked, max_parties=3, jobs=1)
    assert alone["gp", "direct-winners"].scope == (3, None)
    assert alone["gp", "solid-coalitions"].witness.size == (3, 3, 6)
    assert alone.cells[1].witness.size.voters == 41
    assert table(*asked, max_parties=3, jobs=2).to_json() == alone.to_json()
    with dask_cluster(workers=2) as cluster:
        remote = table(*asked, max_parties=3, scheduler=cluster.scheduler_address)
    assert remote.to_json() == alone.to_json()


def test_a_worker_that_dies_costs_its_own_cell_only():
    def dies(profile, tau):
        os._exit(1)

    lost, kept = table([dies, "do"], "direct-winners", max_parties=2, jobs=2)
    assert (lost.verdict, lost.stopped, lost.scope) == ("undecided", "lost", (0, 0))
    assert kept.verdict == "holds"


def test_a_lost_case_yields_no_verdict_and_is_all_that_is_run_again(
    split_from_three, calls, monkeypatch, tmp_path
):
    def run():
        return table("do", "monotonicity", max_parties=3, jobs=1, resume=tmp_path).cells[0]

    with monkeypatch.context() as patch:
        refute, doomed = tasks.refute, tmp_path / "doomed"

        def dies_on_one_case(script, seconds):
            if not doomed.exists():
                doomed.write_text(script)
            return os._exit(3) if doomed.read_text() == script else refute(script, seconds)

        patch.setattr(tasks, "refute", dies_on_one_case)
        first = run()
    assert (first.verdict, first.stopped, first.scope) == ("undecided", "lost", (2, None))
    assert first.notes == ("The worker exited with status 3 before it had an answer.",)
    calls.clear()
    assert (run().verdict, calls) == ("holds", ["scripts", "refute"])
    calls.clear()
    assert (run().scope, calls) == ((3, None), [])


def test_a_stored_result_is_not_used_after_any_change(rule_file, calls, monkeypatch, tmp_path):
    def voters(rule, axiom="direct-winners"):
        calls.clear()
        (cell,) = table(rule, axiom, jobs=1, resume=tmp_path / "run")
        return cell.witness.size.voters, len(calls)

    rule = rule_file(40)
    assert [voters(rule), voters(rule)] == [(41, 1), (41, 0)]
    assert voters(rule, "unanimity") == (41, 1)
    # Only the function that the rule calls is changed, and the old witness still is one.
    sys.modules["limits"].most_voters.__code__ = (lambda: 7).__code__
    assert voters(rule) == (8, 1)
    monkeypatch.setattr(fingerprint, "toolkit", lambda: "another version")
    assert [voters(rule), voters(rule)] == [(8, 1), (8, 0)]
    for path in (tmp_path / "run").rglob("*.json"):
        path.write_text("{")
    assert voters(rule) == (8, 1)


def test_nothing_is_stored_of_a_rule_that_may_be_impure(tmp_path, capsys):
    def reads_a_setting(profile, tau):
        return profile.parties[: int(sys.getrecursionlimit() < 0)]

    (cell,) = table(
        reads_a_setting, "monotonicity", engine="enumerate", max_parties=1, resume=tmp_path
    )
    assert cell.verdict == "holds"
    assert not list(tmp_path.iterdir())
    assert "rule reads_a_setting, because it uses the module sys" in capsys.readouterr().err


def test_a_rule_that_uses_statistics_is_stored(calls, tmp_path, capsys):
    def above_the_median(profile, tau):
        first = profile.scores(profile.parties)
        return [p for p in first if first[p] >= max(tau, statistics.median(first.values()))]

    runs = [table(above_the_median, AXIOMS[0], resume=tmp_path).to_json() for _ in range(2)]
    assert (runs[0], calls, capsys.readouterr().err) == (runs[1], ["whole_cell"], "")


def draws_a_sample(profile, tau):
    return profile.parties[: int(statistics.NormalDist().samples(1)[0] > 99)]


@pytest.mark.parametrize(
    ("rule", "why"), [(draws_a_sample, "draws random samples"), ("do", "neither a proof nor")]
)
def test_what_is_not_stored_is_named_once(rule, why, tmp_path, capsys):
    table(rule, ["clones", "set-maximality"], engine="hypothesis", max_parties=2, resume=tmp_path)
    (line,) = capsys.readouterr().err.splitlines()
    assert (why in line, list(tmp_path.iterdir())) == (True, [])


def test_a_rule_that_cannot_be_pickled_runs_in_process():
    unpicklable = (each for each in ())

    def rule(profile, tau):
        return list(unpicklable)

    cells = table(rule, AXIOMS, engine="enumerate", jobs=2)
    assert [cell.verdict for cell in cells] == ["violated", "violated"]


def test_a_worker_runs_a_cached_helper_as_it_is_now(rule_file, tmp_path):
    rule = rule_file(40)
    helper = "from functools import cache\nMOST = 40\nmost_voters = cache(lambda: MOST)\n"
    (tmp_path / "limits.py").write_text(helper)
    load_rule(rule)
    sys.modules["limits"].MOST = 20
    assert table(rule, AXIOMS, jobs=2).cells[0].witness.size.voters == 21


def test_two_rule_files_each_get_their_own_helper(tmp_path):
    for most in ("10", "20"):
        (tmp_path / most).mkdir()
        (tmp_path / most / "limits.py").write_text(f"def most_voters():\n    return {most}\n")
        (tmp_path / most / "mine.py").write_text(RULE)
    rules = [f"{tmp_path / most / 'mine.py'}:capped" for most in ("10", "20")]
    assert [cell.witness.size.voters for cell in table(rules, AXIOMS[0], jobs=2)] == [11, 21]


@pytest.mark.parametrize("engine", ["z3", "hypothesis"])
def test_a_broken_rule_is_reported_from_a_worker(engine):
    with pytest.raises(InputError, match="unknown party 'z'"):
        table(lambda profile, tau: ["z"], AXIOMS, jobs=2, engine=engine)


def test_a_value_that_only_a_comparator_reads_is_part_of_what_is_resumed(tmp_path):
    cap = [0]
    key = functools.cmp_to_key(lambda tau, _: tau - cap[0])

    def capped(profile, tau):
        first = profile.scores(profile.parties)
        return [p for p in first if first[p] >= tau and key(tau) < key(0)]

    for cap[0] in (100, 200):
        (cell,) = table(capped, "direct-winners", max_parties=1, resume=tmp_path, jobs=1)
        assert cell.witness.tau == cap[0]
