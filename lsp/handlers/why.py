"""`weir/why`, Weir's own request: where the values at a position come from."""

from typing import Any

from lsprotocol import types

from analysis import Lines, Related
from lsp import convert
from lsp.session import Session

METHOD = "weir/why"
_LONGEST_SOURCE = 200


def why(session: Session, params: types.TextDocumentPositionParams) -> dict[str, Any] | None:
    trace = session.workspace.why(*session.place(params.text_document, params.position))
    if trace is None:
        return None
    paths = {step.span.path for arrival in trace.arrivals for step in arrival.steps}
    lines = {path: Lines(session.document_at(path).text) for path in paths}
    return {
        "name": trace.name,
        "type": trace.type,
        "location": convert.location(session, trace.span),
        "arrivals": [
            {"type": each.type, "steps": [_step(session, step, lines[step.span.path]) for step in each.steps]}
            for each in trace.arrivals
        ],
        "isCut": trace.is_cut,
    }


def _step(session: Session, step: Related, lines: Lines) -> dict[str, Any]:
    source = lines.line_text(lines.position(step.span.start)[0]).strip()[:_LONGEST_SOURCE]
    return {"message": step.message, "location": convert.location(session, step.span), "source": source}
