"""The second prover, which checks the first one's verdicts by concolic testing.

Python itself runs the rule and the axiom on a real election. The counts are *recording numbers*:
each has its *true value*, and records every comparison made of it. All elections that give the same
answers take the same *path* through the code. z3 then supplies an election on a new path, until
none is left. Effort is counted in units of *work* and not in seconds, so results are repeatable.

Read `exploration` (the main loop), `execution` (one run), `path` and `frontier` first. `numbers`,
`profile` and `picks` are what the code gets as its arguments, and `solver` finds the next election.
"""
