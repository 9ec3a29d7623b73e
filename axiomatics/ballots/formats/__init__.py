"""The parsers and writers of each file format, for `ballots.reading` and `ballots.writing`."""
