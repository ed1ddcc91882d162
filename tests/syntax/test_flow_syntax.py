import pytest

from analysis.syntax import tree
from analysis.syntax.parser import parse
from tests.syntax.syntax_support import check_offsets, first, nodes, valid

PRAGMA = "/** @flow strict */\n"


def test_annotations_of_a_function():
    function = first(
        PRAGMA + "function f<T: B>(a: ?T, b, {c}?: {| c: 1 |} = {}, ...d: T[]): T {}", tree.Function
    )
    written = {number: annotation.text for number, annotation in function.annotations.items()}
    assert written == {0: "?T", 2: "{| c: 1 |}", 3: "T[]"}
    assert function.result_annotation.text == "T"
    assert function.type_parameters == ["T"]


def test_annotations_of_variables_fields_and_casts():
    program = valid(PRAGMA + "const a: T => U = (b: any); class A { +c: V = 1 }")
    assert program.is_flow
    assert nodes(program, tree.Declarator)[0].annotation.text == "T => U"
    assert nodes(program, tree.Cast)[0].annotation.text == "any"
    assert nodes(program, tree.Property)[0].annotation.text == "V"


def test_type_statements_are_kept_as_written():
    statements = ["import type {A} from 'a';", "export type B = {...A, +b: 1};", "interface C {}"]
    program = valid(PRAGMA + "\n".join(statements))
    assert [declaration.text for declaration in program.type_declarations] == statements
    assert program.module.body == []
    assert not program.is_es_module


@pytest.mark.parametrize(
    "code",
    [
        "opaque type A: string = string;",
        "import {type A, b, typeof C} from 'a';",
        "class A<+T, -U> extends B<T> implements C { d: (?string, E<T>) => void; m<V>(this: A): this {} }",
        "function f(a: {...A}, b: {c: 1, ...}): boolean %checks { return a }",
        "declare export function f(a: string): void;",
        "declare module.exports: () => void;",
        "enum E {A, B}",
        "f<T>(1) as U;",
        "for (const a: T of b);",
    ],
)
def test_forms_are_got_past(code):
    program = valid(PRAGMA + code + "\nafter();")
    check_offsets(program)
    assert program.free_names[-1].name == "after"


def test_half_typed_code():
    program = parse(PRAGMA + "function f(a: A) {\n  g(a.\n}\nconst b: B = 1;")
    assert len(program.faults) == 1
    assert nodes(program, tree.Member)[0].name == ""
    assert nodes(program, tree.Declarator)[0].annotation.text == "B"


@pytest.mark.parametrize(
    "text",
    ["function f(a: string): void {}\n" * 200, "f();\n// @flow\nconst a: number = 1"],
    ids=["no pragma", "late pragma"],
)
def test_types_without_the_comment_are_read_and_noted(text):
    program = parse(text)
    assert "no `@flow` comment" in program.unmarked_types.message
    assert program.module.body
    assert (program.faults, program.asks_for_flow) == ([], False)


def test_unreadable_types_get_one_sentence():
    program = parse(PRAGMA + "component A(b: B) { return b }")
    assert "can't read" in program.refusal.message
    assert program.faults == []
