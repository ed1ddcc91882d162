"""Go to definition leads to the JavaScript behind a package's typings, and go to declaration does not."""

import os

import pytest

from analysis import Workspace, run_deep

TYPINGS = """
export interface Reply { status(code: number): Reply; send(): void; end(): void; id: string }
export interface App { get(handler: (reply: Reply) => void): void; send(): void }
export function create(): App;
export function packed(): void;
"""
SOURCE = """
const reply = { status(code) {}, send() { /* reply */ }, end() {} };
function create() { return { get(handler) {}, send() { /* app */ } }; }
module.exports = { create: create, reply, ...require("./packed") };
"""
MAIN = """
const web = require("web");
const { create } = require("web");
create().get((reply) => [reply.send(), reply.id]);
web.create().send();
web.packed();
require("big").debounce(); require("big").twice();
"""
FILES = {
    "node_modules/@types/web/index.d.ts": TYPINGS,
    "node_modules/web/index.js": SOURCE,
    "node_modules/web/packed.js": "exports.packed=function(){};" + "0;" * 300,
    "node_modules/big/index.d.ts": "export function debounce(): void;\nexport function twice(): void;",
    "node_modules/big/index.js": "function debounce(f) {}\n" + "a.twice = function () {};\n" * 7000,
    "main.js": MAIN,
}


@pytest.fixture
def ask(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    workspace, root = Workspace(), tmp_path.resolve()

    def ask(question, marked):
        offset = MAIN.index(marked.replace("|", "")) + marked.index("|")
        (span,) = run_deep(lambda: getattr(workspace, question)(str(root / "main.js"), offset))
        name = os.path.relpath(span.path, root).replace(os.sep, "/")
        return name.removeprefix("node_modules/"), FILES[name][span.start :]

    return ask


@pytest.mark.parametrize(
    ("marked", "file", "text"),
    [
        ('require("w|eb")', "web/index.js", ""),
        ("|create().get", "web/index.js", "create() {"),
        ("web.|create()", "web/index.js", "create() {"),
        ("create().|send()", "web/index.js", "send() { /* app */"),
        ("reply.|send()", "web/index.js", "send() { /* reply */"),
        (".|debounce()", "big/index.js", "debounce(f)"),
    ],
)
def test_a_definition_lies_in_the_source_and_a_declaration_in_the_typings(ask, marked, file, text):
    found, following = ask("definitions", marked)
    assert (found, following[: len(text)]) == (file, text)
    assert ask("declarations", marked)[0].endswith("index.d.ts")


@pytest.mark.parametrize("marked", ["reply.|id", "web.|packed()", ".|twice()"])
def test_the_typings_stand_where_the_source_is_absent_minified_or_ambiguous(ask, marked):
    assert ask("definitions", marked) == ask("declarations", marked)
    assert ask("definitions", marked)[0].endswith("index.d.ts")
