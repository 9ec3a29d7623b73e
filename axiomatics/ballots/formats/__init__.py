"""Ballot file formats. `axiomatics.ballots.reading` and `.writing` are the ways in."""
