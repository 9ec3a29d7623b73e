"""A result in words: its verdict, how far that goes, and its caveats."""

from axiomatics.engines.comparison import Comparison
from axiomatics.engines.result import ONE_ELECTION, Result, Stop
from axiomatics.model.notation import plural
from axiomatics.report import html
from axiomatics.report.cells.narration import difference_text
from axiomatics.report.cells.paragraphs import paragraph_html, paragraph_text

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
_COMPARED = {
    "same": "{} select the same parties",
    "differ": "{} differ",
    "undecided": "Whether {} differ is undecided",
}


def result_text(result: Result) -> str:
    proof = ["The proof:", *map(paragraph_text, result.proof)] if result.proof else []
    return "\n\n".join([_without_proof(result), *proof])


def result_html(result: Result) -> str:
    proof = ["The proof:", *result.proof] if result.proof else []
    return html.block(_without_proof(result)) + "".join(map(paragraph_html, proof))


def _without_proof(result: Result) -> str:
    witness = ["", _witness_text(result), ""] if result.witness else []
    return "\n".join([headline(result), *witness, *remarks(result)]).rstrip()


def _witness_text(result: Result) -> str:
    if isinstance(result, Comparison) and result.witness:
        counts = zip((result.rule, result.other), result.explanations, strict=True)
        return difference_text(result.witness, counts)
    return str(result.witness)


def headline(result: Result) -> str:
    end = ", but not for every number of parties." if result.fails_with_more_parties else "."
    if isinstance(result, Comparison):
        return _COMPARED[result.verdict].format(f"{result.rule} and {result.other}") + end
    axiom = result.axiom + " on this election" * (result.engine == ONE_ELECTION)
    if result.verdict == "undecided":
        return f"Whether {result.rule} satisfies {axiom} is undecided{end}"
    verb = "violates" if result.witness else "satisfies"
    return f"{result.rule} {verb} {axiom}{', but only vacuously' * result.vacuous}{end}"


def remarks(result: Result) -> list[str]:
    limits = ", ".join(result.domain.limits())
    parts = [_scope_sentence(result), limits and f"Limited to: {limits}.", *caveats(result)]
    return list(filter(None, [*parts, confirmation(result)]))


def confirmation(result: Result) -> str:
    """Say in one sentence what the second prover has confirmed, or why it has not."""
    if not result.confirmation:
        return ""
    status, parties, probed, obstacle = result.confirmation
    if status == "off":
        return "Unconfirmed: --confirm 0 turned the second prover off."
    if status == "unfinished":
        is_cut_short = result.stopped in ("interrupted", "lost")
        why = "the search was stopped" if is_cut_short else "the time-out came"
        beyond = f" beyond {plural(parties, 'party')}" if parties else ""
        return f"Unconfirmed{beyond}: {why} before the second prover finished."
    spot_checks = f"found no fault in spot checks with up to {plural(probed, 'party')}"
    if parties:
        further = f", and spot-checked up to {probed}" * (probed != parties)
        return f"The second prover confirmed this for up to {plural(parties, 'party')}{further}."
    did = spot_checks if probed else "could not finish one run within its budget"
    return f"Unconfirmed: the second prover {did}" + (f", but {obstacle}." if obstacle else ".")


def caveats(result: Result) -> list[str]:
    explained = result.notes and (
        result.stopped in ("untraceable", "gave-up", "lost") or result.engine == ONE_ELECTION
    )
    parts = [*([] if explained else [_STOPS[result.stopped]]), *result.notes]
    is_untested = not (result.premise_met or isinstance(result, Comparison))
    if is_untested and result.stopped in ("finished", "budget"):
        parts.append("The axiom's premise was never met, so the rule was not put to the test.")
    return list(filter(None, parts))


def _scope_sentence(result: Result) -> str:
    """Say how small the witness is known to be, or else which elections were covered."""
    if result.engine == ONE_ELECTION:
        return ""
    example = "difference" if isinstance(result, Comparison) else "counterexample"
    if result.witness:
        among = _among(result)
        if result.minimal:
            return f"This {example} is the smallest{among}: {result.witness.size}."
        if result.scope.covers(result.witness.size):
            return (
                f"This {example} ({result.witness.size}) is the smallest{among} for "
                f"{result.covered}. One with fewer parties and more voters is not ruled out."
            )
        return f"This {example} ({result.witness.size}) is not certified smallest."
    if not result.scope.parties:
        return ""
    if result.verdict != "undecided":
        return _METHODS.get(result.engine, "It holds for {}.").format(result.covered)
    return f"There is no {example} for {result.covered}."


def _among(result: Result) -> str:
    fewest = result.domain.min_parties
    parts = f" with {fewest} parties or more" * bool(fewest)
    parts += " that survive every tie-break order" * result.tie_proof
    return parts and f" among those{parts}"
