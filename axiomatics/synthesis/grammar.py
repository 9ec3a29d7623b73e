"""The grammar of the rules that `design` and `atlas` search. docs/design.md says how to extend it.

A rule is a start and then some steps, and may first choose its own tie-break order. Each of these
is a few lines of Python that read `profile`, `tau` and `selected`, and leave `selected` feasible.
"""

from typing import NamedTuple

MOST_STEPS = 2
MOST_LINES = 25


class Step(NamedTuple):
    """A part of a rule: a piece of its name, a sentence for its docstring, and its code."""

    name: str
    sentence: str
    code: str
    setup: str = ""
    """Code that must come first. A rule has it once, however many of its steps need it."""
    imports: str = ""


class Measure(NamedTuple):
    """A number that is greater for a better `party`, or for a better set of `parties`."""

    name: str
    words: str
    expression: str
    setup: str = ""


# Measures of a party that depend on the ballots alone.
FIRST_PLACES = Measure(
    "first_places", "first places", "first[party]", "first = profile.scores(profile.parties)"
)
MENTIONS = Measure("mentions", "the number of ballots that rank it", "profile.represented({party})")
WORST_DUEL = Measure(
    "worst_duel",
    "the margin in its worst duel",
    "worst[party]",
    """
    worst = dict.fromkeys(profile.parties, 0)
    for party in profile.parties:
        for rival in profile.parties:
            duel = profile.scores({party, rival})
            worst[party] = min(worst[party], duel[party] - duel[rival])
    """,
)
FIXED_MEASURES = FIRST_PLACES, MENTIONS, WORST_DUEL

# Measures of a party that depend on what is selected.
CHANGING_MEASURES = (
    Measure("support", "gets the most supporters", "profile.scores(selected | {party})[party]"),
    Measure(
        "gain", "represents the most further voters", "profile.represented(selected | {party})"
    ),
    Measure(
        "lowest_score",
        "keeps the lowest score highest",
        "min(profile.scores(selected | {party}).values())",
    ),
)

# The support that a party has while others are being eliminated.
SUPPORT = Measure("support", "its current supporters", "scores[party]")

# Measures of a set of parties.
LARGEST = Measure("largest", "the most parties", "len(parties)")
SMALLEST = Measure("smallest", "the fewest parties", "-len(parties)")
WIDEST = Measure("widest", "the most represented voters", "profile.represented(parties)")
THRIFTIEST = Measure(
    "thriftiest",
    "the most represented voters, less τ for each party",
    "profile.represented(parties) - tau * len(parties)",
)

NOBODY = Step("nobody", "Select nobody.", "selected = set()")

DIRECT_WINNERS = Step(
    "direct_winners",
    "Select the parties that at least τ voters rank first.",
    "selected = {party for party in profile.parties if first[party] >= tau}",
    FIRST_PLACES.setup,
)

FILL = Step(
    "fill",
    "Add each party that keeps the set feasible, in tie-break order.",
    """
    for party in profile.parties:
        if profile.is_feasible(selected | {party}, tau):
            selected |= {party}
    """,
)

FIRST_IF_EMPTY = Step(
    "first_if_empty",
    "If nobody is selected, take the first party in tie-break order that is feasible alone.",
    """
    for party in profile.parties:
        if not selected and profile.is_feasible({party}, tau):
            selected = {party}
    """,
)

SERVE_UNREPRESENTED = Step(
    "serve_unrepresented",
    "While τ unrepresented voters rank one party, add it, and drop those that fall below τ.",
    """
    while others := [party for party in profile.parties if party not in selected]:
        best = max(others, key=lambda party: profile.represented(selected | {party}))
        if profile.represented(selected | {best}) - profile.represented(selected) < tau:
            break
        scores = profile.scores(selected | {best})
        selected = {party for party in scores if scores[party] >= tau}
    """,
)

ELIMINATION_ORDER = Step(
    "elimination_order",
    "Break ties for the party that lasts longer when the weakest is eliminated again and again.",
    """
    remaining, order = list(profile.parties), []
    while remaining:
        scores = profile.scores(remaining)
        order.insert(0, min(reversed(remaining), key=lambda party: scores[party]))
        remaining.remove(order[0])
    profile = profile.reorder(order)
    """,
)


def eliminate(by: Measure) -> Step:
    """Return the start that drops the weakest of all parties. By `SUPPORT`, this is STV."""
    scores = "scores = profile.scores(remaining)" if by is SUPPORT else ""
    return Step(
        "stv" if by is SUPPORT else f"drop_by_{by.name}",
        f"Drop the weakest party by {by.words} until the rest is feasible.",
        f"""
        remaining = list(profile.parties)
        while not profile.is_feasible(remaining, tau):
            {scores}
            remaining.remove(min(reversed(remaining), key=lambda party: {by.expression}))
        selected = set(remaining)
        """,
        by.setup,
    )


