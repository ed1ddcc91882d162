"""What hangs or crashes the server costs only that: its successor goes on where it was."""

import json
import subprocess
import sys

import psutil
import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lsp.streams import read_bodies
from tests.lsp.editor import PULLING, PUSHED
from tests.lsp.test_lsp_faults import answer_to, message, raw_server, send

PROGRAM = """
from analysis import Workspace
from cli.launch import main
from tests import failures
real = Workspace.{method}
def planted(self, *given, **options):
    return failures.{failure}() if {condition} else real(self, *given, **options)
Workspace.{method} = planted
main()
"""
CURSED_TEXT = "'cursed' in self.text(given[0])"
FILES = {"a.js": "const cursed = 1, fine = 2;\n" + "// padding\n" * 30, "b.js": "null.length;\n"}


def planting(method, condition, failure="crash"):
    return "-c", PROGRAM.format(method=method, condition=condition, failure=failure)


def told(editor):
    return [each.message for each in editor.client.messages]


async def assert_refused(request):
    with pytest.raises(JsonRpcException, match="hung or crashed") as failure:
        await request
    assert failure.value.code == types.LSPErrorCodes.RequestFailed


@pytest.mark.parametrize("failure", ["hang", "crash"])
async def test_a_request_costs_only_itself_and_unsaved_edits_survive(start, failure):
    program = planting("hover", "self.text(given[0])[given[1]:].startswith('cursed')", failure)
    editor = await start(FILES, program=program)
    editor.open("b.js")
    for edit in ("= 2", "= '😀'"), ("😀'", "😀😀'"), ("'😀😀'", "['😀']"), ("['", "[true, '"):
        editor.replace("a.js", *edit)
    for _ in range(2):
        await assert_refused(editor.ask("hover", "a.js", "|cursed"))
    assert "boolean" in (await editor.ask("hover", "a.js", "|fine")).contents.value
    assert await editor.codes("b.js") == ["null-access"]
    [notice] = told(editor)
    assert "hung or crashed (textDocument/hover, a.js) and has restarted" in notice
    assert len(editor.registrations) == 1


async def test_a_file_that_kills_twice_is_left_out_until_it_is_reopened(start):
    editor = await start(FILES, program=planting("prepare", CURSED_TEXT))
    for old, new in ("1", "11"), ("11", "111"), ("cursed", "blessed"):
        editor.replace("a.js", old, new)
        assert await editor.codes("a.js") == ["not-checked"]
        await assert_refused(editor.ask("completion", "a.js", "|fine"))
    assert ["reopen the file" in each for each in told(editor)] == [False, True]
    editor.notify("textDocument/didClose", textDocument={"uri": editor.uri("a.js")})
    editor.open("a.js")
    assert await editor.codes("a.js") == []


async def test_pushed_diagnostics_come_back_with_the_next_edit(start):
    editor = await start(FILES, PUSHED, program=planting("diagnostics", CURSED_TEXT))
    editor.open("b.js")
    await editor.pushed("a.js", ["not-checked"])
    await editor.pushed("b.js", ["null-access"])
    assert await editor.ask("hover", "a.js", "|fine")
    editor.replace("a.js", "cursed", "blessed")
    await editor.pushed("a.js", [])


async def test_background_work_is_given_up_and_its_display_ends(start):
    editor = await start(FILES, program=planting("work", "True"))
    await editor.until(lambda: len(told(editor)) == 2)
    await editor.settle("a.js")
    assert await editor.codes("b.js") == ["null-access"]
    assert "background work" in told(editor)[1]


async def test_a_text_that_cannot_be_taken_in_costs_its_file(start):
    editor = await start(FILES, program=planting("set_text", "'cursed' in given[1]"))
    editor.open("b.js")
    assert (await editor.codes("a.js"), await editor.codes("b.js")) == (["not-checked"], ["null-access"])


def test_a_server_that_is_killed_keeps_its_settings_and_does_not_outlive_the_supervisor():
    document = {"uri": "untitled:a.js", "languageId": "javascript", "version": 1, "text": "(a => a)(1);"}
    everything = {"start": {"line": 0, "character": 0}, "end": {"line": 1, "character": 0}}
    with raw_server() as supervisor:
        answer_to(supervisor, message("initialize", {"processId": None, "capabilities": PULLING}, id=1))
        send(
            supervisor,
            message("workspace/didChangeConfiguration", {"settings": {"weir": {"inlayHints": False}}}),
        )
        send(supervisor, message("textDocument/didOpen", {"textDocument": document}))
        answer_to(supervisor, message("no/such", id=2))
        psutil.Process(supervisor.pid).children()[0].kill()
        send(
            supervisor,
            message("textDocument/inlayHint", {"textDocument": document, "range": everything}, id=3),
        )
        answer = next(each for each in map(json.loads, read_bodies(supervisor.stdout)) if each.get("id") == 3)
        assert answer["result"] == []
        [successor] = psutil.Process(supervisor.pid).children()
        supervisor.kill()
        while successor.is_running() and successor.status() != psutil.STATUS_ZOMBIE:
            psutil.wait_procs([successor], timeout=0.05)


def test_a_server_that_can_never_run_is_not_replaced_for_ever():
    command = [sys.executable, *planting("add_folder", "True"), "server"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        send(
            server,
            message("initialize", {"processId": None, "rootUri": "file:///a", "capabilities": {}}, id=1),
        )
        assert "has stopped" in json.loads(list(read_bodies(server.stdout))[-1])["params"]["message"]
        assert server.wait() == 1


def test_the_supervisor_imports_next_to_nothing():
    program = (
        "import sys; a = set(sys.modules); import cli.launch, lsp.supervisor; print(*set(sys.modules) - a)"
    )
    imported = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {name.split(".")[0] for name in imported} <= {"cli", "lsp", "gc", "__future__"}
