"""Finds what a written name means. Types and values are looked up apart, as in TypeScript."""

from __future__ import annotations

from typing import Final

from analysis.declarations.limits import HOPS, MAX_HOPS
from analysis.declarations.model import (
    Alias,
    Entity,
    Interface,
    Intersection,
    Namespace,
    Place,
    Reference,
    Shape,
    Type,
    TypeOf,
)
from analysis.declarations.scopes import Scope

_TYPE: Final = 0
_VALUE: Final = 1
_CONTAINER: Final = 2


def resolve(reference: Reference) -> Entity | None:
    """The entity whose `type` is meant. In JSDoc, an imported name may have only a value."""
    scope = reference.scope
    memo = scope.resolved_types if isinstance(scope, Scope) else {}
    key = _key(reference.module, reference.names)
    if key not in memo:
        memo[key] = _find(scope, reference.module, reference.names, _TYPE)
    return memo[key]


def resolve_value(typeof: TypeOf) -> Entity | None:
    """The entity whose `value` or `namespace` is meant. A property gets an entity of its own."""
    scope = typeof.scope
    memo = scope.resolved_values if isinstance(scope, Scope) else {}
    key = _key(typeof.module, typeof.names)
    if key not in memo:
        memo[key] = None  # `const a: typeof a.b` means nothing
        memo[key] = _find(scope, typeof.module, typeof.names, _VALUE)
    return memo[key]


def is_value(entity: Entity) -> bool:
    """Whether the name exists when the code runs."""
    inner = entity.namespace
    if entity.value is not None or inner is None:
        return entity.value is not None
    return not isinstance(inner, Scope) or inner.holds_values()


def export_of(module: Namespace, name: str) -> Entity | None:
    """What `import { name }` gives: an export, or a member of the module's `export =`."""
    entity = module.exported(name)
    if entity is not None:
        return entity
    whole = module.exported("export=")
    if whole is None:
        return None
    return whole if name == "default" else member_of(whole, name)


def member_of(entity: Entity, name: str) -> Entity | None:
    found = None if entity.namespace is None else export_of(entity.namespace, name)
    if entity.value is None or (found is not None and is_value(found)):
        return found
    for shape in shapes_of(entity.value):
        member = shape.members.get(name)
        if member is not None:
            both = Entity(name, member.place)
            both.value = member.type
            both.doc = member.doc
            if found is not None:
                both.type, both.namespace = found.type, found.namespace
            return both
    return found


def whole_module(module: Namespace, specifier: str) -> Entity:
    """What `require` gives."""
    return module.exported("export=") or namespace_entity(specifier, module, Place("", 0, 0))


def namespace_entity(name: str, namespace: Namespace, place: Place) -> Entity:
    entity = Entity(name, place)
    entity.namespace = namespace
    return entity


def shapes_of(type: Type) -> list[Shape]:
    """The bodies that a type is made of, nearest first, with type parameters left as they are."""
    shapes: list[Shape] = []
    if not HOPS.enter():
        return shapes
    try:
        pending = [type]
        for part in pending:
            if isinstance(part, Shape):
                shapes.append(part)
            elif len(pending) < MAX_HOPS:
                pending += _parts(part)
    finally:
        HOPS.leave()
    return shapes


def _parts(type: Type) -> list[Type]:
    if isinstance(type, Intersection):
        return type.parts
    if isinstance(type, TypeOf):
        entity = resolve_value(type)
        return [] if entity is None or entity.value is None else [entity.value]
    entity = resolve(type) if isinstance(type, Reference) else None
    declared = None if entity is None else entity.type
    if isinstance(declared, Interface):
        return [declared.shape, *declared.bases]
    return [declared.type] if isinstance(declared, Alias) else []


def _key(module: str, names: list[str]) -> str:
    return names[0] if len(names) == 1 and not module else f"{module}:{'.'.join(names)}"


def _find(scope: Namespace, specifier: str, names: list[str], meaning: int) -> Entity | None:
    if specifier:
        module = scope.imported(specifier)
        if module is None:
            return None
        entity = export_of(module, names[0]) if names else whole_module(module, specifier)
    elif len(names) == 1 or meaning == _VALUE:
        entity = _in_scope(scope, names[0], meaning)
    else:
        dotted = _in_scope(scope, ".".join(names), _TYPE)  # JSDoc can name a type `A.B`
        if dotted is not None:
            return dotted
        entity = _in_scope(scope, names[0], _CONTAINER)
    for name in names[1:]:
        if entity is not None:
            entity = member_of(entity, name)
    return entity


def _in_scope(scope: Namespace, name: str, meaning: int) -> Entity | None:
    current: Namespace | None = scope
    while current is not None:
        entity = current.own(name) if isinstance(current, Scope) else current.lookup(name)
        if entity is not None and _has(entity, meaning):
            return entity
        current = current.outer if isinstance(current, Scope) else None
    return None


def _has(entity: Entity, meaning: int) -> bool:
    if meaning == _TYPE:
        return entity.type is not None
    return is_value(entity) if meaning == _VALUE else entity.namespace is not None
