import json
import shutil
import subprocess
from pathlib import Path

import pytest

from analysis.project.packages import Packages
from analysis.project.resolution.resolver import Resolver
from analysis.project.settings.versions import TYPESCRIPT, admits_typescript

EXPORTS = {
    ".": {"node": {"import": "./esm.mjs", "require": "./cjs.cjs"}, "default": "./web.js"},
    "./parts/*": "./lib/*.js",
    "./parts/*.js": "./lib/*.js",
    "./parts/secret/*": None,
    "./either": ["not:valid", "./web.js"],
    "./outside": "./../plain/lib/entry.js",
    "./web": {"browser": "./web.js"},
    "./past-null": [None, {"browser": "./cjs.cjs", "default": None}, "./web.js"],
    "./only-null": {"node": [None], "browser": [], "default": None},
    "./escaped": "./lib/%6Fne.js",
    "./edge": {"workerd": "./web.js", "default": None},
}
EMPTY = """src/both.mjs src/both/index.js src/reader.csv.js node_modules/@scope/chart.vue/index.js
    node_modules/mainless/index.js node_modules/mainless/esm.mjs
    src/main.js src/a.js src/a/index.js src/view.jsx src/data.json src/typed.ts src/parts/index.js
    src/helpers.js src/c#.js src/only.d.ts src/app/start.js src/shared/x.js
    node_modules/plain/lib/entry.js node_modules/plain/extra.js node_modules/@scope/p/index.js
    node_modules/dual/esm.mjs node_modules/dual/cjs.cjs node_modules/dual/web.js
    node_modules/dual/lib/one.js node_modules/dual/lib/secret/key.js node_modules/own/index.js
    node_modules/own/types/all.d.ts node_modules/beside/index.js node_modules/beside/index.d.ts
    node_modules/mapped/m.js node_modules/mapped/t.d.ts node_modules/@scope/q/index.js
    node_modules/@types/scope__q/index.d.ts node_modules/@types/absent/index.d.ts
    node_modules/old/ts5/index.d.ts packages/linked/index.js packages/linked/index.d.ts
    node_modules/.pnpm/a@1/node_modules/a/index.js node_modules/.pnpm/a@1/node_modules/b/index.js"""
PROJECT = {
    **dict.fromkeys(EMPTY.split(), ""),
    ".gitignore": "local.js",
    "package.json": {
        "name": "me",
        "exports": "./src/a.js",
        "imports": {"#parts/*": "./src/parts/*.js", "#dep": "plain"},
        "dependencies": {"express": "1", "@scope/p": "1"},
    },
    "jsconfig.json": {"compilerOptions": {"baseUrl": "src", "paths": {"@/*": ["nowhere/*", "./*"]}}},
    "src/app/package.json": {"main": "start"},
    "node_modules/plain/package.json": {"main": "lib/entry"},
    "node_modules/mainless/package.json": {"module": "esm.mjs", "browser": "esm.mjs"},
    "node_modules/dual/package.json": {"exports": EXPORTS},
    "node_modules/own/package.json": {"types": "types/all.d.ts"},
    "node_modules/mapped/package.json": {"exports": {"types": "./t.d.ts", "default": "./m.js"}},
    "node_modules/old/package.json": {"typesVersions": {">=5": {"*": ["ts5/*"]}}},
}
AS_NODE_REQUIRES = {
    "./a": "src/a.js",
    "./a/": "src/a/index.js",
    "../src/parts": "src/parts/index.js",
    "./data": "src/data.json",
    "./c#": "src/c#.js",
    "./app": "src/app/start.js",
    "plain": "node_modules/plain/lib/entry.js",
    "plain/extra": "node_modules/plain/extra.js",
    "plain/none": "",
    "@scope/p": "node_modules/@scope/p/index.js",
    "dual": "node_modules/dual/cjs.cjs",
    "dual/parts/one": "node_modules/dual/lib/one.js",
    "dual/parts/one.js": "node_modules/dual/lib/one.js",
    "dual/parts/secret/key": "",
    "dual/either": "node_modules/dual/web.js",
    "dual/outside": "",
    "dual/web.js": "",
    "dual/past-null": "node_modules/dual/web.js",
    "dual/only-null": "",
    "dual/escaped": "node_modules/dual/lib/one.js",
    "mainless": "node_modules/mainless/index.js",
    "./both": "src/both/index.js",
    "./reader.csv": "src/reader.csv.js",
    "@scope/chart.vue": "node_modules/@scope/chart.vue/index.js",
    "me": "src/a.js",
    "#parts/index": "src/parts/index.js",
    "#dep": "node_modules/plain/lib/entry.js",
    "#none": "",
    "linked": "packages/linked/index.js",
    "a": "node_modules/.pnpm/a@1/node_modules/a/index.js",
}


