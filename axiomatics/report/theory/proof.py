"""A proof in words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from axiomatics.checking.instances import Choice
from axiomatics.model import Election, Outcome
from axiomatics.model.ballot import show_ranking, show_set
from axiomatics.model.notation import and_list, plural
from axiomatics.theory.bounds import feasible_outcomes
from axiomatics.theory.proof import Argument, Breach, Proof, Remaining, Step
from axiomatics.theory.table_rule import election_json


class Paragraph(NamedTuple):
    """Some lines of the argument. The case (2, 1) is the first one within the second."""

    case: tuple[int, ...]
    opens_case: bool
    lines: list[str]


def show_election(election: Election) -> str:
    profile, tau = election
    ballots = ", ".join(str(profile).splitlines())
    return f"parties {', '.join(profile.parties)}; τ = {tau}; ballots {ballots}"


def proof_size(proof: Proof) -> str:
    return f"{plural(proof.parties, 'party')} and at most {plural(proof.voters, 'voter')}"


def proof_lines(proof: Proof) -> Iterator[str]:
    names = election_names(proof)
    yield "A rule sees only how many voters cast each ballot. It need not be neutral."
    yield f"Suppose that f is such a rule, and take {plural(len(names), 'election')}:"
    for place, name in names.items():
        feasible = feasible_outcomes(proof.elections[place])
        yield f"  {name}: {show_election(proof.elections[place])}"
        yield f"  {' ' * len(name)}  feasible: {', '.join(map(show_set, feasible))}"
    yield ""
    for case, opens_case, lines in paragraphs(proof):
        margin = "    " * (len(case) - opens_case)
        yield from (f"{margin}Case {line}:" if opens_case else margin + line for line in lines)
    yield from ("", *closing_lines(proof))


def closing_lines(proof: Proof) -> Iterator[str]:
    yield "The axioms' own definitions gave each step, without the solver."
    if not proof.minimal:
        yield "The time ran out before it was known whether every election is needed."
    elif len(election_names(proof)) > 1:
        yield "The set is minimal: drop any one election, and these axioms can be met on the rest."


def proof_text(proof: Proof) -> str:
    return "\n".join([f"No rule satisfies {and_list(sorted(proof.axioms))}.", *proof_lines(proof)])


def proof_json(proof: Proof) -> dict[str, Any]:
    elections = [
        {"name": name, **election_json(proof.elections[place])}
        for place, name in election_names(proof).items()
    ]
    return {"minimal": proof.minimal, "elections": elections, "text": list(proof_lines(proof))}


def election_names(proof: Proof) -> dict[int, str]:
    """Name the elections E1, E2, … in the order in which the argument comes to them."""

    def mentioned(argument: Argument) -> Iterator[int]:
        for step in argument.steps:
            yield from (step.excluded[0], *sorted(step.uses))
        yield argument.election
        for _, below in argument.cases:
            yield from mentioned(below)

    places = dict.fromkeys(mentioned(proof.argument))
    return {place: f"E{number}" for number, place in enumerate(places, 1)}


def paragraphs(proof: Proof) -> Iterator[Paragraph]:
    feasible = {place: feasible_outcomes(each) for place, each in proof.elections.items()}
    return _argument(proof.argument, election_names(proof), feasible, ())


def _argument(
    argument: Argument, names: Mapping[int, str], remaining: Remaining, case: tuple[int, ...]
) -> Iterator[Paragraph]:
    remaining = dict(remaining)
    for place, group in groupby(argument.steps, lambda step: step.excluded[0]):
        steps = list(group)
        excluded = [step.excluded[1] for step in steps]
        remaining[place] = left = tuple(each for each in remaining[place] if each not in excluded)
        conclusion = [f"So f({names[place]}) = {_either(left)}."] if left else []
        yield Paragraph(case, False, [*_steps(steps, names), *conclusion])
    name = names[argument.election]
    if not argument.cases:
        yield Paragraph(case, False, [f"No outcome is left for {name}: a contradiction."])
    for number, (outcome, below) in enumerate(argument.cases, 1):
        yield Paragraph((*case, number), True, [f"f({name}) = {show_set(outcome)}"])
        supposed = {**remaining, argument.election: (outcome,)}
        yield from _argument(below, names, supposed, (*case, number))


def _steps(steps: Sequence[Step], names: Mapping[int, str]) -> Iterator[str]:
    """Describe steps on one election. Outcomes excluded for the same reason share a line."""
    name = names[steps[0].excluded[0]]
    for (ground, *reasons), alike in groupby(steps, lambda step: _why(step, names)):
        yield f"f({name}) is not {_either(step.excluded[1] for step in alike)}, {ground}:"
        yield from (f"    {reason}" for reason in reasons)


def _why(step: Step, names: Mapping[int, str]) -> list[str]:
    lines = [f"by {step.axiom} at {names[step.start]}"]
    if step.premise:
        shown_by = ", ".join(name for each, name in names.items() if each in step.premise)
        lines.append(f"Its premise would hold, whichever outcomes are left for {shown_by}.")
    return lines + [_breach(breach, step.excluded[0], names) for breach in step.breaches]


def _breach(breach: Breach, excluded: int, names: Mapping[int, str]) -> str:
    given = " and ".join(
        f"f({names[place]}) = {show_set(outcome)}"
        for place, outcome in breach.outcomes
        if place != excluded
    )
    sentences = [given and f"Take {given}.", _switch(breach.choices), breach.reason]
    return " ".join(filter(None, sentences))


def _switch(choices: Iterable[Choice]) -> str:
    match [choice for choice in choices if choice.kind in ("voter", "ballot")]:
        case [("voter", tuple(old)), ("ballot", tuple(new))]:
            return f"A voter switches from {show_ranking(old)} to {show_ranking(new)}."
        case [("voter", tuple(own))]:
            return f"The voter casts {show_ranking(own)}."
    return ""


def _either(outcomes: Iterable[Outcome]) -> str:
    return " or ".join(map(show_set, outcomes))
