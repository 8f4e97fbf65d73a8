"""Choosing an experiment's instances, methods, parameter values and seeds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from emvrp_core.analysis.experiments import paper
from emvrp_core.analysis.experiments.design import (
    Case,
    Experiment,
    cases_of,
    contenders_of,
    method_name,
    parse_values,
)
from emvrp_core.formats.reading import InputFile, read_files
from emvrp_core.formats.samples import load_sample, sample_names
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.options import parameters_of
from emvrp_core.solvers.paper_version import paper_version
from emvrp_core.solvers.parameter import Parameter
from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.remembered import remembered, showing
from emvrp_core.ui.widgets.method import PAPER_METHODS, tuned_options

_OWN, _PAPER = "My scenarios and the samples", "The paper's 100 sets"
_METHODS = ("h1", "h2", "search", "exact", "milp")
_REFERENCES = ("All runs", "Runs with the same seed")
_LONGEST_RUN = 3600


def experiment_form() -> Callable[[], Experiment]:
    """Draws the form. What it returns makes the experiment, or says what is wrong with it."""
    instances, methods, budget = st.columns([5, 4, 4], gap="large")
    with instances:
        source = st.radio(
            "Instances", (_OWN, _PAPER), horizontal=True, **remembered("experiment_source", _OWN)
        )
        cases = _paper_cases() if source == _PAPER else _own_cases()
    with methods:
        chosen = st.multiselect(
            "Methods",
            _METHODS,
            format_func=method_name,
            help="H1 and H2 are the paper's genetic algorithms. Search is what Find plans uses. "
            "Exact and MILP prove small instances, and run once whatever the seeds.",
            **remembered("experiment_methods", list(paper.METHODS)),
        )
        reference = st.selectbox(
            "Measure against the best of",
            _REFERENCES,
            help="A proven front is used where there is one, as on instances of up to 12 stops.",
            **remembered(f"experiment_reference_{source == _PAPER}", _REFERENCES[source == _PAPER]),
        )
    with budget:
        seeds, time_limit, iterations = _budget(source == _PAPER, "search" in chosen)
    typed = {method: _parameter_row(method) for method in chosen}

    def experiment() -> Experiment:
        grid = {
            method: {
                parameter.name: parse_values(f"{method_name(method)}, {parameter.label}", text)
                for parameter, text in texts.items()
                if text.strip()
            }
            for method, texts in typed.items()
        }
        contenders = contenders_of(grid, iterations, time_limit)
        plain = set(chosen) & set(PAPER_METHODS)
        days = tuple(map(_as_the_paper_has_it, cases())) if plain else cases()
        return Experiment(days, contenders, seeds, reference == _REFERENCES[1])

    return experiment


def _as_the_paper_has_it(case: Case) -> Case:
    plain = paper_version(case.instance)
    if plain is case.instance:
        return case
    return replace(case, name=f"{case.name}, without its rules", instance=plain)


def _own_cases() -> Callable[[], tuple[Case, ...]]:
    work, scenario = session.current(), session.scenario()
    names = {other.id: other.name for other in work.scenarios}
    names |= {name: f"Sample {name}" for name in sample_names()}
    saved = [key for key in scenario.get("experiment_cases", [scenario.id]) if key in names]
    chosen = st.multiselect(
        "Run on",
        list(names),
        format_func=names.__getitem__,
        help="For your own stops, load them on the Data page first. With H1 or H2, every method "
        "plans a day without the rules that those two lack.",
        **showing("experiment_cases", saved, partial(scenario.put, "experiment_cases")),
    )

    def instance(key: str) -> Instance:
        return own.instance if (own := work.scenario(key)) else load_sample(key)

    return lambda: cases_of([(names[key], instance(key)) for key in chosen])


def _paper_cases() -> Callable[[], tuple[Case, ...]]:
    uploads = st.file_uploader(
        "Solomon's R101 and Homberger's R1_8_1",
        accept_multiple_files=True,
        help="The sets are cut from these two public files: 1-79 from R101, 80-100 from R1_8_1.",
    )
    sets = st.text_input(
        "Sets",
        help="1-45 have 5 to 11 stops, 46-79 have 20 to 100, and 80-100 have 200 to 800.",
        **remembered("experiment_sets", "1-100"),
    )

    def cases() -> tuple[Case, ...]:
        if not uploads:
            raise InputError("The paper's sets are cut from R101 and R1_8_1. Upload these files.")
        files = [InputFile(upload.name, upload.getvalue()) for upload in uploads]
        sources = [read_files([file]).instance for file in files]
        return paper.paper_cases(sources, paper.parse_sets(sets))

    return cases


def _budget(preset: bool, searching: bool) -> tuple[int, float | None, int | None]:
    seeds = st.number_input(
        "Seeds",
        1,
        1000,
        help="Each method runs this many times on each instance; the table shows the means.",
        **remembered(f"experiment_seeds_{preset}", paper.SEEDS if preset else 5),
    )
    with st.container(horizontal=True):
        time_limit = st.number_input(
            "Seconds a run, at most",
            1,
            _LONGEST_RUN,
            value=None,
            placeholder="Automatic",
            help="Runs that a time limit cuts short do not repeat exactly.",
            **remembered("experiment_time_limit"),
        )
        iterations = searching and st.number_input(
            "Iterations of Search",
            1,
            10**9,
            value=None,
            placeholder="Automatic",
            help="With iterations in place of seconds, a seed repeats its run exactly.",
            **remembered("experiment_iterations"),
        )
    return seeds, time_limit, iterations or None


def _parameter_row(method: str) -> dict[Parameter, str]:
    """What is typed for each parameter; an empty field stands for its value on the Plan page."""
    if not (parameters := parameters_of(method)):
        return {}
    typed, tuned = {}, tuned_options(session.scenario(), method)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for parameter in parameters:
            value = tuned.get(parameter.name, parameter.default)
            default = "" if value is None else f"{value:.12g}"
            text = st.text_input(
                f"{method_name(method)}: {parameter.label.removesuffix(' probability')}",
                placeholder=default or "Automatic",
                help=f"{parameter.help} To compare several values, put commas between them.",
                width=205,
                **remembered(f"experiment_{method}_{parameter.name}", default),
            )
            typed[parameter] = text.strip() or default
    return typed
