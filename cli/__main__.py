"""Lets `python -m cli` stand for `weir`."""

import sys

from cli.launch import main

sys.exit(main())
