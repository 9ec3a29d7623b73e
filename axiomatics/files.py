"""Writing files atomically, and reading JSON files with short errors."""

import json
import os
from math import isfinite
from pathlib import Path
from typing import Any

from axiomatics.errors import InputError

MOST_JSON_BYTES = 200_000_000


def read_json(path: Path) -> Any:
    """Read a JSON file in any encoding that JSON allows, since a Windows shell writes UTF-16."""
    try:
        with path.expanduser().open("rb") as file:
            data = file.read(MOST_JSON_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MOST_JSON_BYTES:
        raise InputError(f"{path} is larger than a saved file may be ({MOST_JSON_BYTES:,} bytes)")
    try:
        return json.loads(data, parse_constant=_finite, parse_float=_finite)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from None


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(f"{text[:20]} is no finite number")
    return number


def write_file(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step. A file that already has this content is left untouched."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            # A pipe or a device must be written to, not replaced.
            path.write_bytes(data)
        elif not path.exists() or path.read_bytes() != data:
            _replace(path.resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(path: Path, data: bytes) -> None:
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(data)
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
