"""The check of the remark that Table 1 carries over to parallel-universe tie-breaking."""

from collections.abc import Iterator

from axiomatics.axioms.clones import clones_all_universes
from axiomatics.checking.definition import Predicate
from axiomatics.checking.universes import all_outcomes
from axiomatics.checking.witness import Witness
from axiomatics.model.ballot import show_set
from axiomatics.model.notation import plural
from axiomatics.paper import irresolute
from axiomatics.paper.claim import Assessment, Claim, Figure, Status
from axiomatics.paper.counterexamples import parse_case, witnesses_on
from axiomatics.paper.quantities import title
from axiomatics.paper.searches import Searches
from axiomatics.paper.table import PUBLISHED
from axiomatics.rules import load_rule

_PARTIES = 3
"""With one more party, each election is counted under 24 orders, and the proofs are slow."""
_STORED = {
    ("stv", "share-sp-safe-top-two"): ("3: a > c, 2: b > a, 5: c", 4),
    ("stv", "share-sp-representative-first"): ("4: a, 2: b > c, 1: b > c > a, 2: c", 4),
    ("gp", "representative-sp-one-risky"): ("6: a, 5: b > c, 1: c, 2: c > a", 7),
    ("gp", "share-sp-safe-top-two"): ("2: a > c, 2: b > a, 4: c", 3),
    ("gp", "share-sp-representative-first"): ("2: c, 1: k > c, 2: x > k, 1: y > k", 3),
}
"""Counterexamples to replay in place of a slow search."""


def in_all_universes(axiom: str) -> Predicate:
    """Return the version of an axiom of Table 1 for rules with several outcomes."""
    return clones_all_universes if axiom == "clones" else vars(irresolute)[axiom.replace("-", "_")]


def check_cell(rule: str, axiom: str, searches: Searches) -> tuple[str, str, Witness | None]:
    """Return the verdict on a cell, its scope or its witness's size in words, and the witness."""
    predicate, stored = in_all_universes(axiom), _STORED.get((rule, axiom))
    replayed = (
        witnesses_on(parse_case(*stored), rule, predicate, most_reordered=0) if stored else ()
    )
    if not (witness := next(iter(replayed), None)):
        result = searches.search(rule, predicate, parties=_PARTIES)
        if not (witness := result.witness):
            is_proved = result.verdict == "holds" and result.premise_met
            return "holds" if is_proved else "undecided", str(result.scope), None
    parties, voters, _ = witness.size
    return "fails", f"{plural(parties, 'party')}, {plural(voters, 'voter')}", witness


def carries_over(searches: Searches) -> Assessment:
    figures, refuted, texts = [], [], []
    for (rule, axiom), holds in PUBLISHED.items():
        verdict, extent, witness = check_cell(rule, axiom, searches)
        name = f"{title(rule)}, {axiom}"
        if verdict == "holds" and not holds:
            verdict = "undecided"  # More parties may break it.
        figures.append(Figure(f"{name} ({extent})", "holds" if holds else "fails", verdict))
        if witness and holds:
            refuted.append(name)
            texts.append("\n".join([f"{name}:", *_describe(rule, witness)]))
    agreeing = sum(figure.agrees for figure in figures)
    status: Status = "confirmed" if agreeing == len(figures) else "undecided"
    summary = f"{agreeing} of the {len(figures)} cells of Table 1 carry over."
    if refuted:
        status, summary = "refuted", f"{summary} These are false: {'; '.join(refuted)}."
    return Assessment(status, summary, "\n\n".join(texts), tuple(figures))


def _describe(rule: str, witness: Witness) -> Iterator[str]:
    """List each election of the witness once, with its outcomes under all tie-break orders."""
    order = witness.profile.parties
    elections = (count.election for count in witness.counts)
    for profile, tau in dict.fromkeys((each.reorder(order), tau) for each, tau in elections):
        outcomes = ", ".join(map(show_set, all_outcomes(load_rule(rule), profile, tau)))
        yield f"  τ = {tau}; {', '.join(str(profile).splitlines())}; outcomes: {outcomes}"
    yield f"  {witness.reason}"


PARALLEL_UNIVERSES = Claim(
    "remark/parallel-universes",
    "Section 3",
    "All results carry over to parallel-universe tie-breaking.",
    carries_over,
    "We test the cells of Table 1. A demand on one election binds each of its outcomes. Where two "
    "elections are compared, an outcome of one needs a match among those of the other. A misreport "
    "pays if some outcome after it beats one before it, and none is worse than any. The page on "
    "the model gives each axiom.",
    kind="remark",
)
