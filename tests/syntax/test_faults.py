import pytest

from analysis.syntax import tree
from analysis.syntax.parser import parse
from analysis.syntax.walk import path_to
from tests.syntax.syntax_support import check_offsets, nodes, outline, spelling, valid

SURROUNDINGS = "function f(a) {\n  %s\n  const z = 1;\n  return z;\n}\nfunction g() {\n  return `a${b}`;\n}\n"


def only_fault(program):
    assert program.refusal is None
    check_offsets(program)
    (fault,) = program.faults
    return spelling(program, fault), fault.message


def assert_surroundings_survive(program):
    f, g = (statement.function for statement in program.module.body)
    assert [type(statement) for statement in f.body[-2:]] == [tree.Declaration, tree.Return]
    assert spelling(program, g) == "function g() {\n  return `a${b}`;\n}"


@pytest.mark.parametrize("knows_cursor", [False, True])
@pytest.mark.parametrize(
    "marked",
    [
        "a.|;",
        "a.|",
        "a?.|",
        "f(a.|",
        "f(a.|)",
        "if (a.|",
        "a.b.| = 1",
        "a.|()",
        "a.|.b",
        "x = { a: b.| }",
        "x = [g(a.|",
        "x = `${a.|",
        "x = <A b={a.|",
        "for (let i = 0; i < a.|",
    ],
)
def test_a_dot_gives_an_empty_member(marked, knows_cursor):
    text = SURROUNDINGS % marked
    cursor = text.index("|")
    program = parse(text.replace("|", ""), cursor if knows_cursor else -1)
    assert [member.end for member in nodes(program, tree.Member) if not member.name] == [cursor]
    assert any(isinstance(node, tree.Member) and not node.name for node in path_to(program, cursor))
    assert only_fault(program)[1] == "A property name is missing after the dot."
    assert_surroundings_survive(program)


def test_only_the_cursor_splits_a_valid_chain():
    assert outline(valid("user.\nfoo()").module.body[0]) == "ExpressionStatement(Call(.foo(user)))"
    program = parse("user.\nfoo()", 5)
    assert [outline(statement.expression) for statement in program.module.body] == [".(user)", "Call(foo)"]


def test_the_cursor_counts_after_an_earlier_mistake():
    text = "f(1;\n" + "g();\n" * 500 + "user.\nfoo()"
    program = parse(text, text.index(".") + 1)
    assert outline(program.module.body[-2].expression) == ".(user)"
    assert len(program.faults) == 2


@pytest.mark.parametrize("marked", ["// a.|", "'a.|'", "x = 1.|", "f(...|[])", "<p>a.|</p>", "a.|b", "a.| b"])
def test_the_cursor_changes_nothing_elsewhere(marked):
    assert parse(marked.replace("|", ""), marked.index("|")).faults == []


@pytest.mark.parametrize(
    ("line", "place", "words"),
    [
        ("f(g(1, ", "(", "never closed"),
        ("x = [1, 2", "[", "never closed"),
        ("x = { a: 1, ", "{", "never closed"),
        ("if (a) {", "{", "never closed"),
        ("run(() => {", "{", "never closed"),
        ('f("abc);', '"', "string is never closed"),
        ("x = `abc", "`", "string is never closed"),
        ("x = /ab", "/", "regular expression"),
        ("/* abc", "/*", "comment is never closed"),
        ("x = 1 +", "+", "value is missing"),
        ("let y =", "=", "value is missing"),
        ("x = a ? b", "b", "`:` and a value"),
        ("const", "const", "name is missing"),
        ("x = <Foo ", "<", "tag is never finished"),
        ("x = <div><b></div>;", "<", "`</b>` is missing"),
        ("f(a b);", "a", "comma is missing"),
        ("f(a));", ")", "nothing to close"),
        ("}", "}", "nothing to close"),
        ("if a) {}", "if", "`(` is missing"),
        ("x = {a = 1};", "=", "takes `:`"),
        ("var class = 1;", "class", "reserved"),
        ("f() = 1;", "=", "can be assigned to"),
    ],
)
def test_one_mistake_gives_one_fault(line, place, words):
    program = parse(SURROUNDINGS % line)
    written, message = only_fault(program)
    assert written == place
    assert words in message
    assert program.text.count("\n", 0, program.faults[0].start) == 1
    assert_surroundings_survive(program)


