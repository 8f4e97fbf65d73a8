"""What the first screen says and keeps. What it draws is tested in a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from emvrp_core import paths
from emvrp_core.formats.samples import DEFAULT_SAMPLE, load_sample
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.parts import EU_BREAK, Fuel
from emvrp_core.model.plan import Route
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.contract import make_front
from emvrp_core.solvers.settings import Settings
from emvrp_core.ui.widgets.guesses import STILL_A_GUESS, notes_after_edit
from emvrp_core.workspace import library as libraries
from emvrp_core.workspace.runs.warm_up import warm_up
from tests.support.instances import tiny
from tests.support.solved import doubling_day, saved_work
from tests.support.workspaces import PATIENCE, TWO_TRUCKS, HeldSolver, library_at


class Screen:
    def __init__(self, instance, *fronts):
        id = saved_work(paths.home(), instance, *fronts)
        self.scenario = libraries.library().open(id).current
        self.app = AppTest.from_file(paths.dashboard_folder() / "app.py", default_timeout=PATIENCE)
        self.app.query_params["work"] = id
        self.app.run()

    def set(self, label, value):
        """In whichever menu holds it."""
        self.open_menus()
        self[label].set_value(value)
        self.open_menus()

    def open_menus(self):
        for menu in ("settings", "targets", "late_price_menu", "chart_menu", "paper"):
            self.app.session_state[menu] = True
        self.app.run()

    def __getitem__(self, label):
        app = self.app
        widgets = (
            *app.button,
            *app.number_input,
            *app.selectbox,
            *app.metric,
            *app.segmented_control,
        )
        return next(each for each in widgets if each.label.replace("\\", "") == label)

    @property
    def text(self):
        app = self.app
        parts = (*app.markdown, *app.caption, *app.info, *app.warning, *app.error)
        text = "\n".join(part.value for part in parts).replace("\\", "")
        assert not app.exception
        assert "Something went wrong" not in text
        return text

    def run(self, label):
        self[label].click().run()
        assert self.scenario.wait(PATIENCE)
        self.app.run()


@pytest.fixture(autouse=True)
def no_warm_up(monkeypatch):
    monkeypatch.setattr(warm_up, "begin", lambda: None)


@pytest.fixture
def solver(monkeypatch):
    """Stands in for every method, and records the settings that it is given."""
    solver = HeldSolver()
    solver.let_go.set()
    monkeypatch.setitem(libraries._libraries, paths.home(), library_at(paths.home(), solver))
    return solver


def test_find_plans_uses_the_automatic_method(solver):
    screen = Screen(tiny())
    screen.run("Find plans")
    assert solver.calls == [Settings("auto")]
    assert "Best found" in screen.text


def test_the_papers_parameters_can_be_tuned_and_reset(solver):
    screen = Screen(tiny())
    screen.set("Method", "h1+h2")
    screen.set("H1: Population", 40)
    screen.set("H2: Crossover probability", 0.25)
    screen.set("Seed", 7)
    screen.run("Find plans")
    assert sorted(solver.calls, key=lambda settings: settings.method) == [
        Settings("h1", seed=7, options={"population": 40}),
        Settings("h2", seed=7, options={"crossover": 0.25}),
    ]
    screen.open_menus()
    screen["Reset to the paper's values"].click()
    screen.open_menus()
    assert (screen["H1: Population"].value, screen["H2: Crossover probability"].value) == (500, 0.7)


def test_one_control_runs_the_papers_methods_beside_the_search_and_measures_them(solver):
    screen = Screen(tiny())
    screen.set("H1: Population", 40)
    screen.run("Run H1, H2 and Search side by side")
    ran = {settings.method: settings.options for settings in solver.calls}
    assert ran == {"h1": {"population": 40}, "h2": {}, "search": {}}
    screen.run("Search longer")
    table = screen.app.table[0].value
    assert list(table["Method"]) == ["H1", "H2", "Search"]
    # Up to a tenth beyond the two plans, one of them covers 22 x 0.3 of 22 x 0.3 + 2 x 3.
    assert list(table["H"]) == ["0.524", "0.524", "1.000"]


def test_the_papers_methods_get_a_copy_of_a_day_with_rules(solver):
    fleet = [replace(vehicle, breaks=[EU_BREAK]) for vehicle in tiny().vehicles]
    screen = Screen(tiny(vehicles=fleet))
    screen.set("H2: Generations", 3)
    screen["Run H1, H2 and Search side by side"].click().run()
    day, copy = screen.scenario.owner.scenarios
    assert copy.wait(PATIENCE)
    screen.app.run()
    assert "without breaks. Its plans are for comparison only." in screen.text
    assert (len(day.fronts), len(copy.fronts), copy.get("h2_generations")) == (0, 3, 3)
    screen["Back to your day"].click().run()
    assert "for comparison only" not in screen.text


def test_experiments_start_from_the_tuned_parameters():
    screen = Screen(tiny())
    screen.set("H1: Population", 40)
    screen.app.switch_page("pages/experiments.py")
    screen.app.query_params["work"] = screen.scenario.owner.id
    boxes = {box.label: box.value for box in screen.app.run().text_input}
    assert (boxes["H1: Population"], boxes["H2: Population"]) == ("40", "500")


def test_the_milp_has_its_step_and_times(solver):
    screen = Screen(tiny())
    screen.set("Method", "milp")
    screen.set("MILP: Lateness step", 2.5)
    screen.set("Time limit (seconds)", 30)
    screen.run("Find plans")
    assert solver.calls == [Settings("milp", 30, options={"step": 2.5})]


def test_search_longer_goes_on_from_the_front(solver):
    screen = Screen(tiny())
    screen.run("Find plans")
    front = screen.scenario.front
    screen.run("Search longer")
    assert (solver.calls[1].method, solver.calls[1].start) == ("search", front)


def test_plans_for_older_data_are_not_shown_but_start_the_next_search(solver):
    screen = Screen(tiny())
    screen.run("Find plans")
    front = screen.scenario.front
    screen.scenario.replace_instance(tiny(speed=2))
    screen.app.run()
    assert "The data has changed" in screen.text
    assert not screen.app.metric
    screen.run("Find plans")
    assert solver.calls[1].start == front


def test_a_proven_front_of_one_plan_says_both():
    instance, front = doubling_day(1)
    screen = Screen(instance, replace(front, plans=front.plans[:1], proven=True))
    assert "Proven best" in screen.text
    assert "There is no trade-off" in screen.text
    assert "Search longer" not in [button.label for button in screen.app.button]


def test_a_target_picks_the_cheapest_plan_that_meets_it():
    screen = Screen(*doubling_day(3))
    screen.set("Lateness in all", 13.0)
    assert (screen["Plan number"].value, screen["Lateness"].value) == (6, "12")
    assert "3 plans meet your targets" in screen.text
    screen.set("Vehicles", 2)
    assert "The best of each: lateness in all 0, vehicles 3." in screen.text
    assert screen["Plan number"].value == 8  # the recommended one


def test_a_way_of_choosing_lasts_through_later_runs(solver):
    screen = Screen(tiny())
    screen.run("Find plans")
    screen.set("Way of choosing", "cheapest")
    screen.scenario.replace_instance(tiny(speed=1.01))
    screen.app.run()
    for button in ("Find plans", "Search longer"):
        screen.run(button)
        assert (screen["Way of choosing"].value, screen["Plan number"].value) == ("cheapest", 1)


def test_the_price_of_lateness_moves_the_recommended_plan():
    screen = Screen(*doubling_day(2))
    assert screen["Plan number"].value == 4
    screen.set("Lateness counts this many times as much as driving", 0.0)
    assert screen["Plan number"].value == 1


def test_a_target_that_no_plan_meets_is_searched_for(solver):
    front = make_front(tiny(), Settings("search"), [TWO_TRUCKS], seconds=1)
    screen = Screen(tiny(), front)
    screen.set("Vehicles", 1)
    screen.run("Search for it")
    assert (solver.calls[0].max_vehicles, solver.calls[0].on_time_first) == (1, False)
    assert [route.vehicle for route in screen.scenario.chosen.plan.routes] == ["T1"]


def test_improve_this_plan_searches_around_the_chosen_one(solver):
    screen = Screen(tiny())
    screen.run("Find plans")
    plan = screen.scenario.chosen.plan
    screen.run("Improve this plan")
    assert (solver.calls[1].method, solver.calls[1].focus) == ("search", plan)


def test_a_fleet_too_small_is_told_with_the_numbers_before_and_after_a_run():
    screen = Screen(tiny(vehicles=[Vehicle("T1", "A", 25, 100)]))
    assert "the pickups total 30 and the vehicles hold 25, so 5 cannot fit" in screen.text
    screen.set("Method", "h1")
    screen.run("Find plans")
    with pytest.raises(ValueError, match="30") as refusal:
        dispatch.solve(screen.scenario.instance, Settings("h1"))
    assert str(refusal.value) in screen.text


def test_a_guessed_depot_is_warned_of_until_it_is_moved():
    screen, notes = Screen(tiny()), list(STILL_A_GUESS.values())
    screen.scenario.replace_instance(tiny(), notes_after_edit(notes, tiny(), tiny(speed=2)))
    assert "The depot's position is a guess" in screen.app.run().warning[0].value
    moved = tiny(depots=[replace(depot, x=depot.x + 1) for depot in tiny().depots])
    assert notes_after_edit(notes, tiny(), moved) == [STILL_A_GUESS["vehicles"]]


def test_only_the_sample_invites_your_own_stops():
    for instance, label in (
        (load_sample(DEFAULT_SAMPLE), "Use your own stops"),
        (tiny(), "Edit the data"),
    ):
        assert label in [link.proto.label for link in Screen(instance).app.get("page_link")]


def test_stops_that_must_be_late_are_named_before_solving():
    screen = Screen(tiny(customers=[Customer("1", 3, 4, latest=2, name="*Mill*")]))
    assert "1 stop will be late under any plan" in screen.text
    assert r"\*Mill\* \(1\)\, by at least 3" in screen.app.warning[0].value


def test_a_skill_that_nobody_has_is_named_before_solving():
    screen = Screen(tiny(customers=[Customer("1", 3, 4, latest=2, skills=["crane"])]))
    (warning,) = screen.app.warning[-1:]
    assert "1 stop cannot be served by any plan" in warning.value
    assert "crane" in warning.value


def test_unserved_stops_stand_out_with_their_reasons():
    routes, left_out = [Route("T1", ("1",), "A")], [Unserved("2", "heavier than any vehicle")]
    screen = Screen(tiny(), make_front(tiny(), Settings(), [routes], seconds=1, unserved=left_out))
    assert "**1 stop not served.**  \n2 – heavier than any vehicle" in screen.text


def test_a_plan_that_serves_nobody_still_shows_why():
    left_out = [Unserved(id, "unreachable") for id in "12"]
    screen = Screen(tiny(), make_front(tiny(), Settings(), [[]], seconds=1, unserved=left_out))
    assert "2 stops not served" in screen.text
    assert list(screen.app.table[0].value["Why"]) == ["unreachable"] * 2


def test_an_adjusted_plan_shows_the_rules_that_it_breaks():
    screen = Screen(tiny())
    screen.scenario.adjust([Route("T2", ("1", "2"), "B")])
    screen.app.run()
    assert "This plan breaks 1 rule.** Vehicle T2 is overloaded" in screen.text


def test_an_adjusted_plan_has_no_number_until_another_is_chosen():
    screen = Screen(*doubling_day(2))
    screen.scenario.adjust([Route("T1", ("heavy1", "slow0", "slow1"), "D0")])
    screen.app.run()
    assert screen["Plan number"].value is None
    assert "your adjusted plan" in screen.text
    screen.set("Plan number", 2)
    assert screen.scenario.chosen.index == 1


def test_an_instance_without_coordinates_says_why_it_has_no_map():
    places = {"depots": [Depot("A"), Depot("B")], "customers": [Customer("1")]}
    screen = Screen(tiny(**places, distances=[[0, 1, 1]] * 3))
    assert "There is no map, because the stops and depots have no coordinates" in screen.text


def lorry_day():
    """An empty 40 t lorry drives 100 km."""
    legs = [[0, 50, 50], [50, 0, 50], [50, 50, 0]]
    stops, fleet = [Customer("1", 3, 4)], [Vehicle("T1", "A", 25_000, 15_000)]
    instance = tiny(coordinates="geographic", customers=stops, vehicles=fleet, distances=legs)
    return instance, make_front(instance, Settings(), [[Route("T1", ("1",), "A")]], seconds=1)


def test_estimates_follow_the_preset_and_the_planners_factors_which_stay_in_the_instance():
    screen = Screen(*lorry_day())
    assert "The price of fuel is assumed" in screen.text
    screen.set("Diesel: price per litre", 2.5)
    screen.set("Diesel: kg of CO₂ per litre", 3.0)
    shown = [screen[f"{title}, estimated"].value for title in ("Fuel", "CO₂", "Cost")]
    assert [value.replace("\\", "") for value in shown] == ["25.2 litres", "75.6 kg", "€63.00"]
    assert screen.scenario.instance.fuels == {"diesel": Fuel("litres", 3.0, 2.5)}


def test_money_needs_figures_and_then_becomes_the_objective(solver):
    screen = Screen(lorry_day()[0])
    screen.set("Trade against lateness", "money")
    assert screen.scenario.instance.objective == "energy"
    assert screen.app.error
    screen.set("Diesel: price per litre", 2.0)
    screen.set("Trade against lateness", "money")
    instance = screen.scenario.instance
    assert (instance.objective, instance.vehicles[0].use_empty) == ("money", 25.2)
