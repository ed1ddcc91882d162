"""How long an edit to what a CommonJS module exports takes to reach the open files that import it."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from .corpus import Project
from .downloads import SetupError
from .editor import Editor
from .report import Figures, ms_since, spread
from .retyping import PAUSE_S
from .servers import Server
from .source import read

MODULES = 10
OPEN_IMPORTERS = 5
TARGET_MS = 200

EXPORTED_OBJECT = re.compile(r"^module\.exports = \{", re.M)
RELATIVE_REQUIRE = re.compile(r"""require\(["'](\.[^"']*)["']\)""")
# The members that a module gains, and how its importers read them.
PROBES = {"probeResult() { return 'text'; },": "probeResult()", "probeField: 'text',": "probeField"}
FITTING, FAILING = "'text'", "123456"  # of one length, so that no offset moves

Importers = dict[Path, str]
"""Each importing file, with its name for the module."""


def measure(project: Project, server: Server) -> Figures:
    modules = _most_imported(project)
    if not modules:
        raise SetupError(f"No file of {project.name} requires a module with `module.exports = {{...}}`.")
    with server.editing(project.root) as editor:
        editor.settle(project.main_file)
        edits = [edit for module, importers in modules for edit in _edit(editor, module, importers)]
    in_time = sum(fresh and wait <= TARGET_MS for wait, fresh in edits)
    return {
        "edits": len(edits),
        **spread([wait for wait, _ in edits]),
        "percent_in_time": 100 * in_time / len(edits),
        "stale": sum(not fresh for _, fresh in edits),
    }


def _most_imported(project: Project) -> list[tuple[Path, Importers]]:
    exporters = {file.resolve() for file in project.files if EXPORTED_OBJECT.search(read(file))}
    importers: defaultdict[Path, Importers] = defaultdict(dict)
    for file in project.files:
        for name in RELATIVE_REQUIRE.findall(read(file)):
            for ending in ("", ".js", "/index.js"):
                module = (file.parent / (name + ending)).resolve()
                if module in exporters:
                    importers[module][file] = name
    ranked = sorted(importers.items(), key=lambda entry: -len(entry[1]))[:MODULES]
    return [(module, dict(list(files.items())[:OPEN_IMPORTERS])) for module, files in ranked]


def _edit(editor: Editor, module: Path, importers: Importers) -> Iterator[tuple[float, bool]]:
    """Breaks and mends each probe. Gives each wait, and whether every importer showed the change."""
    opening = EXPORTED_OBJECT.search(editor.open(module))
    assert opening
    editor.replace(module, opening.end(), opening.end(), "".join(PROBES))
    use_lines = {file: _append_uses(editor, file, name) for file, name in importers.items()}
    for file in use_lines:
        editor.settle(file)
    for probe in PROBES:
        at = editor.texts[module].index(probe) + probe.index(FITTING)
        for value in (FAILING, FITTING):
            time.sleep(PAUSE_S)
            start = time.perf_counter()
            editor.replace(module, at, at + len(value), value)
            editor.findings(module)
            alarmed = [any(f.line == line for f in editor.findings(file)) for file, line in use_lines.items()]
            yield ms_since(start), set(alarmed) == {value == FAILING}
    for file in (module, *importers):
        editor.close_file(file)


def _append_uses(editor: Editor, file: Path, module_name: str) -> int:
    """Adds a last line that needs each probe to be a string, and gives its number."""
    text = editor.open(file)
    uses = "".join(f' require("{module_name}").{use}.toUpperCase();' for use in PROBES.values())
    editor.replace(file, len(text), len(text), f"\n;{uses}\n")
    return text.count("\n") + 1
