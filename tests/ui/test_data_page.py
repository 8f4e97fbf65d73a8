"""What the Data page asks and keeps. Its typed tables are tested in a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from emvrp_core import paths
from emvrp_core.formats.reading import InputFile
from emvrp_core.generate.blueprint import RULES, Blueprint
from emvrp_core.generate.synthetic import generate
from emvrp_core.model.parts import DrivingBreak, Fuel
from emvrp_core.model.plan import Route
from emvrp_core.ui.data.upload import Upload
from emvrp_core.ui.frame import navigation
from emvrp_core.workspace import library as libraries
from emvrp_core.workspace.planning.wishes import usual_steadiness
from emvrp_core.workspace.runs.warm_up import warm_up
from emvrp_core.workspace.scenario import Scenario
from tests.support.workspaces import PATIENCE

DEPOTS = "id,lat,lon\nD,47.1,9.5\n"
FLEET = "id,depot,capacity\nA,D,1000\nB,D,1000\n"
STOPS = "id,lat,lon,weight (kg)\n1,47.2,9.5,100\n2,47.15,9.6,200\n"


class DataPage:
    def __init__(self):
        app = AppTest.from_file(paths.dashboard_folder() / "app.py", default_timeout=PATIENCE)
        self.app = app.switch_page(navigation.PAGES["Data"])
        self.tab = None

    def upload(self, **texts):
        files = tuple(InputFile(f"{name}.csv", text.encode()) for name, text in texts.items())
        self.app.session_state["data.upload"] = Upload(files)
        self.run()

    def run(self):
        if self.tab:
            self.app.session_state["data_settings"] = True
            self.app.session_state["data_settings_tab"] = self.tab
        self.app.run()
        assert not self.app.exception and "went wrong" not in self.text

    def open(self, tab):
        self.tab = tab
        self.run()

    def __getitem__(self, label):
        kinds = "button", "checkbox", "toggle", "radio", "selectbox", "number_input", "multiselect"
        widgets = (each for kind in kinds for each in getattr(self.app, kind))
        return next(each for each in widgets if each.label.replace("\\", "").startswith(label))

    def set(self, label, value=True):
        self[label].set_value(value)
        self.run()

    @property
    def text(self):
        kinds = "markdown", "caption", "info", "warning", "error"
        parts = (part.value for kind in kinds for part in getattr(self.app, kind))
        return "\n".join(parts).replace("\\", "")

    @property
    def scenario(self):
        return self.app.session_state["session.work"].scenarios[0]


@pytest.fixture
def data(monkeypatch):
    monkeypatch.setattr(warm_up, "begin", lambda: None)
    yield DataPage()
    libraries.library().close()


@pytest.fixture
def loaded(data):
    data.upload(stops=STOPS, depots=DEPOTS, vehicles=FLEET)
    data.set("Use this data")
    return data


def test_a_plain_day_shows_no_rules_and_leaves_just_in_time(loaded):
    assert loaded.scenario.instance.just_in_time
    assert "tachograph" not in loaded.text
    assert [toggle.label for toggle in loaded.app.toggle] == ["Every vehicle returns home"]


def test_the_note_on_an_assumed_speed_goes_once_it_is_set(loaded):
    assert any("40 km/h" in note for note in loaded.scenario.notes)
    loaded.set("Average speed", 30)
    assert not any("40 km/h" in note for note in loaded.scenario.notes)


def test_rules_for_the_whole_fleet(loaded):
    loaded.open("Rules")
    assert "not a tachograph check" in loaded.text
    loaded.set("EU break")
    loaded.set("Trips per vehicle", 2)
    loaded.set("Most minutes late", 0)
    loaded.set("Leave just in time", False)
    instance = loaded.scenario.instance
    assert (instance.max_late, instance.just_in_time) == (0, False)
    assert {(v.breaks, v.reload_depots, v.max_trips) for v in instance.vehicles} == {
        ((DrivingBreak(270, 45),), ("D",), 2)
    }
    loaded.set("Most minutes late", None)
    assert loaded.scenario.instance.max_late is None


def test_a_preset_and_costs_for_one_vehicle_and_a_refusal_that_loses_nothing(loaded):
    loaded.open("Fuel and costs")
    loaded.set("Vehicles to change", ["B"])
    loaded.set("Preset", "Articulated lorry, over 33 t, diesel")
    loaded.set("Apply to 1 vehicle")
    table = loaded.app.dataframe[-1].value
    assert table.loc[1, ["Empty", "Full"]].tolist() == [25.2, 41.6]
    assert all(source.startswith("Estimate") for source in table["Source"])

    loaded["Cost per day"].set_value(120)
    loaded["Fuel full"].set_value(20)
    loaded.set("Save for 1 vehicle")
    assert loaded.app.error and loaded.scenario.instance.vehicles[1].fixed_cost == 0
    loaded["Fuel full"].set_value(38)
    loaded.set("Save for 1 vehicle")
    van, lorry = loaded.scenario.instance.vehicles
    assert (van.fixed_cost, lorry.fixed_cost, lorry.use_full, lorry.capacity) == (0, 120, 38, 25000)
    assert loaded.app.dataframe[-1].value["Source"][1] == "Your figures"


def test_sizes_and_the_example_of_rush_hours(loaded):
    loaded.open("Sizes")
    loaded["Height"].set_value(3.8)
    loaded.set("Save for 2 vehicles")
    loaded.open("Traffic")
    loaded.set("Fill in an example")
    assert "an example, not measurements" in loaded.text
    instance = loaded.scenario.instance
    assert [vehicle.height for vehicle in instance.vehicles] == [3.8, 3.8]
    assert [(period.start, period.end) for period in instance.traffic] == [(420, 570), (960, 1110)]


def test_one_of_several_days_is_picked(data):
    stops = (
        "id,lat,lon,date\n1,47.2,9.5,2026-03-02\n2,47.15,9.6,2026-03-03\n3,47.1,9.6,2026-03-03\n"
    )
    data.upload(stops=stops, depots=DEPOTS, vehicles=FLEET)
    assert "Please check" in data.text
    (question,) = (w for w in (*data.app.radio, *data.app.selectbox) if "guess-day" in str(w.key))
    data.set(question.label.replace("\\", ""), "2026-03-03")
    data.set("Use this data")
    assert [stop.id for stop in data.scenario.instance.customers] == ["2", "3"]


@pytest.mark.parametrize("centre", [None, (47.1, 9.5)])
def test_saving_the_tables_keeps_every_rule_and_figure(data, centre):
    day = generate(Blueprint(12, centre=centre, work="both", rules=tuple(RULES)))
    data.app.session_state["session.work"] = libraries.library().create(day)
    data.run()
    (edits,) = data.app.session_state["data.edits"].values()
    assert {"deliver_to", "closed", "breaks"} <= {
        n for t in edits.tables.values() for n in t.fields
    }
    edits.tables["stops"].restarted = True  # as after a keystroke that was taken back
    data.run()
    data.set("Save changes")
    assert data.scenario.instance is not day and data.scenario.instance == day


def test_a_choice_for_a_column_does_not_outlive_its_table(data):
    data.upload(stops=STOPS)
    data.set("**weight", "delivery")
    data.set("This table holds", "ignore")
    data.set("This table holds", "stops")
    assert not data["Use this data"].disabled


def test_a_new_day_keeps_the_settings_and_choices_and_carries_a_stop_over(data, monkeypatch):
    monkeypatch.setattr(Scenario, "start", lambda scenario, settings: None)
    header = "id,lat,lon,Fracht\n"
    data.upload(stops=f"{header}1,47.2,9.5,1\n2,47.15,9.6,0.5\n", depots=DEPOTS, vehicles=FLEET)
    data.set("**Fracht", "delivery")
    data.set("Unit of Fracht", "t")
    data.set("Use this data")
    monday = data.scenario
    fuels = {"diesel": Fuel("litres", 2.5, 1.45)}
    monday.replace_instance(replace(monday.instance, speed=30, fuels=fuels, currency="£"))
    monday.adjust([Route("B", ("1",), "D")])

    data.upload(tuesday=f"{header}2,47.2,9.5,0.25\n")
    data.set("Keep customers with their usual vehicle")
    data.set("Carry over 1 stop")
    data.set("Plan the new day")
    day = data.scenario.instance
    assert (day.name, day.speed, day.fuels, day.currency) == ("tuesday", 30, fuels, "£")
    assert [(stop.id, stop.delivery) for stop in day.customers] == [("2", 250), ("2 (2)", 500)]
    assert usual_steadiness(data.scenario).vehicle_of == {"2": "B"}
    assert len(monday.instance.customers) == 2 and monday.chosen
