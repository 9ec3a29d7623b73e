"""The symbolic interpreter: it executes a Python function on all elections at once.

At a branch that depends on the counts it forks, and follows both paths. Where paths meet again it
merges them, which keeps their number small. Read in this order:

1. `values.py` and `numbers.py` define what a variable can hold.
2. `states.py` defines a path's condition and heap, and how a path can end.
3. `run.py` has the operations, such as forking, that the models in `library/` are written with.
4. `bytecode.py`, `rotation.py` and `programs.py` translate a function into simple steps.
5. `frames.py` executes those steps, and `merging.py` merges paths.

The class that puts these together is `Interpreter`, in `library/calls.py`.
"""
