"""The paper's worked examples, with every figure as it is printed."""

from functools import partial
from typing import Any

from axiomatics.paper.claim import Claim
from axiomatics.paper.example_checks import Example, Repair, shown_by
from axiomatics.paper.quantities import (
    UNINOMINAL,
    after,
    are_clones,
    backers,
    breaks,
    breaks_in_one_step,
    eliminations,
    feasible,
    largest_feasible_sets,
    outcome,
    outcomes_with_direct_winners,
    premise_holds,
    risk_classes,
    score_beside,
    scores,
    seats,
    share,
    title,
    tries,
    voters_moved,
    voters_served,
)

_ONE_RISKY = "representative-sp-one-risky"
_TOP_TWO = "share-sp-safe-top-two"
_ONE_VOTER = "Definition 4.18 changes a single ranking, so an instance of it moves one voter."
_MAX_RULES = ("maxp", "maxr")

_THREE_OUTCOMES = "4: a > b > c, 3: b > c, 2: c > b > a, 2: d, 4: d > b"
_COALITION = "4: a > b > c, 3: b > c > a, 2: c > b > a"
_CLONES = "6: a, 4: c' > c > a, 3: c > c' > a", 7
_WITHOUT_CLONE = "6: a, 7: c > a"
_SAFE_SECOND = "1: a > b, 5: a, 3: b > c, 3: c > a", 4
_SAFE_SECOND_MISREPORT = "1: b, 5: a, 3: b > c, 3: c > a"
_UNREPRESENTED = "3: a, 2: b > c, 1: c", 3
_UNREPRESENTED_BY_GP = "3: a, 2: b > a, 2: c > b, 2: d > b", 4
_STV_LIFT = "10: b, 4: c > d, 3: d > c, 2: d > b"
_FIVE_PARTIES = """
    8: Red > Pink > Green, 6: Green > Pink > Red, 5: Pink > Green > Red
    7: Red > Green > Pink, 5: Green > Red > Pink, 5: Pink > Red > Green
    10: Blue > Pink, 15: Brown > Blue, 4: Pink > Blue > Green, 15: Blue > Brown
"""


def _example(
    name: str, place: str, statement: str, *example: Any, reading: str = "", **options: Any
) -> Claim:
    """Return the claim of a worked example. The further arguments are those of `Example`."""
    check = Example(*example, **options)
    return Claim(f"example/{name}", place, statement, check, reading, kind="example")


