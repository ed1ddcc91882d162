"""In each line of code, «» marks the one fault. Beside it stands valid code that looks like it."""

import pytest

from analysis.syntax import tree
from analysis.syntax.parser import parse
from tests.syntax.syntax_support import check_offsets, nodes, outline, valid


def unmarked(marked):
    return marked.replace("«", "").replace("»", "")


def marks(text, faults):
    return [f"{text[: f.start]}«{text[f.start : f.end]}»{text[f.end :]}" for f in faults]


ALWAYS = [
    # Operators
    ("a ?? b «||» c", "a ?? (b || c); a ?? b ? c || d : e"),
    ("a «&&» b ?? c", "(a && b) ?? c"),
    ("«-a» ** 2", "(-a) ** 2; a ** -b; ++a ** 2"),
    ("a && b «=» c", "a && (b = c); a && b ? c = 1 : d = 2"),
    ("a || () «=>» {}", "a || (() => {})"),
    ("() => {}«()»", "x = () => {}\n(a)"),
    ("«3»in a", "3 in a"),
    # Functions
    ("(a, «a») => a", "function f(a, a) {}"),
    ("function f(a, [«a»]) {}", "function a(a) { var a }"),
    ("({ m(a, «a») {} })", "({ m: function (a, a) {} })"),
    ("function f(«...a», b) {}", "function f(b, ...a) {}"),
    ("[«...a»,] = b", "b = [...a,]"),
    ("const { «...a», b } = c", "c = { ...a, b }"),
    ("function f(a = 1) { «'use strict'» }", "function f(a = 1) { ('use strict') }"),
    ("a\n«=>» 1", "(\na\n) =>\n1"),
    ("«function» () {}", "export default function () {}"),
    ("«function» () {}()", "function f() {}\n(g)()"),
    ("«class» {}", "(class {})"),
    ("function f() { «for await» (a of b); }", "async function f() { for await (a of b); }"),
    ("async function f() { «for await» (a in b); }", "for await (a of b);"),
    ("async function f(a = «await» b) {}", "async function f(a = async () => await b) {}"),
    ("async function f() { var «await» }", "async function f() { await /a/.test(b) }"),
    ("function* g(a = «yield») {}", "function* g() { ({ [yield]() {} }) }"),
    ("function* g() { var «yield» }", "function* g() { function f(yield) {} }"),
    # Classes and objects
    ("class A { constructor() { «super»() } }", "class A extends B { constructor() { () => super() } }"),
    ("class A extends B { m() { «super»() } }", "class A extends B { m() { super.m() } a = super.a }"),
    (
        "class A extends B { constructor() { class C { constructor() { «super»() } } } }",
        "class A extends B { constructor() { class C { [super()]() {} } super() } }",
    ),
    ("({ m: function () { «super».m } })", "({ m() { super.m } })"),
    ("({ m() { «super» } })", "({ m() { new super.M() } })"),
    ("class A { async «constructor»() {} }", "class A { static async constructor() {} }"),
    ("class A { «constructor» = 1 }", "class A { ['constructor'] = 1 }"),
    ("class A { static «prototype»() {} }", "class A { prototype() {} }"),
    ("class A { #a; «#a» }", "class A { '#a'; #a; get\n#b() {} set\n#b(v) {} }"),
    ("class A { get #a() {} static set «#a»(v) {} }", "class A { a; a }"),
    ("class A { #a; m() { «delete this.#a» } }", "class A { #a; m() { delete this.#a.b } }"),
    ("class A { a = () => «arguments» }", "class A { a = function () { arguments } }"),
    ("class A extends «b || c» {}", "class A extends (b || c) {}"),
    ("({ get «a»(x) {} })", "({ get(x) {} })"),
    ("({ set «a»() {} })", "({ set() {}, set a({ b } = c) {} })"),
    ("({ __proto__: a, «__proto__»: b })", "({ __proto__: a, ['__proto__']: b, __proto__ })"),
    ("({ a,«,» b })", "[a,, b]"),
    # Statements
    ("if (a) «const» b = 1", "if (a) var b = 1"),
    ("while (a) «function» f() {}", "let f; if (a) function f() {}"),
    ("if (a) b: «function» f() {}", "b: function f() {}"),
    ("«throw»\na", "throw (\na)"),
    ("for (var a «=» 1 of b);", "for (var a of b = c);"),
    ("a: { «a»: ; }", "a: ; a: ;"),
    ("a: { for (;;) «continue a» }", "a: b: for (;;) continue a"),
    ("try {} catch (e) { const «e» = 1 }", "try {} catch (e) { { const e = 1 } }"),
    ("try {} catch ([e, «e»]) {}", "try {} catch (e) { var e }"),
    ("{ function f() {} var «f» }", "{ function f() {} } var f"),
    ("export default «const» a = 1", "export default class A {}"),
    ("export { «console» }", "// @flow\ntype T = 1; export { T }"),
    # Tokens
    ("const { «default» } = a", "const { default: b } = a"),
    ("var «enum»", "a.enum = { enum: 1 }"),
    ("import { «class» } from 'a'", "export { class } from 'a'"),
    ("let «let»", "var let"),
    (r"var «a\u002a»", r"var a\u0030, ゛"),
    ("var «a→b»", "<a é-b='1' />"),
    (r"`«\033»`", r"tag`\033`; `\0`; `\\1`"),
    (r"`${a}«\1»`", r"`${'\1'}`"),
    (r"'«\u»{110000}'", r"'\u{10FFFF}'; <a b='\u' />"),
    ("a = 'b«\n»'", "a = 'b\\\n' + 'c\\\r\n' + `\n`"),
    ("a = «/*».js/", "a = /.*.js/"),
    ("«/(a/»", r"/\(a/"),
]
IN_STRICT_CODE = [
    "«0755»",
    "({ «08»: 1 })",
    r"'«\033»'",
    "var «package»",
    "«interface».a",
    "«static»: ;",
    "«eval» = 1",
    "(function («arguments») {})",
    "«delete a»",
    "«with» (a) {}",
    "(function (a, «a») {})",
    "{ function f() {} function «f»() {} }",
    "if (a) «function» f() {}",
    "for (var a «=» 1 in b);",
    "a = «yield»",
]
IN_MODULES = [
    "if (a) «return»",
    "«new.target»",
    "var «await»",
    "function f() { «await» (a) }",
    "function f() {} function «f»() {}",
    "a;\n«<!-- b»",
]