@pytest.fixture
def root(write):
    root = write(PROJECT)
    (root / "node_modules/linked").symlink_to(root / "packages/linked")
    (root / "node_modules/a").symlink_to(root / "node_modules/.pnpm/a@1/node_modules/a")
    return root


@pytest.fixture
def resolver():
    return Resolver(Packages())


@pytest.fixture
def resolve(root, resolver):
    return lambda specifier, importer="src/main.js": resolver.resolve(specifier, str(root / importer), False)


def test_require_finds_what_node_finds(root, resolver):
    (root / "jsconfig.json").unlink()
    expected = [str(root / name) if name else "" for name in AS_NODE_REQUIRES.values()]
    found = [resolver.resolve(specifier, str(root / "src/main.js"), True) for specifier in AS_NODE_REQUIRES]
    assert [each.path for each in found] == expected
    assert {each.kind for each in found if not each.path} == {"missing"}


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node")
def test_node_agrees_with_the_table(root):
    script = root / "src/ask.js"
    script.write_text(
        "for (const s of process.argv.slice(2))\n"
        "try { console.log(require.resolve(s)) } catch { console.log() }"
    )
    output = subprocess.check_output(["node", script, *AS_NODE_REQUIRES], text=True)
    assert output.splitlines() == [str(root / name) if name else "" for name in AS_NODE_REQUIRES.values()]


def test_imports_and_what_bundlers_allow(root, resolve):
    expected = {
        "dual": "node_modules/dual/esm.mjs",
        "dual/web": "node_modules/dual/web.js",
        "./view": "src/view.jsx",
        "./both": "src/both.mjs",
        "./c%23.js": "src/c#.js",
        "@/parts": "src/parts/index.js",
        "shared/x": "src/shared/x.js",
        "/src/a.js": "src/a.js",
    }
    assert {name: resolve(name).path for name in expected} == {k: str(root / v) for k, v in expected.items()}


def test_kinds(resolve):
    expected = {
        "builtin": ["fs", "node:fs/promises", "node:test"],
        "json": ["./data.json"],
        "asset": ["./no.css", "./a.js?raw", "raw!./a", "virtual:x"],
        "typings": ["./typed", "./typed.js"],
        "not-installed": ["express", "test", "~/alias", "@/no", "../dist/a.js", "./local", "/public.js"],
        "missing": ["./App.vue", "./none", "./none.json", "./user.model", "node:fss", ""],
    }
    for kind, names in expected.items():
        assert {name: resolve(name).kind for name in names} == dict.fromkeys(names, kind)
    assert (resolve("../dist-node/a.js").kind, resolve("./build-url").kind) == ("not-installed", "missing")
    assert resolve("dual/edge").kind == "not-installed"
    assert resolve("node:fs/promises").path == "fs/promises"


def test_a_near_miss_is_named(resolve):
    slips = {"./helper": "./helpers", "./Helpers.js": "./helpers.js", "./prats/index.js": "./parts/index.js"}
    for specifier, meant in {**slips, "expres": "express", "dual/ether": "dual/either"}.items():
        assert resolve(specifier).reason.endswith(f"did you mean '{meant}'?")
    assert resolve("./b.js").reason == "Cannot find './b.js'."


