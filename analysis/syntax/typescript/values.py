"""Writes the types of functions and of initial values: as annotated, or where plain, or else `any`."""

from __future__ import annotations

from typing import Final

from tree_sitter import Node

from analysis.base.patterns import lazy_pattern
from analysis.syntax.typescript.output import Output, has_token, parts

_MOST_DEPTH: Final = 12
_MOST_ELEMENTS: Final = 24  # a longer array is data, and its first elements need not be typical
_DOTTED_NAME: Final = lazy_pattern(r"(?!(?:this|super|undefined|import)\b)[\w$]+(?:\.[\w$]+)*")
_FUNCTIONS: Final = ("arrow_function", "function_expression", "generator_function")
_KEYS: Final = ("property_identifier", "string", "number")
_PRIMITIVES: Final = {"string": "string", "template_string": "string", "true": "boolean", "false": "boolean"}
_TESTS: Final = frozenset(["!", "==", "===", "!=", "!==", "<", "<=", ">", ">=", "in", "instanceof"])
_ARITHMETIC: Final = frozenset(["+", "-", "*", "/", "%", "**", "<<", ">>", "|", "&"])


def is_dotted_name(text: str) -> bool:
    return _DOTTED_NAME.fullmatch(text) is not None


class Values:
    def __init__(self, output: Output) -> None:
        self._out = output
        self._depth = 0
        self._is_in_function = False  # where a name may be a local, which `typeof` can't reach

    def annotation(self, holder: Node) -> None:
        """`: T` for a variable, a field or a parameter."""
        written = holder.child_by_field_name("type")
        if written is not None:
            self._out.copy(written)
        else:
            self._out.write(": ")
            self.type_of(holder.child_by_field_name("value"), False)

    def signature(self, function: Node) -> None:
        """`<T>(a: A): R`."""
        out, was_in_function = self._out, self._is_in_function
        self._is_in_function = True
        out.copy(function.child_by_field_name("type_parameters"))
        out.write("(")
        out.copy(function.child_by_field_name("parameter"))  # of `a => …`
        for number, parameter in enumerate(parts(function.child_by_field_name("parameters"))):
            self._parameter(parameter, number)
        out.write(")")
        self._result(function)
        self._is_in_function = was_in_function

    def _parameter(self, parameter: Node, number: int) -> None:
        out, pattern = self._out, parameter.child_by_field_name("pattern")
        if pattern is None:
            return
        if pattern.type in ("identifier", "this", "rest_pattern"):
            out.copy(pattern)
        else:
            out.write(f"arg{number}")
        if parameter.type == "optional_parameter" or parameter.child_by_field_name("value") is not None:
            out.write("?")
        if pattern.type == "identifier":
            self.annotation(parameter)
        else:  # the `{}` of `{ size } = {}` says nothing of what may be passed
            out.copy(parameter.child_by_field_name("type"))
        out.write(", ")

    def _result(self, function: Node) -> None:
        out, written = self._out, function.child_by_field_name("return_type")
        if written is not None:
            out.copy(written)
        elif not has_token(function, "*"):
            is_async = has_token(function, "async")
            out.write(": Promise<" if is_async else ": ")
            self.type_of(self._only_result(function.child_by_field_name("body")), False)
            out.write(">" if is_async else "")

    def _only_result(self, body: Node | None) -> Node | None:
        if body is None or body.type != "statement_block":
            return body
        last = parts(body)[-1:]
        if last and last[0].type == "return_statement" and self._out.text_of(body).count("return") == 1:
            return next(iter(parts(last[0])), None)
        return None

    def type_of(self, value: Node | None, is_const: bool) -> None:
        """`is_const` is for what stands under `as const`."""
        if value is None or self._depth > _MOST_DEPTH:
            self._out.write("any")
            return
        self._depth += 1
        out, kind, inner = self._out, value.type, parts(value)
        if is_const and kind in ("string", "number", "true", "false"):
            out.copy(value)
        elif kind == "object":
            self._object(inner, is_const)
        elif kind == "array":
            self._array(inner, is_const)
        elif kind in _FUNCTIONS:
            out.write("{ ")
            self.signature(value)
            out.write(" }")
        elif kind == "as_expression" and len(inner) == 2:
            out.copy(inner[1])
        elif kind in ("as_expression", "satisfies_expression", "parenthesized_expression") and inner:
            self.type_of(inner[0], is_const or kind == "as_expression")
        elif kind == "new_expression":
            self._instance(value)
        elif kind in ("identifier", "shorthand_property_identifier", "member_expression"):
            is_reachable = is_dotted_name(out.text_of(value)) and not self._is_in_function
            out.write(f"typeof {out.text_of(value)}" if is_reachable else "any")
        else:
            out.write(self._primitive(value, 0))
        self._depth -= 1

    def _object(self, entries: list[Node], is_const: bool) -> None:
        out = self._out
        # A spread may replace what stands before it, and `{}` is there to be filled.
        spreads = [number for number, entry in enumerate(entries) if entry.type == "spread_element"]
        is_open = not entries or len(spreads) > 0
        out.write("{\n")
        for entry in entries[spreads[-1] + 1 if spreads else 0 :]:
            key = entry.child_by_field_name("key") or entry.child_by_field_name("name") or entry
            if key.type not in _KEYS and key.type != "shorthand_property_identifier":
                is_open = True
                continue
            out.copy_doc(entry)
            out.write("get " if has_token(entry, "get") else "set " if has_token(entry, "set") else "")
            out.copy(key)
            if entry.type == "method_definition":
                self.signature(entry)
            else:
                out.write(": ")
                self.type_of(entry.child_by_field_name("value") or entry, is_const)
            out.write(";\n")
        out.write("[key: string]: any }" if is_open else "}")

    def _array(self, elements: list[Node], is_const: bool) -> None:
        out = self._out
        if not 0 < len(elements) <= _MOST_ELEMENTS or any(each.type == "spread_element" for each in elements):
            out.write("any[]")
            return
        out.write("readonly [" if is_const else "(")
        for number, element in enumerate(elements):
            out.write("" if number == 0 else ", " if is_const else " | ")
            out.write("(")
            self.type_of(element, is_const)
            out.write(")")
        out.write("]" if is_const else ")[]")

    def _instance(self, construction: Node) -> None:
        name = self._out.text_of(construction.child_by_field_name("constructor"))
        self._out.write(name if is_dotted_name(name) else "any")
        if is_dotted_name(name):
            self._out.copy(construction.child_by_field_name("type_arguments"))

    def _primitive(self, value: Node, depth: int) -> str:
        """Of a literal, or of operators on literals, as in `60 * 1000`."""
        if value.type == "number":
            return "bigint" if self._out.text_of(value).endswith("n") else "number"
        operator = self._out.text_of(value.child_by_field_name("operator"))
        if operator in _TESTS:
            return "boolean"
        if depth < _MOST_DEPTH and (operator in _ARITHMETIC or value.type == "parenthesized_expression"):
            operands = {self._primitive(each, depth + 1) for each in parts(value)}
            if "string" in operands and operator == "+" and value.type == "binary_expression":
                return "string"
            return "number" if operands == {"number"} else "any"
        return "RegExp" if value.type == "regex" else _PRIMITIVES.get(value.type, "any")
