"""What TypeScript can't be asked about: the budget, laziness, unknown names and a program's values."""

import pytest

from analysis.base.stack import run_deep
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.evaluation.foreign import Handle, KnownHandle, KnownObject
from analysis.declarations.evaluation.types import (
    MAYBE,
    NO,
    NULL,
    NUMBER,
    STRING,
    UNRESOLVED,
    YES,
    members_of,
)

DIGIT = "type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;"


@pytest.fixture
def evaluator(bundled):
    return Evaluator(bundled.globals)


@pytest.fixture
def evaluate(module, evaluator):
    def run(written, declarations=""):
        alias = module(f"{declarations}\nexport type Asked = {written};").exported("Asked").type
        return run_deep(lambda: evaluator.evaluate(alias.type))

    return run


@pytest.mark.parametrize(
    ("written", "declarations"),
    [
        ("Loop", "type Loop = Loop;"),
        ("A", "type A = B | 1; type B = A | 2;"),
        ("Grow<1>", "type Grow<T> = T extends never ? 0 : Grow<[T]>;"),
        ("Fork<1>", "type Fork<T> = [T] extends [never] ? 0 : Fork<[T, 1]> | Fork<[T, 2]>;"),
        ("Twice<[1]>", "type Twice<T extends any[]> = T extends [] ? 0 : Twice<[...T, ...T]>;"),
        ("Twice<'a'>", "type Twice<S extends string> = S extends '' ? 0 : Twice<`${S}${S}`>;"),
        ("`${Digit}${Digit}${Digit}${Digit}${Digit}${Digit}${Digit}`", DIGIT),
        (
            "[...One, ...One, ...One, ...One, ...One, ...One]",
            DIGIT + "type One = Each<Digit>; type Each<T> = T extends T ? [T] : 0;",
        ),
        (" & ".join(f"({{ a{at}: 1 }} | {{ b{at}: 1 }})" for at in range(24)), ""),
        ("Own['a']", "interface Own { a: Own['a'] }"),
        ("keyof Keys", "type Keys = { [K in keyof Keys]: 1 };"),
        ("typeof a", "declare const a: typeof b, b: typeof a;"),
        ("Default", "interface Default<T = Default> {}"),
        ("Awaited<Again>", "interface Again { then(done: (value: Again) => void): void }"),
        ("A['a']", "interface A extends B {} interface B extends A {}"),
    ],
    ids=lambda text: text[:24],
)
def test_an_endless_or_exploding_type_is_unresolved(evaluate, evaluator, written, declarations):
    assert evaluate(written, declarations) is UNRESOLVED
    assert evaluator.abandoned_requests() == 1
    assert evaluator.show(evaluate("Partial<{ a: 1 }>['a']")) == "1 | undefined"


def test_a_type_that_explodes_leaves_fewer_steps_to_later_ones(evaluate):
    large = "`${Digit}${Digit}${Digit}${Digit}`"
    assert len(members_of(evaluate(large, DIGIT))) == 10_000
    for _ in range(4):
        evaluate(f"`${{{large}}}${{{large}}}`", DIGIT)
    assert evaluate(f"`${{{large}}}${{1 | 2}}`", DIGIT) is UNRESOLVED
    assert len(members_of(evaluate("`${Digit}${Digit}`", DIGIT))) == 100


@pytest.mark.parametrize(
    ("written", "declarations", "shown"),
    [
        ("Json", "type Json = 1 | 2 | Json[];", "Json"),
        ("List<1> extends List<number> ? 1 : 0", "interface List<T> { item: T; all: List<T[]> }", "1"),
        (
            "A<1> extends B<infer U> ? U : 0",
            "interface A<T> { item: T; all: A<A<T>> } interface B<T> { item: T; all: A<A<any>> }",
            "1",
        ),
        ("Deep<1>['inner']['inner']['item']", "type Deep<T> = { item: T; inner: Deep<[T]> };", "[[1]]"),
    ],
)
def test_a_recursive_type_is_followed_as_far_as_it_is_used(evaluate, evaluator, written, declarations, shown):
    assert evaluator.show(evaluate(written, declarations)) == shown
    assert evaluator.abandoned_requests() == 0


def test_a_member_is_evaluated_only_when_it_is_read(evaluate, evaluator):
    type = evaluate("Readonly<Omit<{ good: 1; bad: Loop; other: 2 }, 'other'>>", "type Loop = Loop;")
    assert evaluator.property_names(type) == ["good", "bad"]
    assert evaluator.show(evaluator.read(type, "good")) == "1"
    assert evaluator.abandoned_requests() == 0
    assert run_deep(lambda: evaluator.read(type, "bad")) is UNRESOLVED


def test_a_call_whose_result_explodes_is_unresolved(evaluate, evaluator):
    function = evaluate("<T>(value: T) => Grow<T>", "type Grow<T> = T extends never ? 0 : Grow<[T]>;")
    choice = evaluator.choose(evaluator.signatures(function), [STRING])
    assert choice.fit == YES
    assert run_deep(choice.call.result) is UNRESOLVED


@pytest.mark.parametrize(
    "written",
    ["keyof Lost", "Lost['a']", "Partial<Lost>", "Lost extends 1 ? 2 : 3", "`a${Lost}`", "[...Lost]"],
)
def test_an_operator_on_an_unknown_name_is_unresolved(evaluate, written):
    assert evaluate(written) is UNRESOLVED


