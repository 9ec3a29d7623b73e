"""What `search`, `compare`, `check` and `table` share: their options, and how they run."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from axiomatics.checking.definition import Axiom
from axiomatics.cli.options import FOLDER, Option, choice, combined, resume_option, worker_options
from axiomatics.cli.output import exit_if_cut_short, running_plugins, showing_partial_results
from axiomatics.engines.question import ANY, ENGINES
from axiomatics.engines.result import Result
from axiomatics.model.checked import NamedRule
from axiomatics.report.progress import progress_bar
from axiomatics.supervision import interrupts

Computed = TypeVar("Computed", bound=Result | Iterable[Result])


class _Parties(click.types.IntParamType):
    """A number of parties, or the word `any`."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        return ANY if str(value).casefold() == ANY else super().convert(value, param, ctx)


def expect_option(verdicts: list[str], text: str) -> Option:
    return click.option("--expect", type=choice(verdicts), help=text)


bounds_options = combined(
    click.option("--engine", type=choice(ENGINES), help="[default: auto]"),
    click.option("--min-parties", type=int, metavar="M", help="Leave out elections with fewer."),
    click.option(
        "--max-parties",
        type=_Parties(),
        metavar="M|any",
        help="[default: 4, then a try for any number; 3 for enumerate]",
    ),
    click.option("--max-voters", type=int, metavar="N", help="[default: any; 4 for enumerate]"),
    click.option("--full-rankings", is_flag=True, help="Every ballot ranks every party."),
    click.option("--max-ranks", type=int, metavar="K", help="A ballot ranks at most K parties."),
    click.option("--single-winner", is_flag=True, help="The threshold is the number of voters."),
    click.option("--seed", type=int, help="For the random search.  [default: 0]"),
    click.option("--timeout", type=float, metavar="SECONDS", help="For each search."),
    click.option(
        "--confirm",
        type=int,
        metavar="M",
        help="The second prover covers M parties, however long it takes; 0 turns it off.",
    ),
)
search_options = combined(
    bounds_options,
    click.option("--tie-proof", is_flag=True, help="A witness must survive every tie-break order."),
    expect_option(["holds", "violated"], "Exit with 1 unless every verdict is this one."),
    click.option("--save", type=FOLDER, metavar="FOLDER", help="Write each witness there."),
    worker_options,
    resume_option,
)


def run_searches(
    compute: Callable[..., Computed],
    show: Callable[[Computed], object],
    expect: str | None,
    save: Path | None = None,
    rules: Sequence[NamedRule] = (),
    axioms: Sequence[Axiom] = (),
) -> None:
    """Call `compute(progress=...)`, show the results, save the witnesses and set the exit status.

    There is a search for each of the rules and axioms, or a single one if none are given. If Ctrl-C
    or a broken plug-in ends the run, the results so far are still shown and saved.
    """
    from axiomatics.engines.saved import save_in

    cells = {(rule.name, axiom.name): (rule, axiom) for rule in rules for axiom in axioms}

    def deliver(computed: Any) -> list[Result]:
        results = [computed] if isinstance(computed, Result) else list(computed)
        try:
            show(computed)
        finally:
            for result in results:
                if save and result.witness:
                    save_in(save, result, *cells[result.rule, result.axiom])
        return results

    with interrupts.deferred(), showing_partial_results(deliver):
        with running_plugins(), progress_bar(len(cells) or 1) as progress:
            computed = compute(progress=progress)
        results = deliver(computed)
    notes = (note for result in results for note in result.notes)
    hint = " With --resume FOLDER, a new run keeps and reuses finished work."
    exit_if_cut_short([result.stopped for result in results], notes, hint)
    if unmet := [result for result in results if expect not in (None, result.verdict)]:
        click.echo(f"Expected {expect}, but: {unmet[0].headline}", err=True)
        raise click.exceptions.Exit(1)
