"""The doubtful addresses beside a map: accept one, pick another, or click the right spot."""

from collections.abc import Sequence
from contextlib import suppress
from string import ascii_uppercase

import streamlit as st
from streamlit_folium import st_folium

from emvrp_core.figures.maps.addresses import Pin, address_backdrop, address_layer
from emvrp_core.model.address import Placement, Point, address_key
from emvrp_core.model.errors import InputError
from emvrp_core.travel.addresses.geocoding import surroundings
from emvrp_core.travel.roads import open_source
from emvrp_core.travel.source import Streets
from emvrp_core.ui.data.addresses.search import Search
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets import kept_addresses
from emvrp_core.ui.widgets.address_input import candidate_text
from emvrp_core.ui.widgets.map_view import wanted_tiles
from emvrp_core.ui.widgets.progress_bar import progress_bar

_HEIGHT = 380
_MOST_LISTED = 50
_LISTED_WITHOUT_SCROLLING = 6
_TROUBLE = {"unmatched": "Not found", "tied": "Several places", "far": "Far from its coordinates"}
_WORLD = ((-120.0, -40.0), (140.0, 60.0))


def show_questions(search: Search, doubtful: Sequence[Placement]) -> None:
    by_key = {address_key(each.query.address): each for each in doubtful[:_MOST_LISTED]}
    listing, answers, picture = st.columns([4, 4, 6], gap="medium")
    is_long = len(by_key) > _LISTED_WITHOUT_SCROLLING
    with listing, st.container(height=_HEIGHT if is_long else "content", border=False):
        chosen = st.radio(
            "Addresses to check",
            list(by_key),
            format_func=lambda key: shell.plain(by_key[key].query.address),
            captions=[
                shell.plain(f"{_trouble(each)} · {each.query.row}") for each in by_key.values()
            ],
            key=f"doubtful_{hash(tuple(by_key))}",
            label_visibility="collapsed",
        )
        if len(doubtful) > len(by_key):
            st.caption(f"{len(doubtful) - len(by_key):,} more follow as these are settled.")
    placement, map_key = by_key[chosen], f"address_spot_{hash((search.key, chosen))}"
    clicked = None if placement.query.given else _clicked(map_key)
    with answers:
        _show_answers(placement, clicked)
    with picture:
        _show_map(search, placement, clicked, map_key)


def _trouble(placement: Placement) -> str:
    if placement.outcome in _TROUBLE:
        return _TROUBLE[placement.outcome]
    grade = placement.match.candidates[0].grade
    return "Check the town" if grade == "house" else f"{grade.capitalize()} only"


def _clicked(map_key: str) -> Point | None:
    spot = (st.session_state.get(map_key) or {}).get("last_clicked")
    if not spot or abs(spot["lat"]) > 90:
        return None
    return round((spot["lng"] + 180) % 360 - 180, 6), round(spot["lat"], 6)


def _show_answers(placement: Placement, clicked: Point | None) -> None:
    def offer(label: str, point: Point, key: str, primary: bool) -> None:
        st.button(
            label,
            key=f"address_answer_{key}",
            on_click=kept_addresses.correct,
            args=({placement.query.address: point},),
            type="primary" if primary else "secondary",
            width="stretch",
        )

    st.markdown(shell.plain(_question(placement)))
    if given := placement.query.given:
        offer("The coordinates are right", given, "given", False)
        st.caption("To use the address instead, empty the coordinates in your file.")
        return
    for letter, candidate in zip(ascii_uppercase, placement.match.candidates, strict=False):
        is_taken = letter == "A" and placement.outcome == "rough"
        label = f"**{'Accept ' * is_taken}{letter}** {shell.plain(candidate_text(candidate))}"
        offer(label, candidate.point, letter, is_taken and not clicked)
    if clicked:
        offer("Use the spot that you clicked", clicked, "clicked", True)
    else:
        st.caption("Or click the right spot on the map." if placement.match.candidates else "")


def _question(placement: Placement) -> str:
    match = placement.match
    if placement.outcome == "tied":
        return f"{match.best} places fit equally well. Which is meant?"
    if placement.outcome == "unmatched":
        hint = "Is it one of these?" if match.candidates else "Click its spot on the map."
        return f"Nothing fits this address. {hint}"
    if placement.outcome == "far":
        return f"{placement.doubt[0].upper()}{placement.doubt[1:]}."
    grade = match.candidates[0].grade
    found = "" if grade == "house" else f"Only the {grade} was found. "
    return found + (match.caveat and f"Place A {match.caveat}.")


def _show_map(search: Search, placement: Placement, clicked: Point | None, key: str) -> None:
    match = placement.match
    lettered = zip(ascii_uppercase, match.candidates, strict=False)
    pins = [Pin(each.point, letter, each.label) for letter, each in lettered]
    if given := placement.query.given:
        pins = [*pins[: match.best], Pin(given, "●", "The coordinates given", is_own=True)]
    in_view = [pin.point for pin in (pins[:1] if placement.outcome == "rough" else pins)]
    known = [each.point for each in search.lookup.placed.values() if each.point]
    around = surroundings(search.roads, [clicked] if clicked else in_view) if search.roads else []
    if clicked:
        pins.append(Pin(clicked, "●", "The spot that you clicked", is_own=True))
    streets = _streets(search, [*known, *in_view])
    with st.container(height=_HEIGHT, border=False, key="map_frame_addresses"):
        st_folium(
            address_backdrop(in_view or known or _WORLD, wanted_tiles(), streets),
            feature_group_to_add=address_layer(pins, around),
            key=key,
            height=_HEIGHT,
            use_container_width=True,
            returned_objects=["last_clicked"],
            render=False,
        )


def _streets(search: Search, points: list[Point]) -> tuple[Streets, ...]:
    """Reading them now is not wasted: the routes will need the same roads."""
    if search.streets is None and search.roads and points:
        search.streets = ()
        with suppress(InputError), progress_bar() as progress:
            search.streets = open_source(search.roads, points, [None], progress).streets()
    return search.streets or ()
