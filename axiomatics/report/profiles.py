"""A profile as HTML, for Jupyter."""

from itertools import islice

from axiomatics.model import Profile
from axiomatics.model.ballot import show_ranking
from axiomatics.model.notation import plural
from axiomatics.report import html
from axiomatics.report.text_table import TextTable

MOST_ROWS = 25


def profile_table(profile: Profile) -> TextTable:
    """Return a table of the profile's first rankings, each with its number of voters."""
    shown = islice(profile._each_item(), MOST_ROWS + 1)
    rows = [[str(count), show_ranking(ranking)] for ranking, count in shown]
    if len(rows) > MOST_ROWS:
        rows[-1] = ["…", "more rankings"]
    return TextTable(["voters", "ranking"], rows, "rl")


def profile_html(profile: Profile) -> str:
    summary = f"{plural(profile.voters, 'voter')}; parties {', '.join(profile.parties)}"
    return html.element("p", summary) + html.table(profile_table(profile))
