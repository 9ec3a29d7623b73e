"""This package counts real elections, with thresholds, seats, transfers and ties."""
