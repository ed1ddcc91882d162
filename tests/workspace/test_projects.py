"""Projects as they lie on disk, and as they change there."""

import json

import pytest

from analysis import Workspace, run_deep

SIZE = "exports.size = function () { return 1; };\n"
USER = 'const { size } = require("lib");\nsize().toUpperCase();\n'


def link(folder, name, target):
    path = folder.root / name
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.symlink_to(target, target_is_directory=True)
    except OSError:
        pytest.skip("this account may not make links")
    folder.workspace.files_changed([str(path)])


def test_an_install_and_an_upgrade_are_picked_up(folder):
    folder.save({"package.json": '{"dependencies": {"lib": "1"}}', "main.js": USER})
    assert [(each.code, each.severity) for each in folder.diagnostics("main.js")] == [
        ("unresolved-import", "hint")
    ]
    assert folder.checked_codes() == [("main.js", "unresolved-import")]
    typings = 'import { Size } from "./size";\nexport function size(): Size;\n'
    for files, codes in [
        ({"package.json": "{}", "index.js": SIZE}, ["missing-property"]),
        ({"index.js": SIZE.replace("1", "'1'")}, []),
        ({"index.d.ts": typings, "size.d.ts": "export type Size = number;"}, ["missing-property"]),
        ({"size.d.ts": "export type Size = string ;"}, []),
    ]:
        folder.save({f"node_modules/lib/{name}": text for name, text in files.items()})
        assert folder.codes("main.js") == codes
        assert [code for _, code in folder.checked_codes()] == codes


def test_changed_settings_apply_to_an_open_file(folder):
    folder.save({"main.js": "export const a = unheard;\n"})
    folder.type("main.js", "export const a = unheard;\n")
    for settings, severities in [
        ('{"rules": {"undefined-name": "hint"}}', ["hint"]),
        ('{"globals": ["unheard"]}', []),
        (None, ["error"]),
    ]:
        folder.save({"weir.json": settings})
        assert folder.workspace.outdated() == [folder.path("main.js")]
        assert [each.severity for each in folder.diagnostics("main.js")] == severities
        assert [each.severity for each in folder.check()] == severities


def test_each_workspace_folder_has_its_own_scripts(folder):
    folder.workspace = Workspace()
    folder.save({"a/lib/define.js": "var shared = 1;", "a/use.js": "shared;", "b/use.js": "shared;"})
    folder.workspace.add_folder(folder.path("a"))
    folder.workspace.add_folder(folder.path("b"))
    assert (folder.codes("a/use.js"), folder.codes("b/use.js")) == ([], ["undefined-name"])
    folder.workspace.remove_folder(folder.path("a"))
    assert folder.codes("a/use.js") == ["undefined-name"]


def test_a_lone_file_sees_its_imports(folder):
    folder.workspace = Workspace()
    folder.save({"lib.js": SIZE})
    folder.type("main.js", USER.replace("lib", "./lib"))
    assert folder.codes("main.js") == ["missing-property"]


def test_a_file_that_was_never_saved_has_node_and_no_alarm_for_its_imports():
    workspace, path = Workspace(), "untitled:Untitled-1"
    workspace.set_text(path, 'require("./near");\nrequire("path").join("a").toFixed();')
    found = run_deep(lambda: workspace.diagnostics(path))
    assert [each.code for each in found if each.severity != "hint"] == ["missing-property"]


@pytest.mark.parametrize("others", [0, 30], ids=["on the spot", "in the background"])
def test_a_hover_has_arguments_from_several_files_away(folder, others):
    files = {f"other{number}.js": "export {};" for number in range(others)}
    for number in range(4):
        files[f"hop{number}.js"] = (
            f'import {{ pass as on }} from "./hop{number + 1}.js";\nexport const pass = (it) => on(it);'
        )
    files["hop4.js"] = "export function pass(user) { console.log(user); }"
    files["main.js"] = 'import { pass } from "./hop0.js";\npass({ name: "Ada" });'
    folder.save(files)
    folder.type("hop4.js", files["hop4.js"])
    assert folder.hover("hop4.js", "user") == "(parameter) user: { name: string }"
    folder.type("main.js", files["main.js"].replace('name: "Ada"', "age: 36"))
    assert folder.hover("hop4.js", "user") == "(parameter) user: { age: number }"
    folder.save({"hop2.js": None})
    assert "age" not in folder.hover("hop4.js", "user")


def test_a_definition_follows_a_type_that_only_jsdoc_imports(folder):
    types = "/** @typedef {{ id: number }} User */\nexport {};"
    main = '/** @param {import("./types.js").User} user */\nexport const f = (user) => user.id;'
    folder.save({"types.js": types, "main.js": main})
    for text in (types, "\n\n" + types):
        folder.type("types.js", text)
        [span] = run_deep(lambda: folder.workspace.definitions(folder.path("main.js"), main.index("id;")))
        assert (span.path, text[span.start : span.end]) == (folder.path("types.js"), "id")


