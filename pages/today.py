"""The plan that is being driven, and what happens to it during the day."""

from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.today.page import show_today_page

with shell.page("Today"):
    show_today_page(session.current())
