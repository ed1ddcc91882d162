"""`weir why`."""

import pytest

FILES = {
    "find.js": "export function find() {\n\treturn null; // \x1b[31m\n}\n",
    "main.js": "import { find } from './find.js';\nconst found = find();\n",
}


def test_each_step_has_a_line_with_its_place_and_its_source(command):
    run = command("why", "main.js:2:7", files=FILES)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.splitlines() == [
        "found: null",
        "",
        "null",
        "  find.js:2  made, and returned by 'find'  return null; // \\x1b[31m",
        "  main.js:2  received from 'find'          const found = find();",
    ]


@pytest.mark.parametrize(
    ("place", "reason"),
    [
        ("main.js", "write it as FILE:LINE:COLUMN"),
        ("main.js:2:x", "write it as FILE:LINE:COLUMN"),
        ("none.js:1:1", "There is no file 'none.js'"),
        ("a.txt:1:1", "is not a JavaScript file"),
        ("binary.js:1:1", "binary"),
        ("lib:1:1", "not a regular file"),
        ("main.js:0:1", "has no line 0"),
        ("main.js:3:1", "has no line 3"),
        ("main.js:2:99", "has no column 99"),
        ("main.js:2:2", "There is no variable or property at main.js:2:2"),
    ],
)
def test_bad_input_gets_one_line(command, place, reason):
    run = command("why", place, files=FILES | {"a.txt": "a", "binary.js": b"\0\1\2" * 50, "lib/a.js": ""})
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert reason in run.stderr
