"""Detection of a file's encoding, and access to its lines of text."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from axiomatics.ballots.formats import limits
from axiomatics.ballots.formats.source import FileContent
from axiomatics.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN_PUNCTUATION = frozenset("‘’“”„–—…«»°€·\xa0©")
_END_MARKS = "\x1a\0"
"""Old programs end a file with Ctrl-Z, or pad it with zero bytes."""
_CODE_PAGES = "cp1252 Western, cp1250 Central European, cp1251 Cyrillic, gbk, cp932, cp949"


@dataclass(frozen=True)
class TextFile:
    """A file whose encoding has been checked. Its lines can be read repeatedly."""

    content: FileContent
    encoding: str
    has_end_marks: bool
    notes: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        with self.content.open() as stream, io.TextIOWrapper(stream, self.encoding) as text:
            lines = chain([text.readline().removeprefix("\ufeff")], text)
            unmarked = (line.rstrip(_END_MARKS + " \n") + "\n" for line in lines)
            yield from unmarked if self.has_end_marks else lines

    def filled_lines(self) -> Iterator[tuple[int, str]]:
        """Yield the number and the stripped text of each line that is not empty."""
        for number, line in enumerate(self.lines(), 1):
            if line := line.strip():
                yield number, line


class _UndecodableError(InputError):
    """The file has a byte that is invalid in the encoding that was tried."""


def decode(content: FileContent, encoding: str | None = None) -> TextFile:
    """Return the content as text, after one pass that checks the encoding and the limits."""
    try:
        "a".encode("utf-8" if encoding is None else encoding)
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}. Try one of {_CODE_PAGES}") from None
    stated = "utf-8" if content.from_text else _evident_encoding(content.start(64)) or encoding
    try:
        return _checked(content, stated or "utf-8")
    except _UndecodableError:
        if stated or not (sample := _western_word(content)):
            raise
    note = (
        f"The file is not UTF-8 and was read as cp1252, which gives {sample!r}. "
        "If that is misspelt, give --encoding."
    )
    return _checked(content, "cp1252", note)


def _evident_encoding(start: bytes) -> str | None:
    """Return the encoding that a byte-order mark or the pattern of zero bytes shows, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 4 and not min(even, odd):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _checked(content: FileContent, encoding: str, *notes: str) -> TextFile:
    """Decode the whole file once, and raise if it is empty or exceeds a limit."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), translate=True)
    lines, open_line, empty, has_end_marks = 0, 0, True, False
    for chunk in chain(content.chunks(), [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(encoding, "replace")
            line = lines + 1 + len(re.findall(r"\r\n?|\n", before))
            raise _UndecodableError(
                f"line {line}: byte 0x{error.object[error.start]:02x} is not {encoding.upper()}. "
                f"Save the file as UTF-8, or name its encoding with --encoding ({_CODE_PAGES})"
            ) from None
        # No chunk is longer than the limit, so only a line that spans chunks can exceed it.
        if open_line + len(text.partition("\n")[0]) > limits.LONGEST_LINE:
            raise InputError(
                f"line {lines + 1} is longer than the limit of {limits.LONGEST_LINE:,} characters"
            )
        open_line = len(text) - text.rfind("\n") - 1 if "\n" in text else open_line + len(text)
        lines += text.count("\n")
        if lines > limits.MOST_LINES:
            raise InputError(f"it has more than the limit of {limits.MOST_LINES:,} lines")
        empty = empty and not text.removeprefix("\ufeff").strip().strip(_END_MARKS + " \n")
        has_end_marks |= any(mark in text for mark in _END_MARKS)
    if empty:
        raise InputError("the file is empty")
    return TextFile(content, encoding, has_end_marks, notes)


def _western_word(content: FileContent) -> str | None:
    """Return an accented word of the file, if all its words look Western European in cp1252."""
    sample = None
    for chunk in content.chunks():
        for word in sorted(set(re.findall(rb"[A-Za-z\x80-\xff]+", chunk))):
            if word.isascii():
                continue
            spelt = word.decode("cp1252", "replace")
            is_utf8 = "\ufffd" not in word.decode("utf-8", "replace")
            if is_utf8 or not _is_western(spelt):
                return None
            sample = sample or spelt
    return sample


def _is_western(word: str) -> bool:
    letters = "".join(each for each in word if each not in _WESTERN_PUNCTUATION)
    accented = sum(not each.isascii() for each in letters)
    if accented == len(letters):
        return letters in ("", "à", "À", "é", "É", "è", "È", "å")
    # Other scripts come out of cp1252 as symbols, or as long runs of accented letters.
    return letters.isalpha() and not re.search(r"[^\x00-\x7f]{3}|[ƒˆªºµ]", letters)