def eliminate_failing(by: Measure) -> Step:
    return Step(
        f"drop_failing_by_{by.name}",
        f"While some parties are below τ, drop the weakest by {by.words}.",
        f"""
        remaining = list(profile.parties)
        while not profile.is_feasible(remaining, tau):
            scores = profile.scores(remaining)
            failing = [party for party in remaining if scores[party] < tau]
            remaining.remove(min(reversed(failing), key=lambda party: {by.expression}))
        selected = set(remaining)
        """,
        by.setup,
    )


def leader(by: Measure) -> Step:
    return Step(
        f"leader_by_{by.name}",
        f"Select the best party by {by.words}, if it is feasible alone.",
        f"""
        best = max(profile.parties, key=lambda party: {by.expression})
        selected = {{best}} if profile.is_feasible({{best}}, tau) else set()
        """,
        by.setup,
    )


def best_if_empty(by: Measure) -> Step:
    return Step(
        f"one_by_{by.name}",
        f"If nobody is selected, take the best party that fits, by {by.words}.",
        f"""
        fitting = [party for party in profile.parties if profile.is_feasible({{party}}, tau)]
        if fitting and not selected:
            selected = {{max(fitting, key=lambda party: {by.expression})}}
        """,
        by.setup,
    )


def fill(by: Measure) -> Step:
    return Step(
        f"fill_by_{by.name}",
        f"Add each party that keeps the set feasible, best first by {by.words}.",
        f"""
        for party in sorted(profile.parties, key=lambda party: -{by.expression}):
            if profile.is_feasible(selected | {{party}}, tau):
                selected |= {{party}}
        """,
        by.setup,
    )


def grow(by: Measure) -> Step:
    return Step(
        f"grow_by_{by.name}",
        f"While some party keeps the set feasible, add the one that {by.words}.",
        f"""
        while True:
            others = [party for party in profile.parties if party not in selected]
            fitting = [party for party in others if profile.is_feasible(selected | {{party}}, tau)]
            if not fitting:
                break
            best = max(fitting, key=lambda party: {by.expression})
            selected |= {{best}}
        """,
        by.setup,
    )


def best_set(by: Measure) -> Step:
    return Step(
        f"{by.name}_set",
        f"Select the feasible set with {by.words}.",
        f"""
        selected = profile.best_feasible(
            tau,
            key=lambda _, parties: {by.expression},
        )
        """,
    )


def best_superset(by: Measure) -> Step:
    return Step(
        f"{by.name}_superset",
        f"Extend that to the feasible set with {by.words}.",
        f"""
        selected = profile.best_feasible(
            tau,
            key=lambda _, parties: (
                selected <= parties,
                {by.expression},
            ),
        )
        """,
    )


def best_hitting_set(by: Measure) -> Step:
    """Return a start that is feasible only if `by` prefers to drop a party with under τ voters."""
    return Step(
        f"{by.name}_hitting_set",
        "A set of parties is solid if τ voters rank it above all others. Among the sets that meet "
        f"each solid set, select the one with {by.words}.",
        f"""
        backers = Counter()
        for ballot, count in profile.items():
            for length in range(1, len(ballot) + 1):
                backers[frozenset(ballot[:length])] += count
        sizes = range(len(profile.parties), -1, -1)
        sets = [frozenset(group) for size in sizes for group in combinations(profile.parties, size)]
        solid = [group for group in sets if backers[group] >= tau]
        hitting = [parties for parties in sets if all(parties & group for group in solid)]
        selected = max(hitting, key=lambda parties: {by.expression})
        """,
        imports="from collections import Counter\nfrom itertools import combinations",
    )


TIE_BREAKS = (ELIMINATION_ORDER,)
STARTS = (
    NOBODY,
    DIRECT_WINNERS,
    *map(leader, FIXED_MEASURES),
    *map(eliminate, (SUPPORT, *FIXED_MEASURES)),
    *map(eliminate_failing, FIXED_MEASURES),
    *map(best_set, (LARGEST, WIDEST, THRIFTIEST)),
    *map(best_hitting_set, (SMALLEST, THRIFTIEST)),
)
STEPS = (
    FILL,
    FIRST_IF_EMPTY,
    SERVE_UNREPRESENTED,
    *map(fill, FIXED_MEASURES),
    *map(grow, CHANGING_MEASURES),
    *map(best_if_empty, FIXED_MEASURES),
    *map(best_superset, (LARGEST, WIDEST, THRIFTIEST)),
)
