"""A plan's files. The rarer formats are made only while their tab of the menu is open."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Literal

import streamlit as st

from emvrp_core.analysis.choose import recommendation_text
from emvrp_core.formats.export.details import detail_names
from emvrp_core.formats.export.registry import EXPORTS, Export
from emvrp_core.formats.export.report import WORKING_DAYS, Edition, PlanReport
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan
from emvrp_core.travel.shapes import leg_shapes
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.charts import vehicle_colours
from emvrp_core.ui.widgets.compared_plans import TODAY, VIEW
from emvrp_core.workspace import choice
from emvrp_core.workspace.planning.driven import edition_title
from emvrp_core.workspace.planning.source_files import saved_stop_sheet
from emvrp_core.workspace.planning.today import saved_today
from emvrp_core.workspace.scenario import Scenario

_DRIVERS, _OFFICE, _MANAGER, _PROGRAMS = _TABS = "Drivers", "Office", "Manager", "Programs"
_TAB_OF = {
    **dict.fromkeys(("html", "gpx"), _DRIVERS),
    **dict.fromkeys(("dispatch", "dispatch-eu", "xlsx", "orders", "orders-csv"), _OFFICE),
    **dict.fromkeys(("manager", "front-csv", "front-csv-eu"), _MANAGER),
}
# Keys of the preferences, which pass from one day's work to the next.
_HIDDEN_DETAILS, _DAYS = "details_hidden_from_drivers", "days_per_year"


def show_downloads(
    instance: Instance,
    plan: Plan,
    *,
    key: str,
    front: Front | None = None,
    unserved: Sequence[Unserved] = (),
    title: str | None = None,
    only_vehicles: Collection[str] | None = None,
    changes: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """`title` tells this plan's files from others of the day; by default, the scenario's name."""
    scenario = session.scenario()
    title = edition_title(scenario, plan) if title is None else title
    report = PlanReport(
        instance,
        plan,
        front,
        tuple(unserved),
        leg_shapes(instance, plan),
        edition=Edition(scenario.owner.name, title, datetime.now()),
        colours=vehicle_colours(instance),
        other_fronts=[other for other in scenario.fronts if front and other is not front],
        only_vehicles=only_vehicles,
        changes=changes or {},
    )
    with st.container(horizontal=True, width="content", gap="xsmall"):
        _button(EXPORTS["csv"], report, "Download routes (CSV)", key, "primary")
        more = st.popover("More formats", key=f"{key}_more", on_change="rerun")
        with more, st.container(gap="xsmall", width=400):
            if more.open:
                _other_formats(scenario, report, key)


def download_sheets(scenario: Scenario, report: PlanReport, label: str) -> None:
    """Just the driver sheets, with the details that drivers are to see."""
    shown = _shown_details(scenario, report.instance)
    _button(EXPORTS["html"], replace(report, shown_details=shown), label, "changed", "secondary")


def _other_formats(scenario: Scenario, report: PlanReport, key: str) -> None:
    tabs = st.tabs(_TABS, key=f"{key}_for", on_change="rerun")
    title, tab = next(pair for pair in zip(_TABS, tabs, strict=True) if pair[1].open)
    with tab:
        if title == _DRIVERS:
            report = _for_drivers(scenario, report, key)
        elif title == _OFFICE:
            report = replace(report, stop_sheet=saved_stop_sheet(scenario))
        elif title == _MANAGER:
            report = _for_manager(scenario, report, key)
        for export in EXPORTS.values():
            if export.key != "csv" and _TAB_OF.get(export.key, _PROGRAMS) == title:
                with st.container(gap=None), shell.guard():
                    _button(export, report, export.label, key, "tertiary")
                    st.caption(shell.plain(export.obstacle(report) or export.help))


def _for_drivers(scenario: Scenario, report: PlanReport, key: str) -> PlanReport:
    names, preferences = detail_names(report.instance), scenario.owner.preferences
    if not names:
        return report
    shown = _shown_details(scenario, report.instance)

    def save(chosen: list[str]) -> None:
        hidden = {*_hidden_details(scenario), *names}.difference(chosen)
        preferences.put(_HIDDEN_DETAILS, sorted(hidden))

    st.multiselect(
        "Details that drivers see",
        names,
        placeholder="Only the address",
        **showing(f"{key}_details", shown, save),
    )
    return replace(report, shown_details=shown)


def _shown_details(scenario: Scenario, instance: Instance) -> list[str]:
    hidden = _hidden_details(scenario)
    return [name for name in detail_names(instance) if name not in hidden]


def _hidden_details(scenario: Scenario) -> list[str]:
    saved = scenario.owner.preferences.get(_HIDDEN_DETAILS)
    return list(map(str, saved)) if isinstance(saved, list) else []


def _for_manager(scenario: Scenario, report: PlanReport, key: str) -> PlanReport:
    instance, preferences = report.instance, scenario.owner.preferences
    days = preferences.get(_DAYS)
    days = days if days in range(1, 367) else WORKING_DAYS
    st.number_input(
        "Such days in a year",
        1,
        366,
        **showing(f"{key}_days", days, lambda number: preferences.put(_DAYS, number)),
    )
    today, preference = saved_today(scenario), choice.Preference.saved(scenario.values)
    if today is None and st.button("Add today's routes, to show the saving", key=f"{key}_today"):
        st.session_state[VIEW] = TODAY
        shell.go("Compare")
    rule = choice.rule_in_force(instance, scenario.fronts, preference) if scenario.fronts else ""
    recommended = rule == "recommended" and not scenario.picked_by_hand
    return replace(
        report,
        baseline=today.evaluation(scenario) if today else None,
        days_per_year=days,
        choice=recommendation_text(instance, preference.late_price) if recommended else "",
    )


def _button(
    export: Export,
    report: PlanReport,
    label: str,
    key: str,
    kind: Literal["primary", "secondary", "tertiary"],
) -> None:
    # Not a callable: Streamlit can discard its file before the browser has fetched it.
    possible = export.obstacle(report) is None
    st.download_button(
        label,
        export.content(report) if possible else b"",
        file_name=export.file_name(report),
        mime=export.mime,
        key=f"{key}_{export.key}",
        on_click="ignore",
        type=kind,
        icon=":material/download:",
        disabled=not possible,
    )
