"""The aliases of bundlers and of `module-alias`: `@/money` for `src/money`."""

from __future__ import annotations

import os
from typing import Any, Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.files import entries_of
from analysis.project.disk.jsonc import as_object, as_string, as_strings
from analysis.project.disk.paths import is_within, joined
from analysis.project.settings.configuration import Configuration, last_name
from analysis.syntax import tree
from analysis.syntax.tree import Expression, Node

_BUNDLER_FILE: Final = lazy_pattern(
    r"(?:(?:(?:electron\.)?vite|vitest|vue|svelte|nuxt|craco|rollup|r[se]pack|rsbuild)\.config|webpack)"
    r"(?:[.-][\w.-]+)?\.[cm]?[jt]s"
)
_CONFIGURATION_FOLDERS: Final = ("build", "config", "webpack")  # as in `build/webpack.base.conf.js`
_ENTRY_FILES: Final = ("index.js", "app.js", "server.js", "src/index.js", "src/app.js", "src/server.js")
_PLAIN_PATTERN: Final = lazy_pattern(r"/\^((?:[\w@~#-]|\\[/$.])+)(\$?)/")  # `/^@\//`


class Alias:
    def __init__(self, name: str, target: str) -> None:
        self.is_exact = len(name) > 1 and name.endswith("$")  # webpack's `vue$` leaves `vue/x` alone
        self.name = name[:-1] if self.is_exact else name.removesuffix("/*").rstrip("/")
        self.target = os.path.normpath(target.removesuffix("*"))

    def place_of(self, specifier: str) -> str:
        """Empty if the alias does not apply. One without a name is a folder that is searched for any."""
        if specifier == self.name:
            return self.target
        prefix = self.name and self.name + "/"
        applies = specifier.startswith(prefix) and not self.is_exact
        return joined(self.target, "./" + specifier[len(prefix) :]) if applies else ""


def is_bundler_file(path: str) -> bool:
    return _BUNDLER_FILE.fullmatch(os.path.basename(path)) is not None


def places_of(aliases: list[Alias], specifier: str, importer: str) -> list[str]:
    """Where `@` is one folder to a server's build and another to a client's, the importer's comes first."""
    ranked = sorted(aliases, key=lambda each: (-len(each.name), not is_within(importer, each.target)))
    return [place for place in [each.place_of(specifier) for each in ranked] if place]


def folders_searched(folder: str, is_root: bool) -> list[str]:
    return [folder, *[os.path.join(folder, name) for name in _CONFIGURATION_FOLDERS if is_root]]


def of_bundlers(folder: str, is_root: bool) -> list[Alias]:
    """Those that are configured for what is in the folder and below it."""
    paths = [entry.path for each in folders_searched(folder, is_root) for entry in entries_of(each)]
    aliases: list[Alias] = []
    for path in sorted(filter(is_bundler_file, paths)):
        aliases += _Reader(Configuration(path, folder, ""), folder).of_bundler(os.path.basename(path))
    return aliases


def of_manifest(root: str, manifest: dict[str, Any], dependencies: frozenset[str]) -> list[Alias]:
    """With those that a framework gives unasked."""
    listed = as_object(manifest.get("_moduleAliases"))
    names = [(name, as_string(target)) for name, target in listed.items()]
    names += [("", folder) for folder in as_strings(manifest.get("_moduleDirectories"))]
    if "@vue/cli-service" in dependencies:
        names.append(("@", "src"))
    if "@sveltejs/kit" in dependencies:
        names.append(("$lib", "src/lib"))
    if "nuxt" in dependencies:
        names += [(name, folder) for name in ("~", "@") for folder in ("app", ".")] + [
            ("~~", "."),
            ("@@", "."),
        ]
    return [Alias(name, joined(root, target)) for name, target in names if target]


def entry_files(root: str, manifest: dict[str, Any]) -> list[str]:
    """Where a program may call `moduleAlias.addAlias`."""
    return list(
        dict.fromkeys(
            [joined(root, name) for name in [as_string(manifest.get("main")) or "index.js", *_ENTRY_FILES]]
        )
    )


def of_entry_file(path: str, root: str) -> list[Alias]:
    return _Reader(Configuration(path, root, "addAlias"), root).of_calls()


class _Reader:
    def __init__(self, configuration: Configuration, folder: str) -> None:
        self._configuration = configuration
        self._folder = folder
        self._aliases: list[Alias] = []
        self._takes_bare_paths = False  # in SvelteKit `src/ui` is a folder; to a bundler it is a package

    def of_bundler(self, name: str) -> list[Alias]:
        configuration = self._configuration
        self._takes_bare_paths = name.startswith("svelte")
        for table in configuration.options("alias") + configuration.options("entries"):
            self._add_table(table)
        for options in configuration.options("files") if name.startswith("svelte") else []:
            self._add("$lib", configuration.entries(options).get("lib"))
        for options in configuration.options("resolve"):
            folders = configuration.entries(options).get("modules")
            for folder in [] if folders is None else configuration.items(folders):
                if "node_modules" not in configuration.string(folder):
                    self._add("", folder)
        return self.of_calls()

    def of_calls(self) -> list[Alias]:
        for node in self._configuration.nodes:
            self._visit(node)
        return self._aliases

    def _visit(self, node: Node) -> None:
        string = self._configuration.string
        if isinstance(node, tree.Assignment) and isinstance(node.target, (tree.Member, tree.Index)):
            target = node.target  # `config.resolve.alias["@"] = …`
            if last_name(target.target) == "alias":
                self._add(target.name if isinstance(target, tree.Member) else string(target.key), node.value)
        elif isinstance(node, tree.Call) and node.arguments:
            if last_name(node.callee) == "addAliases":
                self._add_table(node.arguments[0])
            elif len(node.arguments) == 2 and _sets_alias(node.callee) and string(node.arguments[0]):
                self._add(string(node.arguments[0]), node.arguments[1])

    def _add_table(self, table: Expression) -> None:
        """An object, or Vite's list of `{ find, replacement }`."""
        configuration = self._configuration
        for name, target in configuration.entries(table).items():
            self._add(name, target)
        for item in configuration.items(table) if isinstance(table, tree.ArrayLiteral) else []:
            entries = configuration.entries(item)
            name = configuration.string(entries.get("find")) or _prefix_matched(entries.get("find"))
            if name:
                self._add(name, entries.get("replacement"))

    def _add(self, name: str, node: Expression | None) -> None:
        for item in [] if node is None else self._configuration.items(node):
            target = self._configuration.string(item)
            if target.startswith("/") and isinstance(item, tree.Literal):  # from the root of Vite's site
                target = "." + target
            if os.path.isabs(target) or target.startswith(".") or (target and self._takes_bare_paths):
                self._aliases.append(Alias(name, joined(self._folder, target)))


def _sets_alias(callee: Expression) -> bool:
    """`addAlias`, or the `set` at any point of `config.resolve.alias.set(…).set(…)`."""
    if last_name(callee) == "addAlias":
        return True
    while isinstance(callee, tree.Member) and callee.name == "set":
        if not isinstance(callee.target, tree.Call):
            return last_name(callee.target) == "alias"
        callee = callee.target.callee
    return False


def _prefix_matched(node: Expression | None) -> str:
    """The name that a regular expression stands for, if it is no more than one."""
    match = _PLAIN_PATTERN.fullmatch(node.value) if isinstance(node, tree.Literal) else None
    return "" if match is None else match[1].replace("\\", "") + match[2]
