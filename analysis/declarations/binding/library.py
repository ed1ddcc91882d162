"""All the declarations that a project can see: the bundled ones, its own and its packages'."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence

from analysis.declarations.binding.augmentations import Augmentations
from analysis.declarations.binding.bundle import installed_bundle
from analysis.declarations.binding.realm import Realm
from analysis.declarations.binding.sources import PACKAGE, Source
from analysis.declarations.binding.spaces import Space, declares_value
from analysis.declarations.binding.texts import Texts
from analysis.declarations.model import Entity, Interface, Namespace
from analysis.declarations.parsing.additions import read_additions
from analysis.declarations.parsing.outline import Outline, read_outline, references, unknown_module
from analysis.declarations.scopes import Scope
from analysis.project.disk.reading import read_source


class Library:
    """`resolve(specifier, from_path)` finds the `.d.ts` that an import in another one means.

    `ambient` are the project's own `.d.ts` files, and `adding` are those of its packages that add to the
    globals or to other modules. A library never reads a file twice, so a change on disk needs a new one.
    """

    def __init__(
        self,
        resolve: Callable[[str, str], str | None],
        ambient: Sequence[str] = (),
        adding: Sequence[str] = (),
        read: Callable[[str], str] = read_source,
    ) -> None:
        self._resolve = resolve
        self._bundle = installed_bundle()
        self._texts = Texts(read)
        self._files: dict[str, Namespace] = {}
        self._hosts: dict[str, frozenset[str]] = {"globalThis": frozenset(["es"])}
        self._descendants: dict[str, dict[str, None]] = {}
        self._global_names: dict[frozenset[str], list[str]] = {}  # by their hosts
        self._package_global_names: list[str] | None = None
        self._augmentations = Augmentations()
        own = self._outlines(list(ambient))
        self._adding = {
            path: _shared(read_additions(self._texts.text(path))) for path in adding if path not in own
        }
        outlines = [*own.values(), *self._adding.values()]
        # A bundled name that the project adds to must look the same from every other bundled name, as
        # `Window` must from `window`. Such a project gets entities of its own; all others share theirs.
        shared = self._bundle.shared
        is_private = any(_adds_to(shared, outline) for outline in outlines)
        self._bundled = self._bundle.new_realm(self._augmentations) if is_private else shared
        self._realm = Realm(shared) if outlines and not is_private else self._bundled
        self.globals: Namespace = self._realm.globals
        self._fill(own)

    def _fill(self, own: dict[str, Outline]) -> None:
        realm = self._realm
        files: list[tuple[Outline, Source, Namespace]] = []
        for path, outline in own.items():
            source = self._source(realm, path)
            files.append((outline, source, realm.add(_without_augmentations(outline), source)))
        for path, outline in self._adding.items():
            source = self._source(realm, path, PACKAGE)
            if outline["is_module"]:
                files.append((outline, source, _Enclosing(self, source)))
                realm.add_blocks(_without_augmentations(outline), source, files[-1][2])
            else:
                realm.add(outline, source)
        for outline, source, file in files:
            for specifier, bodies in outline["modules"].items():
                for body in bodies if _is_augmentation(specifier, outline) else []:
                    self._augment(specifier, body, source, file)

    def _augment(self, specifier: str, body: Outline, source: Source, file: Namespace) -> None:
        declared = self._realm.module(specifier)
        if declared is not None:
            self._augmentations.add(specifier, lambda: declared, body, source, file)
            declared.added = self._augmentations.of(specifier)
            return
        path = os.path.normpath(self._resolve(specifier, source.path) or os.curdir)
        if path != os.curdir:
            self._augmentations.add(path, lambda: self.file(path), body, source, file)

    def hosts_of(self, name: str) -> frozenset[str]:
        """Which of es, browser and node have this global value. The project's own count as es."""
        hosts = self._hosts.get(name)
        if hosts is None:
            parts = self._realm.globals.parts(name)
            hosts = frozenset([part.source.host for part in parts if declares_value(part.declaration)])
            hosts -= {PACKAGE}
            if parts:
                self._hosts[name] = hosts
        return hosts

    def package_declaring(self, name: str) -> str:
        """The path of the typings that declare a global value which no host has, or nothing."""
        parts = [] if not self._adding or self.hosts_of(name) else self._realm.globals.parts(name)
        return next((part.source.path for part in parts if declares_value(part.declaration)), "")

    def global_names(self, hosts: Iterable[str]) -> list[str]:
        """The global values that any of these hosts declares."""
        wanted = frozenset(hosts)
        if wanted not in self._global_names:
            names = self.globals.exported_names()
            self._global_names[wanted] = [name for name in names if self.hosts_of(name) & wanted]
        return list(self._global_names[wanted])

    def package_global_names(self) -> list[str]:
        if self._package_global_names is None:
            names = self.globals.exported_names()
            self._package_global_names = [name for name in names if self.package_declaring(name)]
        return self._package_global_names

    def ambient_module(self, specifier: str) -> Namespace | None:
        return self._realm.module(specifier) or self._wildcard_module(specifier)

    def file(self, path: str) -> Namespace:
        """The module that a `.d.ts` describes. Unless it is among `adding`, only it sees its globals."""
        path = os.path.normpath(path)
        if path not in self._files:
            module = self._files[path] = self._realm.files.get(path) or self._read_module(path)
            module.added = self._augmentations.of(path)
        return self._files[path]

    def declares_member(self, name: str) -> bool:
        return name in self._bundle.hierarchy()["members"]

    def subtypes(self, interface: Interface) -> list[Interface]:
        """The bundled interfaces and classes that extend it, nearest first."""
        return self._interfaces(list(self._descendant_keys(interface)))

    def subtypes_with(self, interface: Interface, member: str) -> list[Interface]:
        """Its subtypes that declare the member, or else that get it from a mixin. No other is read."""
        descendants = self._descendant_keys(interface)
        declaring = self._bundle.hierarchy()["members"].get(member, "").split()
        keys = [key for key in declaring if key in descendants]
        heirs = self._bundle.hierarchy()["subtypes"]
        return self._interfaces(
            keys or [heir for key in declaring for heir in heirs.get(key, "").split() if heir in descendants]
        )

    def _descendant_keys(self, interface: Interface) -> dict[str, None]:
        root = self._bundle.key(interface)
        if root not in self._descendants:
            direct = self._bundle.hierarchy()["subtypes"]
            keys = [root]
            for key in keys:
                keys += [subtype for subtype in direct.get(key, "").split() if subtype not in keys]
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
        for each, outline in self._outlines([path]).items():
            shared = self._adding.get(each)
            realm.add(outline if shared is None else _without(outline, shared), self._source(realm, each))
        module = realm.files.get(path) or self._declared_module(realm, path)
        if module is None:  # it only declares globals, or can't be read
            module = Space()
            module.add(unknown_module(), self._source(realm, path), realm.globals)
        for augmentation in realm.augmentations:
            if self._resolves_to(augmentation.specifier, augmentation.source.path, path):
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
                text = self._texts.text(path)
                outlines[path] = read_outline(text)
                paths += [os.path.join(os.path.dirname(path), other) for other in references(text, "path")]
        return outlines

    def _source(self, realm: Realm, path: str, host: str = "es") -> Source:
        def load(specifier: str, importer: str) -> Namespace | None:
            declared = realm.module(specifier)
            if declared is not None:
                return declared
            target = self._resolve(specifier, importer)
            return self._wildcard_module(specifier) if target is None else self.file(target)

        source = Source(path, self._texts.text, load, host)
        source.additions, source.origin = self._augmentations, self._texts.origin(path)
        return source


