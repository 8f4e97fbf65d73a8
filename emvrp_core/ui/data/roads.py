"""The panel that puts an instance on real roads, and takes it off them."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, Roads
from emvrp_core.model.units import count_text
from emvrp_core.travel.extract.shelf import recent_extracts
from emvrp_core.travel.places import has_tables
from emvrp_core.travel.profiles import by_size
from emvrp_core.travel.reach import Trouble
from emvrp_core.travel.roads import Routed, with_osrm, with_roads, with_upload, without_roads
from emvrp_core.travel.server import has_osrm
from emvrp_core.travel.shapes import road_gaps, road_review, shapes_note
from emvrp_core.travel.source import EXTRACT, OSRM, Progress
from emvrp_core.travel.wording import distances_in_use, names_text, place_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets.progress_bar import progress_bar

Job = Callable[[Progress], Routed]

_UPLOADS = "roads_uploads"
_REFUSAL = "roads_refusal"
_TROUBLES_LISTED = 6
_RECENT_OFFERED = 3


def roads_panel(instance: Instance, on_change: Callable[[Instance], None]) -> None:
    st.markdown(f"**In use:** {shell.plain(distances_in_use(instance))}")
    _show_profiles(instance)
    if not instance.geographic or not instance.has_coordinates:
        st.caption("Real roads need a latitude and a longitude for every stop and depot.")
        return
    if instance.roads:
        _show_state(instance)
    upload, button = _upload_job(instance), _button_job(instance)
    if job := button or upload:
        try:
            with progress_bar() as progress:
                routed = job(progress)
            on_change(routed.instance)
        except InputError as error:
            st.session_state[session.widget_key(_REFUSAL)] = error
        # A new key empties the uploader, so that its file is used once and then leaves memory.
        st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
        st.rerun()
    if refusal := st.session_state.pop(session.widget_key(_REFUSAL), None):
        shell.show_problems(refusal)


def map_uploader(key: str) -> UploadedFile | None:
    return st.file_uploader(
        "Map file of your region (.osm.pbf)",
        type=["pbf"],
        key=key,
        help="An extract of OpenStreetMap, such as those that Geofabrik and BBBike offer free of "
        "charge. Take the smallest that covers all your stops. It is read without internet.",
    )


def recent_maps(in_use: Roads | None) -> dict[str, Roads]:
    """By the label of their buttons. On a shared server, other visitors' files are not offered."""
    recent = () if session.served_to_others() else recent_extracts()[:_RECENT_OFFERED]
    others: dict[str, Roads] = {}
    for roads in recent:
        if not in_use or roads.key != in_use.key:
            others.setdefault(f"Use {shell.plain(roads.name)} again", roads)
    return others


def _show_profiles(instance: Instance) -> None:
    fleets = defaultdict(list)
    for vehicle in by_size(instance.vehicles):
        fleets[vehicle.profile].append(vehicle)
    if len(fleets) > 1:
        lines = (
            f"- **{shell.plain(name or 'Usual roads')}:** {shell.plain(names_text(fleet, 4))}"
            for name, fleet in fleets.items()
        )
        st.caption("\n".join(["Each vehicle keeps to the roads that it may use.", *lines]))


def _show_state(instance: Instance) -> None:
    with st.spinner("Checking the stops against the roads"):
        gaps, (notes, found) = road_gaps(instance), road_review(instance)
    for note in notes:
        st.info(shell.plain(note), icon=":material/local_shipping:")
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
    counts = {
        "out of reach": sum(not each.usable for each in found),
        "only for some vehicles": sum(each.usable and each.is_barred for each in found),
        "some way from a road": sum(each.usable and not each.is_barred for each in found),
    }
    summary = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    st.warning(f"{title}: {summary}.", icon=":material/wrong_location:")
    rows = [
        {"Place": place_text(each.place), "Problem": each.problem, "What happens": each.outcome}
        for each in found
    ]
    st.dataframe(rows, hide_index=True)


def _upload_job(instance: Instance) -> Job | None:
    file = map_uploader(f"roads_file_{st.session_state.get(_UPLOADS, 0)}")
    if has_tables(instance) and not instance.roads:
        st.caption("Roads replace your own distance and time tables.")
        if not file or not st.button("Replace my tables with these roads"):
            return None
    return partial(with_upload, instance, file, file.name) if file else None


def _button_job(instance: Instance) -> Job | None:
    in_use = instance.roads
    choices: dict[str, Job] = {
        label: partial(with_roads, instance, roads) for label, roads in recent_maps(in_use).items()
    }
    if has_osrm():
        again = in_use and in_use.kind == OSRM
        label = "Ask the OSRM server again" if again else "Use the OSRM server"
        choices[label] = partial(with_osrm, instance)
    if in_use and in_use.kind == EXTRACT:
        choices["Measure the roads again"] = partial(with_roads, instance, in_use)
    if in_use:
        choices["Back to straight lines"] = lambda progress: Routed(without_roads(instance))
    if not choices:
        return None
    with st.container(horizontal=True):
        pressed = [job for label, job in choices.items() if st.button(label)]
    return pressed[0] if pressed else None
