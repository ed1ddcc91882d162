"""Expressions and patterns."""

from __future__ import annotations

import re
from typing import Final

from analysis.syntax import tree
from analysis.syntax.convert import functions, jsx, members
from analysis.syntax.convert.source import Source
from analysis.syntax.early import phrases, tokens
from analysis.syntax.parts import Part, phrase

_TYPE_TAG: Final = re.compile(r"@type\s*\{")


def expression(source: Source, part: Part) -> tree.Expression:
    """The commonest kinds come first."""
    kind, start, end, parts = part.kind, part.start, part.end, part.parts
    if kind == "identifier":
        return source.reference(part)
    if _is_link(kind):
        return _chain(source, part)
    if kind == "string":
        return source.string(part)
    if kind == "number":
        spelling = source.spelling(part)
        tokens.number(source.log, part, spelling)
        return tree.Literal(start, end, "bigint" if spelling.endswith("n") else "number", spelling)
    if kind == "this":
        return tree.This(start, end)
    if kind == "binary_expression":
        phrases.binary(source.log, part)
        left = expression(source, parts[0])
        return tree.Binary(start, end, parts[1].kind, left, expression(source, parts[2]))
    if kind == "assignment_expression" or kind == "augmented_assignment_expression":
        target = expression(source, parts[0])
        return tree.Assignment(start, end, parts[1].kind, target, expression(source, parts[2]))
    if kind == "parenthesized_expression":
        return _parenthesized(source, part)
    if kind == "unary_expression" or kind == "update_expression":
        phrases.operand(source.log, parts[1])
        is_postfix = parts[1].kind == "++" or parts[1].kind == "--"
        operand = expression(source, parts[0 if is_postfix else 1])
        if parts[0].kind == "+" and source.spelling(parts[0]) == ":":
            return _bound(source, part, start, [operand])
        return tree.Unary(start, end, parts[1 if is_postfix else 0].kind, operand)
    if kind == "true" or kind == "false":
        return tree.Literal(start, end, "boolean", kind)
    if kind == "null":
        return tree.Literal(start, end, kind, source.spelling(part))
    if kind == "function_expression" or kind == "arrow_function" or kind == "generator_function":
        return functions.function(source, part)
    if kind == "object":
        return tree.ObjectLiteral(start, end, members.properties(source, part))
    if kind == "array":
        return tree.ArrayLiteral(start, end, _items(source, part))
    return _rarer_expression(source, part)


def _rarer_expression(source: Source, part: Part) -> tree.Expression:
    kind, start, end, parts = part.kind, part.start, part.end, part.parts
    if kind == "new_expression":
        arguments = listed(source, parts[2]) if len(parts) > 2 else []
        call = tree.Call(start, end, expression(source, parts[1]), arguments)
        call.is_new = True
        if isinstance(call.callee, tree.OptionalChain) and _is_link(parts[1].kind):
            source.fault(parts[1], "A chain with `?.` needs parentheses around it after `new`.")
        return call
    if kind == "regex":
        tokens.regular_expression(source.log, part, source.spelling(part))
        return tree.Literal(start, end, kind, source.spelling(part))
    if kind == "ternary_expression":
        test, then = expression(source, parts[0]), expression(source, parts[2])
        return tree.Conditional(start, end, test, then, expression(source, parts[4]))
    if kind == "undefined" or kind == "shorthand_property_identifier_pattern":
        return source.name(part)
    if kind == "template_string":
        substitutions = _substitutions(source, part)
        if not substitutions:
            return source.string(part)
        tokens.template(source.log, part)
        return tree.TemplateString(start, end, substitutions)
    if kind == "await_expression":
        return tree.Await(start, end, expression(source, parts[1]))
    if kind == "spread_element" or kind == "rest_pattern":
        return tree.Spread(start, end, expression(source, parts[1]))
    if kind == "assignment_pattern" or kind == "object_assignment_pattern":
        return tree.Defaulted(start, end, expression(source, parts[0]), expression(source, parts[2]))
    if kind == "object_pattern":
        return tree.ObjectPattern(start, end, members.properties(source, part))
    if kind == "array_pattern":
        phrases.rest(source.log, part)
        return tree.ArrayPattern(start, end, _items(source, part))
    if kind == "sequence_expression":
        return tree.Sequence(start, end, [expression(source, item) for item in parts if item.kind != ","])
    if kind == "jsx_element" or kind == "jsx_self_closing_element":
        return jsx.element(source, part)
    if kind == "class_expression":
        return members.class_(source, part)
    if kind == "yield_expression":
        operand = expression(source, parts[-1]) if len(parts) > 1 else None
        return tree.Yield(start, end, operand, len(parts) > 2)
    if kind == "super":
        source.fault(part, "`super` must be followed by `(`, `.` or `[`.")
        return tree.Super(start, end, False)
    if kind == "private_property_identifier":
        return source.key(part)
    if kind == "meta_property" and parts[0].kind == "import":
        source.module_syntax(part, "import.meta")
    return tree.Opaque(start, end, [])


