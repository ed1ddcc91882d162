import shutil
import subprocess

import pytest

from analysis.project.packages import Packages
from analysis.project.resolution import Resolver

EXPORTS = {
    ".": {"node": {"import": "./esm.mjs", "require": "./cjs.cjs"}, "default": "./web.js"},
    "./parts/*": "./lib/*.js",
    "./parts/*.js": "./lib/*.js",
    "./parts/secret/*": None,
    "./either": ["not:valid", "./web.js"],
    "./outside": "./../plain/lib/entry.js",
    "./web": {"browser": "./web.js"},
}
EMPTY = """src/main.js src/a.js src/a/index.js src/view.jsx src/data.json src/typed.ts src/parts/index.js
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
        "asset": ["./no.css", "./App.vue", "./typed", "./typed.js", "./a.js?raw", "raw!./a", "virtual:x"],
        "not-installed": ["express", "test", "~/alias", "@/no", "../dist/a.js", "./local", "/public.js"],
        "missing": ["./none", "./none.json", "./user.model", "node:fss", ""],
    }
    for kind, names in expected.items():
        assert {name: resolve(name).kind for name in names} == dict.fromkeys(names, kind)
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
    assert set(complete("dual/")) == {"parts", "either", "outside", "web"}
