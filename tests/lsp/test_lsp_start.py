"""The server leaves out of its start what a session never needs, and its messages are still lsprotocol's."""

import json
import subprocess
import sys

import pytest
from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException

from lsp.connection import Connection
from lsp.link import Link

LAZILY = """
import sys, attrs
from lsp.lazy_imports import import_protocol
import_protocol()
import lsp.server
from lsprotocol import converters, types
converters.get_converter()
classes = [each for each in types.ALL_TYPES_MAP.values() if isinstance(each, type)]
classes = [each for each in classes if "__attrs_attrs__" in vars(each)]
print(sum(isinstance(vars(each)["__attrs_attrs__"], tuple) for each in classes), "ssl" in sys.modules)
print([[field.name for field in attrs.fields(each)] for each in classes])
"""
OVER_BUDGET = (
    "from analysis import OverBudget, Workspace\nfrom cli.launch import main\n"
    "def hover(*_): raise OverBudget\nWorkspace.hover = hover\nmain()"
)


def test_classes_are_completed_on_first_use_as_they_would_have_been():
    lazy, eager = (
        subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()
        for program in (LAZILY, LAZILY.replace("import_protocol()", ""))
    )
    completed, has_ssl = lazy[0].split()
    assert (int(completed) < 20, has_ssl, lazy[1]) == (True, "False", eager[1])


def test_answers_are_written_as_lsprotocol_would():
    extent = types.Range(types.Position(0, 0), types.Position(1, 2))
    item = types.CallHierarchyItem("f", types.SymbolKind.Function, "file:///a.js", extent, extent)
    answers = [
        types.CallHierarchyIncomingCall(item, [extent]),
        types.OptionalVersionedTextDocumentIdentifier(uri="file:///a.js", version=None),
        types.RelatedFullDocumentDiagnosticReport([types.Diagnostic(extent, "", code="a")]),
        types.WorkDoneProgressBegin(title="", percentage=0, cancellable=False),
    ]
    written = json.dumps(answers, default=Connection(Link(None)).protocol._serialize_message)
    assert json.loads(written) == json.loads(json.dumps(converters.get_converter().unstructure(answers)))


async def test_a_refusal_is_no_internal_error(start):
    editor = await start({"a.js": "const a = 1;"}, program=("-c", OVER_BUDGET))
    with pytest.raises(JsonRpcException, match="took too long") as failure:
        await editor.ask("hover", "a.js", "|a =")
    assert failure.value.code == types.LSPErrorCodes.RequestFailed
