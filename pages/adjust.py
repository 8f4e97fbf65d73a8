"""Change the chosen plan by hand."""

from emvrp_core.ui.adjust.page import show_adjust_page
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.comparing import scenario_heading

with shell.page("Adjust"):
    purpose = "Move stops by hand, lock what must stay, and let the rest be planned around it."
    show_adjust_page(scenario_heading("Adjust", purpose))
