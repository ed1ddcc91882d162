"""Makes each type once: literals, unions, instances, and the types that close over bindings."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.binding import bundle
from analysis.declarations.evaluation.types import (
    ANY,
    BOOLEAN,
    EMPTY,
    FALSE,
    NEVER,
    NUMBER,
    STRING,
    TRUE,
    UNDEFINED,
    UNKNOWN,
    UNRESOLVED,
    YES,
    Anonymous,
    Bindings,
    Instance,
    Lazy,
    Literal,
    ObjectType,
    Template,
    Type,
    Union,
    is_pattern,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

_EXACT_INTEGERS: Final = 1e21  # from here on, JavaScript prints an exponent
_SMALLEST_PLAIN_POWER: Final = -6  # and below 0.000001


class Factory:
    def __init__(self, engine: Engine, globals: model.Namespace) -> None:
        self._engine = engine
        self.globals = globals
        self._strings: dict[str, Literal] = {}
        self._unions: dict[frozenset[Type], Union] = {BOOLEAN.member_set: BOOLEAN}
        self._builtins: dict[str, model.Interface | None] = {}
        self._made: dict[tuple[object, ...], Type] = {}

    def known(self, key: tuple[object, ...]) -> Type | None:
        return self._made.get(key)

    def keep(self, key: tuple[object, ...], type: Type) -> Type:
        self._made[key] = type
        if isinstance(type, ObjectType):
            type.serial = len(self._made)
        return type

    def string(self, text: str) -> Literal:
        found = self._strings.get(text)
        if found is None:
            found = self._strings[text] = Literal(STRING, text)
        return found

    def number(self, value: int) -> Type:
        return self.literal(NUMBER, str(value))

    def literal(self, base: Type, value: str, label: str = "") -> Type:
        if base is STRING and not label:
            return self.string(value)
        if base is BOOLEAN:
            return TRUE if value == "true" else FALSE
        key = (base, value, label)
        return self._made.get(key) or self.keep(key, Literal(base, value, label))

    def union(self, types: list[Type]) -> Type:
        if len(types) == 1:
            return self._engine.force(types[0])
        found: dict[Type, None] = {}
        for each in types:
            type = self._engine.force(each)
            if isinstance(type, Union):
                for member in type.members:
                    found[member] = None
            elif type is not NEVER:
                found[type] = None
        if ANY in found:
            return ANY
        if UNKNOWN in found:
            return UNKNOWN
        members: list[Type] = []
        has_pattern = False
        for member in found:
            if not _is_absorbed(member, found):
                members.append(member)
                has_pattern = has_pattern or is_pattern(member)
        if has_pattern:
            members = self._without_matched(members)
        if len(members) < 2:
            return members[0] if members else NEVER
        self._engine.budget.spend(len(members) // 8)
        key = frozenset(members)
        union = self._unions.get(key)
        if union is None:
            union = self._unions[key] = Union(members)
        return union

    def _without_matched(self, members: list[Type]) -> list[Type]:
        """As "ab" is in ``"ab" | `a${string}` ``."""
        by_prefix: dict[str, list[Type]] = {}  # React's `autoComplete` has hundreds of words and of patterns
        for pattern in [each for each in members if is_pattern(each)]:
            by_prefix.setdefault(pattern.texts[0] if isinstance(pattern, Template) else "", []).append(
                pattern
            )
        return [
            each for each in members if not (isinstance(each, Literal) and self._matches(each, by_prefix))
        ]

    def _matches(self, literal: Literal, by_prefix: dict[str, list[Type]]) -> bool:
        return any(
            self._engine.exact.compare(literal, pattern) == YES
            for prefix, patterns in by_prefix.items()
            if literal.value.startswith(prefix)
            for pattern in patterns
        )

    def optional(self, type: Type) -> Type:
        return self.union([type, UNDEFINED])

    def without_undefined(self, type: Type) -> Type:
        if isinstance(type, Union) and UNDEFINED in type.member_set:
            return self.union([member for member in type.members if member is not UNDEFINED])
        return NEVER if type is UNDEFINED else type

    def instance(self, interface: model.Interface, arguments: list[Type]) -> Type:
        key = (interface, *arguments)
        found = self._made.get(key)
        if found is not None:
            return found
        builtin = interface.name if is_of_language(interface.place) else ""
        if builtin in ("Array", "ReadonlyArray"):
            # A package that adds to `Array` has an interface of its own, but its arrays are everyone's.
            shared = self._builtin(builtin)
            if shared is not None and shared is not interface:
                return self.instance(shared, arguments)
        return self.keep(key, Instance(interface, arguments, builtin))

    def builtin(self, name: str, arguments: list[Type]) -> Type:
        """An instance of a global interface, with `any` for the arguments that are left out."""
        interface = self._builtin(name)
        if interface is None:
            return UNRESOLVED
        missing: list[Type] = [ANY] * (len(interface.type_parameters) - len(arguments))
        return self.instance(interface, arguments + missing)

    def array(self, element: Type, is_readonly: bool = False) -> Type:
        return self.builtin("ReadonlyArray" if is_readonly else "Array", [element])

    def _builtin(self, name: str) -> model.Interface | None:
        if name not in self._builtins:
            entity = self.globals.lookup(name)
            declared = None if entity is None else entity.type
            self._builtins[name] = declared if isinstance(declared, model.Interface) else None
        return self._builtins[name]

    def anonymous(self, shape: model.Shape, bindings: Bindings) -> Type:
        has_members = shape.members or shape.computed or shape.indexes
        if not (has_members or shape.calls or shape.constructs):
            return EMPTY
        captured = self._engine.occurrences.captured(shape, bindings)
        key = (shape, *captured.values())
        return self._made.get(key) or self.keep(key, Anonymous(shape, captured))

    def lazy(self, node: model.Type, bindings: Bindings) -> Type:
        captured = self._engine.occurrences.captured(node, bindings)
        key = ("lazy", node, *captured.values())
        return self._made.get(key) or self.keep(key, Lazy(node, captured))


def _is_absorbed(member: Type, others: dict[Type, None]) -> bool:
    """As "a" is in `"a" | string`."""
    if isinstance(member, Literal):
        return member.base in others
    return is_pattern(member) and STRING in others


def is_bundled(place: model.Place) -> bool:
    return bundle.is_bundled(place)


def is_of_language(place: model.Place) -> bool:
    return is_bundled(place) and place.path.find("lib.es", len(bundle.FOLDER)) >= 0


def number_text(written: str) -> str | None:
    """A numeral as JavaScript prints it: "0x10" is "16". None if it is no finite number."""
    digits = written.replace("_", "")
    try:
        is_based = digits.lstrip("-")[:2].lower() in ("0x", "0o", "0b")
        value = float(int(digits, 0)) if is_based else float(digits)
    except (ValueError, OverflowError):
        return None
    if value - value != 0:  # infinite, or not a number
        return None
    if value.is_integer() and abs(value) < _EXACT_INTEGERS:
        return str(int(value))
    mantissa, _, exponent = repr(value).partition("e")
    if not exponent:
        return mantissa
    power = int(exponent)
    if _SMALLEST_PLAIN_POWER <= power < 0:
        return ("-0." if value < 0 else "0.") + "0" * (-power - 1) + mantissa.lstrip("-").replace(".", "")
    return f"{mantissa}e{power:+d}"


def is_numeric(name: str) -> bool:
    """Whether a property of this name is an element, as "1" is and "01" is not."""
    return name[-1:].isdigit() and number_text(name) == name
