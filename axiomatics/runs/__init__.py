"""Many cells: workers, clocks, Dask and resuming."""
