"""The types that have a name: the program's classes, and the shapes that are too large to spell out twice."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.identifiers import is_identifier, name_at
from analysis.base.patterns import lazy_pattern
from analysis.graph.values import Closure, Obj
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Module
from analysis.types import tree
from analysis.types.shapes import home_of

_VERB: Final = lazy_pattern(r"^_*(?:create|make|new|build|get|parse|to|read|load)(?=[A-Z])")


class Definition:
    """A class, the objects of a shape, or a type that is spelt out already."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.constructor: Closure | None = None
        self.objects: list[Obj] = []
        self.body: tree.Type | None = None


class Catalog:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.definitions: dict[tree.Named, Definition] = {}
        self._names: dict[object, tree.Named] = {}

    def of_class(self, constructor: Closure) -> tree.Named:
        template = constructor.template
        name = (
            constructor.name if is_identifier(constructor.name) else type_name(stem_of(template.module.path))
        )
        named = tree.Named(name, (), home_of(template))
        if named not in self.definitions:
            self.definitions[named] = Definition(template.module)
            self.definitions[named].constructor = constructor
        return named

    def of_objects(self, objects: list[Obj], hint: str) -> tree.Named | None:
        """One name for all that is made in the same places. A dependency's objects get none."""
        owner, site = objects[0].owner, objects[0].site
        if owner is None or owner.template.module not in self._solver.checked_modules:
            return None
        key = frozenset([identity_of(each) for each in objects])
        if key not in self._names:
            name = (_given_name(objects[0]) if len(key) == 1 else "") or hint
            definition = self._define(key, name, owner.template.module, 0 if site is None else site.start)
            definition.objects = list(dict.fromkeys([twin for each in objects for twin in self._twins(each)]))
        return self._names[key]

    def of_type(self, body: tree.Type, name: str, module: Module) -> tree.Named:
        if body not in self._names:
            self._define(body, name, module, 0).body = body
        return self._names[body]

    def _define(self, key: object, hint: str, module: Module, start: int) -> Definition:
        name, home = type_name(hint), tree.Home(module.path, start, True)
        named, count = tree.Named(name, (), home), 1
        while named in self.definitions:
            count += 1
            named = tree.Named(f"{name}{count}", (), home)
        self._names[key], self.definitions[named] = named, Definition(module)
        return self.definitions[named]

    def _twins(self, made: Obj) -> list[Obj]:
        """All that its place in the source makes, in any call."""
        if made.owner is None or made.site is None:
            return [made]
        values = self._solver.values_of(made.owner.template, made.site.result)
        return [made, *[each for each in values if isinstance(each, Obj) and each.site is made.site]]


def identity_of(made: Obj) -> Constraint | Obj:
    return made.site or made


def _given_name(made: Obj) -> str:
    """After the function that returns it, as `createUser` does a `User`, or else after its variable."""
    if made.owner is None or made.site is None:
        return ""
    template = made.owner.template
    if _VERB.match(template.name) and made in made.owner.values(template.result):
        return _VERB.sub("", template.name)
    offsets = [offset for offset, register in template.mentions.items() if register == made.site.result]
    name = name_at(template.module.text, min(offsets)) if offsets else ""
    return name if len(name) > 2 and name not in ("exports", "this") else ""


def stem_of(path: str) -> str:
    """`lib/router/index.js` is the router."""
    parts = re.split(r"[\\/]", path)
    stem = parts[-1].partition(".")[0]
    return parts[-2] if stem == "index" and len(parts) > 1 else stem


def type_name(hint: str) -> str:
    """`user_record` and `USER_RECORD` give `UserRecord`."""
    words = re.findall(r"[^\W_]+", hint.lower() if hint.isupper() else hint)
    name = "".join([word[0].upper() + word[1:] for word in words])
    return name if name.isidentifier() else "Shape"
