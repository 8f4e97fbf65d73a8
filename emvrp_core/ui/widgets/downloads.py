"""A plan's files. The rarer formats are made only while their menu is open."""

from collections.abc import Sequence
from typing import Literal

import streamlit as st

from emvrp_core.formats.export.registry import EXPORTS, Export
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan
from emvrp_core.travel.shapes import leg_shapes
from emvrp_core.ui.frame import shell


def show_downloads(
    instance: Instance,
    plan: Plan,
    *,
    key: str,
    front: Front | None = None,
    unserved: Sequence[Unserved] = (),
) -> None:
    report = PlanReport(instance, plan, front, tuple(unserved), leg_shapes(instance, plan))
    with st.container(horizontal=True, width="content", gap="xsmall"):
        _button(EXPORTS["csv"], report, "Download routes (CSV)", key, "primary")
        more = st.popover("More formats", key=f"{key}_more", on_change="rerun")
        with more, st.container(gap="xsmall", width=400):
            if more.open:
                _other_formats(report, key)


def _other_formats(report: PlanReport, key: str) -> None:
    for export in EXPORTS.values():
        if export.key != "csv":
            with st.container(gap=None), shell.guard():
                _button(export, report, export.label, key, "tertiary")
                st.caption(shell.plain(export.obstacle(report) or export.help))


def _button(
    export: Export, report: PlanReport, label: str, key: str, kind: Literal["primary", "tertiary"]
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
