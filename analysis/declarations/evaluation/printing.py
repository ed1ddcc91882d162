"""Shows an evaluated type as TypeScript does: by name where it has one, and cut to a few lines."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations import model, printing
from analysis.declarations.evaluation.engine import Engine
from analysis.declarations.evaluation.foreign import ForeignObject, Handle
from analysis.declarations.evaluation.structure import Property, Signature
from analysis.declarations.evaluation.types import (
    BIGINT,
    BOOLEAN,
    FALSE,
    NULL,
    OPTIONAL,
    REST,
    STRING,
    SYMBOL,
    TRUE,
    UNDEFINED,
    UNRESOLVED,
    VOID,
    Bindings,
    Conditional,
    Element,
    Indexed,
    Instance,
    Intersection,
    Intrinsic,
    KeyOf,
    Keyword,
    Lazy,
    Literal,
    Mapped,
    NamespaceObject,
    Template,
    Tuple,
    Type,
    Union,
    Variable,
    is_nullish,
)

_MAX_DEPTH: Final = 5
_MAX_LENGTH: Final = 320  # characters of names and literals; what comes after is cut
_CUT: Final = "..."
_IDENTIFIER: Final = lazy_pattern(r"[\w$]+")


class Printer:
    """`custom` may give the text for a handle or a foreign object."""

    def __init__(self, engine: Engine, custom: Callable[[Type], str | None] | None) -> None:
        self._engine = engine
        self._custom = custom
        self._depth = 0
        self._room = _MAX_LENGTH

    def type(self, type: Type, place: int = printing.ARROW) -> str:
        if isinstance(type, Keyword):
            return self._word("unknown" if type is UNRESOLVED else type.name)
        if isinstance(type, Literal):
            return self._word(_literal(type))
        if self._custom is not None and (isinstance(type, Handle) or isinstance(type, ForeignObject)):
            text = self._custom(type)
            if text is not None:
                return printing.placed(self._word(text), place)
        if isinstance(type, Handle) or isinstance(type, Lazy):
            return self.type(self._engine.expand(type), place)
        if self._depth >= _MAX_DEPTH or self._room <= 0:
            return _CUT
        self._depth += 1
        shown = self._bare(type)
        self._depth -= 1
        return printing.placed(shown, place)

    def _word(self, text: str) -> str:
        self._room -= len(text) + 2
        return text if len(text) <= _MAX_LENGTH else text[:_MAX_LENGTH] + _CUT

    def _bare(self, type: Type) -> str:
        engine = self._engine
        use = engine.references.alias_of(type)
        if use is not None:
            return self._named(use.alias.name, use.arguments)
        if isinstance(type, Instance):
            if not type.is_array:
                return self._named(type.interface.name, type.arguments)
            prefix = "readonly " if type.builtin == "ReadonlyArray" else ""
            return f"{prefix}{self.type(type.arguments[0], printing.ATOM)}[]"
        if isinstance(type, Union):
            return self._union(type)
        if isinstance(type, Intersection):
            return self._list(" & ", type.parts, printing.INTERSECTION)
        if isinstance(type, Tuple):
            return f"{'readonly ' if type.is_readonly else ''}[{self._elements(type.elements)}]"
        if isinstance(type, NamespaceObject):
            return "typeof " + self._word(type.entity.name)
        if isinstance(type, Template):
            holes = ["${" + self.type(hole) + "}" for hole in type.holes] + [""]
            return "`" + "".join([self._word(text) + holes[at] for at, text in enumerate(type.texts)]) + "`"
        if isinstance(type, Intrinsic):
            return self._named(type.name, [type.operand])
        if isinstance(type, Variable):
            return self._word(type.parameter.name)
        if isinstance(type, KeyOf):
            return "keyof " + self.type(type.target, printing.PREFIX)
        if isinstance(type, Indexed):
            return f"{self.type(type.target, printing.ATOM)}[{self.type(type.key)}]"
        if isinstance(type, Conditional):
            return self._as_written(type.node, type.bindings)
        if isinstance(type, Mapped) and type.is_generic:
            return self._as_written(type.node, type.bindings)
        return self._object(type)

    def _as_written(self, node: model.Type, bindings: Bindings) -> str:
        return self._word(printing.show(node, {name: self.type(type) for name, type in bindings.items()}.get))

    def _named(self, name: str, arguments: list[Type]) -> str:
        return self._word(name) + (f"<{self._list(', ', arguments, printing.ARROW)}>" if arguments else "")

    def _list(self, separator: str, types: list[Type], place: int) -> str:
        shown: list[str] = []
        for type in types:
            if shown and self._room <= 0:
                shown.append(f"{_CUT} {len(types) - len(shown)} more")
                break
            shown.append(self.type(type, place))
        return separator.join(shown)

    def _union(self, union: Union) -> str:
        if union is BOOLEAN:
            return "boolean"
        members = [each for each in union.members if not is_nullish(each)]
        if TRUE in members and FALSE in members:
            members = [BOOLEAN if each is TRUE else each for each in members if each is not FALSE]
        nullish: list[Type] = [each for each in (VOID, NULL, UNDEFINED) if each in union.member_set]
        return self._list(" | ", members + nullish, printing.UNION)

    def _elements(self, elements: list[Element]) -> str:
        shown: list[str] = []
        for element in elements:
            if shown and self._room <= 0:
                shown.append(_CUT)
                break
            is_bare_optional = element.kind == OPTIONAL and not element.label
            text = self.type(
                element.type, printing.ATOM if element.kind == REST or is_bare_optional else printing.ARROW
            )
            text += "[]" if element.kind == REST else "?" if is_bare_optional else ""
            if element.label:
                text = f"{self._word(element.label)}{'?' if element.kind == OPTIONAL else ''}: {text}"
            shown.append(("..." if element.kind >= REST else "") + text)
        return ", ".join(shown)

    def signature(self, signature: Signature, arrow: str) -> str:
        signatures = self._engine.signatures
        generics = [self._variable(variable) for variable in signature.variables]
        parameters = [
            Element(each.type, each.kind, each.label or f"arg{at}")
            for at, each in enumerate(signatures.parameters(signature).elements)
        ]
        head = (f"<{', '.join(generics)}>" if generics else "") + f"({self._elements(parameters)}){arrow}"
        declaration = signature.declaration
        if declaration is None or declaration.predicate is None:
            return head + self.type(signatures.result(signature))
        predicate, guarded = declaration.predicate, signatures.guarded(signature)
        subject = "this" if predicate.position < 0 else declaration.parameters[predicate.position].name
        head += ("asserts " if predicate.asserts else "") + subject
        return head if guarded is None else f"{head} is {self.type(guarded)}"

    def _variable(self, variable: Variable) -> str:
        constraint = self._engine.signatures.constraint(variable)
        return variable.parameter.name + ("" if constraint is None else " extends " + self.type(constraint))

    def _object(self, type: Type) -> str:
        engine = self._engine
        calls, constructs = engine.signatures.of(type, False), engine.signatures.of(type, True)
        properties, indexes = engine.members.public(type), engine.members.indexes(type)
        if constructs and any(each.name == "prototype" for each in properties):
            made = engine.signatures.result(constructs[0])
            if isinstance(made, Instance):
                return "typeof " + self._word(made.interface.name)
        if not calls and not constructs and engine.signatures.is_function(type):
            return "Function"
        if len(calls) + len(constructs) == 1 and not properties and not indexes:
            return ("new " if constructs else "") + self.signature((calls + constructs)[0], " => ")
        entries = [self.signature(each, ": ") for each in calls if self._room > 0]
        entries += ["new " + self.signature(each, ": ") for each in constructs if self._room > 0]
        for index in indexes:
            key = "string" if index.key is UNRESOLVED else self.type(index.key)
            entries.append(f"[key: {key}]: {self.type(index.type)}")
        entries += [self._property(each) for each in properties if self._room > 0]
        missing = len(calls) + len(constructs) + len(indexes) + len(properties) - len(entries)
        if missing:
            entries.append(f"{_CUT} {missing} more")
        return f"{{ {'; '.join(entries)} }}" if entries else "{}"

    def _property(self, property: Property) -> str:
        name = property.name
        if name.startswith("@@"):
            name = f"[{_symbol(name)}]"
        elif not _IDENTIFIER.fullmatch(name):
            name = json.dumps(name, ensure_ascii=False)
        name = (
            ("readonly " if property.is_readonly else "")
            + self._word(name)
            + ("?" if property.optional else "")
        )
        return f"{name}: {self.type(property.evaluated(self._engine))}"


def _literal(literal: Literal) -> str:
    if literal.label:
        return literal.label
    if literal.base is SYMBOL:
        return "typeof " + _symbol(literal.value)
    if literal.base is STRING:
        return json.dumps(literal.value, ensure_ascii=False)
    return literal.value + ("n" if literal.base is BIGINT else "")


def _symbol(name: str) -> str:
    owner, _, offset = name[2:].partition("@")
    return owner if offset else "Symbol." + owner
