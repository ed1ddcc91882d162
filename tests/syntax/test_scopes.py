import pytest

from analysis.syntax import tree
from tests.syntax.syntax_support import first, nodes, valid


def last_x(text):
    return [name for name in nodes(valid(text), tree.Name) if name.name == "x"][-1].binding


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("{ var x } x", "var"),
        ("{ let x } x", None),
        ("for (const x of a); x", None),
        ("switch (a) { case 1: let x } x", None),
        ("{ function x() {} } x", "function"),
        ("'use strict'; { function x() {} } x", None),
        ("{ async function x() {} } x", None),
        ("let x; { function x() {} } x", "let"),
        ("function f(x) { var x; x }", "parameter"),
        ("(function x() { x })", "function"),
        ("(function x() { let x; x })", "let"),
        ("(function x() {}); x", None),
        ("(class x { m() { x } })", "class"),
        ("(class x {}); x", None),
        ("try {} catch ({x}) { x }", "catch"),
        ("import {a as x} from 'a'; export {x}", "import"),
        ("let x; export {x} from 'a'", None),
    ],
)
def test_what_a_name_means(text, kind):
    binding = last_x(text)
    assert (binding and binding.kind) == kind


def test_a_default_cannot_see_the_body():
    assert [name.name for name in valid("function f(a = x) { var x }").free_names] == ["x"]


def test_owners_of_expression_names():
    program = valid("(function f() {}); (class C {})")
    assert [binding.name for binding in nodes(program, tree.Function)[1].bindings] == ["f"]
    assert [binding.name for binding in program.module.bindings] == ["C"]


@pytest.mark.parametrize(
    ("text", "reassigned"),
    [
        ("var x = 1; var x", False),
        ("for (const x of a) x", False),
        ("let x = 1; x.a = 2", False),
        ("var x = 1; var x = 2", True),
        ("let x; x = 1", True),
        ("let x = 1; x++", True),
        ("let x = 1; [{a: x}] = b", True),
        ("let x; for (x of a);", True),
        ("function f(x) { var x = 1 }", True),
        ("function f(x) { function x() {} }", True),
        ("if (a) { function x() {} } else { function x() {} }", True),
    ],
)
def test_reassigned(text, reassigned):
    assert last_x(text).reassigned == reassigned


def test_closures():
    a, b, c = valid("let a, b, c; () => { a; b = 1 }; c = 1").module.bindings
    assert [(v.captured, v.assigned_by_closure) for v in (a, b, c)] == [
        (True, False),
        (True, True),
        (False, False),
    ]
    assert len(a.references) == 2


def test_regions_list_what_they_assign():
    text = "let a, b, c; for (let i = (a = 0); ; i++) { try { b = 1; let d } finally {} () => c = 1 }"
    loop, attempt = nodes(valid(text), tree.Region)
    assert [binding.name for binding in loop.assigned] == ["i", "b", "d"]
    assert [binding.name for binding in attempt.assigned] == ["b", "d"]


def test_this_and_arguments_pass_through_arrows_only():
    functions = nodes(valid("function f() { function g() { () => this[arguments] } }"), tree.Function)
    assert [f.uses_this for f in functions] == [False, False, True, True]
    assert [f.uses_arguments for f in functions] == [False, False, True, True]


@pytest.mark.parametrize(
    ("text", "is_strict"),
    [
        ("function f() {}", False),
        ("function f() { 'use strict' }", True),
        ("function f() { a; 'use strict' }", False),
        ("export function f() {}", True),
        ("class A { m() {} }", True),
    ],
)
def test_strictness(text, is_strict):
    assert first(text, tree.Function).is_strict == is_strict


def test_free_names():
    program = valid("with (a) { b } <C></C>; <d/>")
    assert [name.name for name in program.free_names] == ["a", "C"]
