"""The function that displays each class of value in each form, for `display.show`."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

# Functions are named, not imported, so that printing a verdict loads neither NumPy nor rich.
_VIEWS = {
    "Profile": {"html": "profiles:profile_html"},
    "Witness": {"text": "cells.narration:witness_text", "html": "html:block"},
    "Result": {
        "text": "cells.verdict:result_text",
        "latex": "cells.latex:result_latex",
        "html": "cells.verdict:result_html",
        "headline": "cells.verdict:headline",
        "remarks": "cells.verdict:remarks",
        "caveats": "cells.verdict:caveats",
    },
    "Table": {
        "text": "cells.terminal:table_text",
        "html": "cells.html:fragment",
        "page": "cells.html:page",
        "markdown": "cells.documents:table_markdown",
        "latex": "cells.documents:table_latex",
        "latex with witnesses": "cells.documents:table_with_witnesses",
        "json": "cells.documents:table_json",
    },
    "Frequencies": {
        "text": "frequency.text:frequencies_text",
        "html": "html:block",
        "figure": "frequency.plot:plot",
    },
    "BallotFile": {"html": "elections.notebook:ballot_file_html"},
    "ElectionResult": {"html": "elections.notebook:result_html"},
    "Analysis": {"html": "experiments.notebook:analysis_html"},
    "Experiments": {"html": "experiments.notebook:experiments_html"},
    "Answer": {
        "text": "theory.answer:answer_text",
        "html": "html:block",
        "latex": "theory.latex:answer_latex",
    },
    "Design": {
        "text": "synthesis.design:design_text",
        "html": "html:block",
        "latex": "synthesis.latex:design_latex",
        "headline": "synthesis.design:headline",
        "json": "synthesis.design:design_json",
    },
    "Atlas": {
        "text": "synthesis.atlas:atlas_text",
        "html": "html:block",
        "latex": "synthesis.latex:atlas_latex",
        "headline": "synthesis.atlas:headline",
        "json": "synthesis.atlas:atlas_json",
        "figure": "synthesis.plot:plot",
    },
    "Proof": {"text": "theory.proof:proof_text", "json": "theory.proof:proof_json"},
}


def view_of(kind: type, form: str) -> Callable[[Any], Any]:
    ours = (each.__name__ for each in kind.__mro__ if each.__module__.startswith("axiomatics."))
    forms = next(_VIEWS[name] for name in ours if name in _VIEWS)
    view: Callable[[Any], Any] = resolve_name(f"axiomatics.report.{forms[form]}")
    return view
