"""Proofs for any number of parties: the same reader, with a party as a term and a set as a formula."""
