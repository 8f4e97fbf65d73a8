"""Starting, following, stopping and resuming the workspace's batch."""

import streamlit as st

from emvrp_core.analysis.experiments.design import Experiment
from emvrp_core.model.errors import InputError
from emvrp_core.ui.experiments.set_up import experiment_form
from emvrp_core.ui.frame import session, shell
from emvrp_core.workspace.batches import Batch, batch_of


def current_batch() -> Batch:
    # Held by the session, so that its runs are not read again for every click.
    batch = st.session_state["experiments.batch"] = batch_of(session.current())
    return batch


def show_set_up(batch: Batch) -> None:
    with st.container(border=True):
        experiment = experiment_form()
        with st.container(horizontal=True, vertical_alignment="center"):
            clicked = st.button("Run experiment", type="primary", disabled=batch.running)
            st.caption(
                "To compare values of a parameter, list them with commas, such as 100, 500. "
                "Runs that were made before are reused."
            )
        if clicked:
            with shell.guard():
                _start(batch, experiment())


def show_state(batch: Batch) -> None:
    if batch.running:
        _follow(batch)
        return
    if batch.error:
        shell.show_problems(InputError(batch.error))
    if batch.experiment and batch.done < (total := len(batch.experiment.tasks)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(f"This experiment is unfinished: {batch.done:,} of {total:,} runs are saved.")
            resume = st.button("Resume", icon=":material/play_arrow:")
        if resume:
            with shell.guard():
                _start(batch, batch.experiment)


def _start(batch: Batch, experiment: Experiment) -> None:
    batch.start(experiment, shared=session.served_to_others())
    st.rerun()


@st.fragment(run_every=0.5)
def _follow(batch: Batch) -> None:
    if not batch.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(batch.progress.fraction, batch.progress.message)
        st.button("Stop", icon=":material/stop:", on_click=batch.stop)
    st.caption("Each finished run is saved. You can leave this page and come back.")
