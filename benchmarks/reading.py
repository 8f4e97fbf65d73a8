"""CPU seconds to read 10,000 stops from a CSV file and from a workbook.

    python benchmarks/reading.py

It uses only plain columns, so it also runs on an earlier release.
"""

import csv
import random
import tempfile
import time
from pathlib import Path

import xlsxwriter

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import read_input

STOPS, REPEATS = 10_000, 5
HEADER = ["id", "name", "lat", "lon", "weight (kg)", "from", "to", "service", "address", "phone"]


def rows() -> list[list[object]]:
    rng = random.Random(0)
    return [
        [
            *(f"S{n}", f"Shop {n}", round(52 + rng.random(), 5), round(rng.random(), 5)),
            *(rng.randrange(1, 900), f"{rng.randrange(6, 11)}:30", f"{rng.randrange(12, 18)}:00"),
            *(rng.choice([5, 10, 15]), f"{n} High Street", f"01632 96{n:04}"),
        ]
        for n in range(STOPS)
    ]


def write_inputs(folder: Path) -> ReadOptions:
    (folder / "depots.csv").write_text("id,lat,lon\nD,52.5,0.5\n")
    (folder / "vehicles.csv").write_text("id,count,capacity\nVan,300,20000\n")
    with (folder / "stops.csv").open("w", newline="") as file:
        csv.writer(file).writerows([HEADER, *rows()])
    with xlsxwriter.Workbook(folder / "stops.xlsx") as book:
        sheet = book.add_worksheet("Stops")
        for number, row in enumerate([HEADER, *rows()]):
            sheet.write_row(number, 0, row)
    return ReadOptions({"depots": folder / "depots.csv", "vehicles": folder / "vehicles.csv"})


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        options = write_inputs(Path(name))
        for file in ("stops.csv", "stops.xlsx"):
            seconds = []
            for _ in range(REPEATS):
                start = time.process_time()
                read_input(Path(name) / file, options)
                seconds.append(time.process_time() - start)
            print(f"{file}: first {seconds[0]:.2f} s, least of {REPEATS} {min(seconds):.2f} s")


if __name__ == "__main__":
    main()
