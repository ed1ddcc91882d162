"""What `for … of` and `await` take out of a type."""

from __future__ import annotations

from analysis.declarations import model
from analysis.declarations.evaluation.engine import Engine
from analysis.declarations.evaluation.types import ANY, TRUE, UNRESOLVED, Type, members_of


def awaited(engine: Engine, type: Type) -> Type:
    entity = engine.make.globals.lookup("Awaited")
    alias = None if entity is None else entity.type
    return engine.references.alias(alias, [type]) if isinstance(alias, model.Alias) else UNRESOLVED


def iterated(engine: Engine, type: Type, is_async: bool) -> Type | None:
    """None if no member of the type can be iterated."""
    found = [_items(engine, member, is_async) for member in members_of(engine.expand(type))]
    items = [each for each in found if each is not None]
    if not items:
        return None
    return awaited(engine, engine.make.union(items)) if is_async else engine.make.union(items)


def _items(engine: Engine, type: Type, is_async: bool) -> Type | None:
    sequence = engine.tuples.view(type)
    if sequence is not None:
        return engine.tuples.items(sequence.elements)
    iterator = _returned(engine, type, "@@asyncIterator") if is_async else None
    iterator = iterator or _returned(engine, type, "@@iterator")
    step = None if iterator is None else _returned(engine, iterator, "next")
    if step is None:
        return None
    results = members_of(engine.expand(awaited(engine, step) if is_async else step))
    ongoing = [each for each in results if engine.keys.read(each, "done") is not TRUE]
    return engine.make.union([engine.keys.read(each, "value") or UNRESOLVED for each in ongoing])


def _returned(engine: Engine, type: Type, name: str) -> Type | None:
    method = engine.keys.read(type, name)
    if method is None or method is ANY:
        return method
    signatures = engine.signatures.of(engine.expand(method), False)
    return (
        engine.signatures.result(engine.signatures.constrained(signatures[0])) if signatures else UNRESOLVED
    )
