"""How plans are to be found: the method, its limits and its own parameters."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from emvrp_core.model.front import Front
from emvrp_core.solvers.options import parameters_of
from emvrp_core.solvers.parameter import Parameter
from emvrp_core.solvers.settings import Settings
from emvrp_core.ui.frame.remembered import remembered
from emvrp_core.workspace.planning.saved_routes import saved_locks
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
            locks=saved_locks(scenario),
            options=_options(scenario, method),
        )
        for method in scenario.get("method", "auto").split("+")
    ]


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
    methods = [method for method in choice.split("+") if parameters_of(method)]
    if not methods:
        return
    for method in methods:
        with st.container(horizontal=True, gap="xsmall"):
            for parameter in parameters_of(method):
                _parameter_input(method, parameter)
    reset = "Reset to the defaults" if choice == "milp" else "Reset to the paper's values"
    st.button(reset, on_click=_reset, args=(scenario, methods))


def _parameter_input(method: str, parameter: Parameter) -> None:
    number: Callable[[float], Any] = int if parameter.whole else float
    default = None if parameter.default is None else number(parameter.default)
    # Only a box that starts from None can be emptied again.
    shown_at_first: Any = None if default is None else "min"
    st.number_input(
        f"{METHOD_NAMES[method]}: {parameter.label}",
        number(parameter.least),
        number(parameter.most),
        value=shown_at_first,
        step=number(0.05 if parameter.most <= 1 else 1),
        format="%d" if parameter.whole else "%g",
        placeholder="Automatic",
        help=parameter.help,
        width=204,
        **remembered(_name(method, parameter), default),
    )


def _options(scenario: Scenario, method: str) -> dict[str, float]:
    saved = {p.name: scenario.get(_name(method, p)) for p in parameters_of(method)}
    return {name: value for name, value in saved.items() if value is not None}


def _reset(scenario: Scenario, methods: list[str]) -> None:
    for method in methods:
        for parameter in parameters_of(method):
            scenario.put(_name(method, parameter), None)


def _name(method: str, parameter: Parameter) -> str:
    return f"{method}_{parameter.name}"
