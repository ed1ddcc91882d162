"""Finds what an import specifier means: as Node does, and failing that as bundlers do."""

from __future__ import annotations

import os
import re
from typing import Any, Final
from urllib.parse import unquote

from analysis.base.identifiers import AMD_SCHEME
from analysis.base.spelling import nearest
from analysis.markup.reading import COMPONENT_EXTENSIONS
from analysis.project.disk.files import (
    SOURCE_EXTENSIONS,
    TYPED_EXTENSIONS,
    absent_submodule,
    is_ignored,
    is_typescript,
)
from analysis.project.disk.jsonc import as_object
from analysis.project.disk.links import Links
from analysis.project.disk.paths import below, folder_of, in_node_modules, joined, upwards
from analysis.project.environments import name_set
from analysis.project.node_builtins import BUILTINS, PREFIXED_BUILTINS
from analysis.project.packages import Packages
from analysis.project.resolution import specifiers
from analysis.project.resolution.bundled import BundledTypings, has_code, set_around
from analysis.project.resolution.loaders import has_loader_files
from analysis.project.resolution.lookup import Lookup, module_folders
from analysis.project.settings import aliases
from analysis.project.settings.export_maps import split_specifier, subpaths, targets

# A URL, or a bundler's query, loader or virtual module.
_VIRTUAL: Final = re.compile(r"^[a-z][a-z0-9+.-]+:|^//|[?!\x00]", re.I)
# The modules that SvelteKit makes as it builds.
_SVELTEKIT: Final = re.compile(r"^\$(?:app/|env/|service-worker$)|/\$types(?:\.js)?$")
# A file that is not JavaScript.
_ASSET: Final = re.compile(
    r"/.*\.(?:css|s[ac]ss|less|styl|pcss|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|wav"
    r"|ogg|webm|pdf|html?|mdx?|txt|csv|xml|ya?ml|toml|graphql|gql|glsl|wasm|node|vue|svelte|astro|hbs|ejs"
    r"|pug|coffee|tsx|(?<!\.d\.)[cm]?ts)$",
    re.I,
)
_BUILD_FOLDERS: Final = name_set(
    "dist build out output target generated __generated__ _generated gen pkg esm cjs umd"
)
_NODE_IMPORT: Final = name_set("node node-addons module-sync import")
_NODE_REQUIRE: Final = name_set("node node-addons module-sync require")
_BUNDLER: Final = name_set("browser module import require development production")
_TYPES: Final = frozenset(["types"])


class Resolution:
    def __init__(self, kind: str, path: str = "", reason: str = "", source_path: str | None = None) -> None:
        self.kind = kind  # source, json, typings, builtin, asset, not-installed or missing
        self.path = path
        self.reason = reason  # why it is not installed or missing; with a path, why Node would refuse it
        self.source_path = source_path  # the JavaScript that typings describe

    def outcome(self) -> str:
        """All that a check can learn from it."""
        return f"{self.kind}\n{self.path}\n{self.reason}"


