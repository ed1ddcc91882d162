"""Typings that add to another module or to the globals."""

import json

import pytest

WEB = {
    "node_modules/web/index.d.ts": """
        import { Request } from "./request";
        declare function web(): web.Request;
        declare namespace web { export type { Request } }
        export = web;""".replace("        ", ""),
    "node_modules/web/request.d.ts": "export interface Request { url: string }",
}
COOKIES = 'import "web";\ntype Jar = number;\ndeclare module "web" {\n interface Request { cookies: Jar }\n}'
READER = 'const web = require("web");\nweb().cookies;'


def test_an_addition_reaches_the_declaration_behind_an_export(folder):
    folder.write(WEB | {"node_modules/cookies/index.d.ts": COOKIES, "setup.js": 'require("cookies");'})
    folder.type("main.js", READER)
    assert folder.hover("main.js", "cookies") == "(property) cookies: number"


def test_an_addition_passes_through_export_star(folder):
    folder.write(
        {
            "node_modules/core/index.d.ts": "export interface Props {}\nexport function props(): Props;",
            "node_modules/view/index.d.ts": 'export * from "core";',
            "view.d.ts": 'export {};\ndeclare module "view" { interface Props { route: string } }',
            "main.js": 'import { props } from "view";\nprops().route;',
        }
    )
    assert folder.hover("main.js", "route") == "(property) route: string"


def test_a_new_name_joins_the_namespace_that_is_the_module(folder):
    plugin = 'export {};\ndeclare module "web" {\n function fake(): Request\n}'
    folder.write(WEB | {"node_modules/web/plugin/fake.d.ts": plugin})
    folder.write({"main.js": 'require("web/plugin/fake.js");\nrequire("web").fake().url;'})
    assert folder.hover("main.js", "url") == "(property) url: string"


def test_an_interface_of_the_same_name_elsewhere_gains_nothing(folder):
    other = "export interface Request { id: string }\nexport const request: Request;"
    folder.write(WEB | {"node_modules/cookies/index.d.ts": COOKIES, "node_modules/other/index.d.ts": other})
    folder.write({"main.js": 'import "cookies";\nimport { request } from "other";\nrequest.cookies;'})
    assert "number" not in folder.hover("main.js", "cookies")


def test_an_addition_to_a_module_of_node_is_seen_under_both_names(folder):
    added = 'export {};\ndeclare module "node:http" {\n interface Server { stop(): number }\n}'
    folder.write({"node_modules/@types/stoppable/index.d.ts": added})
    folder.write({"main.js": 'const code = require("http").createServer().stop();\ncode;'})
    assert folder.hover("main.js", "code") == "const code: number"


def test_an_example_in_a_comment_adds_nothing(folder):
    folder.write(WEB | {"node_modules/cookies/index.d.ts": f"export {{}};\n/*\n{COOKIES}\n*/"})
    folder.write({"main.js": 'require("cookies");\n' + READER})
    assert "number" not in folder.hover("main.js", "cookies")


def test_a_plugin_counts_while_any_file_imports_it(folder):
    folder.write(WEB | {"node_modules/cookies/index.d.ts": COOKIES, "setup.js": ""})
    folder.type("main.js", READER + "\nweb().cookies.toFixd();")
    for setup, is_reported in [("", False), ('import "cookies";', True), ("", False)]:
        folder.type("setup.js", setup)
        assert any("toFixd" in each.message for each in folder.diagnostics("main.js")) == is_reported
        assert folder.diagnostics("main.js") == folder.fresh().diagnostics("main.js")


def test_the_editor_and_the_cache_follow_typings_that_are_installed_and_changed(folder):
    folder.write({"package.json": "{}", "main.js": 'require("fs");\nmapsReady.toFixed();'})
    name = "node_modules/@types/maps/index.d.ts"
    for text, codes in [
        (None, ["undefined-name"]),
        ("declare const mapsReady: number;", []),
        ("declare const mapsReady: boolean;", ["missing-property"]),
        (None, ["undefined-name"]),
    ]:
        folder.save({name: text})
        assert folder.codes("main.js") == [code for _, code in folder.checked_codes()] == codes


@pytest.mark.parametrize(
    ("name", "dependencies", "is_typed"),
    [
        ("a.test.js", ["jest"], True),
        ("a.test.js", ["jest", "cypress"], True),
        ("cypress/e2e/a.cy.js", ["jest", "cypress"], False),
        ("a.test.js", ["vitest"], False),
        ("a.test.js", ["jest", "mocha"], False),
        ("a.js", ["jest"], False),
    ],
)
def test_a_runners_globals_are_typed_only_in_its_own_tests(folder, name, dependencies, is_typed):
    folder.write({"package.json": json.dumps({"devDependencies": dict.fromkeys(dependencies, "*")})})
    folder.write({"node_modules/@types/jest/index.d.ts": "declare const expect: 1;", name: "expect;"})
    assert ("number" in folder.hover(name, "expect")) == is_typed


def test_the_projects_own_global_goes_before_a_packages(folder):
    folder.write({"node_modules/@types/maps/index.d.ts": "declare const zoom: number;"})
    folder.write({"setup.js": 'require("fs");\nglobal.zoom = "near";', "main.js": "zoom.toUpperCase();"})
    assert folder.codes("main.js") == []


def test_the_projects_typings_can_refer_to_a_packages(folder):
    client = (
        'declare const buildId: number;\ndeclare module "*.svg" { const url: string; export default url }'
    )
    folder.write(
        {"node_modules/tool/client.d.ts": client, "env.d.ts": '/// <reference types="tool/client" />'}
    )
    folder.write({"main.js": 'import logo from "./logo.svg";\nlogo, bulidId;'})
    assert folder.hover("main.js", "logo").endswith("logo: string")
    assert "did you mean 'buildId'" in folder.diagnostics("main.js")[0].message
