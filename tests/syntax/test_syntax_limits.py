import pytest

from analysis.base.stack import run_deep
from analysis.syntax import limits
from analysis.syntax.draft import draft_of
from analysis.syntax.grammar import javascript
from analysis.syntax.parser import parse
from analysis.syntax.repair.attempt import attempt_from
from analysis.syntax.repair.reader import Reader

WITHIN = {
    "sum": "x = " + "a + " * 50_000 + "a",
    "else if": "if (a) b; else " * 5_000 + "c",
    "chain": "a" + ".then(b)" * 5_000,
    "data": "x = '" + "a;" * limits.MAX_TOKENS + "'",
    "brackets": "[" * 900 + "]" * 900,
}
BEYOND = {
    "size": (" " * (limits.MAX_CHARACTERS + 1), "characters"),
    "density": ("a;" * (limits.MAX_TOKENS // 2 + 1), "tokens"),
    "depth": ("!" * limits.MAX_TREE_DEPTH + "a", "nested"),
    "brackets": ("[" * 5_000 + "]" * 5_000, "nested"),
    "open brackets": ("(" * 5_000, "nested"),
    "binary": ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
    "archive after code": ("f();\n" * 2000 + "PK\3\4\0\0\b\0\0\0!\0", "binary"),
    "prose": ("the quick brown fox, said he. It is so\n" * 200, "too far from JavaScript"),
}


@pytest.mark.parametrize("name", WITHIN)
def test_long_code_is_read(name):
    program = run_deep(lambda: parse(WITHIN[name]))
    assert program.refusal is None
    assert len(program.module.body) == 1


@pytest.mark.parametrize("name", BEYOND)
def test_past_a_limit_there_is_one_sentence(name):
    text, words = BEYOND[name]
    program = run_deep(lambda: parse(text))
    assert words in program.refusal.message
    assert program.module.body == program.faults == []


def test_the_work_of_refusing_prose_does_not_grow_with_its_length(monkeypatch):
    furthest, read = 0, Reader._read

    def watch(reader, offset, point):
        nonlocal furthest
        furthest = max(furthest, offset)
        return read(reader, offset, point)

    monkeypatch.setattr(Reader, "_read", watch)
    text, words = BEYOND["prose"]
    assert words in parse(text * 20).refusal.message
    assert 0 < furthest < len(text)


def test_a_long_file_may_begin_with_a_long_comment():
    assert parse("/*" + "the quick fox " * 10_000 + "*/ a").faults == []


def test_a_nul_in_a_string_is_not_binary():
    assert parse("x = '\0'").refusal is None


def test_run_deep_raises_what_its_work_raises():
    with pytest.raises(ZeroDivisionError):
        run_deep(lambda: 1 // 0)


@pytest.mark.parametrize(
    "rest",
    [BEYOND["prose"][0] * 50, "`" + BEYOND["prose"][0] * 50, "/* a\nf();\n" * 30_000],
    ids=["prose", "template", "comments"],
)
def test_what_is_not_code_is_not_parsed_to_its_end(rest):
    code = "f(a);\n" * 500
    attempt = attempt_from(None, javascript(), draft_of(code + rest))
    assert len(code) <= attempt.rejected < len(code) + 10
    assert attempt.tree.root_node.end_byte < len(rest) // 10


def test_code_that_looks_like_prose_is_read_to_its_end():
    program = parse("x = [" + f"<a {'many bare names ' * 30}/>,\n" * 200 + "];")
    assert (program.refusal, program.faults) == (None, [])
