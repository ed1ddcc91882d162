"""`weir debug`, on the program that the architecture's page follows."""

import re
from pathlib import Path

import pytest

from analysis import CannotRun, debug, run_deep

PAGE = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("view", ["ir", "solution", "faults"])
def test_the_page_shows_the_real_output(tmp_path, view):
    (tmp_path / "area.js").write_text(re.search(r"```js\n(.*?)```", PAGE, re.S)[1])
    shown = re.search(rf"\$ weir debug {view} area.js\n(.*?)```", PAGE, re.S)[1]
    output = run_deep(lambda: debug(view, str(tmp_path / "area.js")))
    assert all(part in output for part in shown.split("…\n"))


def test_a_dropped_fault_has_its_reason(tmp_path):
    (tmp_path / "main.js").write_text("const point = { x: 1 };\nif (point.y) console.log(1);")
    assert "probe: dropped" in run_deep(lambda: debug("faults", str(tmp_path / "main.js")))


@pytest.mark.parametrize("name", ["", "absent.js"])
def test_a_folder_or_a_missing_file_is_refused(tmp_path, name):
    with pytest.raises(CannotRun):
        debug("ir", str(tmp_path / name))


def test_a_fault_against_a_functions_own_check_is_shown(tmp_path):
    text = 'function greet(name) { if (typeof name !== "string") throw new TypeError("name"); }\ngreet(1);'
    (tmp_path / "main.js").write_text(text)
    assert "to pass its function's check" in run_deep(lambda: debug("faults", str(tmp_path / "main.js")))