@pytest.mark.parametrize("written", ["Derived", "{ a: 1 } & Lost", "Partial<Derived>"])
def test_an_unknown_base_leaves_a_type_open(evaluate, evaluator, written):
    type = evaluate(written, "interface Derived extends Lost { a: 1 }")
    assert evaluator.property_names(type) == ["a"]
    assert evaluator.is_open(type)
    assert UNRESOLVED in members_of(evaluator.read(type, "other"))


def test_an_undecided_condition_gives_both_branches(evaluate, evaluator):
    assert evaluator.show(evaluate("{ a: Lost } extends { a: 1 } ? 'yes' : 'no'")) == '"yes" | "no"'


def test_a_handle_passes_through_a_call_unresolved(evaluate, evaluator):
    handle = Handle()  # resolving this one would raise
    function = evaluate("<T>(value: T) => { items: T[] }")
    result = evaluator.choose(evaluator.signatures(function), [handle]).call.result()
    assert evaluator.read(result, "items").arguments == [handle]


def test_an_operator_looks_inside_a_handle(evaluate, evaluator):
    name = KnownHandle(STRING, STRING)
    user = KnownObject({"name": name}, [], [])
    function = evaluate("<T, K extends keyof T>(from: T, key: K) => T[K]")
    arguments = [KnownHandle(user, user), evaluator.string("name")]
    assert evaluator.choose(evaluator.signatures(function), arguments).call.result() is name


@pytest.mark.parametrize(
    ("source", "target", "fit"),
    [
        ("'a'", "'a' | 'b'", YES),
        ("string", "'a' | 'b'", MAYBE),
        ("'c'", "'a' | 'b'", NO),
        ("string | null", "string", MAYBE),
        ("null", "string", NO),
        ("Element", "HTMLCanvasElement", MAYBE),
        ("Date", "HTMLCanvasElement", NO),
        ("readonly 1[]", "1[]", YES),
        ("unknown", "string", MAYBE),
    ],
)
def test_an_argument_that_may_be_right_is_not_refused(evaluate, evaluator, source, target, fit):
    assert evaluator.assignable(evaluate(source), evaluate(target)) == fit


def test_an_unknown_argument_leaves_the_overload_uncertain(evaluate, evaluator):
    signatures = evaluator.signatures(evaluate("{ (a: string): 1; (a: number): 2 }"))
    choice = evaluator.choose(signatures, [UNRESOLVED])
    assert not choice.is_certain
    assert [evaluator.show(call.result()) for call in [choice.call, *choice.rivals]] == ["1", "2"]
    assert evaluator.choose(signatures, [NUMBER]).is_certain


def test_of_many_overloads_those_that_want_more_arguments_are_not_evaluated(evaluate, evaluator):
    longer = "; ".join(f"(a: Loop, b: {number}): {number}" for number in range(9))
    signatures = evaluator.signatures(evaluate(f"{{ {longer}; (a: string): 99 }}", "type Loop = Loop;"))
    assert evaluator.show(run_deep(lambda: evaluator.choose(signatures, [STRING])).call.result()) == "99"
    assert evaluator.abandoned_requests() == 0


def test_the_argument_that_no_overload_takes_is_named(evaluate, evaluator):
    signatures = evaluator.signatures(evaluate("{ (a: string, b: 1): 1; (a: number, b: 2): 2 }"))
    choice = evaluator.choose(signatures, [STRING, NULL])
    assert (choice.fit, choice.rejected) == (NO, 1)


@pytest.mark.parametrize(
    "written",
    [
        "Partial<Date>",
        "Map<string, number[]> | null",
        "(string | number)[]",
        "readonly [name: string, size?: number]",
        "`id-${number}`",
        "{ [key: string]: boolean; readonly a?: true }",
        "<T extends object>(value: T, key: keyof T) => value is T",
        "(new () => Date) | undefined",
    ],
)
def test_a_type_is_shown_as_it_was_written(evaluate, evaluator, written):
    assert evaluator.show(evaluate(written)) == written


def test_a_long_type_is_cut(evaluate, evaluator):
    shown = evaluator.show(evaluate("`${Digit}${Digit}${Digit}`", DIGIT))
    assert shown.startswith('"000" | "001"')
    assert shown.endswith(" more")
    assert len(shown) < 500


def test_an_asynchronous_loop_awaits_each_item(evaluate, evaluator):
    assert evaluator.iterated(evaluate("AsyncGenerator<string, number>"), True) is STRING
    assert evaluator.iterated(evaluate("Promise<string>[]"), True) is STRING
    assert evaluator.iterated(evaluate("AsyncGenerator<string>")) is None


def test_a_function_that_is_assigned_is_typed_by_its_place(evaluate, evaluator):
    callback = evaluator.context().callback(evaluate("HTMLElement['onkeydown']"), 1)
    assert evaluator.show(evaluator.parameter_type(callback.signature, 0)) == "KeyboardEvent"
    assert evaluator.show(callback.this) == "GlobalEventHandlers"


def test_adding_to_a_list_resolves_no_handle(evaluator):
    items = evaluator.array(Handle())
    assert evaluator.choose(evaluator.signatures(evaluator.read(items, "push")), [Handle()], items).fit == YES
