"""A solver that runs out of budget knows less, but raises no new alarm."""

from pathlib import Path

import pytest

from analysis import is_compiled
from analysis.graph import budgets

FIXTURES = sorted((Path(__file__).parents[1] / "fixtures").glob("*/*.js"))


@pytest.mark.skipif(is_compiled(), reason="compiled constants can't be replaced")
@pytest.mark.parametrize("flows", [5, 15])
def test_alarms_stay_on_the_lines_that_have_them(folder, monkeypatch, flows):
    def alarms(text):
        editor = folder.fresh()
        editor.type("main.js", text)
        found = [each for each in editor.diagnostics("main.js") if each.severity != "hint"]
        return {text.count("\n", 0, each.span.start) + 1: each.message for each in found}

    texts = {path.name: path.read_text(encoding="utf-8") for path in FIXTURES}
    known = {name: alarms(text) for name, text in texts.items()}
    monkeypatch.setattr(budgets, "BASE_FLOWS", flows)
    monkeypatch.setattr(budgets, "FLOWS_PER_CONSTRAINT", 0)
    spent = {name: alarms(text) for name, text in texts.items()}
    assert spent != known
    moved = [(name, *each) for name in texts for each in spent[name].items() if each[0] not in known[name]]
    # A fault that is lost at its use may still be seen at its cause, which the fixture marks as equally fair.
    assert [each for each in moved if "// or-here" not in texts[each[0]].split("\n")[each[1] - 1]] == []
