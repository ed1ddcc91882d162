import random

import pytest

from analysis.inference.arrows.annotations import Unreadable, annotations_in, parse_arrow, parse_value
from analysis.inference.arrows.consistency import Clash
from analysis.inference.arrows.simplification import simplified
from analysis.inference.arrows.terms import TOP, TooLarge

WELL_FORMED = [
    "Number ~> String",
    "() ~> [Bool + Number]",
    "{a: 'x, b: (Elem, 'y)} ~> <loop: 'x, halt: 'y>",
    "'a ~> 'b \\ ({'a <= 'b, 'a <= Elem}, {Oops, {code: Number}})",
]


@pytest.mark.parametrize("text", WELL_FORMED[:3])
def test_a_type_is_shown_as_it_is_written(text):
    assert parse_arrow(text).show() == text


@pytest.mark.parametrize("spelling", [TOP.text, "T", "_"])
def test_the_top_type_has_three_spellings(spelling):
    assert parse_arrow(f"{spelling} ~> Number").takes is TOP


def test_constraints_and_errors():
    shown = "'a ~> 'b throws Oops | {code: Number} where 'a <= 'b, 'a <= Elem"
    assert parse_arrow(WELL_FORMED[3]).show() == shown
    assert parse_arrow("'a ~> 'a \\ (∅, {Oops})").show() == "'a ~> 'a throws Oops"
    assert parse_value("'a \\ {'a ≤ Number}").show() == "'a ~> 'a where 'a <= Number"


def test_the_order_of_fields_and_of_names_does_not_matter():
    assert parse_value("{b: String + Bool, a: _}").show() == parse_value("{a: _, b: Bool + String}").show()


def test_tags_are_found_in_comments_alone():
    code = """(id) => {
      const decoy = "/* @arrow :: A ~> B */";
      /** @conf :: Number
       *  @resp :: {a: Number,
       *            b: String}
       *  Loads one row. */
    }"""
    found = annotations_in(code)
    assert sorted(found) == ["conf", "resp"]
    assert parse_value(found["resp"]).gives.text == "{a: Number, b: String}"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "expected a type at its end"),
        ("Number", "expected '~>' at its end"),
        ("{a Number} ~> _", "expected ':' before 'Number'"),
        ("(A B) ~> _", "expected ',' or ')' before 'B'"),
        ("A ~> B C", "expected the end of the line before 'C'"),
        ("A ~> <again: B>", "a type in angle brackets has the fields 'loop' and 'halt'"),
        ("[" * 5000, "it is nested too deeply"),
    ],
    ids=lambda text: text[:16],
)
def test_an_unreadable_annotation_says_why(text, reason):
    with pytest.raises(Unreadable) as raised:
        parse_arrow(text)
    assert str(raised.value) == reason


def test_any_text_is_read_or_refused():
    chance = random.Random(4)
    pieces = [*"()[]{}<>,:+\\'@*∅ \n\0", "~>", "<=", "'x", "'a", "Number", "T", "loop", "halt"]
    read = 0
    for _ in range(4000):
        text = chance.choice(WELL_FORMED)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(["", *pieces]) + text[at + chance.randint(0, 3) :]
        try:
            type = parse_arrow(annotations_in(f"/* @arrow :: {text} */").get("arrow", ""))
            shown = simplified(type).show()
        except (Unreadable, Clash, TooLarge):
            continue
        read += 1
        assert parse_value(type.takes.text).takes.text == type.takes.text
        assert simplified(simplified(type)).show() == shown
    assert read > 100
