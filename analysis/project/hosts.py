"""Tells where a file runs, and which globals it is given there."""

import os
import re
from collections.abc import Iterable
from typing import Final

from analysis.project.directives import Directives
from analysis.project.environments import BUNDLER_CONSTANTS, ENVIRONMENTS, MAYBE_SUPPLIED, RUNNERS, name_set
from analysis.project.node_builtins import BUILTINS
from analysis.project.packages import Package
from analysis.project.paths import below, folder_of
from analysis.project.settings import Settings

__all__ = ["MAYBE_SUPPLIED", "hosts_for", "supplied_globals"]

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
_BROWSER_NAME: Final = re.compile(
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

_TEST_PATH: Final = re.compile(
    r"(?:^|/)(?:tests?|specs?|__tests__|__mocks__|e2e|cypress)/"
    r"|(?:^|[/._-])(?:tests?|spec|cy|e2e)[._-][^/]*$|(?:Spec|Tests?)\.\w+$|(?:jest|vitest)[._-]setup\.\w+$"
)
_SERVICE_WORKER_PATH: Final = re.compile(r"(?:^|[/._-])(?:sw|service[_-]?worker)[._-][^/]*$", re.I)
_COMMON_RUNNERS: Final = ("mocha", "jest", "jasmine", "vitest", "chai")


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
    if free_names & _PORTABLE_NAMES:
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
        names.update(ENVIRONMENTS.get(env.partition("/")[0], frozenset()))
    return frozenset(names)


def _environments_by_path(relative: str, package: Package) -> list[str]:
    dependencies = [name for each in package.with_outer() for name in each.dependencies]
    runners = [RUNNERS[name] for name in dependencies if name in RUNNERS]
    envs = ["jquery"] if "jquery" in package.dependencies else []
    if _TEST_PATH.search(relative) or _TEST_PATH.search(os.path.basename(package.root) + "/"):
        envs += runners
        if not set(runners) - {"chai", "sinon"}:
            envs += _COMMON_RUNNERS
    elif runners:
        # A helper may live anywhere. But in other files, `test` or `context` is more likely a slip.
        envs.append("suites")
    if _SERVICE_WORKER_PATH.search(relative):
        envs.append("serviceworker")
    elif "worker" in relative.lower():
        envs.append("worker")
    if "worklet" in relative.lower() or "processor" in os.path.basename(relative).lower():
        envs.append("worklet")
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
