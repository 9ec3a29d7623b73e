"""The bytes of a file or a stream, unpacked and within the limits."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

from axiomatics.ballots.formats import limits
from axiomatics.errors import InputError

Source = str | os.PathLike[str] | IO[Any]
"""A path, `-` for standard input, or an open file."""

_GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class Bytes:
    """Content that can be read more than once. A file on disk is never held in memory."""

    origin: Path | bytes
    name: str
    from_text: bool = False
    """Whether the caller had decoded it already, so that it is now UTF-8."""

    @property
    def extension(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        origin = self.origin
        with io.BytesIO(origin) if isinstance(origin, bytes) else origin.open("rb") as stream:
            packed = stream.read(2) == _GZIP
            stream.seek(0)
            yield cast(IO[bytes], gzip.GzipFile(fileobj=stream)) if packed else stream

    def start(self, size: int) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def chunks(self) -> Iterator[bytes]:
        stored = len(self.origin) if isinstance(self.origin, bytes) else self.origin.stat().st_size
        _require_size(stored)
        size = 0
        with self.open() as stream:
            while chunk := stream.read(limits.LONGEST_LINE):
                size += len(chunk)
                _require_size(size)
                if limits.expands_too_far(stored, size):
                    raise InputError(
                        f"it expands past the limit of {limits.MOST_EXPANSION} times its size. "
                        "If you trust it, unpack it first"
                    )
                yield chunk


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the input"


@contextmanager
def opened(source: Source) -> Iterator[Bytes]:
    """The source's content. Whatever goes wrong in the block is reported with the file's name."""
    name = source_name(source)
    try:
        yield _content(source, name)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{name}: the gzip file is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None
    except (InputError, UnicodeError) as error:
        raise InputError(f"{name}: {error}") from None


def _content(source: Source, name: str) -> Bytes:
    if source == "-":
        return _drained(getattr(sys.stdin, "buffer", sys.stdin), name)
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise InputError(f"expected a path or an open file, not {type(source).__name__}")
        return _drained(source, name)
    path = Path(source).expanduser()
    if path.is_file():
        return Bytes(path, name)
    with path.open("rb") as pipe:
        return _drained(pipe, name)


def _drained(stream: IO[Any], name: str) -> Bytes:
    held, from_text = io.BytesIO(), False
    while chunk := stream.read(limits.LONGEST_LINE):
        from_text = isinstance(chunk, str)
        held.write(chunk.encode() if from_text else chunk)
        _require_size(held.tell())
    return Bytes(held.getvalue(), name, from_text)


def _require_size(size: int) -> None:
    if size > limits.MOST_BYTES:
        raise InputError(f"it is larger than the limit of {limits.MOST_BYTES:,} bytes")
