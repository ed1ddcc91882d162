import pytest

from analysis.syntax.early.regexp import regexp_error


def error_of(literal):
    pattern, _, flags = literal[1:].rpartition("/")
    return regexp_error(pattern, flags)


@pytest.mark.parametrize(
    ("wrong", "words", "right"),
    [
        ("/(a/", "never closed", "/[(]a/"),
        ("/a)/", "nothing to close", "/a]}/"),
        ("/+1/", "nothing to repeat", "/a+?1/"),
        ("/a**/", "nothing to repeat", "/a*?/"),
        (r"/^*|\b/", "nothing to repeat", r"/[\b]*/"),
        ("/{1}/", "nothing to repeat", "/{,1}{a}/"),
        ("/(?<=a)*/", "nothing to repeat", "/(?=a)*/"),
        ("/(?=a)*/u", "nothing to repeat", "/(?:a)*/u"),
        ("/a{10,9}/", "out of order", "/a{09,10}b{1,}/"),
        ("/[z-a]/", "`z-a` is out of order", "/[a-z-a][z-][-a]/"),
        (r"/[\x42-\101]/", "out of order", r"/[\cA-\x01\0-\7]/"),
        ("/[😀-😎]/", r"`\uDE00-\uD83D` is out of order", r"/[😀-😎\ud83d\ude00-\u{1F60E}]/u"),
        (r"/[\w-.]/u", "not a range", r"/[\w-.]/"),
        (r"/\-/u", "not a valid escape", r"/[\-]\//u"),
        (r"/\p/u", "not a valid escape", r"/\p{L}\P{Script=Greek}/u"),
        (r"/\u{110000}/u", "not a valid escape", r"/\u{110000}\p\c\x/"),
        ("/a{/u", "must be escaped", "/a{/"),
        (r"/(a)\2/u", "no group 2", r"/(a)\2\8/"),
        (r"/\k<b>(?<a>.)/", "no group named `b`", r"/\k<b>/"),
        (r"/(?<a>.)\k/", "group's name", r"/\k<é>(?<\u00e9>.)/"),
        ("/(?<1>.)/", "can't be a group's name", "/(?<$𐐀1>.)/"),
        ("/(?<a>.)(?<a>.)/", "two groups", "/(?<a>.)|(?<a>.)/"),
        ("/((?<a>.)|b)(?<a>.)/", "two groups", "/((?<a>.)|(?<a>.))|(?<a>.)/"),
        ("/(?i)a/", "`(?` must be followed", "/(?i:a)(?-m:b)(?is-m:c)/"),
        ("/(?i-i:a)/", "modifiers", "/(?i-:a)/"),
        ("/(?-:a)/", "modifiers", "/(?:-a)/"),
        ("/a/gg", "repeated", "/a/dgimsuy"),
        ("/a/x", "not a flag", "/a/v"),
        ("/a/uv", "can't be combined", "/a/dv"),
        ("/[(]/v", "must be escaped", r"/[\(\q{ab|c}\&]/v"),
        ("/[a!!]/v", "must be escaped", "/[a!]/v"),
        ("/[a-z--b]/v", "one set", r"/[[a-z]--b--\p{Lu}]/v"),
        ("/[a&&b--c]/v", "one set", "/[[a&&b]--[^c]]/v"),
        ("/[a&&]/v", "a set on each side", "/[a&]/v"),
        ("/[[a]/v", "never closed", "/[[a]/u"),
    ],
    ids=ascii,
)
def test_a_mistake_and_its_valid_neighbour(wrong, words, right):
    assert words in error_of(wrong)
    assert error_of(right) == ""


def test_depth_and_long_numbers_need_no_limit():
    assert regexp_error("(" * 5000 + "[" * 5000 + "]" * 5000 + ")" * 5000, "v") == ""
    assert "out of order" in regexp_error("a{" + "9" * 5000 + ",1}", "")
