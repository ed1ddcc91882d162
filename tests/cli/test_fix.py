import codecs
from pathlib import Path

import pytest

POINT = "const point = { width: 1, maxPos: 2, send() {} };\n"
LOAD = "async function load() { return { id: 1 }; }\n"
SLIP, MENDED = POINT + "point.widht.toFixed();\n", POINT + "point.width.toFixed();\n"


@pytest.mark.parametrize(
    ("head", "before", "after"),
    [
        (POINT, "point.widht.toFixed();", "point.width.toFixed();"),
        (POINT, "piont.wdth.toFxied();", "point.width.toFixed();"),
        (POINT, "point.maxpos.toFixed();", "point.maxPos.toFixed();"),
        ("console.log(1);\n", "consle.log(2);", "console.log(2);"),
        ("class Box {}\n", "Box();", "new Box();"),
        (LOAD, "async () => load().id.toFixed();", "async () => (await load()).id.toFixed();"),
        (
            LOAD,
            "async () => { const user = load(); return user.id.toFixed() + user.id.toFixed(); };",
            "async () => { const user = await load(); return user.id.toFixed() + user.id.toFixed(); };",
        ),
    ],
)
def test_a_sure_fix_is_applied(check, head, before, after):
    run = check("--fix", files={"a.js": head + before})
    assert (Path("a.js").read_text(), run.returncode) == (head + after, 0)
    assert (run.stdout, run.stderr.startswith("weir: Made ")) == ("No problems in 1 file.\n", True)


@pytest.mark.parametrize(
    "text",
    [
        POINT + "point.sand();",
        POINT + "point.maxXPos.toFixed();",
        "const mail = { form: {}, foam: {} };\nmail.fom.x.y;",
        "const total = totla + 1;",
        "document.title = nmae;",
        LOAD + "() => load().id.toFixed();",
        LOAD + "async (all) => { const user = load(); all.push(user); user.id.toFixed(); };",
        "class Box {}\nBox?.();",
        "function find(id) { if (id > 1) return { id }; return null; }\nfind(Math.random()).id;",
        SLIP + "if (",
    ],
)
def test_a_fix_that_needs_a_look_is_not(check, text):
    run = check("--fix", files={"a.js": text})
    assert (Path("a.js").read_text(), run.stderr, run.stdout.startswith("a.js:")) == (text, "", True)


def test_an_import_is_mended_with_its_uses_and_the_rest_is_reported(check):
    files = {
        "a.mjs": 'import { graet, gret } from "./b.mjs";\ngret();\n',
        "b.mjs": "export function greet() {}",
    }
    assert check(files=files).returncode == 1  # so that the fix comes out of the cache
    run = check("--fix", "--jobs", "1")
    assert Path("a.mjs").read_text() == 'import { graet, greet } from "./b.mjs";\ngreet();\n'
    assert (run.returncode, run.stdout.splitlines()[-1]) == (1, "1 error in 2 files.")


def test_a_page_s_scripts_and_handlers_are_mended(check):
    page = f'<!doctype html><b onclick="1 &amp;&amp; point.widht.toFixed()">é</b><script>{SLIP}</script>'
    check("--fix", files={"a.html": page})
    assert Path("a.html").read_text(encoding="utf-8") == page.replace("widht", "width")


def test_a_file_keeps_its_form(check):
    def saved(text):
        return codecs.BOM_UTF16_LE + f"// 😀\n{text}".replace("\n", "\r\n").encode("utf-16-le")

    check(files={"a.js": saved(SLIP)})
    Path("a.js").chmod(0o755)
    check("--fix")
    assert (Path("a.js").read_bytes(), Path("a.js").stat().st_mode & 0o777) == (saved(MENDED), 0o755)


def test_a_file_that_cannot_be_written_costs_only_its_own_fixes(check):
    check(files={"a.js": SLIP, "b.js": SLIP})
    Path("a.js").chmod(0o444)
    run = check("--fix")
    assert (run.returncode, Path("a.js").read_text(), Path("b.js").read_text()) == (2, SLIP, MENDED)
    assert run.stderr.endswith("a.js' cannot be written: it is read-only.\n")


def test_what_is_not_reported_is_not_fixed(check):
    ignored = POINT + "// weir-ignore missing-property\npoint.widht.toFixed();\n"
    check("--baseline", "known.json", "--update-baseline", files={"a.js": SLIP, "b.js": ignored})
    check("--baseline", "known.json", "--fix", files={"c.js": SLIP})
    assert [Path(name).read_text() for name in ("a.js", "b.js", "c.js")] == [SLIP, ignored, MENDED]
