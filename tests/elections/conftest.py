import pytest

from axiomatics.elections.reading import read_ballots


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def save(content, name="ballots"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    """Read text or bytes as a ballot file. Without an extension, its content tells the format."""
    return lambda content, name="ballots", **options: read_ballots(saved(content, name), **options)
