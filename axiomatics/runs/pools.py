"""Choosing between local workers and a Dask cluster."""

import os

from axiomatics.errors import InputError
from axiomatics.supervision.pool import Pool

MOST_JOBS = 256


def open_pool(jobs: int | None, scheduler: str | None) -> Pool:
    """Return a pool on Dask if there is a `scheduler`, else of `jobs` workers or one per core."""
    if jobs is not None and not 1 <= jobs <= MOST_JOBS:
        raise InputError(f"ask for 1 to {MOST_JOBS} jobs, not {jobs}")
    if scheduler:
        from axiomatics.runs.cluster import DaskPool

        return DaskPool(scheduler)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return Pool(jobs or cores or 1)
