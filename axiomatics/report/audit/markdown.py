"""The audit as a page of Markdown. `docs/audit.md` is this page."""

from collections.abc import Iterator

from axiomatics.paper.audit import Audit
from axiomatics.paper.claim import Assessment, Claim, Status
from axiomatics.report import markdown
from axiomatics.report.audit.summary import (
    VARIANT_VERDICTS,
    closing_remarks,
    dependence,
    discrepancies,
    needing_a_tie_break,
    totals,
)
from axiomatics.report.text_table import Markup, Strong, TextTable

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

_DISCREPANCIES = """\
## Discrepancies

They differ in weight. A slip in an example, in a step of a proof or in the wording of a \
definition need not touch the result that it serves: each result has its own entry."""

_TIED_EXAMPLES = """\
## Examples that need a tie-break

These are right, under a tie-break order that their text does not mention."""

_VARIANTS = """\
## The nearest true statements

These statements are ours. Each changes the premise of one of GP's strategyproofness cells, or \
what counts as a gain. They are ordinary axioms, which `axiomatics search` takes for any rule."""

_LISTINGS: dict[Status, str] = {
    "undecided": "why",
    "not machine-checkable": "why",
    "confirmed": "scope",
}


def audit_markdown(audit: Audit) -> str:
    blocks = [_INTRODUCTION, f"**{totals(audit)}**", _CONVENTIONS]
    if refuted := discrepancies(audit):
        rows = [[_link(c), c.place, c.kind, dependence(found)] for c, found in refuted]
        blocks += [
            _DISCREPANCIES,
            _table(rows, "claim", "where", "kind", "depends on tie-breaking"),
        ]
        blocks += (block for each in refuted for block in _in_full(*each, "The claim"))
    if tied := needing_a_tie_break(audit):
        rows = [[_code(c), c.place, found.ties.explanation] for c, found in tied if found.ties]
        blocks += [_TIED_EXAMPLES, _table(rows, "claim", "where", "orders")]
    if variants := audit.variants:
        rows = [[_link(c), c.place, VARIANT_VERDICTS[found.status]] for c, found in variants]
        blocks += [_VARIANTS, _table(rows, "variant", "near", "verdict")]
        blocks += (block for each in variants for block in _in_full(*each, "The statement"))
    for status, column in _LISTINGS.items():
        if rows := [_listing_row(*each) for each in audit.with_status(status)]:
            table = _table(rows, "claim", "where", "statement", column)
            blocks += [f"## {status.capitalize()}", table]
    return "\n\n".join([*blocks, _USAGE]) + "\n"


def _listing_row(claim: Claim, found: Assessment) -> list[str]:
    statement = f"{claim.statement} {claim.reading}".strip()
    return [_code(claim), claim.place, statement, " ".join([found.summary, *found.notes])]


def _in_full(claim: Claim, found: Assessment, label: str) -> Iterator[str]:
    """Yield the blocks of one claim's own section."""
    yield f"### {_code(claim)}"
    yield f"**{label}** ({markdown.escape(claim.place)}). {markdown.escape(claim.statement)}"
    if claim.reading:
        yield markdown.escape(claim.reading)
    yield f"**What we find.** {markdown.escape(found.summary)}"
    if found.witness:
        yield markdown.block(found.witness)
    if found.figures:
        rows = [
            [f.name, f.claimed, f.computed if f.agrees else Strong(f.computed)]
            for f in found.figures
        ]
        yield _table(rows, "figure", "claimed", "computed")
    yield from map(markdown.escape, closing_remarks(found))


def _code(claim: Claim) -> str:
    return Markup(f"`{claim.id}`")


def _link(claim: Claim) -> str:
    anchor = "".join(each for each in claim.id if each.isalnum() or each == "-")
    return Markup(f"[{_code(claim)}](#{anchor})")


def _table(rows: list[list[str]], *header: str) -> str:
    return markdown.table(TextTable(header, rows))
