"""However a file was saved, it gets the results of the clean one, at the same lines and columns."""

import pytest

from analysis import Lines, run_deep

LIBRARY = """// Café
/**
 * @typedef {object} Point
 * @property {number} x
 */
export function corner() {
  return { width: 1 }
}
"""
MAIN = """// @ts-check
import { corner } from "./lib é#%.js"
/** @param {import("./lib é#%.js").Point} point
 * @returns {number} */
export function left(point) { return point.x }
left({ x: "é" })
// weir-ignore
corner().silenced.toFixed()
const text = `a
b`
text.toFixed()
corner().widht.toFixed()
"""
FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" {", "\t{"),
    "no-break spaces": lambda text: text.replace(" {", "\xa0{"),
    "form feeds": lambda text: text.replace(")\n", ")\f\n"),
    "shebang": lambda text: text.replace("// Café", "#!/usr/bin/env node"),
}


def results(folder, form):
    folder.save({"lib é#%.js": form(LIBRARY), "main.js": form(MAIN), "empty.js": form("")})

    def place(span):
        return span.path, Lines(folder.workspace.text(span.path)).position(span.start)

    found = folder.check()
    assert [each.message for each in folder.diagnostics("main.js")] == [each.message for each in found]
    path = folder.path("main.js")
    offset = folder.workspace.text(path).rindex("corner")
    return (
        [
            (each.code, each.message, place(each.span), [place(r.span) for r in each.related])
            for each in found
        ],
        [folder.hover("main.js", word) for word in ("corner", "point.x")],
        [place(span) for span in run_deep(lambda: folder.workspace.definitions(path, offset))],
    )


@pytest.mark.parametrize("form", FORMS)
def test_the_results_are_those_of_the_clean_file(folder, form):
    clean = results(folder, str)
    assert [each[0] for each in clean[0]] == ["type-mismatch", "missing-property", "missing-property"]
    assert results(folder, FORMS[form]) == clean


@pytest.mark.parametrize("form", [name for name in FORMS if name != "shebang"])
def test_settings_and_typings_may_be_saved_so_too(folder, form):
    files = {
        "weir.json": '// Café\n {\n"globals": ["café"], // why\n}',
        "package.json": '\n {\n"imports": {"#shapes": "./shapes.d.ts"}}',
        ".gitignore": "# Café\nbuilt.js\n",
        "globals.d.ts": "// Café\ndeclare const app: {\n  size(): number\n  name: string }",
        "shapes.d.ts": "// Café\nexport function area(): number\nexport const unseen: 1",
    }
    main = 'require("#shapes").area().trim();\napp.size().trim();\ncafé;\nunseen;'
    folder.save(
        {name: FORMS[form](text) for name, text in files.items()} | {"main.js": main, "built.js": "("}
    )
    codes = ["missing-property", "missing-property", "undefined-name"]
    assert folder.checked_codes() == [("main.js", code) for code in codes]


def test_an_editor_may_pass_on_a_byte_order_mark(folder):
    folder.type("main.js", "\ufeff#!/usr/bin/env node\n// @ts-nocheck\nabsent;")
    assert folder.codes("main.js") == []


def test_annotations_that_cannot_be_read_get_one_note(folder):
    typed = "interface A { a: number }\n" + "export function f(a: A, b?: string): void { a!.a as any; }\n"
    folder.save({"main.js": typed + "".join(f"let v{number}: A[] = [];\n" for number in range(40))})
    [note] = folder.diagnostics("main.js")
    assert (note.code, "type annotations" in note.message) == ("not-checked", True)
