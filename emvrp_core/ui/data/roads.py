"""The panel that puts an instance on real roads, and takes it off them."""

import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.travel.extract.shelf import recent_extracts
from emvrp_core.travel.reach import Trouble, troubles
from emvrp_core.travel.roads import Routed, with_osrm, with_roads, with_upload, without_roads
from emvrp_core.travel.server import server_url
from emvrp_core.travel.shapes import road_gaps, shapes_note
from emvrp_core.travel.source import OSRM, Progress
from emvrp_core.travel.wording import distances_in_use, place_text
from emvrp_core.ui.frame import session, shell

Job = Callable[[Progress], Routed]

_UPLOADS = "roads_uploads"
_REFUSAL = "roads_refusal"
_TROUBLES_LISTED = 6
_RECENT_OFFERED = 3
_SECONDS_BETWEEN_UPDATES = 0.1


def roads_panel(instance: Instance, on_change: Callable[[Instance], None]) -> None:
    st.markdown(f"**In use:** {shell.plain(distances_in_use(instance))}")
    if not instance.geographic or not instance.has_coordinates:
        st.caption("Real roads need a latitude and a longitude for every stop and depot.")
        return
    if instance.roads:
        _show_state(instance)
    upload, button = _upload_job(instance), _button_job(instance)
    if job := button or upload:
        try:
            on_change(_with_progress(job).instance)
        except InputError as error:
            st.session_state[session.widget_key(_REFUSAL)] = error
        # A new key empties the uploader, so that its file is used once and then leaves memory.
        st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
        st.rerun()
    if refusal := st.session_state.pop(session.widget_key(_REFUSAL), None):
        shell.show_problems(refusal)


def _show_state(instance: Instance) -> None:
    with st.spinner("Checking the stops against the roads"):
        gaps = road_gaps(instance)
    found = troubles(instance, gaps)
    if gaps is None:
        note = shell.plain(shapes_note(instance) or "")
        st.info(f"{note} Until then, no stop can be added or moved.", icon=":material/link_off:")
    if found:
        _show_troubles(found)
    elif gaps is not None:
        st.success("Every stop and depot is on a road and can be reached.", icon=":material/check:")


def _show_troubles(found: list[Trouble]) -> None:
    title = f"**{count_text(len(found), 'place')} to check**"
    if len(found) <= _TROUBLES_LISTED:
        lines = [f"- {shell.plain(str(trouble))}" for trouble in found]
        st.warning("\n".join([title, *lines]), icon=":material/wrong_location:")
        return
    unusable = sum(not trouble.usable for trouble in found)
    st.warning(
        f"{title}: {unusable:,} out of reach, {len(found) - unusable:,} some way from a road.",
        icon=":material/wrong_location:",
    )
    rows = [
        {"Place": place_text(each.place), "Problem": each.problem, "What happens": each.outcome}
        for each in found
    ]
    st.dataframe(rows, hide_index=True)


def _upload_job(instance: Instance) -> Job | None:
    file = st.file_uploader(
        "Map file of your region (.osm.pbf)",
        type=["pbf"],
        key=f"roads_file_{st.session_state.get(_UPLOADS, 0)}",
        help="An extract of OpenStreetMap, such as those that Geofabrik and BBBike offer free of "
        "charge. Take the smallest that covers all your stops. It is read without internet.",
    )
    has_tables = instance.distances is not None or instance.durations is not None
    if has_tables and not instance.roads:
        st.caption("Roads replace your own distance and time tables.")
        if not file or not st.button("Replace my tables with these roads"):
            return None
    return partial(with_upload, instance, file, file.name) if file else None


def _button_job(instance: Instance) -> Job | None:
    choices: dict[str, Job] = {}
    in_use = instance.roads
    # On a shared server, the files of other visitors are none of this one's business.
    for roads in () if session.served_to_others() else recent_extracts()[:_RECENT_OFFERED]:
        if not in_use or roads.key != in_use.key:
            label = f"Use {shell.plain(roads.name)} again"
            choices.setdefault(label, partial(with_roads, instance, roads))
    if server_url():
        again = in_use and in_use.kind == OSRM
        label = "Ask the OSRM server again" if again else "Use the OSRM server"
        choices[label] = partial(with_osrm, instance)
    if in_use:
        choices["Back to straight lines"] = lambda progress: Routed(without_roads(instance))
    if not choices:
        return None
    with st.container(horizontal=True):
        pressed = [job for label, job in choices.items() if st.button(label)]
    return pressed[0] if pressed else None


def _with_progress(job: Job) -> Routed:
    bar, shown_at = st.empty(), 0.0

    def show(fraction: float, message: str) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at > _SECONDS_BETWEEN_UPDATES:
            shown_at = time.monotonic()
            bar.progress(min(fraction, 1.0), shell.plain(message))

    return job(show)
