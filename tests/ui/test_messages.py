from streamlit.testing.v1 import AppTest


def guarded_faults():
    import streamlit as st

    from emvrp_core.model.errors import InputError
    from emvrp_core.ui.frame.messages import guard

    with guard():
        raise InputError("Row 1: *x* is wrong", "Row 2: so is $y$")
    with guard():
        raise KeyError("an inner detail")
    st.text("The page goes on")


def test_the_guard_lists_problems_as_text_and_hides_the_details_of_faults():
    app = AppTest.from_function(guarded_faults, default_timeout=60).run()
    problems, fault = (error.value for error in app.error)
    assert problems == "- Row 1\\: \\*x\\* is wrong\n- Row 2\\: so is \\$y\\$"
    assert "KeyError" in fault
    assert "inner detail" not in fault
    assert app.text[0].value == "The page goes on"
