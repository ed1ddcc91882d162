import pytest

from analysis.syntax import tree
from analysis.syntax.walk import path_to
from tests.syntax.syntax_support import check_offsets, first, nodes, outline, spelling, valid

EXPRESSIONS = {
    "(a + b) * c": "Binary*(Binary+(a b) c)",
    "a?.b.c(d)": "OptionalChain(Call(.c(?.b(a)) d))",
    "(a?.b).c": ".c(OptionalChain(?.b(a)))",
    "[a, , ...b]": "ArrayLiteral(a Spread(b))",
    "[a, b = 1] = c": "Assignment=(ArrayPattern(a Defaulted(b 1)) c)",
    "({a = 1, ...b} = c)": "Assignment=(ObjectPattern(Property('a' Defaulted(a 1)) Property(b)) c)",
    "a ??= b++": "Assignment??=(a Unary++(b))",
    "`a`": "'a'",
    "`a${b}`": "TemplateString(b)",
    "t`a${b}`": "Call(t strings b)",
    "a => b": "Function(a Return(b))",
    "a, b ? c : d": "Sequence(a Conditional(b c d))",
    "import('a')": "DynamicImport('a')",
    "import.meta.url": ".url(Opaque)",
    "x = await (0, a.b)(c.d(1))": "Assignment=(x Await(Call(Sequence(0 .b(a)) Call(.d(c) 1))))",
    "await [a, b].c()": "Await(Call(.c(ArrayLiteral(a b))))",
    "await (a).b": "Await(.b(a))",
    "new A.B": "Call(.B(A))",
    "<A.B c d='e' {...f}>g &amp; h{i}{}</A.B>": (
        "JsxElement(.B(A) Property('c' true) Property('d' 'e') Property(f) 'g &amp; h' i .B(A))"
    ),
    "<div> </div>": "JsxElement",
}


@pytest.mark.parametrize(("text", "shape"), EXPRESSIONS.items())
def test_expression(text, shape):
    program = valid(text)
    check_offsets(program)
    assert outline(program.module.body[0].expression) == shape


STATEMENTS = {
    "for (let i = 0; i; i--) a": "Loop(Declaration(Declarator(i 0)) i Unary--(i) ExpressionStatement(a))",
    "for (;; a);": "Loop(a Block)",
    "do {} while (a)": "Loop(Block a)",
    "for (a.b in c);": "ForEach(.b(a) c Block)",
    "try {} catch ({a}) {} finally {}": "Try(Block ObjectPattern(Property('a' a)) Block Block)",
    "switch (a) { case b: break; default: }": "Switch(a Case(b Jump) Case)",
    "if (a) return; else throw b": "If(a Return Throw(b))",
    "export default () => {}": "Export(ExpressionStatement(Function))",
    "import a, {b as c} from 'd'": "Import(Specifier('default' a) Specifier('b' c) 'd')",
    "export * as a from 'b'": "ExportList(Specifier(* 'a') 'b')",
}


@pytest.mark.parametrize(("text", "shape"), STATEMENTS.items())
def test_statement(text, shape):
    program = valid(text)
    check_offsets(program)
    assert outline(program.module.body[0]) == shape


def test_holes_keep_their_places():
    assert [item is None for item in first("[, a, , b,]", tree.ArrayLiteral).items] == [
        True,
        False,
        True,
        False,
    ]


def test_heads_of_for_each():
    loops = nodes(valid("for await (using a of b); for (var c in d); for (e of f);"), tree.ForEach)
    assert [(loop.kind, loop.declares) for loop in loops] == [("await", "const"), ("in", "var"), ("of", "")]


def test_class_members():
    text = "class A { constructor() {} static get a() {} #b = 1; static {} async *'c'() {} get() {} d }"
    members = first(text, tree.Class).members
    assert [(m.kind, m.is_static, m.value and m.value.kind) for m in members] == [
        ("constructor", False, "constructor"),
        ("get", True, "method"),
        ("value", False, "initializer"),
        ("block", True, "initializer"),
        ("method", False, "method"),
        ("method", False, "method"),
        ("value", False, None),
    ]
    assert members[4].value.is_async
    assert members[4].value.is_generator
    assert text[members[4].key.start : members[4].key.end] == "c"


def test_escapes_are_decoded():
    assert first(r"'\n\x41\u{1F600}\uD83D\uDE00\101\q'", tree.Literal).value == "\nA😀😀Aq"


def test_offsets_count_characters():
    program = valid("\ufeff'😀';\xa0// é\rlet größe\u2028größe.größe")
    member = nodes(program, tree.Member)[0]
    assert spelling(program, member) == "größe.größe"
    assert member.target.binding.name == "größe"


@pytest.mark.parametrize(
    "code",
    [
        "function f() {}",
        "// plain\nfunction f() {}",
        "export function f() {}",
        "export default function () {}",
        "export const f = () => {}",
        "var f = function () {}",
        "a.b = c = function () {}",
    ],
)
def test_doc_reaches_its_function(code):
    assert first(f"/** doc */ {code}", tree.Function).doc.text == "/** doc */"


def test_doc_of_members_and_classes():
    program = valid(
        "/** A */ export class A { constructor() {} /** f */ f = () => {} }\n({ /** g */ g() {} })"
    )
    assert nodes(program, tree.Class)[0].doc.text == "/** A */"
    docs = [(f.kind, f.doc.text) for f in nodes(program, tree.Function) if f.doc]
    assert docs == [("arrow", "/** f */"), ("method", "/** g */")]


def test_doc_does_not_reach_an_argument():
    assert first("/** doc */ run(function () {})", tree.Function).doc is None


def test_type_comment_before_parentheses_is_a_cast():
    assert outline(first("a = /** @type {T} */ (b)", tree.Assignment).value) == "Cast(b)"


@pytest.mark.parametrize(
    ("marked", "innermost"),
    [
        ("f(a|)", "a"),
        ("f(|a)", "a"),
        ("a|.b", "a"),
        ("a.|b", ".b(a)"),
        ("x = {a|}", "a"),
        ("<A b| />", "'b'"),
    ],
)
def test_path_to(marked, innermost):
    program = valid(marked.replace("|", ""))
    path = path_to(program, marked.index("|"))
    assert path[0] is program.module
    assert outline(path[-1]) == innermost
