"""Finds a project's files, leaving out what Git ignores."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import lru_cache
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.origin import is_in_output_folder
from analysis.markup.reading import HTML_EXTENSIONS, MARKUP_EXTENSIONS
from analysis.project.disk.globs import Globs
from analysis.project.disk.paths import below, folder_of, is_within, upwards
from analysis.project.disk.reading import Unreadable, read_source

SOURCE_EXTENSIONS: Final = (".js", ".mjs", ".cjs", ".jsx")
CHECKED_EXTENSIONS: Final[tuple[str, ...]] = SOURCE_EXTENSIONS + MARKUP_EXTENSIONS
TYPINGS_EXTENSIONS: Final = (".d.ts", ".d.mts", ".d.cts")
TYPED_EXTENSIONS: Final = (".ts", ".mts", ".cts", ".tsx")  # of typings and of TypeScript sources
IGNORE_FILE: Final = ".gitignore"
EXCLUDE_FILE: Final = os.path.join(".git", "info", "exclude")
_SUBMODULE: Final = lazy_pattern(r"(?m)^\s*path\s*=\s*(.*\S)")
_INSTALLED: Final = ("node_modules", "bower_components", "jspm_packages")


def is_typescript(path: str) -> bool:
    """Is it a source, and not only declarations?"""
    return path.endswith(TYPED_EXTENSIONS) and not path.endswith(TYPINGS_EXTENSIONS)


def source_files(root: str) -> list[str]:
    """With pages and components."""
    return [path for path in find_files(root, CHECKED_EXTENSIONS) if not is_built_page(path, root)]


def is_built_page(path: str, root: str) -> bool:
    return path.endswith(HTML_EXTENSIONS) and is_in_output_folder(below(path, root))


def find_files(
    root: str, extensions: tuple[str, ...], *, into_folders: bool = True, into_packages: bool = True
) -> list[str]:
    """Sorted. Like Git, this follows no link to a folder, so it can't loop."""
    found: list[str] = []
    pending = [(root, _rules_above(root))]
    while pending:
        folder, rules = pending.pop()
        entries = entries_of(folder)
        names = {entry.name for entry in entries}
        if folder != root and not into_packages and "package.json" in names:
            continue
        if IGNORE_FILE in names:
            rules = rules + _rules_in(folder)
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                if into_folders and not _is_read_only(entry.name) and not _ignores(rules, entry.path, True):
                    pending.append((entry.path, rules))
            elif entry.name.endswith(extensions) and not _ignores(rules, entry.path, False):
                is_own_file = not entry.is_symlink() or _leads_out(entry.path, root)
                if is_own_file:
                    found.append(entry.path)
    return sorted(found)


def is_ignored(path: str, root: str) -> bool:
    """Whether Git ignores a path, which need not exist. As in a search from `root`, that itself is not."""
    folders = upwards(folder_of(path))
    if not folders:
        return False
    if not is_within(folders[0], root):
        root = _repository(folders) or folders[-1]
    rules = _rules_above(root)
    for folder in folders[folders.index(root) :: -1]:
        if folder != root and _ignores(rules, folder, True):
            return True
        rules = rules + _rules_in(folder)
    return _ignores(rules, path, False)


def absent_submodule(path: str) -> str:
    """The Git submodule that the path lies in, if that has not been checked out."""
    repository = _repository(upwards(path))
    listed = _SUBMODULE.findall(_text_of(os.path.join(repository, ".gitmodules"))) if repository else []
    for name in listed:
        folder = os.path.normpath(os.path.join(repository, name))
        if is_within(path, folder) and not entries_of(folder):
            return str(name)
    return ""


def entries_of(folder: str) -> list[os.DirEntry[str]]:
    """Empty for a folder that is gone or closed to us."""
    try:
        return list(os.scandir(folder))
    except (OSError, ValueError):
        return []


def first_file(paths: list[str]) -> str:
    """Empty if none is a file."""
    for path in paths:
        if os.path.isfile(path):
            return path
    return ""


def total_size(paths: list[str]) -> int:
    """In bytes, of those that are still there."""
    total = 0
    for path in paths:
        with suppress(OSError):
            total += os.path.getsize(path)
    return total


def _is_read_only(name: str) -> bool:
    return name.startswith(".") or name in _INSTALLED


def _leads_out(link: str, root: str) -> bool:
    """A link to a file within the root would have it checked twice."""
    return os.path.isfile(link) and not is_within(os.path.realpath(link), os.path.realpath(root))


def _repository(folders: list[str]) -> str:
    for folder in folders:
        if os.path.exists(os.path.join(folder, ".git")):
            return folder
    return ""


def _rules_above(root: str) -> list[Globs]:
    """Rules that ignore the root itself don't count: the user has asked for it."""
    folders = upwards(root)
    repository = _repository(folders)
    rules = _read_rules(repository, _exclude_file(repository)) if repository else []
    for index in range(folders.index(repository) if repository else 0, 0, -1):
        rules += _rules_in(folders[index])
        if _ignores(rules, folders[index - 1], True):
            rules = []
    return rules


def _rules_in(folder: str) -> list[Globs]:
    return _read_rules(folder, os.path.join(folder, IGNORE_FILE))


def _exclude_file(repository: str) -> str:
    """In a submodule or a linked worktree, `.git` is a file that says where Git's folder is."""
    pointer = _text_of(os.path.join(repository, ".git")).strip()
    if not pointer.startswith("gitdir: "):
        return os.path.join(repository, EXCLUDE_FILE)
    own = os.path.join(repository, pointer.removeprefix("gitdir: "))
    return os.path.join(own, _text_of(os.path.join(own, "commondir")).strip(), "info", "exclude")


def _read_rules(folder: str, path: str) -> list[Globs]:
    text = _text_of(path)
    return [_compiled(folder, text)] if text else []


def _text_of(path: str) -> str:
    try:
        return read_source(path)
    except Unreadable:
        return ""


@lru_cache(maxsize=256)
def _compiled(folder: str, text: str) -> Globs:
    return Globs(folder, text.splitlines())


def _ignores(rules: list[Globs], path: str, is_folder: bool) -> bool:
    for globs in reversed(rules):
        verdict = globs.verdict(path, is_folder)
        if verdict is not None:
            return verdict
    return False