@pytest.mark.parametrize("line", ["import { } from", "import { a, ", "import { a } from './"])
def test_an_unfinished_import_is_an_import(line):
    program = parse(line + "\nconst k = 1;\n")
    only_fault(program)
    assert [type(statement) for statement in program.module.body] == [tree.Import, tree.Declaration]


def test_an_unclosed_block_leaves_later_methods_in_their_class():
    program = parse("class A {\n  m() {\n    if (a) {\n      b();\n  }\n  n() {}\n}\n")
    only_fault(program)
    assert [member.key.value for member in nodes(program, tree.Class)[0].members] == ["m", "n"]


def test_a_placeholder_is_not_a_free_name():
    assert [name.name for name in parse("x = ;").free_names] == ["x"]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("let a; let a", "a"),
        ("function f(a) { const a = 1 }", "a"),
        ("{ let a; { var a } }", "a"),
        ("class A {} function A() {}", "A"),
        ("const a;", "a"),
        ("let {a};", "{a}"),
        ("break", "break"),
        ("for (;;) { () => { continue } }", "continue"),
        ("for (;;) break out", "break out"),
        ("a?.b = 1", "a?.b"),
        ("a?.b.c`d`", "?."),
        ("new a?.B()", "a?.B"),
        ("(a + b)++", "a + b"),
        ("let a; export {a, a}", "a"),
        ("export default 1; export default 2", "export"),
        ("export let a; export let a", "a"),
        ("class A { constructor() {} constructor() {} }", "constructor"),
        ("class A { m() { this.#a } }", "#a"),
        ("function f() { await g() }", "await"),
        ("function f() { yield 1 }", "yield"),
        ("switch (a) { default: default: }", "default"),
        ("try {}", "try"),
        ("<a></b>", "</b>"),
        ("x = “a”", "“a”"),
    ],
)
def test_early_errors(text, place):
    assert only_fault(parse(text))[0] == place


@pytest.mark.parametrize(
    "text",
    [
        "return",
        "await a",
        "function f() { await(a) }",
        "var a; var a; function a() {}",
        "try {} catch (e) { var e }",
        "out: { break out }",
        "class A { get #a() {} set #a(v) {} m() { class B { n() { this.#a } } } }",
        "#!/usr/bin/env node\n",
        "",
        # The grammar rejects all of these.
        '<a b="c & d">e & f && g</a>',
        "<label for='a' class='b' default />",
        "<this.A />",
        "<a>\n" + '<b class="c" href="?d&=">e & f</b>\n' * 500 + "</a>",
        "export * from 'a' with { type: 'json' }",
        "import a from 'a' assert { type: 'json' }",
        "import defer * as a from 'a'",
        "import source a from 'a'",
        "import a, { class as b } from 'a'; export { b as if }",
        "class A { accessor a = 1 }",
        "class A { m\n() {} }",
        "@(a) class A {}",
        "using(a); using.b",
        "yield = 1",
        "let a\n[b, a] = c",
        "[(a)] = b",
        "'a\u2028b'",
        r"tag`\unicode`",
    ],
    ids=lambda text: ascii(text[:40]),
)
def test_valid_code_has_no_fault(text):
    check_offsets(valid(text))


def test_imports_and_exports_in_a_block_give_one_fault_and_keep_their_names():
    program = parse('function f() { import a from "a"; export const b = a; export { b }; return b; }')
    assert [fault.message for fault in program.faults] == [
        "`import` and `export` can only be used at the top level of a file."
    ]
    assert program.free_names == []
    assert nodes(program, (tree.Import, tree.Export, tree.ExportList)) == []


def test_a_guess_that_reuses_phrases_beyond_what_it_reads_keeps_its_offsets():
    check_offsets(parse("a')\n" + "d();\n" * 300 + "f("))


def test_an_optional_chain_in_parentheses_can_be_constructed_or_be_a_tag():
    assert parse("new (a?.B)(); new A()?.b; (a?.b)`c`; a`b`?.c;").faults == []


def test_an_attribute_without_its_name_keeps_the_element():
    program = parse(SURROUNDINGS % 'x = <ul ="lines" id={a}><li /></ul>;')
    assert only_fault(program) == ("=", "An attribute's name is missing before `=`.")
    assert [len(element.attributes) for element in nodes(program, tree.JsxElement)] == [2, 0]
