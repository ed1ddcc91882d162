"""Which Weir this is."""

from typing import Final

VERSION: Final = "0.1.0"


def is_compiled() -> bool:
    """Whether the analysis runs as mypyc's native code and not as Python."""
    return not hasattr(is_compiled, "__code__")
