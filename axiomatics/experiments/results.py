"""The results that `run_experiments` returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from axiomatics.display import show
from axiomatics.errors import unknown_name
from axiomatics.experiments.settings import Settings
from axiomatics.experiments.strategy import Standings
from axiomatics.model import Votes


class Sample(NamedTuple):
    """The size of a dataset. The respondents are None where ballots come without their voters."""

    dataset: str
    parties: int
    votes: Votes
    tau: Votes
    blank: Votes
    respondents: int | None
    weightless: int | None


@dataclass(frozen=True)
class Analysis(Sequence[Any]):
    """One analysis, as named tuples that `pandas.DataFrame` accepts. Shares are fractions of 1."""

    name: str
    rows: tuple[Any, ...]
    settings: Settings = field(repr=False, compare=False)
    standings: Mapping[str, Standings] = field(repr=False, compare=False)
    title: str = ""
    """This is the title of the election or the survey."""

    def __getitem__(self, index: int | slice) -> Any:
        return self.rows[index]

    def __len__(self) -> int:
        return len(self.rows)

    def _repr_html_(self) -> str:
        return show(self, "html")


@dataclass(frozen=True, repr=False)
class Experiments(Mapping[str, Analysis]):
    """A mapping from the name of each analysis that was run to its rows."""

    title: str
    settings: Settings = field(compare=False)
    weighting: str
    samples: tuple[Sample, ...]
    analyses: dict[str, Analysis]
    notes: tuple[str, ...]
    """These say what was changed in reading, assumed or left out."""

    def __getitem__(self, name: str) -> Analysis:
        if name not in self.analyses:
            raise KeyError(str(unknown_name("analysis", str(name), self.analyses)))
        return self.analyses[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.analyses)

    def __len__(self) -> int:
        return len(self.analyses)

    def __repr__(self) -> str:
        return f"<Experiments: {', '.join(self)}>"

    def _repr_html_(self) -> str:
        return show(self, "html")
