"""An upload before it is used: how it is read, what is wrong with it, and what it would give."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from emvrp_core.formats.guesses import guesses_of
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import Opened
from emvrp_core.formats.sheets.layout.fields import LISTS
from emvrp_core.formats.sheets.records.positions import SWAP_ADVICE
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.ui.data import addresses, new_day, previews
from emvrp_core.ui.data.choices import show_choices
from emvrp_core.ui.data.mapping import show_mapping
from emvrp_core.ui.data.outcome import change_current, open_as_new
from emvrp_core.ui.data.questions import show_guesses
from emvrp_core.ui.data.swap_offer import offer_swap
from emvrp_core.ui.data.upload import Upload, clear_upload
from emvrp_core.ui.data.uploader import show_files
from emvrp_core.ui.data.wording import as_settled, bullets, show_problems
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.briefing import show_instance_tables, show_load, size_text
from emvrp_core.ui.widgets.foreseen import foreseen_warnings, stops_warned_of
from emvrp_core.ui.widgets.guesses import notes_after_edit
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.workspace.planning.source_files import keep_source


class _Preview(NamedTuple):
    loaded: Loaded
    use: Callable[[Loaded], None]


def show_review(upload: Upload, current: Instance) -> None:
    """The parts are filled in the order in which they are known, not that in which they stand."""
    with st.container(horizontal=True, gap="xsmall", key="files"):
        show_files(upload)
    title_row = st.container(horizontal=True, vertical_alignment="center")
    alerts, address_panel = st.container(key="review_alerts"), st.container()
    left, right = st.columns([8, 5], gap="medium")
    with left:
        purpose, guesses, missing, mapping, preview_tables = (st.container() for _ in range(5))
    lookup = addresses.address_lookup(upload.id, current, (upload.version, upload.new_day))
    opened: Opened | None = None
    preview: _Preview | None = None
    refusal: InputError | None = None
    try:
        opened = upload.opened()
        if not (opened.whole or previews.gives_no_stops(opened)):
            with purpose:
                opened = new_day.ask_if_new_day(upload, opened)
        elif upload.new_day:
            st.toast("This is no list of orders, so it does not make a new day.")
            upload.new_day = None
        with purpose if upload.new_day else missing:
            preview = _preview(upload, opened, replace(upload.options, lookup=lookup), current)
    except InputError as error:
        refusal = error
    with address_panel:
        ready = addresses.show_addresses(upload.id, lookup)
    guessed = guesses_of(refusal) if refusal else preview.loaded.guesses if preview else ()
    with guesses:
        show_guesses(upload, guessed)
    with mapping:
        show_mapping(
            upload,
            opened.tables if opened else (),
            guessed,
            preview.loaded.tables if preview else (),
        )
        show_choices(upload, opened)
    if refusal and not addresses.needs_map(lookup):
        with (right if opened else missing).container(key="refusal"):
            _show_refusal(upload, refusal, correctable=bool(opened and opened.tables))
    elif preview:
        with right:
            _show_result(upload, preview.loaded)
        with preview_tables:
            st.markdown("**Preview, as it will be planned**")
            show_instance_tables(preview.loaded.instance)
    with title_row:
        pressed = _title_row(upload, preview.loaded if preview else None, ready)
    if pressed and preview:
        with alerts, shell.guard():
            used = addresses.on_looked_up_roads(upload.id, preview.loaded)
            notes = notes_after_edit(used.notes, preview.loaded.instance, used.instance)
            preview.use(replace(used, notes=as_settled(notes, used.guesses)))
            clear_upload()
            if upload.new_day:
                shell.go("Plan")
            st.rerun()


def _preview(
    upload: Upload, opened: Opened, options: ReadOptions, current: Instance
) -> _Preview | None:
    if previews.gives_no_stops(opened):
        added = previews.as_addition(upload, opened, options, current)
        if added is None:
            return None
        return _Preview(added, lambda used: change_current(used.instance, used.notes))
    if upload.new_day:
        day = new_day.read_new_day(upload, opened, options)
        return _Preview(day.loaded, partial(day.begin, opened))
    loaded = previews.as_new_work(upload, opened, options)
    return _Preview(previews.with_departures_chosen(upload, opened, loaded), partial(_open, opened))


def _open(opened: Opened, loaded: Loaded) -> None:
    keep_source(open_as_new(loaded.instance, loaded.notes), loaded, opened.tables)


def _title_row(upload: Upload, loaded: Loaded | None, ready: bool) -> bool:
    with st.container(gap=None, key="review"):
        st.subheader("Check your data", anchor=False)
        st.caption(size_text(loaded.instance) if loaded else "Your current data stays as it is.")
    st.button("Cancel", on_click=clear_upload)
    label = "Plan the new day" if upload.new_day else "Use this data"
    return st.button(label, type="primary", disabled=not (loaded and ready))


def _show_refusal(upload: Upload, error: InputError, correctable: bool) -> None:
    st.markdown(f"**{count_text(len(error.problems), 'thing')} to mend**")
    show_problems(error)
    for kind in LISTS[:2]:
        advised = any(SWAP_ADVICE in text and f"--swap {kind}" in text for text in error.problems)
        if advised and st.button(f"Swap them for the {kind}", icon=":material/swap_horiz:"):
            upload.change(swap=tuple({*upload.options.swap} ^ {kind}))
            st.rerun()
    if correctable:
        st.caption("Correct how it is read here, or mend the file and upload it again.")


def _show_result(upload: Upload, loaded: Loaded) -> None:
    with st.container():
        offer_swap(loaded.instance, lambda stops, depots: upload.swaps.append((stops, depots)))
        show_load(loaded.instance)
        foreseen_warnings(loaded.instance)
    if loaded.plain_notes:
        with st.container(border=True):
            st.markdown("**How it was read**")
            st.caption(bullets(map(upload.shortened, loaded.plain_notes)))
    show_map(loaded.instance, key="review_map", height=340, marked=stops_warned_of(loaded.instance))
