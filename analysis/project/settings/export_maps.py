"""The `exports` and `imports` fields of package.json, read as Node reads them."""

from typing import Any, Final
from urllib.parse import unquote

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.jsonc import as_object
from analysis.project.settings.versions import admits_typescript

_FORBIDDEN_SEGMENTS: Final = (".", "..", "node_modules")
_QUERY: Final = lazy_pattern(r"[?#].*")
_MAX_DEPTH: Final = 32  # of conditions within conditions; packages use three or four


def subpaths(exports: object) -> dict[str, Any]:
    """`exports` in its full form, with a key for each subpath."""
    table = as_object(exports)
    return table if any(key.startswith(".") for key in table) else {".": exports}


def split_specifier(specifier: str) -> tuple[str, str]:
    """A package's name, and the subpath as `exports` spells it."""
    segments = specifier.split("/")
    length = 2 if specifier.startswith("@") else 1
    return "/".join(segments[:length]), "/".join([".", *segments[length:]])


def targets(table: dict[str, Any], name: str, conditions: frozenset[str] | None) -> list[str]:
    """What a subpath or `#name` maps to, best first. Node takes only the first; TypeScript goes on.

    With None for the conditions, these are all that some runtime may get.
    """
    key, starred = best_key(table, name)
    written: list[str] = []
    _collect(table.get(key), conditions, written, 0)
    paths = [target.replace("*", starred) if "*" in key else target for target in written]
    # A target in the package is a URL, as in "./a%20b.js".
    paths = [unquote(_QUERY.sub("", path)) if path.startswith("./") else path for path in paths]
    return [path for path in paths if _is_valid(path, name)]


def _collect(target: object, conditions: frozenset[str] | None, found: list[str], depth: int) -> bool:
    """Returns whether the package hides the name, so that no later condition counts."""
    if isinstance(target, str):
        found.append(target)
    elif isinstance(target, list) and depth < _MAX_DEPTH:
        before = len(found)
        hidden = [_collect(each, conditions, found, depth + 1) for each in target]  # past a null, too
        return len(found) == before and (any(hidden) or not hidden)
    elif isinstance(target, dict) and depth < _MAX_DEPTH:
        for condition, inner in target.items():
            if conditions is None:
                _collect(inner, None, found, depth + 1)
            elif _applies(condition, conditions) and _collect(inner, conditions, found, depth + 1):
                return True
    return target is None


def _applies(condition: str, conditions: frozenset[str]) -> bool:
    if condition.startswith("types@"):
        return "types" in conditions and admits_typescript(condition.removeprefix("types@"))
    return condition == "default" or condition in conditions


def best_key(table: dict[str, Any], name: str) -> tuple[str, str]:
    """The key that fits a name most closely, and what its `*` stands for. Both are empty if none fits."""
    if name in table:
        return name, ""
    best, starred = "", ""
    for key in table:
        prefix, star, suffix = key.partition("*")
        fits = bool(star) and len(name) >= len(key) and name.startswith(prefix) and name.endswith(suffix)
        if fits and (len(prefix), len(key)) > (best.find("*"), len(best)):
            best, starred = key, name[len(prefix) : len(name) - len(suffix)]
    return best, starred


def _is_valid(target: str, name: str) -> bool:
    """A target stays inside its package, except that an import may name another package."""
    if target.startswith("./"):
        return not any(segment in _FORBIDDEN_SEGMENTS for segment in target[2:].split("/"))
    return name.startswith("#") and not target.startswith((".", "/", "#"))
