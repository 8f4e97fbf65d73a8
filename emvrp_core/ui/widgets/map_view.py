"""The map on a page."""

import os
from collections.abc import Callable, Collection, Sequence

import streamlit as st
from streamlit_folium import st_folium

from emvrp_core.figures.maps.backdrop import Tiles, backdrop
from emvrp_core.figures.maps.layer import map_content, plan_layer, stop_at
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.schedule import Evaluation
from emvrp_core.travel.shapes import CREDIT, leg_shapes, main_streets, shapes_note
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.charts import vehicle_colours

_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_TILES_WANTED = "tiles_wanted"


def show_map(
    instance: Instance,
    evaluation: Evaluation | None = None,
    *,
    key: str,
    height: int = 480,
    focus: str | None = None,
    unserved: Sequence[Unserved] = (),
    marked: Collection[str] = (),
    on_stop_click: Callable[[str], None] | None = None,
) -> None:
    """A new plan is drawn on the map that is already there, which keeps its zoom."""
    if not instance.has_coordinates:
        st.info(_why_no_map(instance), icon=":material/map:")
        return
    shapes = leg_shapes(instance, evaluation) if evaluation else None
    content = map_content(
        instance,
        evaluation,
        focus=focus,
        unserved=unserved,
        marked=marked,
        colours=vehicle_colours(instance),
        shapes=shapes,
    )
    key = f"{key}-{height}"

    def clicked() -> None:
        spot = st.session_state[key].get("last_clicked")
        if on_stop_click and spot and (stop := stop_at(instance, spot["lat"], spot["lng"])):
            on_stop_click(stop)

    # The frame holds the map's place while it loads.
    with st.container(height=height, border=False, key=f"map_frame_{key}"):
        st_folium(
            backdrop(instance, wanted_tiles(), main_streets(instance)),
            feature_group_to_add=plan_layer(content),
            key=key,
            height=height,
            use_container_width=True,
            returned_objects=["last_clicked"] if on_stop_click else [],
            on_change=clicked,
            render=False,
        )
    if evaluation and (note := shapes_note(instance)):
        st.caption(shell.plain(note))


def tiles_switch(instance: Instance) -> None:
    """Holds for the maps of every page."""
    if not (instance.geographic and configured_tiles()):
        return

    def remember() -> None:
        st.session_state[_TILES_WANTED] = st.session_state["tiles_switch"]

    st.toggle(
        "Street map",
        st.session_state.get(_TILES_WANTED, True),
        key="tiles_switch",
        on_change=remember,
        help="The background comes from the internet. Routes are drawn without it too.",
    )


def wanted_tiles() -> Tiles | None:
    return configured_tiles() if st.session_state.get(_TILES_WANTED, True) else None


def configured_tiles() -> Tiles | None:
    url = os.environ.get("EMVRP_TILES", "").strip() or _OPENSTREETMAP
    if url.lower() == "off":
        return None
    return Tiles(url, os.environ.get("EMVRP_TILES_CREDIT", CREDIT))


def _why_no_map(instance: Instance) -> str:
    missing = [place for place in instance.places if place.x is None or place.y is None]
    which = "the stops and depots have"
    if len(missing) < len(instance.places):
        others = len(missing) - 1
        which = shell.plain(label(missing[0])) + (
            f" and {others:,} more have" if others else " has"
        )
    return f"There is no map, because {which} no coordinates. Plans use the distance table."
