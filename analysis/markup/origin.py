"""Tells the pages that no person wrote: those of a build, a site generator or a report."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern

_SAMPLE: Final = 200_000  # characters, at each end
_SIGNS: Final = [
    lazy_pattern(pattern, re.I)
    for pattern in (
        r"""<meta[^<>]{0,200}?name=["']?generator\b""",
        r"<!--[^<>]{0,200}?(?:\b(?:auto-?)?generated\b|do not edit|saved from url|mirrored from)",
        r"generated (?:by|with|using)\s+<a\b[^<>]{0,200}>\s*(?:istanbul|jsdoc|typedoc|esdoc|yard|rdoc|lcov)",
        # A bundle whose name has a hash of its content, as in `main.3f2a1b9c.js` and
        # `assets/index-BxK2_a9Q.js`.
        r"""src=["']?(?!https?:|//)[^\s"'<>]{0,200}?(?:[.-](?=[a-z]*\d)[\da-f]{8,32}(?:\.chunk)?|assets/index-[\w-]{8})\.js""",
        r"/_next/static/|/_nuxt/|/_app/immutable/|/_astro/|webpackJsonp|__webpack_require__",
    )
]
_OUTPUT_FOLDER: Final = lazy_pattern(
    r"(?:^|/)(?:dist|build|_build|out|target|_site|_book|coverage|lcov-report|htmlcov|storybook-static|vendors?"
    r"|[\w-]+-reports?)/"
)
_LONGEST_LINE: Final = 20_000  # characters; an editor would be of no use on a longer one
_DATA_ADDRESS: Final = lazy_pattern(r"""data:[\w/+-]+;base64,[\w+/=]++|\sd="[^"]*+\"""")


def is_generated_page(text: str) -> bool:
    sample = text if len(text) <= 2 * _SAMPLE else text[:_SAMPLE] + "\n" + text[-_SAMPLE:]
    if any(sign.search(sample) for sign in _SIGNS):
        return True
    lines = sample.splitlines()
    return any(
        len(line) > _LONGEST_LINE and len(_DATA_ADDRESS.sub("", line)) > _LONGEST_LINE for line in lines
    )


def is_in_output_folder(relative_path: str) -> bool:
    """The path is from its package's root, with forward slashes."""
    return _OUTPUT_FOLDER.search(relative_path) is not None
