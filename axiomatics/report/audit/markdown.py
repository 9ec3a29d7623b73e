"""The audit as a page of Markdown. `docs/audit.md` is this page."""

from collections.abc import Iterable, Iterator, Sequence

from axiomatics.paper.audit import Audit, Entry
from axiomatics.paper.claim import Figure
from axiomatics.report.audit.summary import (
    VARIANT_VERDICTS,
    closing_remarks,
    dependence,
    discrepancies,
    needing_a_tie_break,
    totals,
)
from axiomatics.report.cells.markdown import escaped, fenced

_INTRODUCTION = """\
# An audit of the paper

This page sets the claims of *Reallocating Wasted Votes in Proportional Parliamentary Elections with
Thresholds* (Delemazure, Freeman, Lang, Laslier and Peters) beside what the toolkit computes. The
paper is precise enough for a machine to check almost all of it. Where the two differ, the ballots
and the counts are given in full, so that nothing needs to be taken on trust. If we have misread a
definition, we would be glad to hear of it.

`axiomatics audit --format markdown` writes the page, and computes every status afresh. Claims are
in our words; their numbers may differ between versions of the paper."""

_CONVENTIONS = """\
## How to read it

| status | meaning |
| --- | --- |
| confirmed | True within the scope given beside it, and not shown beyond. |
| refuted | False on the ballots shown, which were recounted with the plain rule. |
| undecided | The search stopped early, or its bounds cannot settle the claim. |
| not machine-checkable | No computation here bears on it, for the reason given. |

`4: a > b` stands for four voters who rank a, then b, and nothing else. A party needs at least τ
supporters. A round of a count gives each party's supporters when just the listed parties are in.
Ties favour the party listed earlier: GP tries it first, STV eliminates it last, the `+` rules add
it first, and MaxP and MaxR prefer the set that holds it. An example stands if all its figures are
right under one such order that its text allows. Searches cover every τ from 1 to n.

A count of MaxP or MaxR shows only the set that wins. A count of a `+` rule goes on from the last
round of its base rule, with a round for each party that it adds. `axiomatics list` explains the
axioms' short names."""

_USAGE = """\
## Running it

| command | does |
| --- | --- |
| `axiomatics audit` | checks every claim |
| `axiomatics audit --list` | lists the claims, and checks none |
| `axiomatics audit example stv+` | checks the claims whose id has one of these parts |
| `axiomatics audit 'gp/share-*' --witnesses` | takes wildcards, and shows every witness |
| `axiomatics audit --max-parties 3` | is quicker, and misses what needs four parties |
| `axiomatics audit --timeout 10` | gives each search ten seconds |
| `axiomatics audit --json` | prints JSON, with each search's own record under `evidence` |
| `axiomatics audit --format markdown --output FILE` | writes this page |

The exit status is 0 whatever the audit finds."""


def audit_markdown(audit: Audit) -> str:
    blocks = [
        _INTRODUCTION,
        f"**{totals(audit)}**",
        _CONVENTIONS,
        *_discrepancies(discrepancies(audit)),
        *_tied_examples(needing_a_tie_break(audit)),
        *_variants(audit.variants),
        *_listing("Undecided", "why", audit.with_status("undecided")),
        *_listing("Not machine-checkable", "why", audit.with_status("not machine-checkable")),
        *_listing("Confirmed", "scope", audit.with_status("confirmed")),
        _USAGE,
    ]
    return "\n\n".join(blocks) + "\n"


def _discrepancies(entries: Sequence[Entry]) -> Iterator[str]:
    if not entries:
        return
    yield "## Discrepancies"
    yield (
        "They differ in weight. A slip in an example, in a step of a proof or in the wording of a "
        "definition need not touch the result that it serves: each result has its own entry."
    )
    yield _table(
        ["claim", "where", "kind", "depends on tie-breaking"],
        (
            [_link(entry), escaped(entry.claim.place), entry.claim.kind, dependence(entry)]
            for entry in entries
        ),
    )
    for entry in entries:
        yield from _in_full(entry, "The claim")


def _tied_examples(entries: Sequence[Entry]) -> Iterator[str]:
    if not entries:
        return
    yield "## Examples that need a tie-break"
    yield "These are right, under a tie-break order that their text does not mention."
    rows = (
        [f"`{claim.id}`", escaped(claim.place), escaped(found.ties.explanation)]
        for claim, found in entries
        if found.ties
    )
    yield _table(["claim", "where", "orders"], rows)


def _variants(entries: Sequence[Entry]) -> Iterator[str]:
    if not entries:
        return
    yield "## The nearest true statements"
    yield (
        "These statements are ours. Each changes the premise of one of GP's strategyproofness "
        "cells, or what counts as a gain. They are ordinary axioms, which `axiomatics search` "
        "takes for any rule."
    )
    yield _table(
        ["variant", "near", "verdict"],
        (
            [_link(entry), escaped(entry.claim.place), VARIANT_VERDICTS[entry.assessment.status]]
            for entry in entries
        ),
    )
    for entry in entries:
        yield from _in_full(entry, "The statement")


def _listing(heading: str, column: str, entries: Sequence[Entry]) -> Iterator[str]:
    if not entries:
        return
    yield f"## {heading}"
    rows = (
        [
            f"`{claim.id}`",
            escaped(claim.place),
            escaped(f"{claim.statement} {claim.reading}".strip()),
            escaped(" ".join([found.summary, *found.notes])),
        ]
        for claim, found in entries
    )
    yield _table(["claim", "where", "statement", column], rows)


def _in_full(entry: Entry, label: str) -> Iterator[str]:
    claim, found = entry
    yield f"### `{claim.id}`"
    yield f"**{label}** ({escaped(claim.place)}). {escaped(claim.statement)}"
    if claim.reading:
        yield escaped(claim.reading)
    yield f"**What we find.** {escaped(found.summary)}"
    if found.witness:
        yield fenced(found.witness)
    if found.figures:
        yield _table(["figure", "claimed", "computed"], map(_figure_row, found.figures))
    yield from map(escaped, closing_remarks(entry))


def _figure_row(figure: Figure) -> list[str]:
    name, claimed, computed = map(escaped, figure)
    return [name, claimed, computed if figure.agrees else f"**{computed}**"]


def _link(entry: Entry) -> str:
    anchor = "".join(each for each in entry.claim.id if each.isalnum() or each == "-")
    return f"[`{entry.claim.id}`](#{anchor})"


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])
