"""Writes specifiers: for a new import, for completion and for "did you mean"."""

import os
from typing import Final

from analysis.base.spelling import nearest
from analysis.markup.reading import COMPONENT_EXTENSIONS
from analysis.project.disk.files import SOURCE_EXTENSIONS, entries_of
from analysis.project.disk.jsonc import as_object
from analysis.project.disk.paths import folder_of, joined
from analysis.project.node_builtins import BUILTINS, PREFIXED_BUILTINS
from analysis.project.packages import Package, Packages
from analysis.project.resolution.lookup import Lookup, module_folders
from analysis.project.settings.aliases import places_of
from analysis.project.settings.export_maps import split_specifier, subpaths

_IMPORTABLE: Final = SOURCE_EXTENSIONS + COMPONENT_EXTENSIONS + (".json",)


def is_relative(specifier: str) -> bool:
    return specifier in (".", "..") or specifier.startswith(("./", "../"))


def between(importer: str, target: str, packages: Packages) -> str:
    """The extension stays: every loader accepts it, and some need it."""
    package = packages.of(target)
    if package.is_dependency and package is not packages.of(importer):
        installed = target.replace(os.sep, "/").rpartition("/node_modules/")[2]
        lookup = Lookup(packages.snapshot)
        is_entry = target in (lookup.code_in(package.root), lookup.typings_in(package.root))
        return split_specifier(installed)[0] if is_entry else installed
    return relative_to(folder_of(importer), target)


def relative_to(folder: str, target: str) -> str:
    if not folder or os.path.splitdrive(folder)[0] != os.path.splitdrive(target)[0]:
        return target.replace(os.sep, "/")
    relative = os.path.relpath(target, folder).replace(os.sep, "/")
    return relative if is_relative(relative) else f"./{relative}"


def nearest_file(specifier: str, path: str) -> str | None:
    """The specifier with its one misspelt file or folder corrected. `path` is where it led."""
    segments = specifier.split("/")
    for index in range(len(segments) - 1, -1, -1):
        path, name = os.path.split(path)
        if name != segments[index]:
            return None
        if os.path.isdir(path):
            meant = _nearest_entry(name, path)
            return "/".join([*segments[:index], meant, *segments[index + 1 :]]) if meant else None
    return None


def _nearest_entry(name: str, folder: str) -> str | None:
    entries = sorted([entry.name for entry in entries_of(folder)])
    stem, extension = os.path.splitext(name)
    if extension not in _IMPORTABLE:
        return nearest(name, [os.path.splitext(entry)[0] for entry in entries])
    # Extensions would make short names look alike.
    by_stem = {os.path.splitext(e)[0]: e for e in entries if e.endswith(_IMPORTABLE)}
    return by_stem.get(stem) or by_stem.get(nearest(stem, by_stem) or "")


def completions(partial: str, importer: str, package: Package, lookup: Lookup) -> list[tuple[str, bool]]:
    typed = partial[: partial.rfind("/") + 1]
    start = folder_of(importer)
    if partial.startswith("."):
        return _listing(joined(start, typed), importer) if typed and start else []
    options = package.compiler_options(start)
    names = sorted(package.dependencies) + list(as_object(package.manifest.get("imports"))) + options.aliases
    names += [f"node:{name}" for name in sorted(PREFIXED_BUILTINS) if not name.startswith("_")]
    names += [name for name in sorted(BUILTINS) if not name.startswith("_")]
    aliases = package.aliases(start)
    names += [each.name + ("/" if os.path.isdir(each.target) else "") for each in aliases]
    places = options.places_of(typed + "_") + places_of(aliases, typed + "_", importer)
    folders = [os.path.dirname(place) for place in places]
    name, subpath = split_specifier(typed)
    for modules in module_folders(start) if typed else []:
        exports = lookup.manifest(joined(modules, name)).get("exports")
        if exports is None:
            folders.append(joined(joined(modules, name), subpath))
        else:
            names += [name + key[1:] for key in subpaths(exports)]
    found: list[tuple[str, bool]] = []
    for whole in names:
        segment, slash, _ = whole.removeprefix(typed).partition("/")
        if whole.startswith(typed) and segment and "*" not in segment and not whole.startswith("@types/"):
            found.append((segment, bool(slash)))
    for folder in folders:
        found += _listing(folder, importer)
    unique: dict[str, bool] = {}
    for segment, is_folder in found:
        unique.setdefault(segment, is_folder)
    return list(unique.items())


def _listing(folder: str, importer: str) -> list[tuple[str, bool]]:
    found = []
    for entry in entries_of(folder):
        if not entry.name.startswith(".") and entry.name != "node_modules" and entry.path != importer:
            is_folder = os.path.isdir(entry.path)
            if is_folder or entry.name.endswith(_IMPORTABLE):
                found.append((entry.name, is_folder))
    return sorted(found)
