"""Only a function of its arguments alone can be traced."""

from contextlib import suppress
from weakref import WeakKeyDictionary

from axiomatics.prover.inspection import Inspection
from axiomatics.prover.runs import Erratic

# State may settle after the first search, as a flag does once it is set. So we remember.
_stateful: WeakKeyDictionary[object, str] = WeakKeyDictionary()


def pure(function: object) -> Inspection:
    inspection = Inspection(function)
    caught = [why for each, why in _stateful.items() if each is function]
    for why in [*inspection.objections, *caught]:
        raise Erratic(why)
    return inspection


def require_unchanged(earlier: Inspection) -> None:
    if why := Inspection(earlier.root).change_since(earlier):
        with suppress(TypeError):
            _stateful[earlier.root] = why
        raise Erratic(why)
