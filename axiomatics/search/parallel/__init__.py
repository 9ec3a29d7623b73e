"""Many cells at once: on local processes or a Dask cluster, and resumable."""
