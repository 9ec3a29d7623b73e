"""Ballot files and counted elections."""
