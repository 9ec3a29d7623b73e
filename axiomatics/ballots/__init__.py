"""This package reads and writes ballot files."""
