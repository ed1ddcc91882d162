"""Arguments that the language's typings allow, or that it converts, but with which a call makes no sense."""

from __future__ import annotations

from typing import Final

from analysis.faults.fault import Fault
from analysis.faults.needs import DECLARED
from analysis.graph.instances import Site
from analysis.graph.values import MISSING, OUTSIDE, UNDEFINED, Array, Declared, Obj, Value
from analysis.inference.solver import Solver

_OBJECT: Final = "an object"
_ANY: Final = "a value"
_TEXT: Final = "a string"
_REPLACEMENT: Final = "a string or a function"
_NUMBER: Final = "a number"
_KEY: Final = "a key"
_LIST: Final = "an array"

# By label: the position of a parameter, its name, and what it needs.
_NEEDS: Final[dict[str, list[tuple[int, str, str]]]] = {
    "ObjectConstructor.getPrototypeOf": [(0, "object", _OBJECT)],
    "ObjectConstructor.setPrototypeOf": [(0, "object", _OBJECT)],
    "ObjectConstructor.getOwnPropertyNames": [(0, "object", _OBJECT)],
    "ObjectConstructor.getOwnPropertySymbols": [(0, "object", _OBJECT)],
    "ObjectConstructor.getOwnPropertyDescriptor": [(0, "object", _OBJECT), (1, "key", _KEY)],
    "ObjectConstructor.defineProperty": [(0, "object", _OBJECT), (1, "key", _KEY)],
    "ObjectConstructor.defineProperties": [(0, "object", _OBJECT)],
    "ObjectConstructor.hasOwn": [(0, "object", _OBJECT), (1, "key", _KEY)],
    "Object.hasOwnProperty": [(0, "key", _KEY)],
    "Function.apply": [(1, "arguments", _LIST)],
    "JSON.stringify": [(0, "value", _ANY)],
    "Array.push": [(0, "item", _ANY)],
    "Array.unshift": [(0, "item", _ANY)],
    "Array.includes": [(0, "item", _ANY)],
    "Array.indexOf": [(0, "item", _ANY)],
    "String.replace": [(1, "replacement", _REPLACEMENT)],
    "String.replaceAll": [(1, "replacement", _REPLACEMENT)],
    "String.includes": [(0, "text", _TEXT)],
    "String.indexOf": [(0, "text", _TEXT)],
    "String.startsWith": [(0, "text", _TEXT)],
    "String.endsWith": [(0, "text", _TEXT)],
    "String.split": [(1, "limit", _NUMBER)],
    "RegExp.test": [(0, "text", _ANY)],
    "RegExp.exec": [(0, "text", _ANY)],
}
_MAY_BE_LEFT_OUT: Final = (_NUMBER, _LIST)


def senseless_argument(solver: Solver, site: Site) -> Fault | None:
    """`list.push()`, `text.includes(/x/)`, `slice.call(1, list)`."""
    callee: Value | None = None
    for value in site.callee.values:
        if not value.is_weak:
            if callee is not None:
                return None
            callee = value
    if not isinstance(callee, Declared) or not callee.is_of_language or site.further is not None:
        return None
    if site.is_forwarded and callee.label.startswith("Array.") and site.receiver is not None:
        this = site.receiver.values
        if this and all(each.kind in ("number", "boolean") for each in this):
            return _fault(site, -1, this, "this", _LIST)
    for position, name, need in _NEEDS.get(callee.label, []):
        if position >= len(site.arguments):
            if need not in _MAY_BE_LEFT_OUT and site.spread is None and site.outer is None:
                return _fault(site, position, [UNDEFINED], name, need)
        else:
            given = site.arguments[position].values
            known = [each for each in given if each is not OUTSIDE and not each.is_weak]
            is_whole = len(known) == len(given) or need in (_KEY, _LIST)
            if known and is_whole and all(_is_senseless(solver, each, need) for each in known):
                return _fault(site, position, known, name, need)
    return None


def _is_senseless(solver: Solver, value: Value, need: str) -> bool:
    if need == _OBJECT:
        return value.is_nothing
    if need in (_TEXT, _REPLACEMENT):
        interface = value.interface if isinstance(value, Declared) and value.is_of_language else None
        return interface is not None and interface.name == "RegExp"
    if need == _NUMBER:
        return value.kind == "string" and bool(value.text) and not any(c.isdigit() for c in value.text or "")
    if not isinstance(value, Obj) or isinstance(value, (Array, Declared)) or value.kind != "object":
        return False
    if need == _LIST:
        return value.maker is not None and solver.rows.presence(value, "length") == MISSING
    return need == _KEY and all(each.member is not None for each in solver.rows.find(value, "toString"))


def _fault(site: Site, position: int, given: list[Value], name: str, expected: str) -> Fault:
    fault = Fault(site.instance, site.constraint, -1, DECLARED, given)
    fault.name, fault.expected, fault.is_likely = name, expected, True
    return fault.at_argument(site, position)
