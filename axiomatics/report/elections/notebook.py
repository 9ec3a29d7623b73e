"""How a ballot file and an election's result look in Jupyter."""

from collections.abc import Iterable

from axiomatics.ballots.formats.ballot_box import BallotFile, show_ballots
from axiomatics.display import printable
from axiomatics.elections.result import ElectionResult
from axiomatics.report.elections import summary
from axiomatics.report.notebook import html_text, profile_html


def ballot_file_html(file: BallotFile) -> str:
    blank = [f"{show_ballots(file.blank)} left blank."] if file.blank else []
    title = f"<h4>{html_text(file.title)}</h4>" if file.title else ""
    notes = "".join(
        f"<p>{html_text(note)}</p>" for note in [*blank, *_remarks(file.read_as, file.notes)]
    )
    return title + profile_html(file.profile) + notes


def result_html(election: ElectionResult) -> str:
    parts = [_element("h4", election.title)] if election.title else []
    parts.append(_element("p", " ".join(summary.opening_lines(election))))
    rows = [
        _row("th", [section.heading, *election.results])
        + "".join(_row("td", r) for r in section.rows)
        for section in summary.sections(election)
    ]
    parts.append(f"<table>{''.join(rows)}</table>")
    lines = *summary.closing_lines(election), *_remarks(election.read_as, election.notes)
    parts += [_element("p", line) for line in lines]
    for passage in summary.passages(election):
        entries = "".join(
            f"<li>{_text(line)}<ul>{''.join(_element('li', each) for each in details)}</ul></li>"
            for line, details in passage.entries
        )
        parts.append(f"{_element('h5', passage.heading)}<ul>{entries}</ul>")
    return "".join(parts)


def _remarks(read_as: str, notes: Iterable[str]) -> list[str]:
    return [*filter(None, [read_as]), *(note for note in notes if note not in read_as)]


def _row(tag: str, texts: Iterable[str]) -> str:
    cells = (
        f'<{tag} style="text-align:{"right" if column else "left"}">{_text(text)}</{tag}>'
        for column, text in enumerate(texts)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{_text(text)}</{tag}>"


def _text(text: str) -> str:
    return html_text(printable(text))
