"""The analyses as HTML, for Jupyter."""

from axiomatics.experiments.results import Analysis, Experiments
from axiomatics.report import html
from axiomatics.report.experiments import summary

_SIDE_BY_SIDE = "display:flex;flex-wrap:wrap;gap:0 2em;align-items:flex-start"


def experiments_html(experiments: Experiments) -> str:
    overview = summary.overview(experiments)
    opening = overview._replace(remarks=[*overview.remarks, *experiments.notes])
    folded = (
        f"<details>{html.aligned('summary', name)}{analysis_html(analysis)}</details>"
        for name, analysis in experiments.items()
    )
    return _section_html(opening) + "".join(folded)


def analysis_html(analysis: Analysis) -> str:
    return _section_html(summary.section(analysis))


def _section_html(section: summary.Section) -> str:
    heading = html.aligned("h4", section.title) if section.title else ""
    tables = "".join(f"<div>{html.table(table)}</div>" for table in section.tables)
    remarks = "".join(html.aligned("p", remark) for remark in section.remarks)
    return f'{heading}<div style="{_SIDE_BY_SIDE}">{tables}</div>{remarks}'
