"""The quality of the fronts of `search`: python -m benchmarks.search [--seeds N] [WORD ...]

Runs on every core, and lets the referee check and score each front. Words choose days by name.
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
from emvrp_core.generate.synthetic import generate

REFERENCE_FACTOR = 4  # times a day's longest limit


class Day(NamedTuple):
    """`targets` has the least hypervolume ratio by seconds. The paper's days have no blueprint."""

    name: str
    targets: dict[float, float]
    blueprint: Blueprint | None = None


def _unusual(stops: int, targets: dict[float, float]) -> list[Day]:
    return [
        Day(f"{name}-{stops}", targets, blueprint)
        for name, blueprint in (
            ("long-routes", Blueprint(stops=stops, vehicles=max(2, stops // 100))),
            ("heavy-vehicles", Blueprint(stops=stops, curb_share=5)),
            ("full-fleet", Blueprint(stops=stops, fill=0.97, window=30)),
        )
    ]


DAYS = [
    Day("100-6-14", {1: 0.997, 10: 0.995}),
    Day("200-5-20", {10: 0.995}),
    Day("400-8-30", {10: 0.995}),
    Day("800-10-50", {10: 0.985, 60: 0.997}),
    Day("usual-1000", {10: 0.985, 60: 0.997}, Blueprint(stops=1000, depots=10)),
    *_unusual(100, {1: 0.98, 10: 0.995}),
    *_unusual(400, {10: 0.995}),
]


def checked_front(instance: Instance, seconds: float, seed: int) -> list[Point]:
    front = solve(instance, "search", time_limit=seconds, seed=seed)
    documents = map(json.loads, (instance_to_json(instance), front_to_json(front)))
    return referee()["checked_points"](*documents)


def measure(day: Day, seeds: int) -> dict[float, list[dict[str, float]]]:
    instance = generate(day.blueprint) if day.blueprint else read(instance_path(day.name))
    fronts = {
        seconds: [checked_front(instance, seconds, seed) for seed in range(1, seeds + 1)]
        for seconds in day.targets
    }
    if day.blueprint:
        longer = checked_front(instance, REFERENCE_FACTOR * max(day.targets), 0)
        found = [point for own in fronts.values() for front in own for point in front]
        reference = referee()["non_dominated"](longer + found)
    else:
        reference = reference_points(day.name)
    return {seconds: [_score(f, reference) for f in own] for seconds, own in fronts.items()}


def _score(front: list[Point], reference: list[Point]) -> dict[str, float]:
    score, span = referee()["score"](front, reference), reference[0][1] - reference[-1][1]
    return score | {"late": score["least_lateness_excess"] / max(span, 1e-9)}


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
    for day in DAYS:
        if args.words and not any(word in day.name for word in args.words):
            continue
        for seconds, runs in measure(day, args.seeds).items():
            middle = {name: median(run[name] for run in runs) for name in runs[0]}
            print(
                f"| {'' if day.blueprint else 'paper-'}{day.name} | {seconds:g} "
                f"| {middle['plans']:g} | {middle['hypervolume_ratio']:.4f} "
                f"| {day.targets[seconds]:g} | {middle['least_energy_ratio']:.4f} "
                f"| {middle['late']:z.2%} | {max(run['late'] for run in runs):z.2%} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
