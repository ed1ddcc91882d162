"""The `exports` and `imports` fields of package.json, read as Node reads them."""

from typing import Any, Final

from analysis.project.jsonc import as_object

_FORBIDDEN_SEGMENTS: Final = (".", "..", "node_modules")


def subpaths(exports: object) -> dict[str, Any]:
    """`exports` in its full form, with a key for each subpath."""
    table = as_object(exports)
    return table if any(key.startswith(".") for key in table) else {".": exports}


def targets(table: dict[str, Any], name: str, conditions: frozenset[str]) -> list[str]:
    """What a subpath or `#name` maps to, best first. Node takes only the first; TypeScript goes on."""
    key, starred = best_key(table, name)
    found: list[str] = []
    pending: list[object] = [table.get(key)]
    while pending:
        target = pending.pop()
        if target is None:  # the package hides this name
            break
        if isinstance(target, str):
            path = target.replace("*", starred) if "*" in key else target
            if _is_valid(path, name):
                found.append(path)
        elif isinstance(target, list):
            pending.extend(target[::-1])
        elif isinstance(target, dict):
            pending.extend([target[c] for c in target if c == "default" or c in conditions][::-1])
    return found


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
