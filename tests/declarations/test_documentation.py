import pytest

from analysis.declarations.parsing.documentation import render


def test_tags_become_paragraphs():
    comment = """/**
     * Adds *two* numbers, as {@link sum} and {@link https://example.org/add the guide} do.
     * @deprecated
     * @template T
     * @param {number} [a=1] - The first.
     * @param {number} b
     * @return {number} Their sum.
     * @throws {RangeError} If too large.
     * @example
     *   if (a < b) {
     *     add(a, b);
     *   }
     */"""
    assert render(comment).split("\n\n") == [
        "Adds *two* numbers, as `sum` and [the guide](https://example.org/add) do.",
        "*@deprecated*",
        "*@param* `a` — The first.",
        "*@returns* — Their sum.",
        "*@throws* `RangeError` — If too large.",
        "*@example*\n```js\nif (a < b) {\n  add(a, b);\n}\n```",
    ]


@pytest.mark.parametrize(
    ("comment", "markdown"),
    [
        ("", ""),
        ("/** */", ""),
        ("plain text", "plain text"),
        ("/** A <b>tag</b> and `<code>`. */", "A &lt;b>tag&lt;/b> and `<code>`."),
        ("/** An odd ` <i> */", "An odd \\` &lt;i>"),
        ("/** ![x](y.png) */", "\\![x](y.png)"),
        ("/**\r\n * ```html\r\n * <p>\r\n * @a\r\n * ```\r\n * <p>\r\n */", "```html\n<p>\n@a\n```\n&lt;p>"),
        ("/**\n * ```\n * never closed\n */", "```\nnever closed\n```"),
        ("/**\n * * one\n *   * two\n */", "* one\n  * two"),
    ],
)
def test_text_stays_text(comment, markdown):
    assert render(comment) == markdown
