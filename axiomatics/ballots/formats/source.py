"""Access to the bytes of a file or a stream, with gzip unpacked and the size limits enforced."""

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
"""A source is a path, `-` for standard input, or an open file."""

_GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class FileContent:
    """An input's bytes, which can be read repeatedly. A file on disk is never held in memory."""

    origin: Path | bytes
    name: str
    from_text: bool = False
    """This is true if the input was a text stream, which we have encoded as UTF-8."""

    @property
    def extension(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        origin = self.origin
        with io.BytesIO(origin) if isinstance(origin, bytes) else origin.open("rb") as stream:
            is_gzipped = stream.read(2) == _GZIP
            stream.seek(0)
            yield cast(IO[bytes], gzip.GzipFile(fileobj=stream)) if is_gzipped else stream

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
def opened(source: Source) -> Iterator[FileContent]:
    """Yield the source's content, and add its name to any error that the block raises."""
    name = source_name(source)
    try:
        yield _content(source, name)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{name}: the gzip file is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None
    except (InputError, UnicodeError) as error:
        raise InputError(f"{name}: {error}") from None


def _content(source: Source, name: str) -> FileContent:
    if source == "-":
        return _read_stream(getattr(sys.stdin, "buffer", sys.stdin), name)
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise InputError(f"expected a path or an open file, not {type(source).__name__}")
        return _read_stream(source, name)
    path = Path(source).expanduser()
    if path.is_file():
        return FileContent(path, name)
    with path.open("rb") as pipe:
        return _read_stream(pipe, name)


def _read_stream(stream: IO[Any], name: str) -> FileContent:
    buffer, from_text = io.BytesIO(), False
    while chunk := stream.read(limits.LONGEST_LINE):
        from_text = isinstance(chunk, str)
        buffer.write(chunk.encode() if from_text else chunk)
        _require_size(buffer.tell())
    return FileContent(buffer.getvalue(), name, from_text)


def _require_size(size: int) -> None:
    if size > limits.MOST_BYTES:
        raise InputError(f"it is larger than the limit of {limits.MOST_BYTES:,} bytes")
