"""A real local Dask cluster, with workers in processes of their own."""

import json
import signal
from contextlib import suppress

import pytest
from distributed import LocalCluster

from axiomatics import table
from axiomatics.runs import cluster as dask_pool

STUCK = "unruly.py:stuck_in_c"
PLAIN = {"engine": "enumerate", "max_parties": 2}
TABLE = f"table --rule {STUCK} --rule do --axiom clones --engine enumerate --json --scheduler"


def local_cluster(folder):
    place = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "local_directory": str(folder),
    }
    return LocalCluster(n_workers=1, threads_per_worker=1, scheduler_port=0, **place)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask")) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def doomed(tmp_path):
    """Its workers start in the test's folder, where an unruly rule leaves its mark."""
    cluster = local_cluster(tmp_path / "dask")
    yield cluster
    with suppress(Exception):
        cluster.close()


def test_each_mishap_costs_its_own_cell(address):
    rules = ["unruly.py:wrong_then_stuck", "unruly.py:exits", lambda profile, tau: ()]
    stopped, lost, kept = table(rules, "direct-winners", scheduler=address, timeout=6, **PLAIN)
    assert (stopped.verdict, stopped.stopped) == ("violated", "timeout")
    assert (lost.stopped, "exited with status 0" in str(lost)) == ("lost", True)
    assert (kept.verdict, kept.stopped) == ("violated", "finished")


def test_a_rule_that_cannot_travel_runs_here(address):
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


def test_so_does_losing_the_last_worker(doomed, stuck, until, monkeypatch):
    monkeypatch.setattr(dask_pool, "PATIENCE_SECONDS", 3)

    def remove_it_at_the_second_cell(done, doing):
        if done:
            doomed.scale(0)

    asked = {"scheduler": doomed.scheduler_address, "progress": remove_it_at_the_second_cell}
    lost, kept = table([STUCK, "do"], "clones", **asked, **PLAIN)
    assert (lost.stopped, kept.verdict) == ("lost", "violated")
    assert "lost with the Dask cluster" in str(lost)
    until(lambda: not stuck())
