"""What the analysis tells its callers: plain data, with offsets that index a file's text."""

from dataclasses import dataclass, field
from typing import Literal

Severity = Literal["error", "warning", "hint"]
Kind = Literal[
    "variable", "constant", "parameter", "function", "class", "method", "property", "module",
    "keyword", "string", "file", "folder",
]  # fmt: skip


TokenKind = Literal["namespace", "class", "function", "method", "parameter", "variable", "property"]
TokenModifier = Literal["declaration", "readonly", "static", "async", "defaultLibrary"]


class CannotRun(Exception):
    """Bad input stops the whole request. The message is one sentence for the user."""


@dataclass(frozen=True)
class Span:
    path: str
    start: int
    end: int


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


@dataclass(frozen=True)
class Action:
    title: str
    edits: tuple[Edit, ...]
    is_sure: bool = False
    """It is the one sensible repair, so it may be applied without a look."""


@dataclass(frozen=True)
class Related:
    span: Span
    message: str


@dataclass(frozen=True)
class Diagnostic:
    span: Span
    code: str
    severity: Severity
    message: str
    related: tuple[Related, ...] = ()
    fixes: tuple[Action, ...] = ()


@dataclass(frozen=True)
class Hover:
    span: Span
    code: str
    """In TypeScript's notation."""
    documentation: str = ""
    """Markdown."""


@dataclass(frozen=True)
class Completion:
    label: str
    kind: Kind
    detail: str = ""
    replacement: Edit | None = None
    """Set where inserting the label over the word at the cursor would not do."""
    extra_edits: tuple[Edit, ...] = ()


@dataclass(frozen=True)
class Completions:
    items: list[Completion]
    """Best first."""
    is_incomplete: bool = False
    """More typing may bring other items."""


@dataclass(frozen=True)
class Occurrence:
    span: Span
    is_definition: bool


@dataclass(frozen=True)
class Rename:
    edits: tuple[Edit, ...]
    doubt: str = ""
    """Why the edits may be incomplete, so that the user should confirm them."""


@dataclass(frozen=True)
class CallSignature:
    label: str
    parameters: tuple[tuple[int, int], ...]
    """Each parameter's extent in the label."""
    documentation: str = ""


@dataclass(frozen=True)
class SignatureHelp:
    signatures: tuple[CallSignature, ...]
    active_signature: int
    active_parameter: int


@dataclass(frozen=True)
class InlayHint:
    offset: int
    label: str


@dataclass(frozen=True)
class Symbol:
    name: str
    kind: Kind
    span: Span
    name_span: Span
    children: list["Symbol"] = field(default_factory=list)


@dataclass(frozen=True)
class Calls:
    """The calls between one function and another."""

    other: Symbol
    spans: list[Span]
    """In the caller."""


class Token:
    """What a name is. A plain class, as a file has tens of thousands."""

    def __init__(self, start: int, end: int, kind: TokenKind, modifiers: list[TokenModifier]) -> None:
        self.start = start
        self.end = end
        self.kind = kind
        self.modifiers = modifiers


@dataclass(frozen=True)
class Fold:
    """Folding it hides the lines after the first, up to and with the last."""

    first_line: int
    last_line: int
    kind: Literal["comment", "imports", "region"] | None = None


@dataclass(frozen=True)
class Progress:
    done: int
    total: int


@dataclass(frozen=True)
class Arrival:
    """One way by which a value gets to a place."""

    type: str
    steps: tuple[Related, ...]
    """From where it is made. Each message completes "It is …"."""


@dataclass(frozen=True)
class Trace:
    span: Span
    name: str
    type: str
    arrivals: tuple[Arrival, ...]
    is_cut: bool
    """There are more ways than these."""