class Locator:
    """Serves one file's imports, or its calls of `require`."""

    def __init__(
        self, packages: Packages, lookup: Lookup, links: Links, importer: str, is_require: bool
    ) -> None:
        self._lookup = lookup
        self._links = links
        self._importer = importer
        self._package = packages.of(importer)
        self._options = self._package.compiler_options(folder_of(importer))
        self._is_require = is_require
        self._conditions = _NODE_REQUIRE if is_require else _NODE_IMPORT

    def locate(self, specifier: str) -> Resolution:
        if specifier in BUILTINS or specifier.startswith("node:"):
            return _builtin(specifier.removeprefix("node:"))
        if specifier.startswith(AMD_SCHEME):
            return self._amd(specifier.removeprefix(AMD_SCHEME))
        if _VIRTUAL.search(specifier) or self._is_of_sveltekit(specifier):
            return Resolution("asset")
        found = self._on_disk(specifier)
        # The disk has the first word, as "./reader.csv" may be reader.csv.js.
        is_code = found.kind in ("source", "json", "typings") or specifier in self._package.dependencies
        is_code = is_code or (found.kind == "missing" and specifier.endswith(COMPONENT_EXTENSIONS))
        return Resolution("asset") if not is_code and _ASSET.search(specifier) else found

    def _is_of_sveltekit(self, specifier: str) -> bool:
        return _SVELTEKIT.search(specifier) is not None and "@sveltejs/kit" in self._package.dependencies

    def _amd(self, name: str) -> Resolution:
        """Unless it is configured, the base is the folder of the first script: this one or one above it."""
        folder = folder_of(self._importer)
        if _VIRTUAL.search(name):
            return Resolution("asset")
        configured = self._package.amd_aliases(folder) + self._package.aliases(folder)
        places = aliases.places_of([each for each in configured if each.name], name, self._importer)
        places = places or aliases.places_of(configured, name, self._importer) + [
            joined(base, "./" + name) for base in self._package.folders_from(folder)
        ]
        return self._first_at([place for place in places if place + ".js" != self._importer]) or self._bare(
            name
        )

    def _on_disk(self, specifier: str) -> Resolution:
        if not specifier:
            return Resolution("missing", reason="The name of the module is empty.")
        if not folder_of(self._importer):
            return Resolution("not-installed", reason=f"'{specifier}' is unknown until this file is saved.")
        if specifiers.is_relative(specifier):
            return self._relative(specifier)
        bundled_set = set_around(self._real_folder())
        if bundled_set:
            return self._in_set(specifier, bundled_set)
        places = self._options.places_of(specifier)
        if os.path.isabs(specifier):  # in a browser, that is from the site's root
            places = [os.path.normpath(specifier), joined(self._package.root, specifier.lstrip("/"))]
        configured = self._first_at(places)
        if configured and (os.path.isabs(specifier) or self._options.is_alias(specifier)):
            return configured
        configured = configured or self._first_at(
            aliases.places_of(self._package.aliases(folder_of(self._importer)), specifier, self._importer)
        )
        if specifier.startswith("#") and "imports" in self._package.manifest:
            return configured or self._subpath_import(specifier)
        found = self._bare(specifier)
        return configured if configured and not self._precedes_base_url(specifier, found) else found

    def _precedes_base_url(self, specifier: str, found: Resolution) -> bool:
        """Node never reads jsconfig.json, so `require("redis")` is the package even beside redis.js.

        A bundler does, so to an import a package that is only there for another's sake comes second.
        """
        is_installed = bool(found.source_path if found.kind == "typings" else found.path)
        is_declared = split_specifier(specifier)[0] in self._package.dependencies
        return specifier in self._package.dependencies or (is_installed and (self._is_require or is_declared))

    def _relative(self, specifier: str) -> Resolution:
        folder = folder_of(self._importer)
        path = joined(folder, specifier)
        # Node starts from the real path, and a web server or `--preserve-symlinks` from the link.
        may_differ = ".." in specifier or self._links.is_link(self._importer)
        for start in dict.fromkeys([self._real_folder() if may_differ else folder, folder]):
            found = self._from(start, specifier)
            if found:
                return found
        found = self._first_at(self._options.in_other_roots(path))
        return found or self._absent(specifier, path, self._package.root)

    def _from(self, start: str, specifier: str) -> Resolution | None:
        path = joined(start, specifier)
        as_url = joined(start, unquote(specifier.partition("#")[0]))
        if specifier.rpartition("/")[2] in ("", ".", ".."):
            found = _of_file(self._lookup.code_in(path) or self._lookup.typings_in(path))
        else:
            found = self._first_at([path, as_url])
        if found and found.path not in (path, as_url):
            found.reason = self._why_node_refuses(specifier, path, found.path)
        return found

    def _why_node_refuses(self, specifier: str, written: str, code: str) -> str:
        """Node's `import` adds no extension and no index. Empty where a bundler is configured."""
        if self._is_require or not code.endswith((".js", ".mjs", ".cjs")) or not code.startswith(written):
            return ""
        if self._package.is_dependency or self._options.alters_resolution:
            return ""
        if has_loader_files(self._package, self._lookup.searches):
            return ""
        whole = specifier.rstrip("/") + code[len(written) :].replace(os.sep, "/")
        return _sentence(f"Node cannot import '{specifier}' without the file's whole name", whole)

    def _real_folder(self) -> str:
        return os.path.dirname(self._links.real_file(self._importer))

    def _first_at(self, paths: list[str]) -> Resolution | None:
        lookup = self._lookup
        for path in paths:
            for suffix in self._options.module_suffixes + [""]:
                if suffix:
                    file = lookup.with_suffix(path, suffix)
                else:
                    file = lookup.code(path, self._is_require) or lookup.typings(path)
                if file:
                    return _of_file(file)
        return None

    def _subpath_import(self, specifier: str) -> Resolution:
        package = self._package
        table = as_object(package.manifest["imports"])
        target = _target(table, specifier, self._conditions)
        if not target:
            if targets(table, specifier, None):
                return _for_other_runtimes(specifier)
            meant = nearest(specifier, table)
            return _missing(f"'{specifier}' is not among the imports of package.json", meant)
        if target.startswith("./"):
            path = joined(package.root, target)
            return self._first_at([path]) or self._absent(specifier, path, package.root)
        if target.removeprefix("node:") in BUILTINS:
            return _builtin(target.removeprefix("node:"))
        return self._bare(target)

    def _bare(self, specifier: str) -> Resolution:
        name, subpath = split_specifier(specifier)
        package = self._package
        if name == package.name and package.manifest.get("exports") is not None:
            return self._in_package(specifier, package.root)
        found: Resolution | None = None
        if not os.path.isabs(specifier):
            found = self._installed(specifier)
        if found and found.kind not in ("missing", "not-installed") and not _needs_typings(found):
            return found
        types_name = "@types/" + name.removeprefix("@").replace("/", "__")
        described = self._installed(types_name + subpath[1:])
        reason = found.reason if found and found.kind == "source" else ""
        if described is None and (found is None or _needs_typings(found)):
            described = self._bundled(specifier)
            reason = not_installed(name) if found is None else reason
        if described and described.kind == "typings":
            source = found.path if found and found.kind == "source" else None
            return Resolution("typings", described.path, reason, source)
        if found:
            return found
        if name in package.dependencies:
            return Resolution("not-installed", reason=not_installed(name))
        meant = nearest(name, package.dependencies | BUILTINS)
        problem = f"'{specifier}' is neither an installed package nor a known alias"
        return Resolution("not-installed", reason=_sentence(problem, meant))

    def _bundled(self, specifier: str) -> Resolution | None:
        name = split_specifier(specifier)[0]
        root = BundledTypings(self._package, self._real_folder(), self._lookup).of(name)
        # `express-serve-static-core` is only a name of typings, which no JavaScript can import.
        is_used = self._importer.endswith(TYPED_EXTENSIONS) or has_code(name)
        return self._in_package(specifier, root) if root and is_used else None

    def _in_set(self, specifier: str, folder: str) -> Resolution:
        """Bundled typings import each other, and nothing of the project's."""
        name = split_specifier(specifier)[0]
        for root in (joined(folder, f"@types/{name}"), joined(folder, name)):
            if os.path.isdir(root):
                return self._in_package(specifier, root)
        return Resolution("not-installed", reason=not_installed(name))

    def _installed(self, specifier: str) -> Resolution | None:
        """As in Node, a nearer copy of a package that lacks the file does not hide a farther one."""
        nearest_failure: Resolution | None = None
        # pnpm keeps a package's dependencies beside its real folder.
        for folder in module_folders(self._real_folder()):
            root = joined(folder, split_specifier(specifier)[0])
            if self._lookup.searches.is_folder(root):
                found = self._in_package(specifier, root)
                if found.path or "exports" in self._lookup.manifest(root):
                    return found
                nearest_failure = nearest_failure or found
            elif self._lookup.searches.is_file(root + ".js"):
                return _of_file(root + ".js")
        return nearest_failure

    def _in_package(self, specifier: str, root: str) -> Resolution:
        name, subpath = split_specifier(specifier)
        lookup = self._lookup
        exports = lookup.manifest(root).get("exports")
        if exports is None:
            path = joined(root, subpath)
            if subpath == ".":
                code, typings = lookup.code_in(root), [lookup.typings_in(root)]
            else:
                code = lookup.code(path, self._is_require)
                typings = [lookup.typings(place) for place in lookup.for_typescript(root, subpath)]
        else:
            table = subpaths(exports)
            target = _target(table, subpath, self._conditions)
            described = targets(table, subpath, self._conditions | _TYPES) or ([target] if target else [])
            if not described:
                if targets(table, subpath, None):
                    return _for_other_runtimes(specifier)
                meant = nearest(specifier, [name + key[1:] for key in table])
                return _missing(f"The package '{name}' does not export '{subpath}'", meant)
            path = joined(root, target or described[0])
            code = lookup.code(path, self._is_require)
            typings = [lookup.typings_file(joined(root, place)) for place in described]
            typings.append(lookup.typings_in(root) if subpath == "." else "")
        found = _preferred(_of_file(code), next((each for each in typings if each), ""))
        if found and exports is None and subpath != "." and code != path:
            found.reason = self._why_node_refuses(specifier, path, code)
        return found or self._absent(specifier, path, root)

    def _absent(self, specifier: str, path: str, root: str) -> Resolution:
        self._lookup.searches.note_failure(path)
        submodule = absent_submodule(path)
        if submodule:
            return Resolution("not-installed", reason=f"The Git submodule '{submodule}' is not checked out.")
        if self._awaits_build(path, root):
            return Resolution("not-installed", reason=f"'{specifier}' is not there; it may not be built yet.")
        return _missing(f"Cannot find '{specifier}'", specifiers.nearest_file(specifier, path))

    def _awaits_build(self, path: str, root: str) -> bool:
        if "main" in self._lookup.manifest(path) or ".generated" in os.path.basename(path):
            return True
        for place in upwards(path):
            if os.path.exists(place):
                break
            name = os.path.basename(place)
            is_compiled_lib = name == "lib" and os.path.isdir(joined(place, "../src"))
            is_output = name in _BUILD_FOLDERS or (place != path and name.startswith(("dist-", "build-")))
            if is_output or name == "node_modules" or is_compiled_lib:
                return True
        if in_node_modules(below(path, root)):
            return True
        return any(is_ignored(path + ending, root) for ending in ("", ".js", ".json", os.sep + "index.js"))


