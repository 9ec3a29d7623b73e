"""Functions that write a profile as a ballot file."""

import gzip
import os
import warnings
from pathlib import Path

from axiomatics.ballots.formats.abif import abif_caveats, abif_lines
from axiomatics.ballots.formats.builder import BallotFile
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.options import WRITTEN_FORMATS
from axiomatics.ballots.formats.preflib import preflib_caveats, preflib_lines
from axiomatics.errors import InputError, unknown_name
from axiomatics.files import write_file
from axiomatics.model import Profile

_EXTENSIONS = {".abif": "abif", ".soi": "preflib", ".soc": "preflib"}


def write_ballots(
    profile: Profile | BallotFile, path: str | os.PathLike[str], *, format: str | None = None
) -> None:
    """Write a ballot file, and warn of anything in it that other programs will not see.

    Args:
        profile: A profile, or what `read_ballots` returns.
        path: The file to write. It is gzipped if its name ends in `.gz`.
        format: `"abif"` or `"preflib"`. By default `.abif`, `.soi` or `.soc` in the name decides.

    Raises:
        InputError: The format is unknown or cannot hold these ballots, or writing fails.
    """
    format = format or format_for(Path(path).name)
    save_ballots(profile, path, format)
    for caveat in caveats(profile, format):
        warnings.warn(caveat, stacklevel=2)


def caveats(profile: Profile | BallotFile, format: str) -> list[str]:
    """Return a sentence for each thing that other programs will miss in this format."""
    return list((abif_caveats if format == "abif" else preflib_caveats)(BallotFile.of(profile)))


def save_ballots(profile: Profile | BallotFile, path: str | os.PathLike[str], format: str) -> None:
    target = Path(path).expanduser()
    is_gzipped = target.suffix.lower() == ".gz"
    name = target.stem if is_gzipped else target.name
    data = ballots_text(profile, format, name).encode()
    write_file(target, gzip.compress(data, compresslevel=6, mtime=0) if is_gzipped else data)


def format_for(file_name: str) -> str:
    extension = Path(file_name.lower().removesuffix(".gz")).suffix
    if extension not in _EXTENSIONS:
        raise InputError(
            f"cannot tell which format {file_name} is to have: end it in .abif or .soi, or use --to"
        )
    return _EXTENSIONS[extension]


def ballots_text(profile: Profile | BallotFile, format: str, file_name: str = "") -> str:
    if format not in WRITTEN_FORMATS:
        raise unknown_name("format to write", format, WRITTEN_FORMATS)
    ballots = BallotFile.of(profile)
    for party in ballots.profile.parties:
        if not party or clean_name(party) != party:
            raise InputError(f"a ballot file cannot hold the name {quoted(party)} unchanged")
    lines = abif_lines(ballots) if format == "abif" else preflib_lines(ballots, file_name)
    return "\n".join(lines) + "\n"
