"""How far the prover has come with one number of parties, for the message after a time-out."""

from typing import NamedTuple

from axiomatics.model.notation import plural


class Stage(NamedTuple):
    parties: int
    crowding: str
    """The lines of the code that have forked most, if any has."""
    is_solving: bool = False
    """Whether the symbolic execution is over, and z3 has the queries."""

    def __str__(self) -> str:
        doing = "solving the queries" if self.is_solving else "executing the code symbolically"
        where = f" The cases multiply here: {self.crowding}." if self.crowding else ""
        return f"The prover was {doing} for {plural(self.parties, 'party')}.{where}"
