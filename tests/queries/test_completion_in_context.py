import pytest

DRAW = "function draw(o) { if (o.mode === 'fast' || o.mode === 'fine') return o.size.width; }\n"
LIB = {
    "lib.mjs": "export const area = 1, volume = 2; export default function arrange() {}",
    "old.cjs": "exports.perimeter = 1; exports.radius = 2;",
}

EXACTLY = {
    DRAW + "draw({ ‸ });": ["mode", "size"],
    DRAW + "draw({ mode: 'fast', si‸ });": ["size"],
    DRAW + "draw({ size: { ‸ } });": ["width"],
    DRAW + "draw({ mode: '‸' });": ["fast", "fine"],
    DRAW + "const wrap = (o) => draw({ depth: 1, ...o }); wrap({ ‸": ["depth", "mode", "size"],
    "function keep(o) {} keep({ a: 1 }); keep({ ‸ });": ["a"],
    "function f({ a, b = 1 } = {}) {} f({ ‸ });": ["a", "b"],
    "/** @param {{ a: 'x' | 'y' }} o */ function f(o) {} f({ a: '‸' });": ["x", "y"],
    "class A { constructor(o) { this.a = o.a; } } class B extends A {} new B({ ‸ });": ["a"],
    "function f(k) { switch (k) { case 'a': case 'b': } } f('‸": ["a", "b"],
    "const table = { a: 1, b: 2 }; const f = (k) => table[k]; f('‸');": ["a", "b"],
    "const all = ['a', 'b']; const f = (k) => all.includes(k); f('‸');": ["a", "b"],
    "const own = { a: 1 }; const set = (o) => Object.assign(own, o); set({ ‸ });": ["a"],
    "function f(k) { return k === 'u‸'; } f('up'); f('down');": ["up", "down"],
    "const Box = ({ width, tone }) => null; <Box width={1} ‸ />;": ["tone"],
    "const Box = ({ width, tone }) => null; <Box to‸ />;": ["width", "tone"],
    "const Box = (p) => p.tone === 'dark'; <Box tone='‸' />;": ["dark"],
    "const o = { a: 1, b: 2 }; const { a, ‸ } = o;": ["b"],
    "console.log('‸');": [],
    "import { area, ‸ } from './lib.mjs';": ["volume"],
    "export { vol‸ } from './lib.mjs';": ["area", "volume"],
    "import { ‸ } from './old.cjs';": ["perimeter", "radius"],
    "const { ‸ } = require('./old.cjs');": ["perimeter", "radius"],
    "import * as lib from './lib.mjs'; lib.‸": ["area", "volume", "default"],
    "import lib from './‸": ["lib.mjs", "old.cjs"],
    "require('./l‸');": ["lib.mjs", "old.cjs"],
}

AMONG = {
    "import { ‸ } from 'node:path';": "join",
    "import * as path from 'node:path'; path.‸": "join",
    "import fs from '‸';": "node:fs",
    "require('fs').mkdirSync('a', { ‸ });": "recursive",
    "require('fs').readFileSync('a', '‸');": "utf8",
    "document.addEventListener('‸');": "click",
    "typeof a === '‸'": "function",
    "const local = 1; const o = { ‸ };": "local",
    DRAW + "draw({ mode: ‸ });": "draw",
}

IMPORTS = [
    ("import 'x'\nvol‸", "volume", "import 'x'\nimport { volume } from './lib.mjs'\nvol"),
    ("import { area } from './lib.mjs'; vo‸", "volume", "import { volume, area } from './lib.mjs'; vo"),
    ("// Title\narr‸", "arrange", '// Title\nimport arrange from "./lib.mjs";\narr'),
    (
        "'use strict';\nexports.a = rad‸",
        "radius",
        "'use strict';\nconst { radius } = require(\"./old.cjs\");\nexports.a = rad",
    ),
]


def offered(project):
    return project.workspace.completions(*project.cursor)


@pytest.mark.parametrize("text", EXACTLY)
def test_only_what_fits_is_offered(marked, text):
    assert sorted(each.label for each in offered(marked({"a.js": text, **LIB})).items) == sorted(
        EXACTLY[text]
    )


@pytest.mark.parametrize("text", AMONG)
def test_what_fits_is_among_the_offers(marked, text):
    assert AMONG[text] in [each.label for each in offered(marked(text)).items]


@pytest.mark.parametrize(("text", "label", "wanted"), IMPORTS)
def test_an_export_comes_with_an_import_in_the_files_style(marked, text, label, wanted):
    project = marked({"a.js": text, **LIB})
    [item] = [each for each in offered(project).items if each.label == label]
    assert project.after(item.extra_edits)["a.js"] == wanted


def test_exports_wait_for_a_prefix(marked):
    found = offered(marked({"a.mjs": "v‸", **LIB}))
    assert found.is_incomplete
    assert not any(each.extra_edits for each in found.items)
