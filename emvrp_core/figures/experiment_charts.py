"""An experiment's charts for one case: overlaid fronts, and convergence."""

import html
from collections.abc import Sequence

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from emvrp_core.analysis.experiments.results import CaseResults
from emvrp_core.figures.colours import INK, SERIES
from emvrp_core.figures.front_chart import Series, front_chart
from emvrp_core.figures.style import chart, chart_text
from emvrp_core.figures.wording import lateness_title
from emvrp_core.model.figure_text import cost_title, shown_cost

CONVERGENCE_MEASURES = ("H wide", "D", "Least energy", "Least lateness")
_HEIGHT = 380
_PROVEN = "Proven front"
_DASHES = ("solid", "dash", "dot", "dashdot")
_PAGE_STYLE = (
    f"body {{font-family: sans-serif; color: {INK}; margin: 2rem auto; max-width: 80rem}}"
    "section {display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 2rem}"
)


def fronts_chart(results: CaseResults, seed: int | None = None) -> go.Figure:
    """Each contender's front with one seed or with all, and the proven front as rings."""
    instance = results.case.instance
    series = [Series(name, results.front(name, seed)) for name in results.runs]
    series += [Series(_PROVEN, results.proof.points)] if results.proof else []
    figure = front_chart(instance, series, height=_HEIGHT)
    # Methods often find the same plan; the earlier marker then shows around the later.
    for contender, size in zip(series, (15, 9), strict=False):
        figure.update_traces(marker_size=size, selector={"name": chart_text(contender.name)})
    rings = {"symbol": "circle-open", "size": 20, "color": INK, "line": {"width": 1.2}}
    figure.update_traces(marker=rings, selector={"name": _PROVEN})
    return figure.update_layout(showlegend=True)


def convergence_chart(results: CaseResults, measure: str) -> go.Figure:
    instance, figure = results.case.instance, go.Figure(chart([], _HEIGHT).to_dict())
    scale = shown_cost(instance, 1.0) if measure == "Least energy" else 1.0
    for number, curve in enumerate(results.curves(measure)):
        round_, colour = divmod(number, len(SERIES))
        figure.add_scatter(
            x=curve.seconds,
            y=[None if value is None else value * scale for value in curve.values],
            name=chart_text(curve.name),
            mode="lines" if len(curve.seconds) > 1 else "markers",
            line={"color": SERIES[colour], "dash": _DASHES[round_ % len(_DASHES)], "width": 2.5},
            hovertemplate="%{y:,.4~r} after %{x:.3~r} s",
        )
    titles = {
        "H wide": "H wide (1 is best)",
        "D": "D (1 is best)",
        "Least energy": cost_title(instance),
        "Least lateness": lateness_title(instance),
    }
    return figure.update_layout(
        showlegend=True,
        xaxis={"title_text": "Processor seconds", "type": "log", "tickformat": "~g", "dtick": "D2"},
        yaxis={"title_text": titles[measure], "separatethousands": True},
    )


def telling_measure(results: CaseResults) -> str:
    """H, unless a contender is so far from the reference that its curve would stay at zero."""
    means = [
        sum(results.measure("H wide", run) or 0 for run in runs) / len(runs)
        for runs in results.runs.values()
        if runs
    ]
    return "H wide" if min(means, default=1) > 0.05 else "Least energy"


def charts_page(results: Sequence[CaseResults]) -> str:
    """Both charts of every case, as one page that needs no internet."""
    sections = []
    for result in results:
        figures = fronts_chart(result), convergence_chart(result, telling_measure(result))
        charts = "".join(f.to_html(full_html=False, include_plotlyjs=False) for f in figures)
        sections.append(f"<h2>{html.escape(result.case.name)}</h2><section>{charts}</section>")
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>Experiment</title>'
        f"<style>{_PAGE_STYLE}</style><script>{get_plotlyjs()}</script></head><body>"
        "<h1>Experiment</h1><p>Left: the best of all seeds. Right: the mean of the seeds over "
        f"time.</p>{''.join(sections)}</body></html>"
    )
