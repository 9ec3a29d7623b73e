"""How the analyses look in Jupyter."""

from axiomatics.display import printable
from axiomatics.experiments.results import Analysis, Experiments
from axiomatics.report.experiments import summary
from axiomatics.report.notebook import html_text

_SIDE_BY_SIDE = "display:flex;flex-wrap:wrap;gap:0 2em;align-items:flex-start"


def experiments_html(experiments: Experiments) -> str:
    overview = summary.overview(experiments)
    opening = overview._replace(remarks=[*overview.remarks, *experiments.notes])
    folded = (
        f"<details>{_element('summary', name)}{analysis_html(analysis)}</details>"
        for name, analysis in experiments.items()
    )
    return _section_html(opening) + "".join(folded)


def analysis_html(analysis: Analysis) -> str:
    return _section_html(summary.section(analysis))


def _section_html(section: summary.Section) -> str:
    heading = _element("h4", section.title) if section.title else ""
    tables = "".join(map(_panel_html, section.panels))
    remarks = "".join(_element("p", remark) for remark in section.remarks)
    return f'{heading}<div style="{_SIDE_BY_SIDE}">{tables}</div>{remarks}'


def _panel_html(panel: summary.Panel) -> str:
    caption = _element("caption", panel.caption) if panel.caption else ""
    body = "".join(_row("td", row) for row in panel.rows)
    return f"<div><table>{caption}{_row('th', panel.header)}{body}</table></div>"


def _row(tag: str, row: summary.Row) -> str:
    label, *figures = row
    cells = [_element(tag, label, "left"), *(_element(tag, each, "right") for each in figures)]
    return f"<tr>{''.join(cells)}</tr>"


def _element(tag: str, text: str, align: str = "left") -> str:
    return f'<{tag} style="text-align:{align}">{html_text(printable(text))}</{tag}>'
