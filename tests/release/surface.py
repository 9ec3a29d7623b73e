"""What a user can see of the toolkit, as data. It uses released names only."""

import inspect
from pkgutil import resolve_name

import click

import axiomatics
from axiomatics.cli.main import cli


def find(path):
    found = resolve_name(path)
    # In the release, `axiomatics.search` is a callable package around the function.
    return found.search if inspect.ismodule(found) else found


def plain(default):
    """A default that JSON can hold. Any other is pinned only as being there."""
    if isinstance(default, tuple | list):
        return list(map(plain, default))
    return default if isinstance(default, str | int | float | None) else "..."


def parameters(value):
    """None for what is no function or class with a signature of its own."""
    is_borrowed = isinstance(value, type) and issubclass(value, BaseException | str)
    if is_borrowed or not (inspect.isclass(value) or inspect.isroutine(value)):
        return None
    return {
        name: {"kind": each.kind.name}
        | ({} if each.default is each.empty else {"default": plain(each.default)})
        for name, each in inspect.signature(value).parameters.items()
    }


def flags(command):
    found = cli.get_command(click.Context(cli), command) if command else cli
    described = {}
    for place, each in enumerate(found.get_params(click.Context(found, **cli.context_settings))):
        about = {
            "takes": 0 if getattr(each, "is_flag", False) else each.nargs,
            "repeats": each.multiple,
            "required": each.required,
            "choices": list(getattr(each.type, "choices", ())),
        }
        if each.default and plain(each.default) != "...":
            about["default"] = plain(each.default)
        is_option = isinstance(each, click.Option)
        described |= dict.fromkeys(each.opts if is_option else [f"argument {place + 1}"], about)
    return described


def leaves(value, path="$"):
    yield path, value
    if isinstance(value, dict):
        for key, each in value.items():
            yield from leaves(each, f"{path}.{key}")
    elif isinstance(value, list):
        for each in value:
            yield from leaves(each, f"{path}[]")


def key_types(document):
    types = {}
    for path, value in leaves(document):
        types.setdefault(path, set()).add("null" if value is None else type(value).__name__)
    return {path: " | ".join(sorted(names)) for path, names in types.items()}


def objects():
    """One of each kind of object that the released functions take or return."""
    profile = axiomatics.Profile.parse("2: a > b, 1: b")
    table = axiomatics.table("gp", "threshold-monotonicity", max_parties=2, jobs=1)
    answer = axiomatics.exists("direct-winners", max_parties=2, max_voters=2)
    election = axiomatics.elect(profile, 2)
    experiments = axiomatics.run_experiments(profile, 2, only="representation")
    shares = axiomatics.frequency("do", "clones", parties=2, voters=2, threshold=1, samples=1)
    return {
        "profile": profile,
        "array profile": axiomatics.ArrayProfile.of(profile),
        "ballot": axiomatics.Ballot(("a",)),
        "pick": axiomatics.Pick,
        "violation": axiomatics.Violation("why"),
        "explanation": axiomatics.explain(find("axiomatics.rules:gp"), profile, 2),
        "table": table,
        "result": table.cells[0],
        "scope": table.cells[0].scope,
        "witness": table.cells[0].witness,
        "size": table.cells[0].witness.size,
        "answer": answer,
        "table rule": answer.table,
        "ballot file": axiomatics.read_ballots("example"),
        "election": election,
        "count": election.results["gp"],
        "experiments": experiments,
        "analysis": experiments["representation"],
        "comparison": axiomatics.compare("do", "stv", max_parties=2),
        "frequencies": shares,
        "estimate": shares.cells[0],
    }
