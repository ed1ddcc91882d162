"""Copies of other people's libraries among a project's files. Their faults are not its authors' to mend."""

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.reading import leading_comments

_LICENCE: Final = lazy_pattern(r"copyright|licen[cs]e|\(c\)", re.I)
_VERSION: Final = lazy_pattern(r"(?:\bv|version:? )\d+\.\d+|\b\d+\.\d+\.\d+\b", re.I)
_LICENCE_VERSION: Final = lazy_pattern(r"(?:licen[cs]e|GPL|MPL)\W*(?:v|version )?[\d.]+", re.I)
_SERVED_LIBRARIES: Final = lazy_pattern(
    r"(?:^|/)(?:(?:public|static|www)/(?:\w+/)?(?:vendors?|libs|plugins|third.?party)|js/vendors?)/"
)
_FOLDER_FOR_COPIES: Final = lazy_pattern(
    r"(?:^|/)(?:vendors?|third.?party|bower_components|public|static|assets|www|(?:js|scripts)/(?:libs?|external))/",
    re.I,
)


def is_copied_library(relative_path: str, text: str, package_name: str) -> bool:
    """`public/js/picker.js`, which starts with `/*! Picker v1.6.4 | MIT License */`, is somebody else's."""
    if _SERVED_LIBRARIES.search(relative_path):
        return True
    banner = leading_comments(text) if _FOLDER_FOR_COPIES.search(relative_path) else ""
    own_name = package_name.rpartition("/")[2].lower()
    is_own = own_name != "" and own_name in banner.lower()
    return not is_own and _LICENCE.search(banner) is not None and _has_version(banner)


def _has_version(banner: str) -> bool:
    """Other than a licence's own, as in "Apache License, Version 2.0"."""
    return any(_VERSION.search(_LICENCE_VERSION.sub("", line)) for line in banner.splitlines())
