import pytest

from analysis.project.hosts import hosts_for, supplied_globals
from analysis.project.packages import Packages
from analysis.project.settings.directives import Directives
from analysis.project.settings.weir_json import Settings
from analysis.syntax.tree import Function, Program

NODE, BROWSER, BOTH = {"node"}, {"browser"}, {"node", "browser"}


def directives(*envs):
    found = Directives(Program("", Function(0, 0, "module", [], [])))
    found.envs = frozenset(envs)
    return found


@pytest.fixture
def hosts(write):
    def hosts(names="", imports="", others="", manifest=None, envs=(), env=(), shebang=False):
        path = str(write({"package.json": manifest or {}}) / "a.js")
        settings = Settings()
        settings.env = frozenset(env)
        free, specifiers = frozenset(names.split()), imports.split()
        everywhere = (free | frozenset(others.split()), frozenset(specifiers))
        package = Packages().of(path)
        return hosts_for(path, package, settings, directives(*envs), free, specifiers, *everywhere, shebang)

    return hosts


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        ({}, BOTH),
        ({"names": "name event", "imports": "fs"}, NODE),
        ({"names": "require module name"}, NODE),
        ({"shebang": True, "others": "window"}, NODE),
        ({"names": "document"}, BROWSER),
        ({"others": "document"}, BROWSER),
        ({"names": "define module self"}, BOTH),
        ({"names": "require document"}, BOTH),
        ({"names": "require", "imports": "events", "others": "window"}, BOTH),
        ({"names": "require", "manifest": {"browser": "b.js"}}, BOTH),
        ({"names": "document", "imports": "node:fs"}, BOTH),
        ({"envs": ["node"], "others": "window"}, NODE),
        ({"names": "document", "env": ["node"]}, NODE),
    ],
)
def test_the_host_follows_the_evidence(hosts, evidence, expected):
    assert hosts(**evidence) == expected


@pytest.mark.parametrize(
    ("name", "runner", "envs", "present", "absent"),
    [
        ("test/a.js", "", [], "describe", "cy"),
        ("src/a.spec.js", "mocha", [], "context", "jest"),
        ("src/a.js", "mocha", [], "describe", "context"),
        ("src/latest.js", "", [], "__DEV__", "describe"),
        ("src/a.js", "", ["qunit"], "QUnit", "it"),
        ("sw.js", "", [], "clients", "it"),
        ("legacy/a.js", "", [], "app", "it"),
        ("a.js", "", [], "define", "app"),
    ],
)
def test_supplied_globals(write, name, runner, envs, present, absent):
    root = write(
        {"package.json": {"devDependencies": {runner: "1"}}, "legacy/.eslintrc": {"globals": ["app"]}}
    )
    path = str(root / name)
    supplied = supplied_globals(path, Packages().of(path), directives(*envs))
    assert (present in supplied, absent in supplied) == (True, False)
