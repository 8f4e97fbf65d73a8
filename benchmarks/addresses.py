"""Looking up addresses that are drawn from an extract and then typed as people type them.

Run from the project's root:  python -m benchmarks.addresses
"""

import argparse
import os
import random
import string
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
import osmium
from rapidfuzz import process
from rapidfuzz.distance import OSA

from emvrp_core.model.address import Match, Point
from emvrp_core.model.legs import great_circle_km
from emvrp_core.travel.addresses.geocoding import extract_matches
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.source import silent

EXTRACT = Path(__file__).resolve().parents[2] / "shared" / "data" / "osm" / "liechtenstein.osm.pbf"
RIGHT_KM = 0.15
COLUMNS = (
    "Towns",
    "Seed",
    "Within 150 m",
    "Asked about",
    "Elsewhere, with a warning",
    "Elsewhere, in silence",
    "Invented streets placed",
    "First time (s)",
    "Again (s)",
)
STEMS = ["Linden", "Sonnen", "Adler", "Kastanien", "Mozart", "Quellen", "Falken", "Zeppelin"]
STEMS += ["Birnbaum", "Glocken", "Kometen", "Schiller", "Tulpen", "Hafen", "Marmor", "Pinguin"]
ENDINGS = ("strasse", "weg", "gasse", "platz", "allee", "ring")
ADDITIONS = ("Neue", "Obere", "Hintere", "Kleine")


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    point: Point


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--extract", type=Path, default=EXTRACT)
    parser.add_argument("--addresses", type=int, default=1000)
    parser.add_argument("--seeds", type=int, nargs="+", default=[101, 102, 103])
    parser.add_argument("--misses", action="store_true", help="list every miss on stderr")
    args = parser.parse_args()
    if not args.extract.exists():
        sys.exit(f"This benchmark reads {args.extract}")
    houses, names = mapped(args.extract)
    print("| " + " | ".join(COLUMNS) + " |\n" + "|---" * len(COLUMNS) + "|")
    for towns, pool in (("All", with_towns(args.extract, houses)), ("As tagged", houses)):
        for seed in args.seeds:
            with tempfile.TemporaryDirectory() as folder:
                os.environ["EMVRP_HOME"] = folder
                cells = measure(args, random.Random(seed), pool, names)
            print("| " + " | ".join([towns, str(seed), *cells]) + " |", flush=True)


def mapped(extract: Path) -> tuple[list[House], list[str]]:
    """Read apart from the product's own reader. A house has a town only if its tags name one."""
    houses, names = [], set[str]()
    for item in osmium.FileProcessor(extract).with_locations():
        tags = dict(item.tags)
        names.update(tags[key] for key in ("name", "addr:street") if key in tags)
        if isinstance(item, osmium.osm.Node | osmium.osm.Way) and "addr:housenumber" in tags:
            nodes = [item] if isinstance(item, osmium.osm.Node) else list(item.nodes)
            lon, lat = np.mean([(node.lon, node.lat) for node in nodes], axis=0)
            keys = ("street", "housenumber", "postcode", "city")
            street, number, postcode, town = (tags.get(f"addr:{key}", "").strip() for key in keys)
            houses += [House(street, number, postcode, town, (lon, lat))] if street else []
    return houses, sorted(name.casefold() for name in names)


def with_towns(extract: Path, houses: list[House]) -> list[House]:
    """People write the town, which most houses' tags leave out. Here it is the municipality."""
    points, towns = np.array([house.point for house in houses]), np.full(len(houses), "", object)
    for area in osmium.FileProcessor(extract).with_areas():
        if isinstance(area, osmium.osm.Area) and area.tags.get("admin_level") == "8":
            windings = np.zeros(len(houses))
            for outer in area.outer_rings():
                for ring in (outer, *area.inner_rings(outer)):
                    rays = np.array([complex(n.lon, n.lat) for n in ring]) - points.view(complex)
                    windings += np.angle(rays[:, 1:] / (rays[:, :-1] + 1e-15)).sum(axis=1)
            towns[np.abs(windings) > np.pi] = area.tags.get("name", "")
    return [
        house._replace(town=house.town or town) for house, town in zip(houses, towns, strict=True)
    ]


def measure(
    args: argparse.Namespace, rng: random.Random, houses: list[House], names: list[str]
) -> list[str]:
    drawn = rng.choices(houses, k=args.addresses)
    addresses = [typed(house, rng) for house in drawn]
    clock = [time.perf_counter()]
    for _ in ("first time", "again"):
        roads = shelf.remember(args.extract)
        matches = extract_matches(roads, addresses, silent)
        clock.append(time.perf_counter())
    results = defaultdict(list)
    for house, address, match in zip(drawn, addresses, matches, strict=True):
        results[outcome(house, match)].append((address, house.street, match.candidates[:2]))
    fakes = [invented(house, names, rng) for house in drawn]
    answers = extract_matches(roads, fakes, silent)
    results["invented"] = [
        (fake, "", match.candidates)
        for fake, match in zip(fakes, answers, strict=True)
        if match.best
    ]
    for kind in results.keys() - {"right"} if args.misses else ():
        print(*((kind, *miss) for miss in results[kind]), sep="\n", file=sys.stderr)
    counts = Counter({kind: len(cases) for kind, cases in results.items()})
    return [
        *(f"{counts[kind] / len(drawn):.1%}" for kind in ("right", "asked", "warned", "silent")),
        f"{counts['invented']} of {len(fakes):,}",
        *(f"{seconds:.2f}" for seconds in np.diff(clock)),
    ]


def outcome(house: House, match: Match) -> str:
    if match.best != 1:
        return "asked"
    if great_circle_km(*house.point, *match.candidates[0].point) <= RIGHT_KM:
        return "right"
    return "silent" if match.is_sure else "warned"


def typed(house: House, rng: random.Random) -> str:
    """Every street gets one slip, on top of a way of writing it."""
    street = house.street.replace("ß", "ss")
    street = street.replace("strasse", rng.choice(["strasse", "straße", "str.", " Strasse"]))
    street = street.translate(rng.choice([{}, str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})]))
    return line(house._replace(street=slipped(street, rng)), rng)


def slipped(name: str, rng: random.Random) -> str:
    at = rng.choice([at for at, letter in enumerate(name) if letter.isalpha() and letter != "ß"])
    before, letter, after = name[:at], name[at], name[at + 1 :]
    other = rng.choice(string.ascii_lowercase)
    slips = [before + after, before + other + after, before + other + letter + after]
    if after[:1].isalpha():
        slips.append(before + after[0] + letter + after[1:])
    return rng.choice(slips)


def invented(house: House, names: list[str], rng: random.Random) -> str:
    """In a real town, and at least three letters from every name on the map."""
    while True:
        made_up = rng.choice(STEMS) + rng.choice(ENDINGS)
        street = rng.choice([made_up, f"{rng.choice(ADDITIONS)} {house.street}"])
        if not process.extractOne(street.casefold(), names, scorer=OSA.distance, score_cutoff=2):
            return line(house._replace(street=street), rng)


def line(house: House, rng: random.Random) -> str:
    street = rng.choice([f"{house.street} {house.number}"] * 2 + [f"{house.number} {house.street}"])
    town = rng.choice([f"{house.postcode} {house.town}"] * 2 + [house.town or house.postcode])
    text = rng.choice([", ", " "]).join(filter(None, (street, town.strip())))
    return rng.choice([text, text, text.upper(), text.lower()])


if __name__ == "__main__":
    main()
