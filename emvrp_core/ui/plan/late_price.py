"""The price of lateness behind the recommended plan."""

import streamlit as st

from emvrp_core.analysis.choose import (
    default_late_price,
    late_price_text,
    priced_in_money,
    recommendation_text,
)
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.workspace import choice
from emvrp_core.workspace.scenario import Scenario

_HIGHEST_PRICE = 1e9


def late_price_menu(scenario: Scenario) -> None:
    instance, price = scenario.instance, choice.Preference.saved(scenario.values).late_price

    def save(new: float) -> None:
        scenario.put(choice.LATE_PRICE, new)
        scenario.put(choice.RULE, "recommended")
        scenario.choose_by_rule()

    text = late_price_text(instance, price)
    title, icon = shell.plain(text[0].upper() + text[1:]), ":material/edit:"
    menu = st.popover(title, icon=icon, type="tertiary", key="late_price_menu", on_change="rerun")
    with menu, st.container(width=300):
        if not menu.open:
            return
        in_money = priced_in_money(instance)
        shown = float(default_late_price(instance) if price is None else min(price, _HIGHEST_PRICE))
        st.number_input(
            f"A late minute costs us ({shell.plain(instance.currency)})"
            if in_money
            else "Lateness counts this many times as much as driving",
            0.0,
            _HIGHEST_PRICE,
            step=0.1 if in_money else 1.0,
            format="%.2f" if in_money else "%g",
            **showing("late_price", shown, save),
        )
        st.caption(shell.plain(recommendation_text(instance, price)))