def not_installed(name: str) -> str:
    return f"The package '{name}' is not installed."


def _builtin(name: str) -> Resolution:
    if name in PREFIXED_BUILTINS:
        return Resolution("builtin", name)
    meant = nearest(name, PREFIXED_BUILTINS)
    if meant:
        return _missing(f"Node has no module '{name}'", f"node:{meant}")
    return Resolution("not-installed", reason=f"'node:{name}' is not a module that Weir knows.")


def _for_other_runtimes(specifier: str) -> Resolution:
    """As is an entry for `workerd` or `react-native` alone, or for `node --conditions=own`."""
    reason = f"'{specifier}' is defined only under conditions that Node and bundlers don't set by default."
    return Resolution("not-installed", reason=reason)


def _target(table: dict[str, Any], name: str, conditions: frozenset[str]) -> str:
    found = targets(table, name, conditions) or targets(table, name, _BUNDLER)
    return found[0] if found else ""


def _of_file(path: str) -> Resolution | None:
    if not path:
        return None
    if path.endswith(TYPED_EXTENSIONS):
        return Resolution("typings", path)
    if path.endswith(SOURCE_EXTENSIONS) or not os.path.splitext(path)[1]:
        return Resolution("source", path)
    if path.endswith(COMPONENT_EXTENSIONS) and not in_node_modules(os.path.realpath(path)):
        return Resolution("source", path)
    return Resolution("json" if path.endswith(".json") else "asset", path)


def _needs_typings(found: Resolution) -> bool:
    """Installed code is better known by its typings. A linked workspace's is the user's own."""
    if found.kind == "source" or is_typescript(found.path):
        return in_node_modules(os.path.realpath(found.path))
    return found.kind == "asset"


def _preferred(code: Resolution | None, typings: str) -> Resolution | None:
    if not typings or (code and not _needs_typings(code)):
        return code
    return Resolution("typings", typings, source_path=code.path if code and code.kind == "source" else None)


def _missing(problem: str, meant: str | None) -> Resolution:
    return Resolution("missing", reason=_sentence(problem, meant))


def _sentence(problem: str, meant: str | None) -> str:
    return f"{problem}; did you mean '{meant}'?" if meant else f"{problem}."
