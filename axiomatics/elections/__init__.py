"""Counting: thresholds, seats, transfers and ties."""
