"""Signature help, inlay hints, symbols and the JSDoc action."""

import pytest

AREA = "function area(width, height) { return width * height; }\n"

PARAMETERS = {
    AREA + "area(‸": "width: number",
    AREA + "area(1, ‸);": "height: number",
    AREA + "area(1, 2); area(1, ‸": "height: number",
    AREA + "area(Math.abs(1)‸": "width: number",
    AREA + "area([1, 2].length‸, 2);": "width: number",
    AREA + "area(1, 2)‸;": None,
    AREA + "area(() => { ‸ });": None,
    "Math.max(1, 2, ‸);": "...values: number[]",
    "[1].indexOf(‸);": "searchElement: number",
    "/** @param {Date} [when] */ function f(when) {} f(‸);": "when?: Date",
    "class A { constructor(n) { n++; } } class B extends A {} new B(‸);": "n: number",
}

JSDOC = {
    "function ‸f(a = 1) { return a; }": "@param {number} [a]\n * @returns {number}",
    "export const ‸f = (a) => { a.b.toFixed(); };": "@param {{ b: number; [key: string]: any }} a",
    "function ‸f(a, ...rest) {} f(JSON.parse(''), 'a');": "@param {any} a\n * @param {...string} rest",
    "function ‸f(a) {} f({});": "@param {{ [key: string]: any }} a",
    "function ‸f(a) { if (a.c); } f({ b: 1 });": "@param {{ c?: boolean; b: number }} a",
    "export function ‸f(a) {} f({ b: 1 });": "@param {{ b?: number; [key: string]: any }} a",
    "function ‸f(a) {} f({ b: JSON.parse('') || 1, c: 1 });": "@param {{ b: any; c: number }} a",
    "function ‸f(a) {} f(); f(JSON.parse(''));": "@param {any} [a]",
    "function ‸f(a) {} class A {} f(new A());": "@param {A} a",
    "function ‸f(a) {} f(require('http').createServer());": '@param {import("node:http").Server} a',
}


@pytest.mark.parametrize("text", PARAMETERS)
def test_the_active_parameter(marked, text):
    project = marked(text)
    found = project.workspace.signature_help(*project.cursor)
    signature = found and found.signatures[found.active_signature]
    assert (found and signature.label[slice(*signature.parameters[found.active_parameter])]) == PARAMETERS[
        text
    ]


def test_inlay_hints_leave_out_what_says_nothing(marked):
    text = "function f(a, b = 'b', c) { return [1].map(n => n * a); }"
    project = marked(text)
    for hint in reversed(project.workspace.inlay_hints(project.path, 0, len(text))):
        text = text[: hint.offset] + hint.label + text[hint.offset :]
    assert (
        text == "function f(a: number, b: string = 'b', c): number[] { return [1].map(n: number => n * a); }"
    )


def test_a_long_hint_keeps_only_the_keys(marked):
    project = marked("function f(rows) {} f([{ name: 'a', size: { width: 1, height: 2 } }]);")
    assert [each.label for each in project.workspace.inlay_hints(project.path, 0, 99)] == [
        ": { name, size }[]"
    ]


def test_the_outline(marked):
    project = marked(
        "const fs = require('fs'), sep = require('path').sep;\n"
        "const limit = 1, api = { get() { const local = { a: 1 }; function helper() {} } };\n"
        "class Box { size = 1; grow() {} }\n"
        "(function () { function Old() {} Old.prototype.run = function () {}; })();"
    )

    def outline(symbols):
        return {f"{each.kind} {each.name}": outline(each.children) for each in symbols}

    assert outline(project.workspace.document_symbols(project.path)) == {
        "constant limit": {},
        "constant api": {"method get": {"function helper": {}}},
        "class Box": {"property size": {}, "method grow": {}},
        "function Old": {},
        "method Old.prototype.run": {},
    }


@pytest.mark.parametrize("text", JSDOC)
def test_the_inferred_type_as_jsdoc(marked, text):
    project = marked(text)
    [action] = project.workspace.refactorings(*project.cursor)
    assert project.after(action.edits)["a.js"] == f"/**\n * {JSDOC[text]}\n */\n{project.texts['a.js']}"


def test_jsdoc_joins_a_comment_that_has_no_types(marked):
    project = marked("class A {\n  /** Doubles. */\n  ‸m(n) { return n * 2; }\n}")
    [action] = project.workspace.refactorings(*project.cursor)
    written = project.after(action.edits)["a.js"]
    assert "  /**\n   * Doubles.\n   * @param {number} n\n   * @returns {number}\n   */\n  m(n)" in written
    project.workspace.set_text(project.path, written)
    assert project.workspace.refactorings(project.path, written.index("m(n)")) == []
