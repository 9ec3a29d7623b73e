"""A witness in words: its elections, their counts round by round, and what goes wrong."""

from collections import Counter
from collections.abc import Iterable, Iterator

from axiomatics.checking.witness import Witness
from axiomatics.model import Election, Profile
from axiomatics.model.ballot import show_ranking
from axiomatics.model.notation import plural
from axiomatics.model.rounds import Explanation

MOST_BALLOTS_SHOWN = 30


def witness_text(witness: Witness) -> str:
    lines: list[str] = []
    for number, (election, explanation) in enumerate(witness.counts):
        lines += change_lines(witness, election) if number else _opening(witness, [explanation])
        lines += _rounds(explanation)
    return "\n".join([*lines, *ending_lines(witness)])


def difference_text(witness: Witness, counts: Iterable[tuple[str, Explanation]]) -> str:
    """Describe the witness's election, and how each of the named rules counts it."""
    named = list(counts)
    lines = [*_opening(witness, [explanation for _, explanation in named]), ""]
    for rule, explanation in named:
        lines += [f"{rule}:", *_rounds(explanation)]
    return "\n".join([*lines, *ending_lines(witness)])


def about_ties(counts: Iterable[Explanation]) -> str:
    """Say what the parties' order means. A user's rule gets it, but may break ties in any way."""
    is_known = all(each.is_built_in for each in counts)
    return "ties favour the earlier" if is_known else "in tie-break order"


def _opening(witness: Witness, counts: Iterable[Explanation]) -> Iterator[str]:
    parties = ", ".join(witness.profile.parties)
    yield f"Parties {parties} ({about_ties(counts)}), τ = {witness.tau}:"
    yield from _ballots(witness.profile)


def _rounds(explanation: Explanation) -> list[str]:
    return [*(f"  {line}" for line in str(explanation).splitlines()), ""]


def ending_lines(witness: Witness) -> Iterator[str]:
    yield witness.reason
    if witness.tie_proof:
        yield "This happens under every tie-break order."
    elif witness.saving_order:
        order = ", ".join(witness.saving_order)
        yield f"This depends on tie-breaking: it does not happen under the order {order}."
    else:
        yield "Other tie-break orders were not tried: there are too many."


def _ballots(profile: Profile) -> Iterator[str]:
    lines = str(profile).splitlines()
    yield from (f"    {line}" for line in lines[:MOST_BALLOTS_SHOWN])
    if len(lines) > MOST_BALLOTS_SHOWN:
        yield f"    and {plural(len(lines) - MOST_BALLOTS_SHOWN, 'more ranking')}"


def change_lines(witness: Witness, election: Election) -> Iterator[str]:
    """Describe a further election of the witness by how it differs from the first."""
    original, (profile, tau) = witness.profile, election
    at_tau = "" if tau == witness.tau else f", τ = {tau}"
    deleted = [party for party in original.parties if party not in profile.parties]
    if election == witness.second:
        yield f"A second election, τ = {tau}:"
    elif witness.second and profile == original + witness.second.profile:
        yield f"Both together, τ = {tau}:"
    elif profile == original:
        yield f"The same ballots, τ = {tau}:"
        return
    elif deleted and profile == original.restrict(profile.parties):
        yield f"Without {', '.join(deleted)}{at_tau}:"
    elif switch := _switch(witness, profile):
        yield f"{switch}{at_tau}:"
    else:
        yield f"Changed to parties {', '.join(profile.parties)}, τ = {tau}:"
    yield from _ballots(profile)


def _switch(witness: Witness, changed: Profile) -> str | None:
    """Describe the change if one voter abstains or one group changes its ballot, else None."""
    original, sizes = witness.profile, [n for kind, n in witness.choices if kind == "group"]
    before, after = Counter(dict(original.items())), Counter(dict(changed.items()))
    gone, new = before - after, after - before
    size = gone.total()
    if size == len(gone) == 1 and not new and original.parties == changed.parties:
        return f"One voter, whose ballot is {show_ranking(*gone)}, stays at home"
    is_one_group = len(gone) == len(new) == 1 and size == new.total() and size in (1, *sizes)
    if original.parties != changed.parties or not is_one_group:
        return None
    who = "One voter changes her ballot" if size == 1 else f"{size} voters change their ballots"
    return f"{who} from {' to '.join(map(show_ranking, [*gone, *new]))}"
