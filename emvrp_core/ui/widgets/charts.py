"""How Plotly charts are put on a page."""

import plotly.graph_objects as go
import streamlit as st

CHART_CONFIG = {"displayModeBar": False}


def show_chart(figure: go.Figure, *, key: str) -> None:
    st.plotly_chart(figure, key=key, theme=None, config=CHART_CONFIG)
