"""The typings that Weir ships for packages that have none."""

import json
import os
from pathlib import Path

import pytest

from analysis.declarations.binding.bundle import is_bundled
from analysis.declarations.model import Place
from analysis.project.resolution.bundled import FOLDER


def declare(folder, **dependencies):
    named = {name.replace("_", "-"): versions for name, versions in dependencies.items()}
    folder.write({"package.json": json.dumps({"dependencies": named})})


def install(folder, name, version):
    manifest = json.dumps({"name": name, "version": version})
    folder.write({f"node_modules/{name}/package.json": manifest, f"node_modules/{name}/index.js": ""})


def resolved(folder, specifier, importer="main.js"):
    path = folder.workspace.session.project.resolver.resolve(specifier, folder.path(importer), False).path
    return path.removeprefix(FOLDER).removeprefix(str(folder.root)).replace(os.sep, "/")


@pytest.mark.parametrize(
    ("versions", "expected"),
    [
        ("^4.18.2", "/express-4/@types/express/index.d.ts"),
        ("4.x || ^5.0.0", "/express-5/@types/express/index.d.ts"),
        ("~3.21.0", ""),
        ("github:someone/express#4.1", ""),
        ("*", ""),
    ],
)
def test_the_declared_major_version_chooses_the_typings(folder, versions, expected):
    declare(folder, express=versions)
    assert resolved(folder, "express") == expected


def test_the_installed_version_goes_before_the_declared(folder):
    declare(folder, react="^19.0.0")
    install(folder, "react", "17.0.2")
    assert resolved(folder, "react") == "/react-17/@types/react/index.d.ts"
    assert resolved(folder, "react", "node_modules/ui/index.d.ts") == "/react-17/@types/react/index.d.ts"


def test_a_package_that_the_project_lacks_gets_none(folder):
    declare(folder, express="^4.0.0")
    install(folder, "react", "18.3.1")
    folder.write({"node_modules/react/package.json": '{"name": "@preact/compat", "version": "18.3.1"}'})
    assert resolved(folder, "lodash") == resolved(folder, "express-serve-static-core") == ""
    assert resolved(folder, "react") == "/node_modules/react/index.js"


@pytest.mark.parametrize("own", ["node_modules/lodash/index.d.ts", "node_modules/@types/lodash/index.d.ts"])
def test_the_projects_typings_go_first(folder, own):
    install(folder, "lodash", "4.17.21")
    folder.write({own: "export {}"})
    assert resolved(folder, "lodash") == "/" + own


def test_middleware_gets_the_projects_express(folder):
    declare(folder, express="^4.0.0", passport="^0.7.0")
    assert resolved(folder, "passport") == "/express-4/@types/passport/index.d.ts"


@pytest.mark.parametrize(
    ("dependencies", "name", "text"),
    [
        ({"express": "4"}, "a.js", 'require("express")().get("/", (req) => { const it = req.method; it; });'),
        ({"express": "5"}, "a.js", 'require("express")().get("/", (req) => { const it = req.method; it; });'),
        (
            {"express": "4", "express_session": "1"},
            "a.js",
            'require("express-session"); const it = require("express").request.sessionID; it;',
        ),
        ({"lodash": "4"}, "a.js", 'const it = require("lodash/camelCase")("a"); it;'),
        ({"lodash_es": "4"}, "a.js", 'import { camelCase } from "lodash-es"; const it = camelCase("a"); it;'),
        ({"react": "18"}, "a.js", 'import { useId } from "react"; const it = useId(); it;'),
        ({"react_dom": "19"}, "a.js", 'const it = require("react-dom/server").renderToString(null); it;'),
        ({"jquery": "3"}, "a.js", 'const it = $.trim(" a"); it;'),
        ({"jest": "29"}, "a.test.js", "const it = jest.fn().getMockName(); it;"),
        ({"mocha": "10"}, "a.test.js", 'const it = describe("a", () => {}).title; it;'),
    ],
)
def test_they_give_types(folder, dependencies, name, text):
    declare(folder, **dependencies)
    folder.write({name: text})
    assert folder.hover(name, "it") == "const it: string"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("index.html", '<script src="//example.com/jquery-3.7.1.min.js"></script>', "string"),
        ("js/jquery-1.8.0.js", "window.$ = function () {};", "string"),
        ("js/jquery.plugin.js", "", "unknown"),
    ],
)
def test_jquery_in_a_page_has_them(folder, name, text, expected):
    declare(folder)
    folder.write({name: text, "a.js": 'const it = $.trim(" a"); it;'})
    assert folder.hover("a.js", "it") == f"const it: {expected}"


def test_an_attribute_with_a_hyphen_is_no_slip(folder):
    declare(folder, react="18")
    folder.write({"a.jsx": 'import "react";\nexport default <div data-type="a" clasName="b" />;'})
    reports = [each.message for each in folder.diagnostics("a.jsx") if each.severity != "hint"]
    assert reports == ["'div' has no attribute 'clasName'; did you mean 'className'?"]


def test_the_projects_typings_can_add_to_them(folder):
    declare(folder, express="^4.0.0")
    added = 'export {};\ndeclare module "express-serve-static-core" { interface Request { tenant: number } }'
    folder.write({"types.d.ts": added, "main.js": 'require("express").request.tenant;'})
    assert folder.hover("main.js", "tenant") == "(property) tenant: number"


def test_a_package_that_is_not_installed_still_gets_its_hint(folder):
    declare(folder, lodash="^4.0.0")
    folder.write({"main.js": 'require("lodash");'})
    (hint,) = folder.diagnostics("main.js")
    assert (hint.severity, hint.message) == ("hint", "The package 'lodash' is not installed.")


def test_each_has_its_licence_and_none_counts_as_the_hosts():
    manifests = list(Path(FOLDER).rglob("package.json"))
    assert len(manifests) > 20
    for manifest in manifests:
        assert manifest.with_name("LICENSE").is_file()
        assert not is_bundled(Place(str(manifest.with_name("index.d.ts")), 0, 0))
