"""Methods of the language that are taken from their object and never given one: `name = text.trim`."""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Array, Declared, Value
from analysis.ir.constraints import Call, Get
from analysis.ir.templates import Template
from analysis.rules.support.constraint_index import uncalled_reads
from analysis.rules.support.context import Context
from analysis.rules.support.syntax_roles import is_condition, path_to_expression, written
from analysis.rules.support.uncalled import Uncalled
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.tracing.registers import sole_definition, source_of

# By class, those that need no argument and can do nothing without their object.
_METHODS: Final[dict[str, list[str]]] = {
    "String": [
        "normalize",
        "slice",
        "split",
        "toLocaleLowerCase",
        "toLocaleUpperCase",
        "toLowerCase",
        "toString",
        "toUpperCase",
        "trim",
        "trimEnd",
        "trimLeft",
        "trimRight",
        "trimStart",
    ],
    "Array": [
        "concat",
        "flat",
        "join",
        "pop",
        "reverse",
        "shift",
        "slice",
        "sort",
        "toReversed",
        "toSorted",
        "toString",
    ],
    "Number": ["toFixed", "toLocaleString", "toPrecision", "toString"],
    "Date": [
        "getDate",
        "getDay",
        "getFullYear",
        "getHours",
        "getMilliseconds",
        "getMinutes",
        "getMonth",
        "getSeconds",
        "getTime",
        "getTimezoneOffset",
        "getUTCDate",
        "getUTCDay",
        "getUTCFullYear",
        "getUTCHours",
        "getUTCMilliseconds",
        "getUTCMinutes",
        "getUTCMonth",
        "getUTCSeconds",
        "toDateString",
        "toISOString",
        "toLocaleDateString",
        "toLocaleString",
        "toLocaleTimeString",
        "toString",
        "toUTCString",
    ],
    "Map": ["entries", "keys", "values"],
    "Set": ["entries", "keys", "values"],
    "Body": ["arrayBuffer", "blob", "formData", "json", "text"],
    "BodyMixin": ["arrayBuffer", "blob", "formData", "json", "text"],
    "Response": ["arrayBuffer", "blob", "formData", "json", "text"],
    "Buffer": ["toString"],
    "Element": ["getBoundingClientRect"],
}
_NAMES: Final = frozenset([name for names in _METHODS.values() for name in names])
# Unlike `trim` or `sort`, these are no fields of data, so they are methods whatever they are read from.
_CONVERSIONS: Final = frozenset([name for name in _NAMES if name.startswith(("to", "getUTC"))])
_OF_FUNCTIONS: Final = ("call", "apply", "bind", "name")
_INFERRED: Final = (
    "String",
    "Array",
    "Date",
)  # the classes that a value of unknown type can be shown to have


def _named_reads(template: Template) -> list[tuple[Template, Get]]:
    return [(template, read) for read in uncalled_reads(template) if read.name in _NAMES]


def detached_methods(context: Context) -> list[Uncalled]:
    found: list[Uncalled] = []
    for template, read in context.solver.cleared.search("detached", context.module.templates, _named_reads):
        path = path_to_expression(context.program, read.start, read.end)
        node = path[-1] if path else None
        if (
            isinstance(node, tree.Member)
            and not _is_borrowed(context, path)
            and _is_method(context, template, read)
        ):
            methods = [
                each for each in context.solver.values_of(template, read.result) if each.kind == "function"
            ]
            found.append(Uncalled(node, "which can't work apart from its object", methods))
    return found


def _is_method(context: Context, template: Template, read: Get) -> bool:
    values = [each for each in context.solver.values_of(template, read.target) if not each.is_nothing]
    known = [each for each in values if not each.is_unknown]
    if known:
        return all(_has_method(context, each, read.name) for each in known)
    if (
        values
        and read.name in _CONVERSIONS
        and (read.name == "toString" or not context.project.is_defined(read.name))
    ):
        return not any(
            isinstance(each, Call) for each in template.readers(read.result)
        )  # `isFunction(x.toString)`
    return len(values) > 0 and _is_shown_by_uses(context, template, read)


