import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.workspace.planning.today import saved_today, todays_plan, upload_today
from tests.support.instances import tiny
from tests.support.workspaces import ONE_TRUCK, library_at


@pytest.fixture
def scenario(tmp_path):
    scenario = library_at(tmp_path).create(tiny()).current
    upload_today(scenario, b"vehicle,id\nT1,1\nT1,2\n", "monday.csv")
    return scenario


def test_todays_routes_are_scored_on_the_present_data(scenario):
    plan = todays_plan(scenario)
    assert (plan.routes, plan.energy, plan.lateness) == (ONE_TRUCK, 1330, 3)
    scenario.replace_instance(tiny(speed=0.5))
    assert todays_plan(scenario).lateness == 9


def test_an_unreadable_file_leaves_the_earlier_one(scenario):
    with pytest.raises(InputError, match="notes"):
        upload_today(scenario, b"colour,size\nred,3\n", "notes.csv")
    assert saved_today(scenario).source == "monday.csv"


def test_routes_of_vehicles_that_are_gone_give_broken_rules_and_no_point(scenario):
    scenario.replace_instance(tiny(vehicles=tiny().vehicles[1:]))
    assert "no vehicle 'T1'" in saved_today(scenario).evaluation(scenario).violations[0]
    assert todays_plan(scenario) is None
