"""The routes by which values get to a place."""

from pathlib import Path

import pytest

# Each with the steps of its first route.
ROUTES = {
    "function f(a) { return ‸a; }\nconst b = {};\nf(b);": ["made", "passed to 'f' as 'a'"],
    "function f() { return 1; }\nconst ‸a = f();": ["made, and returned by 'f'", "received from 'f'"],
    "function f(‸a) {}\nf();": ["left out of a call, as 'a'"],
    "export function f(‸a) {}": ["passed by code that is not in view"],
    "const o = {};\no.a = [];\nexport const get = () => o.‸a;": ["made", "stored in 'a'", "read from 'a'"],
    "const o = { a: [] }, copy = { ...o };\ncopy.‸a;": ["made", "stored in 'a'", "read from 'a'"],
    "const o = { get a() { return []; } };\no.‸a;": ["made, and returned by 'a'", "read from 'a'"],
    "const o = {};\no.‸a;": ["read from 'a', which is missing"],
    "let a;\nfunction set() { a = {}; }\nset();\nexport const get = () => ‸a;": [
        "the variable's first value"
    ],
    "class A { constructor(n) { this.n = n; } }\nnew A({}).‸n;": [
        "made, and passed to 'A' as 'n'",
        "stored in 'n'",
        "read from 'n'",
    ],
    "class A { f() { ‸this; } }\nconst a = new A();\na.f();": ["made", "passed to 'f' as 'this'"],
    "const all = [];\nall.push({});\nall[0].x, all.forEach((‸each) => each);": [
        "made",
        "handed to 'all.push'",
        "passed to a callback as 'each'",
    ],
    "const m = new Map();\nm.set('k', {});\nconst ‸v = m.get('k');": [
        "made",
        "handed to 'm.set'",
        "passed on by 'm.get'",
    ],
    "const all = [1].map(() => ({}));\nfor (const ‸each of all);": [
        "made, and returned by a callback",
        "passed on by '[1].map'",
        "taken as an element",
    ],
    "async function f() { return {}; }\nconst ‸a = await f();": ["made, and returned by 'f'", "awaited"],
    "const ‸a = await new Promise((resolve) => resolve({}));": ["made", "handed to 'resolve'", "awaited"],
    "function f(...all) { for (const ‸a of all); }\nf({});": ["made", "passed to 'f'", "taken as an element"],
    "function* f() { yield {}; }\nfor (const ‸a of f());": ["made", "yielded by 'f'", "taken as an element"],
    "const ‸a = JSON.parse('');": ["given by 'JSON.parse'"],
    "const n = 1;\nconst ‸a = Math.abs(n);": ["given by 'Math.abs'"],
}


def steps(trace):
    return [[(Path(each.span.path).name, each.message) for each in way.steps] for way in trace.arrivals]


@pytest.mark.parametrize("text", ROUTES)
def test_a_route(marked, text):
    project = marked(text)
    assert [message for _, message in steps(project.workspace.why(*project.cursor))[0]] == ROUTES[text]


def test_a_value_leaves_a_helper_by_the_call_that_it_came_in_by(marked):
    project = marked("const same = (x) => x;\nsame(1 + 1);\nconst ‸a = same(2 * 2);")
    [way] = project.workspace.why(*project.cursor).arrivals
    assert project.texts["a.js"][way.steps[0].span.start : way.steps[0].span.end] == "2 * 2"


def test_a_field_of_another_object_is_no_source(marked):
    project = marked("const a = { n: 1 + 1 }, b = { n: 2 * 2 };\nb.‸n;")
    [way] = project.workspace.why(*project.cursor).arrivals
    assert project.texts["a.js"][way.steps[0].span.start : way.steps[0].span.end] == "2 * 2"


@pytest.mark.parametrize(
    ("exporter", "importer"),
    [
        ("const port = 80;\nexport { port };", "import { port } from './b.js';"),
        ("const port = 80;\nexports.port = port;", "const { port } = require('./b.js');"),
    ],
)
def test_a_route_crosses_an_import(marked, exporter, importer):
    project = marked({"package.json": "{}", "b.js": exporter, "a.js": f"{importer}\n‸port;"})
    assert steps(project.workspace.why(*project.cursor)) == [
        [("b.js", "made"), ("b.js", "exported as 'port'"), ("a.js", "imported from './b.js'")]
    ]


def test_the_callers_in_other_files_are_found(marked):
    files = {
        "package.json": "{}",
        "a.js": "export function show(‸item) {}",
        "b.js": "import { show } from './a.js';\nshow([]);",
        "c.js": "import { show } from './a.js';\nshow(null);",
    }
    project = marked(files)
    trace = project.workspace.why(*project.cursor)
    assert (trace.type, [way[0][0] for way in steps(trace)]) == ("unknown[] | null", ["b.js", "c.js"])


def test_many_ways_are_cut_short(marked):
    project = marked("function f(‸n) {}\n" + "".join(f"f({number} * 2);\n" for number in range(30)))
    trace = project.workspace.why(*project.cursor)
    assert (trace.is_cut, len(trace.arrivals)) == (True, 6)


def test_a_diagnostic_tells_the_same_route(marked):
    files = {
        "package.json": "{}",
        "a.js": "import { settings } from './b.js';\nconst { retries } = settings;\nretries();",
        "b.js": "export const settings = { retries: {} };",
    }
    project = marked(files)
    [found] = project.workspace.diagnostics(project.path.replace("package.json", "a.js"))
    assert [(Path(each.span.path).name, each.message) for each in found.related] == [
        ("b.js", "The value is made here."),
        ("b.js", "It is stored in 'retries' here."),
        ("a.js", "It is read from 'retries' here."),
    ]
