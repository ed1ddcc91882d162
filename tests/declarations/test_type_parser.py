import pytest

from analysis.declarations.model import Place
from analysis.declarations.parsing.type_parser import parse_type
from analysis.declarations.printing import show, show_signature


@pytest.fixture
def parse(bundled):
    return lambda text, flow=False: parse_type(text, bundled.globals, Place("a.js", 100, 100), flow)


@pytest.mark.parametrize(
    "text",
    [
        'string | -1 | "a" | true | null',
        "(A | B)[][]",
        "(A | B) & C.D<E, F<G>>",
        "(() => void) | undefined",
        "<T extends object>(a: T, b?: 1, ...c: T[]) => a is T",
        "(a: any) => asserts a",
        "new (a: 1) => A",
        '{ (): 1; a?: 2; "b-c"(): 3; [Symbol.iterator](): 4; [key: string]: 5 }',
        "[1, 2, ...string[]]",
        "keyof any[]",
        '(typeof a.b)["c"]',
        'import("x").T<A>',
        'typeof import("x")',
        "T extends 1 ? 2 : 3",
        "{ [K in keyof T]: T[K] }",
    ],
)
def test_typescript_is_shown_as_written(parse, text):
    assert show(parse(text)) == text


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("keyof readonly unknown[]", "keyof any[]"),
        ("`a${b}` | `c`", 'string | "c"'),
        ("unique symbol", "symbol"),
        ("[a: 1, b?: 2]", "[1, 2 | undefined]"),
        ("[1, ...A, 2]", "[1, ...any[]]"),
        ("T extends (infer U)[] ? U : never", "T extends (infer U)[] ? U : never"),
        ("{ readonly [K in T]?: 1 }", "{ [K in T]?: 1 }"),
        ("(a: 1, b: 2) => b is 2", "(a: 1, b: 2) => boolean"),
        ("?string", "string | null"),
        ("string?", "string | null"),
        ("!Foo", "Foo"),
        ("number=", "number | undefined"),
        ("...number", "number[]"),
        ("Array.<?>", "any[]"),
        ("Object<string, *>", "{ [key: string]: any }"),
        ("Object.<number, Boolean>", "{ [index: number]: boolean }"),
        ("function(this:A, string, number=, ...*): B", "(arg0: string, arg1?: number, ...arg2: any[]) => B"),
        ("function(new:A)", "new () => A"),
        ("(String|Number)", "string | number"),
        ("Object | object | {}", "object"),
        ("function", "Function"),
        ("array", "Array"),
        ("{a, b: number=}", "{ a: any; b?: number }"),
        ("", "any"),
        ("a list of names", "any"),
        ("module:a/b~C", "any"),
        ("Array<", "any"),
    ],
)
def test_jsdoc(parse, text, shown):
    assert show(parse(text)) == shown


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("?string", "string | null | undefined"),
        ("{| +a: 1 | 2, -b?: mixed |}", "{ a: 1 | 2; b?: any }"),
        ("{||}", "{}"),
        ("{ ...A, b: 1, ... }", "A & { b: 1 }"),
        ("{ [string]: empty }", "{ [key: string]: never }"),
        ("string => void", "(arg0: string) => void"),
        ("(string, b?: 1, ...Array<2>) => void", "(arg0: string, b?: 1, ...arg2: 2[]) => void"),
        ("<T: A = B>(a: T) => T", "<T extends A>(a: T) => T"),
        ("$ReadOnly<{ a: $ReadOnlyArray<$Keys<B>> }>", "{ a: (keyof B)[] }"),
        ("Object", "any"),
    ],
)
def test_flow(parse, text, shown):
    assert show(parse(text, flow=True)) == shown


def test_a_member_knows_its_place_in_the_file(parse):
    place = parse("{ 'size': 1 }").members["size"].place
    assert (place.path, place.start, place.end) == ("a.js", 103, 107)


def test_long_types_are_cut_short(parse):
    shown = show(parse(" | ".join(f"Name{number}" for number in range(100))))
    assert len(shown) < 200
    assert shown.endswith("Name17 | ... 82 more")
    assert show(parse("A<" * 20 + "B" + ">" * 20)) == "A<A<A<A<A<A<...>>>>>>"


def test_substitutes_get_the_parentheses_that_they_need(parse):
    (signature,) = parse("<T, U>(items: T[], other: U[]) => T").calls
    assert show_signature(signature, {"T": "1 | 2"}.get) == "<U>(items: (1 | 2)[], other: U[]): 1 | 2"
    assert show(parse("T[]"), {"T": "{ a: 1 | 2 }"}.get) == "{ a: 1 | 2 }[]"


def test_a_lone_surrogate_in_a_literal_can_be_printed(parse):
    assert show(parse(r'"\ud800\u{41}"')) == '"\ufffdA"'
