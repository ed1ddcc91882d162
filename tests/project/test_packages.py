from pathlib import Path

from analysis.project.disk.files import is_ignored, source_files
from analysis.project.packages import Packages


def names(paths, root):
    return [Path(path).relative_to(root).as_posix() for path in paths]


def test_sources_leave_out_what_git_ignores(write):
    kept = ["a.cjs", "b/dist/c.jsx", "b/keep.tmp.js"]
    left = ["dist/a.js", "b/a.tmp.js", "node_modules/p/a.js", ".hidden/a.js", "a.ts"]
    root = write({".gitignore": "/dist/\n*.tmp.js\n!\n", "b/.gitignore": "!keep.tmp.js"})
    write(dict.fromkeys(kept + left, ""))
    assert names(source_files(str(root)), root) == kept
    assert [name for name in kept + left if is_ignored(str(root / name), str(root))] == left[:2]


def test_rules_above_the_root_count_within_a_repository(write):
    root = write({".gitignore": "b.js\nout/", "src/a.js": "", "src/b.js": "", "out/a.js": ""})
    assert names(source_files(str(root / "src")), root) == ["src/a.js", "src/b.js"]
    write({".git/HEAD": ""})
    assert names(source_files(str(root / "src")), root) == ["src/a.js"]
    assert names(source_files(str(root / "out")), root) == ["out/a.js"]


def test_a_long_run_of_stars_matches_like_a_short_one(write):
    kept = "a" * 40 + ".js"
    root = write({".gitignore": "a" + "*" * 40 + ".mjs", kept: "", "ab.mjs": ""})
    assert names(source_files(str(root)), root) == [kept]


def test_links_cause_no_loop_and_no_double(write):
    root = write({"src/a.js": ""})
    (root / "src/loop").symlink_to(root)
    (root / "self.js").symlink_to(root / "self.js")
    (root / "twin.js").symlink_to(root / "src/a.js")
    assert names(source_files(str(root)), root) == ["src/a.js"]


def test_a_package_holds_its_files_but_not_an_inner_packages(write):
    manifest = {"name": "p", "type": "module", "dependencies": {"a": "1"}, "devDependencies": {"b": "1"}}
    root = write({"package.json": manifest, "src/a.js": "", "inner/package.json": "{", "inner/b.js": ""})
    packages = Packages()
    package = packages.of(str(root / "src/a.js"))
    assert (package.name, package.is_module, package.dependencies) == ("p", True, {"a", "b"})
    assert names(package.files(), root) == ["src/a.js"]
    assert names(packages.of(str(root / "inner/b.js")).files(), root) == ["inner/b.js"]
    assert packages.of(str(root / "node_modules/a/index.js")).is_dependency
    assert not package.is_dependency


def test_without_a_manifest_the_workspace_folder_or_the_files_own_is_the_package(write):
    root = write({"a.js": "", "b/c.js": ""})
    loose = Packages().of(str(root / "a.js"))
    assert names(loose.files(), root) == ["a.js"]
    held = Packages([str(root)]).of(str(root / "b/c.js"))
    assert names(held.files(), root) == ["a.js", "b/c.js"]
    assert Packages().of("untitled:Untitled-1").files() == []


def test_what_other_tools_were_told(write):
    root = write(
        {
            "package.json": {"standard": {"globals": ["a"]}, "eslintConfig": {"env": {"jest": True}}},
            ".eslintrc": '{"globals": {"b": "readonly", "c": "off"}, /* why */ "env": {"node": false}}',
            ".jshintrc": {"browser": True, "predef": ["d"]},
            "jsconfig.json": {"extends": "./base"},
            "base.json": {"extends": "./jsconfig.json", "compilerOptions": {"checkJs": True}},
            "globals.d.ts": "declare const app: string;",
            "more.d.ts": "export {};\ndeclare global { var b: number }",
            "module.d.ts": "export const c: string;",
        }
    )
    package = Packages().of(str(root / "a.js"))
    [lint] = package.lint_settings(str(root))
    assert (lint.globals, lint.envs) == ({"a", "b", "d"}, {"jest", "browser"})
    assert package.check_js
    assert names(package.ambient_typings(), root) == ["globals.d.ts", "more.d.ts"]