@pytest.mark.parametrize(("marked", "lookalike"), ALWAYS, ids=[ascii(each[0]) for each in ALWAYS])
def test_an_error_in_any_code(marked, lookalike):
    program = parse(unmarked(marked))
    assert marks(program.text, program.faults) == [marked]
    assert not program.is_partial
    valid(lookalike)


@pytest.mark.parametrize("marked", IN_STRICT_CODE, ids=ascii)
@pytest.mark.parametrize(
    "around", ["'use strict'; %s", "export {}; %s", "() => { 'use strict'; %s }", "class A { m() { %s } }"]
)
def test_an_error_in_strict_code(marked, around):
    program = parse(unmarked(around % marked))
    assert marks(program.text, program.faults) == [around % marked]


@pytest.mark.parametrize("marked", IN_STRICT_CODE + IN_MODULES, ids=ascii)
def test_sloppy_code_is_at_fault_only_if_it_is_loaded_as_a_module(marked):
    marked = "class A {} function s() { 'use strict' } `use strict`; " + marked
    program = valid(unmarked(marked))
    assert marks(program.text, program.module_faults) == [marked]


@pytest.mark.parametrize("marked", ["function «eval»() { 'use strict' }", r"'«\1»'; 'use strict'"])
def test_a_directive_reaches_back(marked):
    program = parse(unmarked(marked))
    assert marks(program.text, program.faults) == [marked]


@pytest.mark.parametrize(
    "marked",
    ["«import» 'a'; export {}", "«import.meta».url", "«await» a; export {}", "«for await» (a of b);"],
    ids=ascii,
)
def test_commonjs_is_at_fault_once_for_the_syntax_of_modules(marked):
    program = valid(unmarked(marked))
    assert marks(program.text, program.commonjs_faults) == [marked]


def test_commonjs_may_import_dynamically_and_call_a_function_named_await():
    assert valid("import('a'); await (b); async () => await c").commonjs_faults == []


@pytest.mark.parametrize(
    "text",
    [
        "[yield, yield] = a",
        "({ a: yield } = b)",
        "(yield) => 1",
        "01.a",
        "class A { get\n*a() {} }",
        "class A { static #d; @A.#d m() {} }",
        "// @flow\nconst f = (a): {\n  b: 1 } => a",
    ],
    ids=ascii,
)
def test_rare_valid_code(text):
    check_offsets(valid(text))


@pytest.mark.parametrize("gap", ["\n", " // b\n", " /* b */\n", " /* b\n*/ "], ids=ascii)
def test_a_line_end_makes_using_a_variable_and_leaves_let_a_keyword(gap):
    assert [name.name for name in valid(f"using{gap}a = 1").free_names] == ["using", "a"]
    (declaration,) = nodes(valid(f"'use strict'; let{gap}a = 1, {{ b }} = a"), tree.Declaration)
    assert (declaration.kind, len(declaration.declarators)) == ("let", 2)


def test_using_and_let_keep_their_meaning_elsewhere():
    assert valid("using /* a */ b = 1; b").free_names == []
    assert [name.name for name in valid("a = let\nb.let\nc").free_names] == ["a", "let", "b", "c"]


def test_an_escape_in_a_name_is_its_character():
    assert valid(r"const caf\u00e9 = 1; café; caf\u{e9}; \u0061: for (;;) break a").free_names == []
    statement = valid(r"({ \u0061: 1 }).\u0061").module.body[0]
    assert [literal.value for literal in nodes(statement, tree.Literal)] == ["a", "1", "a"]


def test_an_early_error_leaves_the_tree_whole():
    faulty, sound = parse("(a, a) => a ?? b || c"), valid("(a, d) => a ?? (b || c)")
    assert outline(faulty.module.body[0]) == outline(sound.module.body[0]).replace(" d ", " a ")
