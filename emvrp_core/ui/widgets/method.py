"""How plans are to be found: the method, its limits and its own parameters."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from emvrp_core.model.front import Front
from emvrp_core.model.units import count_text
from emvrp_core.solvers.abilities import unhonoured
from emvrp_core.solvers.options import parameters_of
from emvrp_core.solvers.parameter import Parameter
from emvrp_core.solvers.settings import Settings
from emvrp_core.ui.frame.messages import plain
from emvrp_core.ui.frame.remembered import remembered, showing
from emvrp_core.workspace.planning.wishes import run_conditions
from emvrp_core.workspace.scenario import Scenario

METHOD_NAMES = {
    "auto": "Automatic",
    "search": "Search",
    "exact": "Exact",
    "milp": "MILP",
    "h1": "H1",
    "h2": "H2",
    "h1+h2": "H1 and H2 side by side",
}
PAPER_METHODS = ("h1", "h2")
_PAPERS = "It is there for comparison: Search finds far better plans."
_ABOUT = {
    "auto": "Proves the best plans where there are few stops, and searches otherwise.",
    "search": "Good plans within seconds, at any size. More time gives better ones.",
    "exact": "Finds every best plan, with proof. For few stops only.",
    "milp": "The paper's exact model, solved by HiGHS. Slow beyond ten stops.",
    "h1": f"The paper's first genetic algorithm. {_PAPERS}",
    "h2": f"The paper's second genetic algorithm. {_PAPERS}",
    "h1+h2": "Both of the paper's genetic algorithms, in one chart.",
}
_LONGEST_RUN = 24 * 3600
_BOX_WIDTH = 92


def chosen_settings(scenario: Scenario) -> list[Settings]:
    """One for each method to run. After an edit, a search starts from the earlier plans."""
    return [
        Settings(
            method,
            time_limit=scenario.get("time_limit"),
            seed=scenario.get("seed", 0),
            start=scenario.warm_start
            if method in ("auto", "search") and not scenario.fronts
            else None,
            options=tuned_options(scenario, method),
            **run_conditions(scenario),
        )
        for method in scenario.get("method", "auto").split("+")
    ]


def front_names(scenario: Scenario) -> list[str]:
    """For each of its fronts. Those of one method are told apart by their limit, or numbered."""
    names: list[str] = []
    for run, front in zip(scenario.shown_runs, scenario.fronts, strict=True):
        limit = run.parameters.get("max_vehicles")
        name = METHOD_NAMES.get(front.method, front.method)
        name = name if limit is None else f"Aiming at {count_text(int(limit), 'vehicle')}"
        numbered = (f"{name} ({number})" for number in itertools.count(2))
        names.append(next(free for free in itertools.chain([name], numbered) if free not in names))
    return names


def run_text(front: Front) -> str:
    """H1 (population 40, generations 20, ...), seed 3, 1.2 s."""
    values = [
        f"{parameter.label.removesuffix(' probability').lower()} {value:g}"
        for parameter in parameters_of(front.method)
        if (value := front.settings.get(parameter.name, parameter.default)) is not None
    ]
    name = METHOD_NAMES.get(front.method, front.method)
    parts = [f"{name} ({', '.join(values)})" if values else name]
    parts += [f"seed {front.seed}"] if front.seed else []
    return ", ".join([*parts, f"{front.seconds:,.1f} s"])


def method_form(scenario: Scenario) -> None:
    with st.container(horizontal=True):
        choice = st.selectbox(
            "Method",
            list(METHOD_NAMES),
            format_func=METHOD_NAMES.__getitem__,
            width=230,
            **remembered("method", "auto"),
        )
        st.number_input(
            "Time limit (seconds)",
            1,
            _LONGEST_RUN,
            value=None,
            placeholder="Automatic",
            help="Left empty, the method chooses. You can stop a run at any time.",
            **remembered("time_limit"),
        )
        st.number_input(
            "Seed",
            0,
            2**31 - 1,
            help="Another seed makes other random choices, and may find other plans.",
            **remembered("seed", 0),
        )
    st.caption(_ABOUT[choice])
    first = choice.partition("+")[0]
    if lacking := unhonoured(first, scenario.instance, Settings(first, **run_conditions(scenario))):
        st.warning(plain(f"It cannot plan with {', '.join(lacking)}. Automatic can."))
    if methods := [method for method in choice.split("+") if parameters_of(method)]:
        parameter_table(scenario, methods, place="settings")


def parameter_table(scenario: Scenario, methods: Sequence[str], place: str = "paper") -> None:
    """A row for each parameter, and a column for each method. They share their parameters' names.

    `place` keeps the widgets of two such tables apart.
    """
    papers = methods[0] in PAPER_METHODS
    with st.container(gap="xxsmall", key=f"parameters_{place}"):
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            st.markdown("**The paper's Table 1**" if papers else "**Parameters**", width="stretch")
            for method in methods:
                st.markdown(f"**{METHOD_NAMES[method]}**", width=_BOX_WIDTH)
        for row in zip(*map(parameters_of, methods), strict=True):
            helps = {each.help: method for method, each in zip(methods, row, strict=True)}
            named = (f"{METHOD_NAMES[method]}: {text}" for text, method in helps.items())
            with st.container(
                horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"
            ):
                about = "\n\n".join(named if len(helps) > 1 else helps)
                st.markdown(row[0].label, help=about, width="stretch")
                for method, parameter in zip(methods, row, strict=True):
                    _parameter_input(scenario, method, parameter, place)
    reset = "Reset to the paper's values" if papers else "Reset to the defaults"
    st.button(
        reset, type="tertiary", key=f"reset_{place}", on_click=_reset, args=(scenario, methods)
    )


def tuned_options(scenario: Scenario, method: str) -> dict[str, float]:
    saved = {p.name: scenario.get(_name(method, p)) for p in parameters_of(method)}
    return {name: value for name, value in saved.items() if value is not None}


def _parameter_input(scenario: Scenario, method: str, parameter: Parameter, place: str) -> None:
    number: Callable[[float], Any] = int if parameter.whole else float
    name = _name(method, parameter)
    value = scenario.get(name, parameter.default)
    # Only a box that starts from None can be emptied again.
    shown_at_first: Any = None if parameter.default is None else "min"
    st.number_input(
        f"{METHOD_NAMES[method]}: {parameter.label}",
        number(parameter.least),
        number(parameter.most),
        value=shown_at_first,
        step=number(0.05 if parameter.most <= 1 else 1),
        format="%d" if parameter.whole else "%g",
        placeholder="Automatic",
        label_visibility="collapsed",
        width=_BOX_WIDTH,
        **showing(
            f"{place}_{name}", None if value is None else number(value), partial(scenario.put, name)
        ),
    )


def _reset(scenario: Scenario, methods: Sequence[str]) -> None:
    for method in methods:
        for parameter in parameters_of(method):
            scenario.put(_name(method, parameter), None)


def _name(method: str, parameter: Parameter) -> str:
    return f"{method}_{parameter.name}"
