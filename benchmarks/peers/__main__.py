"""Prints the table, and draws the fronts into docs/images/peers.png."""

import sys
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.peers.contest import PEERS, Entry, enter
from benchmarks.reference import instance_path, referee, reference_points, score
from emvrp_core import read

SECONDS = {"100-6-14": 10, "400-8-30": 30}
MARKERS = {"search": ".", "OR-Tools": "s", "PyVRP": "^", "H1": "x", "H2": "+"}
PLOT = Path(__file__).resolve().parents[2] / "docs" / "images" / "peers.png"


def row(size: str, method: str, entry: Entry) -> str:
    cells = ["0", "", "", ""]
    if entry.points:
        front = referee()["non_dominated"](entry.points)
        scores = score(front, size)
        cells = [str(len(front)), f"{scores['hypervolume_ratio']:.3f}"]
        cells += [f"{scores['least_energy_ratio']:.3f}", f"{front[-1][1]:,.0f}"]
    ends = ["", ""]
    if entry.ends:
        energy, lateness = map(min, zip(*entry.ends, strict=True))
        ends = [f"{energy / min(reference_points(size))[0]:.3f}", f"{lateness:,.0f}"]
    return "| " + " | ".join([f"paper-{size}", method, *cells, *ends]) + " |"


def draw(axes: Axes, size: str, entries: dict[str, Entry]) -> None:
    for method, entry in entries.items():
        if front := referee()["non_dominated"](entry.points + entry.ends):
            name = f"{method} (sweep and ends)" if method in PEERS else method
            axes.plot(*zip(*front, strict=True), MARKERS[method], markersize=5, label=name)
    axes.set(title=f"paper-{size}, {SECONDS[size]} s", xlabel="Energy", ylabel="Lateness")
    axes.grid(alpha=0.3)


def main(sizes: list[str]) -> None:
    print(
        "| Instance | Method | Plans | Hypervolume ratio | Least energy / reference "
        "| Least lateness | Least energy / reference, whole time | Least lateness, whole time |"
    )
    print("|---|---|" + "---:|" * 6)
    figure = Figure(figsize=(5.5 * len(sizes), 4.2), layout="constrained")
    for position, size in enumerate(sizes, 1):
        instance, entries = read(instance_path(size)), {}
        for method in MARKERS:
            entries[method] = enter(method, instance, SECONDS[size])
            print(row(size, method, entries[method]), flush=True)
        draw(figure.add_subplot(1, len(sizes), position), size, entries)
    legend = figure.axes[0].get_legend_handles_labels()
    figure.legend(*legend, loc="outside lower center", ncols=len(MARKERS))
    figure.savefig(PLOT, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1:] or list(SECONDS))
