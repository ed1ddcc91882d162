"""The places where a file may give an object a property, and which objects each can reach.

An exported object lacks a property only if no writer in its package can reach it. `this.size = 0` in one
class says nothing of another class's objects, nor does `exports.size = 0` of another module's.
"""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Obj
from analysis.ir.constraints import (
    Call,
    Constant,
    Constraint,
    Get,
    Global,
    Import,
    MakeArray,
    MakeFunction,
    MakeObject,
    Operation,
    Set,
)
from analysis.ir.templates import Module, Template
from analysis.tracing.registers import sole_definition, source_of

# What a writer can reach.
ANY: Final = "any"  # `thing.size = 0`, or the name as a string
OWN: Final = "own"  # one object of its own file: `exports.size = 0`, `Shape.prototype.size = …`
INSTANCES: Final = "instances"  # those of a class of its own file: `this.size = 0`
HEIRS: Final = "heirs"  # likewise, in a class that extends another. `detail` is the base's specifier
GLOBAL: Final = "global"  # `Math.clamp = …`. `detail` is the global's name
COPY: Final = "copy"  # a key of a literal that is passed to a function, which may copy it anywhere
MIXIN: Final = "mixin"  # a method of any other object, which may be copied onto a prototype

_SIGNS_OF_INHERITING: Final = (
    "inherits",
    "Object.create(",
    "setPrototypeOf",
    "prototype = new",
    "extend",
    "__proto__",
)
_BINDERS: Final = ("bind", "call", "apply")
_SIGNS_OF_LENDING: Final = (".bind(this", ".call(this", ".apply(this")
_DATA: Final = (Constant, MakeArray, MakeObject, Operation)
_PATH: Final = 4  # properties between a variable and what is written to: `Shop.models.Item.prototype`


class Writer:
    def __init__(self, reach: str, path: str, template: int, is_data: bool, detail: str = "") -> None:
        self.reach = reach
        self.path = path
        self.template = template  # the number of the function that it is in
        self.is_data = is_data  # what it writes is plainly no function
        self.detail = detail

    def encoded(self) -> str:
        return "\t".join(
            [self.reach, self.path, str(self.template), "data" if self.is_data else "", self.detail]
        )


def decoded(line: str) -> Writer:
    reach, path, template, data, detail = line.split("\t")
    return Writer(reach, path, int(template), data != "", detail)


def is_mixed_into(writer: Writer, value: Obj) -> bool:
    """`$.extend(list, extras)`: the file that made the value has the method at hand, in another object."""
    is_beside = value.owner is not None and value.owner.template.module.path == writer.path
    return is_beside and writer.reach in (MIXIN, COPY) and not writer.is_data


def writers_in(module: Module, name: str) -> list[Writer]:
    found: list[Writer] = []
    for template, constraint in module.definers(name):
        if isinstance(constraint, Set):
            is_data = _is_data(template, constraint.source)
            reach = _reach(template, constraint.target, _PATH)
            made = _definition(template, constraint.source)[1]
            if reach[0] == OWN and isinstance(made, MakeFunction) and _is_loose_method(made.template):
                reach = MIXIN, ""
            found += _at(template, reach, is_data)
        elif isinstance(constraint, MakeObject):
            for entry in [each for each in constraint.entries if each.name == name]:
                is_data = entry.kind == "value" and _is_data(template, entry.source)
                found += _at(template, _literal_reach(template, constraint, entry.source), is_data)
        elif not _is_only_compared(template, constraint):
            found += _at(template, (ANY, ""), False)
    return found


def _at(template: Template, reach: tuple[str, str], is_data: bool) -> list[Writer]:
    return [Writer(reach[0], template.module.path, template.number, is_data, reach[1])] if reach[0] else []


def _is_loose_method(function: Template) -> bool:
    """`exports.get = function () { return this[0]; }`."""
    return function.this >= 0 and function.kind == "function" and not function.name[:1].isupper()


def _is_only_compared(template: Template, string: Constraint) -> bool:
    return string.result in template.tested or all(
        isinstance(each, Operation) for each in template.readers(string.result)
    )


