"""Reports of ballot files and of counted elections."""
