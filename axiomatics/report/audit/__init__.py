"""The audit of the paper's claims."""
