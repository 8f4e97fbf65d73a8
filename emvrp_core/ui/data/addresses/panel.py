"""The panel of an upload's addresses: where they are looked up, and how well that went."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from emvrp_core.model.address import Lookup, Placement, address_key
from emvrp_core.model.errors import InputError
from emvrp_core.model.units import count_text
from emvrp_core.travel.server import geocoder_kind
from emvrp_core.ui.data.addresses.question import show_questions
from emvrp_core.ui.data.addresses.search import Search, needs_map, search_of, use_map, use_map_file
from emvrp_core.ui.data.roads import map_uploader, recent_maps
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets import kept_addresses

# In the order in which they are listed.
_DOUBTFUL = {
    "unmatched": "not found",
    "tied": "found in several places",
    "rough": "placed roughly",
    "far": "far from the coordinates given",
}
_SURE = {"found": "found to the house", "corrected": "placed by you"}


def show_addresses(key: str, lookup: Lookup) -> bool:
    """Whether the upload may be used: every place has a position, or is knowingly left out."""
    placements = [p for p in lookup.placed.values() if p.outcome in _SURE | _DOUBTFUL or p.problem]
    if not placements:
        return True
    search = search_of(key)
    with st.container(border=True, key="addresses"):
        if needs_map(lookup):
            _ask_for_map(search, placements)
            return False
        doubtful = _one_of_each([p for kind in _DOUBTFUL for p in placements if p.outcome == kind])
        is_open = any(each.left_out for each in placements)
        advice = "Place those without a spot, or go on without them." if is_open else ""
        st.markdown(f"**Addresses:** {_summary(placements)} {advice}")
        if doubtful:
            show_questions(search, doubtful)
        return _show_actions(search, placements)


def _ask_for_map(search: Search, placements: Sequence[Placement]) -> None:
    count = sum(each.outcome == "no source" for each in placements)
    st.markdown(f"**{count_text(count, 'place')} with an address and no position**")
    if search.failure:
        shell.show_problems(search.failure)
        if geocoder_kind():
            st.button("Try again", on_click=search.start_again)
    st.caption(
        "Add a map file of your region. The addresses are looked up in it without internet, and "
        "routes then follow its roads."
    )
    _choose_map(search)


def _choose_map(search: Search) -> None:
    if file := map_uploader(f"address_map_{search.key[:8]}_{search.attempt}"):
        try:
            use_map_file(search.key, file)
        except InputError as error:
            shell.show_problems(error)
        else:
            st.rerun()
    with st.container(horizontal=True):
        for label, roads in recent_maps(search.roads).items():
            st.button(label, key=f"address_{roads.key}", on_click=use_map, args=(search.key, roads))


def _summary(placements: Sequence[Placement]) -> str:
    counts = Counter[str](each.outcome for each in placements)
    words = _SURE | _DOUBTFUL
    return ", ".join(f"{counts[kind]:,} {words[kind]}" for kind in words if counts[kind]) + "."


def _one_of_each(placements: Sequence[Placement]) -> list[Placement]:
    """One answer serves all the orders for an address."""
    first: dict[str, Placement] = {}
    for placement in placements:
        first.setdefault(address_key(placement.query.address), placement)
    return list(first.values())


def _show_actions(search: Search, placements: Sequence[Placement]) -> bool:
    left_out = sum(each.left_out for each in placements)
    rough = {each.query.address: each.point for each in placements if each.outcome == "rough"}
    with st.container(horizontal=True, vertical_alignment="center"):
        is_agreed = not left_out or st.checkbox(
            f"Go on without the {count_text(left_out, 'stop')} not placed",
            key=f"leave_out_{search.key[:8]}",
        )
        if len(rough) > 1:
            label = f"Accept all {len(rough):,} rough places"
            st.button(label, on_click=kept_addresses.correct, args=(rough,), type="tertiary")
        with st.popover("All addresses", type="tertiary"):
            _show_all(placements)
        if corrected := [each.query.address for each in placements if each.outcome == "corrected"]:
            with st.popover("Undo a correction", type="tertiary"):
                _offer_undo(corrected)
        source = search.roads.name if search.roads else f"the {geocoder_kind()} server"
        with st.popover("Another map" if search.roads else "Add a map file", type="tertiary"):
            if search.lookup.geocoder:
                st.caption(f"Addresses are looked up in {shell.plain(source)}.")
            _choose_map(search)
    return is_agreed and not any(each.problem for each in placements)


def _show_all(placements: Sequence[Placement]) -> None:
    rows = [
        {
            "Row": each.query.row,
            "Address": each.query.address,
            "Placed at": each.match.candidates[0].label if each.match.best == 1 else "",
            "Grade": each.match.candidates[0].grade
            if each.outcome in ("found", "rough")
            else (_SURE | _DOUBTFUL)[each.outcome],
        }
        for each in placements
    ]
    st.dataframe(rows, hide_index=True, width=720)


def _offer_undo(addresses: list[str]) -> None:
    address = st.selectbox("Look this address up again", list(dict.fromkeys(addresses)))
    st.button("Forget its spot", on_click=kept_addresses.correct, args=({address: None},))
