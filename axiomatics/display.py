"""The one step upward: plain data asks `report/` how it looks."""

from typing import Any, Literal, overload


@overload
def show(
    value: object, form: Literal["text", "html", "headline", "markdown", "latex", "page"]
) -> str: ...
@overload
def show(value: object, form: Literal["remarks", "caveats"]) -> list[str]: ...
@overload
def show(value: object, form: Literal["json"]) -> dict[str, Any]: ...
def show(value: object, form: str) -> Any:
    from axiomatics.report.views import view_of

    return view_of(type(value), form)(value)
