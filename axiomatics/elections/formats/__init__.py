"""Ballot file formats. `axiomatics.elections.reading` and `.writing` are the ways in."""
