"""Proofs for any number of parties: the reader, with parties as terms and sets as formulas."""
