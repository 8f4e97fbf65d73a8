"""The set-up script's decisions. CI runs it for real."""

import sys

import pytest

import run


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """The steps taken in an empty checkout, none of which is really run."""
    for name in ("requirements.txt", "requirements-test.txt", "pyproject.toml"):
        (tmp_path / name).write_text("one")
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv" / "python").touch()
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", str(tmp_path / ".venv" / "python"))
    monkeypatch.setattr(run, "this_computer", lambda: ("Linux", "x86_64", (2, 36)))
    monkeypatch.setattr(run, "suits", lambda python, newest: True)
    taken = []
    monkeypatch.setattr(run, "step", lambda doing, *_: taken.append(doing.split(" (")[0]))
    return taken


def test_only_what_has_changed_is_done_again(steps, tmp_path):
    run.set_up(testing=False)
    assert len(steps) == 4
    steps.clear()
    run.set_up(testing=True)
    (tmp_path / "requirements.txt").write_text("two")
    run.set_up(testing=False)
    assert steps == [
        "Installing the test tools",
        "Installing the requirements",
        "Compiling the solvers",
    ]


def test_a_failed_step_is_explained_and_tried_again(steps, monkeypatch, capsys):
    def fail(doing, command, remedy):
        raise run.SetupError(remedy)

    with monkeypatch.context() as patch:
        patch.setattr(run, "step", fail)
        assert run.main(["solve"]) == 2
    assert "python3-venv" in capsys.readouterr().err
    run.set_up(testing=False)
    assert steps[0] == "Making .venv"


@pytest.mark.parametrize(
    ("computer", "words"),
    [
        (("macOS", "x86_64", (14, 2)), "Python 3.11 to 3.13"),
        (("macOS", "aarch64", (15,)), "Python 3.11 to 3.14"),
        (("macOS", "aarch64", (11, 7)), "macOS 12.0 or newer"),
        (("Windows", "aarch64", ()), "Windows installer (64-bit)"),
        (("Linux", "x86_64", ()), "glibc 2.28"),
        (("Linux", "32-bit", (2, 36)), "64-bit"),
    ],
)
def test_what_a_computer_lacks_is_said_before_installing(
    steps, monkeypatch, capsys, computer, words
):
    monkeypatch.setattr(run, "this_computer", lambda: computer)
    monkeypatch.setattr(run, "suits", lambda python, newest: False)
    assert (run.main([]), steps) == (2, [])
    message = capsys.readouterr().err
    assert words in message and "connection" not in message


def test_another_installed_python_is_taken_when_this_one_has_no_wheels(steps, monkeypatch):
    monkeypatch.setattr(run, "this_computer", lambda: ("Windows", "x86_64", ()))
    monkeypatch.setattr(run.shutil, "which", lambda name: name)
    monkeypatch.setattr(run, "suits", lambda python, newest: python[-1] in ("-3.12", "-3.11"))
    assert run.suitable_python() == ["py", "-3.12"]


def test_a_python_is_asked_for_its_own_version():
    minor = sys.version_info.minor
    assert run.suits([sys.executable], minor) and not run.suits([sys.executable], minor - 1)
