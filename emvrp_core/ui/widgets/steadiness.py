"""How steady routes are to be, and what that costs."""

from collections.abc import Callable, Mapping

import streamlit as st

from emvrp_core.analysis.steadiness import LEVELS, moved_stops
from emvrp_core.analysis.yardstick import Yardstick, steadiness_text
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.workspace.planning import yardsticks
from emvrp_core.workspace.planning.wishes import STEADINESS, steadiness_level
from emvrp_core.workspace.scenario import Scenario

_POLL_SECONDS = 1.0
_HELP = (
    "Drivers and customers dislike change, so giving a stop to another vehicle has a price. "
    "*Steady* moves a stop only if that saves half of what a stop costs on average, and for one "
    "new order moves five at most. *Flexible* asks for a tenth. *Free* takes any saving."
)


def steadiness_choice(scenario: Scenario, page: str) -> None:
    st.selectbox(
        "How steady",
        list(LEVELS),
        format_func=lambda level: LEVELS[level].title,
        help=_HELP,
        **showing(
            f"steadiness-{page}",
            steadiness_level(scenario),
            lambda level: scenario.put(STEADINESS, level),
        ),
    )


def steadiness_price(scenario: Scenario, plan: Plan, usual: Mapping[str, str]) -> None:
    """For a plan of the front shown, which was held to these vehicles."""
    moved = moved_stops(usual, plan.routes)
    count = f"{count_text(moved, 'stop')} change{'s' * (moved == 1)} vehicle."
    if not yardsticks.was_steady(scenario):
        st.caption(count)
        return
    against_free_solve(
        lambda: yardsticks.without_steadiness(scenario, usual),
        lambda free: f"{count} {steadiness_text(scenario.instance, plan, moved, free)}",
    )


def against_free_solve(
    free: Callable[[], Yardstick | None], text: Callable[[Yardstick], str]
) -> None:
    """A caption that fills itself in once the free solve has ended."""

    def caption(waiting: bool) -> None:
        if (found := free()) is None:
            st.caption("Comparing with a free solve …")
        elif waiting:
            st.rerun()  # which ends the polling
        else:
            st.caption(shell.plain(text(found)))

    waiting = free() is None
    st.fragment(caption, run_every=_POLL_SECONDS if waiting else None)(waiting)
