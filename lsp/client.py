"""What the editor says that it can do."""

from typing import Any

from lsp.documents import choose_encoding


class Client:
    """It reads the JSON as it came: typing an editor's capabilities would use a hundred classes."""

    def __init__(self, capabilities: object) -> None:
        def get(route: str) -> Any:
            value: object = capabilities
            for name in route.split("."):
                value = value.get(json_name(name)) if isinstance(value, dict) else None
            return value

        def listed(route: str) -> list[str]:
            values = get(route)
            return [each for each in values if isinstance(each, str)] if isinstance(values, list) else []

        self.encoding = choose_encoding(listed("general.position_encodings"))
        self.pulls_diagnostics = get("text_document.diagnostic") is not None
        self.refreshes_diagnostics = bool(get("workspace.diagnostics.refresh_support"))
        self.refreshes_inlay_hints = bool(get("workspace.inlay_hint.refresh_support"))
        self.shows_progress = bool(get("window.work_done_progress"))
        self.watches_files = bool(get("workspace.did_change_watched_files.dynamic_registration"))
        self.has_configuration = bool(get("workspace.configuration"))
        self.versions_edits = bool(get("workspace.workspace_edit.document_changes"))
        self.confirms_edits = (
            self.versions_edits and get("workspace.workspace_edit.change_annotation_support") is not None
        )
        self.applies_edits = bool(get("workspace.apply_edit"))
        self.takes_action_literals = get("text_document.code_action.code_action_literal_support") is not None
        self.prepares_renames = bool(get("text_document.rename.prepare_support"))
        # One that lists the kinds that it knows promises to cope with all others.
        self.takes_any_completion_kind = (
            get("text_document.completion.completion_item_kind.value_set") is not None
        )
        self.nests_symbols = bool(get("text_document.document_symbol.hierarchical_document_symbol_support"))
        limit = get("text_document.folding_range.range_limit")
        self.most_folds = limit if isinstance(limit, int) and limit > 0 else None
        self.announces_moves = bool(get("workspace.file_operations.will_rename"))
        self.reports_moves = bool(get("workspace.file_operations.did_rename"))
        tokens = "text_document.semantic_tokens"
        self.token_types = listed(f"{tokens}.token_types")
        self.token_modifiers = listed(f"{tokens}.token_modifiers")
        self.asks_all_tokens = get(f"{tokens}.requests.full") not in (None, False)  # `{}` says yes too
        self.asks_tokens_in_range = get(f"{tokens}.requests.range") not in (None, False)
        self.refreshes_tokens = bool(get("workspace.semantic_tokens.refresh_support"))
        completion = "text_document.completion.completion_item"
        signature = "text_document.signature_help.signature_information"
        self.markdown_in_hover = _prefers_markdown(listed("text_document.hover.content_format"))
        self.markdown_in_completion = _prefers_markdown(listed(f"{completion}.documentation_format"))
        self.markdown_in_signature = _prefers_markdown(listed(f"{signature}.documentation_format"))
        self.takes_label_offsets = bool(get(f"{signature}.parameter_information.label_offset_support"))


def json_name(name: str) -> str:
    """`text_document` is `textDocument`, and `from_` is `from`."""
    first, *rest = name.split("_")
    return first + "".join(each.title() for each in rest)


def _prefers_markdown(formats: list[str]) -> bool:
    """The editor lists its favourite first."""
    return next((each for each in formats if each in ("markdown", "plaintext")), "") == "markdown"
