"""The empirical analyses of the paper, for any ballot file or survey."""
