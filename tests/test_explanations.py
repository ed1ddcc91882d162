"""Each rule's explanation has an example that it reports and one that it accepts."""

import json
import re

import pytest

from analysis import RULES, Workspace, run_deep


def codes_in(example, rule, folder):
    extension, code = example
    (folder / "package.json").write_text("{}")
    (folder / "weir.json").write_text(json.dumps({"rules": {rule: "error"}}))
    path = str(folder / f"main.{extension}")
    workspace = Workspace()
    workspace.set_text(path, code)
    return {each.code for each in run_deep(lambda: workspace.diagnostics(path))}


@pytest.mark.parametrize("rule", RULES)
def test_the_examples_do_what_the_explanation_says(rule, tmp_path):
    reported, accepted = re.findall(r"```(js|html)\n(.*?)```", RULES[rule].explanation, re.S)
    assert codes_in(reported, rule, tmp_path) == {rule}
    assert codes_in(accepted, rule, tmp_path) == set()