def _has_method(context: Context, value: Value, name: str) -> bool:
    if isinstance(value, Array) and not value.elements.values:  # `const empty = []` is kept for its methods
        return False
    chain = [
        link for link in context.solver.rows.chain(value) if isinstance(link, Declared) and link.is_bundled
    ]
    fields = context.solver.rows.find(value, name)
    if not fields or any(field.member is None for field in fields):
        return False
    return any(name in _METHODS.get(owner.name, []) for link in chain for owner in link.lineage)


def _is_shown_by_uses(context: Context, template: Template, read: Get) -> bool:
    """`line.trim` beside `line.split(",")`: the function calls a method that the same class has."""
    owner, register = source_of(template, read.target)
    called = [
        call.method
        for call in template.calls
        if call.method and call.receiver >= 0 and source_of(template, call.receiver) == (owner, register)
    ]
    maker = sole_definition(owner, register)
    if isinstance(maker, Call) and maker.method and maker.method != "at":  # `line.toLowerCase().trim`
        called.append(maker.method)
    rows, prototypes = context.solver.rows, context.solver.declared.prototypes
    called = [name for name in called if not rows.find(prototypes("Object")[0], name) or name == "toString"]
    for name in _INFERRED:
        if (
            read.name in _METHODS[name]
            and called
            and all(rows.find(prototypes(name)[0], each) for each in called)
        ):
            return True
    return False


def _is_borrowed(context: Context, path: list[tree.Node]) -> bool:
    """Is it meant as a function: tested, given another object, replacing another, or lent by a literal?"""
    node, program = path[-1], context.program
    assert isinstance(node, tree.Member)
    if _is_lender(node.target) or _is_used_as_function(path):
        return True
    at = len(path) - 1
    while _is_alternative(path[at], path[at - 1]):
        at -= 1
    parent = path[at - 1]
    if isinstance(parent, tree.Call):  # `bind(list.pop, list)`
        return any(written(program, each) == written(program, node.target) for each in parent.arguments)
    if isinstance(parent, tree.Property):  # `{ sort: list.sort }`
        return isinstance(parent.key, tree.Literal) and parent.key.value == node.name
    target = parent.target if isinstance(parent, (tree.Declarator, tree.Assignment)) else None
    if isinstance(target, tree.Name) and target.binding is not None:
        uses = [path_to(program, use.start) for use in target.binding.references if use is not target]
        if target.name == node.name or any(_is_given_object(use) for use in uses):
            return True
    if isinstance(target, tree.Member):  # `big.toJSON = big.toString` gives it a second name
        is_alias = written(program, target.target) == written(program, node.target) or _is_lender(
            target.target
        )
        if is_alias or target.name == node.name:
            return True
    return any(write.name == node.name for _, write in context.index.writes)  # it is kept, and then replaced


def _is_lender(node: tree.Expression) -> bool:
    if isinstance(node, tree.Member):
        return node.name in ("prototype", "__proto__")
    return isinstance(node, (tree.Literal, tree.ArrayLiteral, tree.ObjectLiteral, tree.Super))


def _is_alternative(node: tree.Node, parent: tree.Node) -> bool:
    if isinstance(parent, tree.Conditional):
        return parent.test is not node
    return isinstance(parent, tree.Binary) and parent.operator in ("||", "??", "&&") and parent.right is node


def _is_used_as_function(path: list[tree.Node]) -> bool:
    node, parent = path[-1], path[-2]
    if is_condition(path) or _is_given_object(path):
        return True
    if isinstance(parent, tree.Binary):
        other = parent.left if parent.right is node else parent.right
        if parent.operator in ("||", "??", "instanceof"):
            return parent.left is node
        is_value = isinstance(other, tree.Literal) and other.kind in ("string", "number")
        return parent.operator in ("===", "!==", "==", "!=") and not is_value
    if isinstance(parent, tree.Call):
        return parent.callee is node
    return isinstance(parent, tree.Unary) and parent.operator in ("typeof", "delete", "void")


def _is_given_object(path: list[tree.Node]) -> bool:
    parent = path[-2]
    return isinstance(parent, tree.Member) and parent.target is path[-1] and parent.name in _OF_FUNCTIONS
