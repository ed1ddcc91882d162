"""Generated and ever-growing code is checked to its end, in work that grows only as the code does."""

import sys

import pytest

from analysis import run_deep
from analysis.rules.support.context import Context


def repeat(count, piece, between="\n"):
    return between.join(piece.replace("#", str(n)).replace("@", str(n + 1)) for n in range(count))


def chain(count, first, link):
    return f"const f0 = {first};\n{repeat(count, f'const f@ = {link};')}\nlet r = f{count}({{ a: 1 }});"


# Each is a function's body that leaves its outcome in `r`, with a size that no person would write.
LONG = {
    "sum": (50_000, lambda n: f"let r = {repeat(n, '#', ' + ')};"),
    "else if": (5_000, lambda n: "let r;" + repeat(n, "if (a === 'k#') r = #;", "\nelse ")),
    "if after if": (5_000, lambda n: "let r = {};" + repeat(n, "if (a.k#) r.k# = a.k#();")),
    "variable after variable": (5_000, lambda n: "let r = 1;" + repeat(n, "let v# = 1; if (a) v# = a(r);")),
    "classes": (
        1_000,
        lambda n: "class C0 {}" + repeat(n, "class C@ extends C# { m#() {} }") + f"let r = new C{n}();",
    ),
    "switch": (5_000, lambda n: "let r; switch (a) {" + repeat(n, "case 'k#': r = #; break;") + "}"),
    "guards": (5_000, lambda n: "let r = 1;" + repeat(n, "const v# = a(); if (!v#) throw a;")),
    "then": (5_000, lambda n: "let r = Promise.resolve(1)" + repeat(n, ".then((x) => x + #)") + ";"),
    "table": (20_000, lambda n: "let r = [" + repeat(n, "{ id: #, name: 'n#' },") + "];"),
    "calls": (5_000, lambda n: chain(n, "(x) => x.a", "(x) => f#(x)")),
    "doubling": (2_000, lambda n: chain(n, "(x) => ({ a: x, b: x })", "(x) => f#(f#(x))")),
    "growing": (500, lambda n: chain(n, "(x) => f1([x])", "(x) => (a ? f#([x, () => x]) : f@({ x })) || x")),
}
AT_FULL_SIZE = ["sum", "else if", "then", "table", "doubling"]


def examine(folder, body):
    """The fault at the end shows that all before it was read."""
    folder.type("main.js", f"export function whole(a) {{\n{body}\n(1).trim();\nreturn r; }}")
    assert folder.codes("main.js") == ["missing-property"]
    assert all(0 < len(folder.hover("main.js", word)) < 2000 for word in ("r; }", "whole"))


def calls_to_examine(folder, body):
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1

    def work():
        path, text = folder.path("main.js"), f"export function whole(a) {{\n{body}\nreturn r; }}"
        folder.type("main.js", text)
        sys.setprofile(count)
        folder.workspace.diagnostics(path)
        folder.workspace.hover(path, text.rindex("r; }"))

    run_deep(work)
    return calls


@pytest.mark.parametrize("name", AT_FULL_SIZE)
def test_long_code_is_checked_to_its_end(folder, name):
    size, write = LONG[name]
    examine(folder, write(size))


@pytest.mark.parametrize("name", LONG)
def test_work_grows_as_the_code_does(folder, name):
    size, write = LONG[name]
    examine(folder, write(size // 50))
    small, large = (calls_to_examine(folder, write(size // part)) for part in (40, 10))
    assert large <= 6 * small


@pytest.mark.parametrize(
    "content", [b"\x7fELF" + bytes(range(32)) * 40, "x = " + "[" * 2000 + "]" * 2000], ids=["binary", "deep"]
)
def test_a_file_past_a_limit_gets_one_note_and_the_others_are_checked(folder, content):
    folder.save({"bad.js": content, "main.js": 'require("./bad.js").any();\n(1).trim();'})
    assert folder.checked_codes() == [("bad.js", "not-checked"), ("main.js", "missing-property")]
    assert (folder.codes("bad.js"), folder.codes("main.js")) == (["not-checked"], ["missing-property"])


def test_work_on_a_long_chain_of_properties_grows_no_faster_than_its_square(folder):
    def calls(links):
        count = 0

        def note(*_):
            nonlocal count
            count += 1

        def work():
            sys.setprofile(note)
            folder.workspace.highlights(folder.path("main.js"), text.index(".a") + 1)

        text = f"export class A {{ constructor() {{ this{'.a' * links} = 1; }} }}"
        folder.type("main.js", text)
        run_deep(work)
        return count

    assert calls(80) <= 4 * calls(40)


def test_closures_do_not_pay_for_the_calls_that_make_more_of_them(folder):
    padding = repeat(60, "a.p#();")
    callback = f"(x) => {{ f({{ x }}); f([x]); {padding} }}"
    folder.type("main.js", f"export function f(a) {{ [{{ ...a }}].forEach({callback}); }}")
    solver = run_deep(lambda: folder.workspace.session.solved(folder.path("main.js"))).solver
    assert max(map(len, solver.instances.values())) < 50


def test_an_object_that_is_misread_many_times_is_described_once(folder, monkeypatch):
    described, show = [], Context._show
    monkeypatch.setattr(Context, "_show", lambda *given: described.append(given) or show(*given))
    folder.type("a.js", "const table = { a: 1 };\n" + "".join(f"table.absent{n}.x;\n" for n in range(20)))
    assert (folder.codes("a.js"), len(described)) == (["missing-property"] * 20, 1)


def test_classes_whose_prototypes_have_all_been_merged_are_checked(folder):
    factory = """
    Class = function () {};
    Class.extend = function (members) {
      var base = this.prototype, prototype = new this();
      for (var name in members) {
        var wrap = function (method) { return function () { return method.apply(this, arguments); }; };
        prototype[name] = base[name] ? wrap(members[name]) : members[name];
      }
      Class = function () { this.init.apply(this, arguments); };
      Class.prototype = prototype;
      Class.extend = arguments.callee;
      return Class;
    };
    var Base = Class.extend({});
    """
    kind = "exports.K# = Base.extend({ init(a) { this.a = a; }, get() { return this.a; } });"
    folder.save({"package.json": "{}", "class.js": factory + "exports.Base = Base;"})
    uses = 'var Base = require("./class.js").Base;\n' + repeat(25, kind)
    folder.type("main.js", uses + "\n(1).trim();")
    assert folder.codes("main.js") == ["missing-property"]
