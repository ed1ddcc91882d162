"""Early errors among the members of one class or object literal."""

from __future__ import annotations

from typing import Final

from analysis.syntax import tree
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.parts import Part

_NO_BASES: Final = (
    "binary_expression",
    "unary_expression",
    "update_expression",
    "ternary_expression",
    "assignment_expression",
    "arrow_function",
)
_MODIFIERS: Final = ("static", "get", "set")  # at the end of a line, the grammar takes one for a field


def accessor(log: ErrorLog, kind: str, key: Part, parameters: list[tree.Expression]) -> None:
    if kind == "get" and parameters:
        log.error(key.start, key.end, "A getter can't have parameters.")
    elif kind == "set" and (len(parameters) != 1 or isinstance(parameters[0], tree.Spread)):
        log.error(key.start, key.end, "A setter must have exactly one parameter.")


def prototypes(log: ErrorLog, properties: list[tree.Property]) -> None:
    """`{ __proto__: a, __proto__: b }`. Any other key may be repeated."""
    is_set = False
    for member in properties:
        key = member.key
        is_named = isinstance(key, tree.Literal) and key.value == "__proto__"
        if key is not None and is_named and member.kind == "value" and _is_written(log, member):
            if is_set:
                log.error(key.start, key.end, "An object can set `__proto__` only once.")
            is_set = True


def _is_written(log: ErrorLog, member: tree.Property) -> bool:
    return not member.is_shorthand and log.text[member.start] != "["


def base(log: ErrorLog, part: Part) -> None:
    if part.kind in _NO_BASES:
        log.error(part.start, part.end, "This needs parentheses around it after `extends`.")


def class_body(log: ErrorLog, parts: list[Part], members: list[tree.Property]) -> None:
    private: dict[str, list[tree.Property]] = {}
    has_constructor = False
    for index, member in enumerate(members):
        part, key = parts[index], member.key
        if index and log.text[parts[index - 1].start : parts[index - 1].end].endswith(_MODIFIERS):
            continue
        if not isinstance(key, tree.Literal) or part.find("computed_property_name"):
            continue
        problem = ""
        if member.kind == "constructor":
            problem = _constructor_problem(part, has_constructor)
            has_constructor = True
        elif key.value.startswith("#") and not part.find("string"):
            earlier = private.setdefault(key.value, [])
            problem = _private_problem(key.value, member, earlier)
            earlier.append(member)
        elif member.annotation is not None:  # Flow may give the type of what is there anyway
            continue
        elif key.value == "prototype" and member.is_static:
            problem = "A static member can't be named `prototype`."
        elif key.value == "constructor" and member.kind == "value":
            problem = "A field can't be named `constructor`."
        if problem:
            log.error(key.start, key.end, problem)


def _constructor_problem(part: Part, is_second: bool) -> str:
    if part.find("async") or part.find("*") or part.find("get") or part.find("set"):
        return "A constructor can't be `async`, a generator, a getter or a setter."
    return "A class can have only one constructor." if is_second else ""


def _private_problem(name: str, member: tree.Property, earlier: list[tree.Property]) -> str:
    if name == "#constructor":
        return "A member can't be named `#constructor`."
    if not earlier or name == "#":
        return ""
    is_pair = sorted([earlier[0].kind, member.kind]) == ["get", "set"]
    if is_pair and len(earlier) == 1 and earlier[0].is_static == member.is_static:
        return ""
    return f"`{name}` is already declared in this class."


def private_use(log: ErrorLog, node: tree.Member, classes: list[set[str]]) -> None:
    """`classes` has the names that each enclosing class declares."""
    if node.name != "#" and not any(node.name in names for names in classes):
        message = f"`{node.name}` is not declared in an enclosing class."
        log.error(node.end - len(node.name), node.end, message)
