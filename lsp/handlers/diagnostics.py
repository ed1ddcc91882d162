"""Diagnostics that the editor pulls."""

import os

from lsprotocol import types

from lsp import convert
from lsp.session import Session
from lsp.uris import to_path


def pull(
    session: Session, params: types.DocumentDiagnosticParams
) -> types.RelatedFullDocumentDiagnosticReport:
    path = to_path(params.text_document.uri)
    found = session.diagnostics(path) if path in session.open or os.path.isfile(path) else []
    return types.RelatedFullDocumentDiagnosticReport([convert.diagnostic(session, each) for each in found])
