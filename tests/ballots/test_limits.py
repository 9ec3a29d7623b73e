import gzip
import io
import random
import zipfile

import pytest

from axiomatics.ballots.formats import builder, limits
from axiomatics.ballots.reading import read_ballots
from axiomatics.errors import InputError
from axiomatics.model import Profile
from axiomatics.model.arrays.profile import ArrayProfile


def test_a_gzip_bomb_is_refused_before_it_is_unpacked(read):
    megabyte = gzip.compress(b"1: a > b\n" * (2**20 // 9))
    # Its end is damaged, so reading that far would give another message.
    with pytest.raises(InputError, match="expands past the limit of 300 times"):
        read(megabyte * 70 + b"damaged")


def test_a_workbook_bomb_is_refused(read):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.HARMLESS_BYTES + 1))
    with pytest.raises(InputError, match=r"expands to .* past the limit"):
        read(content.getvalue())


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_ballots(tmp_path / "huge")


def test_an_endless_stream_is_refused(monkeypatch):
    class Endless:
        def read(self, size):
            return b"1: a\n" * 100

    monkeypatch.setattr(limits, "MOST_BYTES", 10_000)
    with pytest.raises(InputError, match="larger than the limit of 10,000 bytes"):
        read_ballots(Endless())


PAST_A_LIMIT = {
    "line 2 is longer than the limit": "1: a\n1: " + "b" * limits.LONGEST_LINE,
    "line 1: a name is longer than the limit": "1: " + "b" * (limits.LONGEST_NAME + 1),
    "line 1: a count is longer than the limit": "9" * 5000 + ": a",
    "line 2: '1e999999999' is not a count": "1: a\n1e999999999: a",
    "line 2001: there are more parties": "".join(f"1: p{n}\n" for n in range(2001)),
    "line 1: there are more parties": "# NUMBER ALTERNATIVES: 1000000000\n",
    "more parties than the limit of 2,000": "999999999 1\n",
    "common denominator passes the limit": "".join(f"1/{n}: a\n" for n in range(1, 900)),
}


@pytest.mark.parametrize("message", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(read, message):
    with pytest.raises(InputError, match=message):
        read(PAST_A_LIMIT[message])


@pytest.mark.parametrize(("limit", "message"), [("MOST_LINES", "lines"), ("MOST_RANKS", "ranks")])
def test_too_many_ballots_are_refused(read, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(InputError, match=f"limit of 100 {message}"):
        read("".join(f"1: p{n}\n" for n in range(600)))


@pytest.mark.parametrize("count", ["3", "0.25", "1/3", str(10**30)])
def test_a_file_read_in_batches_gives_the_plain_profile(read, monkeypatch, count):
    monkeypatch.setattr(builder, "_BATCH", 40)
    draw = random.Random(count)
    lines = [
        f"{draw.choice(['1', count])}: {' > '.join(draw.sample('edcba', 1 + line // 60))}"
        for line in range(300)
    ]
    profile = read("\n".join(lines)).profile
    assert isinstance(profile, ArrayProfile)
    assert profile == Profile.parse("\n".join(lines))
