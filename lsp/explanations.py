"""Rules' explanations as files, so that a diagnostic can link to one without any network."""

import os
from functools import cache

from analysis import RULES, VERSION, cache_folder, write_atomically
from lsp.uris import to_uri


@cache
def explanation_uri(code: str) -> str | None:
    """None for a code that is no rule, or if the file can't be written."""
    if code not in RULES:
        return None
    rule = RULES[code]
    path = os.path.join(cache_folder(), "rules", VERSION, f"{code}.md")
    page = f"# {code}\n\n{rule.summary}\n\n{rule.explanation.strip()}\n"
    return to_uri(path) if write_atomically(path, page.encode()) or os.path.isfile(path) else None
