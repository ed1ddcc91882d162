"""Namespaces that nest, so that a lookup can pass a name that lacks the meaning it wants."""

from __future__ import annotations

from analysis.declarations.model import Entity, Namespace


class Scope(Namespace):
    def __init__(self, outer: Namespace | None) -> None:
        self.outer = outer
        self.resolved_types: dict[str, Entity | None] = {}
        self.resolved_values: dict[str, Entity | None] = {}

    def own(self, name: str) -> Entity | None:
        """A name that is declared or imported right here."""
        raise NotImplementedError

    def holds_values(self) -> bool:
        """False for a namespace of types alone, which does not exist when the code runs."""
        return True

    def lookup(self, name: str) -> Entity | None:
        entity = self.own(name)
        if entity is None and self.outer is not None:
            return self.outer.lookup(name)
        return entity


def outermost(scope: Namespace) -> Namespace:
    while isinstance(scope, Scope) and scope.outer is not None:
        scope = scope.outer
    return scope
