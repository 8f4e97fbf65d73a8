"""The warning, before solving, of stops that no plan can reach in time."""

from functools import lru_cache

import streamlit as st

from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text, duration_text
from emvrp_core.solvers.diagnosis import always_late
from emvrp_core.ui.frame import shell

_STOPS_NAMED = 4


def always_late_warning(instance: Instance) -> None:
    late = stops_always_late(instance)
    if not late:
        return
    lines = [
        f"- {shell.plain(label(instance.customer(stop)))}, "
        f"by at least {duration_text(instance, overdue)}"
        for stop, overdue in late.items()
    ]
    warning = (
        f"**{count_text(len(late), 'stop')} will be late under any plan**, since no vehicle can "
        "get there before the window closes"
        + (" (ringed on the map):" if instance.has_coordinates else ":")
    )
    st.warning("\n".join([warning, *lines[:_STOPS_NAMED]]), icon=":material/schedule:")
    if rest := lines[_STOPS_NAMED:]:
        with (
            st.expander(f"{len(rest):,} more that will be late"),
            st.container(height=200, border=False),
        ):
            st.markdown("\n".join(rest))


@lru_cache(maxsize=4)
def stops_always_late(instance: Instance) -> dict[str, float]:
    """The worst first."""
    return dict(sorted(always_late(instance).items(), key=lambda pair: -pair[1]))
