"""A verdict in words."""

from axiomatics.engines.result import ONE_ELECTION, Result, Stop

_STOPS: dict[Stop, str] = {
    "finished": "",
    "budget": "The search stopped when it had tried as many elections as it may.",
    "timeout": "The search stopped at the time-out.",
    "interrupted": "The search was interrupted.",
    "untraceable": "The search stopped because z3 cannot follow the code.",
    "gave-up": "The search stopped because it could not decide.",
    "lost": "The search stopped because a worker died.",
}
_METHODS = {
    "z3": "Proved with z3 for {}.",
    "enumerate": "Every election was tried for {}.",
}


def result_text(result: Result) -> str:
    story = ["", str(result.witness), ""] if result.witness else []
    steps = [f"  {number}. {line}" for number, line in enumerate(result.proof, 1)]
    proof = ["", "The proof:", *steps] if steps else []
    return "\n".join([headline(result), *story, *remarks(result), *proof]).rstrip()


def headline(result: Result) -> str:
    axiom = result.axiom + " on this election" * (result.engine == ONE_ELECTION)
    if result.verdict == "undecided":
        return f"Whether {result.rule} satisfies {axiom} is undecided."
    return f"{result.rule} {'violates' if result.witness else 'satisfies'} {axiom}."


def remarks(result: Result) -> list[str]:
    limits = ", ".join(result.domain.limits())
    said = [_extent(result), limits and f"Limited to: {limits}.", *caveats(result)]
    return list(filter(None, said))


def caveats(result: Result) -> list[str]:
    explained = result.notes and (
        result.stopped in ("untraceable", "gave-up") or result.engine == ONE_ELECTION
    )
    said = [*([] if explained else [_STOPS[result.stopped]]), *result.notes]
    if not result.premise_met and result.stopped in ("finished", "budget"):
        said.append("The axiom's premise was never met, so the rule was not put to the test.")
    return list(filter(None, said))


def _extent(result: Result) -> str:
    if result.engine == ONE_ELECTION:
        return ""
    if result.witness:
        among = _among(result)
        if result.minimal:
            return f"This counterexample is the smallest{among}: {result.witness.size}."
        if result.scope.covers(result.witness.size):
            return (
                f"This counterexample ({result.witness.size}) is the smallest{among} for "
                f"{result.covered}. One with fewer parties and more voters is not ruled out."
            )
        return f"This counterexample ({result.witness.size}) is not certified smallest."
    if not result.scope.parties:
        return ""
    if result.verdict == "holds":
        return _METHODS.get(result.engine, "It holds for {}.").format(result.covered)
    return f"There is no counterexample for {result.covered}."


def _among(result: Result) -> str:
    fewest = result.domain.min_parties
    said = f" with {fewest} parties or more" * bool(fewest)
    said += " that survive every tie-break order" * result.tie_proof
    return said and f" among those{said}"
