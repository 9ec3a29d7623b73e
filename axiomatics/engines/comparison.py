"""`compare`, a search whose axiom says that the first rule selects what the second does."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations
from typing import Any, Literal, Unpack

from axiomatics.checking.definition import Axiom, Pick, Selector, Violation
from axiomatics.checking.witness import MOST_PARTIES_REORDERED
from axiomatics.engines.asking import GivenRule, Options, ask
from axiomatics.engines.choice import answer
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.engines.stopping import best_so_far
from axiomatics.errors import InputError
from axiomatics.model import Profile, Rule, Votes
from axiomatics.model.ballot import show_set
from axiomatics.model.checked import NamedRule
from axiomatics.model.rounds import Explanation, explain
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.supervision import channel
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise

_VERDICTS = {"holds": "same", "violated": "differ", "undecided": "undecided"}


@dataclass(frozen=True)
class Comparison(Result):
    """The result of `compare`. Its witness is an election on which the two rules differ."""

    verdict: Literal["same", "differ", "undecided"]  # type: ignore[assignment]
    other: str = ""
    """The name of the second rule."""
    explanations: tuple[Explanation, ...] = ()
    """Each rule's count of the witness, round by round."""

    def to_json(self) -> dict[str, Any]:
        """Return what `compare --json` prints."""
        document = super().to_json()
        del document["rule"], document["axiom"], document["premise_met"], document["vacuous"]
        if self.witness:
            document["witness"]["outcomes"] = [list(each.scores) for each in self.explanations]
        return {"format": document["format"], "rules": [self.rule, self.other], **document}


def compare(
    rule: GivenRule,
    other: GivenRule,
    *,
    progress: Callable[[str], None] = lambda activity: None,
    **options: Unpack[Options],
) -> Comparison:
    """Prove that two rules select the same parties, or find the smallest election where not.

    >>> compare("do", "stv").witness.size
    Size(parties=2, voters=2, positions=3)

    Args:
        rule, other: Each is a name, `file.py:function`, `module:function` or a callable.
        progress: It is called with a text on what the search is doing.
        **options: The options of `search`, except `tie_proof` and `smtlib`.

    Returns:
        A result whose verdict is `"same"`, `"differ"` or `"undecided"`.

    Raises:
        InputError: A name or an option is invalid, or a rule is broken.
    """
    with loading_within(options.get("timeout")):
        first, second = load_rule(rule), load_rule(other)
    if options.get("tie_proof"):
        raise InputError("compare has no option tie_proof: both rules follow one tie-break order")
    if second.is_table:
        raise InputError(f"{second.name} is a table, so give it as the first rule")
    agreement = Axiom(f"agreement with {second.name}", _agreement(second.function))
    question = ask(first, agreement, **options)
    job = Job(partial(_compare, question, second), (first, second), question.timeout, progress)
    result = best_so_far(question, supervise(job))
    fields = {**vars(result), "verdict": _VERDICTS[result.verdict], "other": second.name}
    return Comparison(**fields)


def _compare(question: Question, second: NamedRule) -> Comparison:
    def report(result: Result) -> None:
        # A fault of the second rule is raised at the end, on the smallest election.
        with suppress(InputError):
            channel.report(_explained(result, question.rule, second))

    return _explained(answer(question, report=report), question.rule, second)


def _agreement(other: Rule) -> Callable[[Selector, Profile, Votes, Pick], Violation | None]:
    """Return the axiom that a rule selects the same parties as `other`."""

    def agrees(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        # Where the second rule is broken it differs too, and `_explained` then says what is wrong.
        selected = rule(profile, tau)
        try:
            returned = other(profile, tau)
            is_same = not isinstance(returned, str) and selected == frozenset(returned)
        except (Exception, SystemExit):
            is_same = False
        return None if is_same else Violation("The rules select different parties.")

    vars(agrees)["compared_with"] = other
    return agrees


def _explained(result: Result, rule: NamedRule, second: NamedRule) -> Comparison:
    """Add each rule's count of the witness, and test the witness under other tie-break orders."""
    if not (witness := result.witness):
        return Comparison(**vars(result))
    profile, tau = witness.profile, witness.tau
    explanations = explain(rule, profile, tau), explain(second, profile, tau)
    one, other = (each.outcome for each in explanations)
    if one == other:
        raise InputError("the rules differed once and not again, so one keeps state or is random")
    reason = f"{rule.name} selects {show_set(one)}, and {second.name} {show_set(other)}."
    witness = replace(witness, reason=reason)
    if len(profile.parties) <= MOST_PARTIES_REORDERED:
        # The search has given other tie-break orders to the first rule alone.
        reordered = map(profile.reorder, permutations(profile.parties))
        agreeing = (each.parties for each in reordered if rule(each, tau) == second(each, tau))
        order = next(agreeing, None)
        witness = replace(witness, tie_proof=order is None, saving_order=order)
    return Comparison(**vars(replace(result, witness=witness)), explanations=explanations)
