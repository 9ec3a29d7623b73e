"""Ballot files, in and out."""
