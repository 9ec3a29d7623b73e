"""Searches without the second prover, which would hide a slip of the first from these tests."""

from functools import partial

import axiomatics

search = partial(axiomatics.search, confirm=0)
check = partial(axiomatics.check, confirm=0)
