"""What a change on disk costs an editor, and that it is never missed."""

import random
import shutil

import pytest

from analysis.workspace.changes import take_in

MAIN = 'require("./lib").size.trim();\nrequire("./notes/tody");\n'
FILES = {
    "package.json": "{}",
    "jsconfig.json": '{"extends": "./base"}',
    ".gitignore": "dist/",
    "main.js": MAIN,
    "lib/index.js": "exports.size = 1;",
    "notes/old.txt": "",
    "old.log": "",
}


@pytest.fixture
def project(folder):
    folder.save(FILES)
    folder.type("main.js", MAIN)
    assert folder.codes("main.js") == ["missing-property", "unresolved-import"]
    return folder.workspace.session.project


@pytest.mark.parametrize(
    ("name", "text", "changed"),
    [
        ("debug.log", "", []),
        ("old.log", None, []),
        (".main.js.swp", "", []),
        ("data.json", "{}", []),
        ("dist/index.js", "", []),
        ("new.js", "", ["new.js"]),
        ("lib/index.js", "exports.size = 2;", ["lib/index.js"]),
        ("lib/index.js", None, ["lib/index.js", "main.js"]),
        ("lib.js", "", ["lib.js", "main.js"]),
        ("notes/tody", "", ["main.js"]),
        ("notes/today.txt", "", ["main.js"]),
    ],
)
def test_a_file_costs_only_what_it_affects(folder, project, name, text, changed):
    lowered = project.sources.get(folder.path("main.js")).module()
    folder.write({name: text})
    assert take_in(project, [folder.path(name)]) == [folder.path(each) for each in changed]
    assert project.sources.get(folder.path("main.js")).module() is lowered
    assert folder.diagnostics("main.js") == folder.fresh().diagnostics("main.js")


@pytest.mark.parametrize(
    "name", ["weir.json", "lib/package.json", ".gitignore", ".eslintrc", "base.json", "globals.d.ts"]
)
def test_settings_and_typings_need_a_reload(folder, project, name):
    folder.write({name: "{}"})
    assert take_in(project, [folder.path(name)]) is None


def test_an_editor_may_report_only_the_folder(folder, project):
    def codes_after_news_of(name):
        folder.workspace.files_changed([folder.path(name)])
        assert folder.diagnostics("main.js") == folder.fresh().diagnostics("main.js")
        return folder.codes("main.js")[:-1]

    folder.write({"lib/index.js": "exports.size = '1';"})
    assert codes_after_news_of("lib") == []
    shutil.rmtree(folder.path("lib"))
    assert codes_after_news_of("lib") == ["unresolved-import"]
    folder.write({"lib/index.js": "exports.other = 1;"})
    assert codes_after_news_of("lib") == ["missing-property"]
    folder.write({"more/fill.js": "require('../lib').size = '1';"})
    assert codes_after_news_of("more") == []
    folder.write({"more/fill.js": ""})
    assert codes_after_news_of("more") == ["missing-property"]


def test_a_new_file_gives_the_type_that_jsdoc_was_waiting_for(folder):
    main = '// @ts-check\n/** @param {import("./id.js").Id} id */\nexport function f(id) {}\nf("1");'
    folder.save({"main.js": main})
    assert folder.codes("main.js") == []
    folder.save({"id.js": "/** @typedef {number} Id */\nexport {};"})
    assert folder.codes("main.js") == ["type-mismatch"]


def test_a_new_file_may_be_opened_before_it_is_announced(folder):
    folder.save({"app/package.json": "{}", "lib/package.json": "{}", "app/main.js": 'require("../lib/new");'})
    assert folder.codes("app/main.js") == ["unresolved-import"]
    folder.write({"lib/new.js": ""})
    folder.type("lib/new.js", "")
    folder.save({"lib/new.js": ""})
    assert folder.codes("app/main.js") == []


def test_files_that_come_and_go_leave_the_results_of_a_fresh_run(folder):
    specifiers = ["./a", "./a/", "./b/c", "./b/cart", "./d.json", "p", "p/q", "./link/c"]
    names = ["a", "a.js", "a.json", "a.ts", "a/index.js", "d.json", "e.js"]
    names += [f"b/{name}" for name in ("c.js", "c/index.js", "card.js", "cart.css")]
    names += [f"node_modules/{name}" for name in ("p.js", "p/index.js", "p/q.js", "p/other.js")]
    main = "".join(f'require("{each}").size.trim();\n' for each in specifiers) + "shared;"
    (folder.root / "link").symlink_to("b")
    folder.type("main.js", main)
    chance, seen = random.Random(1), set()
    for step in range(50):
        name = chance.choice(names)
        path, outermost = folder.root / name, folder.root / name.partition("/")[0]
        if outermost.is_dir() and (path == outermost or chance.random() < 0.1):
            shutil.rmtree(outermost)
            folder.workspace.files_changed([str(outermost)])
        elif path == outermost or not outermost.is_file():
            texts = ['{"size": 1}'] if name.endswith(".json") else ["exports.size = 1;", "var shared;"]
            folder.save({name: chance.choice([*texts, None])})
        found = folder.diagnostics("main.js")
        assert found == folder.fresh().diagnostics("main.js"), f"after step {step}"
        seen.add(str(found))
    assert len(seen) > 10


@pytest.mark.parametrize(
    "files",
    [
        {"notes/tody.js": ""},
        {"notes/today.js": ""},
        {"lib/index.js": 'exports.size = "large";'},
        {"lib/index.js": None},
        {"lib/index.d.ts": "export const size: string;", "lib/index.js": None},
        {"node_modules/pad/index.js": ""},
        {"weir.json": '{"rules": {"missing-property": "off"}}'},
        {"base.json": '{"compilerOptions": {"paths": {"pad": ["./lib"]}}}'},
        {".gitignore": "main.js"},
    ],
)
def test_polling_finds_a_change_that_nobody_reported(folder, project, files):
    folder.type("main.js", MAIN + 'require("pad");')
    before = folder.diagnostics("main.js")
    folder.write(files)
    folder.workspace.poll_disk()
    assert folder.diagnostics("main.js") == folder.fresh().diagnostics("main.js") != before


def test_polling_an_unchanged_disk_costs_no_result(folder, project):
    checked = folder.workspace.session.files_checked
    folder.write({"old.log": "more", ".main.js.swp": ""})
    folder.workspace.poll_disk()
    folder.diagnostics("main.js")
    assert folder.workspace.session.files_checked == checked
