"""The loader that turns a profile, a ballot file or a survey into weighted datasets."""

import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from inspect import signature
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from axiomatics.ballots.formats.builder import BallotFile
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.source import Source, source_name
from axiomatics.ballots.reading import read_ballots
from axiomatics.display import printable
from axiomatics.errors import InputError, unknown_name
from axiomatics.experiments.dataset import Dataset, Shares, shares_of
from axiomatics.experiments.example_survey import write_example_survey
from axiomatics.experiments.intention_column import read_with_intentions
from axiomatics.experiments.party_matcher import PartyMatcher, matched_results
from axiomatics.experiments.survey import Survey
from axiomatics.experiments.weighting import weighted_by_intention
from axiomatics.model import Party, Profile, Votes
from axiomatics.model.arrays.profile import rank_table, table_profile
from axiomatics.model.notation import exact_count, plural

EXAMPLE_SURVEY = "example-survey"
WEIGHTINGS = ("file", "intention", "equal")

BallotSource = Source | Profile | BallotFile
OfficialSource = Source | Mapping[Party, Votes]


@dataclass
class Study:
    """The datasets of one source, which all have the same parties."""

    title: str
    datasets: list[Dataset]
    notes: list[str]
    official: Shares | None = None
    weighting: str = "file"


def load_study(
    source: BallotSource,
    official: OfficialSource | None,
    weights: str | None,
    intention_column: str | None,
    reading: Mapping[str, Any],
) -> Study:
    if weights is not None and weights not in WEIGHTINGS:
        raise unknown_name("weighting", weights, WEIGHTINGS)
    for name in reading:
        if name not in signature(read_ballots).parameters:
            raise TypeError(f"run_experiments has no option {name!r}")
    options = {name: value for name, value in reading.items() if value}
    if isinstance(source, Profile | BallotFile):
        if intention_column or options:
            raise InputError("the options for reading need a file, and these ballots are read")
        study = _of_ballots(source, "ballots")
    elif source == EXAMPLE_SURVEY and not Path(EXAMPLE_SURVEY).exists():
        with TemporaryDirectory() as folder:
            write_example_survey(folder)
            study = load_study(folder, official, weights, intention_column, reading)
        return replace(study, title="Example survey (synthetic)")
    elif isinstance(source, str | os.PathLike) and Path(source).expanduser().is_dir():
        if intention_column or not options.keys() <= {"encoding", "decimal_mark"}:
            raise InputError(
                "of the options for reading, a survey takes --encoding and --decimal-mark"
            )
        survey = Survey(Path(source).expanduser(), **options)
        study = Study("", survey.datasets, survey.notes)
        official = survey.official_results if official is None else official
    else:
        name = printable(Path(source_name(source)).name)
        if intention_column is None:
            study = _of_ballots(read_ballots(source, **options), name)
        else:
            dataset, ballots = read_with_intentions(name, source, intention_column, **options)
            study = Study(ballots.title, [dataset], list(ballots.notes))
    if official is not None:
        _add_official(study, official, options)
    study.datasets = [_with_known_intentions(dataset, study) for dataset in study.datasets]
    _apply_weights(study, weights)
    return study


def _of_ballots(given: Profile | BallotFile, name: str) -> Study:
    ballots = BallotFile.of(given)
    cast = table_profile(rank_table(ballots.profile).without_blanks())
    dataset = Dataset(name, cast, blank=ballots.blank + ballots.profile.voters - cast.voters)
    return Study(ballots.title, [dataset], list(ballots.notes))


def _add_official(study: Study, results: OfficialSource, options: dict[str, Any]) -> None:
    if isinstance(results, Mapping):
        votes = {party: exact_count(count) for party, count in results.items()}
    else:
        is_csv = source_name(results).lower().endswith(".csv")
        mark = options.get("decimal_mark") if is_csv else None
        ballots = read_ballots(results, encoding=options.get("encoding"), decimal_mark=mark)
        votes = ballots.profile.scores(ballots.profile.parties)
        study.notes += [f"Official results: {note}" for note in ballots.notes]
    study.official = shares_of(matched_results(votes, study.datasets[0].profile.parties))


def _with_known_intentions(dataset: Dataset, study: Study) -> Dataset:
    """Match each intention to a party. One that matches none is dropped, with a note."""
    if dataset.responses is None:
        return dataset
    labels = PartyMatcher(study.official or dataset.profile.parties)
    unknown: Counter[str] = Counter()
    responses = []
    for response in dataset.responses:
        party = labels.find(response.intention) if response.intention else None
        if response.intention and not party:
            unknown[response.intention] += response.voters
        responses.append(response._replace(intention=party))
    if unknown:
        examples = ", ".join(quoted(label) for label, _ in unknown.most_common(3))
        study.notes.append(
            f"{dataset.name}: an intention that is no party, such as {examples}, counts as none "
            f"({plural(unknown.total(), 'respondent')})."
        )
    return Dataset.of(dataset.name, dataset.profile.parties, responses, dataset.has_weights)


def _apply_weights(study: Study, weights: str | None) -> None:
    datasets, official = study.datasets, study.official
    by_voter = all(dataset.responses is not None for dataset in datasets)
    if weights is None:
        unweighted = by_voter and not all(dataset.has_weights for dataset in datasets)
        weights = "intention" if unweighted and official else "file"
    if weights != "file" and not by_voter:
        raise InputError(f"--weights {weights} needs a survey folder or --intention-column")
    if weights == "intention":
        if official is None:
            raise InputError("--weights intention needs the official results: give --official")
        study.datasets = [weighted_by_intention(dataset, official) for dataset in datasets]
    elif weights == "equal":
        study.datasets = [dataset.reweighted(lambda _: 1) for dataset in datasets]
    study.weighting = weights
    for dataset in study.datasets:
        if not dataset.profile.voters:
            raise InputError(f"{dataset.name}: no ballot both ranks a party and has a weight")
