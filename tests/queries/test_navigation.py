"""Type definitions, implementations and the call hierarchy."""

import os

import pytest

from analysis import Lines

SHAPES = """\
export class Shape {
  area() { throw new Error("abstract"); }
  static unit() { return 0; }
  describe() { return this.area(); }
}
export class Square extends Shape { area() { return 1; } }
"""
CIRCLES = """\
import { Shape } from "./shapes.js";
class Round extends Shape {}
export class Circle extends Round { area() { return 3; } static unit() { return 1; } }
export class Field { area() { return 9; } }
"""


def shown(project, span):
    """The file, the line and the text."""
    text = project.workspace.text(span.path)
    line = Lines(text).position(span.start)[0] + 1
    is_own = span.path.startswith(str(project.root))
    return (f"{os.path.basename(span.path)}:{line} " if is_own else "") + text[span.start : span.end]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("class A {}\nconst ‸a = new A();", ["a.js:1 A"]),
        ("function A() { this.x = 1; }\nconst o = { a: new A() };\no.‸a;", ["a.js:1 A"]),
        (
            "class A {}\nclass B {}\nfunction f(‸x) {}\nf(new A()); f(new B()); f(1);",
            ["a.js:1 A", "a.js:2 B"],
        ),
        ("class A {}\nasync function f() { return [new A()]; }\nconst ‸all = f();", ["a.js:1 A"]),
        ("class A { m() { return ‸this; } }", ["a.js:1 A"]),
        ("class A {}\nclass B { get ‸a() { return new A(); } }", ["a.js:1 A"]),
        ("const make = () => (\n{ x: 1 });\nconst ‸point = make();", ["a.js:2 {"]),
        ("function f() {}\nconst ‸g = f.bind(null);", ["a.js:1 f"]),
        ("const ‸when = new Date();", ["Date"]),
        (
            "/** @typedef {{ id: number }} User */\n/** @param {User[]} all */\n(all) => ‸all;",
            ["a.js:1 User"],
        ),
        ("/** @typedef {'a' | 'b'} Mode */\n/** @type {Mode} */\nconst mode = 'a';\n‸mode;", ["a.js:1 Mode"]),
        ("Math.‸max;", ["max"]),
        ("const ‸count = 1;", []),
        ("const ‸data = JSON.parse('1');", []),
    ],
)
def test_a_type_definition(marked, text, expected):
    project = marked(text)
    assert [shown(project, each) for each in project.workspace.type_definitions(*project.cursor)] == expected


def test_a_type_comes_from_callers_in_other_files_and_from_typings(marked):
    project = marked({
        "a.js": "export function send(‸to) {}",
        "b.js": 'import { send } from "./a.js"; import { open } from "db";\n'
        'class User {}\nsend(new User()); send(open());',
        "node_modules/db/index.d.ts": "export interface Client { id: 1 }\nexport function open(): Client;",
    })  # fmt: skip
    found = [shown(project, each) for each in project.workspace.type_definitions(*project.cursor)]
    assert sorted(found) == ["b.js:2 User", "index.d.ts:1 Client"]


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("‸area() { throw", ["circles.js:3 area", "shapes.js:2 area", "shapes.js:6 area"]),
        ("this.‸area()", ["circles.js:3 area", "shapes.js:2 area", "shapes.js:6 area"]),
        ("‸area() { return 1", ["shapes.js:6 area"]),
        ("static ‸unit", ["circles.js:3 unit", "shapes.js:3 unit"]),
        (
            "class ‸Shape",
            ["circles.js:2 Round", "circles.js:3 Circle", "shapes.js:1 Shape", "shapes.js:6 Square"],
        ),
    ],
)
def test_implementations_are_overrides_and_subclasses(marked, at, expected):
    project = marked({"shapes.js": SHAPES.replace(at.replace("‸", ""), at, 1), "circles.js": CIRCLES})
    assert (
        sorted(shown(project, each) for each in project.workspace.implementations(*project.cursor))
        == expected
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("function run(job) { ‸job(); }\nfunction a() {}\nrun(a); run(() => 1);", ["a.js:2 a", "a.js:3 "]),
        (
            "const save = (to) => to.‸put();\nsave({ put() {} });\nsave({ put() {} });",
            ["a.js:2 put", "a.js:3 put"],
        ),
        (
            """function A() {}
            A.prototype.‸m = function () {};
            function B() {}
            B.prototype = Object.create(A.prototype);
            B.prototype.m = function () {};""",
            ["a.js:2 m", "a.js:5 m"],
        ),
        ("class Late extends ‸Error {}\nclass Later extends Late {}", ["a.js:1 Late", "a.js:2 Later"]),
        ("const size = 1;\n‸size;", ["a.js:1 size"]),
    ],
)
def test_implementations_follow_values(marked, text, expected):
    project = marked(text)
    assert [shown(project, each) for each in project.workspace.implementations(*project.cursor)] == expected


