import gc
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from axiomatics.ballots.reading import read_ballots
from axiomatics.cli.main import cli
from axiomatics.supervision import launching

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(autouse=True, scope="module")
def cheap_forks():
    """Keep the garbage collector off older objects, whose memory each worker would have to copy."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True, scope="session")
def quick_workers():
    """Always fork, since pytest's threads would make each search start a new interpreter.

    The fixture `either_worker` and the programs in `release/` test both ways to start a worker.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(launching, "may_fork", lambda: sys.platform == "linux")
        yield


@pytest.fixture
def run():
    """Run the command line in this process. The result has exit_code, stdout and stderr."""

    def invoke(*arguments, stdin=None):
        return CliRunner().invoke(cli, list(map(str, arguments)), stdin, catch_exceptions=False)

    return invoke


@pytest.fixture(scope="session")
def dask_cluster(tmp_path_factory):
    """Return a function that starts a Dask cluster on this machine."""
    from distributed import LocalCluster

    def start(workers=1, threads=1, dashboard=None):
        return LocalCluster(
            n_workers=workers,
            threads_per_worker=threads,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=dashboard,
            local_directory=str(tmp_path_factory.mktemp("dask")),
        )

    return start


@pytest.fixture
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the real elections belong to others and are read from ../shared/data")
    return SHARED_DATA


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def save(content, name="ballots"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    """Read text or bytes as a ballot file. Without an extension, its content tells the format."""
    return lambda content, name="ballots", **options: read_ballots(saved(content, name), **options)
