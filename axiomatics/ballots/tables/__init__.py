"""Ballots from CSV files and worksheets. `choosing` is the way in."""
