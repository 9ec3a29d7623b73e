"""What the name of a column says about it."""

import re

from axiomatics.ballots.formats.names import clean_name

_ORDINALS = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"
]  # fmt: skip
_RANK_WORD = r"(?:rank(?:ing)?|choice|pref(?:erence)?|place|position|rang|choix|wahl)"
_NUMBER = rf"(?P<number>\d{{1,4}}|{'|'.join(_ORDINALS)})(?: ?(?:st|nd|rd|th))?"
_RANK_HEADINGS = [
    re.compile(rf"(?:^| ){_RANK_WORD} ?{_NUMBER}(?: |$)"),
    re.compile(rf"(?:^| ){_NUMBER} ?{_RANK_WORD}(?: |$)"),
]
_BARE_RANK = re.compile(_NUMBER)

WEIGHTS = frozenset({"weight", "weights", "weighting", "poids", "gewicht"})
COUNTS = WEIGHTS | {
    "count", "counts", "votes", "voters", "ballots", "frequency", "freq", "multiplicity",
    "vote count", "ballot count", "total votes", "number of votes", "number of voters",
    "num votes", "num voters", "voix", "stimmen", "anzahl", "votos",
}  # fmt: skip
LIKELY_COUNTS = frozenset({"n", "number", "total"})
"""Counts, except where the columns are parties and a party could have the name."""
PARTIES = frozenset({
    "party", "parties", "party name", "list", "candidate", "name",
    "parti", "liste", "partei", "partido",
})  # fmt: skip
RANKINGS = frozenset({"ranking", "rankings", "preferences", "preference order"})
LIKELY_RANKINGS = frozenset({"ballot", "vote", "choice", "order", "preference"})
"""Rankings, unless the column holds numbers."""
_ABOUT_THE_VOTER = re.compile(
    r"(?:.* )?id|(?:voter|ballot|respondent|response|record|row|cvr) ?(?:id|no|number)?|"
    r"index|precinct|ward|district|constituency|region|batch|timestamp|date|age|name|e ?mail|"
    r"notes?|comments?|unnamed \d+"
)


def key(heading: str) -> str:
    """The heading in lower case, with single spaces for its punctuation."""
    return " ".join(re.findall(r"[^\W_]+", clean_name(heading).casefold()))


def rank_named(heading: str) -> int | None:
    """3 for `rank3`, `Choice 3`, `3rd choice` and their like."""
    return _rank_in(next(filter(None, (p.search(key(heading)) for p in _RANK_HEADINGS)), None))


def bare_rank(heading: str) -> int | None:
    """3 for `3`, `3rd` and `third`."""
    return _rank_in(_BARE_RANK.fullmatch(key(heading)))


def is_ranking_heading(heading: str) -> bool:
    return key(heading) in RANKINGS | LIKELY_RANKINGS


def is_about_the_voter(heading: str) -> bool:
    return _ABOUT_THE_VOTER.fullmatch(key(heading)) is not None


def _rank_in(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    number = match["number"]
    return int(number) if number.isdecimal() else _ORDINALS.index(number) + 1
