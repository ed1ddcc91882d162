import pytest

from analysis import Workspace, run_deep
from analysis.inference.arrows.annotations import parse_arrow
from analysis.inference.arrows.combinators import COMBINATORS, CONSTANTS, Misfit, nth, split
from analysis.inference.arrows.consistency import Clash
from analysis.inference.arrows.simplification import simplified

DELAY = CONSTANTS["delay"]


def compose(name, *operands):
    return COMBINATORS[name]([parse_arrow(each) if isinstance(each, str) else each for each in operands])


def slow(text):
    return compose("seq", DELAY, text)


@pytest.mark.parametrize(
    ("given", "needed", "fits"),
    [
        ("Number", "_", True),
        ("_", "Number", False),
        ("Number", "Number + String", True),
        ("Number + String", "Number", False),
        ("(A, B, C)", "(A, B)", True),
        ("(A, B)", "(A, B, C)", False),
        ("(A, B)", "()", False),
        ("{a: A, b: B}", "{a: A + C}", True),
        ("{a: A}", "{a: B}", False),
        ("{a: A}", "{a: A, b: B}", False),
        ("[A]", "[A + B]", True),
        ("[A]", "(A, A)", False),
        ("<loop: A, halt: B>", "<loop: _, halt: B>", True),
        ("<loop: A, halt: B>", "<loop: B, halt: B>", False),
    ],
)
def test_subtyping(given, needed, fits):
    assert isinstance(compose("seq", f"_ ~> {given}", f"{needed} ~> ()"), Misfit) != fits


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("'a ~> 'b \\ {'a <= 'c, 'c <= 'b}", "'a ~> 'a"),
        ("'a ~> () \\ {'a <= {x: A}, 'a <= {y: B}}", "{x: A, y: B} ~> ()"),
        ("'a ~> () \\ {'a <= A + B, 'a <= B + C}", "B ~> ()"),
        ("() ~> 'a \\ {A <= 'a, B <= 'a}", "() ~> A + B"),
        ("() ~> 'a \\ {{x: A, y: B} <= 'a, {x: C} <= 'a}", "() ~> {x: A + C}"),
        ("'a ~> 'a \\ {A <= 'a, 'a <= A}", "A ~> A"),
        ("A ~> B \\ {'unused <= C}", "A ~> B"),
        ("'a ~> 'a \\ {'a <= {next: 'a}}", "'a ~> 'a where 'a <= {next: 'a}"),
    ],
)
def test_simplification(written, shown):
    assert simplified(parse_arrow(written)).show() == shown


@pytest.mark.parametrize(
    "constraints",
    ["A <= 'a, 'a <= B", "'a <= A, 'a <= B", "'a <= {x: A}, 'a <= {x: B}", "'a <= ['b], 'a <= A"],
)
def test_bounds_that_no_value_meets(constraints):
    with pytest.raises(Clash):
        simplified(parse_arrow(f"'a ~> () \\ {{{constraints}}}"))


def test_each_use_of_an_arrow_has_its_own_variables():
    assert compose("seq", "_ ~> (A, B)", compose("all", DELAY, DELAY), nth(2)).gives.text == "B"


def test_a_long_chain_stays_small():
    swap = "{x: 'x, y: 'y} ~> {x: 'y, y: 'x}"
    assert compose("seq", *[swap] * 200).show() == "{x: 'a, y: 'b} ~> {x: 'a, y: 'b}"


def test_the_stage_that_does_not_fit_is_named():
    assert compose("seq", "_ ~> A", split(2), nth(1), "B ~> C", "C ~> D").position == 3


def test_any_takes_what_all_take_and_gives_what_one_gives():
    assert compose("any", slow("A + B ~> C"), slow("A ~> D")).show() == "A ~> C + D"
    assert compose("any", slow("A ~> C"), slow("B ~> C")).position == 1


def test_try_hands_errors_to_its_handler_and_keeps_those_of_the_branches():
    risky = "A ~> B \\ ({}, {First, Second})"
    handled = compose("try", risky, "B ~> C \\ ({}, {Third})", "'e ~> 'e")
    assert handled.show() == "A ~> C + First + Second throws Third"
    assert compose("try", risky, "B ~> C", "First ~> C").position == 2


@pytest.mark.parametrize(
    ("name", "operands", "is_async"),
    [
        ("seq", ["A ~> A", "A ~> A"], False),
        ("seq", ["A ~> A", DELAY], True),
        ("all", ["A ~> A", DELAY], True),
        ("try", [DELAY, DELAY, "_ ~> A"], False),
        ("try", ["A ~> A", DELAY, DELAY], True),
        ("noemit", ["A ~> A"], True),
        ("repeat", ["A ~> <loop: A, halt: B>"], True),
    ],
)
def test_what_any_allows(name, operands, is_async):
    assert isinstance(compose("any", compose(name, *operands), DELAY), Misfit) != is_async


def codes(workspace, path):
    return [each.code for each in run_deep(lambda: workspace.diagnostics(str(path)))]


def test_a_type_that_doubles_becomes_unknown(tmp_path):
    (tmp_path / "package.json").write_text("{}")
    stages = ", ".join(["Arrow.split(2)"] * 60)
    workspace = Workspace()
    workspace.set_text(
        str(tmp_path / "main.js"), f"/* global Arrow */ Arrow.seq({stages}, Arrow.event('a'));"
    )
    assert codes(workspace, tmp_path / "main.js") == []


def test_an_edit_to_an_annotation_reaches_the_importer(tmp_path):
    stage = "export const find = () => /* @arrow :: _ ~> %s */ 1;"
    main = (
        "/* global Arrow */ import { find } from './stage.js'; Arrow.seq(Arrow.lift(find), Arrow.event('a'));"
    )
    for name, text in (("package.json", "{}"), ("stage.js", stage % "Elem"), ("main.js", main)):
        (tmp_path / name).write_text(text)
    workspace = Workspace()
    assert codes(workspace, tmp_path / "main.js") == []
    workspace.set_text(str(tmp_path / "stage.js"), stage % "Number")
    assert codes(workspace, tmp_path / "main.js") == ["bad-composition"]
