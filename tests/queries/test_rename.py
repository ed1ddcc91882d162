"""`«old»` must become `next`, and `«old→text»` must become the text. Nothing else may change."""

import re

import pytest

from analysis import CannotRun

CHANGE = re.compile(r"«([^»→]*)(?:→([^»]*))?»")
PUBLISHED = '{"name": "boxes", "main": "lib.js"}'

COMPLETE = {
    "a shadowed variable": "let «‸a» = 1; { let a = 2; a++; } «a»++;",
    "a variable in shorthand": "const «‸a» = 1; const o = { «a→a: next» }; o.a;",
    "a property in shorthand": "const a = 1; const o = { «a→next: a» }; o.«‸a»;",
    "a destructured variable": "function f({ «a→a: next» = 1 }) { return «‸a»; } f({ a: 2 });",
    "a destructured property": "function f({ «a→next: a» = 1 }) { return a; } f({ «‸a»: 2 });",
    "a documented parameter": "/** @param {number} «a» Not a. */ function f(«‸a») { return «a»; }",
    "an unrelated property": "const f = (o) => o.«‸a»; f({ «a»: 1 }); f({ '«a»': 2 }); ({ a: 3 }).a;",
    "brackets": "const o = { «‸a»: 1 }; o['«a»']; delete o?.«a»;",
    "an option that is not always given": "function f(o) { return o.«‸a»; } f({}); f({ «a»: 1 });",
    "a spread": "const o = { «‸a»: 1 }; const p = { ...o }; p.«a»; ({ ...o, «a»: 2 });",
    "a copy loop": "const s = { «‸a»: 1 }, t = {}; for (const k in s) t[k] = s[k]; t.«a»;",
    "overrides": "class A { «m»() {} } class B extends A { «‸m»() { super.«m»(); } } class C { m() {} }",
    "siblings": "class A { «‸m»() {} } class B { «m»() {} } for (const x of [new A(), new B()]) x.«m»();",
    "accessors": "class A { get «a»() { return 1; } set «a»(v) {} b = this.«‸a»; } new A().«a» = 1;",
    "prototypes": "function A() { this.«‸a» = 1; } A.prototype.m = function () { this.«a»++; };",
    "defineProperty": "const o = {}; Object.defineProperty(o, '«a»', { value: 1 }); o.«‸a»;",
    "a prop": "const Box = ({ «a→next: a» }) => <i>{a}</i>; <Box «‸a»={1} />; <Box «a» />;",
    "a member as a tag": "const ui = { «‸Box»: () => null }; <ui.«Box»>text</ui.«Box»>;",
    "an export": {
        "lib.mjs": "export function «‸f»() {}",
        "all.mjs": "export * from './lib.mjs'; export { «f» as g } from './lib.mjs';",
        "a.mjs": "import { «f», «f» as h, g } from './all.mjs'; «f»();",
        "b.mjs": "import * as ns from './all.mjs'; ns.«f»();",
    },
    "an export, from its use": {
        "lib.mjs": "const «f» = 1; export { «f» };",
        "all.mjs": "export { «f» } from './lib.mjs';",
        "a.mjs": "import { «f» } from './all.mjs'; «‸f»;",
    },
    "an alias": {"lib.mjs": "export const f = 1;", "a.mjs": "import { f as «g» } from './lib.mjs'; «‸g»;"},
    "a default import": {
        "lib.mjs": "export default function f() {}",
        "a.mjs": "import «‸f» from './lib.mjs';",
    },
    "a library's export gets an alias": "import { «join→join as next» } from 'node:path'; «‸join»('a');",
    "a required library's too": "const { «join→join: next» } = require('node:path'); «‸join»('a');",
    "a public name stays": {"package.json": PUBLISHED, "lib.js": "let «‸f»; export { «f→next as f» };"},
    "CommonJS": {
        "lib.js": "function «‸f»() {} module.exports = { «f» };",
        "a.js": "const { «f» } = require('./lib'); «f»();",
        "b.js": "const g = require('./lib').«f»; require('./lib').«f»();",
    },
    "CommonJS, grown": {
        "lib.js": "function «f»() {} exports.«f» = «f»;",
        "a.mjs": "import { «f» } from './lib.js'; «‸f»();",
    },
    "a class in a doc comment": (
        "class «‸Box» {} /** A Box. @param {?«Box»[]|{ Box: 'Box' }} b See {@link «Box»}.\n"
        "@returns {typeof «Box»} */ function f(b) {} /** @extends {«Box»} */ class A {}"
    ),
    "a shadowed class in a doc comment": "class «‸Box» {} { class Box {} /** @type {Box} */ let b; }",
    "a variable that is named as a keyword": "let «‸string»; /** @type {string} */ let b;",
    "a documented parameter beside its new name": "let next; /** @param «a» */ function f(«‸a») {}",
    "a documented property": (
        "/** @param {Object} o\n@param {number} o.«a» */ function f(o) { return o.«‸a»; } f({ «a»: 1 });"
    ),
    "a property of a typedef": (
        "/** @typedef {{ «a»: number }} T */ /** @param {T} o */ function f(o) { o.«a»; } f({ «‸a»: 1 });"
    ),
    "an export in the types of other files": {
        "lib.mjs": "export class «‸Box» {}",
        "a.mjs": "import { «Box» } from './lib.mjs'; /** @type {«Box»} */ let a;",
        "b.mjs": "/** @typedef {import('./lib.mjs').«Box»} Box */ /** @type {Box} */ let b;",
        "c.mjs": "/** @import { «Box→next as Box» } from './lib.mjs' */ /** @type {Box} */ let c;",
        "d.mjs": "import * as ns from './lib.mjs'; /** @type {ns.«Box»} */ let d;",
    },
    "a class in Flow": "// @flow\nclass «‸Box» {} type T = «Box»[]; function f(b: «Box»): «Box» {}",
    "a global in a doc comment": {"lib.js": "class «‸Box» {}", "a.js": "/** @type {«Box»} */ var a;"},
    "a global": {"lib.js": "function «‸f»() {}", "a.js": "«f»();", "b.mjs": "export {}; function f() {}"},
}

