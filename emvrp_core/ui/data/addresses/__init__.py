"""Looking up the addresses of an upload, and settling the doubtful ones."""

from emvrp_core.ui.data.addresses.panel import show_addresses
from emvrp_core.ui.data.addresses.search import (
    address_lookup,
    needs_map,
    on_looked_up_roads,
    use_map_file,
)

__all__ = ["address_lookup", "needs_map", "on_looked_up_roads", "show_addresses", "use_map_file"]
