"""Compare methods and parameter values over many instances and seeds."""

from emvrp_core.ui.experiments.control import current_batch, show_set_up, show_state
from emvrp_core.ui.experiments.findings import show_findings
from emvrp_core.ui.frame import shell

with shell.page("Experiments"):
    shell.heading(
        "Experiments",
        "Compare methods and their parameters over many instances and seeds, as the paper does. "
        "You do not need this page to plan routes.",
    )
    batch = current_batch()
    show_set_up(batch)
    show_state(batch)
    show_findings(batch)
