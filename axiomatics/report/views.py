"""Which function shows which kind of value, in each of its forms."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

# By name, so that printing a verdict loads neither NumPy nor rich.
_VIEWS = {
    "Profile": {"html": "notebook:profile_html"},
    "Witness": {"text": "cells.narration:witness_text", "html": "notebook:html_block"},
    "Result": {
        "text": "cells.verdict:result_text",
        "html": "notebook:html_block",
        "headline": "cells.verdict:headline",
        "remarks": "cells.verdict:remarks",
        "caveats": "cells.verdict:caveats",
    },
    "Table": {
        "text": "cells.terminal:as_text",
        "html": "cells.html:fragment",
        "page": "cells.html:page",
        "markdown": "cells.markdown:markdown",
        "latex": "cells.latex:latex",
    },
    "Frequencies": {
        "text": "frequency.text:frequencies_text",
        "html": "notebook:html_block",
        "figure": "frequency.plot:plot",
    },
    "BallotFile": {"html": "elections.notebook:ballot_file_html"},
    "ElectionResult": {"html": "elections.notebook:result_html"},
    "Analysis": {"html": "experiments.notebook:analysis_html"},
    "Experiments": {"html": "experiments.notebook:experiments_html"},
    "Answer": {"text": "theory.answer:answer_text", "html": "notebook:html_block"},
    "Proof": {"json": "theory.proof:proof_json"},
}


def view_of(kind: type, form: str) -> Callable[[Any], Any]:
    ours = (each.__name__ for each in kind.__mro__ if each.__module__.startswith("axiomatics."))
    forms = next(_VIEWS[name] for name in ours if name in _VIEWS)
    view: Callable[[Any], Any] = resolve_name(f"axiomatics.report.{forms[form]}")
    return view
