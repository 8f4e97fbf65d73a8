"""The dashboard's first screen."""

from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.plan.header import show_header
from emvrp_core.ui.plan.page import show_plan_page

with shell.page("Plan"):
    scenario = session.scenario()
    show_header(scenario)
    show_plan_page(scenario)
