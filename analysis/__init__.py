"""Weir's analysis. It knows nothing of LSP or the terminal, and they know only the names here."""

from analysis.base.answers import (
    Action,
    Calls,
    CallSignature,
    CannotRun,
    Completion,
    Completions,
    Diagnostic,
    Edit,
    Fold,
    Hover,
    InlayHint,
    Kind,
    Occurrence,
    Progress,
    Related,
    Rename,
    Severity,
    SignatureHelp,
    Span,
    Symbol,
    Token,
    TokenKind,
    TokenModifier,
    Trace,
)
from analysis.base.build_info import VERSION, is_compiled
from analysis.base.deadline import DEADLINE
from analysis.base.lines import Lines
from analysis.base.spelling import nearest
from analysis.base.stack import run_deep, start_deep_thread
from analysis.base.watchdog import Cancelled, OverBudget
from analysis.markup.reading import MARKUP_EXTENSIONS, PAGE_EXTENSIONS
from analysis.project.cache import cache_folder, write_atomically
from analysis.project.disk.files import CHECKED_EXTENSIONS
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.disk.writing import write_file
from analysis.queries.structure.tags import TAG_NAME
from analysis.rules.registry import RULES
from analysis.rules.support.rule import Rule
from analysis.workspace.batch import Report, check
from analysis.workspace.debugging import DEBUG_VIEWS, debug
from analysis.workspace.emitting import Annotations, find_annotations, write_declarations
from analysis.workspace.facade import Workspace
from analysis.workspace.fixing import Fixer

__all__ = [
    "CHECKED_EXTENSIONS",
    "DEADLINE",
    "DEBUG_VIEWS",
    "MARKUP_EXTENSIONS",
    "PAGE_EXTENSIONS",
    "RULES",
    "TAG_NAME",
    "VERSION",
    "Action",
    "Annotations",
    "CallSignature",
    "Calls",
    "Cancelled",
    "CannotRun",
    "Completion",
    "Completions",
    "Diagnostic",
    "Edit",
    "Fixer",
    "Fold",
    "Hover",
    "InlayHint",
    "Kind",
    "Lines",
    "Occurrence",
    "OverBudget",
    "Progress",
    "Related",
    "Rename",
    "Report",
    "Rule",
    "Severity",
    "SignatureHelp",
    "Span",
    "Symbol",
    "Token",
    "TokenKind",
    "TokenModifier",
    "Trace",
    "Unreadable",
    "Workspace",
    "cache_folder",
    "check",
    "debug",
    "find_annotations",
    "is_compiled",
    "nearest",
    "read_source",
    "run_deep",
    "start_deep_thread",
    "write_atomically",
    "write_declarations",
    "write_file",
]
