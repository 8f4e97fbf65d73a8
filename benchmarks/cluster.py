"""What more workers give one search: python -m benchmarks.cluster [SIZE [SECONDS]]

A scheduler and its workers, with one thread each, run on loopback.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from distributed import LocalCluster

from benchmarks.reference import instance_path, read_json, referee, score
from emvrp_core.solvers.settings import available_cores

SEEDS = (1, 2, 3)


def ratio(size: str, seconds: str, seed: int, *where: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "front.json"
        command = [sys.executable, "-m", "emvrp_core", "solve", str(instance_path(size)), *where]
        command += [f"--time-limit={seconds}", f"--seed={seed}", f"--output={output}"]
        subprocess.run(command, check=True, capture_output=True)
        points = referee()["checked_points"](read_json(instance_path(size)), read_json(output))
    return score(points, size)["hypervolume_ratio"]


def main(size: str = "400-8-30", seconds: str = "10") -> None:
    def row(title: str, *where: str) -> None:
        middle = median(ratio(size, seconds, seed, *where) for seed in SEEDS)
        print(f"| {title} | {middle:.4f} |", flush=True)

    print(f"| paper-{size}, {seconds} s | Hypervolume ratio |\n|---|---:|")
    row(f"No cluster, {available_cores()} threads")
    for count in sorted({1, available_cores()}):
        with LocalCluster(
            n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster:
            row(f"Workers: {count}", f"--scheduler={cluster.scheduler_address}")


if __name__ == "__main__":
    main(*sys.argv[1:])
