"""How text and a profile look in Jupyter."""

from html import escape
from itertools import islice

from axiomatics.model import Profile
from axiomatics.model.ballot import show_ranking
from axiomatics.model.notation import plural

MOST_ROWS = 25


def html_text(text: object) -> str:
    # Jupyter typesets what stands between two dollar signs of one element.
    return escape(str(text)).replace("$", "<span>$</span>")


def html_block(text: object) -> str:
    return f'<pre style="white-space:pre-wrap">{html_text(text)}</pre>'


def profile_html(profile: Profile) -> str:
    parties, voters = profile.parties, profile.voters
    shown = list(islice(profile._each_item(), MOST_ROWS + 1))
    rows: list[tuple[object, str]] = [
        (count, show_ranking(ranking)) for ranking, count in shown[:MOST_ROWS]
    ]
    if len(shown) > MOST_ROWS:
        rows.append(("…", "more rankings"))
    body = "".join(
        f'<tr><td>{count}</td><td style="text-align:left">{html_text(ranking)}</td></tr>'
        for count, ranking in rows
    )
    return (
        f"<p>{plural(voters, 'voter')}; parties {html_text(', '.join(parties))}</p>"
        f'<table><tr><th>voters</th><th style="text-align:left">ranking</th></tr>{body}</table>'
    )