def test_pnpm(folder):
    store = "node_modules/.pnpm"
    folder.save(
        {
            "package.json": "{}",
            "main.js": USER,
            f"{store}/lib@1/node_modules/lib/index.js": 'module.exports = require("inner");',
            f"{store}/inner@1/node_modules/inner/index.js": SIZE,
        }
    )
    link(folder, "node_modules/lib", ".pnpm/lib@1/node_modules/lib")
    link(folder, f"{store}/lib@1/node_modules/inner", "../../inner@1/node_modules/inner")
    assert folder.codes("main.js") == ["missing-property"]
    assert folder.checked_codes() == [("main.js", "missing-property")]


def test_an_unsaved_edit_reaches_a_package_that_links_to_it(folder):
    app, lib = "packages/app/main.js", "packages/lib/index.js"
    manifests = {f"packages/{name}/package.json": json.dumps({"name": name}) for name in ("app", "lib")}
    folder.save(manifests | {"package.json": "{}", app: USER, lib: SIZE})
    link(folder, "node_modules/lib", "../packages/lib")
    folder.type(app, USER)
    assert folder.codes(app) == ["missing-property"]
    assert folder.checked_codes() == [(app, "missing-property")]
    folder.type(lib, SIZE.replace("1", "'1'"))
    assert folder.path(app) in folder.workspace.outdated()
    assert folder.codes(app) == []


def test_a_hover_follows_an_edit_in_a_linked_package(folder):
    show, lib = "app/show.js", "lib/index.js"
    main = 'require("./show")(require("lib").size());'
    folder.save({"app/package.json": "{}", "lib/package.json": "{}", "app/main.js": main, lib: SIZE})
    folder.save({show: "module.exports = function (value) { console.log(value); };"})
    link(folder, "app/node_modules/lib", "../../lib")
    folder.type(show, (folder.root / show).read_text())
    assert folder.hover(show, "value") == "(parameter) value: number"
    folder.type(lib, SIZE.replace("1", "'1'"))
    assert folder.hover(show, "value") == "(parameter) value: string"


def test_links_that_loop_cost_only_themselves(folder):
    folder.save({"main.js": 'require("./again/again/lib").size().trim();\nrequire("knot");', "lib.js": SIZE})
    link(folder, "again", ".")
    link(folder, "knot.js", "knot.js")
    link(folder, "node_modules/knot", "knot")
    assert folder.codes("main.js") == ["missing-property", "unresolved-import"]
    assert [code for name, code in folder.checked_codes() if name != "knot.js"] == folder.codes("main.js")


@pytest.mark.parametrize("name", ["late", "été"])
def test_a_property_that_another_file_adds_is_not_missing(folder, name):
    folder.save({"box.js": f"export const box = {{}};\nexport const read = () => box.{name}.length;"})
    assert folder.codes("box.js") == ["missing-property"]
    folder.save({"fill.js": f'import {{ box }} from "./box.js";\nObject.assign(box, {{ {name}: "" }});'})
    assert folder.codes("box.js") == []


@pytest.mark.parametrize(
    "typings",
    [
        {"ids.d.ts": "type Id = %s;"},
        {"ids.d.ts": 'type Id = import("./deep").Id;', "deep.d.ts": "export type Id = %s;"},
        {"ids.d.ts": '/// <reference path="../far.ts" />', "../far.ts": "type Id = %s;"},
        {
            "ids.d.ts": '/// <reference path="../far.d.ts" />',
            "../far.d.ts": 'type Id = import("./deep").Id;',
            "../deep.d.ts": "export type Id = %s;",
        },
    ],
    ids=["ambient", "imported", "referred to", "imported by one referred to"],
)
def test_a_result_rests_on_the_typings_of_another_package(folder, typings):
    main = '// @ts-check\nrequire("../lib/index.js").find("1");'
    lib = "/** @param {Id} id */\nexports.find = function (id) {};"
    folder.save(
        {"app/package.json": "{}", "lib/package.json": "{}", "app/main.js": main, "lib/index.js": lib}
    )
    folder.save({f"lib/{name}": text.replace("%s", "string") for name, text in typings.items()})
    assert folder.codes("app/main.js") == folder.checked_codes() == []
    folder.save({f"lib/{name}": text % "number" for name, text in typings.items() if "%s" in text})
    assert folder.codes("app/main.js") == ["type-mismatch"]
    assert folder.checked_codes() == [("app/main.js", "type-mismatch")]


def test_a_pass_that_was_cut_short_is_made_again_for_a_file_beyond_it(folder):
    padding = "// more\n" * 220_000
    caller = 'require("./use.js")("text");\n'
    for part in ("east", "west"):
        folder.save({f"{part}/use.js": "module.exports = (given) => given;\n", f"{part}/call.js": caller})
        folder.save({f"{part}/zone{n}.js": f"exports.a = 1;\n/*{padding}*/" for n in range(3)})
    assert folder.hover("east/use.js", "given") == "(parameter) given: string"
    assert folder.hover("west/use.js", "given") == "(parameter) given: string"
