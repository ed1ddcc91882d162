"""Evaluates a written type under bindings for its type parameters."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.evaluation.budget import Exhausted
from analysis.declarations.evaluation.factory import is_bundled, number_text
from analysis.declarations.evaluation.types import (
    ANY,
    BIGINT,
    BOOLEAN,
    NEVER,
    NULL,
    NUMBER,
    OBJECT,
    OPTIONAL,
    REQUIRED,
    STRING,
    SYMBOL,
    UNDEFINED,
    UNKNOWN,
    UNRESOLVED,
    VARIADIC,
    VOID,
    Bindings,
    Element,
    Lazy,
    Type,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

_KEYWORDS: Final[dict[str, Type]] = {
    "any": ANY,
    "bigint": BIGINT,
    "boolean": BOOLEAN,
    "never": NEVER,
    "null": NULL,
    "number": NUMBER,
    "object": OBJECT,
    "string": STRING,
    "symbol": SYMBOL,
    "undefined": UNDEFINED,
    "void": VOID,
}


class Recursive(Exhausted):
    """An alias was reached again from within a type argument, which must therefore wait."""


class Instantiation:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._forced: dict[Lazy, Type] = {}
        self.nesting = 0  # how many type arguments and tuple elements are being evaluated

    def evaluate(self, node: model.Type, bindings: Bindings) -> Type:
        """The result is never `Lazy`."""
        engine = self._engine
        if isinstance(node, model.Reference):
            name = bound_name(node, bindings)
            return engine.force(bindings[name]) if name else engine.references.named(node, bindings)
        if isinstance(node, model.Keyword):
            return self._keyword(node, bindings)
        if isinstance(node, model.LiteralType):
            return self._literal(node, "")
        if isinstance(node, model.Shape):
            return engine.make.anonymous(node, bindings)
        engine.budget.enter()
        result = self._operator(node, bindings)
        engine.budget.leave()
        return result

    def each(self, nodes: list[model.Type], bindings: Bindings) -> list[Type]:
        return [self.evaluate(node, bindings) for node in nodes]

    def argument(self, node: model.Type, bindings: Bindings) -> Type:
        """A type argument of an interface, or an element of a tuple: lazy if it is recursive."""
        budget = self._engine.budget
        depth = budget.depth
        self.nesting += 1
        try:
            return self.evaluate(node, bindings)
        except Recursive:
            budget.depth = depth
            return self._engine.make.lazy(node, bindings)
        finally:
            self.nesting -= 1

    def force(self, lazy: Lazy) -> Type:
        found = self._forced.get(lazy)
        if found is None:
            self._engine.budget.enter()
            found = self._forced[lazy] = self.evaluate(lazy.node, lazy.bindings)
            self._engine.budget.leave()
        return found

    def _operator(self, node: model.Type, bindings: Bindings) -> Type:
        engine = self._engine
        if isinstance(node, model.Union):
            return engine.make.union(self.each(node.parts, bindings))
        if isinstance(node, model.Conditional):
            return engine.conditionals.evaluate(node, bindings)
        if isinstance(node, model.Indexed):
            return engine.keys.indexed(
                self.evaluate(node.target, bindings), self.evaluate(node.key, bindings)
            )
        if isinstance(node, model.Intersection):
            return engine.intersections.written(node, bindings)
        if isinstance(node, model.KeyOf):
            return engine.keys.key_of(self.evaluate(node.target, bindings))
        if isinstance(node, model.Mapped):
            return engine.mapped.evaluate(node, bindings)
        if isinstance(node, model.Tuple):
            elements = [self._element(element, bindings) for element in node.elements]
            return engine.tuples.of(elements, node.is_readonly)
        assert isinstance(node, model.TypeOf)
        return engine.references.type_of(node, bindings)

    def _element(self, element: model.Parameter, bindings: Bindings) -> Element:
        if element.rest:
            return Element(self.evaluate(element.type, bindings), VARIADIC, element.name)
        kind = OPTIONAL if element.optional else REQUIRED
        return Element(self.argument(element.type, bindings), kind, element.name)

    def _keyword(self, node: model.Keyword, bindings: Bindings) -> Type:
        engine = self._engine
        if isinstance(node, model.Unknown):
            return UNKNOWN
        if isinstance(node, model.Infer):
            return bindings.get(node.parameter.name, UNRESOLVED)
        if isinstance(node, model.TemplateLiteral):
            return engine.templates.of(node.texts, self.each(node.holes, bindings))
        if isinstance(node, model.EnumMember):
            return self._literal(node.literal, node.label)
        if isinstance(node, model.BigIntLiteral):
            return engine.make.literal(BIGINT, node.digits)
        if isinstance(node, model.UniqueSymbol):
            # A well-known symbol is named as the parser names `[Symbol.iterator]`. No other may be.
            suffix = "" if is_bundled(node.place) else f"@{node.place.start}"
            return engine.make.literal(SYMBOL, f"@@{node.owner}{suffix}")
        return _KEYWORDS.get(node.name) or bindings.get("this", UNRESOLVED)

    def _literal(self, node: model.LiteralType, label: str) -> Type:
        make = self._engine.make
        if node.kind != "number":
            return make.literal(STRING if node.kind == "string" else BOOLEAN, node.value, label)
        text = number_text(node.value)
        return NUMBER if text is None else make.literal(NUMBER, text, label)


def bound_name(node: model.Type, bindings: Bindings) -> str:
    """The type parameter that the node is, or ""."""
    if isinstance(node, model.Reference) and node.head in bindings and len(node.names) == 1:
        return "" if node.module else node.head
    return ""


def bind(bindings: Bindings, name: str, type: Type) -> Bindings:
    extended = bindings.copy()
    extended[name] = type
    return extended
