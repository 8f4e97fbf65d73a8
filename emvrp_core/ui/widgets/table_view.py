"""How the rows of figures/tables.py are put on a page."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from emvrp_core.figures.tables import Row

_HELP = {
    "Latest departure": "The latest that the vehicle can leave its depot without adding lateness "
    "or overrunning its shift.",
    "Works (h)": "Driving, serving and reloading. Waits and breaks do not count.",
    "Hours": "From leaving to the end of the route.",
    "Start": "When work starts: on arrival, or when the window opens.",
}


def show_table(rows: Sequence[Row]) -> None:
    frame = pd.DataFrame(rows)
    config = {title: _column(title, column) for title, column in frame.items()}
    st.dataframe(frame, hide_index=True, column_config=config, placeholder="")


def _column(title: str, column: pd.Series) -> Any:
    if title == "Full":
        return st.column_config.ProgressColumn(
            help="Peak load against capacity, in the kind of load that comes closest",
            format="percent",
            step=0.01,
            max_value=1,
            color="gray",
        )
    if title == "Why":
        return st.column_config.TextColumn(width="large")
    if not pd.api.types.is_numeric_dtype(column):
        return st.column_config.TextColumn(help=_HELP.get(title))
    if title.startswith("Cost"):
        return st.column_config.NumberColumn(format="%,.2f")
    largest = column.abs().max()
    whole = largest >= 1000 or not (column.dropna() % 1).any()
    number_format = "%,.0f" if whole else "%,.1f" if largest >= 1 else "%.3g"
    return st.column_config.NumberColumn(help=_HELP.get(title), format=number_format)
