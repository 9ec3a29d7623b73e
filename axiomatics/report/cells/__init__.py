"""Reports of verdicts, of their witnesses, and of tables of verdicts."""
