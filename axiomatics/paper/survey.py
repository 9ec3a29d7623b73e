"""The claims of Section 5. Without the survey's data, only its arithmetic can be checked."""

from decimal import Decimal
from functools import partial

from axiomatics.paper.claim import Assessment, Claim, not_checkable
from axiomatics.paper.searches import Searches

_SUMS = (
    "3.6 + 73.5 + 22.6 + 0.3 = 100.0",
    "0.7 + 70.2 + 28.6 + 0.6 = 100.0",
    "8.6 + 84.3 + 5.0 + 2.1 = 100.0",
    "10.4 + 80.4 + 6.2 + 3.0 = 100.0",
    "16.5 + 2.1 + 2.6 + 1.5 = 22.6",
    "21.0 + 2.9 + 3.1 + 1.5 = 28.6",
    "2.7 + 0.3 + 0.8 + 1.3 = 5.0",
    "3.2 + 0.7 + 0.4 + 2.0 = 6.2",
)


def adds_up(sums: tuple[str, ...], searches: Searches) -> Assessment:
    """Check that each sum, written like `1.5 + 2.0 = 3.4`, is right up to rounding."""
    for printed in sums:
        *terms, total = figures = [*map(Decimal, printed.replace("=", "+").split("+"))]
        slack = sum(Decimal("0.5").scaleb(int(each.as_tuple().exponent)) for each in figures)
        if abs(sum(terms) - total) > slack:
            return Assessment("refuted", f"{printed} is off: the terms make {sum(terms)}.")
    return Assessment("confirmed", f"All {len(sums)} sums are right but for rounding.")


SURVEY = (
    Claim(
        "survey/figures",
        "Section 5",
        "The figures on strategic voting, lost votes, ballot length, thresholds and noise.",
        not_checkable(
            "They rest on survey data that does not ship with the toolkit. "
            "The experiment command computes them for a reader who has it."
        ),
    ),
    Claim(
        "survey/sums",
        "Table 2",
        "The kinds of voter add up to 100%, and the kinds of strategic vote to their row.",
        partial(adds_up, _SUMS),
        kind="remark",
    ),
)
