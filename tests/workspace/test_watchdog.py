"""A request that runs away, or is cancelled, costs only that request."""

import pytest

from analysis import Cancelled, OverBudget, run_deep
from analysis.base.watchdog import WATCHDOG
from analysis.queries import hover
from analysis.rules.registry import RULES

TEXT = "const point = { x: 1 };\npoint.y.z;\n"


def search_forever(solver):
    while True:
        solver.rows.chain(solver.rows.new_object())


@pytest.fixture(autouse=True)
def small_budget(monkeypatch):
    monkeypatch.setattr(WATCHDOG, "limit", 200_000)


@pytest.mark.parametrize(("is_cancelled", "outcome"), [(False, OverBudget), (True, Cancelled)])
def test_a_query_that_runs_away_leaves_the_workspace_whole(folder, monkeypatch, is_cancelled, outcome):
    folder.type("a.js", TEXT)
    workspace = folder.workspace
    with monkeypatch.context() as patch:
        patch.setattr(hover, "hover", lambda view, offset: search_forever(view.solver))
        with pytest.raises(outcome):
            run_deep(
                lambda: workspace.answer(
                    lambda: workspace.hover(folder.path("a.js"), 7), lambda: is_cancelled
                )
            )
    assert folder.hover("a.js", "point") == "const point: { x: number }"
    assert folder.codes("a.js") == ["missing-property"]


def test_a_check_that_runs_away_costs_its_file(folder, monkeypatch):
    def check(context):
        return search_forever(context.solver) if context.module.path.endswith("a.js") else []

    monkeypatch.setattr(RULES["not-callable"], "check", check)
    folder.save({"a.js": TEXT, "b.js": TEXT.replace("point", "spot")})
    assert folder.checked_codes() == [("a.js", "not-checked"), ("b.js", "missing-property")]
    assert (folder.codes("a.js"), folder.codes("b.js")) == (["not-checked"], ["missing-property"])