EXAMPLES = (
    _example(
        "three-outcomes",
        "Example 3.1",
        "DO, STV and GP select three different sets on one profile.",
        _THREE_OUTCOMES,
        5,
        {
            outcome("do"): "{d}",
            eliminations(): "c, a",
            outcome("stv"): "{b, d}",
            tries(4): "d, a, b, c",
            feasible("a", "b", "d"): "no",
            feasible("a", "c", "d"): "no",
            score_beside("a", "b", "d"): "4",
            outcome("gp"): "{a, d}",
        },
    ),
    _example(
        "weak-efficiency",
        "Proposition 4.2",
        "DO and STV select nobody although one party is feasible.",
        "2: b > c, 1: c",
        3,
        {
            outcome("do"): "{}",
            outcome("stv"): "{}",
            feasible("c"): "yes",
            breaks("do", "weak-efficiency"): "yes",
            breaks("stv", "weak-efficiency"): "yes",
        },
    ),
    _example(
        "solid-coalitions",
        "Proposition 4.5",
        "DO and GP leave a solid coalition of five voters without a party.",
        _COALITION,
        5,
        {
            backers("b", "c"): "5",
            outcome("do"): "{}",
            outcome("gp"): "{a}",
            breaks("do", "solid-coalitions"): "yes",
            breaks("gp", "solid-coalitions"): "yes",
        },
    ),
    _example(
        "threshold-monotonicity",
        "Proposition 4.9",
        "A higher threshold brings a new party into GP's outcome.",
        "3: a > b, 2: b",
        3,
        {
            outcome("gp"): "{a}",
            after(outcome("gp")): "{b}",
            breaks("gp", "threshold-monotonicity"): "yes",
        },
        changed_tau=4,
    ),
    _example(
        "clones",
        "Proposition 4.14",
        "Deleting a clone changes what DO and GP select.",
        *_CLONES,
        {
            are_clones("c", "c'"): "yes",
            premise_holds("do", "clones"): "yes",
            outcome("do"): "{}",
            outcome("gp"): "{a}",
            after(outcome("do")): "{c}",
            after(outcome("gp")): "{c}",
            breaks("do", "clones"): "yes",
            breaks("gp", "clones"): "yes",
        },
        changed=_WITHOUT_CLONE,
    ),
    _example(
        "monotonicity-stv",
        "Proposition 4.19",
        "The profile given for STV is an instance of the monotonicity axiom that STV breaks.",
        "5: a > c, 6: c, 13: d, 4: b > a, 2: b > c",
        13,
        {
            eliminations(): "a, b",
            outcome("stv"): "{c, d}",
            after(eliminations()): "b, c, a",
            after(outcome("stv")): "{d}",
            voters_moved(): "1",
            breaks_in_one_step("stv", "monotonicity"): "yes",
        },
        changed="5: a > c, 6: c, 13: d, 4: b > a, 2: c > b",
        reading=_ONE_VOTER,
    ),
    _example(
        "monotonicity-gp",
        "Proposition 4.19",
        "The profile given for GP is an instance of the monotonicity axiom that GP breaks.",
        "5: a > c, 2: a > b > c, 6: c > b, 2: b",
        7,
        {
            tries(3): "a, c, b",
            outcome("gp"): "{a, b}",
            after(tries(3)): "c, a, b",
            after(outcome("gp")): "{c}",
            voters_moved(): "1",
            breaks_in_one_step("gp", "monotonicity"): "yes",
        },
        changed="5: a > c, 2: b > a > c, 6: c > b, 2: b",
        reading=_ONE_VOTER,
    ),
    _example(
        "one-risky-stv",
        "Proposition 4.22",
        "With a as the only risky party, a voter gains under STV by putting a first.",
        "1: b > a, 1: c > a",
        2,
        {
            outcome("stv"): "{}",
            after(outcome("stv")): "{a}",
            risk_classes("stv", "b > a", "a", "b", "c"): "a risky, b out, c out",
            risk_classes("stv", "c > a", "a", "b", "c"): "a risky, b out, c out",
            breaks("stv", _ONE_RISKY): "yes",
        },
        changed="1: a > b, 1: c > a",
        favours=(("a", "b"), ("a", "c")),
        reading="Ties go to a, as the proof assumes. A voter may cast any ballot, also one that "
        "puts the other voter's favourite first.",
    ),
    _example(
        "one-risky-do",
        "Proposition 4.22",
        "With one risky party, a voter gains under DO by putting her second choice first.",
        "1: b > a, 1: a > c",
        2,
        {
            outcome("do"): "{}",
            after(outcome("do")): "{a}",
            breaks("do", _ONE_RISKY): "yes",
        },
        changed="1: a > b, 1: a > c",
    ),
    _example(
        "two-risky-gp",
        "Section 4.7.1",
        "With two risky parties, a voter gets her favourite from GP by a misreport.",
        "3: a, 2: b > c, 1: c > b > a",
        3,
        {
            risk_classes("gp", "c > b > a", "a", "b", "c"): "a safe, b risky, c risky",
            outcome("gp"): "{a, b}",
            after(tries(3)): "a, b, c",
            after(outcome("gp")): "{a, c}",
            breaks("gp", "representative-sp"): "yes",
        },
        changed="3: a, 2: b > c, 1: c > a > b",
    ),
    _example(
        "safe-top-two-gp",
        "Proposition 4.24",
        "Everyone ranks a safe party first or second, and a voter lifts her share under GP.",
        *_SAFE_SECOND,
        {
            outcome("gp"): "{a, c}",
            share("gp", "a"): "6/12",
            risk_classes("gp", "a > b", "a"): "a safe",
            risk_classes("gp", "b > c", "b", "c"): "b out, c safe",
            premise_holds("gp", _TOP_TWO): "yes",
            after(outcome("gp")): "{a, b}",
            after(share("gp", "a")): "8/12",
            breaks("gp", _TOP_TWO): "yes",
        },
        changed=_SAFE_SECOND_MISREPORT,
    ),
    _example(
        "safe-top-two-stv",
        "Proposition 4.24",
        "The same misreport pays under STV if b loses its tie with c.",
        *_SAFE_SECOND,
        {breaks("stv", _TOP_TWO): "yes"},
        changed=_SAFE_SECOND_MISREPORT,
        favours=(("c", "b"),),
    ),
    _example(
        "representative-first-stv",
        "Proposition 4.25",
        "A voter lifts her representative's share under STV by ranking it first.",
        f"{_STV_LIFT}, 3: a > b > d, 1: a > b > c > d",
        10,
        {
            eliminations(): "c, a",
            scores("stv"): "b 11, d 12",
            share("stv", "b"): "11/23",
            after(eliminations()): "a, d",
            after(scores("stv")): "b 13, c 10",
            after(share("stv", "b")): "13/23",
            breaks("stv", "share-sp-representative-first"): "yes",
        },
        changed=f"{_STV_LIFT}, 3: a > b > d, 1: b > a > c > d",
        repair=Repair(
            "If the three a > b > d ballots read a > c > d",
            f"{_STV_LIFT}, 3: a > c > d, 1: a > b > c > d",
            f"{_STV_LIFT}, 3: a > c > d, 1: b > a > c > d",
        ),
    ),
    _example(
        "tactical-vote",
        "Section 4.7.1",
        "A voter whose favourite is out helps her second choice under the three rules, but must "
        "misreport to do so under the uninominal system.",
        "1: a > b, 3: b, 3: c",
        3,
        {
            **{risk_classes(rule, "a > b", "a"): "a out" for rule in ("do", "stv", "gp")},
            **{scores(rule): "b 4, c 3" for rule in ("do", "stv", "gp")},
            scores(UNINOMINAL): "b 3, c 3",
            after(scores(UNINOMINAL)): "b 4, c 3",
        },
        changed="4: b, 3: c",
    ),
    _example(
        "coalition-insurance",
        "Section 4.7.2",
        "Under any rule that includes the direct winners, a voter can give her two parties a "
        "majority by putting the smaller one first.",
        "3: a, 3: b, 4: c, 2: d, 1: c > d",
        3,
        {
            outcomes_with_direct_winners(): "{a, b, c}",
            share("do", "c", "d"): "5/11",
            after(outcomes_with_direct_winners()): "{a, b, c, d}",
            after(share("do", "c", "d")): "7/13",
        },
        changed="3: a, 3: b, 4: c, 2: d, 1: d > c",
    ),
    _example(
        "max-rules",
        "Appendix B.1",
        "On the profile of Example 3.1, MaxP agrees with GP and MaxR with STV.",
        _THREE_OUTCOMES,
        5,
        {
            outcome("maxp"): "{a, d}",
            voters_served("maxp", 1): "10",
            outcome("maxr"): "{b, d}",
            voters_served("maxr", 2): "15",
        },
    ),
    _example(
        "direct-winners-max-rules",
        "Appendix B.3",
        "MaxP and MaxR leave out the only direct winner.",
        "2: a > b, 2: a > c, 3: c, 3: b",
        4,
        {
            outcome("do"): "{a}",
            **{outcome(rule): "{b, c}" for rule in _MAX_RULES},
            **{breaks(rule, "direct-winners"): "yes" for rule in _MAX_RULES},
        },
    ),
    _example(
        "threshold-monotonicity-max-rules",
        "Proposition B.3",
        "A higher threshold brings a new party into the outcomes of MaxP and MaxR.",
        "5: a, 1: a > b, 1: a > c, 4: b, 4: c",
        5,
        {
            **{outcome(rule): "{b, c}" for rule in _MAX_RULES},
            **{after(outcome(rule)): "{a}" for rule in _MAX_RULES},
            **{breaks(rule, "threshold-monotonicity"): "yes" for rule in _MAX_RULES},
        },
        changed_tau=7,
    ),
    *(
        _example(
            f"monotonicity-{rule}",
            "Proposition B.4",
            f"{title(rule)} drops b when one voter ranks it higher.",
            "5: b, 1: b > c, 5: c, 1: c > b, 3: a > b, 3: a > c, 4: a",
            9,
            {
                largest_feasible_sets(): "{a}, {b, c}",
                outcome(rule): "{b, c}",
                after(score_beside("c", "b")): "8",
                after(largest_feasible_sets()): "{a}, {b}, {c}",
                after(outcome(rule)): "{a}",
                breaks(rule, "monotonicity"): "yes",
            },
            changed="5: b, 2: b > c, 5: c, 3: a > b, 3: a > c, 4: a",
        )
        for rule in _MAX_RULES
    ),
    _example(
        "clones-maxp",
        "Proposition B.5",
        "The profile with clones of Proposition 4.14 works against MaxP too.",
        *_CLONES,
        {breaks("maxp", "clones"): "yes"},
        changed=_WITHOUT_CLONE,
    ),
    _example(
        "unrepresented-do-stv",
        "Proposition C.1",
        "DO and STV leave three voters unrepresented who all rank c.",
        *_UNREPRESENTED,
        {
            outcome("do"): "{a}",
            outcome("stv"): "{a}",
            breaks("do", "unrepresented-voters"): "yes",
            breaks("stv", "unrepresented-voters"): "yes",
        },
    ),
    _example(
        "unrepresented-gp",
        "Proposition C.1",
        "GP leaves four voters unrepresented who all rank b.",
        *_UNREPRESENTED_BY_GP,
        {
            tries(1): "a",
            score_beside("a", "b"): "3",
            outcome("gp"): "{a}",
            breaks("gp", "unrepresented-voters"): "yes",
        },
    ),
    *(
        Claim(
            f"example/unrepresented-{rule}",
            "Proposition C.1",
            f"One of the proof's two profiles shows that {title(rule)} fails unrepresented-voters.",
            partial(shown_by, rule, "unrepresented-voters", (_UNREPRESENTED, _UNREPRESENTED_BY_GP)),
            f"The proposition names {title(rule)}, and its proof gives no profile just for it. "
            f"The proposition itself is the claim {rule}/unrepresented-voters.",
            kind="proof step",
        )
        for rule in _MAX_RULES
    ),
    *(
        _example(
            f"solid-coalitions-{rule}",
            "Appendix C.2",
            f"The profile of Proposition 4.5 works against {title(rule)} too.",
            _COALITION,
            5,
            {breaks(rule, "solid-coalitions"): "yes"},
        )
        for rule in ("do+", "gp+")
    ),
    _example(
        "uninominal",
        "Appendix E",
        "Transfers nearly double a party that the uninominal system puts level with its rival.",
        "100: a, 100: b, 99: c > b",
        100,
        {scores(UNINOMINAL): "a 100, b 100", scores("do"): "a 100, b 199"},
    ),
    _example(
        "five-parties",
        "Example E.1",
        "Scores and seats of five parties under the uninominal system, DO, STV and GP.",
        _FIVE_PARTIES,
        15,
        {
            scores("do"): "Blue 29, Brown 35, Red 36",
            seats("do", 10): "Blue 3, Brown 3, Red 4",
            scores(UNINOMINAL): "Blue 25, Brown 35, Red 15",
            seats(UNINOMINAL, 10): "Blue 3, Brown 5, Red 2",
            eliminations(): "Green",
            scores("stv"): "Blue 25, Brown 35, Pink 20, Red 20",
            outcome("gp"): "{Blue, Brown, Pink, Red}",
            seats("stv", 10): "Blue 2, Brown 4, Pink 2, Red 2",
        },
        repair=Repair("With 20 more ballots for Brown alone", f"{_FIVE_PARTIES} 20: Brown"),
    ),
)
