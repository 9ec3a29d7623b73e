"""A ballot file and an election's result as HTML, for Jupyter."""

from axiomatics.ballots.formats.builder import BallotFile, show_ballots
from axiomatics.display import printable
from axiomatics.elections.result import ElectionResult
from axiomatics.report import html
from axiomatics.report.elections import summary
from axiomatics.report.profiles import profile_html


def ballot_file_html(file: BallotFile) -> str:
    blank = [f"{show_ballots(file.blank)} left blank."] if file.blank else []
    return _titled(file, profile_html(file.profile), blank)


def result_html(election: ElectionResult) -> str:
    opening = html.element("p", " ".join(summary.opening_lines(election)))
    table = html.table(*summary.tables(election))
    parts = [_titled(election, opening + table, [*summary.closing_lines(election)])]
    for heading, items in summary.outlines(election):
        parts += [html.element("h5", heading), "<ul>"]
        for line, details in items:
            sublist = "".join(html.element("li", each) for each in details)
            parts.append(f"<li>{html.escape(printable(line))}<ul>{sublist}</ul></li>")
        parts.append("</ul>")
    return "".join(parts)


def _titled(source: BallotFile | ElectionResult, body: str, lines: list[str]) -> str:
    """Return the title, the body, the lines, and the notes on how the ballots were read."""
    title = html.element("h4", source.title) if source.title else ""
    notes = (note for note in source.notes if note not in source.read_as)
    paragraphs = filter(None, [*lines, source.read_as, *notes])
    return title + body + "".join(html.element("p", each) for each in paragraphs)
