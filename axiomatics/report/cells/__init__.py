"""Verdicts, witnesses and tables of them."""
