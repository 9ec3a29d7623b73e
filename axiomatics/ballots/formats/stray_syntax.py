"""Names that show that a reader has left some of a file's syntax unread."""

import re
from collections.abc import Callable
from itertools import islice

from axiomatics.model import Profile

STRAY_SYNTAX = "seems to hold more than a name: write each ranking as 'a > b > c'"

_SYNTAX = re.compile(r"[*^×] ?\d|\d ?[*×]|^#[ /]| # |\{.*\}|\|\|")
_NUMBERED = [
    re.compile(r"(?P<stem>.*[^\W\d][^\w\s]??)(?: x ?|[\s:=(\[/-]+)[\d.]+[)\]x]?"),
    re.compile(r"[(\[]?[\d.]+(?: ?x |[\s:=)\].-]+)(?P<stem>[^\W\d].*)"),
]
_BALLOTS_SEARCHED = 2_000


def name_with_syntax(profile: Profile, is_trusted: Callable[[str], bool]) -> str:
    """Find a party like `a * 6`, `{a}` or `a: 2`, or return the empty text."""
    names = [party for party in profile.parties if not is_trusted(party)]
    families: dict[str, set[str]] = {}
    for name in names:
        if _SYNTAX.search(name):
            return name
        if match := _NUMBERED[0].fullmatch(name) or _NUMBERED[1].fullmatch(name):
            stem = match["stem"]
            families.setdefault(stem, {stem}.intersection(profile.parties)).add(name)
    families = {stem: family for stem, family in families.items() if len(family) > 1}
    # `List 1` and `List 2` meet on some ballot, unlike one party with its rank or its count.
    ballots = islice(profile.items(), _BALLOTS_SEARCHED) if families else ()
    rankings = [set(ranking) for ranking, _ in ballots if ranking[1:]]
    apart = [
        max(family - {stem})
        for stem, family in families.items()
        if rankings and all(len(family & ranking) < 2 for ranking in rankings)
    ]
    is_telling = len(apart) > 1 or any(re.search(r"[:=]| x ?\d|\dx ", name) for name in apart)
    return apart[0] if is_telling and len(apart) == len(families) else ""
