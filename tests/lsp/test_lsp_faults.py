"""What pytest-lsp's well-behaved client cannot send is written to the server's pipe by hand."""

import io
import json
import subprocess
import sys
from contextlib import contextmanager

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lsp.inbox import Inbox
from lsp.link import Link
from lsp.server import Server
from lsp.streams import read_bodies

BROKEN_HOVER = (
    "from lsp.handlers import REQUESTS; REQUESTS['textDocument/hover'] = lambda *_: 1 / 0\n"
    "from cli.main import main; main()"
)


def message(method, params=None, **fields):
    return json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()


@contextmanager
def raw_server():
    command = [sys.executable, "-m", "cli", "server"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def send(process, body):
    process.stdin.write(b"content-length: %d\r\n\r\n%s" % (len(body), body))
    process.stdin.flush()


def answer_to(process, body):
    """The answer's id, and its error code if it has one."""
    send(process, body)
    answer = next(each for each in map(json.loads, read_bodies(process.stdout)) if "method" not in each)
    assert ("result" in answer) != ("error" in answer)
    return answer["id"], answer.get("error", {}).get("code")


def test_each_wrong_message_gets_its_error_and_the_server_goes_on():
    initialize = message("initialize", {"processId": None, "capabilities": {}}, id=2)
    with raw_server() as server:
        send(server, message("textDocument/didOpen"))
        assert answer_to(server, message("textDocument/hover", id=1)) == (1, -32002)
        assert answer_to(server, initialize) == (2, None)
        assert answer_to(server, initialize) == (2, -32600)
        for garbage in (b"{", b"", b"\xff\xfe\xfd", b"[" * 200_000):
            assert answer_to(server, garbage) == (None, -32700)
        assert answer_to(server, b"[]") == (None, -32600)
        assert answer_to(server, b'{"id": 3, "method": 4}') == (3, -32600)
        assert answer_to(server, message("no/such", id="4")) == ("4", -32601)
        send(server, message("no/such"))
        send(server, message("textDocument/didChange", {"textDocument": 1}))
        send(server, message("$/cancelRequest", {"id": 99}))
        send(server, b'{"jsonrpc": "2.0", "id": [], "result": 1}')
        assert answer_to(server, message("textDocument/hover", {"position": "x"}, id=5)) == (5, -32602)
        assert answer_to(server, message("shutdown", id=6)) == (6, None)
        assert answer_to(server, message("workspace/symbol", {"query": ""}, id=7)) == (7, -32600)
        send(server, message("exit"))
        assert server.wait(30) == 0


def test_the_server_exits_when_its_input_ends():
    with raw_server() as server:
        server.stdin.close()
        assert server.wait(30) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="there, only the end of input tells")
def test_the_server_exits_when_the_editor_dies():
    with raw_server() as server, subprocess.Popen([sys.executable], stdin=subprocess.PIPE) as editor:
        answer_to(server, message("initialize", {"processId": editor.pid, "capabilities": {}}, id=1))
        editor.kill()
        editor.wait()
        assert server.wait(30) == 1


async def test_an_internal_error_is_logged_and_costs_one_request(start, caplog):
    editor = await start({"a.js": "const a = 1;"}, program=("-c", BROKEN_HOVER))
    with pytest.raises(JsonRpcException) as failure:
        await editor.ask("hover", "a.js", "|a =")
    assert failure.value.code == types.ErrorCodes.InternalError
    assert "Traceback" in editor.client.log_messages.pop().message
    assert "ZeroDivisionError" in caplog.text
    assert await editor.codes("a.js") == []


async def test_unknown_documents_and_positions_past_the_end_get_empty_answers(start):
    editor = await start({"a.js": "const a = 1;\n"})
    far = {"line": 99, "character": 99}
    assert await editor.ask("hover", "a.js", position=far) is None
    assert await editor.ask("hover", "none.js", position=far) is None
    assert await editor.codes("none.js") == []


def waiting(*bodies):
    inbox = Inbox()
    for body in bodies:
        inbox.put(body)
    return [each for each in iter(lambda: inbox.peek(0), None) if inbox.take(each)]


def test_a_request_that_is_cancelled_while_it_waits_is_refused():
    first, second = waiting(message("a", id=1), message("b", id=2), message("$/cancelRequest", {"id": 2}))
    assert (first.refusal, second.refusal.code) == (None, -32800)


def test_a_request_can_be_cancelled_while_its_file_is_solved():
    inbox, answers = Inbox(), io.BytesIO()
    server = Server(Link(answers), inbox)
    document = {"uri": "untitled:a.js", "languageId": "javascript", "version": 1}
    text = "".join(f"export function f{n}(a) {{ return a.b + a.c; }}\n" for n in range(2000))
    inbox.put(message("initialize", {"capabilities": {}, "processId": None}, id=1))
    inbox.put(message("textDocument/didOpen", {"textDocument": {**document, "text": text}}))
    inbox.put(message("textDocument/diagnostic", {"textDocument": document}, id=2))
    for _ in range(3):
        server.step()
    inbox.put(message("$/cancelRequest", {"id": 2}))
    server.step()
    assert b'"id": 2, "error": {"code": -32800' in answers.getvalue()


def test_diagnostics_are_never_computed_for_a_text_already_edited():
    document = {"textDocument": {"uri": "file:///a.js"}}
    methods = ["textDocument/diagnostic", "textDocument/hover", "textDocument/didChange"]
    order = waiting(*[message(method, document) for method in methods])
    assert [each.method for each in order] == methods[1:] + methods[:1]
