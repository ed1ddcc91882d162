"""Writes the index of the bundled typings. Only the build runs this."""

from __future__ import annotations

import json
import posixpath
from pathlib import Path
from typing import Final

from analysis.declarations.binding.bundle import (
    HIERARCHY,
    OUTLINES,
    Bundle,
    BundledFile,
    Hierarchy,
    read_text,
)
from analysis.declarations.binding.names import resolve
from analysis.declarations.binding.spaces import Space
from analysis.declarations.model import (
    Alias,
    Entity,
    Interface,
    Intersection,
    Reference,
    Shape,
    Type,
    Union,
)
from analysis.declarations.parsing.outline import read_outline, references

# The order matters: of two values with one name, the first wins.
_ENTRY_POINTS: Final = [
    ("typescript/lib/lib.esnext.d.ts", "es"),
    ("legacy.d.ts", "es"),
    ("typescript/lib/lib.dom.d.ts", "browser"),
    ("@types/node/index.d.ts", "node"),
]


def write_index(folder: Path) -> None:
    files: dict[str, BundledFile | None] = {}
    for path, host in _ENTRY_POINTS:
        _collect(folder, path, host, files)
    for module in sorted(folder.glob("undici-types/*.d.ts")):
        _collect(folder, module.relative_to(folder).as_posix(), "node", files)
    _write(folder / OUTLINES, list(files.values()))
    _write(folder / HIERARCHY, _hierarchy(Bundle(str(folder))))


def all_entities(bundle: Bundle) -> list[tuple[list[str], Entity]]:
    """Everything that the bundle declares, with its address."""
    realm = bundle.shared
    spaces: list[tuple[list[str], Space]] = [([""], realm.globals)]
    spaces += [([name], space) for name, space in realm.modules.items()]
    spaces += [([bundle.relative(path)], space) for path, space in realm.files.items()]
    found = []
    for address, space in spaces:
        for name in space.declared_names():
            entity = space.own(name)
            if entity is not None and entity.namespace is not space:
                found.append((address + [name], entity))
                if isinstance(entity.namespace, Space):
                    spaces.append((address + [name], entity.namespace))
    return found


def _collect(folder: Path, path: str, host: str, files: dict[str, BundledFile | None]) -> None:
    """Adds a file after those that it refers to."""
    if path in files:
        return
    files[path] = None
    text = read_text(str(folder / path))
    for library in references(text, "lib"):
        _collect(folder, f"typescript/lib/lib.{library}.d.ts", host, files)
    for neighbour in references(text, "path"):
        _collect(folder, posixpath.normpath(posixpath.join(path, "..", neighbour)), host, files)
    del files[path]
    files[path] = {"path": path, "host": host, "outline": read_outline(text)}


def _hierarchy(bundle: Bundle) -> Hierarchy:
    addresses: dict[str, list[str]] = {}
    subtypes: dict[str, list[str]] = {}
    members: dict[str, list[str]] = {}
    for address, entity in all_entities(bundle):
        declared = entity.type
        names = _member_names(entity.value)
        if len(address) > 2 or address[0]:
            names += [entity.name] if entity.value is not None else []
        if declared is not None:
            names += _member_names(declared.type if isinstance(declared, Alias) else declared.shape)
        for name in names:
            members.setdefault(name, [])
        if isinstance(declared, Interface):
            key = bundle.key(declared)
            addresses[key] = address
            for base in _base_interfaces(declared):
                subtypes.setdefault(bundle.key(base), []).append(key)
            for name in declared.shape.members:
                members[name].append(key)
    return {"addresses": _joined(addresses), "subtypes": _joined(subtypes), "members": _joined(members)}


def _joined(lists: dict[str, list[str]]) -> dict[str, str]:
    return {key: " ".join(items) for key, items in lists.items()}


def _base_interfaces(interface: Interface) -> list[Interface]:
    found = []
    bases = list(interface.bases)
    for base in bases:
        entity = resolve(base) if isinstance(base, Reference) else None
        declared = None if entity is None else entity.type
        if isinstance(declared, Interface):
            found.append(declared)
        elif declared is not None:
            bases.append(declared.type)
    return found


def _member_names(type: Type | None) -> list[str]:
    """Also those of the object types written inside it."""
    inner: list[Type] = []
    names: list[str] = []
    if isinstance(type, Shape):
        names += type.members
        inner += [member.type for member in type.members.values()]
        for signature in type.calls + type.constructs:
            inner += [signature.result] + [parameter.type for parameter in signature.parameters]
    elif isinstance(type, (Union, Intersection)):
        inner = type.parts
    elif isinstance(type, Reference):
        inner = type.arguments
    return names + [name for part in inner for name in _member_names(part)]


def _write(path: Path, data: object) -> None:
    path.write_text(json.dumps(data, separators=(",", ":")), encoding="utf-8")
