import pytest
from tree_sitter import Parser

from analysis.syntax.grammar import javascript
from analysis.syntax.repair.settled import settled_before


def tree_of(text):
    return Parser(javascript().language).parse(text.encode())


@pytest.mark.parametrize(
    ("text", "skipped"),
    [
        ("a; /* b */ c; d; e; here", "a; /* b */ c; "),
        ("a; b; c; class D { e = 1; f() {} g() {} h() {} here }", "e = 1; f() {} "),
        ("switch (a) { case 1: b; c; case 2: d; e; here }", None),
        ("a; here; b; c; d;", None),
    ],
)
def test_the_longest_run_is_skipped_but_for_its_last_two(text, skipped):
    found = settled_before(tree_of(text), text.index("here"))
    assert (found and text[found[0] : found[1]]) == skipped


def test_a_statement_that_an_edit_touched_is_not_skipped():
    tree = tree_of(" aa; b; c; d; here")
    tree.edit(0, 2, 2, (0, 0), (0, 2), (0, 2))
    assert settled_before(tree, 14) == (5, 8)
