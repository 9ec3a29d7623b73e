"""Answers about all rules, and their proofs."""
