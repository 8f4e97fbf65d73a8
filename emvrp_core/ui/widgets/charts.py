"""How Plotly charts are put on a page."""

import plotly.graph_objects as go
import streamlit as st

from emvrp_core.figures.colours import Palette, palette
from emvrp_core.model.instance import Instance
from emvrp_core.ui.frame import session

CHART_CONFIG = {"displayModeBar": False}


def show_chart(figure: go.Figure, *, key: str) -> None:
    st.plotly_chart(figure, key=key, theme=None, config=CHART_CONFIG)


def vehicle_colours(instance: Instance) -> Palette:
    """The same on every page and in every scenario of the work."""
    return palette(*(scenario.instance for scenario in session.current().scenarios), instance)
