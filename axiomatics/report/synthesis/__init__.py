"""The answers of `design` and `atlas`."""
