"""Writing a profile as a ballot file."""

import gzip
import os
import warnings
from pathlib import Path

from axiomatics.ballots.formats.abif import abif_caveats, abif_lines
from axiomatics.ballots.formats.ballot_box import BallotFile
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
    """Write ABIF (`.abif`) or PrefLib (`.soi`, `.soc`), gzipped if the name ends in `.gz`.

    What other programs will not see in the file is said in a warning.
    """
    format = format or format_for(Path(path).name)
    save_ballots(profile, path, format)
    for caveat in caveats(profile, format):
        warnings.warn(caveat, stacklevel=2)


def caveats(profile: Profile | BallotFile, format: str) -> list[str]:
    """What the format's own tools cannot be given."""
    return list((abif_caveats if format == "abif" else preflib_caveats)(BallotFile.of(profile)))


def save_ballots(profile: Profile | BallotFile, path: str | os.PathLike[str], format: str) -> None:
    target = Path(path).expanduser()
    packed = target.suffix.lower() == ".gz"
    name = target.stem if packed else target.name
    data = ballots_text(profile, format, name).encode()
    write_file(target, gzip.compress(data, compresslevel=6, mtime=0) if packed else data)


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