def calls(project, direction):
    (function,) = project.workspace.functions_at(*project.cursor)
    found = getattr(project.workspace, f"{direction}_calls")(project.path, function)
    return [(each.other.name, [shown(project, span) for span in each.spans]) for each in found]


def test_callers_are_found_through_parameters_fields_and_the_library(marked):
    project = marked({
        "a.js": "exports.save = function ‸save(x) { return x && save(); };\n({ save() {} }).save();",
        "b.js": """\
const { save } = require("./a");
function retry(job) { job(); job(); }
class Form {
  constructor(onSubmit) { this.onSubmit = onSubmit; }
  submit() { this.onSubmit(); }
}
function all(list) { list.forEach((each) => save(each)); [1].map(save); save.call(null); }
retry(save), new Form(save).submit(), save();
""",
    })  # fmt: skip
    assert calls(project, "incoming") == [
        ("save", ["a.js:1 save"]),
        ("b.js", ["b.js:8 save"]),
        ("retry", ["b.js:2 job", "b.js:2 job"]),
        ("submit", ["b.js:5 onSubmit"]),
        ("all", ["b.js:7 save", "b.js:7 map", "b.js:7 call"]),
    ]


def test_callees_include_what_other_files_pass_and_the_library(marked):
    project = marked({
        "a.jsx": """\
import { join } from "node:path";
class Box { get size() { return 1; } }
const Label = () => null;
export function ‸run(job) {
  job(new Box().size);
  [1].forEach(() => Label.call(null, parseInt(join("1"))));
  function unused() { Math.random(); }
  return <Label />;
}""",
        "b.js": 'import { run } from "./a.jsx";\nrun(function build() {}); run(() => {});',
    })  # fmt: skip
    assert calls(project, "outgoing") == [
        ("build", ["a.jsx:5 job"]),
        ("(anonymous)", ["a.jsx:5 job"]),
        ("Box", ["a.jsx:5 Box"]),
        ("size", ["a.jsx:5 size"]),
        ("forEach", ["a.jsx:6 forEach"]),
        ("Label", ["a.jsx:6 call", "a.jsx:8 Label"]),
        ("parseInt", ["a.jsx:6 parseInt"]),
        ("join", ["a.jsx:6 join"]),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "class A { ‸constructor() {} }\nclass B extends A { constructor() { super(); } }\nnew A();",
            ["a.js", "B"],
        ),
        ("class A { get ‸x() { return 1; } m() { return this.x; } }", ["m"]),
        (
            "const f = () => Math.‸max(1);\nconst g = () => Math.max(2), h = () => ({ max() {} }).max();",
            ["f", "g"],
        ),
        ("function once(f) { f(); }\nonce(‸function () {});", ["once"]),
        ("const { max: most } = Math;\nconst f = () => ‸most(1), g = () => Math.max(2);", ["f", "g"]),
        ("class A extends ‸Date { constructor() { super(); } }", ["A"]),
        ("class A { go = () => {}; done = this.‸go(); }", ["A"]),
    ],
)
def test_callers_of_each_kind_of_function(marked, text, expected):
    assert [name for name, _ in calls(marked(text), "incoming")] == expected


def test_a_function_that_a_library_returns_goes_by_its_variable(marked):
    project = marked(
        {
            "a.js": 'import { state } from "ui";\nconst [‸setA, setB] = [state(), state()];\n'
            "const f = () => setA(1), g = () => setB(2);",
            "node_modules/ui/index.d.ts": "export function state(): (value: number) => void;",
        }
    )
    assert calls(project, "incoming") == [("f", ["a.js:3 setA"])]


def test_subclasses_in_packages_are_no_implementations(marked):
    project = marked(
        {
            "a.js": 'require("p");\nclass Own extends ‸Error {}',
            "node_modules/p/index.js": "exports.Theirs = class extends Error {};",
        }
    )
    assert [shown(project, each) for each in project.workspace.implementations(*project.cursor)] == [
        "a.js:2 Own"
    ]


def test_a_page_calls_what_its_handlers_call(marked):
    project = marked(
        {"a.html": '<b onclick="go()"></b>\n<i onclick="go()"></i><script>function ‸go() {}</script>'}
    )
    assert calls(project, "incoming") == [("a.html", ["a.html:1 go", "a.html:2 go"])]


def test_a_function_is_found_again_after_an_edit(marked):
    project = marked("function ‸f() {}\nfunction g() { f(); }")
    (function,) = project.workspace.functions_at(*project.cursor)
    project.workspace.set_text(project.path, "function h() { f(); }\nfunction f() {}")
    assert [each.other.name for each in project.workspace.incoming_calls(project.path, function)] == ["h"]
    project.workspace.set_text(project.path, "")
    assert project.workspace.outgoing_calls(project.path, function) == []


def test_a_value_that_is_no_function_has_no_hierarchy(marked):
    project = marked("function f(‸size) {}\nf(1);")
    assert project.workspace.functions_at(*project.cursor) == []
