"""Runs many searches, or many random samples, on local workers or on a Dask cluster.

For a table, read `plan` (the tasks of one cell), `tasks`, `schedule` (all cells on one pool), and
then `store` and `fingerprint` (resuming). For `frequency`, read that file, `cultures`, `batches`
and `estimates`. Both get their workers from `pools`, which may choose `cluster`.
"""
