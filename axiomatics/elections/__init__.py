"""Ballot files, seats and experiments."""
