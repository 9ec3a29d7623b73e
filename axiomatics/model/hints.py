"""Advice for the errors that a mistaken use of a profile, a ballot or `pick` causes."""

import inspect
import re
from difflib import get_close_matches
from typing import Any

from axiomatics.model.ballot import Ballot
from axiomatics.model.missing import INSTEAD
from axiomatics.model.profile import Profile

API: dict[str, type] = {"profile": Profile, "voter": Ballot}
"""The classes that a user's code is given, by their usual variable. `Pick` adds itself."""

_ADVICE = {
    r"Profile'.* (not iterable|not subscriptable|has no len)": (
        "Use profile.items() for each ranking with its count, profile.parties or profile.voters"
    ),
    r"Ballot'.* (not iterable|not subscriptable|has no len)": "Use voter.ranking, a tuple",
    r"not callable\n.*\.(parties|voters|ranking)\(": r"Write .\1 without brackets",
    r"'method'( object| and)|and 'method'|not method": "A method needs its brackets, as in items()",
    r"'int' object has no attribute '(parties|scores|items)": "The profile comes first, then tau",
    r"'\w*Walk' object is not callable": "Call a method of it, such as pick.one_of(options)",
    r"'tuple' object (has no attribute '(remove|pop|sort|reverse|append|copy)|does.* support item)"
    r"|'parties' of .* no setter": "Change a copy, such as list(profile.parties)",
    r"operand .*('tuple' and '\w*set'|set' and 'tuple')": "Make a set: set(profile.parties)",
    r"'frozenset' object has no attribute": "Change a copy, such as set(outcome)",
    r"tuple index out of range\n.*\[-?\d\]": "A ballot may be short or blank: try ranking[:1]",
    r"values to unpack.*\n.* in \w+\.scores\(": "For each party with its score, add .items()",
    r"'dict' and '\w+'\n.*\.scores\(": "profile.scores(parties) is a dict, so add [party]",
    r"'str' object has no attribute '(votes|score|name)": "A party is just its name",
    r"remembered\(\)": "An axiom calls its rule as rule(profile, tau)",
    r"^axiom\(\) takes": "Write @axiom(...) with its options, or no decorator",
    r"must derive from BaseException\n.*Violation": "Return the Violation, and do not raise it",
    r"^Violation.__init__": 'Give it one sentence: Violation("what went wrong")',
    r"name '(Violation|Profile|axiom|all_outcomes)' is not": r"Add: from axiomatics import \1",
    r"name '(Fraction)' is not": r"Add: from fractions import \1",
    r"No module named '(pref_voting)'": r"It is an optional extra: pip install \1",
}
"""Advice by a pattern, which is sought in the error's message and the line of code below it."""


def explained(error: BaseException, line: str) -> str:
    """Return the error's message, with advice if the user's `line` of code misuses our API."""
    message = str(error)
    if isinstance(error, AttributeError) and (name := error.name):
        for variable, kind in API.items():
            if isinstance(error.obj, kind) and not hasattr(kind, name):
                return f"{variable} has no attribute {name!r}. {_instead(variable, name)}"
    for pattern, advice in _ADVICE.items():
        if found := re.search(pattern, f"{message}\n{line}"):
            return f"{message}. {found.expand(advice)}"
    # Python names the class that implements the method, which the user has never seen.
    message = re.sub(r"^(\w*Profile|\w*Walk|Ballot)\.(?=\w+\(\) )", "", message)
    if isinstance(error, TypeError | AttributeError | KeyError):
        known = [(variable, name) for variable in API for name in _members(variable)]
        called = [each for each in known if message.startswith(f"{each[1]}() ")]
        used = [each for each in re.findall(r"(\w+)\.(\w+)", line) if each in known]
        # Most lines mention the parties, whatever is wrong with them.
        used = [each for each in used if each != ("profile", "parties")]
        for variable, name in called or used:
            summary = (_members(variable)[name].__doc__ or "").partition("\n")[0].rstrip(".")
            return f"{message}. See {_spelling(variable, name)}: {summary}"
    return message


def _members(variable: str) -> dict[str, Any]:
    return {name: each for name, each in vars(API[variable]).items() if not name.startswith("_")}


def _spelling(variable: str, name: str) -> str:
    member = _members(variable)[name]
    parameters = list(inspect.signature(member).parameters) if callable(member) else None
    listed = ", ".join(each for each in parameters or () if each != "self")
    return f"{variable}.{name}" + ("" if parameters is None else f"({listed})")


def _instead(variable: str, name: str) -> str:
    if variable == "profile" and name in INSTEAD:
        return f"Use {INSTEAD[name]}"
    if close := get_close_matches(name, members := _members(variable), n=2, cutoff=0.7):
        return f"Try {' or '.join(_spelling(variable, each) for each in close)}"
    return f"It has: {', '.join(members)}"
