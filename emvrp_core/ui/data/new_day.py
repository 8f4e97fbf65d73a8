"""An upload as the next day's orders: what is kept, what is carried over, and the first run."""

from dataclasses import dataclass, replace

import streamlit as st

from emvrp_core.analysis.new_day import carried_over, same_customers, still_open
from emvrp_core.figures.wording import some_of
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import Opened, build
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text
from emvrp_core.travel.places import with_places
from emvrp_core.travel.roads import Routed
from emvrp_core.ui.data.outcome import open_as_new
from emvrp_core.ui.data.upload import Upload, begin_upload, clear_upload
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets.guesses import STILL_A_GUESS, notes_after_edit
from emvrp_core.ui.widgets.progress_bar import progress_bar
from emvrp_core.workspace.planning import new_day
from emvrp_core.workspace.planning.source_files import has_same_columns, keep_source, saved_choices
from emvrp_core.workspace.planning.wishes import USUAL, usual_steadiness
from emvrp_core.workspace.scenario import Scenario

_KEPT = "the fleet, depots, rules, costs, roads and column choices"
_NAMED = 4


def new_day_button(disabled: bool) -> None:
    st.button(
        "New day",
        icon=":material/event_repeat:",
        disabled=disabled,
        help=f"Plan other orders with {_KEPT} of this work.",
        on_click=_begin,
    )


def ask_for_orders() -> None:
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        with st.container(gap=None):
            st.subheader("New day", anchor=False)
            name = shell.plain(session.current().name)
            st.markdown(f"Upload or paste the orders above. It keeps {_KEPT} of **{name}**.")
            st.caption(f"{name} itself stays under Saved work.")
        st.button("Cancel", on_click=clear_upload)


def ask_if_new_day(upload: Upload, opened: Opened) -> Opened:
    """The files again, as a new day brings the earlier choices for their columns with it."""
    work = session.current()
    no_fleet = not any(table.kind == "vehicles" for table in opened.tables)
    if upload.new_day is None and not no_fleet:
        return opened
    # Orders alone, under the columns of the present ones, are most likely the next day's.
    if upload.new_day is None and has_same_columns(_base(upload), opened.tables):
        _switch(upload, True)
    key = upload.key(f"new_day-{upload.new_day}")
    st.checkbox(
        f"A new day: keep {_KEPT} of **{shell.plain(work.name)}**",
        bool(upload.new_day),
        key=key,
        on_change=lambda: _switch(upload, st.session_state[key]),
    )
    if upload.new_day and len(work.scenarios) > 1:
        names = {scenario.id: scenario.name for scenario in work.scenarios}
        st.selectbox(
            "As they are in the scenario",
            list(names),
            format_func=names.__getitem__,
            width=300,
            **upload.remembered(f"base-{work.id}", work.scenarios[0].id),
        )
    return upload.opened()


@dataclass(frozen=True)
class NewDay:
    loaded: Loaded
    base: Scenario
    yesterday: new_day.Yesterday
    keep_usual: bool

    def begin(self, opened: Opened, loaded: Loaded) -> None:
        scenario = open_as_new(loaded.instance, loaded.notes, new_day.lasting_values(self.base))
        keep_source(scenario, loaded, opened.tables)
        new_day.start_new_day(scenario, self.yesterday, self.keep_usual)


def read_new_day(upload: Upload, opened: Opened, options: ReadOptions) -> NewDay:
    base = _base(upload)
    before, yesterday = base.instance, new_day.yesterday_of(session.current(), base)
    depends_on = upload.version, options.lookup, before
    loaded = upload.once("new day", depends_on, lambda: build(opened, options, before))
    today = upload.swapped(loaded.instance)
    keep_usual = _usual_vehicles_switch(upload, base, yesterday, today)
    today = _with_carried_over(upload, yesterday, today)
    guessed = [note for note in base.notes if note in STILL_A_GUESS.values()]
    notes = (*notes_after_edit(guessed, before, today), *loaded.notes)
    loaded = replace(loaded, instance=today, notes=notes)
    return NewDay(_with_travel(upload, before, loaded), base, yesterday, keep_usual)


def _with_travel(upload: Upload, before: Instance, loaded: Loaded) -> Loaded:
    """Straight lines are offered only once the earlier roads or tables have failed."""
    today = loaded.instance

    def measure() -> Routed:
        with progress_bar() as progress:
            return new_day.with_travel_of(before, today, progress)

    try:
        routed = upload.once("travel", (before, today), measure)
    except InputError:
        title = "Plan this day on straight lines"
        if today.has_coordinates and st.checkbox(title, **upload.remembered("straight", False)):
            return loaded
        raise
    return replace(loaded, instance=routed.instance, notes=loaded.notes + routed.notes)


def usual_vehicles_note(scenario: Scenario) -> None:
    if usual := usual_steadiness(scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            stops = count_text(len(usual.vehicle_of), "stop")
            st.caption(f"Plans keep {stops} with the usual vehicle, unless a change saves much.")
            st.button(
                "Plan freely instead",
                type="tertiary",
                on_click=USUAL.put,
                args=(scenario, None),
            )


def _usual_vehicles_switch(
    upload: Upload, base: Scenario, yesterday: new_day.Yesterday, today: Instance
) -> bool:
    as_last_time = USUAL.get(base) is not None
    served = {stop for route in yesterday.routes for stop in route.stops}
    matches = same_customers(yesterday.instance.customers, today.customers)
    if not (regulars := sum(id in served for id in matches.values())):
        return as_last_time
    keep = st.checkbox(
        "Keep customers with their usual vehicle",
        help="A customer gets another vehicle only where a rule needs it, or it saves a good deal.",
        **upload.remembered("usual", as_last_time),
    )
    st.caption(
        f"The search starts from the last routes. They had the customers of {regulars:,} of these "
        f"{count_text(len(today.customers), 'order')}."
    )
    return keep


def _with_carried_over(upload: Upload, yesterday: new_day.Yesterday, today: Instance) -> Instance:
    if not (stops := still_open(yesterday.instance, yesterday.left_out, today)):
        return today
    names = some_of([label(stop) for stop in stops[:_NAMED]], len(stops))
    if not st.checkbox(
        f"Carry over {count_text(len(stops), 'stop')} left out last time: {shell.plain(names)}",
        **upload.remembered("carry over", False),
    ):
        return today
    added = carried_over(stops, session.current().name, today)
    return with_places(today, customers=(*today.customers, *added)).instance


def _base(upload: Upload) -> Scenario:
    """The base case, since a variant is often one day's trouble, such as a truck less."""
    work = session.current()
    return work.scenario(upload.values.get(f"base-{work.id}")) or work.scenarios[0]


def _begin() -> None:
    _switch(begin_upload(), True)


def _switch(upload: Upload, wanted: bool) -> None:
    """What was chosen for these very files goes before what was chosen the last time."""
    upload.new_day = wanted
    if wanted:
        saved, own = saved_choices(_base(upload)), upload.options
        upload.change(
            answers={**saved.answers, **own.answers},
            swap=own.swap or saved.swap,
            decimal=own.decimal or saved.decimal,
            encoding=own.encoding or saved.encoding,
        )
