"""The remark that the results carry over to parallel universes, for each cell of Table 1."""

from collections.abc import Iterator

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.axioms.clones import clones_all_universes
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Predicate
from axiomatics.checking.instances import Examiner
from axiomatics.checking.universes import all_outcomes
from axiomatics.checking.witness import Witness, witness_of
from axiomatics.model import Profile
from axiomatics.model.ballot import show_set
from axiomatics.model.notation import plural
from axiomatics.paper import irresolute
from axiomatics.paper.claim import Assessment, Claim, Figure, Status
from axiomatics.paper.quantities import title
from axiomatics.paper.solver import EVERY_BALLOT, Solver
from axiomatics.paper.table import PUBLISHED
from axiomatics.rules import load_rule

_PARTIES = 3
"""With one more, each election is counted under 24 orders, and the proofs are slow."""
_SUSPECTS = {
    ("stv", "share-sp-safe-top-two"): ("3: a > c, 2: b > a, 5: c", 4),
    ("stv", "share-sp-representative-first"): ("4: a, 2: b > c, 1: b > c > a, 2: c", 4),
    ("gp", "representative-sp-one-risky"): ("6: a, 5: b > c, 1: c, 2: c > a", 7),
    ("gp", "share-sp-safe-top-two"): ("2: a > c, 2: b > a, 4: c", 3),
    ("gp", "share-sp-representative-first"): ("2: c, 1: k > c, 2: x > k, 1: y > k", 3),
}
"""Elections to try before a slow search. One counts only if the rule breaks the axiom on it."""


def in_all_universes(axiom: str) -> Predicate:
    return clones_all_universes if axiom == "clones" else vars(irresolute)[axiom.replace("-", "_")]


def settle(rule: str, axiom: str, solver: Solver) -> tuple[str, str, Witness | None]:
    """The verdict on one cell, its extent in words, and its counterexample."""
    if not (witness := _on_suspect(rule, axiom)):
        result = solver.search(rule, in_all_universes(axiom), parties=_PARTIES)
        if not (witness := result.witness):
            is_proved = result.verdict == "holds" and result.premise_met
            return "holds" if is_proved else "undecided", str(result.scope), None
    parties, voters, _ = witness.size
    return "fails", f"{plural(parties, 'party')}, {plural(voters, 'voter')}", witness


def _on_suspect(rule: str, axiom: str) -> Witness | None:
    if (rule, axiom) not in _SUSPECTS:
        return None
    ballots, tau = _SUSPECTS[rule, axiom]
    examiner = Examiner(load_rule(rule), load_axiom(in_all_universes(axiom)), EVERY_BALLOT)
    finding = next(examiner.findings(Case(Profile.parse(ballots), tau)), None)
    return finding and witness_of(examiner, finding, most_reordered=0)


class CarriesOver:
    def assess(self, solver: Solver) -> Assessment:
        figures, refuted, stories = [], [], []
        for (rule, axiom), holds in PUBLISHED.items():
            verdict, extent, witness = settle(rule, axiom, solver)
            name = f"{title(rule)}, {axiom}"
            if verdict == "holds" and not holds:
                verdict = "undecided"  # More parties may break it.
            figures.append(Figure(f"{name} ({extent})", "holds" if holds else "fails", verdict))
            if witness and holds:
                refuted.append(name)
                stories.append("\n".join([f"{name}:", *_story(rule, witness)]))
        agreeing = sum(figure.agrees for figure in figures)
        status: Status = "confirmed" if agreeing == len(figures) else "undecided"
        summary = f"{agreeing} of the {len(figures)} cells of Table 1 carry over."
        if refuted:
            status, summary = "refuted", f"{summary} These are false: {'; '.join(refuted)}."
        return Assessment(status, summary, "\n\n".join(stories), tuple(figures))


def _story(rule: str, witness: Witness) -> Iterator[str]:
    """Each election once, with its outcomes in place of a count for each order."""
    order = witness.profile.parties
    elections = (count.election for count in witness.counts)
    for profile, tau in dict.fromkeys((each.reorder(order), tau) for each, tau in elections):
        outcomes = ", ".join(map(show_set, all_outcomes(load_rule(rule), profile, tau)))
        yield f"  τ = {tau}; {', '.join(str(profile).splitlines())}; outcomes: {outcomes}"
    yield f"  {witness.reason}"


PARALLEL_UNIVERSES = Claim(
    "remark/parallel-universes",
    "Section 3",
    "remark",
    "All results carry over to parallel-universe tie-breaking.",
    CarriesOver(),
    "We test the cells of Table 1. A demand on one election binds each of its outcomes. Where two "
    "elections are compared, an outcome of one needs a match among those of the other. A misreport "
    "pays if some outcome after it beats one before it, and none is worse than any. The page on "
    "the model gives each axiom.",
)
