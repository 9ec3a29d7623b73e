"""This package reads ballots from CSV files and worksheets. Start with `detection.py`."""
