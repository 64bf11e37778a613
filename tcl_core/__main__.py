"""`python -m tcl_core` is the same as `crane-layout`."""

import sys

from tcl_core.cli import main

sys.exit(main())
