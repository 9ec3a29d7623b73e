"""Does the second prover stop a false verdict that a planted bug gets from the first?

    python benchmarks/false_verdicts.py [--only TEXT]

Each bug is one change to one file, made in a temporary copy of the tree. Its question is asked
without the bug, which must refute the claim, and then twice with it: with `confirm=0`, which must
give the false verdict, and as a user would ask it. The exit status is 1 if a bug does not give its
false verdict, or if fewer than 90% of the bugs are stopped.
"""

import argparse
import json
import sys

from false_verdict_bugs import BUGS
from planted import copied_tree, planted, run_in

LEAST_STOPPED = 0.9
_ALWAYS = {"engine": "z3", "timeout": 120}
"""The time-out only guards against a bug that makes the search endless."""


def answer(name, options):
    """Ask a bug's question of the tree that this process has imported."""
    import false_verdict_programs as programs

    from axiomatics import InputError, compare, search

    question = BUGS[name].question
    code = [getattr(programs, each, each) for each in (question.rule, question.against)]
    try:
        result = (compare if question.is_comparison else search)(*code, **_ALWAYS, **options)
    except InputError as error:
        if " raised " not in str(error):
            raise
        return {"verdict": "raises"}
    size = result.witness and [int(each) for each in result.witness.size]
    said = {"verdict": result.verdict, "size": size, "minimal": result.minimal}
    return {**said, "any_parties": result.any_parties}


def ask(tree, name, **options):
    run = run_in(tree, __file__, "--answer", name, json.dumps(options))
    if run.returncode:
        sys.exit(f"The question of this bug has no answer: {name}\n{run.stderr}")
    return json.loads(run.stdout.splitlines()[-1])


def false_claim(said, truth, is_general):
    """Return the claim of this answer that the true answer refutes, or None if it has none."""
    if truth["verdict"] not in ("violated", "differ", "raises"):
        return None
    if said["verdict"] in ("holds", "same"):
        if not is_general:
            return said["verdict"]
        return f"{said['verdict']} for any number of parties" if said["any_parties"] else None
    is_larger = said.get("size") and truth.get("size") and said["size"] > truth["size"]
    return "minimal" if is_larger and said["minimal"] else None


def trial(tree, name):
    """Return the false claim, and what a user is told in its place. Each may be None."""
    change, question = BUGS[name]
    parties, options = question.fails_from, question.options
    bounds = {"min_parties": parties, "max_parties": parties} if parties else {}
    truth = ask(tree, name, **options, **bounds, confirm=0)
    with planted(tree, *change):
        claim = false_claim(ask(tree, name, **options, confirm=0), truth, bool(parties))
        if not claim:
            return None, None
        told = ask(tree, name, **options)
    if false_claim(told, truth, bool(parties)):
        return claim, None
    return claim, told["verdict"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--only", default="", help="the bugs with this text in their name or file")
    parser.add_argument("--answer", nargs=2, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.answer:
        return print(json.dumps(answer(given.answer[0], json.loads(given.answer[1]))))
    names = [name for name, bug in BUGS.items() if given.only in f"{name} {bug.change[0]}"]
    if not names:
        parser.error(f"no bug has {given.only!r} in its name or file")
    harmless = stopped = 0
    print("| planted bug | in | false verdict | with the second prover |\n|---|---|---|---|")
    with copied_tree() as tree:
        for name in names:
            claim, told = trial(tree, name)
            harmless, stopped = harmless + (not claim), stopped + bool(told)
            outcome = f"stopped: {told}" if told else "**not stopped**" if claim else ""
            file = BUGS[name].change[0]
            print(f"| {name} | `{file}` | {claim or '**none**'} | {outcome} |", flush=True)
    print(f"\nThe second prover stopped {stopped} of {len(names)} bugs.")
    if harmless:
        print(f"{harmless} gave no false verdict, so the catalogue is out of date.")
    return int(bool(harmless) or stopped < LEAST_STOPPED * len(names))


if __name__ == "__main__":
    sys.exit(main())
