from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.faults.probes import is_kind_tested
from analysis.graph.values import Closure, Declared, Obj, Vague, Value
from analysis.inference.intrinsics.table import STRINGIFYING
from analysis.inference.operators import INTERPOLATION
from analysis.ir.constraints import Call, MakeObject, Operation, Set
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind, bundled_label, is_builtin_instance, is_certain
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.syntax_roles import path_to_expression
from analysis.syntax import tree
from analysis.tracing.registers import sole_definition, source_of

EXPLANATION: Final = """
An object is turned into a string that says nothing, such as `[object Object]`.

It is joined to a string, put in a template, used as a key, stored as an element's text, or sent as the body
of a request. The same goes for an arrow function, which gives its source. An object with a `toString` of its
own is fine, and so are arrays, dates and errors.

Reported:

```js
const guest = { name: "Odile" };
console.log("Hello " + guest);
```

Accepted:

```js
const guest = { name: "Odile" };
console.log("Hello " + guest.name);
```
"""

_CONVERSIONS: Final = ("toString", "valueOf", "@@toPrimitive")
_WITHOUT_TEXT: Final = ("Map", "Set", "Response", "Event", "HTMLElement", "NodeList")
_STRINGIFYING_NAMES: Final = frozenset([label.rpartition(".")[2] for label in STRINGIFYING])


def check(context: Context) -> Iterator[Finding]:
    for template, operation in context.index.operations:
        if operation.operator in ("+", INTERPOLATION) and not context.blame.is_at_fault(operation):
            yield from _in_operation(context, template, operation)
    for template, write in context.index.writes:
        if not write.is_update:
            yield from _in_write(context, template, write)
    for template in context.module.templates:
        for call in template.calls:
            if call.arguments and (not call.method or call.method in _STRINGIFYING_NAMES):
                yield from _in_call(context, template, call)


def _in_operation(context: Context, template: Template, operation: Operation) -> Iterator[Finding]:
    left = (operation.left, operation.start, operation.left_end)
    for register, start, end in (left, (operation.right, operation.right_start, operation.end)):
        if _is_opaque(context, template, register) and not is_kind_tested(template, start, end):
            yield from _reported(context, template, register, start, end)


def _in_write(context: Context, template: Template, write: Set) -> Iterator[Finding]:
    is_key = write.key >= 0 and _is_opaque(context, template, write.key)
    if not is_key and not (
        _takes_text(context, template, write) and _is_opaque(context, template, write.source)
    ):
        return
    path = path_to_expression(context.program, write.start, write.end)
    node = path[-1] if path else None
    if is_key and isinstance(node, tree.Index):
        yield from _reported(context, template, write.key, node.key.start, node.key.end)
    elif not is_key and path and isinstance(path[-2], tree.Assignment):
        yield from _reported(context, template, write.source, path[-2].value.start, path[-2].value.end)


def _takes_text(context: Context, template: Template, write: Set) -> bool:
    """`label.textContent = guest`."""
    if not write.name or not all_of_kind(context, template, write.source, "object"):
        return False
    holders = all_of_kind(context, template, write.target, "object")
    for holder in holders:
        if not isinstance(holder, Declared) or not is_builtin_instance(holder, ("Node",)):
            return False
        type = context.solver.declared.evaluator.read(holder.type, write.name)
        if type is None or [each for each in t.members_of(type) if not t.is_nullish(each)] != [t.STRING]:
            return False
    return len(holders) > 0


def _in_call(context: Context, template: Template, call: Call) -> Iterator[Finding]:
    position, option = STRINGIFYING.get(bundled_label(context, template, call.callee), (-1, ""))
    if not 0 <= position < len(call.arguments) or context.blame.is_at_fault(call):
        return
    register, (start, end) = call.arguments[position], call.argument_spans[position]
    if option:
        owner, made = source_of(template, register)
        literal = sole_definition(owner, made)
        entries = (
            [each for each in literal.entries if each.name == option]
            if isinstance(literal, MakeObject)
            else []
        )
        if not entries or any(write.name == option for _, write in context.index.writes):
            return
        template, register, start, end = (
            owner,
            entries[-1].source,
            entries[-1].place.start,
            entries[-1].place.end,
        )
    if _is_opaque(context, template, register):
        yield from _reported(context, template, register, start, end, "; did you forget 'JSON.stringify'?")


def _is_opaque(context: Context, template: Template, register: int) -> bool:
    values = all_of_kind(context, template, register, "object")
    if not values:
        functions = all_of_kind(context, template, register, "function")
        return len(functions) > 0 and all(_is_arrow(each) for each in functions)
    return all(isinstance(each, Obj) and _has_no_text(context, each) for each in values)


def _is_arrow(value: Value) -> bool:
    """Only one that is written on the spot: a named function may be meant as the text of a script."""
    return isinstance(value, Closure) and value.template.kind == "arrow" and not value.template.name


def _has_no_text(context: Context, value: Obj) -> bool:
    rows, root = context.solver.rows, context.solver.declared.prototypes("Object")[0]
    if isinstance(value, Declared):
        own = context.solver.declared.members.member_of(value, "toString")
        return own is None and is_builtin_instance(value, _WITHOUT_TEXT)
    chain = rows.chain(value)
    for link in chain[:-1]:
        if not isinstance(link, Obj) or isinstance(link, Declared) or link.is_open:
            return False
        if any(name in link.fields for name in _CONVERSIONS) or (link.rest is not None and link is not value):
            return False
    if chain[-1] is not root or isinstance(value, Vague):
        return False
    if value.maker is not None:  # a subclass may add one
        return value.maker.canonical is not value or context.certainty.lacks(value, "toString")
    return value.rest is None or not value.has_escaped


def _reported(
    context: Context, template: Template, register: int, start: int, end: int, ending: str = "."
) -> Iterator[Finding]:
    """A function that tests its value and complains of the rest is written for more than it gets today."""
    owner, source = source_of(template, register)
    if source in owner.tested and any(each.register == source for each in owner.parameters):
        return
    if not is_certain(context, template, register) or context.project.is_test_file():
        return
    values = [each for each in context.solver.values_of(template, register) if not each.is_nothing]
    text = context.module.text
    while text.count("(", start, end) > text.count(")", start, end) and text[start] == "(":  # `(guest) + "!"`
        start += 1
    while text.count(")", start, end) > text.count("(", start, end) and text[end - 1] == ")":
        end -= 1
    subject = context.text(start, end)
    if values[0].kind == "function":
        problem = "This function becomes its source text here"
    elif isinstance(values[0], Declared):
        problem = f"'{subject}' is {context.show(values)}, which becomes \"[object …]\" here"
    else:
        problem = f"'{subject}' is an object, which becomes \"[object Object]\" here"
    yield Finding(context.span(start, end), problem + ending)


RULE: Final[Rule] = Rule("implicit-coercion", "warning", check, EXPLANATION)
