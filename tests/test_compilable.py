"""Finds in a second what would stop mypyc minutes into a build."""

import ast
from pathlib import Path

ANALYSIS = Path(__file__).parent.parent / "analysis"


def test_no_membership_test_unpacks_into_a_literal():
    found = [
        f"{path}:{node.lineno}"
        for path in ANALYSIS.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.In | ast.NotIn)
        if isinstance(literal := node.comparators[0], ast.Tuple | ast.List)
        if any(isinstance(each, ast.Starred) for each in literal.elts)
    ]
    assert found == []
