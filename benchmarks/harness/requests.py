"""What each kind of request costs in one file, and in a file of ten times the size."""

import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .corpus import Project
from .editor import Editor, position
from .processes import NoAnswer
from .report import Figures, ms_since
from .scale import FACTOR, as_one_file, in_copy, workspace
from .servers import Server
from .source import Source, evenly

PLACES = 7  # odd, so that a file's copies or blocks are not all asked about at the same spot
BLOCKS = 60
# A head, a block that is repeated, and a tail.
GENERATED = {
    # `tape` is not installed, so every call is on a value from outside, and all share two names.
    "test file": (
        'const test = require("tape");\nconst size = (n) => n;\ntest("all", function (t) {\n',
        '  t.test("case #", function (st) { st.equal(size(#), 1); st.end(); });\n',
        "});\n",
    ),
    # One function with many callers, and one class with many subclasses.
    "components": (
        'import { save } from "./store.js";\nclass Row { label() { return ""; } }\n',
        "class Row# extends Row {\n  label(n) { return <b on={() => save(this, (r) => r.label)}>#</b> }\n}\n",
        "",
    ),
}
SCREEN_LINES = 60
PATIENCE_S = 10
AT_NAMES = ("hover", "definition", "typeDefinition", "implementation", "documentHighlight")
CALLS = ("incomingCalls", "outgoingCalls")
RENAMES = ("prepareRename", "rename")
REFUSED = -32803  # LSP's RequestFailed, which is how a server declines to rename a library's member

Request = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Timing:
    waits: list[float]
    answered: int
    """Answers that are neither empty nor a refusal, which come at no cost."""
    failed: int


def report(projects: list[Project], server: Server, add_row: Callable[[str, str, Figures], None]) -> None:
    def compare(name: str, small: dict[str, Timing], large: dict[str, Timing]) -> None:
        for request in small:
            add_row(name, request, _figures(small[request], large[request]))

    for project in projects:
        compare(project.name, _in_real_file(project, server, 1), _in_real_file(project, server, FACTOR))
    for name, parts in GENERATED.items():
        compare(name, _in_generated_file(server, parts, 1), _in_generated_file(server, parts, FACTOR))


def _figures(small: Timing, large: Timing) -> Figures:
    """Means, as a median would hide a request that is slow on one kind of name only."""
    small_ms, large_ms = (sum(each.waits) / len(each.waits) for each in (small, large))
    return {
        "small_ms": small_ms,
        "large_ms": large_ms,
        "growth": large_ms / small_ms,
        "worst_ms": max(small.waits + large.waits),
        "percent_answered": 100 * (small.answered + large.answered) / len(small.waits + large.waits),
        "failed_requests": small.failed + large.failed,
    }


def _in_real_file(project: Project, server: Server, copies: int) -> dict[str, Timing]:
    """The same places at both sizes: those of the first copy."""
    with workspace(project, as_one_file, copies) as root:
        return _time_all(server, root, in_copy(project, root, 0, project.main_file), copies)


def _in_generated_file(server: Server, parts: tuple[str, str, str], copies: int) -> dict[str, Timing]:
    head, block, tail = parts
    blocks = "".join(block.replace("#", str(number)) for number in range(BLOCKS * copies))
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        (root / "package.json").write_text('{"devDependencies": {"tape": "*"}}')
        (root / "store.js").write_text("export const save = (item, done) => done(item);\n")
        (root / "test.js").write_text(head + blocks + tail)
        return _time_all(server, root, root / "test.js", copies)


def _time_all(server: Server, root: Path, path: Path, copies: int) -> dict[str, Timing]:
    """A request that is never answered costs its own row, and the rest go to a new server."""
    pending = _requests(Source(path), path, copies)
    timings: dict[str, Timing] = {}
    while True:
        with server.editing(root) as editor:
            editor.settle(path)
            for name in list(pending):
                try:
                    timings[name] = _time(editor, name, pending.pop(name))
                except NoAnswer:
                    timings[name] = Timing([1000.0 * PATIENCE_S], answered=0, failed=1)
                    break
            else:
                return {"diagnostic": _time_diagnostics(editor, path), **timings}