def _bound(source: Source, part: Part, operator: int, operands: list[tree.Expression]) -> tree.Expression:
    """`::this.save` or `list::map`, which a repair has disguised."""
    message = "`::` is not JavaScript, and this project has no Babel to compile it; use `bind`."
    source.log.if_not_compiled(operator, operator + len("::"), message)
    return tree.Opaque(part.start, part.end, operands)


def listed(source: Source, part: Part) -> list[tree.Expression]:
    """What stands between the commas of a bracketed list."""
    parts = part.parts
    return [expression(source, parts[i]) for i in range(1, len(parts) - 1) if parts[i].kind != ","]


def _items(source: Source, part: Part) -> list[tree.Expression | None]:
    items: list[tree.Expression | None] = []
    parts = part.parts
    for i in range(1, len(parts) - 1):
        if parts[i].kind != ",":
            items.append(expression(source, parts[i]))
        elif i == 1 or parts[i - 1].kind == ",":
            items.append(None)
    return items


def _substitutions(source: Source, template: Part) -> list[tree.Expression]:
    return [
        expression(source, part.parts[1]) for part in template.parts if part.kind == "template_substitution"
    ]


def _parenthesized(source: Source, part: Part) -> tree.Expression:
    inner = expression(source, part.parts[1])
    annotation = source.types.of_cast.get(part.start)
    if annotation is not None:
        return tree.Cast(part.start, part.end, inner, annotation)
    doc = source.docs.get(part.start)
    if doc is not None and _TYPE_TAG.search(doc.text):
        return tree.Cast(part.start, part.end, inner, doc)
    return inner


def _is_link(kind: str) -> bool:
    return kind == "member_expression" or kind == "call_expression" or kind == "subscript_expression"


def _chain(source: Source, part: Part) -> tree.Expression:
    first, is_optional, is_tag = part, False, False
    while True:
        if first.parts[1].kind == "optional_chain":
            is_optional = True
            if is_tag:
                source.fault(first.parts[1], "A chain with `?.` can't be the tag of a template.")
        is_tag = is_tag or first.parts[-1].kind == "template_string"
        if not _is_link(first.parts[0].kind):
            break
        first = first.parts[0]
    head = first.parts[0]
    if head.end - head.start == len("await") and source.spelling(head) == "await":
        operand = _after_await(first)
        if operand is not None:
            return tree.Await(head.start, part.end, expression(source, _rebased(part, first, operand)))
    if head.kind == "arrow_function":
        phrases.used_arrow(source.log, head, first.parts[1])
    chain = _link(source, part)
    return tree.OptionalChain(part.start, part.end, chain) if is_optional else chain


def _after_await(link: Part) -> Part | None:
    """The grammar reads `await (f)(x)` and `await [a].b` as uses of a variable. Find the operand's start."""
    after = link.parts[1]
    if after.kind == "[":
        inside = link.parts[2]
        items = inside.parts if inside.kind == "sequence_expression" else [inside]
        return phrase("array", [after, *items, link.parts[-1]])
    if after.kind == "arguments" and len(after.parts) > 2:
        items = after.parts[1:-1]
        inside = phrase("sequence_expression", items) if items[1:] else items[0]
        return phrase("parenthesized_expression", [after.parts[0], inside, after.parts[-1]])
    return after if after.kind == "template_string" else None


def _rebased(chain: Part, first: Part, replacement: Part) -> Part:
    """The chain with something else for its first link."""
    if chain is first:
        return replacement
    return phrase(chain.kind, [_rebased(chain.parts[0], first, replacement), *chain.parts[1:]])


def _link(source: Source, part: Part) -> tree.Expression:
    """One step of a chain such as `a.b[c](d)`, with the steps before it."""
    start, end, parts = part.start, part.end, part.parts
    head, last = parts[0], parts[-1]
    optional = parts[1].kind == "optional_chain"
    if _is_link(head.kind):
        target = _link(source, head)
    elif head.kind == "super" and not optional and last.kind != "template_string":
        target = tree.Super(head.start, head.end, last.kind == "arguments")
    else:
        target = expression(source, head)
    if part.kind == "member_expression":
        name = source.word(last)
        if name.startswith(":"):
            return _bound(source, part, last.start - 1, [target, tree.Name(last.start + 1, end, name[1:])])
        if len(name) == last.end - last.start or name.startswith("#"):
            return tree.Member(start, end, target, name, optional)
        # A Member's name is as long as it is written, which that of `a.\u0062` is not.
        return tree.Index(start, end, target, tree.Literal(last.start, last.end, "string", name), optional)
    if part.kind == "subscript_expression":
        return tree.Index(start, end, target, expression(source, parts[-2]), optional)
    if last.kind == "template_string":
        arguments: list[tree.Expression] = [tree.Literal(last.start, last.start, "strings", "strings")]
        arguments.extend(_substitutions(source, last))
    else:
        arguments = listed(source, last)
    if head.kind == "import":
        return tree.DynamicImport(start, end, arguments[0]) if arguments else tree.Opaque(start, end, [])
    call = tree.Call(start, end, target, arguments)
    call.optional = optional
    return call