def test_an_installed_package_is_known_by_its_typings(root, resolve):
    expected = {
        "own": ("own/types/all.d.ts", "own/index.js"),
        "beside": ("beside/index.d.ts", "beside/index.js"),
        "mapped": ("mapped/t.d.ts", "mapped/m.js"),
        "@scope/q": ("@types/scope__q/index.d.ts", "@scope/q/index.js"),
        "absent": ("@types/absent/index.d.ts", None),
        "old": ("old/ts5/index.d.ts", None),
    }
    for specifier, names in expected.items():
        found = resolve(specifier)
        paths = [name and str(root / "node_modules" / name) for name in names]
        assert [found.kind, found.path, found.source_path] == ["typings", *paths]


def test_imports_between_typings(root, resolver):
    importer = str(root / "node_modules/own/index.d.ts")
    for specifier in ("./types/all", "./types/all.js", "."):
        assert resolver.typings(specifier, importer) == str(root / "node_modules/own/types/all.d.ts")
    assert resolver.typings("beside", importer) == str(root / "node_modules/beside/index.d.ts")
    assert resolver.typings("plain", importer) is None


def test_pnpm_dependencies_are_found_beside_the_real_folder(root, resolve):
    found = resolve("b", "node_modules/a/index.js")
    assert found.path == str(root / "node_modules/.pnpm/a@1/node_modules/b/index.js")


def test_a_workspace_opened_through_a_link_keeps_its_spelling(root, resolver, tmp_path_factory):
    link = tmp_path_factory.mktemp("elsewhere") / "link"
    link.symlink_to(root)
    for specifier, name in {"./a": "src/a.js", "linked": "packages/linked/index.js"}.items():
        assert resolver.resolve(specifier, str(link / "src/main.js"), True).path == str(link / name)


def test_an_unsaved_file_gets_no_error(resolver):
    kinds = [resolver.resolve(name, "untitled:Untitled-1", True).kind for name in ("fs", "./a", "express")]
    assert kinds == ["builtin", "not-installed", "not-installed"]


def test_clearing_picks_up_a_new_file(write, resolver, resolve):
    assert resolve("./new").kind == "missing"
    write({"src/new.js": ""})
    resolver.clear()
    assert resolve("./new").kind == "source"


def test_writing_a_specifier(root, resolver):
    targets = ["src/a.js", "packages/linked/index.js", "node_modules/plain/lib/entry.js"]
    written = [resolver.specifier_between(str(root / "src/main.js"), str(root / name)) for name in targets]
    assert written == ["./a.js", "../packages/linked/index.js", "plain"]


def test_completion(root, resolver):
    def complete(partial):
        return dict(resolver.completions(partial, str(root / "src/main.js")))

    assert complete("./parts/i") == complete("@/parts/") == {"index.js": False}
    assert complete("./")["parts"] is True
    assert "main.js" not in complete("./")
    assert {"express": False, "@scope": True, "node:fs": False}.items() <= complete("").items()
    assert complete("@scope/")["p"] is False
    assert set(complete("dual/")) == {key.split("/")[1] for key in EXPORTS if key != "."}


def test_a_package_comes_before_a_file_that_only_base_url_finds(write, root, resolver):
    write(dict.fromkeys(["src/plain.js", "src/express.js", "src/express/own.js", "src/absent.js"], ""))

    def found(specifier, is_require):
        path = resolver.resolve(specifier, str(root / "src/main.js"), is_require).path
        return path.removeprefix(f"{root}/")

    assert found("plain", True) == "node_modules/plain/lib/entry.js"
    assert found("plain", False) == "src/plain.js"  # which the project does not depend on
    assert (found("express", False), found("express/own", False)) == ("", "src/express/own.js")
    assert found("absent", True) == "src/absent.js"  # only its typings are installed


def test_a_link_imports_from_where_it_leads(root, resolve):
    (root / "packages/tool.js").symlink_to(root / "src/main.js")
    (root / "packages/parts").symlink_to(root / "src/parts")
    assert resolve("./helpers.js", "packages/other.js").kind == "missing"
    assert resolve("./helpers.js", "packages/tool.js").path == str(root / "src/helpers.js")
    assert resolve("../helpers.js", "packages/parts/index.js").path == str(root / "src/helpers.js")


