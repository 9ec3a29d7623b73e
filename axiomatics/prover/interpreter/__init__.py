"""Runs a function on all elections at once: it follows each branch, and joins them again."""
