"""A check for party names that still hold ranking syntax, which shows that a file was misread."""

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
    """Return a party's name like `a * 6`, `{a}` or `a: 2`, or "" if there is none."""
    names = [party for party in profile.parties if not is_trusted(party)]
    groups: dict[str, set[str]] = {}
    for name in names:
        if _SYNTAX.search(name):
            return name
        if match := _NUMBERED[0].fullmatch(name) or _NUMBERED[1].fullmatch(name):
            stem = match["stem"]
            groups.setdefault(stem, {stem}.intersection(profile.parties)).add(name)
    groups = {stem: group for stem, group in groups.items() if len(group) > 1}
    # Real parties like `List 1` and `List 2` share some ballot, whereas `a: 1` and `a: 2` do not.
    ballots = islice(profile.items(), _BALLOTS_SEARCHED) if groups else ()
    rankings = [set(ranking) for ranking, _ in ballots if ranking[1:]]
    apart = [
        max(group - {stem})
        for stem, group in groups.items()
        if rankings and all(len(group & ranking) < 2 for ranking in rankings)
    ]
    is_conclusive = len(apart) > 1 or any(re.search(r"[:=]| x ?\d|\dx ", name) for name in apart)
    return apart[0] if is_conclusive and len(apart) == len(groups) else ""
