"""Tells where a file runs, and which globals it is given there."""

import os
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.paths import below, folder_of
from analysis.project.environments import (
    BUNDLER_CONSTANTS,
    FRAMEWORKS,
    RUNNERS,
    name_set,
    names_of_environment,
)
from analysis.project.globals.providers import is_configuration
from analysis.project.node_builtins import BUILTINS
from analysis.project.packages import Package
from analysis.project.settings.directives import Directives
from analysis.project.settings.weir_json import Settings

_NODE: Final = frozenset(["node"])
_BROWSER: Final = frozenset(["browser"])
_BOTH: Final = _NODE | _BROWSER

_NODE_NAMES: Final = frozenset(["__dirname", "__filename"])
# Bundlers give these names and modules to browser code too.
_SHIMMED_NAMES: Final = name_set("require module exports process global Buffer setImmediate")
_SHIMMED_MODULES: Final = name_set(
    "assert buffer crypto events path process punycode querystring stream string_decoder url util"
)
# Only names that nobody would pick for a variable: a stray `name` or `event` is what we want to catch.
_BROWSER_NAME: Final = lazy_pattern(
    r"window|document|alert|(?:local|session)Storage|indexedDB|customElements|getComputedStyle|matchMedia"
    r"|(?:request|cancel)(?:AnimationFrame|IdleCallback)|importScripts|postMessage|addEventListener|jQuery"
    r"|XMLHttpRequest|DOMParser|FileReader|Image|Audio|AudioContext|Worker|Element|NodeList|OffscreenCanvas"
    r"|(?:HTML|SVG|CSS|IDB|RTC|WebGL)[A-Z]\w+|(?:Mutation|Resize|Intersection)Observer"
    r"|(?:Mouse|Keyboard|Touch|Pointer)Event"
)
# Code that runs anywhere uses these, as a UMD wrapper does.
_PORTABLE_NAMES: Final = name_set("define self navigator location history screen chrome $")
_BROWSER_PACKAGES: Final = name_set(
    """react react-dom react-native preact vue svelte lit jquery angular @angular/core solid-js electron
    jsdom jest-environment-jsdom happy-dom browserify karma"""
)

_TEST_PATH: Final = lazy_pattern(
    r"(?:^|/)(?:tests?|specs?|__tests__|__mocks__|e2e|cypress)/"
    r"|(?:^|[/._-])(?:tests?|spec|cy|e2e)[._-][^/]*$|(?:Spec|Tests?)\.\w+$|(?:jest|vitest)[._-]setup\.\w+$"
)
_SERVICE_WORKER_PATH: Final = lazy_pattern(r"(?:^|[/._-])(?:sw|service[_-]?worker)[._-][^/]*$", re.I)
_COMMON_RUNNERS: Final = ("mocha", "jest", "jasmine", "vitest", "chai")
_BROWSER_DRIVER: Final = lazy_pattern(
    r"puppeteer|playwright|webdriver|@wdio/|nightmare|nightwatch|protractor|testcafe|casper|phantom|^webpage$"
)
# These make globals of an application's own files, or import names for it.
_AUTOMATIC: Final = name_set("nuxt nuxt3 nitropack wxt unplugin-auto-import sails meteor-node-stubs")
# These run or build an ES module with the names of CommonJS in it.
_SHIMMING: Final = name_set(
    """webpack esbuild rollup @rspack/core parcel next nuxt gatsby react-scripts @vue/cli-service
    electron-vite vite-plugin-electron @babel/node @babel/register @babel/cli esm tsup @vercel/ncc bun
    bun-types @types/bun zx"""
)
_SERVED_FOLDERS: Final = name_set("public static www")
_USERSCRIPT: Final = "// ==UserScript=="


def hosts_for(
    path: str,
    package: Package,
    settings: Settings,
    directives: Directives,
    free_names: frozenset[str],
    specifiers: list[str],
    package_free_names: frozenset[str],
    package_specifiers: frozenset[str],
    has_shebang: bool,
) -> frozenset[str]:
    """Node, the browser, or both where it is unclear. The file's own evidence goes before its package's."""
    if settings.env:
        return settings.env
    if "browser" in directives.envs or _uses_browser(free_names, specifiers):
        is_shared = "node" in directives.envs or has_shebang or _may_use_node(free_names, specifiers)
        return _BOTH if is_shared else _BROWSER
    linted = {env for lint in package.lint_settings(folder_of(path)) for env in lint.envs}
    if "node" in directives.envs or has_shebang or _needs_node(free_names, specifiers):
        return _BOTH if "browser" in linted or "electron" in package.dependencies else _NODE
    if free_names & _PORTABLE_NAMES or is_served(path, package):
        return _BOTH
    in_browser = (
        "browser" in linted
        or "browser" in package.manifest
        or path.endswith(".jsx")
        or _uses_browser(package_free_names, package_specifiers | package.dependencies)
    )
    in_node = (
        "node" in linted
        or "bin" in package.manifest
        or _may_use_node(free_names | package_free_names, [*specifiers, *package_specifiers])
    )
    if in_node == in_browser:
        return _BOTH
    return _NODE if in_node else _BROWSER


