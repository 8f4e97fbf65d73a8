"""The look that all our Plotly charts share."""

import html
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

from emvrp_core.figures.colours import GRID, INK, MUTED, SERIES

Spec = dict[str, Any]

_AXIS = {
    "gridcolor": GRID,
    "zeroline": False,
    "automargin": True,
    "separatethousands": True,
    "tickfont": {"color": MUTED},
    "title": {"font": {"size": 13, "color": MUTED}, "standoff": 8},
}
_LAYOUT = {
    "template": {},
    "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
    "font": {"family": '"Source Sans", sans-serif', "size": 13, "color": INK},
    "colorway": SERIES,
    "paper_bgcolor": "rgba(0,0,0,0)",
    "plot_bgcolor": "rgba(0,0,0,0)",
    "hovermode": "closest",
    "hoverlabel": {"bgcolor": "white", "bordercolor": MUTED, "font": {"color": INK}},
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    "xaxis": _AXIS,
    "yaxis": _AXIS,
}


def chart(traces: Iterable[Spec], height: int, **layout: Any) -> go.Figure:
    """From plain dictionaries, unchecked: Plotly's checks take longer than the rest of a page."""
    spec = {"data": list(traces), "layout": _merged(_LAYOUT, {"height": height, **layout})}
    return go.Figure(spec, _validate=False)


def _merged(base: Spec, changes: Spec) -> Spec:
    nested = {
        name: _merged(base[name], change)
        for name, change in changes.items()
        if isinstance(base.get(name), dict)
    }
    return base | changes | nested


def chart_text(text: str) -> str:
    """Users' text for Plotly, which reads tags in labels and %{...} in hover templates."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")
