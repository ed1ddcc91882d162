"""`weir annotate`."""

import os
from pathlib import Path

import pytest

DOUBLE = "// é\nfunction double(n) {\n  return n * 2;\n}\n"
COMMENT = "/**\n * @param {number} n\n * @returns {number}\n */\n"
ANNOTATED = DOUBLE.replace("function", COMMENT + "function")

WRITTEN = {
    "/** Doubles. */\nconst f = (n) => n * 2;": COMMENT.replace("/**", "/**\n * Doubles.") + "const f",
    "/**\n * @param n how many\n * @return twice that\n */\nfunction f(n) { return n * 2; }": (
        " * @param {number} n how many\n * @return {number} twice that\n */"
    ),
    "/**\n * @param {any} a mine\n */\nfunction f(a, n) { n * 2; }": "mine\n * @param {number} n\n */",
    "/** @returns {Promise} */\nasync function f(n) { n * 2; }": "@returns {Promise}\n * @param {number} n",
    "class A {}\nconst k = 'a';\nA.prototype[k] = function () { return this; };": "@returns {A}",
    "const api = { f(n) { n * 2; } };": "{ /** @param {number} n */ f(n)",
    "class A {\n  f = (n) => { n * 2; };\n}": "  /**\n   * @param {number} n\n   */\n  f =",
    "export const same = (x) => x;": " * @template T\n * @param {T} x\n * @returns {T}\n */\nexport const",
    "class A {}\nfunction f(a) { a.extra; }\nf(new A());": "@param {A & Record<string, any>} a",
    "function f(a, n) { a.trim(); n * 2; }\nf(Math.random() ? 'a' : null, 1);": "@param {any} a",
    "class A { set() { this.t = ''; } }\nfunction f(a, n) { a.t.trim(); n * 2; }\nf(new A(), 1);": "{any} a",
    "function f(a, n) { a = a.split(''); n * 2; }\nf('a', 1);": "@param {any} a",
}
LEFT_ALONE = [
    "[1].map((n) => n * 2);",
    "function f(a) { JSON.parse('').g(a); }",
    "/** @type {(n: number) => number} */\nconst f = (n) => n * 2;",
    "/** @param {number} count */\nfunction f(n) { return n * 2; }",
    "// @flow\nfunction f(n: number) { return n * 2; }",
    "let f = (n) => n * 2;\nf = (text) => text.trim();",
    "function g() { throw g.f = function (n) { n * 2; }; }",
]


def test_it_prints_a_diff_and_writes_nothing(command):
    run = command("annotate", files={"a.js": DOUBLE})
    added = "".join(f"+{line}\n" for line in COMMENT.splitlines())
    assert run.stdout.startswith(f"--- a/a.js\n+++ b/a.js\n@@ -1,4 +1,8 @@\n // é\n{added} function")
    assert (run.returncode, Path("a.js").read_text(encoding="utf-8")) == (0, DOUBLE)


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_a_file_keeps_its_encoding_and_line_ends(command, encoding, line_end):
    command("annotate", "--write", files={"a.js": DOUBLE.replace("\n", line_end).encode(encoding)})
    assert Path("a.js").read_bytes() == ANNOTATED.replace("\n", line_end).encode(encoding)


@pytest.mark.parametrize("source", WRITTEN)
def test_what_is_written_once_is_not_written_again(command, source):
    command("annotate", "--write", files={"a.js": source})
    assert WRITTEN[source] in Path("a.js").read_text()
    assert command("annotate").stderr == "There is nothing to annotate.\n"


@pytest.mark.parametrize("source", LEFT_ALONE)
def test_what_is_left_alone(command, source):
    assert command("annotate", files={"a.js": source}).stdout == ""


def test_a_class_of_another_file_is_imported_in_the_comment(command):
    files = {
        "package.json": "{}",
        "point.js": "export class Point { constructor() { this.x = 1; } }",
        "use.js": "export function show(point) { point.x; }",
        "main.js": "import { Point } from './point';\nimport { show } from './use';\nshow(new Point());",
    }
    assert (
        '+ * @param {import("./point.js").Point} point' in command("annotate", "use.js", files=files).stdout
    )


def test_a_failed_write_leaves_the_file_whole(command, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    run = command("annotate", "--write", files={"a.js": DOUBLE})
    assert (run.returncode, run.stderr.endswith("cannot be written: no space left on device.\n")) == (2, True)
    assert (os.listdir("."), Path("a.js").read_text(encoding="utf-8")) == (["a.js"], DOUBLE)


def test_a_file_with_types_and_no_flow_comment_is_refused(command):
    run = command("annotate", "a.js", "--write", files={"a.js": DOUBLE + "let a: number = 1;"})
    assert run.returncode == 2
    assert "type annotations" in run.stderr


def test_a_file_with_a_syntax_error_is_refused(command):
    run = command("annotate", "a.js", "--write", files={"a.js": DOUBLE + "let = ;"})
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
