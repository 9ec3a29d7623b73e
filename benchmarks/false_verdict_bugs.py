"""The bugs that `false_verdicts.py` plants, each with a question that it answers falsely.

A rule or an axiom is built in, or is named as in `false_verdict_programs.py`.
"""

from typing import NamedTuple

from planted import BUGS as FUZZED


class Question(NamedTuple):
    rule: str
    against: str
    """An axiom, or the second rule of a comparison."""
    is_comparison: bool
    options: dict
    fails_from: int | None = None
    """The claim is about any number of parties, and a search with so many refutes it."""


class Bug(NamedTuple):
    change: tuple[str, str, str]
    """The file, the right text, and the wrong text that replaces it."""
    question: Question


def search(rule, axiom, max_parties=3, **options):
    return Question(rule, axiom, False, {"max_parties": max_parties, **options})


def compare(rule, other, max_parties=3, **options):
    return Question(rule, other, True, {"max_parties": max_parties, **options})


def for_any_parties(rule, against="direct-winners", *, is_comparison=False, fails_from=5):
    return Question(rule, against, is_comparison, {}, fails_from)


_FUZZED_QUESTIONS = {
    "a ballot that nobody cast is listed": search("needs_a_second_place", "direct-winners"),
    "max takes the last of equals": compare("plurality", "plurality_from_the_back"),
    "reading a defaultdict makes no key": search("void_if_scattered", "direct-winners"),
    "+= on a list makes a new list": search("bars_the_runner_up", "direct-winners"),
    "a merge forgets a change to an older object": search("strikes_the_small", "direct-winners"),
    "floats are never rounded at a tie": search("in_hundredths", "direct-winners", max_voters=1000),
    "int() rounds down": compare("surplus_in_pairs", "do"),
}
"""These bugs are planted for the fuzzer too."""