class _Enclosing(Scope):
    """The module around a `declare global` or `declare module` block, read when the block looks into it."""

    def __init__(self, library: Library, source: Source) -> None:
        super().__init__(library.globals)
        self._library = library
        self._source = source

    def own(self, name: str) -> Entity | None:
        module = self._library.file(self._source.path)
        return module.blocks[0].own(name) if isinstance(module, Space) else None

    def imported(self, specifier: str) -> Namespace | None:
        return self._source.imported(specifier)


def _is_augmentation(specifier: str, file: Outline) -> bool:
    return file["is_module"] and "*" not in specifier


def _without_augmentations(file: Outline) -> Outline:
    rest = file.copy()
    rest["modules"] = {
        name: each for name, each in file["modules"].items() if not _is_augmentation(name, file)
    }
    return rest


def _shared(file: Outline) -> Outline:
    """What a package's file gives to the whole project. A script's `declare module "x"` describes itself."""
    shared = file.copy()
    if not file["is_module"]:
        shared["modules"] = {name: each for name, each in file["modules"].items() if "*" in name}
    return shared


def _without(file: Outline, shared: Outline) -> Outline:
    rest = file.copy()
    rest["modules"] = {name: each for name, each in file["modules"].items() if name not in shared["modules"]}
    rest["globals"] = [] if shared["globals"] else file["globals"]
    if not file["is_module"]:
        rest["declarations"] = {}
    return rest


def _adds_to(realm: Realm, outline: Outline) -> bool:
    """Whether a file declares a global or a module that the realm already has."""
    if any(name in realm.modules for name in outline["modules"]):
        return True
    blocks = [outline] + [body for bodies in outline["modules"].values() for body in bodies]
    bodies = [body for block in blocks for body in block["globals"]]
    if not outline["is_module"]:
        bodies.append(outline)
    return any(realm.globals.parts(name) for body in bodies for name in body["declarations"])
