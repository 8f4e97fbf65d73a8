"""The quality of the fronts of `search`: python -m benchmarks.search [--seeds N] [WORD ...]

Runs on every core, and lets the referee check and score each front. Words choose rows by name.
A generated day's reference is the best of a longer run and of the runs measured.
"""

import argparse
import json
from statistics import median
from typing import NamedTuple

from benchmarks.reference import Point, instance_path, referee, reference_points
from emvrp_core import Instance, read, solve
from emvrp_core.formats.front_json import front_to_json
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.synthetic import with_hidden_plan

REFERENCE_SECONDS = 30


class Row(NamedTuple):
    """`target` is the least hypervolume ratio. Without a blueprint, it is the paper's recipe."""

    name: str
    seconds: float
    target: float
    blueprint: Blueprint | None = None


def _unusual(stops: int, seconds: float, target: float) -> list[Row]:
    return [
        Row(f"{name}-{stops}", seconds, target, blueprint)
        for name, blueprint in (
            ("long-routes", Blueprint(stops=stops, vehicles=2)),
            ("heavy-vehicles", Blueprint(stops=stops, curb_share=5)),
            ("full-fleet", Blueprint(stops=stops, fill=0.97, window=30)),
        )
    ]


ROWS = [
    Row("100-6-14", 1, 0.997),
    *_unusual(100, 1, 0.98),
    *(Row(size, 10, 0.995) for size in ("100-6-14", "200-5-20", "400-8-30")),
    *_unusual(200, 10, 0.995),
    Row("800-10-50", 10, 0.985),
    Row("800-10-50", 60, 0.997),
]


def checked_front(instance: Instance, seconds: float, seed: int) -> list[Point]:
    front = solve(instance, "search", time_limit=seconds, seed=seed)
    documents = map(json.loads, (instance_to_json(instance), front_to_json(front)))
    return referee()["checked_points"](*documents)


def measure(row: Row, seeds: int) -> list[dict[str, float]]:
    instance = (
        with_hidden_plan(row.blueprint)[0] if row.blueprint else read(instance_path(row.name))
    )
    fronts = [checked_front(instance, row.seconds, seed) for seed in range(1, seeds + 1)]
    if row.blueprint:
        longer = checked_front(instance, min(REFERENCE_SECONDS, 10 * row.seconds), 0)
        reference = referee()["non_dominated"]([p for front in (longer, *fronts) for p in front])
    else:
        reference = reference_points(row.name)
    span = max(reference[0][1] - reference[-1][1], 1e-9)
    scores = [referee()["score"](front, reference) for front in fronts]
    return [score | {"late": score["least_lateness_excess"] / span} for score in scores]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    print(
        "| Day | s | Plans | Hypervolume ratio | Target | Least energy / reference "
        "| Least lateness over the reference's, median | Worst seed |"
    )
    print("|---|" + "---:|" * 7)
    for row in ROWS:
        if not args.words or any(word in f"{row.name}@{row.seconds:g}s" for word in args.words):
            runs = measure(row, args.seeds)
            middle = {name: median(run[name] for run in runs) for name in runs[0]}
            print(
                f"| {'' if row.blueprint else 'paper-'}{row.name} | {row.seconds:g} "
                f"| {middle['plans']:g} | {middle['hypervolume_ratio']:.4f} | {row.target:g} "
                f"| {middle['least_energy_ratio']:.4f} | {middle['late']:.2%} "
                f"| {max(run['late'] for run in runs):.2%} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
