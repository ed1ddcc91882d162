"""Large libraries whose objects flow everywhere are checked to their end, and quietly."""

import shutil
import subprocess
from pathlib import Path

import pytest

from analysis import Workspace, run_deep

HERE = Path(__file__).parent
MOST_ALARMS = 2  # in more than 10,000 lines


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    for name in ("package.json", "package-lock.json"):
        shutil.copy(HERE / name, folder)
    options = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"]
    subprocess.run([shutil.which("npm"), "ci", *options], cwd=folder, check=True)
    return folder / "node_modules"


@pytest.mark.parametrize("name", ["lodash/lodash.js", "ramda/dist/ramda.js", "jquery/dist/jquery.js"])
def test_a_fault_after_the_library_is_found(installed, tmp_path, name):
    library = (installed / name).read_text(encoding="utf-8")
    workspace, path = Workspace(), str(tmp_path / "library.js")
    workspace.set_text(path, library + "\n(1).trim();\n")
    alarms = [each for each in run_deep(lambda: workspace.diagnostics(path)) if each.severity != "hint"]
    assert (alarms[-1].code, alarms[-1].span.start > len(library)) == ("missing-property", True)
    assert len(alarms) - 1 <= MOST_ALARMS
