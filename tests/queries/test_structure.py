"""Folding, selection, linked tags and semantic tokens."""

import pytest

from analysis import run_deep
from analysis.base.watchdog import WATCHDOG

FOLDED = """\
import a from "a";
import {
  b,
} from "b";
/**
 * Doc.
 */
function f(
  x,
) {
  if (x) {
    a(); // one
    b(); // two
  } else {
    // A run
    // of lines.
    switch (x) {
      case 1:
        return `
          text
        `;
    }
  }
}
// #region View
const view = () => a(() => {
  return (
    <ul>
      <li />
    </ul>
  );
});
// #endregion
"""


def test_folds(marked):
    project = marked(FOLDED)
    found = [(each.first_line, each.last_line, each.kind) for each in project.workspace.folds(project.path)]
    assert [each for each in found if each[2]] == [
        (0, 3, "imports"), (4, 6, "comment"), (14, 15, "comment"), (24, 32, "region"),
    ]  # fmt: skip
    assert [each[:2] for each in found if not each[2]] == [
        (1, 2), (7, 8), (9, 22), (10, 12), (13, 21), (16, 20), (17, 20), (18, 19),
        (25, 30), (26, 29), (27, 28),
    ]  # fmt: skip
    assert [each.first_line for each in project.workspace.folds(project.path, 6)] == [0, 1, 4, 7, 9, 24]


def test_only_the_scripts_of_a_component_fold(marked):
    project = marked(
        {"A.svelte": "<script>\nlet a = [\n1,\n];\n</script>\n{#if a}\n{a}\n{/if}\n<b>\n{a}\n</b>"}
    )
    assert [(each.first_line, each.last_line) for each in project.workspace.folds(project.path)] == [(1, 2)]


def test_a_case_that_ends_in_a_bracket_folds_whole(marked):
    project = marked("switch (a) {\ncase 1:\n  b()\ncase 2: {\n  c()\n}\n}")
    assert [(each.first_line, each.last_line) for each in project.workspace.folds(project.path)] == [
        (0, 5), (1, 2), (3, 4),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f(a.b‸c, 1);", ["bc", "a.bc", "a.bc, 1", "f(a.bc, 1)", "f(a.bc, 1);"]),
        ("() => { '‸a'; }", ["a", "'a'", "'a';", "{ 'a'; }", "() => { 'a'; }"]),
        ("<a>{‸b}c</a>", ["b", "{b}c", "<a>{b}c</a>"]),
        ("a; /* ‸b */", ["/* b */", "a; /* b */"]),
        ("‸", [""]),
    ],
)
def test_selections(marked, text, expected):
    project = marked(text)
    (spans,) = project.workspace.selections(project.path, [project.cursor[1]])
    assert [project.texts["a.js"][each.start : each.end] for each in spans] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<di‸v a='<'><div></div></div>", "<[div] a='<'><div></div></[div]>"),
        ("<a><Ui.Box>x</ Ui.Box‸></a>", "<a><[Ui.Box]>x</ [Ui.Box]></a>"),
        ("<a b={<‸my-tag></my-tag>} />", "<a b={<[my-tag]></[my-tag]>} />"),
        ("<‸><a /></>", "<[]><a /></[]>"),
        ("<a><‸br /></a>", None),
        ("<a ‸b></a>", None),
        ("<a>‸</a>", None),
        ("<‸a></b>", None),
        ("<‸a><a></a>", None),
    ],
)
def test_linked_tags(marked, text, expected):
    project = marked(text)
    plain = shown = project.texts["a.js"]
    for span in project.workspace.linked_tags(*project.cursor)[::-1]:
        shown = f"{shown[: span.start]}[{shown[span.start : span.end]}]{shown[span.end :]}"
    assert shown == (expected or plain)


def tokens(project, start=0, end=10_000):
    text = project.texts[project.name]
    found = project.workspace.semantic_tokens(project.path, start, end)
    return [" ".join([text[each.start : each.end], each.kind, *each.modifiers]) for each in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "const f = async (x) => x;",
            ["f function declaration async readonly", "x parameter declaration", "x parameter"],
        ),
        ("let g = null; g = () => {};", ["g function declaration", "g function"]),
        ("function A() { this.x = 1; }", ["A class declaration", "x property"]),
        (
            "class A { static n = 1; #go = () => {}; get v() {} m() { this.#go; } }",
            [
                "A class declaration",
                "n property declaration static",
                "#go method declaration",
                "v property declaration",
                "m method declaration",
                "#go method",
            ],
        ),
        (
            "const o = { f() {}, 'a': 1 }, { f: g } = o;",
            [
                "o variable declaration readonly",
                "f method declaration",
                "f method",
                "g function declaration readonly",
                "o variable readonly",
            ],
        ),
        (
            "Math.max(new Map());",
            ["Math variable defaultLibrary", "max method defaultLibrary", "Map class defaultLibrary"],
        ),
        ("(x) => <X a={x.unheard} />; undefined;", ["x parameter declaration", "x parameter"]),
        (
            "import * as b from './b.js'; import { B } from './b.js'; import c from 'c'; () => [b, B, c];",
            ["b namespace declaration", "B class declaration", "b namespace", "B class"],
        ),
    ],
)
def test_semantic_tokens(marked, text, expected):
    assert tokens(marked({"a.js": text, "b.js": "export class B {}"})) == expected


def test_tokens_in_a_range_are_those_of_the_whole(marked):
    project = marked("const o = { f() {} };\nfunction g() { ‸o.f(); }\ng();")
    assert tokens(project, project.cursor[1], project.cursor[1] + 6) == ["o variable readonly", "f method"]


QUESTIONS = {
    "tokens": lambda workspace, path, at: workspace.semantic_tokens(path, 0, 10**9),
    "folds": lambda workspace, path, at: workspace.folds(path),
    "implementations": lambda workspace, path, at: workspace.implementations(path, at),
    "incoming": lambda workspace, path, at: workspace.incoming_calls(path, *workspace.functions_at(path, at)),
    "outgoing": lambda workspace, path, at: workspace.outgoing_calls(path, *workspace.functions_at(path, 9)),
}


def test_the_work_grows_in_step_with_the_file(marked, monkeypatch):
    def steps(blocks):
        block = "class C# extends Base {\n  go() { return Math.abs(t.n(new Base().go())); }\n}\nnew C#();\n"
        body = "".join(block.replace("#", str(number)) for number in range(blocks))
        project = marked(f"function all(t) {{\n  class Base {{ ‸go() {{}} }}\n{body}}}\n")
        project.workspace.implementations(*project.cursor)
        counts = {}
        for name, ask in QUESTIONS.items():
            monkeypatch.setattr(WATCHDOG, "_until_look", 10**9)
            assert ask(project.workspace, *project.cursor)
            counts[name] = 10**9 - WATCHDOG._until_look
        return counts

    small, large = run_deep(lambda: steps(20)), run_deep(lambda: steps(200))
    assert {name: large[name] / small[name] for name in small if not 2 < large[name] / small[name] < 13} == {}
