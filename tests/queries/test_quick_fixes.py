"""`«old→new»` is what a diagnostic's first fix changes. After it, no diagnostic may be left."""

import re

import pytest

CHANGE = re.compile(r"«([^»→]*)→([^»]*)»")
MAYBE = "function f(n) { return n > 1 ? { a: {}, n, C: class {} } : null; }\nconst r = f(Date.now());\n"
LATER = "async function f() { return { a: 1 }; }\n"
BOX = "const box = { width: 1, 'a-size': 1 };\n"

FIXED = [
    BOX + "box.«widht→width».toFixed();",
    BOX + 'box«.asize→["a-size"]».toFixed();',
    BOX + "const { «widht→width» } = box; «widht→width».toFixed();",
    BOX + "const width = 2, { «widht→width: widht» } = box; widht.toFixed();",
    "import { «readFileSinc→readFileSync» } from 'node:fs'; «readFileSinc→readFileSync»('a');",
    "import { «readFileSinc→readFileSync as readFileSinc» } from 'node:fs'; export { readFileSinc };",
    "const Box = () => null; <«Boxx→Box»>text</«Boxx→Box»>;",
    "const mode = Date.now() > 1 ? 'fast' : 'slow'; mode === '«fsat→fast»';",
    "class A {} «→new »A();",
    "const make = () => class {}; «make()→new (make())»();",
    MAYBE + "r«→?».a.toString();",
    MAYBE + "r«→?.»['a'];",
    "const f = Date.now() > 1 ? () => 1 : null; f«→?.»();",
    LATER + "export const a = «f()→(await f())».a.toFixed();",
    LATER + "export const { a } = «→await »f(); a.toFixed();",
    LATER + "export const r = «→await »f(); r.a.toFixed();",
    LATER + "export const r = f(); r.catch(() => {}); «r→(await r)».a.toFixed();",
    LATER + "export const b = 1\n«f()→;(await f())».a.toFixed()",
    LATER + "const g = «→async »() => «f()→(await f())».a.toFixed();",
    LATER + "class A { static «→async »m() { if («→await »f()) return; } }",
    "export function area(a, b) { «→return »a * b; }",
    "console.log([1].map((n) => { «→return »String(n); }));",
    "console.log(new Date().getFullYear«→()»);",
    "document.body.«innerHtml→innerHTML» = '';",
    "document.body.addEventListener('«clik→click»', () => {});",
    "export const isEmpty = (list) => list«→.length» === «[]→0»;",
    "export const isBad = (n) => «n === NaN→Number.isNaN(n)»;",
    "export const isOther = (a) => «!a instanceof Date→!(a instanceof Date)»;",
    "if ([1].filter((n) => n > 1)«→.length») console.log(1);",
    "if (new Set([1]).«length→size») console.log(1);",
    'export const isUnset = (a) => typeof a === «undefined→"undefined"»;',
    "«exports→module.exports» = { a: 1 };",
    "if (1) {\r\n«→  // weir-ignore undefined-name\r\n»  missing();\r\n}",
    "if (1) {\r«→  // weir-ignore undefined-name\r»  missing();\r}",
    "`a\n${«→/* weir-ignore undefined-name */ »missing}`;",
    "<p>\n  {«→/* weir-ignore undefined-name */ »missing}\n</p>;",
]

ONLY_IGNORED = [
    MAYBE + "r.a.b = 1;",
    MAYBE + "r.n++;",
    MAYBE + "[r.a.b] = [1];",
    MAYBE + "new r.C();",
    MAYBE + "const { a } = r;",
    LATER + "class A { get a() { return f().a.toFixed(); } }",
    LATER + "async function g(a = f().a.toFixed()) {}",
    LATER + "exports.b = f().a.toFixed();",
]


@pytest.mark.parametrize("case", FIXED)
def test_a_quick_fix_ends_its_diagnostic(marked, case):
    project = marked(CHANGE.sub(r"\1", case))
    [diagnostic] = project.workspace.diagnostics(project.path)
    fixed = project.after(project.workspace.quick_fixes(project.path, diagnostic)[0].edits)["a.js"]
    assert fixed == CHANGE.sub(r"\2", case)
    project.workspace.set_text(project.path, fixed)
    assert project.workspace.diagnostics(project.path) == []


@pytest.mark.parametrize("text", ONLY_IGNORED)
def test_no_fix_is_offered_that_the_syntax_forbids(marked, text):
    project = marked(text)
    [diagnostic] = project.workspace.diagnostics(project.path)
    [fix] = project.workspace.quick_fixes(project.path, diagnostic)
    assert fix.title.startswith("Ignore")
