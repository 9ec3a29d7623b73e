"""The undoing of loop rotation: before 3.14, Python compiles a `while` loop's condition twice."""

from axiomatics.prover.interpreter.bytecode import LoweredCode


def undo_rotation(lowered: LoweredCode) -> None:
    """Replace the second test by a jump to the first, so that each round starts with its test."""
    steps, lines, _ = lowered
    for end, (kind, argument) in enumerate(steps):
        if kind in ("jump", "branch") and (body := argument[0]) <= end:
            firsts = [at for at in range(body) if lines[at] == lines[end]]
            seconds = [at for at in range(body, end) if lines[at] == lines[end]]
            pairs = ((a, b) for b in seconds for a in firsts[:1] if steps[a][0] != "jump")
            equivalent = (each for each in pairs if _are_equivalent(lowered, *each, set()))
            if pair := next(equivalent, None):
                steps[pair[1]] = "jump", (pair[0], None)


def _are_equivalent(lowered: LoweredCode, a: int, b: int, assumed: set[tuple[int, int]]) -> bool:
    """Return whether execution from step a and from step b does the same (a bisimulation)."""
    steps, _, _ = lowered
    if a == b or (a, b) in assumed:
        return True
    assumed.add((a, b))
    (kind, one), (other_kind, other) = steps[a], steps[b]
    if "jump" in (kind, other_kind):
        a, b = (one[0], b) if kind == "jump" else (a, other[0])
        return _are_equivalent(lowered, a, b, assumed)
    if kind != other_kind or not _are_handled_alike(lowered, a, b, assumed):
        return False
    onward = [(a + 1, b + 1)]
    if kind == "branch":
        is_alike = one[1] == other[1]
        onward = [(one[0], other[0]), *onward] if is_alike else [(one[0], b + 1), (a + 1, other[0])]
    elif type(one) is not type(other) or one != other:
        return False
    elif kind == "next":
        onward.append((a + 1 + one[1], b + 1 + one[1]))
    elif kind in ("return", "raise", "refuse"):
        return True
    return all(_are_equivalent(lowered, *each, assumed) for each in onward)


def _are_handled_alike(lowered: LoweredCode, a: int, b: int, assumed: set[tuple[int, int]]) -> bool:
    """Compare two steps' exception handlers. From 3.12 on, each comprehension has its own."""
    _, _, handlers = lowered
    one, other = handlers[a], handlers[b]
    if one is None or other is None:
        return one is other
    return one[1:] == other[1:] and _are_equivalent(lowered, one[0], other[0], assumed)
