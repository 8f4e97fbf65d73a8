"""Warnings before solving: the stops that no plan can serve, or serve in time."""

from functools import lru_cache

import streamlit as st

from emvrp_core.figures.wording import some_of
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text, duration_text
from emvrp_core.solvers.diagnosis import always_late, impossible_stops
from emvrp_core.ui.frame import shell

_LINES_IN_VIEW, _STOPS_NAMED = 4, 3


def foreseen_warnings(instance: Instance) -> None:
    impossible, late = _foreseen(instance)
    end = " (ringed on the map):" if instance.has_coordinates else ":"
    if impossible:
        by_reason: dict[str, list[str]] = {}
        for stop, reason in impossible.items():
            by_reason.setdefault(reason, []).append(label(instance.customer(stop)))
        _warn(
            f"**{count_text(len(impossible), 'stop')} cannot be served by any plan**{end}",
            [f"{some_of(n[:_STOPS_NAMED], len(n))} – {reason}" for reason, n in by_reason.items()],
            ":material/wrong_location:",
        )
    if late:
        _warn(
            f"**{count_text(len(late), 'stop')} will be late under any plan**, since no vehicle "
            f"can get there before the window closes{end}",
            [
                f"{label(instance.customer(stop))}, by at least {duration_text(instance, overdue)}"
                for stop, overdue in sorted(late.items(), key=lambda pair: -pair[1])
            ],
            ":material/schedule:",
        )


def stops_warned_of(instance: Instance) -> set[str]:
    return {stop for stops in _foreseen(instance) for stop in stops}


def _warn(title: str, lines: list[str], icon: str) -> None:
    items = [f"- {shell.plain(line)}" for line in lines]
    st.warning("\n".join([title, *items[:_LINES_IN_VIEW]]), icon=icon)
    if rest := items[_LINES_IN_VIEW:]:
        with st.expander(f"{len(rest):,} more"), st.container(height=200, border=False):
            st.markdown("\n".join(rest))


@lru_cache(maxsize=4)
def _foreseen(instance: Instance) -> tuple[dict[str, str], dict[str, float]]:
    impossible = impossible_stops(instance, instance.vehicles, {})
    return impossible, {id: by for id, by in always_late(instance).items() if id not in impossible}
