"""Mutation testing: do tests/model and tests/axioms notice a small slip in a rule or an axiom?

    python benchmarks/mutants.py [--jobs N] [FILE ...]

Each mutant is one change to one file, made in a temporary copy of the tree. The exit status is 1 if
a mutant survives that EQUIVALENT does not explain, or if an entry there names no survivor.

mutmut does not fit, because the files in rules/ are loaded by path and not imported by name.
"""

import argparse
import ast
import copy
import os
import shutil
import signal
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from multiprocessing import connection, get_context
from pathlib import Path
from queue import SimpleQueue
from threading import Lock
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROFILE = "axiomatics/model/profile.py"
ARRAYS_ASIDE = "--ignore=tests/model/arrays"
SCORING_METHODS = {
    "voters",
    "count",
    "scores",
    "is_feasible",
    "supporters",
    "represented",
    "share",
    "best_feasible",
    "outcome",
    "restrict",
    "truncate",
    "replace",
    "__add__",
    "_merged",
    "_derived",
    "_counts_without",
}
FAMILIES = (
    "clones",
    "efficiency",
    "monotonicity",
    "reinforcement",
    "representation",
    "strategyproofness",
    "thresholds",
)
FILES = [
    *sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("rules/*.py")),
    "axiomatics/model/local_search.py",
    "axiomatics/model/objectives.py",
    PROFILE,
    *(f"axiomatics/axioms/{family}.py" for family in FAMILIES),
]

# Forking from a process that has pytest loaded saves most of a mutant's time.
PROCESSES = get_context("forkserver")
POLLING = Lock()
FAILED = 10
FATES = {FAILED: "killed", -signal.SIGPROF: "timed out", 0: "survived"}

# Mutants that no test can kill, as `Mutant.name` writes them, and why.
_PAST_THE_END = "No ballot is longer than the list of parties, so a greater depth adds nobody."
_SHORTCUT = "The test only saves the solver work: a party that is not selected has share 0."
_NO_PAIR = "A set of fewer than two parties offers no pair, and so no instance."
_OUT = "party is None or party not in rule(changed, tau)"
_APART = "profile.count(lambda ranking: not together(ranking, kept, clone))"
_GAP = "abs(ranking.index(one) - ranking.index(other))"
_TOP = "set(ranking[:len(coalition)])"
EQUIVALENT = {
    "maxp: `1` → `0`": "Every set reaches nobody at depth 0.",
    "maxp: `1` → `2` #2": _PAST_THE_END,
    "maxp: `len(profile.parties)` → `len(profile.parties) + 1`": _PAST_THE_END,
    "maxr: `len(profile.parties)` → `len(profile.parties) + 1`": _PAST_THE_END,
    "_counts_without: `0` → `-1`": "A ranking that nobody casts has too few voters either way.",
    "generic: `subsets(profile.parties, at_least=2)` → `subsets(profile.parties)`": _NO_PAIR,
    "generic: `2` → `1`": _NO_PAIR,
    "generic: `scores[one] != scores[other]` → `scores[one] < scores[other]`": (
        "If `other` scores less than `one`, the second condition is true."
    ),
    f"together: `{_GAP} == 1` → `{_GAP} <= 1`": "Two parties never share a place.",
    f"clones: `{_APART} == 0` → `{_APART} <= 0`": "A count is never negative.",
    "unanimity: `first[party] == sum(first.values())` → `first[party] >= sum(first.values())`": (
        "No score exceeds the sum of all scores."
    ),
    f"solid_coalitions: `{_TOP} == coalition` → `{_TOP} >= coalition`": (
        "The first k places hold at most k parties."
    ),
    "solid_coalitions: `sorted(coalition)` → `coalition`": (
        "The order changes what is asked first, not the answer."
    ),
    f"larger_share: `{_OUT}` → `party is None and party not in rule(changed, tau)`": _SHORTCUT,
    f"larger_share: `if {_OUT}:` → `if False:`": _SHORTCUT,
    f"larger_share: `{_OUT}` → `party not in rule(changed, tau)`": "None is in no outcome.",
    f"larger_share: `{_OUT}` → `party is None`": _SHORTCUT,
    "larger_share: `changed` → `profile`": _SHORTCUT,
    "threshold_monotonicity: `tau` → `tau + 1`": "Keeping the same threshold breaks nothing.",
}

