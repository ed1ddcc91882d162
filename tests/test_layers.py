"""Imports run one way: cli -> lsp -> the facade of the analysis -> its parts, from the top down."""

import ast
from pathlib import Path

import pytest

from analysis import RULES

ROOT = Path(__file__).parent.parent

# The parts from the bottom up, each with those that it may import besides `base`.
SOLUTION = {"declarations", "ir", "graph", "refinement", "inference"}
PARTS = {
    "base": set(),
    "markup": set(),
    "syntax": {"markup"},
    "project": {"syntax", "markup"},
    "declarations": {"syntax", "project"},
    "ir": {"syntax", "declarations"},
    "graph": {"declarations", "ir"},
    "refinement": {"ir", "graph"},
    "lowering": {"markup", "syntax", "declarations", "ir", "graph", "refinement"},
    "inference": {"syntax", "declarations", "ir", "graph", "refinement"},
    "incremental": {"syntax", *SOLUTION},
    "tracing": SOLUTION,
    "faults": {"tracing", *SOLUTION},
    "types": {"tracing", *SOLUTION},
    "emit": {"syntax", "tracing", "types", *SOLUTION},
    "rules": {"markup", "syntax", "tracing", "faults", "types", *SOLUTION},
    "queries": {"syntax", "markup", "project", "lowering", "tracing", "faults", "types", "emit", *SOLUTION},
    "workspace": {
        "syntax",
        "markup",
        "project",
        "lowering",
        "incremental",
        "faults",
        "emit",
        "rules",
        "queries",
        *SOLUTION,
    },
}


def is_module(name):
    folder, _, last = name.rpartition(".")
    return any(path.stem == last for path in ROOT.joinpath(*folder.split(".")).glob("*"))


def imports_of(layer):
    """Each imported module, with the files that import it."""
    found = {}
    for path in [*ROOT.glob(f"{layer}.py"), *sorted(ROOT.glob(f"{layer}/**/*.py"))]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                modules = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                origin = "." * node.level + (node.module or "")
                names = [f"{origin}.{alias.name}" for alias in node.names]
                modules = [name if is_module(name) else origin for name in names]
            else:
                continue
            for module in modules:
                found.setdefault(module, set()).add(path.relative_to(ROOT).as_posix())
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
    assert reached == {"lsp.supervisor": {"cli/launch.py", "cli/main.py"}}


def test_every_part_of_the_analysis_has_its_place():
    entries = [*ROOT.glob("analysis/*.py"), *[path.parent for path in ROOT.glob("analysis/*/__init__.py")]]
    assert {path.stem for path in entries} == {"__init__", *PARTS}
    for position, allowed in enumerate(PARTS.values()):
        assert allowed <= set(list(PARTS)[:position])


@pytest.mark.parametrize("part", PARTS)
def test_a_part_of_the_analysis_imports_only_those_below_it(part):
    allowed = {part, "base", *PARTS[part]}
    strays = {
        module: files
        for module, files in imports_of(f"analysis/{part}").items()
        if module.startswith(("analysis.", "."))
        and module.removeprefix("analysis.").split(".")[0] not in allowed
    }
    assert strays == {}


@pytest.mark.parametrize(
    ("layer", "above"),
    [
        ("model", {"parsing", "binding", "evaluation"}),
        ("parsing", {"binding", "evaluation"}),
        ("binding", {"evaluation"}),
    ],
)
def test_declarations_are_parsed_then_bound_then_evaluated(layer, above):
    imported = imports_of(f"analysis/declarations/{layer}")
    assert [module for module in imported if above & set(module.split("."))] == []


@pytest.mark.parametrize(
    ("part", "below"),
    [
        ("disk", set()),
        ("workers", set()),
        ("settings", {"disk"}),
        ("packages", {"disk", "settings", "linters"}),
        ("resolution", {"disk", "settings", "packages", "environments", "node_builtins"}),
    ],
)
def test_the_parts_of_project_import_one_way(part, below):
    imported = [module.split(".") for module in imports_of(f"analysis/project/{part}")]
    assert {names[2] for names in imported if names[:2] == ["analysis", "project"]} <= {part, *below}


INFERENCE = ["objects", "arrows", "calls", "intrinsics", "declared"]  # from the bottom up


@pytest.mark.parametrize("folder", INFERENCE)
def test_the_folders_of_inference_import_one_way_and_none_holds_the_solver(folder):
    imported = [module.split(".") for module in imports_of(f"analysis/inference/{folder}")]
    used = {names[2] for names in imported if names[:2] == ["analysis", "inference"]}
    assert used <= set(INFERENCE[: INFERENCE.index(folder) + 1])


def test_each_rule_is_one_file_that_only_the_registry_imports():
    stems = {code.replace("-", "_") for code in RULES}
    assert {path.stem for path in ROOT.glob("analysis/rules/*.py")} == {"__init__", "registry", *stems}
    imported = imports_of("analysis")
    for stem in stems:
        assert imported[f"analysis.rules.{stem}"] == {"analysis/rules/registry.py"}
