"""Models: what Python's built-ins, and the toolkit's profiles and picks, do with symbolic values.

A library function is supported in one of three ways. It has a hand-written model, registered with
`@models` from `registry.py`; or `prelude.py` has a version in plain Python, which is executed
symbolically; or it is pure, and `native.py` runs the original on concrete copies.

Read `calls.py` first, which chooses among these, and then `contents.py`, which all models use.
`profiles.py` and `picks.py` model the toolkit. Each other file models one part of Python, and can
be read by itself.
"""
