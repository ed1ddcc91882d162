"""A file on which the analysis hangs or crashes costs `weir check` only that file."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker has the planted fault")

PROGRAM = """
import sys
from analysis import RULES
from cli.main import main
from tests import failures
RULES["not-callable"].check = lambda context: failures.{}() if context.module.path.endswith("b.js") else []
sys.exit(main())
"""


@pytest.mark.parametrize(("failure", "jobs"), [("hang", "1"), ("crash", "1"), ("hang", "2")])
def test_the_other_files_are_still_checked(tmp_path, failure, jobs):
    for name in "abc":
        (tmp_path / f"{name}.js").write_text("null.length;")
    command = [sys.executable, "-c", PROGRAM.format(failure), "check", "--format=json", "--jobs", jobs]
    run = subprocess.run([*command, tmp_path], cwd=Path(__file__).parents[2], capture_output=True, text=True)
    found = [(Path(each["path"]).name, each["code"]) for each in json.loads(run.stdout)["diagnostics"]]
    assert found == [("a.js", "null-access"), ("b.js", "internal-error"), ("c.js", "null-access")]
    assert f"hung or crashed twice on {tmp_path / 'b.js'}" in run.stderr
    assert f"in {failure}" in run.stderr  # the place
    assert run.returncode == 2
