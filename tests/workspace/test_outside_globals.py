"""Globals from pages and configuration follow changes to those files, in the editor and in the cache."""

import shutil

import pytest

MAIN = "document.title = greeting;"
PAGE = '<script src="/main.js"></script>'
UNDEFINED = ["undefined-name"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("index.html", PAGE + "<script>var greeting;</script>"),
        ("views/a.ejs", PAGE + '<p id="greeting">'),
        ("webpack.config.js", "new webpack.DefinePlugin({ greeting: 1 });"),
        ("vite.config.ts", "export default { define: { greeting: 1 } };"),
        ("src/setup.ts", "(window as any).greeting = 1;"),
        (".eslintrc.yml", "globals:\n  greeting: true\n"),
        ("setup.js", "Object.assign(window, { greeting: 1 });"),
        ("lib.min.js", "(function(e){e.greeting=1})(this)"),
    ],
)
def test_a_global_comes_and_goes_with_its_file(folder, name, text):
    folder.save({"package.json": "{}", "main.js": MAIN})
    folder.type("main.js", MAIN)
    steps = [(None, UNDEFINED), (text, []), (text.replace("greeting", "other"), UNDEFINED), (text, [])]
    for version, expected in [*steps, (None, UNDEFINED)]:
        folder.save({name: version})
        assert folder.codes("main.js") == expected
        assert [code for path, code in folder.checked_codes() if path == "main.js"] == expected


def test_a_folder_of_pages_may_be_reported_alone(folder):
    folder.save({"package.json": "{}", "main.js": MAIN, "views/a.html": '<p id="greeting">'})
    assert folder.codes("main.js") == []
    shutil.rmtree(folder.path("views"))
    folder.workspace.files_changed([folder.path("views")])
    assert folder.codes("main.js") == UNDEFINED


def test_a_script_that_comes_into_view_can_no_longer_declare_anything(folder):
    page = PAGE + '<script src="extra.js"></script>'
    folder.save({"package.json": "{}", "main.js": "widget.mount(document);", "index.html": page})
    assert folder.codes("main.js") == []
    folder.save({"extra.js": ""})
    assert folder.codes("main.js") == UNDEFINED


def test_the_strict_profile_warns_of_what_a_remote_script_may_declare(folder):
    page = PAGE + '<script src="https://example.com/a.js"></script>'
    folder.save({"package.json": "{}", "main.js": "widget.mount(document);", "index.html": page})
    assert folder.codes("main.js") == []
    folder.save({"weir.json": '{"profile": "strict"}'})
    assert [(each.code, each.severity) for each in folder.diagnostics("main.js")] == [(*UNDEFINED, "warning")]


def test_an_open_page_is_not_taken_for_javascript(folder):
    folder.type("index.html", "<!doctype html>")
    assert folder.codes("index.html") == []


@pytest.mark.parametrize("use", ["nane{0}();", "all.nane{0}.trim();"])
def test_suggestions_stop_in_a_file_that_is_full_of_slips(folder, use):
    numbers = range(1000, 1400)
    declared = "".join(f"const name{each} = 1;" for each in numbers)
    listed = "const all = {" + ",".join(f"name{each}" for each in numbers) + "};"
    folder.type("main.js", declared + listed + "\n".join(use.format(each) for each in numbers))
    messages = [each.message for each in folder.diagnostics("main.js")]
    assert len(messages) == len(numbers)
    assert ("did you mean" in messages[0], "did you mean" in messages[-1]) == (True, False)


def test_a_bundle_with_polyfills_is_not_solved_for_each_script(folder):
    polyfill = "String.prototype.shout = function () { return 1; };\n"
    bundle = polyfill + "void 0;\n" * 3000 + "//# sourceMappingURL=bundle.js.map"
    folder.write({"package.json": "{}", "bundle.js": bundle, "main.js": 'const it = "a".shout(); it;'})
    assert folder.diagnostics("main.js") == []
    assert folder.hover("main.js", "it") == "const it: unknown"


def test_a_bundles_own_copy_of_a_hosts_global_is_left_unread(folder):
    bundle = (
        "window.Buffer = { from: () => 1 };\n" + "void 0;\n" * 3000 + "//# sourceMappingURL=bundle.js.map"
    )
    main = 'require("node:fs"); const it = Buffer.from("a").toString(); it;'
    folder.write({"package.json": "{}", "bundle.js": bundle, "main.js": main})
    assert folder.hover("main.js", "it") == "const it: string"
    assert not folder.workspace.session.project.sources.get(folder.path("bundle.js")).is_lowered


def test_a_compiled_file_is_solved_in_the_background(folder):
    folder.type("out.js", "const it = 1; it;\n//# sourceMappingURL=out.js.map")
    workspace = folder.workspace
    while workspace.has_work():
        workspace.work()
    assert workspace.session.solutions.solved_afresh == 1
    assert folder.hover("out.js", "it") == "const it: number"
    assert workspace.session.solutions.solved_afresh == 1


def test_neither_a_test_nor_a_large_bundle_is_read_for_a_global(folder):
    folder.write(
        {
            "package.json": "{}",
            "cart.js": "var cart = { total: 1 };",
            "cart.test.js": 'global.cart = { total: "mock" }; global.tracker = {};',
            "chart.min.js": "var Chart={};" + "f();" * 30_000,
            "main.js": "const it = cart.total; it; tracker.send(Chart, nowhere);",
        }
    )
    assert [each.message for each in folder.diagnostics("main.js")] == ["'nowhere' is not defined."]
    sources = folder.workspace.session.project.sources
    assert not any(sources.get(folder.path(each)).is_lowered for each in ("cart.test.js", "chart.min.js"))
