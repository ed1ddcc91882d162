"""Imports follow a file or a folder that moves, each in its own style."""

import json

import pytest

PATHS = {"@/*": ["src/*"], "@ui/*": ["src/ui/*"], "@settings": ["src/settings.js"]}
JSCONFIG = {"jsconfig.json": json.dumps({"compilerOptions": {"paths": PATHS}})}


def moved(marked, files, moves):
    """The files that change, under their old names."""
    project = marked(files)
    new_paths = {str(project.root / old): str(project.root / new) for old, new in moves.items()}
    after = project.after(project.workspace.edits_for_moves(new_paths))
    return {name: text for name, text in after.items() if text != files[name]}


@pytest.mark.parametrize(
    ("written", "old", "new", "rewritten"),
    [
        ("./a.js", "a.js", "lib/b.js", "./lib/b.js"),
        ("./a", "a.js", "lib/b.js", "./lib/b"),
        ("./a", "a.js", "a.jsx", "./a"),
        ("./a", "a.js", "a.mjs", "./a.mjs"),
        ("./a", "a.js", "a/index.js", "./a"),
        ("./a", "a.js", ".hidden/a.js", "./.hidden/a"),
        ("./a.service", "a.service.js", "b.service.js", "./b.service"),
        ("./a", "a/index.js", "b/index.js", "./b"),
        ("./a/", "a/index.js", "b/index.js", "./b/"),
        ("./a/", "a/index.js", "b.js", "./b"),
        ("./a", "a/index.js", "a/main.js", "./a/main"),
        ("./a/index", "a/index.js", "b/index.js", "./b/index"),
        (".", "index.js", "app.js", "./app"),
        ("./a.js", "a.ts", "b.ts", "./b.js"),
        ("./a", "a.d.ts", "types/a.d.ts", "./types/a"),
        ("./a.css", "a.css", "css/a.css", "./css/a.css"),
        ("raw-loader!./a.svg?inline#top", "a.svg", "b.svg", "raw-loader!./b.svg?inline#top"),
        ("./a%20b.js", "a b.js", "c d.js", "./c%20d.js"),
        ("/js/a.js", "js/a.js", "lib/a.js", "/lib/a.js"),
        ("./a", "a.js", 'say "a".js', './say \\"a\\"'),
        ("@/a", "src/a.js", "src/lib/a.js", "@/lib/a"),
        ("@/ui/a.css", "src/ui/a.css", "src/a.css", "@/a.css"),
        ("@ui/a", "src/ui/a.js", "src/lib/a.js", "@/lib/a"),
        ("@/a", "src/a.js", "tools/a.js", "./tools/a"),
        ("@settings", "src/settings.js", "src/options.js", "@settings"),
        ("#lib/a", "lib/a.js", "lib/deep/b.js", "#lib/deep/b"),
    ],
)
def test_a_specifier_keeps_its_style(marked, written, old, new, rewritten):
    manifest = {"package.json": '{"imports": {"#lib/*": "./lib/*.js"}}'}
    files = {"main.js": f'import "{written}";', old: "", **JSCONFIG, **manifest}
    expected = {} if written == rewritten else {"main.js": f'import "{rewritten}";'}
    assert moved(marked, files, {old: new}) == expected


def test_every_form_of_import_follows_and_other_strings_stay(marked):
    text = """\
import a from "./@.js";
export * from './@.js';
export { b } from "./@.js";
const c = require(`./@`), d = require.resolve("./@"), e = import(/* lazy */ "./@.js");
new Worker(new URL("./@.js", import.meta.url)), new URL("@.js", import.meta.url);
jest.mock("./@");
define("main", ["./@"], () => {});
/** @import { A } from "./@.js" */
/** @param {import("./@.js").A} x */
function f(x) { return; require("./@"); }
// require("./old")
log("./old.js", new URL("./old.js", location), require("old"), require("./older"));
"""
    files = {"main.js": text.replace("@.", "old.").replace("/@", "/old"), "old.js": "", "older.js": ""}
    assert moved(marked, files, {"old.js": "new.js"}) == {
        "main.js": text.replace("@.", "new.").replace("/@", "/new")
    }


def test_the_moved_file_follows_what_it_imports(marked):
    files = {
        "a.js": 'require("./b"); require("./lib/c.js"); require("./unbuilt"); require("./a");',
        "b.js": "",
        "lib/c.js": "",
    }
    assert moved(marked, files, {"a.js": "lib/d.js"}) == {
        "a.js": 'require("../b"); require("./c.js"); require("../unbuilt"); require("./d");'
    }


