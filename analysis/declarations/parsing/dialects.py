"""The names that each kind of type syntax gives a meaning of its own."""

from __future__ import annotations

from typing import Final

from analysis.declarations import basics
from analysis.declarations.model import (
    Indexed,
    Intrinsic,
    KeyOf,
    LiteralType,
    Namespace,
    Shape,
    Type,
    Unknown,
)

TYPESCRIPT: Final = "typescript"
JSDOC: Final = "jsdoc"  # TypeScript's syntax and Closure's, mixed
FLOW: Final = "flow"

_SHARED: Final[dict[str, Type]] = {
    "any": basics.ANY,
    "bigint": basics.BIGINT,
    "boolean": basics.BOOLEAN,
    "false": LiteralType("boolean", "false"),
    "never": basics.NEVER,
    "null": basics.NULL,
    "number": basics.NUMBER,
    "object": basics.OBJECT,
    "string": basics.STRING,
    "symbol": basics.SYMBOL,
    "this": basics.THIS,
    "true": LiteralType("boolean", "true"),
    "undefined": basics.UNDEFINED,
    "unknown": Unknown(),
    "void": basics.VOID,
}
_TYPESCRIPT: Final[dict[str, Type]] = {"intrinsic": Intrinsic()}
_JSDOC: Final[dict[str, Type]] = {
    "BigInt": basics.BIGINT,
    "Boolean": basics.BOOLEAN,
    "JSON": basics.ANY,  # parsed data is meant, and not the object that has `parse`
    "Null": basics.NULL,
    "Number": basics.NUMBER,
    "Object": basics.OBJECT,
    "String": basics.STRING,
    "Symbol": basics.SYMBOL,
    "Undefined": basics.UNDEFINED,
    "bool": basics.BOOLEAN,
    "mixed": basics.ANY,
}
_FLOW: Final[dict[str, Type]] = {
    "$FlowFixMe": basics.ANY,
    "Function": basics.ANY,
    "Object": basics.ANY,
    "bool": basics.BOOLEAN,
    "empty": basics.NEVER,
    "mixed": basics.ANY,
}
_KEYWORDS: Final = {TYPESCRIPT: _SHARED | _TYPESCRIPT, JSDOC: _SHARED | _JSDOC, FLOW: _SHARED | _FLOW}

_JSDOC_GLOBALS: Final = {
    "Function": "Function",
    "array": "Array",
    "function": "Function",
    "promise": "Promise",
}
_FLOW_GLOBALS: Final = {
    "$NonMaybeType": "NonNullable",
    "$ReadOnlyArray": "Array",
    "$ReadOnlyMap": "Map",
    "$ReadOnlySet": "Set",
    "$Shape": "Partial",
}


def special_type(dialect: str, name: str, arguments: list[Type], scope: Namespace) -> Type | None:
    """What `name<arguments>` means, where that is not a declaration in scope."""
    if dialect == JSDOC:
        if name in _JSDOC_GLOBALS:
            return basics.global_type(_JSDOC_GLOBALS[name], arguments, scope)
        if arguments and name in ("Object", "object"):
            return _dictionary(arguments)
    elif dialect == FLOW and arguments:
        if name in _FLOW_GLOBALS:
            return basics.global_type(_FLOW_GLOBALS[name], arguments, scope)
        return _flow_utility(name, arguments)
    return _KEYWORDS[dialect].get(name)


def _dictionary(arguments: list[Type]) -> Shape:
    shape = Shape()
    is_numbered = len(arguments) > 1 and arguments[0] is basics.NUMBER
    shape.add_index(basics.NUMBER if is_numbered else basics.STRING, arguments[-1])
    return shape


def _flow_utility(name: str, arguments: list[Type]) -> Type | None:
    target = arguments[0]
    if name in ("$Exact", "$ReadOnly"):
        return target
    if name == "$Keys":
        return KeyOf(target)
    if name == "$Values":
        return Indexed(target, KeyOf(target))
    if name in ("$ElementType", "$PropertyType"):
        return Indexed(target, arguments[-1])
    return None
