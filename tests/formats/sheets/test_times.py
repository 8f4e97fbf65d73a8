import pytest

from tests.support.sheets import load, noted, problems, stops_with

BOTH = "from\tto"


def windows(header, *rows, **tables):
    stops = load(stops_with(header, *rows), **tables).instance.customers
    return [(stop.earliest, stop.latest) for stop in stops]


@pytest.mark.parametrize(
    "row",
    [
        *("8:30\t14:00", "08:30:00\t14:00:00.000", "8:30 AM\t2 p.m.", "8.30am\t2PM", "8h30\t14h00"),
        *("8.30 Uhr\t14 Uhr", "8.30\t14.00", "8,30\t14,00", "0830\t1400", "8.5\t14", "510\t840"),
        *("0.354166667\t0.583333333", "0,3542\t0,5833", "45353.354167\t45353.583333", "8:30\t14"),
        *("2024-03-02 08:30\t2024-03-02T14:00:00", "02.03.2024 08:30\t02.03.2024 14:00"),
        *("3/22/24 8:30 AM\t3/22/24 2:00 PM", "2 Mar 2024 08:30\tMarch 2, 2024 2:00 PM"),
        *("2024-03-02T08:30+01:00\t2024-03-02T14:00+01:00", "1899-12-30 08:30\t1899-12-30 14:00"),
    ],
)
def test_spellings_of_a_window(row):
    assert windows(BOTH, row) == [(510, 840)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("from (h)\tto", "8.5\t14"),
        ("from (s)\tto (s)", "30600\t50400"),
        ("from (hhmm)\tto (hhmm)", "830\t1400"),
    ],
)
def test_units_in_the_header(header, row):
    assert windows(header, row) == [(510, 840)]


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        *(
            (cell, (510, 840))
            for cell in ("08:30-14:00", "8:30 AM – 2 PM", "8:30 to 2pm", "0830-1400")
        ),
        *(("8-12", (480, 720)), ("1-3 pm", (780, 900)), ("11-2pm", (660, 840))),
        *(("before noon", (0, 720)), ("after 14:00", (840, None)), ("any time", (0, None))),
        *(
            ("22:00-02:00", (1320, 1560)),
            ("18:00-00:00", (1080, 1440)),
            ("9:00-24:00", (540, 1440)),
        ),
        ("2024-03-02 08:30 - 2024-03-02 14:00", (510, 840)),
        ("2024-03-02 08:30-14:00", (510, 840)),
    ],
)
def test_a_range_in_one_cell(cell, window):
    assert windows("Time window", cell) == [window]


def test_a_range_under_a_name_for_one_end():
    assert windows("Open", "08:30-14:00") == [(510, 840)]


def test_empty_means_any_time():
    rows = ("\t", "9:00\t", "\t9:00", "00:00\t00:00")
    assert windows(BOTH, *rows) == [(0, None), (540, None), (0, 540), (0, None)]


def test_windows_across_midnight_are_said_to_be():
    loaded = load(stops_with(BOTH, "10:00 PM\t12:30 AM", "22:00\t25:00", "9:00\t05:00 +1d"))
    assert [stop.latest for stop in loaded.instance.customers] == [1470, 1500, 1740]
    assert noted(loaded, "after midnight in row 2.")


def test_minutes_from_an_evening_run_past_midnight_too():
    assert windows("earliest\tlatest", "1320\t120") == [(1320, 1560)]


def test_small_hours_belong_to_a_night_shift():
    night = "id,capacity,shift\nT,10,22:00-06:00"
    assert windows(BOTH, "23:00\t23:30", "1:00\t3:00", vehicles=night) == [
        (1380, 1410),
        (1500, 1620),
    ]
    assert windows(BOTH, "1:00\t3:00") == [(60, 180)]


@pytest.mark.parametrize("days", [("02/03", "03/03"), ("03/02", "03/03"), ("31/03", "01/04")])
def test_dates_count_from_the_first_day_in_either_order(days):
    assert windows(BOTH, "{}/2024 22:00\t{}/2024 02:00".format(*days)) == [(1320, 1560)]


def test_a_fleet_dated_for_another_day_gives_its_times():
    fleet = "id,capacity,start\nT,10,2022-01-01 07:00"
    loaded = load(stops_with(BOTH, "2024-03-02 08:30\t2024-03-02 14:00"), vehicles=fleet)
    assert (loaded.instance.vehicles[0].shift_start, loaded.instance.customers[0].latest) == (
        420,
        840,
    )


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        (BOTH, ["800\t1000"], "could be minutes, hours or a clock time"),
        (BOTH, ["5000\t7003"], "could be minutes, hours or a clock time"),
        (BOTH, ["8:00\t75"], "could be minutes, hours or a clock time"),
        ("from (h)\tto (h)", ["8.30\t12"], "could be 8:30 or 8:18"),
        (BOTH, ["9:00\t5:00"], "is before the start"),
        (BOTH, ["900\t600"], "is before the start"),
        ("latest", ["8:75"], "is not a time"),
        ("latest", ["soon"], "is not a time"),
        ("latest", ["-5"], "is negative"),
        ("latest", ["31/02/2024 08:00"], "is not a time"),
        ("latest", ["99:00"], "more than three days"),
        ("latest", ["2024-03-02 9:00"] * 2 + ["2042-03-02 9:00"], "far from the other dates"),
        ("window", ["9:00"], "not a range"),
        ("window", ["8:00-12:00, 14:00"], "not a range"),
        ("window\tlatest", ["8:00-12:00\t13:00"], "differs from column window"),
        ("service", ["10:00"], "could be hours or minutes"),
    ],
)
def test_what_is_unclear_is_refused(header, rows, cause):
    assert cause in problems(windows, header, *rows)[0]


def test_the_reading_of_plain_numbers_is_stated():
    assert noted(load(stops_with(BOTH, "8\t12")), "read as hours: '12' is 12:00")
    assert noted(load(stops_with("earliest\tlatest", "500\t800")), "minutes", "'800' is 13:20")


def test_planar_times_are_bare_numbers():
    stops = "id,x,y,earliest,latest\n1,3,4,8,12.5"
    instance = load(stops, "id,x,y\nD,0,0", "id,capacity\nT,200").instance
    assert (instance.customers[0].earliest, instance.customers[0].latest) == (8, 12.5)
    assert (instance.speed, instance.vehicles[0].shift_start, instance.vehicles[0].curb_weight) == (
        1,
        0,
        30,
    )


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(
            ("service", cell)
            for cell in ("90", "1:30", "01:30:00", "1 h 30 min", "1.5 h", "0.0625")
        ),
        *(("service (hours)", "1,5"), ("service (s)", "5400"), ("service (mm:ss)", "90:00")),
    ],
)
def test_time_at_the_stop(header, cell):
    assert load(stops_with(header, cell)).instance.customers[0].service == 90


@pytest.mark.parametrize(
    ("window", "remedy"),
    [("11:00-1:00", "13:00"), ("12:30-2:30", "14:30"), ("2 pm - 4:00", "16:00"), ("10-2", "14:00")],
)
def test_an_end_that_could_be_in_the_afternoon_is_not_moved_to_the_night(window, remedy):
    assert f"Write {remedy}" in problems(load, stops_with("window", window))[0]


@pytest.mark.parametrize("window", ["11:00-01:00", "11:00-1:00 am", "14:00-1:00", "10 pm - 1:00"])
def test_an_end_that_is_plainly_in_the_night(window):
    assert load(stops_with("window", window)).instance.customers[0].latest == 25 * 60
