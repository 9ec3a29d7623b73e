"""Questions about all rules at once."""
