"""`python -m datsc`."""

import sys

from datsc.cli import main

sys.exit(main())
