"""This package runs the empirical analyses of the paper on any ballot file or survey."""
