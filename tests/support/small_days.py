"""Seeded days of a few stops, as instance documents, in which the chosen rules really bind."""

import json
import math
import random

from emvrp_core.formats.instance_json import instance_from_json

OBJECTIVES = ("energy", "distance", "co2", "money")
FUELS = {
    "diesel": {"unit": "litres", "co2": 2.513, "price": 1.6},
    "electric": {"unit": "kWh", "co2": 0.207, "price": 0.3},
}


def small_day(seed, rules=(), stops=5, objective="energy", vehicles=2):
    """`rules` are keys of RULES. The day may have no plan that serves every stop."""
    rng = random.Random(f"{seed} {sorted(rules)} {stops} {objective}")
    day = _plain_day(rng, seed, stops, vehicles)
    for name, add in RULES.items():
        if name in rules:
            add(day, rng)
    if objective != "energy":
        _add_objective(day, rng, objective)
    return day


def instance_of(day):
    return instance_from_json(json.dumps(day)).instance


def random_rules(seed, most=5):
    rng = random.Random(seed)
    return tuple(rng.sample(list(RULES), rng.randint(2, most)))


def _plain_day(rng, seed, stops, vehicles):
    def place(id):
        return {"id": id, "x": rng.randint(0, 40), "y": rng.randint(0, 40)}

    depots, customers = [place("D1"), place("D2")], [place(str(n + 1)) for n in range(stops)]
    for stop in customers:
        stop[rng.choice(["quantity", "delivery"])] = rng.randint(3, 20)
        stop["service"] = rng.randint(0, 10)
        stop["earliest"] = rng.choice([0, rng.randint(0, 60), rng.randint(40, 110)])
        if rng.random() < 0.85:
            stop["latest"] = stop["earliest"] + rng.randint(10, 45)
        if rng.random() < 0.2:
            stop["priority"] = rng.choice([0.5, 3])
    fleet = []
    for n in range(vehicles):
        vehicle = {"id": f"V{n + 1}", "depot": rng.choice(depots)["id"]}
        vehicle |= {"capacity": rng.randint(7, 12) * stops, "curb_weight": rng.randint(5, 60)}
        if rng.random() < 0.3:
            vehicle["shift_start"] = rng.randint(1, 20)
        if rng.random() < 0.3:
            vehicle["shift_end"] = rng.randint(190, 300)
        if rng.random() < 0.5:
            vehicle["end_depot"] = rng.choice(depots)["id"]
        fleet.append(vehicle)
    head = {"format": "emvrp-instance", "version": 2, "name": f"small-{seed}"}
    return head | {
        "coordinates": "planar",
        "depots": depots,
        "customers": customers,
        "vehicles": fleet,
    }


def _some(rng, items, share=0.6):
    """At least one."""
    return [item for item in items if rng.random() < share] or [rng.choice(items)]


def _each(kind, name, value, share=0.6):
    def add(day, rng):
        for item in _some(rng, day[kind], share):
            item[name] = value(rng)

    return add


def _skills(day, rng):
    for skill in ("fridge", "lift"):
        rng.choice(day["vehicles"]).setdefault("skills", []).append(skill)
    for stop in _some(rng, day["customers"], 0.5):
        stop["skills"] = rng.choice(day["vehicles"]).get("skills", ["lift"])[: rng.randint(1, 2)]


def _load_kinds(day, rng):
    for kind in ("pallets", "m3"):
        for stop in _some(rng, day["customers"], 0.8):
            way = rng.choice(["quantities", "deliveries"])
            stop.setdefault(way, {})[kind] = rng.randint(1, 4)
        for vehicle in _some(rng, day["vehicles"], 0.8):
            vehicle.setdefault("capacities", {})[kind] = rng.randint(4, 7)


def _reloads(day, rng):
    for vehicle in _some(rng, day["vehicles"], 0.7):
        vehicle["reload_depots"] = rng.choice([[vehicle["depot"]]] * 3 + [["D1"], ["D1", "D2"]])
        vehicle["max_trips"] = rng.choice([2, 2, 3]) if len(day["customers"]) < 6 else 2
        vehicle["capacity"] = rng.randint(20, 28)
    for depot in _some(rng, day["depots"]):
        depot["service"] = rng.randint(2, 12)


def _end_empty(day, rng):
    for vehicle in _some(rng, day["vehicles"]):
        vehicle["end_empty"] = True
        vehicle.setdefault("reload_depots", [rng.choice(["D1", "D2"])])
        vehicle.setdefault("max_trips", rng.randint(1, 2))


def _depot_hours(day, rng):
    for depot in _some(rng, day["depots"], 0.8):
        depot["opens"] = rng.randint(5, 35)
    rng.choice(day["depots"])["closes"] = rng.randint(110, 170)


