"""Shows declared types in TypeScript's notation."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.model import (
    Conditional,
    Indexed,
    Infer,
    Intersection,
    KeyOf,
    Keyword,
    LiteralType,
    Mapped,
    Member,
    Parameter,
    Reference,
    Shape,
    Signature,
    Tuple,
    Type,
    TypeOf,
    Union,
)

# Together these keep a type to a few lines of a hover.
MAX_DEPTH: Final = 6
MAX_WIDTH: Final = 160  # of one list of members, alternatives or items

_CUT: Final = "..."
_IDENTIFIER: Final = lazy_pattern(r"[\w$]+")
_BRACKET_OR_OPERATOR: Final = lazy_pattern(
    r'"(?:[^"\\]|\\.)*"|=>|[()\[\]{}<>|&?]|keyof |typeof |infer |(?<![\w$])readonly '
)

# How tightly a type holds together. It gets parentheses where it stands in a tighter place.
ARROW: Final = 0
UNION: Final = 1
INTERSECTION: Final = 2
PREFIX: Final = 3
ATOM: Final = 4
_BINDING: Final = {
    "=>": ARROW,
    "?": ARROW,
    "|": UNION,
    "&": INTERSECTION,
    "keyof ": PREFIX,
    "typeof ": PREFIX,
    "infer ": PREFIX,
    "readonly ": PREFIX,
}


def show(type: Type, substitute: Callable[[str], str | None] | None = None) -> str:
    """`substitute` may give the text to show for a type parameter, or for `this`."""
    return _Printer(substitute).type(type)


def show_signature(signature: Signature, substitute: Callable[[str], str | None] | None = None) -> str:
    """As `<T>(name: T): Result`, to follow a name. A substituted type parameter is not listed."""
    return _Printer(substitute).signature(signature, ": ")


def is_function_type(type: Type) -> bool:
    """Is it written as `(x: T) => U`?"""
    if not isinstance(type, Shape) or type.members or type.indexes:
        return False
    return len(type.calls) + len(type.constructs) == 1


class _Printer:
    def __init__(self, substitute: Callable[[str], str | None] | None) -> None:
        self.substitute = substitute
        self.depth = 0

    def type(self, type: Type, place: int = ARROW) -> str:
        if self.depth >= MAX_DEPTH and not isinstance(type, Keyword):
            return _CUT
        self.depth += 1
        text = self._bare(type)
        self.depth -= 1
        return placed(text, place)

    def signature(self, signature: Signature, arrow: str) -> str:
        generics = [
            parameter.name
            + ("" if parameter.constraint is None else " extends " + self.type(parameter.constraint))
            for parameter in signature.type_parameters
            if self._substituted(parameter.name) is None
        ]
        parameters = ", ".join(self._parameter(parameter) for parameter in signature.parameters)
        return f"{_angled(generics)}({parameters}){arrow}{self._result(signature)}"

    def _substituted(self, name: str) -> str | None:
        return None if self.substitute is None else self.substitute(name)

    def _bare(self, type: Type) -> str:
        if isinstance(type, Infer):
            return "infer " + type.parameter.name
        if isinstance(type, Keyword):
            return (self._substituted("this") if type.name == "this" else None) or type.name
        if isinstance(type, LiteralType):
            return _quote(type.value) if type.kind == "string" else type.value
        if isinstance(type, Reference):
            return self._reference(type)
        if isinstance(type, TypeOf):
            return "typeof " + qualified(type.module, type.names)
        if isinstance(type, Union):
            return _joined(" | ", list(dict.fromkeys([self.type(part, UNION) for part in type.parts])))
        if isinstance(type, Intersection):
            return _joined(" & ", [self.type(part, INTERSECTION) for part in type.parts])
        if isinstance(type, Tuple):
            rest = [] if type.rest is None else ["..." + self.type(type.rest)]
            return f"[{_joined(', ', [self.type(item) for item in type.items] + rest)}]"
        if isinstance(type, KeyOf):
            return "keyof " + self.type(type.target, PREFIX)
        if isinstance(type, Indexed):
            return f"{self.type(type.target, ATOM)}[{self.type(type.key)}]"
        if isinstance(type, Conditional):
            test = f"{self.type(type.subject, UNION)} extends {self.type(type.pattern, UNION)}"
            return f"{test} ? {self.type(type.then)} : {self.type(type.otherwise)}"
        if isinstance(type, Mapped):
            keys = self.type(type.keys) + ("" if type.renamed is None else " as " + self.type(type.renamed))
            mark = type.optional.removeprefix("+") + "?" if type.optional else ""
            return f"{{ [{type.variable} in {keys}]{mark}: {self.type(type.value)} }}"
        assert isinstance(type, Shape)
        return self._shape(type)

    def _reference(self, reference: Reference) -> str:
        name = qualified(reference.module, reference.names)
        if not reference.arguments:
            return self._substituted(name) or name
        if name == "Array":
            return self.type(reference.arguments[0], ATOM) + "[]"
        return name + _angled([self.type(argument) for argument in reference.arguments])

    def _shape(self, shape: Shape) -> str:
        entries = [self._member(member) for member in shape.members.values()]
        if shape.string_index is not None:
            entries.append(f"[key: string]: {self.type(shape.string_index)}")
        if shape.number_index is not None:
            entries.append(f"[index: number]: {self.type(shape.number_index)}")
        is_function = not entries and len(shape.calls) + len(shape.constructs) == 1
        arrow = " => " if is_function else ": "
        signatures = [self.signature(call, arrow) for call in shape.calls]
        signatures += ["new " + self.signature(construct, arrow) for construct in shape.constructs]
        if is_function:
            return signatures[0]
        return f"{{ {_joined('; ', signatures + entries)} }}" if signatures or entries else "{}"

    def _member(self, member: Member) -> str:
        name = member.name if _IDENTIFIER.fullmatch(member.name) else _quote(member.name)
        if member.name.startswith("@@"):
            name = f"[Symbol.{member.name[2:]}]"
        name += "?" if member.optional else ""
        if member.is_method and isinstance(member.type, Shape):
            return name + self.signature(member.type.calls[0], ": ")
        return f"{name}: {self.type(member.type)}"

    def _parameter(self, parameter: Parameter) -> str:
        name = ("..." if parameter.rest else "") + parameter.name + ("?" if parameter.optional else "")
        return f"{name}: {self.type(parameter.type)}"

    def _result(self, signature: Signature) -> str:
        if signature.guard is None and not signature.asserts:
            return self.type(signature.result)
        subject = ("asserts " if signature.asserts else "") + signature.parameters[0].name
        return subject if signature.guard is None else f"{subject} is {self.type(signature.guard)}"


def placed(text: str, place: int) -> str:
    return f"({text})" if place > ARROW and _binding(text) < place else text


def _binding(text: str) -> int:
    """Read off the text, because a substitute is only text."""
    loosest, depth = ATOM, 0
    tokens: list[str] = _BRACKET_OR_OPERATOR.findall(text)
    for token in tokens:
        if token in ("(", "[", "{", "<"):
            depth += 1
        elif token in (")", "]", "}", ">"):
            depth -= 1
        elif depth == 0:
            loosest = min(loosest, _BINDING.get(token, ATOM))
    return loosest


def _joined(separator: str, parts: list[str]) -> str:
    width = 0
    for number, part in enumerate(parts):
        width += len(part) + len(separator)
        if number > 0 and width > MAX_WIDTH:
            return separator.join(parts[:number] + [f"{_CUT} {len(parts) - number} more"])
    return separator.join(parts)


def _angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def qualified(module: str, names: list[str]) -> str:
    return ".".join([f"import({_quote(module)})"] + names if module else names)


def _quote(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
