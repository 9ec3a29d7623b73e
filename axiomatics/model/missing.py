"""The attributes that a newcomer may expect a profile to have, and what to use in their place."""

from typing import NoReturn

INSTEAD = {
    name: advice
    for names, advice in {
        "ballots rankings votes counts rcounts rankings_counts preferences": (
            "profile.items(), which gives each ranking with its count"
        ),
        "candidates alternatives num_cands num_parties": "profile.parties, a tuple of names",
        "n num_voters total total_votes": "profile.voters, the number of voters",
        "first_places plurality_scores tally": "profile.scores(profile.parties)",
        "margin support": "profile.scores({a, b}) for the duel of two parties",
        "remove remove_candidates": "profile.restrict(parties), with the parties that stay",
        "tau threshold": "tau, the rule's second argument",
    }.items()
    for name in names.split()
}


class _Missing:
    def __init__(self, name: str) -> None:
        self.message = f"a profile has no attribute {name!r}. Use {INSTEAD[name]}"

    def __get__(self, profile: object, kind: type | None = None) -> NoReturn:
        raise AttributeError(self.message)


class WithAdvice:
    """A base class on which these attributes are missing, with advice in the error.

    A `__getattr__` would do the same, but would slow down every use of a profile.
    """

    __slots__ = ()

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if name not in INSTEAD or hasattr(self, name)]


for _name in INSTEAD:
    setattr(WithAdvice, _name, _Missing(_name))