def options(**given):
    return {"compilerOptions": given}


ALIAS = options(paths={"~": ["./src/helpers.js"]})
WRONG = options(paths={"~": ["./src/a.js"]})
PORTABLE = options(paths={"~": ["${configDir}/src/helpers.js"]})


@pytest.mark.parametrize(
    "files",
    [
        {"tsconfig.json": ALIAS, "jsconfig.json": WRONG},
        {"tsconfig.json": {}, "jsconfig.json": ALIAS},
        {"jsconfig.json": {"extends": "./config/base"}, "config/base.json": PORTABLE},
        {
            "jsconfig.json": {"extends": "shared/app"},
            "node_modules/shared/package.json": {"exports": {"./app": "./configs/one.json"}},
            "node_modules/shared/configs/one.json": PORTABLE,
        },
        {
            "tsconfig.json": {"files": [], "references": [{"path": "./node.json"}, {"path": "./app.json"}]},
            "node.json": {**WRONG, "include": ["tools/**/*"]},
            "app.json": {**ALIAS, "include": ["src/**/*.js"]},
        },
    ],
)
def test_the_configuration_that_gives_an_alias(write, root, resolve, files):
    write(files)
    assert resolve("~").path == str(root / "src/helpers.js")


def test_root_dirs_and_module_suffixes(write, root, resolve):
    write({"jsconfig.json": options(rootDirs=["src", "en"], moduleSuffixes=[".tv", ""])})
    write(dict.fromkeys(["en/parts/words.js", "src/menu.tv.js", "src/menu.js", "src/bar/index.tv.js"], ""))
    expected = {
        "./parts/words.js": "en/parts/words.js",
        "./menu": "src/menu.tv.js",
        "./menu.js": "src/menu.tv.js",
        "./bar": "src/bar/index.tv.js",
        "./helpers": "src/helpers.js",
    }
    assert {name: resolve(name).path for name in expected} == {k: str(root / v) for k, v in expected.items()}
    assert resolve("./words.js").kind == "missing"


def test_typings_are_chosen_by_typescripts_version(write, root, resolve):
    ranges = {"<4": {"*": ["none/*"]}, ">=4.0 <99": {"*": ["ts5/*"]}}
    conditions = {"types@<4": "./m.js", "types@>=5.0": "./t.d.ts", "default": "./m.js"}
    write({"node_modules/old/package.json": {"typesVersions": ranges}})
    write({"node_modules/mapped/package.json": {"exports": conditions}})
    assert resolve("old").path == str(root / "node_modules/old/ts5/index.d.ts")
    assert resolve("mapped").path == str(root / "node_modules/mapped/t.d.ts")


def test_ranges_of_versions():
    manifest = json.loads((Path(__file__).parents[2] / "typings/package.json").read_text())
    assert manifest["dependencies"]["typescript"] == ".".join(map(str, TYPESCRIPT))
    admitting = ["*", "6", "6.x", "<=6", ">= 3.1.0-0", "^6.0.1", "~6.0", "4 - 6", "<3 || >5.9", ">=4 <6.1"]
    refusing = [">6", "<6", "<=5.9", "^5", "~6.1", "3 - 5", ">=4 <5", "latest"]
    assert [each for each in admitting + refusing if admits_typescript(each)] == admitting


def test_an_import_from_a_submodule_is_missing_only_once_that_is_checked_out(tmp_path):
    (tmp_path / ".git").mkdir()
    (tmp_path / "core").mkdir()
    (tmp_path / ".gitmodules").write_text('[submodule "core"]\n\tpath = core\n')

    def resolve(specifier):
        return Resolver(Packages()).resolve(specifier, str(tmp_path / "main.js"), True)

    assert resolve("./core/log").reason == "The Git submodule 'core' is not checked out."
    assert resolve("./other/log").kind == "missing"
    (tmp_path / "core" / "index.js").touch()
    assert resolve("./core/log").kind == "missing"
