"""An experiment's table, downloads and charts."""

from collections.abc import Sequence
from functools import partial
from itertools import product

import pandas as pd
import streamlit as st

from emvrp_core.analysis.experiments.results import CaseResults
from emvrp_core.analysis.experiments.tables import (
    ABOUT,
    DECIMALS,
    FIGURES,
    SummaryTable,
    remarks,
    runs_csv,
    summary_table,
)
from emvrp_core.figures.experiment_charts import (
    CONVERGENCE_MEASURES,
    charts_page,
    convergence_chart,
    fronts_chart,
    telling_measure,
)
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.charts import show_chart
from emvrp_core.workspace.batches import Batch

_REMARKS_SHOWN = 10
_LEGEND = (
    "**Q** counts a front's plans. **H** is the share of the reference front's hypervolume that "
    "it reaches, and **H wide** also counts the two ends; higher is better. **D** is the factor "
    "by which its costs exceed the reference's; lower is better. H and D are 1 for a match. "
    "The reference is the proven front, or else the union of the runs. Figures are means over "
    "the seeds, Seconds are processor time, and a dash is undefined."
)


def show_findings(batch: Batch) -> None:
    results = batch.results()
    notes = list(remarks(results))
    if shown := [result for result in results if any(result.runs.values())]:
        _summary(results)
    if notes:
        more = len(notes) - _REMARKS_SHOWN
        lines = notes[:_REMARKS_SHOWN] + [f"... and {more:,} more."] * (more > 0)
        st.warning("\n\n".join(map(shell.plain, lines)))
    if shown:
        _charts(shown)


def _summary(results: Sequence[CaseResults]) -> None:
    table = summary_table(results)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Results", anchor=False)
        for label, name, content in (
            ("Download table (CSV)", "table.csv", table.csv),
            ("Every run (CSV)", "runs.csv", partial(runs_csv, results)),
            ("All charts (HTML)", "charts.html", partial(charts_page, results)),
        ):
            icon = ":material/download:"
            st.download_button(label, content, f"experiment-{name}", icon=icon, on_click="ignore")
    _table(table)
    st.caption(_LEGEND)


def _table(table: SummaryTable) -> None:
    columns = [*product([""], ABOUT), *product(table.contenders, FIGURES)]
    rows = [
        [*text[: len(ABOUT)], *row[len(ABOUT) :]]
        for text, row in zip(table.texts(), table.rows, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=pd.MultiIndex.from_tuples(columns))
    frame = frame.astype(dict.fromkeys(columns[len(ABOUT) :], float))
    # Streamlit counts the hidden index as column 0.
    config: dict = {
        position: st.column_config.NumberColumn(format=f"%.{DECIMALS[figure]}f")
        for position, (_, figure) in enumerate(columns, 1)
        if figure in DECIMALS
    }
    st.dataframe(frame, hide_index=True, column_config=config, placeholder="–")


@st.fragment
@shell.guard()
def _charts(results: Sequence[CaseResults]) -> None:
    by_name = {result.case.name: result for result in results}
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Fronts", anchor=False)
        with st.container(horizontal=True):
            chosen = by_name[st.selectbox("Instance", list(by_name))]
            seeds = sorted({run.seed for runs in chosen.runs.values() for run in runs} - {0})
            seed = st.selectbox(
                "Seed", [0, *seeds], format_func=lambda seed: str(seed or "Best of all seeds")
            )
        show_chart(fronts_chart(chosen, seed or None), key="experiment_fronts")
    with right:
        st.subheader("Convergence", anchor=False)
        suggested = CONVERGENCE_MEASURES.index(telling_measure(chosen))
        measure = st.selectbox("Mean over the seeds of", CONVERGENCE_MEASURES, suggested)
        show_chart(convergence_chart(chosen, measure), key="experiment_convergence")