def test_a_folder_moves_whole(marked):
    files = {
        "main.js": 'require("./src/ui"); require("./src/ui/b"); require("@/ui/b"); require("@ui/b");',
        "src/ui/package.json": '{"main": "b.js"}',
        "src/ui/b.js": 'require("./c"); require("../util"); require("@/util");',
        "src/ui/c.js": 'require(".");',
        "src/util.js": "",
        "src/uix.js": 'require("./util");',
        **JSCONFIG,
    }
    assert moved(marked, files, {"src/ui": "src/a/b"}) == {
        "main.js": 'require("./src/a/b"); require("./src/a/b/b"); require("@/a/b/b"); require("@ui/b");',
        "src/ui/b.js": 'require("./c"); require("../../util"); require("@/util");',
    }


def test_files_that_move_together_keep_their_imports(marked):
    files = {"a.js": 'require("./b");', "b.js": 'require("./c");', "c.js": ""}
    assert moved(marked, files, {"a.js": "lib/a.js", "b.js": "lib/b.js"}) == {"b.js": 'require("../c");'}


def test_a_name_that_another_file_would_take_is_spelt_out(marked):
    files = {"main.js": 'require("./a"); require("./data");', "a/index.js": "", "data.json": "{}", "b.js": ""}
    assert moved(marked, files, {"a": "b", "data.json": "b.json"}) == {
        "main.js": 'require("./b/index"); require("./b.json");'
    }


def test_a_package_goes_before_a_file_under_the_base_url(marked):
    files = {
        "main.js": 'require("redis"); require("util"); require("own");',
        "jsconfig.json": '{"compilerOptions": {"baseUrl": "."}}',
        **dict.fromkeys(["redis.js", "util.js", "own.js", "node_modules/redis/index.js"], ""),
    }
    moves = {name: f"lib/{name}" for name in ("redis.js", "util.js", "own.js")}
    assert moved(marked, files, moves) == {
        "main.js": 'require("redis"); require("util"); require("lib/own");'
    }


def test_a_bundler_s_aliases_are_kept(marked):
    files = {
        "src/main.js": 'import "ui/a"; import "~/ui/b.css";',
        "vite.config.js": 'export default { resolve: { alias: { "~": "/src", ui: "/src/ui" } } };',
        "package.json": "{}",
        "src/ui/a.js": "",
        "src/ui/b.css": "",
    }
    assert moved(marked, files, {"src/ui/a.js": "src/a.js", "src/ui/b.css": "src/b.css"}) == {
        "src/main.js": 'import "~/a"; import "~/b.css";'
    }


def test_pages_and_components_follow(marked):
    page = '<!doctype html><script src="js/@.js?v=2"></script><script type=module src="/js/@.js"></script>'
    page += '<script src="https://cdn.example/js/a.js"></script><p>"js/a.js"</p>'
    component = '<script>import a from "./js/@";</script>'
    files = {"index.html": page, "App.vue": component, "part.html": '<script src="js/@.js"></script>'}
    files = {name: text.replace("@", "a") for name, text in files.items()} | {"js/a.js": ""}
    assert moved(marked, files, {"js/a.js": "js/b.js"}) == {
        "index.html": page.replace("@", "b"),
        "App.vue": component.replace("@", "b"),
    }
    assert moved(marked, files, {"index.html": "docs/index.html"}) == {
        "index.html": files["index.html"].replace('src="js', 'src="../js')
    }


def test_another_package_of_a_monorepo_follows(marked, tmp_path):
    (tmp_path / "node_modules/@shop").mkdir(parents=True)
    (tmp_path / "node_modules/@shop/lib").symlink_to(tmp_path / "lib")
    files = {
        "lib/a.js": "",
        "lib/package.json": "{}",
        "app/package.json": "{}",
        "app/main.js": 'require("@shop/lib/a"); require("../lib/a");',
    }
    assert moved(marked, files, {"lib/a.js": "lib/src/a.js"}) == {
        "app/main.js": 'require("@shop/lib/src/a"); require("../lib/src/a");'
    }
    assert moved(marked, files, {"lib": "core"}) == {
        "app/main.js": 'require("@shop/lib/a"); require("../core/a");'
    }
