from emvrp_core.analysis.changes import DepotClosed
from emvrp_core.analysis.locking import (
    after_move,
    known_locks,
    lock_route,
    lock_stop,
    locks_text,
    workable_locks,
)
from emvrp_core.analysis.moves import move_stop
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.parts import WindowBreak
from emvrp_core.model.plan import Break, Reload, Route
from emvrp_core.solvers.settings import Locks
from tests.support.instances import tiny

BOTH, FIRST, SECOND = (
    Route("T1", ("1", "2"), "B"),
    Route("T1", ("1",), "A"),
    Route("T2", ("2",), "B"),
)


def test_a_newer_lock_replaces_those_that_contradict_it():
    assert lock_stop(Locks(routes=(BOTH,)), "2", "T2") == Locks({"2": "T2"})
    assert lock_stop(Locks(routes=(BOTH,)), "2", "T1") == Locks({"2": "T1"}, (BOTH,))
    assert lock_route(Locks({"1": "T2", "2": "T1"}, (SECOND,)), BOTH) == Locks({"2": "T1"}, (BOTH,))
    assert lock_route(Locks({"2": "T1"}), FIRST) == Locks({}, (FIRST,))


def test_locks_follow_a_stop_that_is_moved_by_hand():
    moved = move_stop(tiny(), [BOTH], "2", "T2")
    assert after_move(tiny(), Locks({"2": "T1"}, (BOTH,)), "2", moved) == Locks(
        {"2": "T2"}, (FIRST,)
    )


def test_two_locked_routes_become_one_when_the_last_stop_moves_over():
    moved = move_stop(tiny(), [FIRST, SECOND], "2", "T1", 1)
    assert after_move(tiny(), Locks(routes=(FIRST, SECOND)), "2", moved) == Locks(routes=(BOTH,))


def test_a_stop_moved_between_locked_routes_leaves_both_locked():
    instance = tiny(customers=(*tiny().customers, Customer("3", 9, 4)))
    before = (BOTH, Route("T2", ("3",), "B"))
    moved = move_stop(instance, before, "2", "T2", 0)
    for routes in (before, before[::-1]):
        assert set(after_move(instance, Locks(routes=routes), "2", moved).routes) == set(moved)


def test_locks_lose_what_the_instance_no_longer_has():
    locks = Locks({"1": "T1", "2": "T9", "9": "T1"}, (Route("T2", ("9", "2"), "closed"),))
    assert known_locks(tiny(), locks) == Locks({"1": "T1"}, (SECOND,))


def test_a_locked_route_whose_end_depot_closes_ends_at_the_best_other_one():
    day = tiny(depots=(*tiny().depots, Depot("C", 7, 5)))
    closed = DepotClosed("B", "A").apply(day).instance
    (route,) = workable_locks(closed, Locks(routes=(BOTH,))).routes
    assert route == Route("T1", ("1", "2"), "C")


def test_a_locked_route_keeps_its_reload_and_has_its_break_moved_after_an_edit():
    lunch = WindowBreak(0, 30, 5)
    van = Vehicle("T1", "A", 50, 100, breaks=(lunch,), reload_depots=("A",), end_depot="A")
    route = Route.of("T1", ["1", Break(5, 10), Reload("A"), "2"], "A")
    assert known_locks(tiny(vehicles=(van,)), Locks(routes=(route,))).routes == (route,)
    slower = tiny(vehicles=(van,), speed=0.5)
    (fitted,) = workable_locks(slower, Locks(routes=(route,))).routes
    assert fitted.untimed() == route.untimed()
    assert not evaluate(slower, [fitted]).violations


def test_the_locks_of_a_pair_follow_it_together():
    day = tiny(customers=(Customer("1", 3, 4, 5, deliver_to="2"), Customer("2", 7, 4)))
    moved = move_stop(day, [BOTH], "2", "T2")
    assert after_move(day, Locks({"1": "T1"}), "2", moved) == Locks({"1": "T2"})


def test_an_overloaded_route_is_not_workable():
    assert not workable_locks(tiny(), Locks(routes=(Route("T2", ("1", "2"), "B"),)))
    assert workable_locks(tiny(), Locks(routes=(SECOND,))).routes == (SECOND,)


def test_locks_are_counted_in_words():
    assert locks_text(Locks({"1": "T1", "2": "T1"}, (BOTH,))) == "2 stops and 1 route"
