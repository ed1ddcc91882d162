"""Regular expressions that are compiled on first use.

Compiling all of Weir's would take a sixth of its start.
"""

import re
from typing import Any, AnyStr, cast


def lazy_pattern(source: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
    """For a constant. Use it through its methods: the functions of `re` would refuse it."""
    return cast("re.Pattern[AnyStr]", _Pending(source, flags))


class _Pending:
    def __init__(self, source: str | bytes, flags: int) -> None:
        self.pattern = source  # which others are built from
        self._flags = flags

    def __getattr__(self, name: str) -> Any:
        """Runs once for each method, which is then found without it."""
        value = vars(self)[name] = getattr(re.compile(self.pattern, self._flags), name)
        return value
