"""Runs the `egtei` command as `python -m egtei_site`."""

import sys

from egtei_site.cli import main

sys.exit(main())
