"""What programs may rely on. Entries can be added here, but never changed or removed."""

import inspect
from dataclasses import fields

import emvrp_core

FIELDS = {
    "Depot": "id x y name",
    "Customer": "id x y quantity earliest latest service delivery priority name",
    "Vehicle": "id depot capacity curb_weight shift_start shift_end end_depot name",
    "Instance": "name depots customers vehicles coordinates speed "
    "detour_factor distances durations",
    "Route": "vehicle stops end_depot",
    "Plan": "routes energy lateness",
    "Reload": "depot",
    "Break": "duration start",
    "WaitUntil": "time",
    "Front": "plans method proven seconds unserved seed settings",
}
ARGUMENTS = {
    "read": "path",
    "solve": "instance method time_limit iterations seed workers start on_time_first",
    "with_objective": "instance objective",
    "evaluate": "instance plan unserved",
}


def test_the_names_fields_and_arguments_of_the_api():
    assert set(emvrp_core.__all__) == {*FIELDS, *ARGUMENTS, "InputError"}
    for name, promised in FIELDS.items():
        assert " ".join(f.name for f in fields(getattr(emvrp_core, name))).startswith(promised)
    for name, promised in ARGUMENTS.items():
        parameters = inspect.signature(getattr(emvrp_core, name)).parameters
        assert " ".join(parameters).startswith(promised)
