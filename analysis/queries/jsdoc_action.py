"""Writes a function's inferred type as a JSDoc comment that TypeScript accepts."""

from __future__ import annotations

import re
from typing import Final

from analysis.answers import Action, Edit, Span
from analysis.inference.templates import Template
from analysis.queries.insight import Insight
from analysis.queries.layout import indentation, newline_of
from analysis.syntax import tree
from analysis.syntax.walk import path_to

_TYPED: Final = re.compile(r"@(?:param|arg|argument|returns?|type)\b")
_TOKEN: Final = re.compile(r'"(?:[^"\\]|\\.)*"|=>|\.\.\.|(?:typeof )?[#\w$.]+(?:\??:)?|\s+|.')
_KEYWORDS: Final = (
    "string", "number", "bigint", "boolean", "symbol", "null", "undefined", "void", "never", "object",
    "any", "true", "false", "new",
)  # fmt: skip
_MORE: Final = "[key: string]: any"
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}", "<": ">"}
_WRAPPERS: Final = (
    tree.FunctionDeclaration, tree.Declarator, tree.Declaration, tree.Assignment, tree.ExpressionStatement,
    tree.Export, tree.Property,
)  # fmt: skip


def write_jsdoc(insight: Insight, offset: int) -> list[Action]:
    found = _function_at(insight.program, offset)
    if found is None:
        return []
    function, start = found
    doc, text = function.doc, insight.module.text
    templates = [
        t for t in insight.module.templates[1:] if (t.start, t.end) == (function.start, function.end)
    ]
    if not templates or insight.program.is_flow or (doc is not None and _TYPED.search(doc.text)):
        return []
    tags = _tags(insight, templates[0])
    if not tags:
        return []
    line = newline_of(text) + indentation(text, start)
    body = "".join([f"{line} * {tag}" for tag in tags]) + f"{line} */"
    if doc is None:
        edit = Edit(Span(insight.module.path, start, start), f"/**{body}{line}")
    else:
        prose = doc.text[len("/**") : -len("*/")].rstrip()
        opening = "/**" + (prose if "\n" in prose or not prose else f"{line} * {prose.strip()}")
        edit = Edit(Span(insight.module.path, doc.start, doc.end), opening + body)
    return [Action("Write the inferred type as JSDoc", (edit,))]


def _function_at(program: tree.Program, offset: int) -> tuple[tree.Function, int] | None:
    """The function whose head the cursor is in, and where a comment on it goes."""
    path = path_to(program, offset)
    for node in path[:0:-1]:
        value = node.value if isinstance(node, tree.Declarator | tree.Assignment | tree.Property) else node
        if isinstance(value, tree.Function) and value.kind != "initializer":
            around = path[: path.index(node) + (0 if node is value else 1)]
            start = -1
            while isinstance(around[-1], _WRAPPERS):
                wrapper = around.pop()
                if isinstance(wrapper, tree.Declaration) and len(wrapper.declarators) > 1:
                    break
                start = wrapper.start
            is_attribute = isinstance(around[-1], tree.JsxElement)
            return (
                (value, start) if start >= 0 and offset <= value.parameters_end and not is_attribute else None
            )
    return None


def _tags(insight: Insight, template: Template) -> list[str]:
    printer = insight.printer()
    tags: list[str] = []
    may_be_left_out = True  # so far, from the last parameter backwards
    for position in range(len(template.parameters) - 1, -1, -1):
        parameter = template.parameters[position]
        shown = printer.register(template, parameter.bound, 0)
        may_be_left_out = may_be_left_out and (parameter.has_default or shown.endswith("undefined"))
        if may_be_left_out:
            shown = "unknown" if shown == "undefined" else shown.removesuffix(" | undefined")
        name = parameter.name if parameter.name[:1] not in "{[" else f"param{position}"
        tags.insert(
            0, f"@param {{{_accepted(insight, shown)}}} " + (f"[{name}]" if may_be_left_out else name)
        )
    if template.rest is not None:
        elements = _accepted(insight, printer.register(template, template.rest.register, 0))
        tags.append(
            f"@param {{...{elements[:-2] if elements.endswith('[]') else 'any'}}} {template.rest.name}"
        )
    result = printer.result(template, 0)
    is_constructor = template.kind == "class" or (template.name[:1].isupper() and template.this >= 0)
    if not is_constructor and result != "void":
        tags.append(f"@returns {{{_accepted(insight, result)}}}")
    return tags


def _accepted(insight: Insight, shown: str) -> str:
    """A hover's type, with `any` for all that it cuts short and all that has no name in this file."""
    groups: list[list[str]] = [[""]]  # the tokens inside each open bracket, after the bracket
    tokens: list[str] = _TOKEN.findall(shown)
    for token in tokens:
        if token in _CLOSERS:
            groups.append([token])
        elif len(groups) > 1 and token == _CLOSERS[groups[-1][0]]:
            closed = groups.pop()
            if not (closed[0] == "<" and groups[-1][-1] == "any"):
                groups[-1].append(_closed(closed, token))
        else:
            groups[-1].append(_word(insight, token, groups[-1]))
    return _closed(groups[0], "").replace("*/", "*\\/")


def _word(insight: Insight, token: str, before: list[str]) -> str:
    if token == "…":
        return _MORE if before[0] == "{" and before[-2:-1] in (["{"], [";"]) else "any"
    if token.endswith(":") or not (token[0].isalpha() or token[0] in "_$") or token in _KEYWORDS:
        return token
    name = token.removeprefix("typeof ")
    if name.startswith("Symbol.") or _is_class(insight, name):
        return token
    entity = insight.solver.world.library.globals.exported(name)
    return token if entity is not None and entity.type is not None and name == token else "any"


def _is_class(insight: Insight, name: str) -> bool:
    """TypeScript 7 takes no constructor function for a type."""
    variable = insight.module.variables.get(name)
    values = [] if variable is None else insight.values(insight.module.templates[0], variable.register)
    closures = insight.solver.closures
    return any(v in values for template, made in closures.items() if template.kind == "class" for v in made)


def _closed(tokens: list[str], closer: str) -> str:
    text = "".join(tokens)
    if closer == "}":
        if text == "{":  # TypeScript would allow no member on it
            return f"{{ {_MORE} }}"
        if not any(token.endswith(":") or token.startswith("[key:") for token in tokens):
            return "any"  # a module's namespace, which a hover shows by its names alone
        if _MORE in tokens:  # that covers any other index signature
            return "".join(tokens[: tokens.index(_MORE) + 1]) + " }"
    words = [token for token in tokens if not token.isspace()]
    has_bare_arrow = any(word == "|" and words[at + 2 : at + 3] == ["=>"] for at, word in enumerate(words))
    is_widened = not closer and "any" in words and "|" in words and "=>" not in words
    return "any" if has_bare_arrow or is_widened else text + closer
