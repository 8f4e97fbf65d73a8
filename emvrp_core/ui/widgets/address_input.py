"""Looking up an address that is typed on a page, such as that of an order taken by phone."""

import streamlit as st

from emvrp_core.model.address import Candidate, Lookup, Point, Query
from emvrp_core.model.instance import Instance
from emvrp_core.travel.addresses.geocoding import geocoder
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets import kept_addresses
from emvrp_core.ui.widgets.progress_bar import progress_bar


def usual_lookup(instance: Instance) -> Lookup:
    """With the work's map and corrections, and the operator's server."""
    roads = kept_addresses.usual_map(instance)
    source = geocoder((lambda: roads) if roads else None, progress_bar)
    return Lookup(source, kept_addresses.corrections_by_key())


def can_look_up(instance: Instance) -> bool:
    return instance.geographic and usual_lookup(instance).geocoder is not None


def typed_address(instance: Instance, key: str) -> tuple[Point, str] | None:
    """The position and the address, once it is sure or the planner has picked a place."""
    typed = st.text_input("Address", key=f"{key}-address", placeholder="Street, number and town")
    if not (address := " ".join(typed.split())):
        return None
    with shell.guard():
        (placed,) = usual_lookup(instance).place([Query(address, "")])
        if placed.outcome in ("found", "corrected") and placed.point:
            where = placed.match.candidates[0].label if placed.match.best else "your earlier spot"
            st.caption(f"Found: {shell.plain(where)}")
            return placed.point, address
        st.caption(shell.plain(f"{placed.doubt[:1].upper()}{placed.doubt[1:]}."))
        if candidates := placed.match.candidates:
            chosen = st.selectbox(
                "Place it at",
                candidates,
                0 if placed.point else None,
                candidate_text,
                key=f"{key}-place-{address}",
            )
            return (chosen.point, address) if chosen else None
    return None


def candidate_text(candidate: Candidate) -> str:
    return candidate.label + ("" if candidate.grade == "house" else f" ({candidate.grade})")