BUGS = {
    **{name: Bug(FUZZED[name], question) for name, question in _FUZZED_QUESTIONS.items()},
    "a set loses an item that may be None": Bug(
        (
            "library/sets.py",
            "or run.decide(guard)):",
            "or (run.decide(guard) and run.split(item) is not None)):",
        ),
        search("gp", "represented_whatever_the_order"),
    ),
    "a generator is drained before a library sees it": Bug(
        ("library/native.py", "if any(self.function is each for each in _DRAINING):", "if True:"),
        compare("ranked_pairs", "condorcet"),
    ),
    "a cached function returns a new object each time": Bug(
        ("library/operators.py", "        return is_same\n", "        return False\n"),
        compare("one_vote_short", "do"),
    ),
    "isdisjoint drains an iterator": Bug(
        ("library/sets.py", "if name in _SEARCHES and not items_in(run, other):", "if False:"),
        compare("reused_generator", "do"),
    ),
    "a name is taken for a ballot": Bug(
        ("library/profiles.py", "if issubclass(kind_of(run, ballot), str):", "if False:"),
        search("do", "bare_name"),
    ),
    "is_feasible wants more than τ": Bug(
        (
            "library/profiles.py",
            "wanted, as_threshold(run, tau)",
            "wanted, run.call(sum, (tau, 1))",
        ),
        search("strictly_above", "set-maximality"),
    ),
    "represented ignores `within`": Bug(
        ("counts.py", "isdisjoint(r[:within])", "isdisjoint(r)"),
        compare("by_top_two", "by_mentions"),
    ),
    "truncate keeps one place too many": Bug(
        (
            "library/profiles.py",
            "profile.parties, _places(run, places))",
            "profile.parties, _places(run, places) + 1)",
        ),
        search("stv", "third_places_do_not_matter"),
    ),
    "reorder keeps the old order": Bug(
        ("library/profiles.py", "profile.cut(ordered, None)", "profile.cut(profile.parties, None)"),
        search("gp", "order_does_not_matter"),
    ),
    "replace leaves the profile as it is": Bug(
        ("counts.py", "if voter is report:", "if voter.parties == report.parties:"),
        search("stv", "monotonicity"),
    ),
    "a ballot's answer is reused for other arguments": Bug(
        ("library/profiles.py", "(method, sym.identity(given))", "(method, len(given))"),
        search("do", "ranks_all_winners"),
    ),
    "the last option is never picked": Bug(
        (
            "library/picks.py",
            "enumerate(found.items)]",
            "enumerate(found.items[:-1] or found.items)]",
        ),
        search("skips_the_last_party", "weak-efficiency"),
    ),
    "a picked threshold is above its lower end": Bug(
        (
            "library/picks.py",
            "~is_less(number(tau), as_threshold(run, at_least))",
            "is_less(at_least, number(tau))",
        ),
        search("gp", "higher_bar_brings_nobody"),
    ),
    "only one of the changed ballots is picked": Bug(
        ("library/picks.py", "for new in each:", "for new in sorted(each)[:1]:"),
        search("gp", "cutting_short_does_not_help"),
    ),
    "a group has one voter": Bug(
        (
            "library/profiles.py",
            "both(above(size, 0),",
            "both(both(above(size, 0), ~above(size, 1)),",
        ),
        search("do", "a_bloc_cannot_invent_a_winner"),
    ),
    "round takes a half up": Bug(
        (
            "library/arithmetic.py",
            "any_of((less(a, half), both(is_odd, ~less(half, a))))",
            "less(a, half)",
        ),
        compare("thousands_rounded", "five_hundred_votes"),
    ),
    "ceil rounds down": Bug(
        (
            "library/arithmetic.py",
            "return numbers.negative(_floor(run, numbers.negative(a)))",
            "return _floor(run, a)",
        ),
        compare("five_percent_rounded_up", "five_percent_rounded_down"),
    ),
    "== on sets looks one way only": Bug(
        ("library/sets.py", '"__eq__": both,', '"__eq__": lambda within, around: within,'),
        compare("do", "stv"),
    ),
    "takewhile goes on after a miss": Bug(
        (
            "library/prelude.py",
            "        if not condition(item):\n            return\n",
            "        if not condition(item):\n            continue\n",
        ),
        search("stops_at_the_first_loser", "direct-winners"),
    ),
    "islice takes one item too many": Bug(
        (
            "library/prelude.py",
            "(None, *ends, None) if len(ends) == 1",
            "(None, ends[0] + 1, None) if len(ends) == 1",
        ),
        search("two_seats", "direct-winners"),
    ),
    "most_common ignores its limit": Bug(
        (
            "library/prelude.py",
            "return ranked if n is None else ranked[: max(n, 0)]",
            "return ranked",
        ),
        search("three_most_common", "direct-winners", 4),
    ),
    "list.copy returns the list itself": Bug(
        (
            "library/sequences.py",
            "return new_sequence(run, node) if isinstance(node, sym.Seq) else run.new(node)",
            "return owner",
        ),
        search("drafts_and_forgets", "direct-winners"),
    ),
    "a loop goes through a snapshot of its list": Bug(
        (
            "library/iteration.py",
            "        return cursor(run, source)\n",
            "        return cursor(run, node_of(run, source))\n",
        ),
        compare("removes_while_looping", "do"),
    ),
    "setdefault overwrites": Bug(
        (
            "library/dicts.py",
            "[1] is not TRUE:\n        _put(run, owner, key, _get(run, owner, key, default))",
            ":\n        _put(run, owner, key, default)",
        ),
        compare("keeps_the_first_ballot", "keeps_the_last_ballot"),
    ),
    "a helper's result is reused for other arguments": Bug(
        (
            "library/calls.py",
            "key = function, tuple(keywords), sym.identity(values)\n",
            "key = function, tuple(keywords), sym.identity(values[:1])\n",
        ),
        search("incumbent_is_exempt", "direct-winners"),
    ),
    "a path that knows ≥ concludes >": Bug(
        (
            "interpreter/states.py",
            "(~fact).bound <= atom.bound:",
            "(~fact).bound <= atom.bound + 1:",
        ),
        search("ties_need_a_mention", "direct-winners"),
    ),
    "an exception in a condition is dropped": Bug(
        (
            "interpreter/run.py",
            "for kind, value, state in failures:",
            "for kind, value, state in ():",
        ),
        search("counts_first_places", "direct-winners"),
    ),
    "τ is below the number of voters": Bug(
        ("cases.py", "at_least(profile.voters, tau)]", "above(profile.voters, tau)]"),
        search("all_is_out_of_reach", "unanimity"),
    ),
    "an outcome is reused for another τ": Bug(
        ("outcomes.py", "(key := (profile, identity(tau)))", "(key := profile)"),
        search("gp", "threshold-monotonicity"),
    ),
    "only the first path to a violation counts": Bug(
        ("encoding.py", "(when := union(each))", "(when := union(each[:1]))"),
        search("do", "winners_are_strong_and_liked"),
    ),
    "an axiom's exception passes for an unmet premise": Bug(
        ("encoding.py", "None if end.value.label is PremiseUnmet else RAISES", "None"),
        search("do", "weakest_winner_has_tau"),
    ),
    "ballots with the same first party share an unknown": Bug(
        (
            "flows.py",
            "groups[group][ranking][row] = k",
            "groups[group][ranking[:1]].setdefault(row, k)",
        ),
        search("leader_must_win_a_duel", "direct-winners", 4),
    ),
    "ballots with one party have no flow": Bug(
        (
            "flows.py",
            "groups[group][ranking][row] = k",
            "groups[group][ranking][row] = k * (len(ranking) != 1)",
        ),
        search("bullet_votes_spoil", "direct-winners", 4),
    ),
    "extend drains a generator that reads the list": Bug(
        ("general/containers.py", "    _require_apart(run, owner, source)\n", ""),
        for_any_parties("four_seats_extend"),
    ),
    "update drains a generator that reads the set": Bug(
        ("general/containers.py", "_require_apart(run, owner, *others)", "pass"),
        for_any_parties("five_seats_update", fails_from=6),
    ),
    "an alias from before a loop is forgotten": Bug(
        ("general/loops.py", "(entry, *done.back) if", "done.back if"),
        for_any_parties("trim_through_alias"),
    ),
    "a loop's body drains its iterator unseen": Bug(
        ("general/abstract.py", 'TAKEN = Opaque("taken")', "TAKEN = OPAQUE"),
        for_any_parties("waiting_list"),
    ),
    "max returns none of its arguments": Bug(
        (
            "general/interpreter.py",
            "0 if function in (min, max) and given[1:] else",
            "2 if function in (min, max) else",
        ),
        for_any_parties("trims_the_larger_camp"),
    ),
    "a size is 0 or 1": Bug(
        (
            "general/containers.py",
            "run.number(size_of(family.has))",
            "run.number(t.conditional(t.some(family.has), t.ONE, t.ZERO))",
        ),
        for_any_parties("higher_bar_if_fragmented", "do", is_comparison=True),
    ),
    "every slice is a whole copy": Bug(
        (
            "general/containers.py",
            "key in (slice(None), slice(None, None, -1))",
            "isinstance(key, slice)",
        ),
        for_any_parties("top_four"),
    ),
    "enumerate does not count": Bug(
        ("general/containers.py", "t.plus(first, _index(run, family)(X))", "first"),
        for_any_parties("late_entries_need_more"),
    ),
    "break is taken for continue": Bug(
        (
            "general/loops.py",
            "LoopRound(start, back, leaving)",
            "LoopRound(start, back + leaving, [])",
        ),
        for_any_parties("stops_after_a_small_fourth"),
    ),
    "unmodelled code changes no container": Bug(
        ("general/run.py", "self.update_heap(dict.fromkeys(refs, OPAQUE))", "pass"),
        for_any_parties("cuts_the_tail"),
    ),
    "a loop changes no variable": Bug(
        ("general/loops.py", "slots.append(name)", "pass"),
        for_any_parties("counts_its_seats"),
    ),
    "every member of a coalition has its backers": Bug(
        (
            "general/facts.py",
            "implication(is_last(party), at_most",
            "implication(conjunction(scores.parties(party), coalition(party)), at_most",
        ),
        for_any_parties("transfers_only_if_few", "solid-coalitions"),
    ),
    "the list that `raised` gives cannot change": Bug(
        (
            "general/elections.py",
            "run.new(abstract.Raised((term_of(party), ranking.label)))",
            "abstract.Raised((term_of(party), ranking.label))",
        ),
        for_any_parties("do", "raising_or_leaving"),
    ),
}
