"""Survey files as people save them, and files that are wrong."""

import csv
import gzip
import io
import re
import unicodedata

import pytest

from axiomatics.errors import InputError
from axiomatics.experiments.running import run_experiments

RANKINGS = "small_votes_rankings.csv"
TWO_CHOICES = "small_votes_two_choices.csv"
PARTICIPANTS = "small_participants.csv"


def analyse(folder, **options):
    return run_experiments(folder, "10%", only=["representation", "strategy", "lengths"], **options)


@pytest.fixture(scope="module")
def expected(original_survey):
    return analyse(original_survey).analyses


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def continental(text):
    saved = io.StringIO()
    rows = csv.reader(io.StringIO(text))
    commas = ([re.sub(r"^0\.(\d)$", r"0,\1", cell) for cell in row] for row in rows)
    csv.writer(saved, delimiter=";").writerows(commas)
    return saved.getvalue().encode("cp1252")


def worded_header(text):
    header, rest = text.split("\n", 1)
    return f"{header.replace('_', ' ').upper()}\n{rest}".encode()


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "semicolons and decimal commas in cp1252": continental,
    "title and empty rows": lambda text: ("Our survey\n\n" + text.replace("\n", "\n\n")).encode(),
    "words in the header": worded_header,
    "separate accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_saved_another_way(survey, expected, save):
    for path in survey.iterdir():
        path.write_bytes(save(path.read_text(encoding="utf-8")))
    assert analyse(survey).analyses == expected


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (RANKINGS, "1. Cèdre ; 2. Ash", "1.  CEDRE;2. ash ;"),
        (PARTICIPANTS, "\n7,", "\n007,"),
        (PARTICIPANTS, "\n7,", "\n7.0,"),
        (PARTICIPANTS, "15,40,", "15,40,NA"),
        (TWO_CHOICES, "1,Ash,,", "1,Ash,NA,"),
        (TWO_CHOICES, "\n2,", "\nid,first_choice,second_choice,weight\n2,"),
    ],
)
def test_spelt_another_way(survey, expected, name, old, new):
    edit(survey / name, old, new)
    changed = analyse(survey)
    assert (changed.analyses, changed.notes) == (expected, ())


@pytest.mark.parametrize(
    ("name", "old", "new", "note"),
    [
        (RANKINGS, "1,1. Ash,", "1,1. Ash ; 2. Ash,", "1 row with a party ranked twice.*line 2"),
        (TWO_CHOICES, "1,Ash,,", "1,,Ash,", "1 row with a skipped rank"),
        (RANKINGS, "15,1. Ash,0", "15,1. Ash,", "1 row with no weight.*line 16"),
        (RANKINGS, "15,1. Ash", "99,1. Ash", "1 row with an id that no participant has"),
        (RANKINGS, "16,,1\n", "16,,1\nTotal,,11\n", "skipped line 18"),
        (PARTICIPANTS, "15,40,", "15,40,Abstention", "no party, such as 'Abstention'"),
    ],
)
def test_a_repair_is_reported(survey, expected, name, old, new, note):
    edit(survey / name, old, new)
    changed = analyse(survey)
    assert changed.analyses == expected
    assert re.search(note, changed.notes[0])


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            RANKINGS,
            "1. Ash",
            "1. Ahs",
            "rankings.csv: line 2: unknown party 'Ahs'. Did you mean Ash",
        ),
        (RANKINGS, "1. Ash", "Ash", "line 2: expected a ranking like"),
        (RANKINGS, "; 2. Ash", "; 3. Ash", "line 4: expected a ranking like"),
        (RANKINGS, "Ash,1\n", "Ash,-1\n", "line 2: '-1' is not a count"),
        (RANKINGS, "\n2,", "\n1,", "line 3: the id '1' is on line 2 too"),
        (RANKINGS, "\n2,", "\n,", "line 3: the id is missing"),
        (RANKINGS, "ranking", "order", "found no column called ranking"),
        (PARTICIPANTS, "age", "intention", "two columns are called intention"),
        ("lists.csv", "Elm", "Ash", "lists.csv: line 6: 'Ash' is listed twice"),
        ("official_results.csv", "Elm", "Oak", "lack the party 'Elm'. They have 'Oak'"),
        ("official_results.csv", "Elm", "ASH", "two rows for 'Ash'"),
    ],
)
def test_a_fault_is_named(survey, name, old, new, message):
    edit(survey / name, old, new)
    with pytest.raises(InputError, match=re.escape(message)):
        analyse(survey)


@pytest.mark.parametrize("name", ["lists.csv", PARTICIPANTS])
def test_a_missing_file_is_named(survey, name):
    (survey / name).unlink()
    with pytest.raises(InputError, match=f"lacks the file {name}"):
        analyse(survey)


def test_one_kind_of_ballot_is_enough(survey):
    (survey / TWO_CHOICES).unlink()
    assert [sample.dataset for sample in analyse(survey).samples] == ["small rankings"]
    (survey / RANKINGS).unlink()
    with pytest.raises(InputError, match="holds no survey"):
        analyse(survey)


def test_lists_may_have_more_columns(survey, expected):
    path = survey / "lists.csv"
    lines = path.read_text(encoding="utf-8").splitlines()
    path.write_text("".join(f"{n or 'No'},{line}\n" for n, line in enumerate(lines)), "utf-8")
    assert analyse(survey).analyses == expected


def test_a_label_may_hold_what_a_ranking_is_written_with(survey):
    for path in survey.iterdir():
        path.write_text(path.read_text("utf-8").replace("Ash", "1. No. 2 = A > B"), "utf-8")
    assert analyse(survey)["representation"][1].selected[0] == "1. No. 2 = A > B"


def test_another_code_page_can_be_named(survey):
    for path in survey.iterdir():
        path.write_bytes(path.read_text("utf-8").replace("Cèdre", "Кедр").encode("cp1251"))
    with pytest.raises(InputError, match="--encoding"):
        analyse(survey)
    assert "Кедр" in analyse(survey, encoding="cp1251")["representation"][1].selected
