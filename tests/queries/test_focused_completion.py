"""Completion may solve just the function being typed in, but only where that changes no answer."""

import pytest

from analysis import Workspace, run_deep

PROGRAM = """
class Map { own() {} }
function grow(box) { box.added = 1; }
function edited(given) { BODY }
edited({ passed: 1 });
"""


@pytest.mark.parametrize(
    ("body", "member", "is_focused"),
    [
        ('const word = "a"; word.', "trim", True),
        ("const box = { width: 1 }; box.", "width", True),
        ("const box = { width: 1 }; grow(box); box.", "added", False),
        ("new Map().", "own", False),
        ("given.", "passed", False),
    ],
)
def test_the_answer_is_that_of_the_whole_file(tmp_path, body, member, is_focused):
    path, text = str(tmp_path / "main.js"), PROGRAM.replace("BODY", body)
    workspace = Workspace()

    def labels():
        workspace.set_text(path, PROGRAM.replace("BODY", ""))
        workspace.diagnostics(path)
        workspace.set_text(path, text)
        return [item.label for item in workspace.completions(path, text.index(body) + len(body)).items]

    assert member in run_deep(labels)
    assert workspace.session.solutions.has(workspace.session.project.sources.get(path)) != is_focused
