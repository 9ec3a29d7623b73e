"""A witness in words, as a paper would give the example."""

from collections import Counter
from collections.abc import Iterator

from axiomatics.checking.witness import Witness
from axiomatics.model import Election, Profile
from axiomatics.model.ballot import show_ranking
from axiomatics.model.notation import plural

MOST_BALLOTS_SHOWN = 30


def witness_text(witness: Witness) -> str:
    return "\n".join(narrate(witness))


def narrate(witness: Witness) -> Iterator[str]:
    profile = witness.profile
    for number, (election, explanation) in enumerate(witness.counts):
        if number == 0:
            parties = ", ".join(profile.parties)
            yield f"Parties {parties} (ties favour the earlier), τ = {witness.tau}:"
            yield from _ballots(profile)
        else:
            yield from _change(witness, election)
        yield from (f"  {line}" for line in str(explanation).splitlines())
        yield ""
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


def _change(witness: Witness, election: Election) -> Iterator[str]:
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
    elif switch := _one_switch(original, profile):
        yield f"One voter changes her ballot from {switch}{at_tau}:"
    else:
        yield f"Changed to parties {', '.join(profile.parties)}, τ = {tau}:"
    yield from _ballots(profile)


def _one_switch(original: Profile, changed: Profile) -> str | None:
    before, after = Counter(dict(original.items())), Counter(dict(changed.items()))
    gone, new = before - after, after - before
    if original.parties != changed.parties or [*gone.values(), *new.values()] != [1, 1]:
        return None
    return " to ".join(map(show_ranking, [*gone, *new])) if gone and new else None