OPERATORS = {
    ast.GtE: [ast.Gt, ast.Eq, ast.Lt],
    ast.Gt: [ast.GtE, ast.NotEq, ast.LtE],
    ast.LtE: [ast.Lt, ast.Eq, ast.Gt],
    ast.Lt: [ast.LtE, ast.NotEq, ast.GtE],
    ast.Eq: [ast.NotEq, ast.GtE, ast.LtE],
    ast.NotEq: [ast.Eq, ast.Gt, ast.Lt],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.BitOr: [ast.BitAnd],
}
NAME_PAIRS = [
    ("min", "max"),
    ("any", "all"),
    ("permutations", "combinations"),
    ("before", "after"),
    ("voter", "report"),
    ("kept", "clone"),
    ("tau", "higher"),
    ("tau", "other_tau"),
    ("profile", "changed"),
    ("profile", "winners_only"),
    ("old", "new"),
]
UNWRAPPED = {"reversed", "sorted", "abs"}


class Mutant(NamedTuple):
    file: str
    line: int
    name: str
    source: str


def but(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def variants(node, names):
    """Yield nodes that could replace this one by mistake. `names` are the names in scope."""
    match node:
        case ast.Compare(ops=[operator]):
            yield from (but(node, ops=[other()]) for other in OPERATORS[type(operator)])
        case ast.BoolOp(op=operator, values=values):
            yield from (but(node, op=other()) for other in OPERATORS[type(operator)])
            yield from values
        case ast.BinOp(op=operator):
            yield from (but(node, op=other()) for other in OPERATORS.get(type(operator), []))
            yield from (node.left, node.right)
        case ast.AugAssign(op=operator):
            yield from (but(node, op=other()) for other in OPERATORS.get(type(operator), []))
            yield ast.Assign([node.target], node.value, lineno=node.lineno)
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(value=int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.If():
            yield from (but(node, test=ast.Constant(truth)) for truth in (True, False))
        case ast.comprehension(ifs=[_, *_]):
            yield but(node, ifs=[])
        case ast.Subscript(value=whole, slice=ast.Slice()):
            yield whole
        case ast.Break() | ast.Expr(value=ast.Call()):
            yield ast.Pass()
        case ast.Call(func=ast.Name(id=name), args=[argument, *_]) if name in UNWRAPPED:
            yield argument
        case ast.Call(func=ast.Name(id="len")):
            yield from (ast.BinOp(node, sign(), ast.Constant(1)) for sign in (ast.Add, ast.Sub))
        case ast.Call(keywords=keywords):
            yield from (
                but(node, keywords=[k for k in keywords if k is not lost]) for lost in keywords
            )
        case ast.Name(id=name, ctx=ast.Load()):
            for one, other in [*NAME_PAIRS, *map(reversed, NAME_PAIRS)]:
                if name == one and other in names:
                    yield ast.Name(other)
            if name == "tau":
                yield ast.BinOp(node, ast.Add(), ast.Constant(1))


def slots(node):
    """Yield the holder and key of each node below this one, so that it can be replaced."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns"):
            continue
        holder, keys = (
            (value, range(len(value))) if isinstance(value, list) else (vars(node), [field])
        )
        for key in keys:
            if isinstance(holder[key], ast.AST):
                yield holder, key
                yield from slots(holder[key])


def mutants_of(file):
    tree = ast.parse((ROOT / file).read_text(encoding="utf-8"))
    for function in ast.walk(tree):
        if not isinstance(function, ast.FunctionDef):
            continue
        if file == PROFILE and function.name not in SCORING_METHODS:
            continue
        names = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        names |= {"min", "max", "any", "all", *(["combinations"] * file.endswith("clones.py"))}
        seen = Counter()
        for holder, key in list(slots(function)):
            node = holder[key]
            for variant in variants(node, names):
                change = f"`{first_line(node)}` → `{first_line(variant)}`"
                seen[change] += 1
                name = f"{function.name}: {change}" + f" #{seen[change]}" * (seen[change] > 1)
                holder[key] = variant
                source = ast.unparse(tree)
                holder[key] = node
                yield Mutant(file, getattr(node, "lineno", function.lineno), name, source)


def first_line(node):
    return ast.unparse(node).strip().splitlines()[0]


def stages_for(file):
    """Return the pytest runs that bear on this file, the quick ones first."""
    if not file.startswith("axiomatics/axioms/"):
        first = "tests/model/test_profile.py" if file == PROFILE else "tests/model/test_rules.py"
        return [[first], ["tests/model", ARRAYS_ASIDE, f"--ignore={first}"]]
    tree = ast.parse((ROOT / file).read_text(encoding="utf-8"))
    names = [node.name.replace("_", "-") for node in tree.body if isinstance(node, ast.FunctionDef)]
    return [
        ["tests/axioms/test_kept_and_broken.py"],
        ["tests/axioms/test_readings.py"],
        ["tests/axioms/test_against_definitions.py", "-k", " or ".join(names)],
    ]


class ProcessorLimit:
    """Ends a test that loops. It counts processor time, so a busy machine hides no survivor."""

    def __init__(self, seconds):
        self.seconds = seconds

    def pytest_runtest_setup(self):
        signal.setitimer(signal.ITIMER_PROF, self.seconds)


def run_in_copy(tree, stages, timeout, keep_bytecode):
    os.chdir(tree)
    sys.path.insert(0, str(tree))
    sys.dont_write_bytecode = not keep_bytecode
    with Path("log").open("w", encoding="utf-8") as log, redirect_stdout(log):
        for stage in stages:
            options = ["-xq", "--tb=no", "--noconftest", "-p", "no:cacheprovider"]
            if status := pytest.main([*options, *stage], [ProcessorLimit(timeout)]):
                sys.exit(FAILED if status == pytest.ExitCode.TESTS_FAILED else int(status))


def run_tests(tree, stages, timeout, keep_bytecode=False):
    process = PROCESSES.Process(target=run_in_copy, args=(tree, stages, timeout, keep_bytecode))
    # Starting a process polls all the others, and a status can be read only once.
    with POLLING:
        process.start()
    connection.wait([process.sentinel])
    with POLLING:
        process.join()
        return process.exitcode


def fate(mutant, tree, timeout):
    path = tree / mutant.file
    original = path.read_bytes()
    # Python tells stale bytecode by size and whole seconds, which two mutants can share.
    for compiled in path.parent.glob(f"__pycache__/{path.stem}.*"):
        compiled.unlink()
    path.write_text(mutant.source, encoding="utf-8")
    status = run_tests(tree, stages_for(mutant.file), timeout)
    path.write_bytes(original)
    if status not in FATES:
        sys.exit(f"the tests did not run on {mutant.name}:\n{(tree / 'log').read_text()}")
    return FATES[status]


def fates(mutants, jobs, timeout):
    os.environ.update(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", PYTHONHASHSEED="0")
    PROCESSES.set_forkserver_preload(["pytest"])
    with tempfile.TemporaryDirectory() as scratch:
        first = Path(scratch, "0")
        for folder in ("axiomatics", "rules", "tests/model", "tests/axioms"):
            shutil.copytree(ROOT / folder, first / folder, ignore=lambda *_: ["__pycache__"])
        shutil.copy(ROOT / "pyproject.toml", first)
        if run_tests(
            first, [["tests/model", ARRAYS_ASIDE, "tests/axioms"]], timeout, keep_bytecode=True
        ):
            sys.exit(
                f"the tests fail or time out before any mutation:\n{(first / 'log').read_text()}"
            )
        idle = SimpleQueue()
        idle.put(first)
        for number in range(1, jobs):
            idle.put(shutil.copytree(first, Path(scratch, str(number))))

        def try_one(mutant):
            tree = idle.get()
            try:
                result = fate(mutant, tree, timeout)
            finally:
                idle.put(tree)
            print(f"{result}: {mutant.file}:{mutant.line} {mutant.name}", file=sys.stderr)
            return result

        with ThreadPoolExecutor(jobs) as pool:
            return dict(zip(mutants, pool.map(try_one, mutants), strict=True))


def summary(results):
    kinds = FATES.values()
    yield f"| file | mutants | {' | '.join(kinds)} |"
    yield "|---|--:|--:|--:|--:|"
    for file in [*dict.fromkeys(mutant.file for mutant in results), "all"]:
        tally = Counter(
            result for mutant, result in results.items() if file in (mutant.file, "all")
        )
        yield f"| {file} | {tally.total()} | {' | '.join(str(tally[kind]) for kind in kinds)} |"
    yield ""
    for mutant, result in results.items():
        if result != "killed":
            why = EQUIVALENT.get(mutant.name, "**Not explained.**") if result == "survived" else ""
            yield f"- {mutant.file}:{mutant.line}, {mutant.name} {result}. {why}".rstrip()


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("files", nargs="*", metavar="FILE", help="mutate only these files")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=6, help="processor seconds for a test")
    options = parser.parse_args()
    if strangers := set(options.files).difference(FILES):
        parser.error(f"{min(strangers)} is not one of {', '.join(FILES)}")
    mutants = [mutant for file in options.files or FILES for mutant in mutants_of(file)]
    results = fates(mutants, options.jobs, options.timeout)
    print("\n".join(summary(results)))
    survivors = {mutant.name for mutant, result in results.items() if result == "survived"}
    excused = (
        EQUIVALENT.keys() & {mutant.name for mutant in mutants}
        if options.files
        else EQUIVALENT.keys()
    )
    for name in sorted(excused - survivors):
        print(f"- {name} is listed as equivalent, but is no survivor.")
    return int(survivors != excused)


if __name__ == "__main__":
    sys.exit(main())
