import re

import pytest

from analysis.declarations.binding.file_types import FileTypes
from analysis.declarations.binding.names import resolve
from analysis.declarations.model import Reference, Signature
from analysis.declarations.parsing import jsdoc
from analysis.declarations.printing import show, show_signature
from analysis.syntax.tree import Annotation, Comment, Function, Program


@pytest.fixture
def read(bundled):
    return lambda text: jsdoc.read(Comment(0, len(text), text), bundled.globals, "a.js")


@pytest.fixture
def file_types(bundled):
    """Takes each line that starts with a letter for a Flow statement."""

    def make(text, modules=None):
        program = Program(text, Function(0, len(text), "module", [], []))
        program.comments = [Comment(*m.span(), m.group()) for m in re.finditer(r"(?s)/\*.*?\*/", text)]
        program.type_declarations = [
            Annotation(*m.span(), m.group()) for m in re.finditer(r"(?m)^\w.*", text)
        ]
        return FileTypes("a.js", program, bundled.globals, (modules or {}).get)

    return make


def signature(doc):
    return show_signature(Signature(doc.type_parameters, list(doc.parameters.values()), doc.result))


def test_parameters_in_every_spelling(read):
    doc = read(
        """/**
        * Write to me@example.org, not `@param {1} no`.
        * @param {string} a - The first.
        * @param b {number}
        * @arg {number} [c=[1]]
        * @param {boolean=} d
        * @param e
        * @param {...string} f
        * @return {{
        *   ok: boolean
        * }}
        */"""
    )
    expected = "(a: string, b: number, c?: number, d?: boolean, e: any, ...f: string[]): { ok: boolean }"
    assert signature(doc) == expected
    assert doc.parameters["a"].doc == "The first."


def test_sub_parameters_fold_into_a_shape(read):
    text = """/**
        * @param {Object} [options]
        * @param {number} options.size
        * @param {string} [options.font.name]
        * @param {Object[]} rows
        * @param {number} rows[].id
        * @param {Named} named
        * @param {number} named.ignored
        * @returns {void} */"""
    doc = read(text)
    assert signature(doc) == (
        "(options?: { size: number; font: { name?: string } }, rows: { id: number }[], named: Named): void"
    )
    place = doc.parameters["options"].type.members["size"].place
    assert text[place.start : place.end] == "size"


def test_tags_on_one_line(read):
    doc = read("/** @template {object} T, [U=1] @this {A} @throws {B} @param {T} a @returns {a is U} */")
    assert signature(doc) == "<T extends object, U>(a: T): boolean"
    assert [show(type) for type in (doc.type_parameters[1].default, doc.this, *doc.throws)] == ["1", "A", "B"]


@pytest.mark.parametrize("text", ["/** @type {A} */", "/**@type{A}*/", "/** @type A */", "/** @const {A} */"])
def test_type(read, text):
    assert show(read(text).type) == "A"


def test_a_callback_says_nothing_of_the_code_below(read):
    doc = read("/** @callback Done\n @param {Error} error\n @returns {void} */")
    assert (doc.parameters, doc.result) == ({}, None)


def test_typedefs_and_callbacks(file_types):
    text = """/**
     * @template T
     * @typedef {Object} Box
     * @property {T} content
     * @prop {Box<T>} [next]
     * @callback shapes.Visit
     * @param {Box<1>} box
     * @returns {boolean}
     */"""
    types = file_types(text)
    box = types.own("Box")
    assert show(box.type.type) == "{ content: T; next?: Box<T> }"
    assert [parameter.name for parameter in box.type.type_parameters] == ["T"]
    assert text[box.place.start : box.place.end] == "Box"
    assert resolve(box.type.type.members["next"].type) is box is types.exported("Box")
    assert show(resolve(Reference(["shapes", "Visit"], [], types)).type.type) == "(box: Box<1>) => boolean"
    assert types.own("Array") is None
    assert types.lookup("Array") is not None


def test_imports(file_types):
    other = file_types("/** @typedef {1} One */")
    types = file_types(
        '/** @import { One as Uno } from "./b" */ /** @import * as b\n * from "./b" */'
        '/** @typedef {import("./b").One} Eins */',
        {"./b": other},
    )
    one = other.own("One")
    assert types.own("Uno") is one
    assert resolve(Reference(["b", "One"], [], types)) is one
    assert resolve(types.own("Eins").type.type) is one


def test_flow_statements(file_types):
    other = file_types("export opaque type Id: string = string;")
    text = (
        'import type { Id } from "./b"\n'
        'import { type Id as Key } from "./b";\n'
        "export type User<+T> = {| id: Id, tag: ?T |}\n"
        "interface Named extends Base { name(): string }"
    )
    types = file_types(text, {"./b": other})
    user = types.exported("User")
    assert show(user.type.type) == "{ id: Id; tag: T | null | undefined }"
    assert text[user.place.start : user.place.end] == "User"
    assert resolve(user.type.type.members["id"].type) is other.own("Id") is types.own("Key")
    assert list(types.own("Named").type.shape.members) == ["name"]
    assert types.exported_names() == ["User", "Named"]
