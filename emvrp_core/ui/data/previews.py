"""What an upload gives: as work of its own, or added to the stops that are already there."""

from dataclasses import replace

import streamlit as st

from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import Opened, build
from emvrp_core.formats.sheets.layout.fields import LISTS, MATRICES
from emvrp_core.formats.sheets.records.assemble import assemble, read_without_travel
from emvrp_core.generate.paper_recipe import suits_recipe
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.instance import Instance
from emvrp_core.travel.places import has_tables, with_places
from emvrp_core.ui.data.choices import as_is_or_cut
from emvrp_core.ui.data.missing import ask_for_missing
from emvrp_core.ui.data.upload import Upload
from emvrp_core.ui.frame import shell


def gives_no_stops(opened: Opened) -> bool:
    kinds = {table.kind for table in opened.tables} - {"ignore"}
    return not opened.whole and bool(kinds) and "stops" not in kinds


def as_new_work(upload: Upload, opened: Opened, options: ReadOptions) -> Loaded:
    typed, state = [], (upload.version, options.lookup)
    if not opened.whole and not set(LISTS) <= {table.kind for table in opened.tables}:
        lists, context = upload.once(
            "lists", state, lambda: read_without_travel(opened.tables, options)
        )
        typed = ask_for_missing(upload, opened.tables, lists, context.geographic)
    complete = replace(opened, tables=(*opened.tables, *typed))
    depends_on = state, [(table.grid.rows, table.grid.notes) for table in typed]
    loaded = upload.once("instance", depends_on, lambda: build(complete, options))
    loaded = replace(loaded, instance=upload.swapped(loaded.instance))
    if opened.is_benchmark and suits_recipe(loaded.instance):
        return as_is_or_cut(upload, loaded)
    return loaded


def with_departures_chosen(upload: Upload, opened: Opened, loaded: Loaded) -> Loaded:
    """An instance file says itself when vehicles leave, and so stays the file that it is."""
    instance, field = loaded.instance, FIELDS["instance"]["just_in_time"]
    if not instance.geographic:
        return loaded
    usual = instance.just_in_time or not opened.whole
    wanted = st.checkbox(field.label, help=field.help, **upload.remembered(field.name, usual))
    if wanted == instance.just_in_time:
        return loaded
    changed = upload.once("leaving", instance, lambda: replace(instance, just_in_time=wanted))
    return replace(loaded, instance=changed)


def as_addition(
    upload: Upload, opened: Opened, options: ReadOptions, current: Instance
) -> Loaded | None:
    """Depots, a fleet, matrices or settings for the stops that are already there."""
    kinds = {table.kind for table in opened.tables}
    st.info("There are no stops in this upload. Add their file, or keep the current stops.")
    label = f"Keep the stops of {shell.plain(current.name)}"
    if not st.checkbox(label, **upload.remembered("keep", not kinds & set(LISTS))):
        return None

    def read() -> Loaded:
        if kinds & set(MATRICES) or not has_tables(current):
            return assemble(opened.tables, opened.name, options, current)
        lists, context = read_without_travel(opened.tables, options, current)
        routed = with_places(
            current, depots=lists.depots, vehicles=lists.vehicles, **context.settings
        )
        return Loaded(
            routed.instance,
            (*context.findings.notes, *routed.notes),
            tuple(context.findings.guesses.values()),
        )

    return upload.once("added", (upload.version, options.lookup, current), read)
