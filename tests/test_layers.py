"""Imports run one way: cli -> lsp -> the facade of the analysis."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def imports_of(layer):
    """Each imported module, with the files that import it."""
    found = {}
    for path in sorted((ROOT / layer).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                modules = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                modules = ["." * node.level + (node.module or "")]
            else:
                continue
            for module in modules:
                found.setdefault(module, []).append(path.relative_to(ROOT).as_posix())
    assert found
    return found


@pytest.mark.parametrize(
    ("layer", "banned"),
    [
        ("analysis", {"lsp", "cli", "pygls", "lsprotocol", "argparse"}),
        ("lsp", {"cli", "tree_sitter"}),
        ("cli", {"pygls", "lsprotocol", "tree_sitter"}),
    ],
)
def test_a_layer_knows_nothing_of_the_others_business(layer, banned):
    assert {
        module: files for module, files in imports_of(layer).items() if module.split(".")[0] in banned
    } == {}


@pytest.mark.parametrize("layer", ["lsp", "cli"])
def test_the_analysis_is_reached_only_through_its_facade(layer):
    assert [module for module in imports_of(layer) if module.startswith(("analysis.", "."))] == []


def test_the_command_only_starts_the_server():
    reached = {module: files for module, files in imports_of("cli").items() if module.split(".")[0] == "lsp"}
    assert reached == {"lsp.server": ["cli/main.py"]}
