"""What the user can say about an upload as a whole."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from emvrp_core.formats.code_pages import CODE_PAGES
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.reading import Opened
from emvrp_core.generate.paper_recipe import paper_instance
from emvrp_core.model.validation import MAX_DEPOTS, MAX_VEHICLES
from emvrp_core.ui.data.upload import Upload

_LOADS = {False: "Pickups", True: "Deliveries"}
_DECIMAL_MARKS = {"": "Work it out", ".": "Point: 1,250.5", ",": "Comma: 1.250,5"}


def show_choices(upload: Upload, opened: Opened | None) -> None:
    """Only those that bear on these files; `opened` is None if they cannot be opened."""
    if opened and opened.is_benchmark:
        st.radio(
            "The stops' loads are",
            list(_LOADS),
            int(upload.options.deliveries),
            format_func=_LOADS.__getitem__,
            horizontal=True,
            key=upload.key("deliveries"),
            on_change=_chooser(upload, "deliveries"),
            help="Deliveries are loaded at the depot, so a vehicle gets lighter on its way.",
        )
    if (opened and opened.tables) or upload.options.encoding:
        with st.popover("Numbers or letters wrong?", type="tertiary"):
            _text_options(upload)


def as_is_or_cut(upload: Upload, loaded: Loaded) -> Loaded:
    use = st.radio(
        "Use the file",
        ["As it is", "Cut by the paper's recipe"],
        captions=[
            "With its own depots and fleet.",
            "Its first stops, with the depots and the mixed fleet of Wang et al. (2018).",
        ],
        **upload.remembered("cut", "As it is"),
    )
    if use == "As it is":
        return loaded
    most = len(loaded.instance.customers)
    with st.container(horizontal=True):
        stops = st.number_input(
            "Stops (N)", 1, most, **upload.remembered(f"n{most}", min(most, 100))
        )
        depots = st.number_input("Depots (D)", 1, MAX_DEPOTS, **upload.remembered("d", 6))
        vehicles = st.number_input("Vehicles (K)", 1, MAX_VEHICLES, **upload.remembered("k", 14))
    return replace(loaded, instance=paper_instance(loaded.instance, stops, depots, vehicles))


def _text_options(upload: Upload) -> None:
    st.radio(
        "Decimal mark",
        list(_DECIMAL_MARKS),
        list(_DECIMAL_MARKS).index(upload.options.decimal),
        format_func=_DECIMAL_MARKS.__getitem__,
        key=upload.key("decimal"),
        on_change=_chooser(upload, "decimal"),
        help="Only for numbers like 1,250, which can be read in two ways.",
    )
    st.selectbox(
        "Encoding of CSV files that are not Unicode",
        CODE_PAGES,
        index=next(
            (n for n, name in enumerate(CODE_PAGES) if name == upload.options.encoding), None
        ),
        placeholder="Work it out",
        key=upload.key("encoding"),
        on_change=_chooser(upload, "encoding"),
    )


def _chooser(upload: Upload, option: str) -> Callable[[], None]:
    return lambda: upload.change(**{option: st.session_state[upload.key(option)]})
