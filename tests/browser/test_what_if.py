from dataclasses import replace

from emvrp_core.analysis.compare import figures_of
from emvrp_core.model.instance import Customer, Depot
from emvrp_core.model.legs import matrices
from emvrp_core.model.units import number_text
from emvrp_core.solvers.contract import make_front
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.library import Library
from tests.support.browser import button, expect, go_to, map_frame, settle, visit
from tests.support.gestures import choose, enter, pill, press, table_rows
from tests.support.instances import tiny
from tests.support.solved import saved_work
from tests.support.workspaces import ONE_TRUCK, TWO_TRUCKS


def open_solved(page, server, instance):
    front = make_front(instance, Settings("search"), [ONE_TRUCK, TWO_TRUCKS], seconds=5)
    id = saved_work(server.home, instance, front)
    visit(page, f"/what_if?work={id}")
    return id, front


def try_it(page):
    button(page, "Try it").dblclick()
    expect(page.locator(".st-key-verdict")).to_contain_text("against Base case")
    # Tables and bars load lazily, so their absence alone does not mean that the run has ended.
    variant_row = page.locator(".st-key-costs tbody tr").filter(has_not_text="Base case")
    expect(variant_row.filter(has_not_text="finding plans")).to_have_count(1)
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(page.get_by_role("button", name="Search longer", disabled=True)).to_have_count(0)
    settle(page)


def test_a_truck_breaks_down(page, server):
    id, front = open_solved(page, server, tiny())
    pill(page, "Vehicle out")
    choose(page, "Vehicles that are out", "T1")
    enter(page, "Name of the variant", "*T1* <b>down</b>")
    try_it(page)

    # T2 has room for one stop only.
    expect(page.locator(".st-key-verdict")).to_contain_text("1 more stop not served")
    expect(page.locator(".st-key-overlay .legendtext")).to_have_text(
        ["Base case", "*T1* <b>down</b> (1 stop not served)"]
    )
    expect(page.get_by_text("1 stop not served in *T1* <b>down</b>")).to_be_visible()
    pill(page, "Least energy")
    base, variant = Library(server.home).open(id).scenarios
    (figures,) = figures_of(variant.instance, variant.front.plans[:1])
    base_row, variant_row = table_rows(page, "costs")
    assert base_row[:4] == ["Base case", "", "0", "1,330"]
    assert variant_row[:2] == ["*T1* <b>down</b>", "Vehicle T1 out"]
    assert variant_row[3].startswith(
        f"{number_text(figures.energy)} −{number_text(1330 - figures.energy)}"
    )
    assert variant_row[2] == "1 +1"
    page.set_viewport_size({"width": 390, "height": 800})
    not_served = page.locator('.st-key-costs td[data-title="Stops not served"]').last
    not_served.scroll_into_view_if_needed()
    expect(not_served).to_be_in_viewport(ratio=1)
    assert page.locator(".st-key-costs table").bounding_box()["width"] <= 390
    page.set_viewport_size({"width": 1440, "height": 900})
    assert (base.instance, base.front.plans) == (tiny(), front.plans)

    press(page, "Compare the plans")
    expect(page.locator(".st-key-differences")).to_contain_text("Stops not served")
    assert ["Stops not served", "0", "1", "+1"] in table_rows(page, "differences")
    keys = [map_frame(page, n).locator(".key.vehicle").filter(has_text="T2") for n in (0, 1)]
    choose(page, "Plan A", "Least late")
    assert keys[0].get_attribute("style") == keys[1].get_attribute("style")  # the same colour
    go_to(page, "What if")
    button(page, "More").click()
    press(page, "Delete for good")
    expect(page.locator(".st-key-costs")).to_have_count(0)


def test_a_variant_opens_on_the_tables_plan_and_is_named_on_the_next_page(page, server):
    id, _ = open_solved(page, server, tiny())
    pill(page, "Vehicle added")
    enter(page, "Name of the variant", "Spare")
    choose(page, "How steady", "Free")  # or else one plan is all that is worth having
    try_it(page)
    variant = Library(server.home).open(id).scenarios[1]
    energies = [plan.energy for plan in variant.front.plans]
    rule, index = ("Least energy", 0) if variant.chosen.index else ("Least late", -1)
    assert energies[index] != variant.chosen.plan.energy
    pill(page, rule)
    press(page, "Open its plans")
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(number_text(energies[index]))
    go_to(page, "Adjust")
    expect(page.get_by_role("combobox", name="Scenario")).to_have_value("Spare")


def test_every_kind_of_change_goes_into_one_variant(page, server):
    id, _ = open_solved(page, server, tiny(coordinates="geographic", speed=4000))
    steps = {
        "Vehicle added": {"Capacity (kg)": 70},
        "Depot added": {"Name of the depot": "C", "Latitude": 1.5, "Longitude": 2.25},
        "Depot closed": {},
        "Demand up": {"Demand up by (%)": 50},
        "Slower traffic": {"Driving takes longer by (%)": 100},
        "Wider windows": {},
        "Stop added": {"Latitude": 2, "Longitude": 3},
    }
    for kind, fields in steps.items():
        pill(page, kind)
        for label, value in fields.items():
            enter(page, label, value)
        press(page, "Add another change")
        expect(page.get_by_role("radio", name=kind)).not_to_be_checked()
    pill(page, "Stop dropped")
    press(page, "Try it")
    expect(page.get_by_role("alert")).to_contain_text("Stop dropped is not filled in yet")
    choose(page, "Stops to drop", "2")
    try_it(page)

    _, variant = Library(server.home).open(id).scenarios
    made = variant.instance
    assert made.depots == (tiny().depots[1], Depot("C", 2.25, 1.5))
    assert [(v.id, v.depot, v.capacity) for v in made.vehicles] == [
        ("T1", "C", 50),
        ("T2", "B", 25),
        ("Extra 1", "C", 70),
    ]
    assert made.customers == (
        Customer("1", 3, 4, quantity=15, latest=35, service=2),
        Customer("Extra 1", 3, 2, quantity=22.5, service=1.5),
    )
    assert made.speed == 2000
    assert table_rows(page, "costs")[1][:2] == ["8 changes", variant.change]


def test_with_travel_tables_a_stop_is_added_at_a_known_address(page, server):
    nowhere = [replace(place, x=None, y=None) for place in tiny().places]
    instance = tiny(depots=nowhere[:2], customers=nowhere[2:], distances=matrices(tiny())[0])
    id, _ = open_solved(page, server, instance)
    pill(page, "Demand up")
    enter(page, "Demand up by (%)", 0)
    press(page, "Try it")
    expect(page.get_by_role("alert")).to_contain_text("That changes nothing")
    pill(page, "Stop added")
    choose(page, "Same address as", "Stop 2")
    try_it(page)
    variant = Library(server.home).open(id).scenarios[1]
    assert variant.instance.distances[-1, 1:].tolist() == [3, 4, 0, 0]


def test_with_nothing_solved_each_page_offers_to_find_plans(page, server):
    one_stop = tiny(customers=tiny().customers[:1])
    visit(page, f"/what_if?work={saved_work(server.home, one_stop)}")
    for title in ("Compare", "Adjust"):
        expect(button(page, "Find plans")).to_be_visible()
        go_to(page, title)
    button(page, "Find plans").click()
    expect(page.get_by_text("Move a stop")).to_be_visible()
    go_to(page, "Compare")
    expect(page.get_by_text("A and B are the same plan.")).to_be_visible()
