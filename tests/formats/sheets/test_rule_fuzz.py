"""Whatever is typed into the columns of rules, the outcome is an instance or an InputError."""

import csv
import io
import random

import pytest

from emvrp_core.formats.guesses import guesses_of
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import InputFile, read_files
from emvrp_core.model.errors import InputError
from tests.formats.test_fuzz import TEXTS

TABLES = {
    "stops": (
        "Order|Customer code|lat|lon|Address|Type|kg|Pallets|Chilled?|Requires|Window|from 2|to "
        "2|Closed|Deliver to|Shipment|Max late|Goods ready|Priority|Date|Status|Unit weight",
        "1|K|47.1|9.5|1 High St|pickup|5|1|Y|crane|8-12, "
        "13-15|16:00|17:00|10:00-10:30|2|S|5|7:00|High|2026-03-02|open|",
        "2|K|47.2|9.5||delivery|5|1|N||9:00-18:00||||||||Low|2026-03-02|open|",
    ),
    "depots": ("id|lat|lon|Opens|Closes|Loading time", "D|47|9.5|5:00|20:00|20"),
    "vehicles": (
        "id|Type|Payload|Max weight|Empty weight|Max pallets|Fridge|Equipment|Shift|Break|Break "
        "from|Break to|Max trips|Reload at|Fuel|MPG|Cost per km (£)|Fuel price|Available|Start "
        "lat|Start lon|Profile|Preset|Speed|Height",
        "T|Van|900|3500|2000|5|Y|crane|6-18|30|11:30|13:30|2|D|diesel|30|0.3|1.5|Y|47.3|9.4|||30|2",
        "U|Bike|90|||||||45 min after 4.5 h||||||||||||||20|",
    ),
    "traffic": ("from|to|slowdown", "7:00|9:00|1.4"),
    "fuels": ("fuel|unit|co2|price", "HVO|l|0.1|2"),
    "settings": ("objective|money", "diesel price|1.5", "traffic|7-9=2", "max late|5"),
    "distances": ("from|to|km|min", "D|1|5|9", "D|2|5|9", "1|2|0|0", "T start|1|4|4"),
}
MORE = (
    *(
        "yes",
        "no",
        "any",
        "home",
        "EU",
        "1 min in 2",
        "5 after 0",
        "[1]",
        "[[1, 2]]",
        "[[1, null, 0]]",
        '["a", 1]',
        "[[]]",
        "[{}]",
        "£",
        "£-1",
        "40%",
        "1780304400",
        "29 Feb 8:00",
        "0-0",
        "8-12,",
        "electric",
        "cancelled",
        "Tuesday",
        "P1",
        "Large van",
    ),
    *(
        "skill: a",
        "details: x",
        "quantities: x",
        "Delivery lat",
        "Pickup lat",
        "Pickup address",
        "Drop address",
        "End lat",
        "Break 2",
        "Window 2",
        "Fuel full",
        "kWh/100km",
        "X",
        "Y",
        "Capacity (m3)",
        "Volume (l)",
        "Collect from",
        "Closed to",
    ),
)


def mutated(rng):
    tables = {
        name: [row.split("|") for row in rows]
        for name, rows in TABLES.items()
        if rng.random() < 0.85
    }
    if rng.random() < 0.2:
        tables["settings"] = [["format", "emvrp-workbook"], ["version", "2"]]
    for rows in rng.choices(list(tables.values()) or [[[""]]], k=rng.randint(1, 3)):
        row, column = rng.choice(rows), rng.randrange(len(rows[0]) or 1)
        if rng.random() < 0.3:
            for each in rows:
                del each[column : column + rng.choice((1, 1, 4)) * (len(rows[0]) > 4)]
        elif column < len(row):
            row[column] = rng.choice(rng.choice((TEXTS, MORE)))
    for name, rows in tables.items():
        csv.writer(text := io.StringIO()).writerows(rows)
        yield InputFile(name, text.getvalue().encode())


def read_with_random_answers(seed):
    """Whether it was read in the end. Each guess is answered with any of its own choices."""
    rng = random.Random(seed)
    files, options = list(mutated(rng)), ReadOptions()
    for _ in range(2):
        try:
            guesses, was_read = read_files(files, options).guesses, True
        except InputError as error:
            guesses, was_read = guesses_of(error), False
        for each in guesses:
            options = options.answering(each.key, rng.choice(each.choices)[0])
    return was_read


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_mutated_rules(first):
    outcomes = [read_with_random_answers(seed) for seed in range(first, first + 50)]
    assert any(outcomes)
    assert not all(outcomes)
