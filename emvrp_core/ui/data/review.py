"""An upload before it is used: how it is read, what is wrong with it, and what it would give."""

from dataclasses import replace

import streamlit as st

from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.reading import Opened, build
from emvrp_core.formats.sheets.layout.fields import LISTS, MATRICES
from emvrp_core.formats.sheets.records.assemble import assemble, read_without_travel
from emvrp_core.formats.sheets.records.plausibility import with_axes_swapped
from emvrp_core.formats.sheets.records.positions import SWAP_ADVICE
from emvrp_core.generate.paper_recipe import suits_recipe
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.travel.places import with_places
from emvrp_core.ui.data.choices import as_is_or_cut, show_choices
from emvrp_core.ui.data.mapping import show_mapping
from emvrp_core.ui.data.missing import ask_for_missing
from emvrp_core.ui.data.outcome import change_current, open_as_new
from emvrp_core.ui.data.swap_offer import offer_swap
from emvrp_core.ui.data.upload import Upload, clear_upload
from emvrp_core.ui.data.wording import bullets, show_problems
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.briefing import show_instance_tables, show_load, size_text
from emvrp_core.ui.widgets.map_view import show_map


def show_review(upload: Upload, current: Instance) -> None:
    title_row = st.container(horizontal=True, vertical_alignment="center")
    left, right = st.columns([8, 5], gap="medium")
    opened, loaded, adds_to_current = None, None, False
    with left:
        choices, questions, mapping = st.container(), st.container(), st.container()
    try:
        opened = upload.opened()
        adds_to_current = not opened.whole and _gives_no_stops(opened)
        with mapping:
            show_mapping(upload, opened.tables)
        with questions:
            loaded = (
                _added(upload, opened, current)
                if adds_to_current
                else _new(upload, opened, current)
            )
    except InputError as error:
        with right if opened else questions:
            _show_refusal(upload, error)
            if opened and opened.tables:
                st.caption("Correct how it is read here, or mend the file and upload it again.")
    with choices:
        show_choices(upload, opened)
    if loaded:
        with right:
            _show_result(upload, loaded)
        with left:
            st.markdown("**Preview, as it will be planned**")
            show_instance_tables(loaded.instance)
    with title_row:
        _title_row(loaded, adds_to_current)


def _title_row(loaded: Loaded | None, adds_to_current: bool) -> None:
    with st.container(gap=None, key="review"):
        st.subheader("Check your data", anchor=False)
        st.caption(size_text(loaded.instance) if loaded else "Your current data stays as it is.")
    st.button("Cancel", on_click=clear_upload)
    if st.button("Use this data", type="primary", disabled=not loaded) and loaded:
        (change_current if adds_to_current else open_as_new)(loaded.instance, loaded.notes)
        clear_upload()
        st.rerun()


def _gives_no_stops(opened: Opened) -> bool:
    kinds = {table.kind for table in opened.tables}
    return "stops" not in kinds and bool(kinds & {*LISTS, *MATRICES})


def _new(upload: Upload, opened: Opened, current: Instance) -> Loaded:
    options, typed = upload.options, []
    if not opened.whole and not set(LISTS) <= {table.kind for table in opened.tables}:
        lists, context = upload.once(
            "lists", upload.version, lambda: read_without_travel(opened.tables, options)
        )
        typed = ask_for_missing(upload, opened.tables, lists, context.geographic, current)
    complete = replace(opened, tables=(*opened.tables, *typed))
    depends_on = upload.version, repr([table.grid.rows for table in typed])
    loaded = upload.once("instance", depends_on, lambda: build(complete, options))
    instance = loaded.instance
    for stops, depots in upload.swaps:
        instance = replace(
            instance,
            customers=tuple(with_axes_swapped(instance.customers, stops)),
            depots=tuple(with_axes_swapped(instance.depots, depots)),
        )
    loaded = Loaded(instance, loaded.notes)
    return (
        as_is_or_cut(upload, loaded) if opened.is_benchmark and suits_recipe(instance) else loaded
    )


def _added(upload: Upload, opened: Opened, current: Instance) -> Loaded | None:
    """Depots, a fleet or matrices for the stops that are already there."""
    kinds = {table.kind for table in opened.tables}
    st.info("There are no stops in this upload. Add their file, or keep the current stops.")
    label = f"Keep the stops of {shell.plain(current.name)}"
    if not st.checkbox(label, not kinds & set(LISTS), key=upload.key("keep")):
        return None

    def work() -> Loaded:
        if kinds & set(MATRICES):
            return assemble(opened.tables, opened.name, upload.options, current)
        lists, context = read_without_travel(opened.tables, upload.options, current)
        routed = with_places(current, depots=lists.depots, vehicles=lists.vehicles)
        return Loaded(routed.instance, (*context.findings.notes, *routed.notes))

    return upload.once("added", (upload.version, current), work)


def _show_refusal(upload: Upload, error: InputError) -> None:
    st.markdown(f"**{count_text(len(error.problems), 'thing')} to mend**")
    show_problems(error)
    for kind in LISTS[:2]:
        advised = any(SWAP_ADVICE in text and f"--swap {kind}" in text for text in error.problems)
        if advised and st.button(f"Swap them for the {kind}", icon=":material/swap_horiz:"):
            upload.choose(swap=tuple({*upload.options.swap} ^ {kind}))
            st.rerun()


def _show_result(upload: Upload, loaded: Loaded) -> None:
    with st.container():
        offer_swap(loaded.instance, lambda stops, depots: upload.swaps.append((stops, depots)))
        show_load(loaded.instance)
    if loaded.notes:
        with st.container(border=True):
            st.markdown("**How it was read**")
            st.caption(bullets(loaded.notes))
    show_map(loaded.instance, key="review_map", height=340)
