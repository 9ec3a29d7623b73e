"""A real local Dask cluster, with workers in processes of their own."""

import json
import signal
from contextlib import suppress

import pytest

from axiomatics import table
from axiomatics.runs import cluster as dask_pool

pytestmark = pytest.mark.slow

STUCK = "bad_rules.py:stuck_in_c"
PLAIN = {"engine": "enumerate", "max_parties": 2}
TABLE = f"table --rule {STUCK} --rule do --axiom clones --engine enumerate --json --scheduler"


@pytest.fixture(scope="module")
def address(dask_cluster):
    with dask_cluster(dashboard="127.0.0.1:0") as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def doomed(dask_cluster):
    """Start a cluster that a test may close, in the folder where bad rules write pid files."""
    cluster = dask_cluster(dashboard="127.0.0.1:0")
    yield cluster
    with suppress(Exception):
        cluster.close()


def test_each_failure_costs_only_its_own_cell(address):
    rules = ["bad_rules.py:wrong_then_stuck", "bad_rules.py:exits", lambda profile, tau: ()]
    stopped, lost, kept = table(rules, "direct-winners", scheduler=address, timeout=6, **PLAIN)
    assert (stopped.verdict, stopped.stopped) == ("violated", "timeout")
    assert (lost.stopped, "exited with status 0" in str(lost)) == ("lost", True)
    assert (kept.verdict, kept.stopped) == ("violated", "finished")


def test_a_rule_that_cannot_be_pickled_runs_in_process(address):
    unpicklable = (each for each in ())
    (cell,) = table(lambda *_: list(unpicklable), "direct-winners", scheduler=address, **PLAIN)
    assert cell.verdict == "violated"


def test_ctrl_c_frees_the_worker_and_a_lost_scheduler_ends_the_run(doomed, start, stuck, until):
    for status in (130, 2):
        process = start(f"{TABLE} {doomed.scheduler_address}")
        until(stuck)
        process.send_signal(signal.SIGINT) if status == 130 else doomed.close()
        ended, output, errors = process.finish()
        verdicts = [cell["verdict"] for cell in json.loads(output)["cells"]]
        assert (ended, verdicts) == (status, ["undecided", "violated"])
        assert ("--resume" in errors, len(errors.splitlines())) == (status == 2, status == 2)
        until(lambda: not stuck())


def test_losing_the_last_worker_ends_the_run(doomed, stuck, until, monkeypatch):
    monkeypatch.setattr(dask_pool, "PATIENCE_SECONDS", 3)

    def remove_it_at_the_second_cell(done, doing):
        if done:
            doomed.scale(0)

    asked = {"scheduler": doomed.scheduler_address, "progress": remove_it_at_the_second_cell}
    lost, kept = table([STUCK, "do"], "clones", **asked, **PLAIN)
    assert (lost.stopped, kept.verdict) == ("lost", "violated")
    assert "lost with the Dask cluster" in str(lost)
    until(lambda: not stuck())
