"""Python in, formulas out, and what z3 says of them."""
