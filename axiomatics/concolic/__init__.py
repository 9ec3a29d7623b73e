"""The second prover: Python itself runs the code, on elections that record their comparisons."""
