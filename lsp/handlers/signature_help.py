"""Signature help."""

from lsprotocol import types

from analysis import CallSignature
from lsp import convert
from lsp.session import Session


def signature_help(session: Session, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    found = session.workspace.signature_help(*session.place(params.text_document, params.position))
    if found is None:
        return None
    signatures = [_signature(session, each, found.active_parameter) for each in found.signatures]
    return types.SignatureHelp(signatures, found.active_signature, found.active_parameter)


def _signature(session: Session, signature: CallSignature, active: int) -> types.SignatureInformation:
    label = signature.label
    parameters = [
        (_units(label[:start]), _units(label[:end]))
        if session.client.takes_label_offsets
        else label[start:end]
        for start, end in signature.parameters
    ]
    documentation = convert.markup("", signature.documentation, session.client.markdown_in_signature)
    return types.SignatureInformation(
        label,
        documentation if signature.documentation else None,
        [types.ParameterInformation(each) for each in parameters],
        active,  # left out, it would be sent as null, which means "none" and overrides the outer one
    )


def _units(text: str) -> int:
    """Offsets in a label count UTF-16, whatever the encoding of positions."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
