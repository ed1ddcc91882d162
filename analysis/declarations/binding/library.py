"""All the declarations that a project can see: the bundled ones, its own and its packages'."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterable, Sequence

from analysis.declarations.binding.bundle import installed_bundle
from analysis.declarations.binding.realm import Realm
from analysis.declarations.binding.sources import Source
from analysis.declarations.binding.spaces import Space, declares_value
from analysis.declarations.model import Interface, Namespace
from analysis.declarations.parsing.outline import Outline, read_outline, references, unknown_module
from analysis.project.disk.reading import Unreadable, read_source


class Library:
    """`resolve(specifier, from_path)` finds the `.d.ts` that an import in another one means.

    `ambient` are the project's own `.d.ts` files. A library never reads a file twice, so a change on
    disk needs a new one.
    """

    def __init__(self, resolve: Callable[[str, str], str | None], ambient: Sequence[str] = ()) -> None:
        self._resolve = resolve
        self._bundle = installed_bundle()
        self._texts: dict[str, str] = {}
        self._files: dict[str, Namespace] = {}
        self._hosts: dict[str, frozenset[str]] = {"globalThis": frozenset(["es"])}
        self._descendants: dict[str, dict[str, None]] = {}
        outlines = self._outlines(list(ambient))
        # A bundled name that the project adds to must look the same from every other bundled name, as
        # `Window` must from `window`. Such a project gets entities of its own; all others share theirs.
        shared = self._bundle.shared
        is_private = any(_adds_to(shared, outline) for outline in outlines.values())
        self._bundled = self._bundle.new_realm() if is_private else shared
        self._realm = Realm(shared) if outlines and not is_private else self._bundled
        self._fill(self._realm, outlines)
        self.globals: Namespace = self._realm.globals

    def hosts_of(self, name: str) -> frozenset[str]:
        """Which of es, browser and node have this global value. The project's own count as es."""
        hosts = self._hosts.get(name)
        if hosts is None:
            parts = self._realm.globals.parts(name)
            hosts = frozenset([part.source.host for part in parts if declares_value(part.declaration)])
            if parts:
                self._hosts[name] = hosts
        return hosts

    def global_names(self, hosts: Iterable[str]) -> list[str]:
        """The global values that any of these hosts declares."""
        wanted = frozenset(hosts)
        return [name for name in self.globals.exported_names() if self.hosts_of(name) & wanted]

    def ambient_module(self, specifier: str) -> Namespace | None:
        return self._realm.module(specifier) or self._wildcard_module(specifier)

    def file(self, path: str) -> Namespace:
        """The module that a `.d.ts` describes. The globals that it declares are seen only from inside."""
        path = os.path.normpath(path)
        if path not in self._files:
            self._files[path] = self._realm.files.get(path) or self._read_module(path)
        return self._files[path]

    def declares_member(self, name: str) -> bool:
        return name in self._bundle.hierarchy()["members"]

    def subtypes(self, interface: Interface) -> list[Interface]:
        """The bundled interfaces and classes that extend it, nearest first."""
        return self._interfaces(list(self._descendant_keys(interface)))

    def subtypes_with(self, interface: Interface, member: str) -> list[Interface]:
        """Its subtypes that declare the member, or else that get it from a mixin. No other is read."""
        descendants = self._descendant_keys(interface)
        declaring = self._bundle.hierarchy()["members"].get(member, [])
        keys = [key for key in declaring if key in descendants]
        heirs = self._bundle.hierarchy()["subtypes"]
        return self._interfaces(
            keys or [heir for key in declaring for heir in heirs.get(key, []) if heir in descendants]
        )

    def _descendant_keys(self, interface: Interface) -> dict[str, None]:
        root = self._bundle.key(interface)
        if root not in self._descendants:
            direct = self._bundle.hierarchy()["subtypes"]
            keys = [root]
            for key in keys:
                keys += [subtype for subtype in direct.get(key, []) if subtype not in keys]
            self._descendants[root] = dict.fromkeys(keys[1:])
        return self._descendants[root]

    def _interfaces(self, keys: list[str]) -> list[Interface]:
        found = [self._bundle.interface(self._bundled, key) for key in keys]
        return [interface for interface in found if interface is not None]

    def _wildcard_module(self, specifier: str) -> Namespace | None:
        """As in TypeScript, the pattern with the longest prefix wins."""
        matches = []
        for name in self._realm.modules:
            prefix, star, suffix = name.partition("*")
            if star and specifier.startswith(prefix) and specifier[len(prefix) :].endswith(suffix):
                matches.append((len(prefix), len(suffix), name))
        return self._realm.modules[max(matches)[2]] if matches else None

    def _read_module(self, path: str) -> Space:
        realm = Realm(self._realm)
        self._fill(realm, self._outlines([path]))
        module = realm.files.get(path) or self._declared_module(realm, path)
        if module is None:  # it only declares globals, or can't be read
            module = Space()
            module.add(unknown_module(), self._source(realm, path), realm.globals)
        for augmentation in realm.augmentations + self._realm.augmentations:
            if self._resolves_to(augmentation.specifier, augmentation.file.source.path, path):
                augmentation.apply(module)
        return module

    def _declared_module(self, realm: Realm, path: str) -> Space | None:
        """The `declare module` by which a file describes its own package."""
        names = [name for name in realm.modules if self._resolves_to(name, path, path)] or list(realm.modules)
        return realm.modules[min(names, key=len)] if names else None

    def _resolves_to(self, specifier: str, importer: str, path: str) -> bool:
        target = self._resolve(specifier, importer)
        return target is not None and os.path.normpath(target) == path

    def _outlines(self, paths: list[str]) -> dict[str, Outline]:
        """Of these files, and of all that they refer to."""
        outlines: dict[str, Outline] = {}
        for written in paths:
            path = os.path.normpath(written)
            if path not in outlines:
                text = self._text(path)
                outlines[path] = read_outline(text)
                paths += [os.path.join(os.path.dirname(path), other) for other in references(text, "path")]
        return outlines

    def _fill(self, realm: Realm, outlines: dict[str, Outline]) -> None:
        for path, outline in outlines.items():
            realm.add(outline, self._source(realm, path))

    def _source(self, realm: Realm, path: str) -> Source:
        def load(specifier: str, importer: str) -> Namespace | None:
            declared = realm.module(specifier)
            if declared is not None:
                return declared
            target = self._resolve(specifier, importer)
            return self._wildcard_module(specifier) if target is None else self.file(target)

        return Source(path, self._text, load)

    def _text(self, path: str) -> str:
        if path not in self._texts:
            try:
                self._texts[path] = read_source(path)
            except Unreadable as error:
                logging.getLogger("weir").info("Declarations are missing from %s. %s", path, error)
                self._texts[path] = ""
        return self._texts[path]


def _adds_to(realm: Realm, outline: Outline) -> bool:
    """Whether a file declares a global or a module that the realm already has."""
    if any(name in realm.modules for name in outline["modules"]):
        return True
    blocks = [outline] + [body for bodies in outline["modules"].values() for body in bodies]
    bodies = [body for block in blocks for body in block["globals"]]
    if not outline["is_module"]:
        bodies.append(outline)
    return any(realm.globals.parts(name) for body in bodies for name in body["declarations"])