DOUBTFUL = {
    "const o = { ‸a: 1 }; JSON.stringify({ o });": "a.js:1 its object reaches code",
    "import f from 'absent'; f({ ‸a: 1 });": "reaches code",
    "const o = { ‸a: 1 }; JSON.parse('').a;": "can't tell",
    "const o = { ‸a: 1 }; 'a' in o;": "the string at a.js:1",
    "const o = { ‸a: 1 }; o[String(Date.now())];": "computed key",
    "const o = { ‸a: 1 }; export function f(p) { return p.a; }": "may be one that",
    "export const o = { ‸a: 1 };": "public",
    "export function f(o) { return o.‸a; } f({ a: 1 });": "public",
    "function f() { let ‸a; eval('a'); }": "eval",
    "const Box = (p) => p.‸children; <Box>text</Box>;": "without its name",
}

REFUSED = [
    ("[].‸push(1);", "b", "library"),
    ("‸console.log(1);", "b", "not defined in this package"),
    ("class A { ‸toString() {} }", "b", "library"),
    ("class A extends Map { ‸clear() {} }", "b", "library"),
    ("‸if (1) {}", "b", "no variable or property"),
    ("let ‸a;", "1b", "not a valid name"),
    ("let ‸a;", "class", "meaning of its own"),
    ("let ‸a, b;", "b", "clash"),
    ("let ‸a; function f(b) { return a; }", "b", "clash"),
    ("let b; function f(‸a) { return b; }", "b", "clash"),
    ("function f(‸a) { let b; }", "b", "clash"),
    ("function f(b) { let ‸a; }", "b", "clash"),
    ("function f(‸a) { console.log(1); }", "console", "clash"),
    ("const o = { ‸a: 1, b: 2 };", "b", "clash"),
    ("class A { ‸a() {} } class B extends A { b() {} }", "b", "clash"),
    ("const o = { ‸a: 1 };", "toString", "already has"),
    ("const ‸Box = () => null; <Box />;", "box", "HTML element"),
    ("class A { ‸#a; }", "b", "private"),
    ("class A { ‸#a; #b; }", "#b", "already has"),
]


@pytest.mark.parametrize("case", COMPLETE)
def test_a_complete_rename(marked, case):
    files = COMPLETE[case] if isinstance(COMPLETE[case], dict) else {"a.js": COMPLETE[case]}
    project = marked({name: CHANGE.sub(r"\1", text) for name, text in files.items()})
    found = project.workspace.rename(*project.cursor, "next")
    wanted = {name: CHANGE.sub(lambda match: match[2] or "next", text) for name, text in files.items()}
    assert (project.after(found.edits), found.doubt) == (wanted, "")


@pytest.mark.parametrize("text", DOUBTFUL)
def test_a_doubtful_rename_says_why(marked, text):
    project = marked(text)
    assert DOUBTFUL[text] in project.workspace.rename(*project.cursor, "next").doubt


@pytest.mark.parametrize(("text", "new", "reason"), REFUSED)
def test_a_refusal_says_why(marked, text, new, reason):
    project = marked(text)
    with pytest.raises(CannotRun, match=reason):
        project.workspace.rename(*project.cursor, new)


def test_an_entry_point_is_public_even_if_the_package_imports_it(marked):
    project = marked(
        {"package.json": PUBLISHED, "lib.js": "exports.‸f = 1;", "test.js": "require('./lib').f;"}
    )
    assert "public through the exports of lib.js" in project.workspace.rename(*project.cursor, "g").doubt


def test_a_key_of_a_json_file_is_not_renamed(marked):
    project = marked({"a.js": "require('./a.json').‸size;", "a.json": '{"size": 1}'})
    with pytest.raises(CannotRun, match=r"a\.json"):
        project.workspace.prepare_rename(*project.cursor)


def test_a_component_keeps_its_closing_tag(marked):
    project = marked("const ‸Box = () => null; <Box>text</Box>;")
    edits = project.workspace.rename(*project.cursor, "Crate").edits
    assert project.after(edits)["a.js"] == "const Crate = () => null; <Crate>text</Crate>;"


def test_a_private_name_belongs_to_its_class(marked):
    project = marked("class A { ‸#a; m(o) { return #a in o && o.#a; } } class B { #a; }")
    found = project.workspace.rename(*project.cursor, "#b")
    wanted = "class A { #b; m(o) { return #b in o && o.#b; } } class B { #a; }"
    assert (project.after(found.edits)["a.js"], found.doubt) == (wanted, "")


def test_an_unsaved_file_is_renamed_alone(marked):
    workspace = marked("const o = { a: 1 };").workspace
    workspace.set_text("untitled:1", "const o = { a: 1 }; o.a;")
    edits = workspace.rename("untitled:1", 12, "b").edits
    assert [(each.span.path, each.span.start) for each in edits] == [("untitled:1", 12), ("untitled:1", 22)]
