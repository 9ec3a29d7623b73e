"""Reports of the audit of the paper's claims."""
