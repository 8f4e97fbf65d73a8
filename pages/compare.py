"""Two plans side by side, or today's routes beside the plans found."""

from emvrp_core.ui.compare.views import show_comparison
from emvrp_core.ui.frame import shell

with shell.page("Compare"):
    show_comparison()