def is_served(path: str, package: Package) -> bool:
    """Is it in a folder that a server gives to browsers?"""
    return not _SERVED_FOLDERS.isdisjoint(below(path, package.root).split("/")[:-1])


def supplied_globals(path: str, package: Package, directives: Directives) -> frozenset[str]:
    """Names that the file may use undeclared, besides its host's."""
    names = set(directives.globals | BUNDLER_CONSTANTS)
    names.add("define")
    envs = set(directives.envs)
    for lint in package.lint_settings(folder_of(path)):
        names.update(lint.globals)
        envs.update(lint.envs)
    envs.update(_environments_by_path(below(path, package.root), package))
    for env in envs:
        # A plugin's environment is spelt like "jest/globals".
        names.update(names_of_environment(env.partition("/")[0]))
    return frozenset(names)


def is_test(path: str, package: Package) -> bool:
    return _is_test(below(path, package.root), package)


def shows_browser(free_names: frozenset[str], specifiers: list[str]) -> bool:
    """Is there a sign of a browser in the file itself?"""
    return _uses_browser(free_names, specifiers) or not free_names.isdisjoint(_PORTABLE_NAMES)


def drives_browser(package: Package, free_names: frozenset[str], specifiers: list[str]) -> bool:
    is_extension = "chrome" in free_names or "browser" in free_names
    return is_extension or any(_BROWSER_DRIVER.search(name) for name in _dependencies(package) + specifiers)


def has_automatic_globals(package: Package, text: str) -> bool:
    """A userscript has those of somebody else's page."""
    return not package.dependencies.isdisjoint(_AUTOMATIC) or _USERSCRIPT in text


def is_native_module(path: str, package: Package) -> bool:
    """Is it an ES module to Node, with no tool in sight that would add `require` and `__dirname` to it?"""
    if not (path.endswith(".mjs") or (package.is_module and path.endswith(".js"))):
        return False
    dependencies = _dependencies(package)
    if is_test(path, package) and ("vitest" in dependencies or "jest" in dependencies):
        return False
    return not is_configuration(path) and _SHIMMING.isdisjoint(dependencies)


def _dependencies(package: Package) -> list[str]:
    return [name for each in package.with_outer() for name in each.dependencies]


def _is_test(relative: str, package: Package) -> bool:
    return _is_test_path(relative) or _is_test_path(os.path.basename(package.root) + "/")


@lru_cache(maxsize=16)  # each fault of a file asks
def _is_test_path(path: str) -> bool:
    return _TEST_PATH.search(path) is not None


def _environments_by_path(relative: str, package: Package) -> list[str]:
    runners = [RUNNERS[name] for name in _dependencies(package) if name in RUNNERS]
    envs = [FRAMEWORKS[name] for name in package.dependencies if name in FRAMEWORKS]
    if _is_test(relative, package):
        envs += runners
        if not set(runners) - {"chai", "sinon", "angular-mocks"}:
            envs += _COMMON_RUNNERS
    elif runners:
        # A helper may live anywhere. But in other files, `test` or `context` is more likely a slip.
        envs.append("suites")
    if _SERVICE_WORKER_PATH.search(relative):
        envs.append("serviceworker")
    elif "worker" in relative.lower():
        envs += ["worker", "sharedWorker"]
    if "worklet" in relative.lower() or "processor" in os.path.basename(relative).lower():
        envs += ["worklet", "audioWorklet", "paintWorklet"]
    return envs


def _uses_browser(names: frozenset[str], specifiers: Iterable[str]) -> bool:
    return any(_BROWSER_NAME.fullmatch(name) for name in names) or any(
        specifier in _BROWSER_PACKAGES or specifier.startswith("react-dom/") or specifier.endswith(".css")
        for specifier in specifiers
    )


def _needs_node(names: frozenset[str], specifiers: list[str]) -> bool:
    return bool(names & _NODE_NAMES) or any(
        specifier.startswith("node:") or (specifier in BUILTINS and specifier not in _SHIMMED_MODULES)
        for specifier in specifiers
    )


def _may_use_node(names: frozenset[str], specifiers: list[str]) -> bool:
    is_shimmed = bool(names & _SHIMMED_NAMES) or not _SHIMMED_MODULES.isdisjoint(specifiers)
    return is_shimmed or _needs_node(names, specifiers)
