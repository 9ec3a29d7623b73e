"""The input of a search."""

from dataclasses import dataclass, field

from axiomatics.axioms.catalogue import is_built_in_axiom, within
from axiomatics.checking.definition import Axiom
from axiomatics.clock import require_timeout
from axiomatics.errors import InputError, unknown_name
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.model.voting_methods import MethodRule
from axiomatics.rules import is_built_in

ENGINES = ("auto", "hypothesis", "z3", "enumerate")
ANY = "any"
MOST_PARTIES = 6
MOST_VOTERS = 10**12


def voting_methods(rule: NamedRule, axiom: Axiom) -> list[MethodRule]:
    """Return the methods of pref_voting among the rule and the one that it is compared with."""
    rules = rule.function, getattr(axiom.predicate, "compared_with", None)
    return [each for each in rules if isinstance(each, MethodRule)]


@dataclass(frozen=True)
class Question:
    """A rule, an axiom and the options that `search` describes. Creating it checks them."""

    rule: NamedRule
    axiom: Axiom
    engine: str = "auto"
    max_parties: int | str | None = None
    max_voters: int | None = None
    domain: Domain = field(default_factory=Domain)
    tie_proof: bool = False
    seed: int = 0
    timeout: float | None = None
    confirm: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "axiom", within(self.axiom, self.domain))
        if self.confirm is not None and not (
            type(self.confirm) is int and 0 <= self.confirm <= MOST_PARTIES
        ):
            raise InputError(f"confirm takes 0 to {MOST_PARTIES} parties, not {self.confirm!r}")
        if self.engine not in ENGINES:
            raise unknown_name("engine", str(self.engine), ENGINES)
        for noun, bound, most in (
            ("parties", None if self.max_parties == ANY else self.max_parties, MOST_PARTIES),
            ("parties", self.domain.min_parties, MOST_PARTIES),
            ("voters", self.max_voters, MOST_VOTERS),
        ):
            if bound is not None and not (isinstance(bound, int) and 1 <= bound <= most):
                raise InputError(f"a search takes 1 to {most:,} {noun}, not {bound!r}")
        if (fewest := self.domain.fewest_parties) > self.parties:
            raise InputError(
                f"no election has at least {fewest} parties and at most {self.parties}"
            )
        if self.max_parties == ANY and not self.tries_any_parties:
            raise InputError("any number of parties needs z3, and any number of voters")
        require_timeout(self.timeout)

    @property
    def voting_methods(self) -> list[MethodRule]:
        return voting_methods(self.rule, self.axiom)

    @property
    def has_users_code(self) -> bool:
        is_our_rule = self.rule.is_table or is_built_in(self.rule) or bool(self.voting_methods)
        return not (is_our_rule and is_built_in_axiom(self.axiom))

    @property
    def parties(self) -> int:
        """The largest number of parties that the bounded search covers."""
        if isinstance(self.max_parties, int):
            return self.max_parties
        return max(3 if self.engine == "enumerate" else 4, self.domain.fewest_parties)

    @property
    def tries_any_parties(self) -> bool:
        is_unbounded = self.max_parties in (None, ANY) and self.max_voters is None
        return is_unbounded and self.engine in ("auto", "z3")

    @property
    def voters(self) -> int | None:
        """The bound on voters, or None for any number."""
        return self.max_voters or (4 if self.engine == "enumerate" else None)
