"""The typings that ship with Weir, read through the index that the build makes of them."""

from __future__ import annotations

import json
import os
import posixpath
from functools import cache
from typing import Final, TypedDict

import analysis
from analysis.declarations.binding.realm import Realm
from analysis.declarations.binding.sources import NO_ADDITIONS, Additions, Source
from analysis.declarations.binding.spaces import Space
from analysis.declarations.model import Interface, Namespace, Place
from analysis.declarations.parsing.outline import Outline

FOLDER: Final[str] = os.path.join(analysis.__path__[0], "_typings")
_PACKAGES: Final[str] = os.path.join(FOLDER, "packages")
OUTLINES: Final = "outlines.json"
HIERARCHY: Final = "hierarchy.json"


class BundledFile(TypedDict):
    path: str  # within the bundle, with forward slashes
    host: str
    outline: Outline


class Hierarchy(TypedDict):
    """Interfaces and classes go by the key that `Bundle.key` gives them.

    Each list is one string, with spaces between its items: few are read, and as lists they take megabytes.
    """

    addresses: dict[str, str]  # a module, a file or "" for the globals, then nested names
    subtypes: dict[str, str]  # direct ones
    members: dict[str, str]  # every member's name, with the subtypes that declare it


class MissingTypingsError(Exception):
    pass


class Bundle:
    """Reads each file at most once, however many realms are made of it."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.files: list[BundledFile] = json.loads(self._index(OUTLINES))
        self._texts: dict[str, str] = {}
        self._hierarchy: Hierarchy | None = None
        self.shared = self.new_realm()

    def new_realm(self, additions: Additions = NO_ADDITIONS) -> Realm:
        realm = Realm(None)

        def load(specifier: str, importer: str) -> Namespace | None:
            return realm.module(specifier) or self._file(realm, specifier, importer)

        for file in self.files:
            source = Source(self._path(file["path"]), self._text, load, file["host"])
            source.additions = additions
            realm.add(file["outline"], source)
        return realm

    def hierarchy(self) -> Hierarchy:
        if self._hierarchy is None:
            self._hierarchy = json.loads(self._index(HIERARCHY))
        assert self._hierarchy is not None
        return self._hierarchy

    def key(self, interface: Interface) -> str:
        """The same in every realm and on every machine."""
        return f"{self.relative(interface.place.path)}:{interface.place.start}"

    def relative(self, path: str) -> str:
        return path.removeprefix(self.folder + os.sep).replace(os.sep, "/")

    def interface(self, realm: Realm, key: str) -> Interface | None:
        root, *names = self.hierarchy()["addresses"][key].split(" ")
        space: Namespace | None = realm.globals
        if root:
            space = realm.module(root) or realm.files[self._path(root)]
        entity = None
        for name in names:
            entity = space.own(name) if isinstance(space, Space) else None
            space = None if entity is None else entity.namespace
        return entity.type if entity is not None and isinstance(entity.type, Interface) else None

    def _file(self, realm: Realm, specifier: str, importer: str) -> Space | None:
        if specifier.startswith("."):
            stem = posixpath.normpath(posixpath.join(self.relative(importer), "..", specifier))
        else:
            stem = specifier + "/index"
        return realm.files.get(self._path(stem + ".d.ts"))

    def _path(self, relative: str) -> str:
        return self.folder + os.sep + relative.replace("/", os.sep)

    def _text(self, path: str) -> str:
        if path not in self._texts:
            self._texts[path] = read_text(path)
        return self._texts[path]

    def _index(self, name: str) -> str:
        try:
            return read_text(self._path(name))
        except OSError as error:
            raise MissingTypingsError(
                f"Weir's typings are missing from {self.folder}; install Weir again with pip."
            ) from error


def read_text(path: str) -> str:
    with open(path, "rb") as file:
        return file.read().decode("utf-8-sig")


@cache
def installed_bundle() -> Bundle:
    return Bundle(FOLDER)


def is_bundled(place: Place) -> bool:
    """Is it in the typings of the language and its hosts? Those of packages count as if installed."""
    return place.path.startswith(FOLDER) and not place.path.startswith(_PACKAGES)


def is_of_language(place: Place) -> bool:
    """Is it a part of JavaScript itself, and not of a host?"""
    return is_bundled(place) and place.path.find("lib.es", len(FOLDER)) >= 0
