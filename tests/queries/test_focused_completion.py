"""Completion may solve just the function being typed in, or nothing, and still give the same answer."""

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


@pytest.mark.parametrize(
    ("body", "needs_solving"),
    [
        ("console.log(given|);", False),
        ("if (given.passed|) {}", False),
        ("const box = { width: 1 }; return box|;", False),
        ("given| = 1;", True),
        ("given|++;", True),
    ],
)
def test_a_dot_is_answered_from_the_solution_before_it(tmp_path, body, needs_solving):
    path, marked = str(tmp_path / "main.js"), PROGRAM.replace("BODY", body)
    typing, fresh = Workspace(), Workspace()

    def answers():
        typing.set_text(path, marked.replace("|", ""))
        typing.diagnostics(path)
        for workspace in (typing, fresh):
            workspace.set_text(path, marked.replace("|", "."))
        return [each.completions(path, marked.index("|") + 1).items for each in (typing, fresh)]

    first, second = run_deep(answers)
    assert first == second
    assert typing.session.solutions.solved_afresh == 1 + needs_solving
