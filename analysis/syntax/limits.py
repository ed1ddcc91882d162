"""How much Weir reads of one file. Each limit counts work, not time, so results never vary."""

from typing import Final

# The largest files that packages publish, whole compilers in one bundle, have about nine million.
MAX_CHARACTERS: Final = 16_000_000

# Every later pass recurses over the tree. This leaves each level 5 KB of the analysis thread's stack,
# and admits a generated sum of 50,000 terms.
MAX_TREE_DEPTH: Final = 100_000

# Brackets open at once. People stay under 50, and looking up a name costs a step for each scope.
MAX_NESTING: Final = 1_000

# Text is binary if it doesn't parse and has a NUL this early. Git looks as far.
BINARY_SAMPLE: Final = 8_000

# A file with more mistakes than this is not JavaScript, and a list of them would help nobody.
MAX_FAULTS: Final = 25

# In a Flow file, more faults than someone leaves while typing point to syntax that we don't know.
MAX_FLOW_FAULTS: Final = 3

# Characters parsed in search of repairs, counting the whole file for each attempt: 500 attempts on
# 2,000 lines. The bounds keep a tiny file quick and give a huge one a chance.
REPAIR_CHARACTERS: Final = 40_000_000
MIN_REPAIR_ATTEMPTS: Final = 8
MAX_REPAIR_ATTEMPTS: Final = 600

# tree-sitter's own recovery is fifty times slower than its parsing. It reports progress every hundred
# steps, and is stopped after this many reports from inside an error.
MAX_RECOVERY_REPORTS: Final = 200


class RefusalError(Exception):
    """Nothing of the file will be read. The message tells the user why."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset
        self.message = message


def too_deep(offset: int, limit: int) -> RefusalError:
    return RefusalError(offset, f"This file is not checked: its code is nested more than {limit:,} deep.")
