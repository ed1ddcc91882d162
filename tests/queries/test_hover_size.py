"""A hover fits on a screen, whatever the type."""

import pytest

from analysis import Workspace, run_deep
from analysis.types.fitting import HEIGHT, WIDTH


def hover_lines(folder, code):
    path, workspace = str(folder / "main.js"), Workspace()
    workspace.set_text(path, code)
    return run_deep(lambda: workspace.hover(path, code.index("subject"))).code.split("\n")


def nested(depth):
    value = "1" if depth == 0 else nested(depth - 1)
    return "{ " + ", ".join(f"someMember{number}: {value}" for number in range(6)) + " }"


def test_a_long_object_gets_a_line_for_each_member(tmp_path):
    code = "const subject = { firstName: 'a b', familyName: 'c d', yearOfBirth: 1, place: { x: 1, y: 2 } };"
    assert hover_lines(tmp_path, code) == [
        "const subject: {",
        "  firstName: string;",
        "  familyName: string;",
        "  yearOfBirth: number;",
        "  place: { x: number; y: number };",
        "}",
    ]


def test_depth_is_given_up_before_the_outermost_members(tmp_path):
    members = [f"  someMember{number}: {{ … }};" for number in range(6)]
    assert hover_lines(tmp_path, f"const subject = {nested(2)};") == ["const subject: {", *members, "}"]


@pytest.mark.parametrize(
    "code",
    [
        f"function subject(a, b, c) {{ return a; }}\nconst big = {nested(2)};\nsubject(big, big, big);",
        f"function subject({', '.join(f'p{number}' for number in range(200))}) {{}}",
        f"const subject = {{ {'x' * 5000}: 1 }};",
        f"const subject = {'[' * 200}1{']' * 200};",
    ],
    ids=["large arguments", "many parameters", "long names", "deep arrays"],
)
def test_no_hover_outgrows_the_screen(tmp_path, code):
    lines = hover_lines(tmp_path, code)
    assert "subject" in lines[0]
    assert sum(1 + (len(line) - 1) // WIDTH for line in lines) <= HEIGHT
