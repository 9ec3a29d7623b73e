"""An atlas as a page of Markdown, such as `docs/atlas.md`."""

from collections.abc import Iterator
from textwrap import fill

from axiomatics.experiments.running import run_experiments
from axiomatics.report import markdown
from axiomatics.report.experiments.summary import grouped, percent
from axiomatics.report.synthesis import atlas as words
from axiomatics.report.text_table import Markup, Strong, TextTable
from axiomatics.rules import load_rule
from axiomatics.synthesis.atlas import AXIOMS, Atlas
from axiomatics.synthesis.rule_search import CheckedRule

_INTRODUCTION = """\
Which axioms can a rule have together? `axiomatics atlas` wrote this page. We have not searched the
literature, so some of these results may be known."""
_FOR_THE_MANUAL = """\
The paper states none of the conflicts and none of the new rules below. `make atlas` writes this
page again, and saves its proofs and rules in `counterexamples/atlas/`. [Finding a rule](design.md)
explains the method, and [the model](model.md) defines the axioms."""
_CONFLICTS = """\
No anonymous rule has all the axioms of a line, whether it is neutral or not. Each line has its own
proof on a few elections, which `--save` writes and `axiomatics replay` checks."""
_RULES = """\
Each of these has one of the largest sets of axioms for which we found a rule. What is proved for a
bounded number of parties may be false for more. The second prover has checked each proof."""
_OPEN = """\
We have neither a rule nor an impossibility for these sets, nor for any larger set that has no
conflict in it. Each proper subset has a rule."""
_THRESHOLD = "5%"
_WASTE = f"""\
Each entry is the share of voters who rank no selected party, and then the number of selected
parties, at a threshold of {_THRESHOLD}. The samples are those of the **synthetic** survey of
`axiomatics experiment example-survey`, so they say nothing about a real electorate."""
_WIDTH = 100


def page(atlas: Atlas, picture: str | None = None) -> str:
    """Return the page. `picture` is the address of the file that `Atlas.plot` was saved in."""
    alarms = [markdown.escape(Strong(each)) for each in words.contradictions(atlas)]
    blocks = ["# An atlas of the axioms", *alarms, _INTRODUCTION]
    blocks += [_FOR_THE_MANUAL] * (atlas.axioms == AXIOMS)
    blocks += [_paragraph(words.headline(atlas), *atlas.notes)]
    if picture:
        blocks += [f"![The rules, the smallest open sets and the conflicts]({picture})"]
    if atlas.conflicts:
        conflicts = markdown.table(words.conflicts_table(atlas))
        blocks += ["## Conflicts", _CONFLICTS, conflicts, _paragraph(words.MINIMAL)]
    if atlas.open:
        sets = (f"- {markdown.escape(words.listed(atlas, each))}" for each in atlas.smallest_open)
        blocks += ["## The smallest open sets", _OPEN, "\n".join(sets)]
    if atlas.rules:
        blocks += ["## Rules", _RULES, *(block for each in atlas.rules for block in _rule(each))]
    if new := [each for each in atlas.rules if not (each.is_built_in or each.selects_nobody)]:
        blocks += ["## Wasted votes", _WASTE, _wasted_votes(new)]
    return "\n\n".join(blocks) + "\n"


def _paragraph(*sentences: str) -> str:
    return fill(markdown.escape(" ".join(sentences)), _WIDTH, break_on_hyphens=False)


def _rule(checked: CheckedRule) -> Iterator[str]:
    yield f"### `{checked.rule.name}`"
    yield _paragraph(
        *["This is a rule of the paper."] * checked.is_built_in, *words.by_scope(checked)
    )
    if not checked.is_built_in:
        yield f"```python\n{checked.rule.source}```"


def _wasted_votes(new: list[CheckedRule]) -> str:
    rules = [*map(load_rule, ("do", "stv", "gp")), *(each.rule for each in new)]
    found = run_experiments("example-survey", _THRESHOLD, rules=rules, only="representation")
    rows = [
        [Markup(f"`{rule}`"), *(f"{percent(each.unrepresented)}, {each.parties}" for each in own)]
        for rule, own in grouped(found["representation"], "rule").items()
        if rule in found.settings.rules
    ]
    samples = [sample.dataset for sample in found.samples]
    return markdown.table(TextTable(["rule", *samples], rows, "lr"))
