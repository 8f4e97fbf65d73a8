"""The dashboard's first screen."""

from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.plan.page import show_plan_page

with shell.page("Plan"):
    show_plan_page(session.scenario())
