"""JSX elements."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.convert import expressions
from analysis.syntax.convert.source import Source
from analysis.syntax.parts import Part


def element(source: Source, part: Part) -> tree.JsxElement:
    is_paired = part.kind == "jsx_element"
    opening = part.parts[0] if is_paired else part
    attributes = _attributes(source, opening)
    children = _children(source, part.parts[1:-1]) if is_paired else []
    result = tree.JsxElement(part.start, part.end, _component(source, opening), attributes, children)
    result.tag = _tag_name(source, opening) if result.component is None else ""
    result.opening_end = opening.end
    if is_paired:
        closing = part.parts[-1]
        expected = _tag_name(source, opening)
        if _tag_name(source, closing) == expected:
            result.closing = _component(source, closing)
        elif closing.start < closing.end:  # else a repair supplied it
            source.fault(closing, f"This tag does not match the open one: expected `</{expected}>`.")
    return result


def _tag_name(source: Source, tag: Part) -> str:
    return "".join(source.spelling(tag.parts[1]).split()) if len(tag.parts) > 2 else ""


def _component(source: Source, tag: Part) -> tree.Expression | None:
    name = tag.parts[1]
    if name.kind == "member_expression":
        return _path(source, name)
    spelling = source.spelling(name)
    if name.kind != "identifier" or "a" <= spelling[:1] <= "z" or "-" in spelling:
        return None
    return source.name(name)


def _path(source: Source, part: Part) -> tree.Expression:
    if part.kind == "member_expression":
        target = _path(source, part.parts[0])
        return tree.Member(part.start, part.end, target, source.spelling(part.parts[-1]), False)
    return tree.This(part.start, part.end) if source.spelling(part) == "this" else source.name(part)


def _attributes(source: Source, tag: Part) -> list[tree.Property]:
    attributes: list[tree.Property] = []
    for part in tag.parts:
        if part.kind == "jsx_attribute":
            has_value = len(part.parts) > 1
            value = _value(source, part.parts[-1]) if has_value else _true(part.end)
            attributes.append(tree.Property(part.start, part.end, "value", source.key(part.parts[0]), value))
        elif part.kind == "jsx_expression":
            spread = _value(source, part)
            if isinstance(spread, tree.Spread):
                attributes.append(tree.Property(part.start, part.end, "spread", None, spread.operand))
    return attributes


def _true(offset: int) -> tree.Expression:
    return tree.Literal(offset, offset, "boolean", "true")


def _value(source: Source, part: Part) -> tree.Expression:
    if part.kind == "string":  # a backslash is no escape here
        return tree.Literal(part.start, part.end, "string", source.spelling(part)[1:-1])
    if part.kind != "jsx_expression":
        return element(source, part)
    if len(part.parts) > 2:
        return expressions.expression(source, part.parts[1])
    return tree.Name(part.parts[0].end, part.parts[0].end, "")


def _children(source: Source, parts: list[Part]) -> list[tree.Expression]:
    children: list[tree.Expression] = []
    text: tree.Literal | None = None  # the grammar cuts one run of text at each `&amp;`
    for part in parts:
        if part.kind != "jsx_text" and part.kind != "html_character_reference":
            text = None
            if part.kind != "jsx_expression" or len(part.parts) > 2:
                children.append(_value(source, part))
        elif text is not None:
            text.value += source.text[text.end : part.end]
            text.end = part.end
        elif source.spelling(part).strip():
            text = tree.Literal(part.start, part.end, "string", source.spelling(part))
            children.append(text)
    return children