def _definition(template: Template, register: int) -> tuple[Template, Constraint | None]:
    owner, source = source_of(template, register)
    return owner, owner.lazy_imports.get(source) or sole_definition(owner, source)


def _is_data(template: Template, register: int) -> bool:
    made = _definition(template, register)[1]
    return isinstance(made, _DATA) and not (
        isinstance(made, Constant) and made.kind not in ("string", "number", "boolean")
    )


def _reach(template: Template, register: int, steps: int) -> tuple[str, str]:
    """Of a write to the object in the register."""
    owner, source = source_of(template, register)
    if source == owner.this and owner.parent is not None:
        return _this_reach(owner) if steps == _PATH else (ANY, "")
    owner, made = _definition(template, register)
    if isinstance(made, Get) and made.name and steps > 0:
        reach = _reach(owner, made.target, steps - 1)
        if made.name == "prototype" and reach[0] == OWN:
            return _class_reach(owner, _definition(owner, made.target)[1])
        return reach if made.name in ("prototype", "exports") or reach[0] == GLOBAL else (ANY, "")
    if isinstance(made, Global):
        return (OWN, "") if made.name in ("exports", "module") else (GLOBAL, made.name)
    if isinstance(made, MakeFunction) or isinstance(made, MakeObject) or isinstance(made, MakeArray):
        return OWN, ""
    return ANY, ""


def _this_reach(method: Template) -> tuple[str, str]:
    outer = method.parent
    assert outer is not None
    made = _making(method)
    if made is None:
        return ANY, ""
    if method.kind == "class" or (method.kind == "function" and method.name[:1].isupper()):
        return _class_reach(outer, made)
    for reader in outer.readers(made.result):
        if isinstance(reader, MakeObject) and reader.target >= 0:
            return _class_reach(outer, _class_of(outer, reader.target))
        if isinstance(reader, Set) and reader.source == made.result:
            reach = _reach(outer, reader.target, _PATH)
            if reach[0] in (INSTANCES, HEIRS):
                return reach
    return ANY, ""


def _making(function: Template) -> MakeFunction | None:
    outer = function.parent
    return None if outer is None else outer.makings().get(function)


def _class_of(template: Template, target: int) -> MakeFunction | None:
    """The class whose prototype or constructor a body of methods is added to."""
    return next(
        (each for each in template.makings().values() if target in (each.prototype, each.result)), None
    )


def _class_reach(template: Template, made: Constraint | None) -> tuple[str, str]:
    if not isinstance(made, MakeFunction):
        return ANY, ""
    if _lends_this(made.template.module):
        return MIXIN, ""
    if made.template.kind != "class":
        may_inherit = any(sign in template.module.text for sign in _SIGNS_OF_INHERITING)
        return (HEIRS if may_inherit else INSTANCES), ""
    if made.base < 0:
        return INSTANCES, ""
    owner, base = _definition(template, made.base)
    while isinstance(base, Get):
        owner, base = _definition(owner, base.target)
    return HEIRS, base.specifier if isinstance(base, Import) else ""


def _lends_this(module: Module) -> bool:
    """`Users.list.bind(this)` runs another object's method on ours, which it then takes for its own."""
    if not any(sign in module.text for sign in _SIGNS_OF_LENDING):
        return False
    for template in [each for each in module.templates if each.this >= 0]:
        for call in template.calls:
            if call.method in _BINDERS and call.arguments[:1] == [template.this]:
                owner, method = _definition(template, call.receiver)
                if isinstance(method, Get) and isinstance(_definition(owner, method.target)[1], Import):
                    return True
    return False


def _literal_reach(template: Template, literal: MakeObject, value: int) -> tuple[str, str]:
    if literal.target >= 0:
        return _class_reach(template, _class_of(template, literal.target))
    for reader in template.readers(literal.result):
        if isinstance(reader, Call) and reader.kind != "jsx" and literal.result in reader.arguments:
            return COPY, ""
    return (MIXIN, "") if isinstance(_definition(template, value)[1], MakeFunction) else (OWN, "")