def _add_break(rule):
    def add(day, rng):
        for vehicle in _some(rng, day["vehicles"], 0.85):
            vehicle.setdefault("breaks", []).append(rule(rng))

    return add


def _window_break(rng):
    earliest = rng.randint(40, 80)
    latest = earliest + rng.randint(20, 45)
    return {"earliest": earliest, "latest": latest, "duration": rng.randint(8, 20)}


def _driving_break(rng):
    return {"after_driving": rng.randint(40, 65), "duration": rng.randint(8, 20)}


def _closed(day, rng):
    for stop in _some(rng, day["customers"]):
        shuts = stop["earliest"] + rng.randint(2, 25)
        stop["closed"] = [[shuts, shuts + rng.randint(10, 35)]]
        if "latest" in stop:
            stop["latest"] = stop["closed"][0][1] + rng.randint(3, 25)


def _max_late(day, rng):
    if rng.random() < 0.5:
        day["max_late"] = rng.randint(15, 40)
    for stop in _some(rng, day["customers"], 0.4):
        stop.setdefault("latest", stop["earliest"] + 40)
        stop["max_late"] = rng.choice([0, 5, 20])


def _pairs(day, rng):
    stops = rng.sample(day["customers"], len(day["customers"]))
    for _ in range(rng.randint(1, len(stops) // 2)):
        pickup, drop = stops.pop(), stops.pop()
        pickup |= {"deliver_to": drop["id"], "quantity": rng.randint(3, 15)}
        for stop in (pickup, drop):
            stop.pop("delivery", None)
        drop.pop("quantity", None)


def _setup(day, rng):
    first, second = rng.sample(day["customers"], 2)
    second |= {"x": first["x"], "y": first["y"]}
    for stop in (first, second, *_some(rng, day["customers"], 0.3)):
        stop["setup"] = rng.randint(4, 15)


def _open_end(day, rng):
    for vehicle in _some(rng, day["vehicles"]):
        vehicle["open_end"] = True
        vehicle.pop("end_depot", None)


def _traffic(day, rng):
    day["traffic"], start = [], rng.randint(0, 40)
    for _ in range(rng.randint(1, 2)):
        end = start + rng.randint(15, 50)
        day["traffic"].append({"from": start, "to": end, "slowdown": rng.choice([1.25, 1.5, 2])})
        start = end + rng.choice([0, 20])


def _profiles(day, rng):
    """A lorry's legs are longer, one-way, and sometimes closed. Shared doors stay shared."""
    places = day["depots"] + day["customers"]
    distances, durations = [], []
    for a in places:
        direct = [math.hypot(a["x"] - b["x"], a["y"] - b["y"]) for b in places]
        row = [None if d and rng.random() < 0.1 else round(d * rng.uniform(1, 1.6)) for d in direct]
        distances.append(row)
        durations.append([d and round(d * rng.uniform(0.8, 1.3)) for d in row])
    day["profiles"] = {"lorry": {"distances": distances, "durations": durations}}
    rng.choice(day["vehicles"])["profile"] = "lorry"


def _add_objective(day, rng, objective):
    day["objective"] = objective
    if objective == "distance":
        return
    day["fuels"] = FUELS
    for vehicle, fuel in zip(day["vehicles"], [*rng.sample(list(FUELS), 2)] * 9, strict=False):
        empty = rng.randint(8, 14) * (3 if fuel == "electric" else 1)
        vehicle |= {"fuel": fuel, "use_empty": empty, "use_full": empty + rng.randint(0, 10)}
        if objective == "money":
            vehicle["fixed_cost"] = rng.choice([0, 10, 40])
            vehicle["cost_per_km"] = rng.choice([0, 0.1, 0.4])
            vehicle["cost_per_hour"] = rng.choice([0, 12, 25])


RULES = {
    "skills": _skills,
    "load_kinds": _load_kinds,
    "reloads": _reloads,
    "open_end": _open_end,
    "end_empty": _end_empty,
    "depot_hours": _depot_hours,
    "ready": _each("customers", "ready", lambda rng: rng.randint(10, 60), 0.3),
    "window_break": _add_break(_window_break),
    "driving_break": _add_break(_driving_break),
    "closed": _closed,
    "max_late": _max_late,
    "pairs": _pairs,
    "setup": _setup,
    "max_duration": _each("vehicles", "max_duration", lambda rng: rng.randint(80, 125), 0.85),
    "max_distance": _each("vehicles", "max_distance", lambda rng: rng.randint(60, 100), 0.85),
    "max_stops": _each("vehicles", "max_stops", lambda rng: rng.randint(2, 4), 0.85),
    "just_in_time": lambda day, rng: day.update(just_in_time=True),
    "traffic": _traffic,
    "profiles": _profiles,
    "speed_factor": _each("vehicles", "speed_factor", lambda rng: rng.choice([0.7, 0.85, 1.4])),
}
