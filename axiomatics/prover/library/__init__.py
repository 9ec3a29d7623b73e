"""What Python's built-ins, and the toolkit's profiles and picks, do with the reader's values."""
