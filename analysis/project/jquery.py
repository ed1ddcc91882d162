"""jQuery as most pages have it: a copy among the project's files, or a `<script>` that loads it from afar."""

import os
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.reading import HTML_EXTENSIONS

_FILE: Final = r"jquery(?:[-.]v?\d[\d.]*?|-latest)?(?:\.slim)?(?:[.-]min)?\.js"
_NAME: Final = lazy_pattern(f"(?i){_FILE}")
_TAG: Final = lazy_pattern(rf"""(?i)/{_FILE}["'?]""")


def is_copy_of_jquery(path: str) -> bool:
    return _NAME.fullmatch(os.path.basename(path)) is not None


def loads_jquery(path: str, text: str) -> bool:
    return is_copy_of_jquery(path) or (path.endswith(HTML_EXTENSIONS) and _TAG.search(text) is not None)
