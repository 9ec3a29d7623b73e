"""Choosing between local workers and a Dask cluster."""

import os
from numbers import Integral

from axiomatics.errors import InputError
from axiomatics.supervision.pool import Pool

MOST_JOBS = 256


def require_valid_jobs(jobs: int | None) -> None:
    if jobs is not None and not (isinstance(jobs, Integral) and 1 <= jobs <= MOST_JOBS):
        raise InputError(f"ask for 1 to {MOST_JOBS} jobs, not {jobs!r}")


def open_pool(jobs: int | None, scheduler: str | None) -> Pool:
    """Return a pool on Dask if there is a `scheduler`, else of `jobs` workers or one per core."""
    require_valid_jobs(jobs)
    if scheduler:
        from axiomatics.runs.cluster import DaskPool

        return DaskPool(scheduler)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return Pool(jobs or cores or 1)
