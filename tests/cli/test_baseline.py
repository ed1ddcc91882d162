import json
import re
from pathlib import Path

import pytest

from analysis import RULES

POINT = "const point = { width: 1 };\n"
FAULT = "point.depth.toFixed();\n"
USE = ("--baseline", "known.json")
UPDATE = (*USE, "--update-baseline")


def reported(run):
    return re.findall(r"^(\S+:\d+):\d+: error", run.stdout, re.M)


def entries():
    return json.loads(Path("known.json").read_text(encoding="utf-8"))["files"]


def test_only_new_problems_are_reported(check):
    written = check(*UPDATE, files={"a.js": POINT + FAULT})
    assert (written.returncode, written.stderr) == (
        0,
        "weir: Wrote 1 problem to the baseline 'known.json'.\n",
    )
    known = check(*USE)
    assert (known.returncode, known.stdout) == (0, "No problems in 1 file.\n")
    assert known.stderr == "weir: The baseline hides 1 problem.\n"
    run = check(*USE, files={"a.js": POINT + "point.height.toFixed();\n" + FAULT, "b.js": POINT + FAULT})
    assert (run.returncode, reported(run)) == (1, ["a.js:2", "b.js:2"])
    assert len(json.loads(check(*USE, "--format", "json").stdout)["diagnostics"]) == 2


def test_moving_and_indenting_lines_changes_nothing(check):
    other = "point.height.toFixed();\n"
    check(*UPDATE, files={"a.js": POINT + FAULT + other})
    before = Path("known.json").read_bytes()
    moved = f"// new\n{POINT}function f() {{\n\t{other}\n    {FAULT}}}\n".replace("\n", "\r\n")
    assert check(*USE, files={"a.js": moved}).returncode == 0
    check(*UPDATE)
    assert Path("known.json").read_bytes() == before


def test_an_entry_outlasts_an_edit_of_its_line_or_a_new_wording(check):
    check(*UPDATE, files={"a.js": POINT + FAULT})
    assert check(*USE, files={"a.js": POINT + "console.log(point.depth.toFixed(2));\n"}).returncode == 0
    reworded = Path("known.json").read_text().replace('"message": "', '"message": "Once: ')
    assert check(*USE, files={"a.js": POINT + FAULT, "known.json": reworded}).returncode == 0


def test_an_entry_hides_one_problem(check):
    check(*UPDATE, files={"a.js": POINT + FAULT * 2})
    assert [each["count"] for each in entries()["a.js"]] == [2]
    run = check(*USE, files={"a.js": POINT + "alert(point.depth.x);\n" + FAULT * 3})
    assert reported(run) == ["a.js:2", "a.js:5"]


def test_a_problem_that_is_gone_is_mentioned_and_hides_no_other(check):
    check(*UPDATE, files={"a.js": POINT + FAULT})
    run = check(*USE, files={"a.js": "const size = { width: 1 };\nsize.depth.toFixed();\n"})
    assert (reported(run), "run --update-baseline" in run.stderr) == (["a.js:2"], True)


def test_paths_do_not_depend_on_the_current_folder(check, monkeypatch, tmp_path):
    check(*UPDATE, files={"src/é.js": POINT + FAULT})
    before = Path("known.json").read_bytes()
    (tmp_path / "link").symlink_to(Path.cwd())
    assert check(*USE, str(tmp_path / "link/src")).returncode == 0
    monkeypatch.chdir("src")
    assert check("--baseline", "../known.json").returncode == 0
    check("--baseline", "../known.json", "--update-baseline")
    assert Path("../known.json").read_bytes() == before


def test_an_update_keeps_the_entries_of_files_that_it_does_not_check(check):
    check(*UPDATE, files=dict.fromkeys(["a.js", "b.js", "c.js", "src/d.js", "src/e.js"], POINT + FAULT))
    Path("src/d.js").unlink()
    check(*UPDATE, "a.js", "c.js", "src", files={"a.js": POINT, "b.js": POINT, "c.js": b"\0\1\2" * 9})
    assert {name: len(rows) for name, rows in entries().items()} == {"b.js": 1, "c.js": 2, "src/e.js": 1}


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ('{\n<<<<<<< HEAD\n"version": 1}', "line 2 is not valid JSON"),
        ('{"name": "app", "version": "1.0.0", "files": []}', "is not a baseline"),
        ("[]", "is not a baseline"),
        ("[" * 100_000, "not valid JSON"),
        ('{"version": 2, "files": {}}', "needs a newer Weir"),
        ('{"version": 1, "files": {"a.js": [{"code": 1}]}}', "an entry for 'a.js' is malformed"),
        (b"\0\1\2" * 9, "binary"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_file_that_is_no_baseline_is_refused_and_kept(check, content, reason):
    for arguments in (USE, UPDATE):
        run = check(*arguments, files={"a.js": POINT + FAULT, "known.json": content})
        assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
        assert reason in run.stderr
    assert Path("known.json").read_bytes() == (content.encode() if isinstance(content, str) else content)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (USE, "There is no baseline"),
        (("--update-baseline",), "needs --baseline FILE"),
        (("--baseline", "."), "not a regular file"),
        (("--baseline", "", "--update-baseline"), "is empty"),
        (("--baseline", "a.js/known.json", "--update-baseline"), "cannot be written"),
    ],
)
def test_wrong_options_get_one_line(check, arguments, reason):
    run = check(*arguments, files={"a.js": POINT})
    assert (run.returncode, run.stdout, run.stderr.count("\n"), reason in run.stderr) == (2, "", 1, True)


def test_an_incomplete_check_leaves_the_baseline_alone(check, monkeypatch, caplog):
    check(*UPDATE, files={"a.js": POINT + FAULT})
    monkeypatch.setattr(RULES["missing-property"], "check", lambda _: 1 / 0)
    assert check(*UPDATE, "--no-cache").returncode == 2
    assert [each["code"] for each in entries()["a.js"]] == ["missing-property"]
    caplog.clear()
