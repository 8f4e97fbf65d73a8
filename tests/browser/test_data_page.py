"""The Data page, as a planner uses it. What it holds is checked through its own download."""

from emvrp_core.formats.instance_json import instance_from_json
from tests.support.browser import button, download, expect, go_to, settle, visit
from tests.support.data_page import upload_files, use_upload
from tests.support.gestures import answered
from tests.support.sheets import DEPOTS, VEHICLES

MESSY = (
    "Touren für Montag\n\nNr;Kunde;lat;lon;Fracht;Zeitfenster;Telefon\n"
    "007;**Müller** <b>x</b>;47,11;9,52;1,5;8:30-12:00;123\n8;=1+1;47,16;9,51;0,25;;456\n"
).encode("cp1252")
ASKS_BEFORE_CLOSING = "!window.dispatchEvent(new Event('beforeunload', {cancelable: true}))"
ROW_HEIGHT, FIRST_CELL_X = 35, 60


def current_instance(page):
    button(page, "Download this data").click()
    text = download(page, "Instance file (JSON)").decode()
    return instance_from_json(text).instance


def choose(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.keyboard.type(option)
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def type_into_table(page, row, steps_right, text, table=0):
    """The tables are drawn on a canvas, so cells are reached by position and arrow keys."""
    grid = page.locator('[data-testid="stDataFrame"]:visible').nth(table)
    grid.click(position={"x": FIRST_CELL_X, "y": (row + 0.5) * ROW_HEIGHT})
    selected = grid.locator('td[aria-selected="true"]')
    for step in range(steps_right + 1):
        expect(selected).to_have_attribute("data-testid", f"glide-cell-{step + 1}-{row - 1}")
        page.keyboard.press("ArrowRight" if step < steps_right else "Enter")
    page.locator(".gdg-input").fill(text)
    page.keyboard.press("Enter")


def button_in_grid(grid, name):
    grid.hover()
    return grid.get_by_role("button", name=name)


def test_a_messy_list_of_stops_is_corrected_completed_and_used(page):
    visit(page, "/data")
    upload_files(page, ("montag.csv", MESSY))
    expect(page.get_by_text("not used: Fracht, Telefon")).to_be_visible()
    choose(page, "Fracht", "Load to deliver")
    choose(page, "Unit of Fracht", "in tonnes")
    expect(page.get_by_text("1,750 kg")).to_be_visible()
    type_into_table(page, 1, 1, "3", table=1)
    expect(page.locator(".st-key-review")).to_contain_text("2 stops · 1 depot · 3 vehicles")
    go_to(page, "Saved work")
    go_to(page, "Data")
    visit(page, page.url)
    use_upload(page)
    instance = current_instance(page)
    first, second = instance.customers
    assert (first.id, first.name, first.delivery) == ("007", "**Müller** <b>x</b>", 1500)
    assert (first.earliest, first.latest, second.name, second.latest) == (510, 720, "=1+1", None)
    assert [vehicle.id for vehicle in instance.vehicles] == ["Truck-1", "Truck-2", "Truck-3"]


def test_a_broken_file_changes_nothing_and_a_swap_and_a_matrix_are_taken(page):
    visit(page, "/data")
    before = page.locator(".st-key-current_data").inner_text()
    upload_files(page, ("stops.csv", b"id,lat,lon,kg\n1,47,9,*n/a*\n1,47,9,-4\n"))
    expect(page.get_by_text("row 2, column kg: '*n/a*' is not a number")).to_be_visible()
    expect(page.get_by_text("3 things to mend")).to_be_visible()
    expect(button(page, "Use this data")).to_be_disabled()
    button(page, "Cancel").click()
    expect(page.locator(".st-key-current_data")).to_have_text(before, use_inner_text=True)

    upload_files(page, ("stops.csv", b""))
    expect(page.get_by_text("stops.csv is empty")).to_be_visible()
    expect(page.get_by_text("Correct how it is read here")).to_have_count(0)
    button(page, "Cancel").click()
    expect(button(page, "Go to Plan")).to_be_visible()

    swapped = "stops.csv", b"id,lat,lon,kg\n1,9.5,47.1,6000\n"
    upload_files(page, swapped, ("depots.csv", DEPOTS.encode()), ("fleet.csv", VEHICLES.encode()))
    expect(page.get_by_text("The fleet is too small")).to_be_visible()
    button(page, "Swap them for 1 stop").click()
    expect(page.get_by_text("look swapped")).to_have_count(0)
    use_upload(page)
    upload_files(page, ("times.csv", b"minutes,D,1\nD,0,7\n1,9,0\n"))
    use_upload(page)
    instance = current_instance(page)
    assert (instance.customers[0].y, instance.durations.tolist()) == (47.1, [[0, 7], [9, 0]])


def test_the_template_is_edited_under_the_same_checks(page):
    visit(page, "/data")
    upload_files(page, ("template.xlsx", download(page, "Download the template")))
    use_upload(page)
    type_into_table(page, 2, 0, "001")
    expect(page.get_by_text("'001' is also the id in row 1")).to_be_visible()
    expect(button(page, "Save changes")).to_be_disabled()
    button(page, "Discard").click()
    expect(button(page, "Save changes")).to_have_count(0)
    settle(page)
    type_into_table(page, 1, 7, "2:15 pm")
    button(page, "Save changes").click()
    expect(button(page, "Save changes")).to_have_count(0)
    settle(page)
    page.get_by_text("Every vehicle returns home").click()
    settle(page)
    page.get_by_label("Average speed (km/h)", exact=True).fill("25")
    page.keyboard.press("Enter")
    expect(page.get_by_text("25 km/h").first).to_be_visible()
    visit(page, page.url)
    instance = current_instance(page)
    assert [stop.id for stop in instance.customers][:2] == ["001", "002"]
    assert (instance.customers[0].latest, instance.speed) == (855, 25)
    assert [vehicle.end_depot for vehicle in instance.vehicles] == ["NORTH", "SOUTH"]


def test_unsaved_edits_outlive_a_change_of_page_and_a_reload_asks_first(page):
    visit(page, "/data")
    type_into_table(page, 1, 1, "First")
    expect(button(page, "Save changes")).to_be_enabled()
    go_to(page, "Saved work")
    expect(page.get_by_text("changes to the data are not saved yet")).to_be_visible()
    assert page.evaluate(ASKS_BEFORE_CLOSING)
    go_to(page, "Data")
    expect(button(page, "Save changes")).to_be_enabled()
    with answered(page):
        type_into_table(page, 2, 1, "Second")
    button(page, "Save changes").click()
    expect(button(page, "Save changes")).to_have_count(0)
    settle(page)
    assert not page.evaluate(ASKS_BEFORE_CLOSING)
    assert [stop.name for stop in current_instance(page).customers[:2]] == ["First", "Second"]


def test_rows_are_added_and_removed(page):
    visit(page, "/data")
    stops = "stops.csv", b"id,lat,lon\n1,47.1,9.5\n2,47.2,9.6\n"
    upload_files(page, stops, ("depots.csv", DEPOTS.encode()), ("fleet.csv", VEHICLES.encode()))
    use_upload(page)
    grid = page.locator('[data-testid="stDataFrame"]:visible').first
    grid.click(position={"x": 15, "y": 1.5 * ROW_HEIGHT})
    button_in_grid(grid, "Delete row(s)").click()
    expect(button(page, "Save changes")).to_be_enabled()
    settle(page)
    button_in_grid(grid, "Add row").click()
    settle(page)
    for column, text in ((0, "New"), (2, "47.3"), (3, "9.7")):
        type_into_table(page, 2, column, text)
        settle(page)
    button(page, "Save changes").click()
    expect(button(page, "Save changes")).to_have_count(0)
    settle(page)
    assert [(s.id, s.y) for s in current_instance(page).customers] == [("2", 47.2), ("New", 47.3)]


def test_pasted_rows_get_a_rule_and_one_that_cannot_hold_is_placed(page):
    visit(page, "/data")
    button(page, "Paste rows").click()
    page.get_by_role("dialog").get_by_role("textbox").fill(
        "id\tlat\tlon\nA\t47.1\t9.5\nB\t47.2\t9.6"
    )
    button(page, "Read these rows").click()
    expect(page.locator(".st-key-review")).to_contain_text("2 stops")
    settle(page)
    use_upload(page)
    with answered(page):
        type_into_table(page, 2, 1, "Typed first")
    button(page, "Add a column").click()
    choose(page, "A rule or a figure", "Deliver to")
    expect(page.get_by_text("Type its id")).to_be_visible()
    type_into_table(page, 1, 2, "Nobody")
    expect(page.get_by_text("row 1 (A), column Deliver to: 'Nobody'")).to_be_visible()
    expect(button(page, "Save changes")).to_be_disabled()
    settle(page)
    with answered(page):
        type_into_table(page, 1, 2, "B")
    button(page, "Save changes").click()
    expect(button(page, "Save changes")).to_have_count(0)
    settle(page)
    first, second = current_instance(page).customers
    assert (first.deliver_to, second.name) == ("B", "Typed first")


def test_samples_and_generated_data(page):
    visit(page, "/data")
    button(page, "Open a sample").click()
    page.locator(".st-key-sample-tiny-8 button").click()
    expect(page.locator(".st-key-current_data")).to_contain_text("8 stops")
    settle(page)
    button(page, "Generate data").click()
    page.get_by_role("dialog").get_by_label("Stops", exact=True).fill("17")
    page.keyboard.press("Enter")
    settle(page)
    button(page, "Generate").click()
    expect(page.locator(".st-key-current_data")).to_contain_text("17 stops · 2 depots")
