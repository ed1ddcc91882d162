"""Rewrites a specifier for when files have moved, in the style in which it is written."""

from __future__ import annotations

import os
import re
from typing import Final
from urllib.parse import quote, unquote

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.jsonc import as_object
from analysis.project.disk.links import Links
from analysis.project.disk.paths import below, folder_of, in_node_modules, is_within, joined, upwards
from analysis.project.disk.snapshot import Snapshot
from analysis.project.packages import Packages
from analysis.project.resolution.lookup import Lookup, module_folders
from analysis.project.resolution.resolver import Resolver
from analysis.project.resolution.specifiers import is_relative, relative_to
from analysis.project.settings import aliases
from analysis.project.settings.export_maps import split_specifier, targets

# `raw-loader!./a.txt?inline` is a path between a bundler's loaders and its query.
_PARTS: Final = lazy_pattern(r"(.*!)?(#?[^?#]*)(.*)", re.S)
_NAME: Final = lazy_pattern(r"[^/.!?#]+")
_TYPINGS: Final = lazy_pattern(r"\.d\.[cm]?ts$")
# The extensions that can be left out, in the order in which they are tried.
_IMPLIED: Final = (".js", ".json", ".jsx", ".ts", ".tsx")


class Moves:
    """Files and folders that are about to move. The disk is still as it was."""

    def __init__(self, new_paths: dict[str, str], packages: Packages, resolver: Resolver) -> None:
        self._forward = new_paths
        self._backward = {new: old for old, new in new_paths.items()}
        self._packages = packages
        self._resolver = resolver
        self._lookup = Lookup(Snapshot())
        self._links = Links()
        self._known: dict[tuple[str, str, str, bool], str] = {}
        # A specifier names what moves, or the folder whose entry that is: lib for lib/index.js.
        self._names = {
            os.path.basename(each).partition(".")[0] for path in new_paths for each in upwards(path)[:2]
        }

    def after(self, path: str) -> str:
        return _mapped(path, self._forward)

    def may_concern(self, text: str) -> bool:
        """Could a string in a file that stays be a specifier that has to change? This spares the disk."""
        names = _NAME.findall(unquote(text))
        return not self._names.isdisjoint(names) if names else is_relative(text)  # as ".." is

    def specifier(self, written: str, importer: str, is_require: bool) -> str:
        """As it has to be afterwards, which is mostly as it is."""
        key = (written, folder_of(importer), folder_of(self.after(importer)), is_require)
        if key not in self._known:
            parts = _PARTS.fullmatch(written)
            assert parts is not None
            rewrite = self._relative if is_relative(parts[2]) else self._named
            self._known[key] = (parts[1] or "") + rewrite(parts[2], importer, is_require) + parts[3]
        return self._known[key]

    def _relative(self, specifier: str, importer: str, is_require: bool) -> str:
        """One that leads to no file, as before a build, goes on leading to the same place."""
        start, new_start = folder_of(importer), folder_of(self.after(importer))
        is_escaped = not is_require and unquote(specifier) != specifier
        place = joined(start, unquote(specifier) if is_escaped else specifier)
        is_folder = specifier.rpartition("/")[2] in ("", ".", "..")
        target = self._lookup.code_in(place) if is_folder else self._file_at(place, is_require)
        new_place = self._place_after(place, target, is_require, is_folder) if target else self.after(place)
        rewritten = relative_to(new_start, new_place)
        if joined(new_start, unquote(specifier) if is_escaped else specifier) == new_place:
            return specifier
        if specifier.endswith("/") and (not target or is_within(folder_of(self.after(target)), new_place)):
            rewritten += "/"
        return quote(rewritten) if is_escaped else rewritten

    def _named(self, specifier: str, importer: str, is_require: bool) -> str:
        """It keeps to its alias where that reaches the new place, and otherwise becomes relative."""
        found = [(place, self._file_at(place, is_require)) for place in self._places(specifier, importer)]
        place, target = next((pair for pair in found if pair[1]), ("", ""))
        if not target or self.after(target) == target:
            return specifier
        meant = self._resolver.resolve(specifier, importer, is_require)
        if meant.kind == "builtin" or in_node_modules(meant.path):  # a package goes before `baseUrl`
            return specifier
        root = self._root_of(specifier, importer, place)
        if self.after(root) != root:  # the configuration names what moves, so it is for that to change
            return specifier
        new_place = self._place_after(place, target, is_require, False)
        segments = specifier.split("/")
        prefixes = ["/".join(segments[:count]) + "/" for count in range(len(segments) - 1, 0, -1)]
        tails = [below(new_place, folder) for folder in upwards(folder_of(new_place))]
        tails += [_stem(tail) for tail in tails]  # `"#lib/*": "./lib/*.js"` adds the extension
        for prefix in prefixes + self._alias_prefixes(importer):
            for tail in tails:
                if new_place in self._places(prefix + tail, importer):
                    return prefix + tail
        return relative_to(folder_of(self.after(importer)), new_place)

    def _root_of(self, specifier: str, importer: str, place: str) -> str:
        """What the alias itself stands for: src, where "@/lib/a" is src/lib/a."""
        segments = specifier.split("/")
        for count in range(len(segments)):
            for root in map(folder_of, self._places("/".join([*segments[:count], "_"]), importer)):
                if joined(root, "./" + "/".join(segments[count:])) in (place, _stem(place)):
                    return root
        return place

    def _places(self, specifier: str, importer: str) -> list[str]:
        """Those that a specifier which is not relative may stand for, whether or not anything is there."""
        package, start = self._packages.of(importer), folder_of(importer)
        if not specifier:
            return []
        aliased = aliases.places_of(package.aliases(start), specifier, importer)
        if specifier.startswith("/"):
            return [joined(package.root, "." + specifier), os.path.normpath(specifier), *aliased]
        places = package.compiler_options(start).places_of(specifier) + aliased
        if specifier.startswith("#"):
            mapped = targets(as_object(package.manifest.get("imports")), specifier, None)
            return places + [joined(package.root, each) for each in mapped if each.startswith("./")]
        name, subpath = split_specifier(specifier)
        for folder in module_folders(start) if subpath != "." else []:
            link = joined(folder, name)  # to another package of a monorepo
            if self._links.is_link(link) and "exports" not in self._lookup.manifest(link):
                root = self._links.respelt(self._links.real_folder(link), self._packages.folders)
                return [*places, joined(root, subpath)]
        return places

    def _alias_prefixes(self, importer: str) -> list[str]:
        package = self._packages.of(importer)
        keys = package.compiler_options(folder_of(importer)).aliases
        keys += list(as_object(package.manifest.get("imports")))
        keys += [f"{each.name}/*" for each in package.aliases(folder_of(importer)) if each.name]
        return [*[key.removesuffix("*") for key in keys if key.endswith("*")], ""]

    def _file_at(self, place: str, is_require: bool) -> str:
        return self._lookup.code(place, is_require) or self._lookup.typings(place)

    def _place_after(self, place: str, target: str, is_require: bool, is_folder: bool) -> str:
        """What to write for the target's new path, leaving out what `place` leaves out of its old one."""
        moved = self.after(target)
        if place == target or moved == target:
            return moved if place == target else place
        stem, extension = _stem(moved), moved[len(_stem(moved)) :]
        is_same_kind = target.endswith(extension) and extension != ""
        names_folder = is_within(target, place)
        if not names_folder and _stem(target) != place:  # "./a.js" for a.ts
            return stem + place[len(_stem(target)) :] if is_same_kind else moved
        if not is_same_kind and extension not in (_IMPLIED[:2] if is_require else _IMPLIED):
            return moved
        folder = ""
        if (
            names_folder
            and self.after(place) != place
            and moved == joined(self.after(place), below(target, place))
        ):
            folder = self.after(place)  # with its package.json, if it has one
        elif os.path.basename(stem) == "index" and os.path.basename(place) != "index":
            folder = folder_of(moved)
        if folder and (is_folder or not self._is_hidden(folder, "/")):
            return folder
        return moved if self._is_hidden(stem, extension) else stem

    def _is_hidden(self, stem: str, extension: str) -> bool:
        """Would a file beside it be found first, as a.js is before a/index.js?"""
        earlier = _IMPLIED[: _IMPLIED.index(extension)] if extension in _IMPLIED else _IMPLIED
        before = {path: _mapped(path, self._backward) for path in [stem + each for each in earlier]}
        return any(os.path.isfile(old) and self.after(old) == path for path, old in before.items())


def _mapped(path: str, new_paths: dict[str, str]) -> str:
    for old in upwards(path):
        if old in new_paths:
            return new_paths[old] + path[len(old) :]
    return path


def _stem(path: str) -> str:
    typings = _TYPINGS.search(path)
    return path[: typings.start()] if typings else os.path.splitext(path)[0]
