"""The same model in NumPy arrays, for elections with millions of ballots."""
