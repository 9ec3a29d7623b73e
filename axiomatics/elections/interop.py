"""A released import path. The code is in `axiomatics.ballots.interop`."""

from axiomatics.ballots.interop import (
    from_pref_voting,
    from_preflibtools,
    to_pref_voting,
    to_preflibtools,
)

__all__ = ["from_pref_voting", "from_preflibtools", "to_pref_voting", "to_preflibtools"]
