"""How a file can refer to a type that typings declare: as a global, or through an import."""

from __future__ import annotations

import os
from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.inference.solver import Solver
from analysis.types import tree

_GLOBAL_NAMESPACES: Final = ("NodeJS", "Intl")
_NODE_TYPINGS: Final = "/@types/node/"


class LibraryName:
    def __init__(self, specifier: str, name: str, entity: model.Entity) -> None:
        self.specifier = specifier  # empty for a global
        self.name = name
        self.is_value = names.is_value(entity)
        self.is_of_node = _NODE_TYPINGS in entity.place.path.replace(os.sep, "/")
        self._parameters = [] if entity.type is None else entity.type.type_parameters

    def arguments(self, given: tuple[tree.Type, ...]) -> tuple[tree.Type, ...]:
        """As many as it needs. An inferred one may not meet a constraint, so that takes `any`."""
        count = max(len([each for each in self._parameters if each.default is None]), len(given))
        return tuple(
            [
                given[at]
                if at < len(given) and (each.constraint is None or self.name == "Record")
                else tree.ANY
                for at, each in enumerate(self._parameters[:count])
            ]
        )


class LibraryNames:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._found: dict[tuple[str, tree.Home | None], LibraryName | None] = {}
        self._imported: dict[str, model.Namespace] | None = None

    def find(self, type: tree.Named) -> LibraryName | None:
        key = (type.name, type.home)
        if key not in self._found:
            self._found[key] = self._search(type.name, type.home)
        return self._found[key]

    def _search(self, name: str, home: tree.Home | None) -> LibraryName | None:
        library = self._solver.loader.library
        entity = library.globals.exported(name)
        if entity is not None and _is_meant(entity, home):
            return LibraryName("", name, entity)
        if home is None:
            return None
        for outer in _GLOBAL_NAMESPACES:
            container = library.globals.exported(outer)
            entity = None if container is None else names.member_of(container, name)
            if entity is not None and _is_meant(entity, home):
                return LibraryName("", f"{outer}.{name}", entity)
        modules = dict(self._typed_imports())
        builtin = "node:" + home.path.replace(os.sep, "/").partition(_NODE_TYPINGS)[2].removesuffix(".d.ts")
        declaring = library.ambient_module(builtin) if builtin != "node:" else None
        for specifier, module in (modules if declaring is None else {builtin: declaring} | modules).items():
            entity = names.export_of(module, name)
            if entity is not None and _is_meant(entity, home):
                return LibraryName(specifier, name, entity)
        return None

    def _typed_imports(self) -> dict[str, model.Namespace]:
        """The packages with typings that the program imports."""
        if self._imported is None:
            self._imported = {}
            for module in sorted(self._solver.checked_modules, key=lambda each: each.path):
                for each in [
                    each for each in module.imports if not each.specifier.startswith((".", "#", "/"))
                ]:
                    target = self._solver.loader.resolve(each.specifier, module, each.is_require)
                    if isinstance(target, model.Namespace):
                        self._imported.setdefault(each.specifier, target)
        return self._imported


def _is_meant(entity: model.Entity, home: tree.Home | None) -> bool:
    if entity.type is None:
        return False
    return home is None or (entity.type.place.path, entity.type.place.start) == (home.path, home.start)
