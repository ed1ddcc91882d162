from pathlib import Path

import pytest

from lsp.uris import to_path
from tests.lsp.editor import PULLING, PUSHED

FAULTY = 'const point = { width: 1 };\n"😀é".length + point.widht.toFixed();\n'
IMPORTER = {
    "main.mjs": 'import { box } from "./box.mjs";\nbox.width.toFixed();\n',
    "box.mjs": "export const box = { width: 1 };\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
async def test_pulled_diagnostics_follow_edits_after_emoji(start, encoding):
    editor = await start({"a.js": FAULTY}, {**PULLING, "general": {"positionEncodings": [encoding]}})
    assert editor.offers.position_encoding == encoding
    [found] = (await editor.ask("diagnostic", "a.js")).items
    assert (found.code, editor.covered("a.js", found.range)) == ("missing-property", "widht")
    assert Path(to_path(found.code_description.href)).read_text().startswith("# missing-property")
    editor.replace("a.js", "widht", "width")
    assert await editor.codes("a.js") == []
    assert editor.client.diagnostics == {}


async def test_diagnostics_are_pushed_to_an_editor_that_cannot_pull(start):
    editor = await start({"a.js": FAULTY}, PUSHED)
    assert editor.offers.diagnostic_provider is None
    await editor.pushed("a.js", ["missing-property"])
    editor.replace("a.js", "point.widht", "pont.width")
    await editor.pushed("a.js", ["undefined-name"])
    editor.notify("textDocument/didClose", textDocument={"uri": editor.uri("a.js")})
    await editor.pushed("a.js", [])


async def test_an_unsaved_edit_is_pushed_to_an_importer(start):
    editor = await start(IMPORTER, PUSHED)
    editor.open("box.mjs")
    await editor.pushed("main.mjs", [])
    editor.replace("box.mjs", "width", "height")
    await editor.pushed("main.mjs", ["missing-property"])


async def test_an_unsaved_edit_makes_the_editor_pull_an_importer_again(start):
    editor = await start(IMPORTER)
    editor.open("box.mjs")
    await editor.settle("main.mjs")
    before = editor.client.diagnostic_refresh_count
    editor.replace("box.mjs", "width", "height")
    await editor.until(lambda: editor.client.diagnostic_refresh_count > before)
    assert await editor.codes("main.mjs") == ["missing-property"]


async def test_files_deleted_and_created_on_disk_are_picked_up(start):
    editor = await start(IMPORTER)
    assert await editor.codes("main.mjs") == []
    assert [each.method for each in editor.registrations] == ["workspace/didChangeWatchedFiles"]
    editor.save("box.mjs", None)
    assert await editor.codes("main.mjs") == ["unresolved-import"]
    editor.save("box.mjs", "export const crate = 1;")
    assert await editor.codes("main.mjs") == ["missing-export"]


async def test_broken_settings_are_shown_on_weir_json_until_mended(start):
    editor = await start({"a.js": FAULTY, "weir.json": '{\n"rulse": {}}'})
    [problem] = await editor.pushed("weir.json", ["bad-settings"])
    assert editor.covered("weir.json", problem.range) == '"rulse"'
    assert await editor.codes("a.js") == ["missing-property"]
    editor.save("weir.json", '{"rules": {"missing-property": "off"}}')
    await editor.pushed("weir.json", [])
    assert await editor.codes("a.js") == []


async def test_a_lone_file_and_an_unsaved_one_need_no_folder(start):
    editor = await start({"a.js": FAULTY}, has_folder=False)
    editor.open("untitled:Untitled-1", FAULTY)
    assert await editor.codes("a.js") == await editor.codes("untitled:Untitled-1") == ["missing-property"]


async def test_background_work_is_announced_before_the_first_answer_and_ends(start):
    editor = await start(
        {
            "area.mjs": "export function area(shape) { return shape; }\n",
            "main.mjs": 'import { area } from "./area.mjs";\narea({ width: 1 });\n',
        }
    )
    await editor.codes("area.mjs")
    assert editor.client.progress_reports
    await editor.settle("area.mjs")
    assert all(reports[0].kind == "begin" for reports in editor.client.progress_reports.values())
    assert "width: number" in (await editor.ask("hover", "area.mjs", "(|shape")).contents.value


async def test_a_component_is_checked_and_other_markup_is_not_taken_for_javascript(start):
    text = f"<template>😀</template><script>{FAULTY}</script>"
    editor = await start({"a.vue": text, "a.shtml": text}, PULLING)
    [found] = (await editor.ask("diagnostic", "a.vue")).items
    assert editor.covered("a.vue", found.range) == "widht"
    assert await editor.codes("a.shtml") == []