def _requests(source: Source, path: Path, copies: int) -> dict[str, list[Request]]:
    document = {"textDocument": {"uri": path.as_uri()}}

    def sample(offsets: Iterator[int]) -> list[dict[str, int]]:
        in_first_copy = sorted(offset for offset in offsets if offset < len(source.text) // copies)
        return [position(source.text, offset) for offset in in_first_copy and evenly(in_first_copy, PLACES)]

    def at(name: str, places: list[dict[str, int]], **more: Any) -> list[Request]:
        return [(f"textDocument/{name}", {**document, "position": place, **more}) for place in places]

    def over(name: str, ends: list[tuple[Any, Any]], **more: Any) -> list[Request]:
        extents = [{"start": start, "end": end} for start, end in ends]
        return [(f"textDocument/{name}", {**document, "range": extent, **more}) for extent in extents]

    members = sample(node.start_byte for node in source.property_reads())
    names = members + sample(node.start_byte for node in source.nodes() if node.type == "identifier")
    calls = sample(node.start_byte + 1 for node in source.nodes() if node.type == "arguments")
    callees = sample(node.start_byte - 1 for node in source.nodes() if node.type == "arguments")
    tags = sample(node.start_byte + 1 for node in source.nodes() if node.type == "jsx_opening_element")
    move = {"oldUri": path.as_uri(), "newUri": (path.parent / "moved" / path.name).as_uri()}
    heads = sample(parameters[0].start_byte for parameters, _ in source.functions() if parameters)
    screens = [(place, {"line": place["line"] + SCREEN_LINES, "character": 0}) for place in heads]
    last = position(source.text, len(source.text))
    screens = [(start, min(end, last, key=lambda place: place["line"])) for start, end in screens]
    return {
        **{name: at(name, names) for name in AT_NAMES},
        **dict.fromkeys(CALLS, at("prepareCallHierarchy", callees)),
        "prepareCallHierarchy": at("prepareCallHierarchy", callees),
        "linkedEditingRange": at("linkedEditingRange", tags or names),
        "selectionRange": [
            ("textDocument/selectionRange", {**document, "positions": [each]}) for each in names
        ],
        "foldingRange": [("textDocument/foldingRange", document)] * PLACES,
        "semanticTokens/full": [("textDocument/semanticTokens/full", document)] * PLACES,
        "semanticTokens/range": over("semanticTokens/range", screens),
        "willRenameFiles": [("workspace/willRenameFiles", {"files": [move]})] * PLACES,
        "completion": at("completion", names),
        "references": at("references", names, context={"includeDeclaration": True}),
        "prepareRename": at("prepareRename", names),
        "rename": at("rename", names, newName="renamed"),
        "signatureHelp": at("signatureHelp", calls),
        "inlayHint": over("inlayHint", screens),
        "codeAction": over("codeAction", [(place, place) for place in heads], context={"diagnostics": []}),
        "documentSymbol": [("textDocument/documentSymbol", document)] * PLACES,
        "workspace/symbol": [("workspace/symbol", {"query": "s"})] * PLACES,
    }


def _time(editor: Editor, name: str, requests: list[Request]) -> Timing:
    waits = []
    answered = failed = 0
    for method, params in requests:
        if name in CALLS:  # these ask about an item that the first request gives
            items = editor.connection.request(method, params, PATIENCE_S)
            if items:
                method, params = f"callHierarchy/{name}", {"item": items[0]}
        start = time.perf_counter()
        result = editor.connection.request(method, params, PATIENCE_S)
        waits.append(ms_since(start))
        answered += bool(result["items"] if isinstance(result, dict) and "items" in result else result)
        error = editor.connection.last_error
        failed += error is not None and not (name in RENAMES and error["code"] == REFUSED)
    return Timing(waits, answered, failed)


def _time_diagnostics(editor: Editor, path: Path) -> Timing:
    """Each follows a new call of a name that nothing declares, which it has to report."""
    waits = []
    answered = 0
    failed_before = editor.connection.failed_requests
    for number, at in enumerate(evenly(Source(path).function_starts(), PLACES)):
        statement = f" unheard{number}();"
        start = time.perf_counter()
        editor.replace(path, at, at, statement)
        found = editor.diagnostics(path)
        waits.append(ms_since(start))
        answered += any(f"unheard{number}" in each["message"] for each in found)
        editor.replace(path, at, at + len(statement), "")
    return Timing(waits, answered, editor.connection.failed_requests - failed_before)
